/* One name for many objects: recursion, loops and allocation sites. */
#include <alloca.h>
#include <stdlib.h>

static int *outermost;

static void nested(int depth, int *above)
{
    int own = 0, *mine = &own;
    static int single;
    if (!outermost) outermost = &own;
    ; // probe above; &own; outermost; mine; &single
    if (depth > 0) nested(depth - 1, &own);
    ; // probe above; &own; outermost; mine
}

static void rewrites_its_caller(int depth, int **callers)
{
    static int a, b;
    int *own = &a;
    if (callers) *callers = &b;
    if (depth > 0) rewrites_its_caller(depth - 1, &own);
    ; // probe own; &a; &b
}

static int *fresh(void) { return calloc(1, sizeof(int)); }
static int *cached(void) { static int *cache; if (!cache) cache = fresh(); return cache; }
static int *kept;
static int *fresh_and_kept(void) { return kept = fresh(); }
static int *two_halves(int **second) { int *p = calloc(2, sizeof *p); *second = p + 1; return p; }
static int *inside(int n) { return (int *)calloc(8, sizeof(int)) + n; }

static void *free_list;
static void *take(void) { void *p = free_list; if (!p) return malloc(16); free_list = *(void **)p; return p; }
static void give(void *p) { *(void **)p = free_list; free_list = p; }
static _Alignas(16) char arena[64];
static size_t used;
static void *bump(size_t n) { used += n; return arena + used - n; }

static void allocators(int n)
{
    int *one = cached(), *two = cached(), *three = fresh_and_kept(), *half, *whole = two_halves(&half), *middle = inside(n & 3);
    ; // probe one; two; three; kept; half; whole + 1; middle - (n & 3); middle
    void *first = take();
    give(first);
    void *second = take(), *low = bump(8);
    used = 0;
    void *high = bump(8);
    ; // probe first; second; low; high; arena + 0
}

static void one_site(int n)
{
    int *before = 0, *first = 0, *now = 0, **cells[2], a = 0, b = 0;
    for (int i = 0; i < n; i++) {
        before = now;
        now = i & 1 ? alloca(sizeof *now) : fresh();
        if (!first) first = now;
        ; // probe before; now; first
    }
    ; // probe before; now; first
    for (int i = 0; i < 2; i++) *(cells[i] = malloc(sizeof(int *))) = &a;
    *cells[1] = &b;
    ; // probe *cells[0]; *cells[1]; &a; &b; cells[0]; cells[1]
}

static void literal_in_a_goto_loop(void)
{
    int *before = 0, *now = 0, n = 0;
again:
    before = now;
    now = &(int){ n };
    ; // probe before; now
    if (n++ < 2) goto again;
}

static void declared_in_a_goto_loop(void)
{
    int *before = 0, n = 0;
again:;
    int own = n;
    ; // probe before; &own
    before = &own;
    if (n++ < 2) goto again;
}

struct big { int *p; int pad[8]; };
static struct big reads_while_returning(struct big *from, int *p) { struct big r = { p }; r.pad[0] = from->p == p; return r; }
static void changes_its_copy(struct big copy, struct big *original, int *p)
{
    copy.p = p;
    ; // probe copy.p; original->p; &copy; original
}

static void by_value(void)
{
    int a = 0, b = 0;
    struct big s = { &a };
    changes_its_copy(s, &s, &b);
    ; // probe s.p; &a; &b
    s = reads_while_returning(&s, &b);
    ; // probe s.p; &a; &b // values s.pad[0]
}

static void stores_and_reads(int **to, int **from, int *p)
{
    int own = 0, *before = *from;
    *to = &own;
    ; // probe *from; &own; before
    *to = p;
    ; // probe *from; p; before
}

int main(int argc, char **argv)
{
    int a = 0, b = 0, *p = &a, *q = &a;
    nested(2, &a);
    outermost = 0;
    rewrites_its_caller(2, 0);
    allocators(argc);
    one_site(argc);
    literal_in_a_goto_loop();
    declared_in_a_goto_loop();
    by_value();
    stores_and_reads(&p, &q, &b);
    stores_and_reads(&q, &q, &b);
    return 0;
}
