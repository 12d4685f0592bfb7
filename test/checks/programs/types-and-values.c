#include "helpers.h"

// case: a pun through void * in a callee
static unsigned bits_of(const void *value) { return *(const unsigned *)value; }
unsigned punned(float value) {
    return bits_of(&value); // warn: strict-aliasing 'value' has type 'float' but is read as 'unsigned int'
}

// case: a member read as another type
struct sample { int id; double weight; };
long member(void) {
    struct sample sample = { 1, 2 };
    long *view = same(&sample.weight);
    return *view; // warn: strict-aliasing
}

// case: an element of an array
int element(int at) {
    short row[8] = { 0 };
    return ((int *)same(row))[at]; // warn: strict-aliasing
}

// case: a heap block stored as one type and read as another
int heap(void) {
    float *stored = checked(malloc(sizeof *stored));
    int *view = same(stored);
    *stored = 1;
    return *view; // warn: strict-aliasing
}

// case: a literal written by a library function in a wrapper
void literal(void) {
    set_text("name", "x"); // warn: write-to-const
}

// case: a literal that strtok splits
char *split(void) {
    char *words = "a b";
    return strtok(words, " "); // warn: write-to-const
}

// case: a literal that is the default of an argument
void defaulted(char *name) {
    if (!name) name = "none";
    name[0] = 'N'; // warn: write-to-const
}

// case: a const table
static const int limits[2] = { 1, 2 };
void table(void) {
    int *limit = same((void *)&limits[1]);
    *limit = 3; // warn: write-to-const the const object 'limits'
}

// case: a variable set on one branch
int one_branch(int count) {
    int result;
    if (count > 3) result = 1;
    return result; // warn: uninitialized 'result' is read before it is set when count <= 3
}

// case: an out-parameter that a failing callee leaves alone
int unchecked(const char *text) {
    int digit;
    parse_digit(text, &digit);
    return digit; // warn: uninitialized
}

// case: a callee reads a field that was never set
void unset_field(void) {
    struct entry entry;
    entry.count = 0;
    rename_entry(&entry, "a"); // warn: uninitialized
}

// case: a read through an alias, reported once
int through_alias(void) {
    int value, *view = same(&value);
    int copy = *view; // warn: uninitialized
    return copy + value;
}

// case: a fresh heap block
int fresh_block(void) {
    struct node *node = checked(malloc(sizeof *node));
    node->next = 0;
    return node->value; // warn: uninitialized
}

// case: a comparison callback for another element type
static int compare_longs(const void *left, const void *right) { return *(const long *)left < *(const long *)right; }
void sorted(void) {
    double row[4] = { 0 };
    qsort(row, 4, sizeof *row, compare_longs); // warn: strict-aliasing
}

// case: a const member
void const_member(void) {
    struct { const int id; int count; } record = { 1, 2 };
    record.count = 3;
    *(int *)&record.id = 3; // warn: write-to-const a const member of 'record'
}

// case: a variable of an inner block
int nested(const struct node *node) {
    if (!node->next) return 0;
    int result;
    if (node->value) result = 1;
    return result; // warn: uninitialized
}

// case: a switch that forgets an enumerator
enum side { LEFT, RIGHT, MIDDLE };
int forgotten(enum side side) {
    int sign;
    switch (side) { case LEFT: sign = -1; break; case RIGHT: sign = 1; break; }
    return sign; // warn: uninitialized
}
