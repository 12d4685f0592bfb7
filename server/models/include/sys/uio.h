// POSIX: scattered input and output.
#ifndef __ALIASLENS_SYS_UIO_H
#define __ALIASLENS_SYS_UIO_H
#include <sys/types.h>
struct iovec { void *iov_base; size_t iov_len; };
ssize_t readv(int, const struct iovec *, int), writev(int, const struct iovec *, int);
#endif
