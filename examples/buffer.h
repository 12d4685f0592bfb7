/* A growable string. */
#ifndef BUFFER_H
#define BUFFER_H

#include <stddef.h>

struct buffer {
    char *data;
    size_t length;
    size_t capacity;
};

void *xrealloc(void *block, size_t size);

void buffer_init(struct buffer *b);
void buffer_insert(struct buffer *b, size_t at, const char *text);
void buffer_append(struct buffer *b, const char *text);
void buffer_release(struct buffer *b);

#endif
