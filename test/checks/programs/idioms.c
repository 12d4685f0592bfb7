// Correct code that looks like each rule's fault. Nothing here may warn.
#include <stdint.h>
#include "helpers.h"

// case: an element-wise call in place
static void add_rows(int *sum, const int *a, const int *b, int count) {
    for (int i = 0; i < count; i++) sum[i] = a[i] + b[i];
}
static void negate_all(int *to, const int *from, int count) {
    while (count-- > 0) *to++ = -*from++;
}
void in_place(int *row, const int *other, int count) {
    add_rows(row, row, other, count);
    add_rows(row, row, row, count);
    negate_all(row, row, count);
}

// case: a swap of a variable with itself, and a copy onto itself
struct pair { int low, high; };
static void swap(int *a, int *b) { int kept = *a; *a = *b; *b = kept; }
static int assign(struct pair *to, const struct pair *from) { *to = *from; return from->low; }
int with_itself(struct pair *pair) {
    swap(&pair->low, &pair->low);
    return assign(pair, pair);
}

// case: disjoint parts of one array
static void copy_row(int *restrict to, const int *restrict from, size_t count) {
    for (size_t i = 0; i < count; i++) to[i] = from[i];
}
struct names { char first[4], last[4]; };
void disjoint(int *row, size_t half, size_t from, size_t to, struct names *names) {
    copy_row(row + half, row, half);
    copy_row(row + to, row + from, half);
    copy_row(row + 64, row, half);
    memcpy(row + half, row, half * sizeof *row);
    memcpy(row + to, row + from, sizeof *row);
    memcpy(row, row + 1, sizeof *row);
    strcpy(names->first, names->last);
    set_text(names->last, names->first);
    snprintf(names->first, sizeof names->first, "%s", names->last);
}

// case: restrict pointers that are only read
static int dot(const int *restrict a, const int *restrict b, int count) {
    int sum = 0;
    for (int i = 0; i < count; i++) sum += a[i] * b[i];
    return sum;
}
int norm(const int *row, int count) { return dot(row, row, count); }

// case: a callee that checks for aliasing itself
static void mirror(struct pair *to, const struct pair *from) {
    struct pair copy;
    if (to == from) {
        copy = *from;
        from = &copy;
    }
    to->low = from->high;
    to->high = from->low;
}
static void set_unless_same(char *to, const char *from) { if (to != from) strcpy(to, from); }
void checks_itself(struct pair *pair, char *text) {
    mirror(pair, pair);
    set_unless_same(text, text);
}

// case: reference counts
struct shared { int references, value; };
static void retain(struct shared *shared) { shared->references++; }
static void let_go(struct shared *shared) { if (--shared->references == 0) free(shared); }
int counted(struct shared *shared) {
    retain(shared);
    let_go(shared);
    int value = shared->value;
    let_go(shared);
    let_go(shared);
    return value;
}

// case: freeing a list
void free_lists(struct node *first, struct node **second, struct node **third, int count) {
    for (struct node *node = first, *next; node; node = next) {
        next = node->next;
        free(node);
    }
    while (*second) {
        struct node *node = *second;
        *second = node->next;
        free(node);
    }
    for (int i = 0; i < count; i++) free(third[i]);
    free(third);
}

// case: a failed realloc
int grow(struct buffer *buffer) {
    char *grown = realloc(buffer->data, 2 * buffer->size);
    if (!grown) {
        buffer->data[0] = 0;
        free(buffer->data);
        return 0;
    }
    buffer->data = grown;
    return buffer->data[0];
}

// case: rebasing by new + (p - old)
int rebase(int *old, int at) {
    int *cursor = old + at, *grown = checked(realloc(old, 4096));
    cursor = grown + (cursor - old);
    return *cursor;
}
int rebase_if_moved(char *old) {
    char *cursor = old + 1, *grown = checked(realloc(old, 4096));
    if (grown != old) cursor = grown + 1;
    return *cursor;
}

// case: a stack address that is registered and removed before the return
struct frame { struct frame *outer; };
struct frame *innermost;
void registered(void) {
    struct frame frame = { innermost };
    int value = 0;
    innermost = &frame;
    remember(&value);
    undefined_elsewhere();
    remember(0);
    innermost = frame.outer;
}
int temporary_block(void) {
    char name[2] = "a";
    struct entry *entry = checked(malloc(sizeof *entry));
    entry->name = name;
    free(entry);
    return strtok(name, " ") != 0;
}

// case: a small buffer on the stack, or a large one on the heap
char *small_or_large(size_t size) {
    char small[16], *buffer = size > sizeof small ? checked(malloc(size)) : small;
    buffer[0] = 0;
    return buffer == small ? strdup(buffer) : buffer;
}

// case: correlated branches
int correlated(int *block, int owned, const char *text) {
    int value, digit;
    if (owned) free(block);
    if (!owned) value = *block;
    if (!parse_digit(text, &digit)) return 0;
    return owned ? digit : value;
}
int correlated_across_a_call(struct entry *entry) {
    int count;
    if (entry->name) count = entry->count;
    undefined_elsewhere();
    return entry->name ? count : 0;
}
int after_a_fatal_error(char *text, int bad) {
    if (bad) {
        free(text);
        fail("bad");
    }
    return *text;
}
void freed_and_cleared(struct entry *entry) {
    free(entry->name);
    entry->name = 0;
    free(entry->name);
}

// case: pointers that only might be equal
int might_be_equal(struct entry *first, struct entry *second, char **names, int i, int j) {
    char *name = first->name;
    second->name = name;
    names[i] = name;
    free(name);
    return names[j][0];
}

// case: union and memcpy punning
union number { float real; uint32_t bits; };
uint32_t punning(float real) {
    union number number = { real }, *view = same(&number);
    uint32_t bits;
    memcpy(&bits, &real, sizeof bits);
    return bits + number.bits + view->bits + *(unsigned char *)&real;
}
typedef unsigned __attribute__((may_alias)) word;
unsigned allowed_views(float real, int integer) { return *(word *)&real + *(unsigned *)&integer; }

// case: a cast to the first member
struct base { int kind; };
struct derived { struct base base; double weight; };
static double weight_of(struct base *base) { return base->kind ? ((struct derived *)base)->weight : 0; }
double first_member(void) {
    struct derived derived = { { 1 }, 2 };
    return weight_of((struct base *)&derived) + *(int *)&derived;
}

// case: sockaddr casts
typedef unsigned short family_t;
struct address { family_t family; char data[14]; };
struct address_in { family_t family; unsigned short port; unsigned host; unsigned scope; };
struct address_storage { family_t family; unsigned long align; char padding[112]; };
unsigned addresses(void) {
    struct address_storage storage = { 0 };
    struct address_in *in = (struct address_in *)&storage;
    in->port = 80;
    in->scope = 1;
    return ((struct address *)in)->family + in->scope;
}

// case: a heap block that is reused for another type
float reused(void) {
    int *number = checked(malloc(8));
    float *real = same(number);
    *number = 1;
    *real = 2;
    return *real;
}

// case: const cast away from a mutable object, and a literal that is only read
static void maybe_write(char *text, int write) { if (write) *text = 0; }
void const_cast(void) {
    char text[] = "ab";
    const char *view = text;
    *(char *)view = 'b';
    maybe_write("ab", 0);
}

// case: values that the library or a loop sets
int set_elsewhere(const char *text, FILE *stream) {
    int scanned, row[4];
    char line[8], *end;
    struct pair partial, copy;
    if (sscanf(text, "%d", &scanned) != 1 || !fgets(line, sizeof line, stream)) return 0;
    strtol(text, &end, 10);
    for (int i = 0; i < 4; i++) row[i] = i;
    partial.low = 1;
    copy = partial;
    return scanned + line[0] + *end + row[2] + copy.low;
}

// case: a pointer that is based on a restrict variable
int based_on_restrict(int *row) {
    int *restrict first = row, *next = first + 1;
    next[-1] = 1;
    return *first;
}

// case: variadic arguments, and a value that is only named
int named_only(int count, ...) {
    __builtin_va_list list;
    struct pair unused;
    (void)unused.low;
    __builtin_va_start(list, count);
    count = __builtin_va_arg(list, int);
    __builtin_va_end(list);
    return count;
}

// case: a table whose callback suits its own keys
struct table { int (*hash)(const void *); };
static int hash_integer(const void *key) { return *(const int *)key; }
static int hash_real(const void *key) { return *(const double *)key > 0; }
static int look_up(const struct table *table, const void *key) { return table->hash(key); }
void choose_hash(struct table *table, int real) { table->hash = real ? hash_real : hash_integer; }
int hashed(struct table *table, int key) { choose_hash(table, undefined_elsewhere()); undefined_elsewhere(); return look_up(table, &key); }

// case: a full table indexed by a value that the data keeps in range
int table_entry(const struct entry *entry) {
    int weights[] = { 1, 2, 4 };
    int weight = weights[entry->count & 3];
    if (entry->name) return weight;
    return weights[entry->count];
}

// case: a const object for "none", whose flags keep writers away
struct cell { union { double real; long whole; } value; int flags; };
static const struct cell no_cell = { { 0.5 }, 0 };
static struct cell *cell_at(struct cell *cells) { return cells ? cells : (struct cell *)&no_cell; }
void settle(struct cell *cells) {
    struct cell *cell = cell_at(cells);
    if (cell->flags & 1) cell->flags = 2;
}

// case: one struct in two roles, where the second is meant to see the update
static int resolve(struct node *target, struct node *checked_afterwards) { target->value = 1; return checked_afterwards->value; }
int two_roles(struct node *node) { return resolve(node, node); }

// case: appending in a loop
void append_all(struct buffer *buffer, const char *text) {
    for (; *text; text++) {
        append(buffer, *text);
        append(buffer, ',');
    }
}

// case: unlinking the nodes of a circular list
struct ring { struct ring *next, *previous; };
static void unlink_node(struct ring *node) { node->previous->next = node->next; node->next->previous = node->previous; }
struct ring *empty_ring(struct ring *head, int all) {
    do {
        struct ring *node = head->next;
        unlink_node(node);
        free(node);
    } while (all && head->next != head);
    return head->next->next;
}

// case: a flag that ends the loop after the free
void until_done(char *block) {
    for (int done = 0; !done;) {
        *block = 1;
        if (undefined_elsewhere()) {
            free(block);
            done = 1;
        }
    }
}

// case: an error routine that is only declared
void die(const char *why);
int declared_only(char *block, int bad) {
    int value, quiet = quiet;
    if (bad > 1) {
        free(block);
        die("bad");
    }
    if (bad) die("worse");
    else value = *block;
    return value;
}

// case: a switch over all enumerators
typedef enum { RED, GREEN = 4, BLUE } colour;
int brightness(colour first, const colour *second) {
    int one, other;
    switch (first) { case RED: one = 1; break; case GREEN: case BLUE: one = 2; break; }
    switch (*second) { case RED: case GREEN: other = 1; break; case BLUE: other = 2; break; }
    return one + other;
}

// case: a value carried from the previous round
int differences(const int *row, int count) {
    int previous, sum = 0;
    for (int i = 0; i < count; i++) {
        if (i > 0) sum += row[i] - previous;
        previous = row[i];
    }
    return sum;
}

// case: an error code that a callee computes
static int fetch(const struct entry *entry, int *count) {
    if (!entry->name) return undefined_elsewhere();
    *count = entry->count;
    return 0;
}
int fetched(const struct entry *entry) {
    int count;
    return fetch(entry, &count) ? -1 : count;
}

// case: a flag bit that remembers the branch
int flagged(struct entry *entry) {
    int count, flags = entry->count & 6;
    if (entry->name) {
        count = 1;
        flags = 1;
    }
    return flags & 1 ? count : 0;
}

// case: a view that the object's own tag selects
struct whole { int kind; long value; };
struct real { int kind; double value; };
static double value_of(void *number) { return ((struct real *)number)->kind == 2 ? ((struct real *)number)->value : 0; }
double tagged(struct whole *whole) {
    whole->value = 1;
    return value_of(whole);
}

// case: a large callee that may grow a buffer, given one that may be null and one that is fixed
#define STEP(b) if (undefined_elsewhere()) (b)->used++;
#define STEPS(b) STEP(b) STEP(b) STEP(b) STEP(b) STEP(b) STEP(b) STEP(b) STEP(b) STEP(b) STEP(b) STEP(b) STEP(b) STEP(b) STEP(b) STEP(b)
static void render(struct buffer *buffer, int wide) {
    if (wide) buffer->data = realloc(buffer->data, 128);
    else if (buffer->size) buffer->data = realloc(buffer->data, 64);
    STEPS(buffer) STEPS(buffer) STEPS(buffer) STEPS(buffer) STEPS(buffer)
}
char rendered(int wide) {
    char fixed[64] = "";
    struct buffer growing = { malloc(8), 0, 8 }, in_place = { fixed, 0, 0 };
    render(&growing, wide);
    render(&in_place, 0);
    return fixed[0];
}
