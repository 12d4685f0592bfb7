// POSIX: waiting for sets of descriptors.
#ifndef __ALIASLENS_SYS_SELECT_H
#define __ALIASLENS_SYS_SELECT_H
#include <time.h>
struct timeval { time_t tv_sec; suseconds_t tv_usec; };
#define FD_SETSIZE 1024
typedef struct { unsigned __bits[FD_SETSIZE / 32]; } fd_set;
#define FD_ZERO(set) ((void)__builtin_memset(set, 0, sizeof(fd_set)))
#define FD_SET(fd, set) ((void)((set)->__bits[(fd) / 32] |= 1U << (fd) % 32))
#define FD_CLR(fd, set) ((void)((set)->__bits[(fd) / 32] &= ~(1U << (fd) % 32)))
#define FD_ISSET(fd, set) ((set)->__bits[(fd) / 32] >> (fd) % 32 & 1)
int select(int, fd_set *, fd_set *, fd_set *, struct timeval *);
#endif
