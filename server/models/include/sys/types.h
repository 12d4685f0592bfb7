// POSIX: data types, with the sizes they have on Linux.
#ifndef __ALIASLENS_SYS_TYPES_H
#define __ALIASLENS_SYS_TYPES_H
#include <stddef.h>
typedef __PTRDIFF_TYPE__ ssize_t, time_t;
typedef long off_t, clock_t, suseconds_t, blksize_t, blkcnt_t;
typedef unsigned long ino_t, nlink_t;
typedef __UINTPTR_TYPE__ pthread_t;
typedef __INT64_TYPE__ off64_t;
typedef __UINT64_TYPE__ dev_t;
typedef int pid_t, clockid_t, key_t, pthread_once_t;
typedef unsigned uid_t, gid_t, id_t, mode_t, useconds_t, socklen_t, pthread_key_t;
typedef unsigned char u_char;
typedef unsigned short u_short;
typedef unsigned u_int;
typedef unsigned long u_long;
typedef char *caddr_t;
typedef volatile int pthread_spinlock_t;
typedef struct { long __state[5]; } pthread_mutex_t;
typedef struct { long long __state[6]; } pthread_cond_t;
typedef struct { long __state[7]; } pthread_attr_t;
typedef struct { long __state[7]; } pthread_rwlock_t;
typedef struct { long __state[4]; } pthread_barrier_t;
typedef struct { int __state; } pthread_mutexattr_t, pthread_condattr_t, pthread_rwlockattr_t, pthread_barrierattr_t;
#endif
