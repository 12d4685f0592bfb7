// POSIX: more string operations.
#ifndef __ALIASLENS_STRINGS_H
#define __ALIASLENS_STRINGS_H
#include <stddef.h>
int strcasecmp(const char *, const char *), strncasecmp(const char *, const char *, size_t), ffs(int), bcmp(const void *, const void *, size_t);
void bcopy(const void *, void *, size_t), bzero(void *, size_t);
char *index(const char *, int), *rindex(const char *, int);
#endif
