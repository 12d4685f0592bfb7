/* Control that does not follow the text: longjmp, cleanups, signals and contexts. */
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/time.h>
#include <ucontext.h>

static jmp_buf recovery;
static int a, b, *global = &a;

static void fail(int **out) { *out = &b; global = &b; longjmp(recovery, 0); }

static int *attempt(int **out)
{
    if (setjmp(recovery)) return &b;
    fail(out);
    return &a;
}

static void jumps(void)
{
    int *out = &a, *result = attempt(&out);
    ; // probe out; result; global; &a; &b
    int *volatile kept = &a;
    volatile int rounds = 0;
    int code = 0;
    switch (setjmp(recovery)) { case 0: break; case 2: code = 2; break; default: code = 9; }
    ; // probe kept; &a; &b // values rounds; code
    kept = &b;
    if (rounds++ < 2) longjmp(recovery, rounds + 1);
}

static void point_at_b(int ***p) { **p = &b; }

static int *cleans_up(int **out, int n)
{
    for (int i = 0; i < 2; i++) {
        int **guard __attribute__((cleanup(point_at_b))) = out;
        *out = &a;
        if (n & 1) break;
        if (n & 2) goto done;
        if (n & 4) return *out;
    }
done:
    return *out;
}

static volatile sig_atomic_t ticked;
static int *_Atomic interrupted;
static void tick(int number) { interrupted = &b; ticked = 1; }

static void interrupted_loop(void)
{
    struct sigaction action = { .sa_handler = tick };
    struct itimerval soon = { { 0, 0 }, { 0, 500 } };
    sigaction(SIGALRM, &action, 0);
    ticked = 0;
    interrupted = &a;
    setitimer(ITIMER_REAL, &soon, 0);
    while (!ticked) {}
    int *seen = interrupted;
    ; // probe seen; &a; &b // values ticked
}

static ucontext_t caller, coroutine;
static int **handed;
static void body(void) { *handed = &b; swapcontext(&coroutine, &caller); *handed = &a; }

static void switches_context(void)
{
    static char stack[1 << 16];
    int *own = &a;
    handed = &own;
    getcontext(&coroutine);
    coroutine.uc_stack = (stack_t){ .ss_sp = stack, .ss_size = sizeof stack };
    coroutine.uc_link = &caller;
    makecontext(&coroutine, body, 0);
    swapcontext(&caller, &coroutine);
    ; // probe own; &a; &b
    swapcontext(&caller, &coroutine);
    ; // probe own; &a; &b
}

static void jumps_out_of_an_expression(int n)
{
    int *p = &a;
    p = ({ if (n & 1) goto out; &b; });
out:
    ; // probe p; &a; &b
    p = &a;
    __asm__ goto("" : : : : skipped);
    p = &b;
skipped:
    ; // probe p; &a; &b
}

static void at_exit(void)
{
    ; // probe global; &a; &b
}

int main(int argc, char **argv)
{
    jumps();
    int *out, *result = cleans_up(&out, argc);
    ; // probe out; result; &a; &b
    interrupted_loop();
    switches_context();
    jumps_out_of_an_expression(argc);
    global = &b;
    atexit(at_exit);
    global = &a;
    return 0;
}
