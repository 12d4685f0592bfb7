// ISO C and POSIX: general utilities.
#ifndef __ALIASLENS_STDLIB_H
#define __ALIASLENS_STDLIB_H
#include <alloca.h>
#include <sys/types.h>
typedef struct { int quot, rem; } div_t;
typedef struct { long quot, rem; } ldiv_t;
typedef struct { long long quot, rem; } lldiv_t;
#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX 2147483647
#define MB_CUR_MAX __ctype_get_mb_cur_max()
size_t __ctype_get_mb_cur_max(void);

void *malloc(size_t), *calloc(size_t, size_t), *realloc(void *, size_t), *aligned_alloc(size_t, size_t), free(void *);
void abort(void) __attribute__((__noreturn__));
void exit(int) __attribute__((__noreturn__));
void _Exit(int) __attribute__((__noreturn__));
void quick_exit(int) __attribute__((__noreturn__));
int atexit(void (*)(void)), at_quick_exit(void (*)(void)), system(const char *), atoi(const char *), abs(int), rand(void);
void srand(unsigned);
char *getenv(const char *);
double atof(const char *), strtod(const char *, char **);
float strtof(const char *, char **);
long double strtold(const char *, char **);
long atol(const char *), strtol(const char *, char **, int), labs(long);
long long atoll(const char *), strtoll(const char *, char **, int), llabs(long long);
unsigned long strtoul(const char *, char **, int);
unsigned long long strtoull(const char *, char **, int);
div_t div(int, int);
ldiv_t ldiv(long, long);
lldiv_t lldiv(long long, long long);
void *bsearch(const void *, const void *, size_t, size_t, int (*)(const void *, const void *));
void qsort(void *, size_t, size_t, int (*)(const void *, const void *));
int mblen(const char *, size_t), mbtowc(wchar_t *, const char *, size_t), wctomb(char *, wchar_t);
size_t mbstowcs(wchar_t *, const char *, size_t), wcstombs(char *, const wchar_t *, size_t);

void *reallocarray(void *, size_t, size_t), srandom(unsigned), srand48(long);
int posix_memalign(void **, size_t, size_t), setenv(const char *, const char *, int), unsetenv(const char *), putenv(char *);
int mkstemp(char *), mkostemp(char *, int), rand_r(unsigned *), getsubopt(char **, char *const *, char **);
char *mktemp(char *), *mkdtemp(char *), *realpath(const char *, char *);
long random(void), lrand48(void), mrand48(void);
double drand48(void);
#endif
