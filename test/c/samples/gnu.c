/* GNU C and C11. */
#include <stdarg.h>
#include <stdatomic.h>
#include <stddef.h>
#define MAX(a, b) ({ __typeof__(a) x_ = (a); __auto_type y_ = (b); x_ > y_ ? x_ : y_; })
#define NAME(x) _Generic((x), char: 1, signed char: 2, const char *: 3, char *: 4, int (*)[2]: 5, long double: 6, default: 0)
typedef int word __attribute__((mode(word)));
typedef unsigned __attribute__((__mode__(__QI__))) byte;
typedef float four __attribute__((vector_size(16)));
typedef short __attribute__((may_alias, aligned(1))) loose;
struct outer { char c; struct { short s; long rows[4][2]; } in[3]; unsigned flag : 1; unsigned long long wide : 40; };
union number { int i; double d; };
enum small { A, B = 200 } __attribute__((packed));
enum negative { C = -1, D };
enum big { E = 0x80000000 };
enum huge { G = 0x100000000, H };
__attribute__((noreturn)) void die(void), __attribute__((weak)) *__attribute__((unused)) other(int __attribute__((unused)));
extern int renamed(void) __asm__("actual" "_name");
_Static_assert(sizeof(word) == sizeof(void *), "word");
__extension__ typedef long long wide;
_Thread_local _Alignas(16) int local;
__asm__(".text");
static void release(int **p) { *p = 0; }

long extensions(int n, char *text, struct outer *o, ...) {
  va_list args;
  va_start(args, o);
  int *kept __attribute__((cleanup(release))) = va_arg(args, int *);
  long sum = MAX(n, 3L) + *va_arg(args, char (*)[3])[0] + (n ?: 2) + __extension__ 1LL;
  va_end(args);
  int pair[2];
  sum += NAME(*text) + NAME(text) + NAME("s") + NAME((const char *)text) + NAME(&pair) + NAME(1.0L) + NAME('c') + NAME((signed char)1);
  sum += offsetof(struct outer, in[2].rows[1][1]) + (size_t)&((struct outer *)0)->in[1].s + offsetof(struct outer, in[n]);
  sum += __builtin_choose_expr(__builtin_types_compatible_p(const int, int), text, 1.0)[0] + __builtin_constant_p(3) + __builtin_expect(n, 0);
  sum += o->flag - 2 + (o->flag ? -o->flag : ~o->flag) + __alignof__(double) + _Alignof(long long) + ((union number)n).i;
  double vla[n][n + 1], (*row)[n + 1] = vla;
  sum += sizeof vla + sizeof(int[n]) + sizeof *row + row[1][2];
  four v = {1, 2, 3, 4};
  v = v * v + v;
  v[1] = 2;
  _Complex double z = 1.0 + 2.0i;
  __real__ z = __imag__ (z * 2.0f);
  _Atomic(char *) shared = text;
  atomic_int counter = 0;
  sum += *atomic_load(&shared) + atomic_fetch_add(&counter, 1) + __sync_val_compare_and_swap(&n, 1, 2) + counter++;
  static const void *targets[] = { &&one, &&two };
  goto *targets[n & 1];
one: __attribute__((unused));
  __asm__ volatile("" : "=r"(sum), [named] "+m"(*kept) : "r"(text) : "memory");
  asm goto("" : : "r"(n) : : two);
  switch (n) { case 1 ... 9: case 'a' ? 10 : 11: n++; __attribute__((fallthrough)); default:; }
  sum += ({ __label__ out; if (n) goto out; n++; out: n; }) + ({ __label__ out; goto out; out: 1; });
two:
  return sum + (n ? (void *)0 : text)[0] + sizeof *(n ? (void *)text : kept) + sizeof(__func__) + (text + 1 - text) + sizeof(void);
}

unsigned long long constants(void) {
  return 2147483648 + 0x80000000 + 4294967296u + 0777l + 0b101 + '\377' + 'ab' + L'\xffff' + u'é' + U'😀' + '\e' + sizeof "é\n\0x" + sizeof L"a" "b"
    + sizeof u"😀" + (-1 < 0u) + (-1L < 0u) + (-7 / 2) + (-7 % 2) + (-8 >> 1) + (1u << 31) + (char)300 + (_Bool)256 + (int)2.9 + (int)(1e3 / 8)
    + (unsigned short)-1 * 2 + (0 && 1 / 0) + (1 ? -1 : 1u) + sizeof(1 ? 'a' : 2.0f) + sizeof(A) + sizeof(enum small) + sizeof(G) + sizeof 1.0L;
}
