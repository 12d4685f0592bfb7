// <wchar.h>, <uchar.h> and <inttypes.h>.
#include "shorthand.h"

#define BYTES(count) ((count) * sizeof(wchar_t))

// Copying

#define COPY(name, written, ...) \
    wchar_t *name(wchar_t *destination, const wchar_t *source __VA_OPT__(,) __VA_ARGS__) { \
        READ(source, ANY); \
        WRITE(destination, written); \
        return destination; \
    }
COPY(wcscpy, ANY)
COPY(wcscat, ANY)
COPY(wcsncpy, BYTES(count), size_t count)
COPY(wcsncat, ANY, size_t count)

wchar_t *wmemcpy(wchar_t *destination, const wchar_t *source, size_t count) {
    __aliaslens_disjoint(destination, BYTES(count), source, BYTES(count));
    __aliaslens_copy(destination, source, BYTES(count));
    return destination;
}

wchar_t *wmemmove(wchar_t *destination, const wchar_t *source, size_t count) {
    __aliaslens_copy(destination, source, BYTES(count));
    return destination;
}

wchar_t *wmemset(wchar_t *destination, wchar_t character, size_t count) {
    WRITE(destination, BYTES(count));
    return destination;
}

wchar_t *wcsdup(const wchar_t *text) { return ANY ? NULL : wcscpy(__aliaslens_allocate(ANY), text); }

// Measuring and searching

size_t wcslen(const wchar_t *text) { READ(text, ANY); return ANY; }
size_t wcsnlen(const wchar_t *text, size_t count) { READ(text, ANY); return ANY; }
int wcswidth(const wchar_t *text, size_t count) { READ(text, ANY); return ANY; }
NUMBER1(int, wcwidth, wchar_t)

#define COMPARE(type, name, ...) \
    type name(const wchar_t *left, const wchar_t *right __VA_OPT__(,) __VA_ARGS__) { READ(left, ANY); READ(right, ANY); return ANY; }
COMPARE(int, wcscmp)
COMPARE(int, wcscoll)
COMPARE(int, wcscasecmp)
COMPARE(int, wcsncmp, size_t count)
COMPARE(int, wmemcmp, size_t count)
COMPARE(size_t, wcsspn)
COMPARE(size_t, wcscspn)

#define FIND(name, ...) wchar_t *name(const wchar_t *text, __VA_ARGS__) { READ(text, ANY); return ANY ? NULL : (wchar_t *)text + ANY; }
FIND(wcschr, wchar_t character)
FIND(wcsrchr, wchar_t character)
FIND(wmemchr, wchar_t character, size_t count)
FIND(wcspbrk, const wchar_t *characters)
FIND(wcsstr, const wchar_t *part)

wchar_t *wcstok(wchar_t *text, const wchar_t *separators, wchar_t **rest) {
    if (!text) text = *rest;
    if (!text) return NULL;
    WRITE(text, ANY);
    *rest = ANY ? NULL : text + ANY;
    return ANY ? NULL : text + ANY;
}

// Numbers

#define PARSE(type, name, Char, ...) \
    type name(const Char *text, Char **end __VA_OPT__(,) __VA_ARGS__) { \
        READ(text, ANY); \
        if (end) *end = (Char *)text + ANY; \
        return ANY; \
    }
PARSE(float, wcstof, wchar_t)
PARSE(double, wcstod, wchar_t)
PARSE(long double, wcstold, wchar_t)
PARSE(long, wcstol, wchar_t, int base)
PARSE(long long, wcstoll, wchar_t, int base)
PARSE(unsigned long, wcstoul, wchar_t, int base)
PARSE(unsigned long long, wcstoull, wchar_t, int base)
PARSE(long long, strtoimax, char, int base)
PARSE(long long, __isoc23_strtoimax, char, int base)
PARSE(unsigned long long, strtoumax, char, int base)
PARSE(unsigned long long, __isoc23_strtoumax, char, int base)
NUMBER1(long long, imaxabs, long long)

// Multibyte text. A null `state` stands for the library's own.

NUMBER1(unsigned, btowc, int)
NUMBER1(int, wctob, unsigned)
int mbsinit(const void *state) { if (state) READ(state, ANY); return ANY; }

#define DECODE(name, Char) \
    size_t name(Char *result, const char *text, size_t size, void *state) { \
        if (text) READ(text, ANY); \
        if (text && result) WRITE(result, sizeof *result); \
        if (state) WRITE(state, ANY); \
        return ANY; \
    }
DECODE(mbrtowc, wchar_t)
DECODE(mbrtoc16, __CHAR16_TYPE__)
DECODE(mbrtoc32, __CHAR32_TYPE__)
size_t mbrlen(const char *text, size_t size, void *state) { return mbrtowc(NULL, text, size, state); }

#define ENCODE(name, Char) \
    size_t name(char *buffer, Char character, void *state) { \
        if (buffer) WRITE(buffer, ANY); \
        if (state) WRITE(state, ANY); \
        return ANY; \
    }
ENCODE(wcrtomb, wchar_t)
ENCODE(c16rtomb, __CHAR16_TYPE__)
ENCODE(c32rtomb, __CHAR32_TYPE__)

#define RECODE(name, To, From) \
    size_t name(To *buffer, const From **text, size_t count, void *state) { \
        READ(*text, ANY); \
        if (state) WRITE(state, ANY); \
        if (!buffer) return ANY; \
        WRITE(buffer, count * sizeof *buffer); \
        *text = ANY ? NULL : *text + ANY; \
        return ANY; \
    }
RECODE(mbsrtowcs, wchar_t, char)
RECODE(wcsrtombs, char, wchar_t)
