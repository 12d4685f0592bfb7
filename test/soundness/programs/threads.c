/* Threads without a data race. */
#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

static int a, b;
static _Thread_local int own;
static _Thread_local int *own_pointer = &a;
static pthread_key_t key;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static int *initialised = &a;

static void initialise(void) { initialised = &b; }

static void *compares(void *theirs)
{
    ; // probe (int *)theirs; &own; own_pointer; &a; &b
    pthread_setspecific(key, &b);
    int *back = pthread_getspecific(key);
    ; // probe back; &b
    pthread_exit(&b);
}

struct mailbox { atomic_int full; int *letter; int pipe[2]; };

static void *posts(void *argument)
{
    struct mailbox *box = argument;
    char byte;
    box->letter = &b;
    atomic_store_explicit(&box->full, 1, memory_order_release);
    if (read(box->pipe[0], &byte, 1) == 1) box->letter = &a;
    __atomic_thread_fence(__ATOMIC_RELEASE);
    atomic_store_explicit(&box->full, 2, memory_order_relaxed);
    return 0;
}

static int holds(struct mailbox *box, int value) { return atomic_load(&box->full) == value; }

int main(void)
{
    pthread_t thread;
    void *result = &a;
    own_pointer = &b;
    pthread_key_create(&key, 0);
    pthread_create(&thread, 0, compares, &own);
    pthread_join(thread, &result);
    pthread_once(&once, initialise);
    ; // probe result; initialised; &a; &b

    struct mailbox box = { 0, &a };
    if (pipe(box.pipe)) return 1;
    pthread_create(&thread, 0, posts, &box);
    while (!box.full) {}
    int *first = box.letter;
    ; // probe first; &a; &b
    if (write(box.pipe[1], "", 1) != 1) return 1;
    while (!holds(&box, 2)) {}
    ; // probe box.letter; first; &a; &b
    return pthread_join(thread, 0);
}
