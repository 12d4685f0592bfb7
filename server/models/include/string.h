// ISO C and POSIX: strings and blocks of bytes.
#ifndef __ALIASLENS_STRING_H
#define __ALIASLENS_STRING_H
#include <strings.h>
void *memcpy(void *, const void *, size_t), *memmove(void *, const void *, size_t), *memset(void *, int, size_t), *memchr(const void *, int, size_t);
int memcmp(const void *, const void *, size_t), strcmp(const char *, const char *), strncmp(const char *, const char *, size_t);
int strcoll(const char *, const char *);
char *strcpy(char *, const char *), *strncpy(char *, const char *, size_t), *strcat(char *, const char *), *strncat(char *, const char *, size_t);
char *strchr(const char *, int), *strrchr(const char *, int), *strpbrk(const char *, const char *), *strstr(const char *, const char *);
char *strtok(char *, const char *), *strerror(int), *strdup(const char *), *strndup(const char *, size_t);
size_t strlen(const char *), strspn(const char *, const char *), strcspn(const char *, const char *), strxfrm(char *, const char *, size_t);

void *memccpy(void *, const void *, int, size_t), *mempcpy(void *, const void *, size_t), *memrchr(const void *, int, size_t);
void *memmem(const void *, size_t, const void *, size_t), *rawmemchr(const void *, int), explicit_bzero(void *, size_t);
char *stpcpy(char *, const char *), *stpncpy(char *, const char *, size_t), *strtok_r(char *, const char *, char **), *strsep(char **, const char *);
char *strchrnul(const char *, int), *strcasestr(const char *, const char *), *strsignal(int), *_strdup(const char *);
size_t strnlen(const char *, size_t), strlcpy(char *, const char *, size_t), strlcat(char *, const char *, size_t);
#ifdef _GNU_SOURCE
char *strerror_r(int, char *, size_t);
#else
int strerror_r(int, char *, size_t);
#endif
#endif
