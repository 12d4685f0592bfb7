// <stdlib.h>, <malloc.h> and <alloca.h>: allocation, number parsing, sorting, the environment and exit.
#include "shorthand.h"

// Allocation

#define ALLOCATE(name, ...) \
    void *name(__VA_ARGS__) { return ANY ? NULL : __aliaslens_allocate(size); }
ALLOCATE(malloc, size_t size)
ALLOCATE(valloc, size_t size)
ALLOCATE(pvalloc, size_t size)
ALLOCATE(aligned_alloc, size_t alignment, size_t size)
ALLOCATE(memalign, size_t alignment, size_t size)
ALLOCATE(_aligned_malloc, size_t size, size_t alignment)

void *calloc(size_t count, size_t size) {
    if (ANY) return NULL;
    void *block = __aliaslens_allocate(count * size);
    __aliaslens_fill(block, 0, count * size);
    return block;
}

int posix_memalign(void **result, size_t alignment, size_t size) {
    int error = ANY;
    if (error == 0) *result = __aliaslens_allocate(size);
    return error;
}

// A null result leaves the old block as it was.
void *realloc(void *block, size_t size) { return ANY ? NULL : __aliaslens_reallocate(block, size); }
void *reallocarray(void *block, size_t count, size_t size) { return ANY ? NULL : __aliaslens_reallocate(block, count * size); }

void *reallocf(void *block, size_t size) {
    if (ANY) return __aliaslens_reallocate(block, size);
    __aliaslens_free(block);
    return NULL;
}

void free(void *block) { __aliaslens_free(block); }
void free_sized(void *block, size_t size) { __aliaslens_free(block); }
void free_aligned_sized(void *block, size_t alignment, size_t size) { __aliaslens_free(block); }
void _aligned_free(void *block) { __aliaslens_free(block); }

void *alloca(size_t size) { return __aliaslens_alloca(size); }
void *_alloca(size_t size) { return __aliaslens_alloca(size); }

size_t malloc_usable_size(void *block) { return ANY; }

// Numbers and text

#define CONVERT(type, name) \
    type name(const char *text) { \
        LENGTH(text); \
        return __aliaslens_any(); \
    }
CONVERT(int, atoi)
CONVERT(long, atol)
CONVERT(long long, atoll)
CONVERT(double, atof)
CONVERT(long, a64l)
CONVERT(int, rpmatch)

// The base and the locale, where there are any, change nothing here.
#define PARSE(type, name) \
    type name(const char *text, char **end) { \
        size_t length = LENGTH(text), used = ANY; \
        if (end) *end = (char *)text + (used < length ? used : length); \
        return __aliaslens_any(); \
    }
#define PARSE_IN_ANY_LOCALE(type, name) PARSE(type, name) PARSE(type, name##_l)
#define PARSE_INTEGER(type, name) PARSE_IN_ANY_LOCALE(type, name) PARSE_IN_ANY_LOCALE(type, __isoc23_##name)
PARSE_INTEGER(long, strtol)
PARSE_INTEGER(unsigned long, strtoul)
PARSE_INTEGER(long long, strtoll)
PARSE_INTEGER(unsigned long long, strtoull)
PARSE(long long, strtoq)
PARSE(unsigned long long, strtouq)
PARSE_IN_ANY_LOCALE(float, strtof)
PARSE_IN_ANY_LOCALE(double, strtod)
PARSE_IN_ANY_LOCALE(long double, strtold)

#define FORMAT_FLOAT(name, type) \
    int name(char *buffer, size_t size, const char *format, type value) { \
        LENGTH(format); \
        WRITE(buffer, size); \
        return ANY; \
    }
FORMAT_FLOAT(strfromf, float)
FORMAT_FLOAT(strfromd, double)
FORMAT_FLOAT(strfroml, long double)

static char digits[512];

#define STATIC_DIGITS(name) \
    char *name(double value, int count, int *point, int *sign) { \
        *point = ANY; \
        *sign = ANY; \
        WRITE(digits, sizeof digits); \
        return ANY ? digits : digits + ANY; \
    }
STATIC_DIGITS(ecvt)
STATIC_DIGITS(fcvt)

char *gcvt(double value, int count, char *buffer) {
    WRITE(buffer, ANY);
    return buffer;
}

// Arithmetic and random numbers

int abs(int value) { return value < 0 ? -value : value; }
long labs(long value) { return value < 0 ? -value : value; }
long long llabs(long long value) { return value < 0 ? -value : value; }

#define DIVIDE(type, name) \
    struct name { type quot, rem; } name(type dividend, type divisor) { return (struct name){ dividend / divisor, dividend % divisor }; }
DIVIDE(int, div)
DIVIDE(long, ldiv)
DIVIDE(long long, lldiv)

int rand(void) { return ANY & 0x7fffffff; }
long random(void) { return ANY & 0x7fffffff; }
long lrand48(void) { return ANY & 0x7fffffff; }
long mrand48(void) { return ANY; }
double drand48(void) { return __aliaslens_any(); }
unsigned arc4random(void) { return ANY; }
unsigned arc4random_uniform(unsigned bound) { return ANY; }
void arc4random_buf(void *buffer, size_t size) { WRITE(buffer, size); }
void srand(unsigned seed) {}
void srandom(unsigned seed) {}
void srand48(long seed) {}

int rand_r(unsigned *state) {
    READ(state, sizeof *state);
    *state = ANY;
    return ANY & 0x7fffffff;
}

// Sorting and searching

#define ELEMENT ((char *)base + (ssize_t)ANY * (ssize_t)size)
#define SORT(comparison) \
    while (count > 1 && ANY) { \
        char *left = ELEMENT, *right = ELEMENT; \
        comparison; \
        __aliaslens_copy(left, right, size); \
    }

void qsort(void *base, size_t count, size_t size, int (*compare)(const void *, const void *)) { SORT(compare(left, right)) }

// POSIX and glibc put the context last, macOS and older BSDs before the comparison.
#ifdef __APPLE__
void qsort_r(void *base, size_t count, size_t size, void *context, int (*compare)(void *, const void *, const void *)) {
    SORT(compare(context, left, right))
}
#else
void qsort_r(void *base, size_t count, size_t size, int (*compare)(const void *, const void *, void *), void *context) {
    SORT(compare(left, right, context))
}
#endif

void *bsearch(const void *key, const void *base, size_t count, size_t size, int (*compare)(const void *, const void *)) {
    while (count > 0 && ANY) {
        char *element = ELEMENT;
        if (compare(key, element) == 0) return element;
    }
    return NULL;
}

// Multibyte characters

size_t __ctype_get_mb_cur_max(void) { return ANY; }

int mblen(const char *text, size_t size) {
    if (text) READ(text, size);
    return ANY;
}

int mbtowc(wchar_t *result, const char *text, size_t size) {
    if (!text) return ANY;
    READ(text, size);
    if (result) WRITE(result, sizeof *result);
    return ANY;
}

int wctomb(char *buffer, wchar_t character) {
    if (buffer) WRITE(buffer, ANY);
    return ANY;
}

size_t mbstowcs(wchar_t *buffer, const char *text, size_t count) {
    LENGTH(text);
    if (buffer) WRITE(buffer, count * sizeof *buffer);
    return ANY;
}

size_t wcstombs(char *buffer, const wchar_t *text, size_t size) {
    READ(text, ANY);
    if (buffer) WRITE(buffer, size);
    return ANY;
}

// The environment lives outside the program, and putenv makes its argument a part of it.

#define GET_VARIABLE(name) \
    char *name(const char *variable) { \
        LENGTH(variable); \
        return ANY ? NULL : __aliaslens_outside(); \
    }
GET_VARIABLE(getenv)
GET_VARIABLE(secure_getenv)

int putenv(char *assignment) {
    LENGTH(assignment);
    *(char **)__aliaslens_outside() = assignment;
    return ANY;
}

int setenv(const char *variable, const char *value, int overwrite) {
    LENGTH(variable);
    LENGTH(value);
    *(char **)__aliaslens_outside() = __aliaslens_outside();
    return ANY;
}

int unsetenv(const char *variable) {
    LENGTH(variable);
    *(char **)__aliaslens_outside() = __aliaslens_outside();
    return ANY;
}

int system(const char *command) {
    if (command) LENGTH(command);
    return ANY;
}

// Paths

#define FILL_TEMPLATE(type, name, result) \
    type name(char *template) { \
        WRITE(template, LENGTH(template)); \
        return result; \
    }
FILL_TEMPLATE(int, mkstemp, ANY)
FILL_TEMPLATE(int, mkstemp64, ANY)
FILL_TEMPLATE(int, mkstemps, ANY)
FILL_TEMPLATE(int, mkostemp, ANY)
FILL_TEMPLATE(int, mkostemp64, ANY)
FILL_TEMPLATE(int, mkostemps, ANY)
FILL_TEMPLATE(char *, mktemp, template)
FILL_TEMPLATE(char *, mkdtemp, ANY ? NULL : template)

char *realpath(const char *path, char *resolved) {
    LENGTH(path);
    if (resolved) WRITE(resolved, ANY);
    if (ANY) return NULL;
    if (resolved) return resolved;
    resolved = __aliaslens_allocate(ANY);
    WRITE(resolved, ANY);
    return resolved;
}

char *canonicalize_file_name(const char *path) { return realpath(path, NULL); }

int getsubopt(char **options, char *const *names, char **value) {
    char *text = *options;
    WRITE(text, LENGTH(text));
    LENGTH(names[ANY]);
    *value = ANY ? NULL : text + ANY;
    *options = text + ANY;
    return ANY;
}

// Exit. A handler runs at a time that no call shows, so it is handed to unknown code.

#define REGISTER_HANDLER(name) \
    int name(void (*handler)(void)) { \
        __aliaslens_unknown(handler); \
        return ANY; \
    }
REGISTER_HANDLER(atexit)
REGISTER_HANDLER(at_quick_exit)

int on_exit(void (*handler)(int, void *), void *argument) {
    __aliaslens_unknown(handler, argument);
    return ANY;
}

_Noreturn void exit(int status) { for (;;) {} }
_Noreturn void quick_exit(int status) { for (;;) {} }
_Noreturn void _Exit(int status) { for (;;) {} }
_Noreturn void abort(void) { for (;;) {} }
