// <string.h> and <strings.h>. The mem* functions move bytes, addresses included; the str* functions move text, which holds none.
#include "shorthand.h"

// Copying bytes

#define COPY_BYTES(name, result) \
    void *name(void *destination, const void *source, size_t size) { \
        __aliaslens_disjoint(destination, size, source, size); \
        __aliaslens_copy(destination, source, size); \
        return result; \
    }
COPY_BYTES(memcpy, destination)
COPY_BYTES(__memcpy_chk, destination)
COPY_BYTES(mempcpy, (char *)destination + size)
COPY_BYTES(__mempcpy, (char *)destination + size)
COPY_BYTES(__mempcpy_chk, (char *)destination + size)

#define MOVE_BYTES(name) \
    void *name(void *destination, const void *source, size_t size) { \
        __aliaslens_copy(destination, source, size); \
        return destination; \
    }
MOVE_BYTES(memmove)
MOVE_BYTES(__memmove_chk)

void bcopy(const void *source, void *destination, size_t size) { __aliaslens_copy(destination, source, size); }

void *memccpy(void *destination, const void *source, int stop, size_t size) {
    size_t copied = ANY;
    if (copied > size) copied = size;
    __aliaslens_disjoint(destination, copied, source, copied);
    __aliaslens_copy(destination, source, copied);
    return ANY ? (char *)destination + copied : NULL;
}

#define SET_BYTES(name) \
    void *name(void *destination, int byte, size_t size) { \
        __aliaslens_fill(destination, byte, size); \
        return destination; \
    }
SET_BYTES(memset)
SET_BYTES(memset_explicit)
SET_BYTES(__memset_chk)

void bzero(void *destination, size_t size) { __aliaslens_fill(destination, 0, size); }
void explicit_bzero(void *destination, size_t size) { __aliaslens_fill(destination, 0, size); }
void __explicit_bzero_chk(void *destination, size_t size) { __aliaslens_fill(destination, 0, size); }

// Copying text

#define COPY_TEXT(name, result) \
    char *name(char *destination, const char *source) { \
        size_t length = LENGTH(source); \
        __aliaslens_disjoint(destination, length + 1, source, length + 1); \
        WRITE(destination, length + 1); \
        return result; \
    }
COPY_TEXT(strcpy, destination)
COPY_TEXT(__strcpy_chk, destination)
COPY_TEXT(stpcpy, destination + length)
COPY_TEXT(__stpcpy, destination + length)
COPY_TEXT(__stpcpy_chk, destination + length)

// The whole destination is written: what the text leaves is padded with zeros.
#define COPY_PADDED(name, result) \
    char *name(char *destination, const char *source, size_t size) { \
        size_t length = LENGTH(source); \
        __aliaslens_disjoint(destination, size, source, length < size ? length + 1 : size); \
        WRITE(destination, size); \
        return result; \
    }
COPY_PADDED(strncpy, destination)
COPY_PADDED(__strncpy_chk, destination)
COPY_PADDED(stpncpy, destination + (length < size ? length : size))
COPY_PADDED(__stpncpy, destination + (length < size ? length : size))
COPY_PADDED(__stpncpy_chk, destination + (length < size ? length : size))

#define APPEND(name) \
    char *name(char *destination, const char *source) { \
        size_t used = LENGTH(destination), added = LENGTH(source) + 1; \
        __aliaslens_disjoint(destination, used + added, source, added); \
        WRITE(destination + used, added); \
        return destination; \
    }
APPEND(strcat)
APPEND(__strcat_chk)

#define APPEND_AT_MOST(name) \
    char *name(char *destination, const char *source, size_t limit) { \
        size_t used = LENGTH(destination), length = LENGTH(source), added = length < limit ? length : limit; \
        __aliaslens_disjoint(destination + used, added + 1, source, length < limit ? length + 1 : limit); \
        WRITE(destination + used, added + 1); \
        return destination; \
    }
APPEND_AT_MOST(strncat)
APPEND_AT_MOST(__strncat_chk)

size_t strlcpy(char *destination, const char *source, size_t size) {
    size_t length = LENGTH(source), written = length < size ? length + 1 : size;
    __aliaslens_disjoint(destination, written, source, length + 1);
    WRITE(destination, written);
    return length;
}

size_t strlcat(char *destination, const char *source, size_t size) {
    size_t used = LENGTH(destination), length = LENGTH(source);
    if (used >= size) return size + length;
    __aliaslens_disjoint(destination + used, 1, source, length + 1);
    WRITE(destination + used, size - used);
    return used + length;
}

#define TRANSFORM(name) \
    size_t name(char *destination, const char *source, size_t size) { \
        size_t length = LENGTH(source); \
        if (size == 0) return ANY; \
        __aliaslens_disjoint(destination, 1, source, length + 1); \
        WRITE(destination, size); \
        return ANY; \
    }
TRANSFORM(strxfrm)
TRANSFORM(strxfrm_l)

#define DUPLICATE(name) \
    char *name(const char *text) { \
        size_t size = LENGTH(text) + 1; \
        if (ANY) return NULL; \
        char *copy = __aliaslens_allocate(size); \
        WRITE(copy, size); \
        return copy; \
    }
DUPLICATE(strdup)
DUPLICATE(__strdup)
DUPLICATE(_strdup)

#define DUPLICATE_AT_MOST(name) \
    char *name(const char *text, size_t limit) { \
        size_t size = ANY; \
        READ(text, limit); \
        if (ANY) return NULL; \
        char *copy = __aliaslens_allocate(size); \
        WRITE(copy, size); \
        return copy; \
    }
DUPLICATE_AT_MOST(strndup)
DUPLICATE_AT_MOST(__strndup)

char *strfry(char *text) {
    WRITE(text, LENGTH(text));
    return text;
}

// Measuring and comparing

size_t strlen(const char *text) { return LENGTH(text); }

size_t strnlen(const char *text, size_t limit) {
    size_t length = ANY;
    READ(text, limit);
    return length < limit ? length : limit;
}

#define MEASURE_PREFIX(name) \
    size_t name(const char *text, const char *set) { \
        size_t length = LENGTH(text), prefix = ANY; \
        LENGTH(set); \
        return prefix < length ? prefix : length; \
    }
MEASURE_PREFIX(strspn)
MEASURE_PREFIX(strcspn)

#define COMPARE_TEXT(name) \
    int name(const char *left, const char *right) { \
        LENGTH(left); \
        LENGTH(right); \
        return ANY; \
    }
COMPARE_TEXT(strcmp)
COMPARE_TEXT(strcoll)
COMPARE_TEXT(strcoll_l)
COMPARE_TEXT(strcasecmp)
COMPARE_TEXT(strcasecmp_l)
COMPARE_TEXT(strverscmp)
COMPARE_TEXT(_stricmp)

#define COMPARE_AT_MOST(name) \
    int name(const void *left, const void *right, size_t size) { \
        READ(left, size); \
        READ(right, size); \
        return ANY; \
    }
COMPARE_AT_MOST(memcmp)
COMPARE_AT_MOST(__memcmpeq)
COMPARE_AT_MOST(bcmp)
COMPARE_AT_MOST(strncmp)
COMPARE_AT_MOST(strncasecmp)
COMPARE_AT_MOST(strncasecmp_l)
COMPARE_AT_MOST(_strnicmp)

int ffs(int bits) { return ANY; }
int ffsl(long bits) { return ANY; }
int ffsll(long long bits) { return ANY; }

// Searching: the result points into the first argument

#define FIND_BYTE(name) \
    void *name(const void *bytes, int wanted, size_t size) { \
        size_t at = ANY; \
        READ(bytes, size); \
        return at < size ? (char *)bytes + at : NULL; \
    }
FIND_BYTE(memchr)
FIND_BYTE(memrchr)

void *rawmemchr(const void *bytes, int wanted) {
    READ(bytes, ANY);
    return (char *)bytes + ANY;
}

void *memmem(const void *bytes, size_t size, const void *wanted, size_t wanted_size) {
    size_t at = ANY;
    READ(bytes, size);
    READ(wanted, wanted_size);
    return at <= size ? (char *)bytes + at : NULL;
}

#define FIND_CHARACTER(name, missing) \
    char *name(const char *text, int wanted) { \
        size_t length = LENGTH(text), at = ANY; \
        return at <= length ? (char *)text + at : missing; \
    }
FIND_CHARACTER(strchr, NULL)
FIND_CHARACTER(strrchr, NULL)
FIND_CHARACTER(index, NULL)
FIND_CHARACTER(rindex, NULL)
FIND_CHARACTER(strchrnul, (char *)text + length)

#define FIND_TEXT(name) \
    char *name(const char *text, const char *wanted) { \
        size_t length = LENGTH(text), at = ANY; \
        LENGTH(wanted); \
        return at <= length ? (char *)text + at : NULL; \
    }
FIND_TEXT(strstr)
FIND_TEXT(strcasestr)
FIND_TEXT(strpbrk)

// Splitting: a delimiter, if one is found, is overwritten

#define NEXT_TOKEN(rest) \
    if (!text) text = rest; \
    LENGTH(text); \
    LENGTH(delimiters); \
    rest = text + ANY; \
    if (ANY) return NULL; \
    if (ANY) WRITE(text + ANY, 1); \
    return text + ANY;

static char *unsplit;

char *strtok(char *text, const char *delimiters) { NEXT_TOKEN(unsplit) }
char *strtok_r(char *text, const char *delimiters, char **rest) { NEXT_TOKEN(*rest) }
char *__strtok_r(char *text, const char *delimiters, char **rest) { NEXT_TOKEN(*rest) }

char *strsep(char **rest, const char *delimiters) {
    char *token = *rest;
    if (!token) return NULL;
    size_t length = LENGTH(token), at = ANY;
    LENGTH(delimiters);
    *rest = NULL;
    if (at < length) {
        token[at] = 0;
        *rest = token + at + 1;
    }
    return token;
}

// Messages: a constant string of the library, or a buffer that the next call overwrites

static char message[1024];

#define MESSAGE(name, missing) \
    char *name(int number) { \
        WRITE(message, sizeof message); \
        return ANY ? message + ANY : missing; \
    }
MESSAGE(strerror, message)
MESSAGE(strerror_l, message)
MESSAGE(strsignal, NULL)
MESSAGE(strerrorname_np, NULL)
MESSAGE(strerrordesc_np, NULL)
MESSAGE(sigabbrev_np, NULL)
MESSAGE(sigdescr_np, NULL)

// GNU's returns a string and POSIX's a number, under one name.
char *strerror_r(int number, char *buffer, size_t size) {
    WRITE(buffer, size);
    return ANY ? buffer : ANY ? message + ANY : (char *)ANY;
}

int __xpg_strerror_r(int number, char *buffer, size_t size) {
    WRITE(buffer, size);
    return ANY;
}
