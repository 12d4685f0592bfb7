// <search.h>'s linear searches, and <regex.h>. Trees and hash tables keep the caller's pointers, so they are left unknown.
#include "shorthand.h"

typedef int (*compare_t)(const void *, const void *);

void *lfind(const void *key, const void *base, size_t *count, size_t size, compare_t compare) {
    while (ANY) {
        char *element = (char *)base + ANY * size;
        if (compare(key, element) == 0) return element;
    }
    return NULL;
}

void *lsearch(const void *key, void *base, size_t *count, size_t size, compare_t compare) {
    void *found = lfind(key, base, count, size, compare);
    if (found) return found;
    char *added = (char *)base + *count * size;
    __aliaslens_copy(added, key, size);
    *count = ANY;
    return added;
}

// A compiled expression holds pointers to the library's own storage.
int regcomp(void *compiled, const char *pattern, int flags) {
    LENGTH(pattern);
    WRITE_LINKED(compiled, __aliaslens_outside());
    return ANY;
}

int regexec(const void *compiled, const char *text, size_t count, void *matches, int flags) {
    READ(compiled, 1);
    READ(text, ANY);
    if (count > 0 && matches) WRITE(matches, ANY);
    return ANY;
}

size_t regerror(int number, const void *compiled, char *buffer, size_t size) {
    if (size > 0) WRITE(buffer, size);
    return ANY;
}

void regfree(void *compiled) { WRITE(compiled, ANY); }
