// <pthread.h>, <threads.h> and <semaphore.h>. What is handed to another thread is handed to unknown code.
#include "shorthand.h"

typedef __UINTPTR_TYPE__ thread_t;

int pthread_create(thread_t *thread, const void *attributes, void *(*start)(void *), void *argument) {
    WRITE(thread, sizeof *thread);
    __aliaslens_unknown(start, argument);
    return ANY;
}

int thrd_create(thread_t *thread, int (*start)(void *), void *argument) {
    WRITE(thread, sizeof *thread);
    __aliaslens_unknown(start, argument);
    return ANY;
}

int pthread_join(thread_t thread, void **result) {
    SYNCHRONIZE();
    if (result) *result = __aliaslens_outside();
    return ANY;
}

int thrd_join(thread_t thread, int *result) {
    SYNCHRONIZE();
    if (result) *result = ANY;
    return ANY;
}

_Noreturn void pthread_exit(void *result) {
    __aliaslens_unknown(result);
    __builtin_unreachable();
}

_Noreturn void thrd_exit(int result) { __builtin_unreachable(); }

NUMBER0(thread_t, pthread_self)
NUMBER0(thread_t, thrd_current)
NUMBER1(int, pthread_detach, thread_t)
NUMBER1(int, pthread_cancel, thread_t)
NUMBER1(int, thrd_detach, thread_t)
NUMBER2(int, pthread_equal, thread_t)
NUMBER2(int, thrd_equal, thread_t)
int sched_yield(void) { SYNCHRONIZE(); return ANY; }
void thrd_yield(void) { SYNCHRONIZE(); }

// This thread runs the routine, or waits for the one that does.
int pthread_once(void *flag, void (*routine)(void)) {
    SYNCHRONIZE();
    if (ANY) routine();
    WRITE(flag, ANY);
    return ANY;
}

void call_once(void *flag, void (*routine)(void)) { pthread_once(flag, routine); }

// Thread-specific values are kept outside the program, where their destructors find them.

#define CREATE_KEY(name) \
    int name(void *key, void (*destructor)(void *)) { \
        WRITE(key, ANY); \
        if (destructor) __aliaslens_unknown(destructor); \
        return ANY; \
    }
CREATE_KEY(pthread_key_create)
CREATE_KEY(tss_create)

#define SPECIFIC_VALUES(get, set) \
    void *get(unsigned key) { return ANY ? NULL : __aliaslens_outside(); } \
    int set(unsigned key, const void *value) { \
        *(const void **)__aliaslens_outside() = value; \
        return ANY; \
    }
SPECIFIC_VALUES(pthread_getspecific, pthread_setspecific)
SPECIFIC_VALUES(tss_get, tss_set)
NUMBER1(int, pthread_key_delete, unsigned)
void tss_delete(unsigned key) {}

// Locks and their kin: at each operation, the writes of other threads become visible.

#define OPERATION(name, ...) int name(void *object __VA_OPT__(,) __VA_ARGS__) { SYNCHRONIZE(); WRITE(object, ANY); return ANY; }
OPERATION(pthread_mutex_lock)
OPERATION(pthread_mutex_trylock)
OPERATION(pthread_mutex_timedlock, const void *deadline)
OPERATION(pthread_mutex_unlock)
OPERATION(pthread_rwlock_rdlock)
OPERATION(pthread_rwlock_wrlock)
OPERATION(pthread_rwlock_tryrdlock)
OPERATION(pthread_rwlock_trywrlock)
OPERATION(pthread_rwlock_unlock)
OPERATION(pthread_spin_lock)
OPERATION(pthread_spin_trylock)
OPERATION(pthread_spin_unlock)
OPERATION(pthread_cond_signal)
OPERATION(pthread_cond_broadcast)
OPERATION(pthread_barrier_wait)
OPERATION(mtx_lock)
OPERATION(mtx_trylock)
OPERATION(mtx_timedlock, const void *deadline)
OPERATION(mtx_unlock)
OPERATION(cnd_signal)
OPERATION(cnd_broadcast)
OPERATION(sem_wait)
OPERATION(sem_trywait)
OPERATION(sem_timedwait, const void *deadline)
OPERATION(sem_post)

#define WAIT(name, ...) \
    int name(void *condition, void *mutex __VA_OPT__(,) __VA_ARGS__) { \
        SYNCHRONIZE(); \
        WRITE(condition, ANY); \
        WRITE(mutex, ANY); \
        return ANY; \
    }
WAIT(pthread_cond_wait)
WAIT(pthread_cond_timedwait, const void *deadline)
WAIT(cnd_wait)
WAIT(cnd_timedwait, const void *deadline)

#define SET_UP(name, ...) int name(void *object, __VA_ARGS__) { WRITE(object, ANY); return ANY; }
SET_UP(pthread_mutex_init, const void *attributes)
SET_UP(pthread_rwlock_init, const void *attributes)
SET_UP(pthread_cond_init, const void *attributes)
SET_UP(pthread_barrier_init, const void *attributes, unsigned count)
SET_UP(pthread_spin_init, int shared)
SET_UP(pthread_attr_setdetachstate, int state)
SET_UP(pthread_attr_setstacksize, size_t size)
SET_UP(pthread_mutexattr_settype, int type)
SET_UP(pthread_rwlockattr_setkind_np, int kind)
SET_UP(mtx_init, int type)
SET_UP(sem_init, int shared, unsigned value)
FILLS(cnd_init)
FILLS(pthread_attr_init)
FILLS(pthread_condattr_init)
FILLS(pthread_mutexattr_init)
FILLS(pthread_rwlockattr_init)

FILLS(pthread_mutex_destroy)
FILLS(pthread_rwlock_destroy)
FILLS(pthread_cond_destroy)
FILLS(pthread_barrier_destroy)
FILLS(pthread_spin_destroy)
FILLS(pthread_attr_destroy)
FILLS(pthread_condattr_destroy)
FILLS(pthread_mutexattr_destroy)
FILLS(pthread_rwlockattr_destroy)
FILLS(sem_destroy)
void mtx_destroy(void *mutex) { WRITE(mutex, ANY); }
void cnd_destroy(void *condition) { WRITE(condition, ANY); }
