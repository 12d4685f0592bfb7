//// main.c
/* What code that the analysis never sees may do with what it is given. */
struct callbacks { void (*run)(int **, int *); int **where; };
struct pair { int *p, *q; };
void keep(void *), touch(void), call_back(struct callbacks *), take_by_value(struct pair), take_variadic(int, ...), take_integer(unsigned long);
int *give(void), **give_slot(void);
struct pair give_pair(void);
extern int *theirs, their_array[];
int named, *named_pointer;

static void run(int **where, int *what)
{
    ; // probe *where; what; where; &named_pointer
    *where = what;
}

void only_they_call(int *left, int *right)
{
    ; // probe left; right; &named
}

int main(void)
{
    int a = 0, b = 0, c = 0, d = 0, e = 0, *slot = &a;
    keep(&slot);
    slot = &b;
    touch();
    int *got = give();
    ; // probe slot; got; theirs; named_pointer; &named; &b; their_array + 1
    take_by_value((struct pair){ &c, &c });
    got = give_pair().q;
    ; // probe got; &c
    take_variadic(1, &d);
    got = give();
    ; // probe got; &d
    take_integer((unsigned long)&e);
    got = give();
    ; // probe got; &e
    int *filled = &a, **again = give_slot();
    call_back(&(struct callbacks){ run, &filled });
    ; // probe filled; &named; again; &slot
    return 0;
}
//// elsewhere.c hidden
#include <stdarg.h>
struct callbacks { void (*run)(int **, int *); int **where; };
struct pair { int *p, *q; };
extern int named, *named_pointer;
void only_they_call(int *, int *);
int *theirs, their_array[2];
static int **kept, *last;
void keep(void *p) { kept = p; }
void touch(void) { last = *kept; theirs = *kept = their_array + 1; named_pointer = &named; only_they_call(&named, &named); }
int *give(void) { return last; }
int **give_slot(void) { return kept; }
void take_by_value(struct pair v) { last = v.q; }
struct pair give_pair(void) { return (struct pair){ 0, last }; }
void take_variadic(int n, ...) { va_list list; va_start(list, n); last = va_arg(list, int *); va_end(list); }
void take_integer(unsigned long bits) { last = (int *)bits; }
void call_back(struct callbacks *c) { c->run(c->where, &named); c->run(&named_pointer, &named); }
