// What the other programs call, kept in a file of its own so that every case crosses files.
#include "helpers.h"

static int *remembered;

void *same(void *pointer) { return pointer; }
void fail(const char *why) { fputs(why, stderr); exit(1); }
void *checked(void *block) { if (!block) fail("out of memory"); return block; }
void release(void *block) { if (block) free(block); }
void release_with(const struct allocator *allocator, void *block) { allocator->release(block); }
void set_text(char *into, const char *from) { strcpy(into, from); }
void remember(int *pointer) { remembered = pointer; }
int recall(void) { return remembered ? *remembered : 0; }

void release_list(struct node *head) {
    while (head) {
        struct node *next = head->next;
        free(head);
        head = next;
    }
}

void append(struct buffer *buffer, char byte) {
    if (buffer->used == buffer->size) buffer->data = checked(realloc(buffer->data, buffer->size = 2 * buffer->size + 1));
    buffer->data[buffer->used++] = byte;
}

void rename_entry(struct entry *entry, const char *name) {
    free(entry->name);
    entry->name = strdup(name);
}

char *skip_spaces(char *text) {
    while (*text == ' ') text++;
    return text;
}

int parse_digit(const char *text, int *digit) {
    if (*text < '0' || *text > '9') return 0;
    *digit = *text - '0';
    return 1;
}
