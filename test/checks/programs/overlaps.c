#include "helpers.h"

// case: memcpy shifts an array by one element
void shift(int *row, size_t count) {
    memcpy(row, row + 1, count * sizeof *row); // warn: overlapping-copy 'row' and 'row + 1' overlap
}

// case: the tail of a buffer is moved to its front
void consume(char *data, size_t used, size_t taken) {
    memcpy(data, data + taken, used - taken); // warn: overlapping-copy
}

// case: strcpy from a position found in the same string
void after_colon(char *line) {
    char *colon = strchr(line, ':');
    if (colon) strcpy(line, colon + 1); // warn: overlapping-copy
}

// case: strcpy in a wrapper, with the source from a scanner
void trim(char *line) {
    set_text(line, skip_spaces(line)); // warn: overlapping-copy
}

// case: strcat of a string to itself
void doubled(char *line) {
    strcat(line, same(line)); // warn: overlapping-copy
}

// case: sprintf appends to its own argument
void appended(char *line, int number) {
    sprintf(line, "%s %d", line, number); // warn: overlapping-copy
}

// case: a rotation in place
struct point { int x, y; };
static void rotate(struct point *to, const struct point *from) {
    to->x = -from->y;
    to->y = from->x;
}
void rotated(struct point *point) {
    rotate(point, same(point)); // warn: aliased-arguments rotate() reads through 'from' what it has already overwritten through 'to'
}

// case: the aliased call is two levels up
static void turn(struct point *to, const struct point *from) { rotate(to, from); }
void turned(struct point *point) {
    turn(point, point); // warn: aliased-arguments
}

// case: a swap by exclusive or of one variable
static void swap_bits(int *a, int *b) { *a ^= *b; *b ^= *a; *a ^= *b; }
void swapped(int *value) {
    swap_bits(value, value); // warn: aliased-arguments
}

// case: a forward copy into the next element
static void copy_forward(int *to, const int *from, int count) {
    for (int i = 0; i < count; i++) to[i] = from[i];
}
void smeared(int *row, int count) {
    copy_forward(row, row + 1, count);
    copy_forward(row + 1, row, count); // warn: aliased-arguments
}

// case: restrict parameters that overlap in part
static void scale(int *restrict to, const int *restrict from, int count) {
    for (int i = 0; i < count; i++) to[i] = 2 * from[i];
}
void scaled(void) {
    int row[8] = { 0 };
    scale(row + 4, row, 4);
    scale(row + 3, row, 4); // warn: restrict-violation
}

// case: a restrict parameter that points to a global which the callee names
static int total;
static void add_total(int *restrict sum) { *sum += 1; *sum += total; }
void totalled(void) {
    add_total(&total); // warn: restrict-violation
}

// case: restrict in the prototype only
void halve(int *restrict to, const int *restrict from);
void halved(int *value) {
    halve(value, value); // warn: restrict-violation
}
void halve(int *to, const int *from) { *to = *from / 2; }

// case: two restrict variables
int locals(int *value) {
    int *restrict first = value, *restrict second = same(value);
    *first = 1;
    return *second; // warn: restrict-violation
}

// case: a restrict variable and a plain pointer of its block
int plain_and_restrict(void) {
    int row[2] = { 0 };
    int *restrict first = row, *second = row;
    *first = 1;
    return *second; // warn: restrict-violation
}
