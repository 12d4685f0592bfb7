#include "helpers.h"

// case: a use through a second pointer after a wrapper freed the block
int second_pointer(void) {
    int *first = checked(malloc(sizeof *first)), *second = same(first);
    *first = 1;
    release(first);
    return *second; // warn: use-after-free 'second' is read after its storage was freed through 'first' in release()
}

// case: a use through a field
int field(struct entry *entry) {
    char *name = entry->name;
    free(name);
    return entry->name[0]; // warn: use-after-free
}

// case: a free through a callback
int callback(struct node *node) {
    struct allocator allocator = { free };
    release_with(&allocator, node);
    return node->value; // warn: use-after-free
}

// case: a callee that frees one argument and then reads the other
void renamed(struct entry *entry) {
    rename_entry(entry, entry->name); // warn: use-after-free
}

// case: one warning for many uses
int many_uses(struct node *node) {
    free(node);
    node->value = 1; // warn: use-after-free
    node->next = 0;
    return node->value;
}

// case: the condition is named
int conditional(struct node *node, int done) {
    if (done > 2) free(node);
    return node->value; // warn: use-after-free when done > 2
}

// case: a freed string that is printed
void printed(char *text) {
    free(text);
    printf("%d %p\n", 1, (void *)text);
    printf("%*d %s\n", 2, 1, text); // warn: use-after-free
}

// case: a closed stream
void closed(FILE *stream) {
    fclose(stream);
    fputs("late", stream); // warn: use-after-free
}

// case: the next link is read from a freed node
void bad_list(struct node *head) {
    for (struct node *node = head; node;
         node = node->next) // warn: use-after-free
        free(node);
}

// case: a use in the next round of a loop
void next_round(int *total, int rounds) {
    for (int round = 0; round < rounds; round++) {
        *total += round; // warn: use-after-free
        free(total); // warn: double-free
    }
}

// case: the head of a freed list
int head_of_list(struct node *head) {
    release_list(head);
    return head->value; // warn: use-after-free
}

// case: a fault of the callee is not repeated in its callers
static int faulty(int *block) {
    free(block);
    return *block; // warn: use-after-free
}
int calls_faulty(int *block, int *other) { return faulty(block) + faulty(other); }

// case: a second free through another name
void twice(struct entry *entry) {
    char *name = entry->name;
    rename_entry(entry, "new");
    release(name); // warn: double-free
}

// case: freeing what realloc gave up
void after_realloc(char *old) {
    char *grown = realloc(old, 64);
    if (grown) free(old); // warn: double-free
}

// case: a pointer kept across an append
void stale(struct buffer *buffer) {
    char *first = buffer->data;
    append(buffer, 'x');
    *first = 'y'; // warn: stale-after-realloc
}

// case: an interior pointer
int interior(int *row) {
    int *third = row + 2;
    row = checked(realloc(row, 64 * sizeof *row));
    return *third + *row; // warn: stale-after-realloc
}

// case: a returned local, through a helper
char *returned(void) {
    char line[8] = " ab";
    return skip_spaces(line); // warn: dangling-stack-pointer
}

// case: a local left in an out-parameter
void out_parameter(int **result) {
    int value = 1;
    *result = &value; // warn: dangling-stack-pointer
}

// case: a local left in a returned heap block
struct entry *in_heap(void) {
    char name[4] = "abc";
    struct entry *entry = checked(malloc(sizeof *entry));
    entry->name = name; // warn: dangling-stack-pointer
    return entry;
}

// case: an early return skips the removal
void early_return(int skip) {
    int value = 1;
    remember(&value); // warn: dangling-stack-pointer when skip
    if (skip) return;
    remember(0);
}

// case: a use after the block of the variable
int out_of_scope(int wanted) {
    int *pointer;
    {
        int value = wanted;
        pointer = &value;
    }
    return *pointer; // warn: dangling-stack-pointer
}

// case: a returned block from alloca
void *from_alloca(size_t size) {
    return __builtin_alloca(size); // warn: dangling-stack-pointer
}

// case: a realloc four calls down
static void *resize(void *block, size_t size) { return checked(realloc(block, size)); }
static void reserve(struct buffer *buffer, size_t more) {
    if (buffer->used + more <= buffer->size) return;
    buffer->size = 2 * (buffer->used + more);
    buffer->data = resize(buffer->data, buffer->size);
}
static void insert(struct buffer *buffer, size_t at, const char *text) {
    size_t length = strlen(text);
    reserve(buffer, length);
    memmove(buffer->data + at + length, buffer->data + at, buffer->used - at);
    memcpy(buffer->data + at, text, length);
    buffer->used += length;
}
static void append_text(struct buffer *buffer, const char *text) { insert(buffer, buffer->used, text); }
void capitalise(struct buffer *buffer, const char *ending) {
    char *initial = buffer->data;
    append_text(buffer, ending);
    *initial = 'A'; // warn: stale-after-realloc
}

// case: a free inside a callee too large to evaluate in place
#define BUSY(entry) if (undefined_elsewhere()) (entry)->count++;
#define VERY_BUSY(e) BUSY(e) BUSY(e) BUSY(e) BUSY(e) BUSY(e) BUSY(e) BUSY(e) BUSY(e) BUSY(e) BUSY(e) BUSY(e) BUSY(e) BUSY(e) BUSY(e) BUSY(e)
static void finish(struct entry *entry, int keep) {
    VERY_BUSY(entry) VERY_BUSY(entry) VERY_BUSY(entry) VERY_BUSY(entry) VERY_BUSY(entry)
    if (!keep) release(entry);
}
static void discard(struct entry *entry) { finish(entry, 0); }
int large_callee(struct entry *entry) {
    finish(entry, 1);
    entry->count = 0;
    discard(entry);
    finish(entry, 1); // warn: use-after-free
    return 0;
}

// case: a freed pointer is returned
char *returned_freed(char *text) {
    release(text);
    return text; // warn: use-after-free 'text' is returned
}

// case: a freed pointer goes to a function that is only declared
void show_node(const struct node *node), log_address(const void *address);
void passed_on(struct node *node) {
    free(node);
    log_address(node);
    show_node(node); // warn: use-after-free
}

// case: a returned struct that points to a local
struct entry by_value(void) {
    char name[2] = "a";
    struct entry entry = { name, 0 };
    return entry; // warn: dangling-stack-pointer the returned struct holds the address of 'name'
}

// case: a line kept across getline
void kept_line(FILE *stream) {
    char *line = 0;
    size_t size = 0;
    if (getline(&line, &size, stream) < 0) return;
    char *first = line;
    if (getline(&line, &size, stream) > 0) puts(first); // warn: stale-after-realloc
}

// case: a free through a table that has escaped among other callbacks
struct methods { void (*start)(void *), (*dispose)(void *); };
static void start_nothing(void *block) { (void)block; }
static void dispose_block(void *block) { free(block); }
struct methods methods = { start_nothing, dispose_block };
void publish(struct methods *table);
int through_table(struct node *node) {
    publish(&methods);
    methods.start(node);
    node->value = 1;
    methods.dispose(node);
    return node->value; // warn: use-after-free
}
