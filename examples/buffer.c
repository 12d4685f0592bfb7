#include "buffer.h"

#include <stdlib.h>
#include <string.h>

void *xrealloc(void *block, size_t size)
{
    void *moved = realloc(block, size);
    if (moved == NULL)
        abort();
    return moved;
}

void buffer_init(struct buffer *b)
{
    b->length = 0;
    b->capacity = 16;
    b->data = xrealloc(NULL, b->capacity);
    b->data[0] = '\0';
}

static void reserve(struct buffer *b, size_t extra)
{
    if (b->length + extra < b->capacity)
        return;
    b->capacity = 2 * (b->length + extra);
    b->data = xrealloc(b->data, b->capacity);
}

void buffer_insert(struct buffer *b, size_t at, const char *text)
{
    size_t n = strlen(text);
    reserve(b, n);

    char *start = b->data;
    char *end = start + b->length;
    char *gap = start + at;
    char *cursor = gap;

    memmove(gap + n, gap, end - gap + 1);
    while (*text != '\0')
        *cursor++ = *text++;
    b->length += n;
}

void buffer_append(struct buffer *b, const char *text)
{
    buffer_insert(b, b->length, text);
}

void buffer_release(struct buffer *b)
{
    free(b->data);
}
