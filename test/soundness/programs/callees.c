//// main.c
/* What a callee may write, return or decide, seen from its caller. */
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static int a, b;

/* Recursion keeps these from being evaluated in place, so only the graphs say what they write. */
static int **stash;
static void through_the_stash(int n) { if (n) through_the_stash(n - 1); else *stash = &b; }
static void through_two(int n, int ***p) { if (n) through_two(n - 1, p); else **p = &b; }
static void swapping(int n, int **written, int **other) { if (n) swapping(n - 1, other, written); else *written = &b; }
static void through_an_integer(int n, uintptr_t p) { if (n) through_an_integer(n - 1, p); else *(int **)p = &b; }
struct holder { int **where; long padding[4]; };
static void through_a_record(int n, struct holder h) { if (n) through_a_record(n - 1, h); else *h.where = &b; }
static struct holder returns_a_record(int n, int **p) { return n ? returns_a_record(n - 1, p) : (struct holder){ p }; }
static void before_the_pointer(int n, int **p) { if (n) before_the_pointer(n - 1, p); else p[-1] = &b; }

static void through_the_list(int n, ...)
{
    va_list list;
    va_start(list, n);
    int *p = va_arg(list, int *);
    if (n) through_the_list(n - 1, p);
    else *p = 2;
    va_end(list);
}

static void writes(void)
{
    int *one = &a, *two = &a, **to_two = &two, *three = &a, *four = &a, *five = &a, *six = &a, *seven = &a, *row[2] = { &a, &a }, index = 0, cells[4];
    stash = &one;
    through_the_stash(1);
    through_two(1, &to_two);
    swapping(1, &three, &four);
    through_an_integer(1, (uintptr_t)&five);
    ; // probe one; two; three; four; five; &a; &b
    through_a_record(1, (struct holder){ &six });
    *returns_a_record(1, &seven).where = &b;
    before_the_pointer(1, row + 1);
    through_the_list(1, &index);
    ; // probe six; seven; row[0]; &a; &b; cells + index; cells + 2 // values index
}

static int *last_made;
static int *remembers(int n) { if (n) return remembers(n - 1); return last_made = malloc(sizeof(int)); }
static int **links(int n, int *p) { if (n) return links(n - 1, p); int **s = malloc(sizeof *s); *s = p; return s; }
static void *resizes(int n, int *old) { return n ? resizes(n - 1, old) : realloc(old, 8); }
static int *reuses(int n, int *old) { return n ? reuses(n - 1, old) : old ? old : malloc(sizeof(int)); }
static int *reports(int **also) { return *also = malloc(sizeof(int)); }

static void allocations(void)
{
    int *also = 0, *(*indirect)(int **) = reports, *made = remembers(1), **linked = links(1, made), *again = reuses(1, made), *other = indirect(&also);
    ; // probe made; last_made; *linked; again; other; also
    int *block = malloc(8), *holder[1] = { block }, *resized = resizes(1, block);
    holder[0] = resized;
    ; // probe resized; holder[0]
}

static int tosses(void) { return rand() & 1; }
static int counts(void) { static int calls; return calls++; }
static volatile int port;
static int reads_port(void) { return port++; }
unsigned char narrows();
int *old_style();

static void results(int n)
{
    int *p = tosses() ? &a : &b, *q = tosses() ? &a : &b, row[300];
    ; // probe p; q
    int first = counts(), second = counts(), third = reads_port(), fourth = reads_port();
    ; // probe row + first; row + second; row + third; row + fourth; row + 1
    int narrow = narrows(255 + n);
    int *chosen = old_style(256 * n, &a, &b);
    ; // probe row + narrow; row + 0; chosen; &a; &b // values narrow
}

static void seen_from_callers(int *p, int *q, int flag)
{
    if (flag) {
        ; // probe p; q; &a
    }
}

static void forwards(int *p, int *q, int n) { for (int i = 0; i < n; i++) seen_from_callers(p + i, q, i == 2); }

int main(int argc, char **argv)
{
    int row[16];
    writes();
    allocations();
    results(argc);
    seen_from_callers(&a, &b, 1);
    forwards(row, row + 2, argc);
    return 0;
}
//// old.c
unsigned char narrows(n) unsigned char n; { return n; }
int *old_style(c, p, q) char c; int *p, *q; { return c ? p : q; }
