/* Addresses that travel as something else. Each function has objects of its own, so that one escape cannot hide another fault. */
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

static void loaded_as_integer(void)
{
    int a = 0, *p = &a;
    union { int *p; uintptr_t bits; } u = { p };
    int *q = (int *)u.bits;
    ; // probe q; &a; p; (int *)u.bits
}

static void written_through_integer(void)
{
    int a = 0, b = 0, *p = &a, **pp = &p;
    union { int **pp; uintptr_t bits; } u = { pp };
    *(int **)u.bits = &b;
    ; // probe p; &a; &b
}

static void filled_bytewise(void)
{
    int a = 0, *p = &a, *q;
    for (size_t i = 0; i < sizeof p; i++) memset((char *)&q + i, ((unsigned char *)&p)[i], 1);
    ; // probe q; &a
}

static void measured_from_null(void)
{
    int a = 0, b = 0;
    char *zero = 0;
    ptrdiff_t first = (char *)&a - (char *)0;
    uintptr_t second = (uintptr_t)&b - (uintptr_t)zero;
    int *p = (int *)first, *q = (int *)second;
    ; // probe p; q; &a; &b
}

static void relative(void)
{
    int a = 0;
    struct { intptr_t distance; } link;
    link.distance = (intptr_t)&a - (intptr_t)&link;
    int *p = (int *)((intptr_t)&link + link.distance);
    ; // probe p; &a
}

static void in_wide_types(void)
{
    typedef long pair __attribute__((vector_size(16)));
    int a = 0, b = 0, c = 0;
    struct __attribute__((aligned(16), may_alias)) two { int *p, *q; } from = { &a, &b }, to;
    *(pair *)&to = *(pair *)&from;
    unsigned __int128 wide = (unsigned __int128)(uintptr_t)&c << 64;
    int *r = (int *)(uintptr_t)(wide >> 64);
    ; // probe to.p; to.q; r; &a; &b; &c
}

static void boxed_in_double(void)
{
    int a = 0;
    union { double d; uint64_t bits; } box, copy;
    box.bits = 0x7ffc000000000000u | (uintptr_t)&a;
    copy.d = box.d;
    int *p = (int *)(uintptr_t)(copy.bits & 0xffffffffffffu);
    ; // probe p; &a
}

static uintptr_t low_half(const void *p) { return (uint32_t)(uintptr_t)p; }
static unsigned high_half(int *const *p) { unsigned h; memcpy(&h, (const char *)p + 4, 4); return h; }

static void in_halves(void)
{
    int a = 0, *p = &a;
    int *q = (int *)((uintptr_t)high_half(&p) << 32 | low_half(p));
    ; // probe q; &a
}

static int *as_variadic_integer(int n, ...)
{
    va_list list;
    va_start(list, n);
    uintptr_t bits = va_arg(list, uintptr_t);
    va_end(list);
    return (int *)bits;
}

static void swapped_bytes(void)
{
    int a = 0, b = 0, c = 0;
    uint64_t hidden = __builtin_bswap64((uintptr_t)&a), sum;
    __builtin_add_overflow((uintptr_t)&c, 0, &sum);
    int *p = (int *)__builtin_bswap64(hidden), *q = as_variadic_integer(1, (uintptr_t)&b), *r = (int *)sum;
    ; // probe p; q; r; &a; &b; &c
}

static void small_integers_as_pointers(void)
{
    int row[4] = { 0 };
    void *cookie = (void *)(intptr_t)2;
    int *p = row + (intptr_t)cookie;
    ; // probe p; &row[2]; &row[1]
}

static void rounded_down(void)
{
    _Alignas(64) struct { int *owner; char data[56]; } page = { 0 };
    int a = 0;
    char *inside = &page.data[20];
    *(int **)((uintptr_t)inside & ~(uintptr_t)63) = &a;
    char *start = inside - ((uintptr_t)inside & 63);
    ; // probe page.owner; &a; start; &page.owner
}

static void difference_plus_integer(void)
{
    int row[8] = { 0 }, other[8] = { 0 }, *p = row + 3;
    int *q = (int *)((uintptr_t)other + ((char *)p - (char *)row));
    ; // probe q; &other[3]; p
}

static int target;
static const uintptr_t table[] = { 0, (uintptr_t)&target };
static int slot_target, *slot = &slot_target, replacement;
static uintptr_t slot_address = (uintptr_t)&slot;

static void static_integers(void)
{
    *(int **)slot_address = &replacement;
    ; // probe (int *)table[1]; &target; slot; &replacement
}

int main(void)
{
    loaded_as_integer();
    written_through_integer();
    filled_bytewise();
    measured_from_null();
    relative();
    in_wide_types();
    boxed_in_double();
    in_halves();
    swapped_bytes();
    small_integers_as_pointers();
    rounded_down();
    difference_plus_integer();
    static_integers();
    return 0;
}
