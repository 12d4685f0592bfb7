/* Offsets that leave the member or the element that they started from. */
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

static void struct_hack(int n)
{
    struct inner { int count; int *items[1]; };
    struct outer { long tag; union { struct inner list; char raw[4]; } u; } *o = calloc(1, 200);
    int a = 0;
    o->u.list.items[n] = &a;
    ; // probe ((int **)o)[2 + n]; &a; &o->u.list.items[n]; (char *)o + 16 + 8 * n; &o->u.raw[8 + 8 * n]
}

static void whole_object_by_bytes(int n)
{
    struct { char name[8]; int *p; char rest[8]; } s = { "", 0, "" }, t = s;
    int a = 0;
    s.p = &a;
    for (size_t i = 0; i < sizeof s; i++) ((char *)&t)[i] = ((char *)&s)[i];
    ; // probe t.p; &a; (char *)&s + n; &s.p
}

static void copied_from_a_member_on(void)
{
    struct { int id; int *first, *second; } s, t;
    int a = 0, b = 0;
    s.first = &a;
    s.second = &b;
    t.second = &a;
    memcpy(&t.first, &s.first, 2 * sizeof s.first);
    ; // probe t.first; t.second; &a; &b
}

static void back_from_the_end(int n)
{
    struct { int row[4]; int after; } s = { { 0 }, 0 };
    int *end = &s.row[4], *last = end - 1, *walker = &s.row[n & 3];
    ; // probe last; &s.row[3]; &(&s.row[n & 3] + 1)[-1]; walker; &end[-1 - (n & 3)]; &s.row[0]
}

static void owner_of_an_element(int n)
{
    struct link { struct link *next; };
    struct job { int *data; struct link links[3]; int tail; } job;
    int a = 0;
    struct link *l = &job.links[n % 3];
    struct job *back = (struct job *)((char *)(l - n % 3) - offsetof(struct job, links));
    back->data = &a;
    ; // probe job.data; &a; &back->tail; &job.tail
}

static void large_arrays(int n)
{
    static struct { int *x, *y, *z; } wide[100];
    static int *flat[300];
    int a = 0, b = 0;
    wide[n].y = &a;
    wide[n + 1].x = &b;
    memcpy(flat + 1, wide, 90 * sizeof *wide);
    ; // probe flat[3 * n + 2]; flat[3 * n + 4]; &a; &b; &wide[n].z; (char *)wide + 24 * n + 17
    memmove((char *)wide + 8, wide, 50 * sizeof *wide);
    ; // probe wide[n].z; wide[n + 1].y; &a; &b
    memset(wide, 0, sizeof wide);
    memset(flat, 0, sizeof flat);
}

static void header_before_the_block(void)
{
    struct header { int *owner; size_t size; } *h = malloc(sizeof *h + 16);
    int a = 0;
    char *user = (char *)(h + 1);
    ((struct header *)user)[-1].owner = &a;
    ; // probe h->owner; &a; (struct header *)user - 1; h; user
}

static void unsigned_steps_back(int n)
{
    int row[8] = { 0 }, *p = row + 4;
    size_t back = -(size_t)(n & 3);
    unsigned char small = 255 + (n & 1);
    ; // probe &p[(ptrdiff_t)back]; &row[3]; &row[1]; &row[small & 7]; &row[0]; &row[7]
}

static void arithmetic_on_void(int n)
{
    int row[4] = { 0 };
    void *v = row;
    v += 4 * (n & 3);
    v++;
    ; // probe v; &row[1]; &row[0]; &row
}

static void variable_rows(int n)
{
    int grid[3][n], (*row)[n] = grid, size = n;
    n = 100;
    row++;
    ; // probe &(*row)[0]; &grid[1][0]; (int *)grid + size; &grid[2][size - 1]; row + 1; &grid[0][0]
}

static void packed_and_aligned(void)
{
#pragma pack(push, 2)
    struct two { char c; int *p; } two;
#pragma pack(pop)
    struct { char c; _Alignas(32) int i; long : 0; char d; unsigned e : 3, : 0, f : 2; char g; } wide;
    enum __attribute__((packed)) small { SMALL };
    struct { enum small e; char c; long double x; char last; } mixed;
    ; // probe (char *)&two + 2; (char *)&two.p; (char *)&wide + 32; &wide.i; (char *)&wide + 45; &wide.g
    ; // probe (char *)&mixed + 1; &mixed.c; (char *)&mixed + 32; &mixed.last
}

static void initialisers(void)
{
    int a = 0, b = 0;
    struct pair { int *p, *q; } base = { &a, &a };
    struct { struct pair one; int *row[3]; } s = { .one = base, .row[0 ... 2] = &a, .row[1] = &b };
    struct { struct pair one, two; } t = { &a, &b, base };
    union { int *p; long n; } u = (typeof(u))&b;
    ; // probe s.one.q; s.row[1]; s.row[2]; t.one.q; t.two.q; u.p; &a; &b
}

static void literals_share_storage(void)
{
    const char *one = "shared text", *two = "shared text", *name = __func__, *again = __func__;
    ; // probe one; two; one + 7; name; again
}

int main(int argc, char **argv)
{
    struct_hack(argc);
    whole_object_by_bytes(argc);
    copied_from_a_member_on();
    back_from_the_end(argc);
    owner_of_an_element(argc);
    large_arrays(argc);
    header_before_the_block();
    unsigned_steps_back(argc);
    arithmetic_on_void(argc);
    variable_rows(argc);
    packed_and_aligned();
    initialisers();
    literals_share_storage();
    return 0;
}
