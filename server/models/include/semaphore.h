// POSIX: semaphores.
#ifndef __ALIASLENS_SEMAPHORE_H
#define __ALIASLENS_SEMAPHORE_H
#include <time.h>
typedef struct { long __state[4]; } sem_t;
#define SEM_FAILED ((sem_t *)0)
int sem_init(sem_t *, int, unsigned), sem_destroy(sem_t *), sem_wait(sem_t *), sem_trywait(sem_t *), sem_post(sem_t *), sem_getvalue(sem_t *, int *);
int sem_timedwait(sem_t *, const struct timespec *), sem_close(sem_t *), sem_unlink(const char *);
sem_t *sem_open(const char *, int, ...);
#endif
