#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct node { struct node *next; int value; };
struct buffer { char *data; size_t used, size; };
struct entry { char *name; int count; };
struct allocator { void (*release)(void *); };

void *same(void *pointer);
void *checked(void *block);
void release(void *block);
void release_with(const struct allocator *allocator, void *block);
void release_list(struct node *head);
void append(struct buffer *buffer, char byte);
void rename_entry(struct entry *entry, const char *name);
void set_text(char *into, const char *from);
char *skip_spaces(char *text);
void remember(int *pointer);
int parse_digit(const char *text, int *digit);
void fail(const char *why);
int undefined_elsewhere(void);
