/* Recurrences, trip counts and what earlier rounds left in memory. */
#include <stdlib.h>
#include <string.h>

static int a, b, c;

static void wraps_before_it_stops(int n)
{
    char row[300], *p = row;
    unsigned char i;
    for (i = 250 + (n & 3); i != 4; i++) p++;
    ; // probe p; row + 10; row + 7; row + 0 // values i
    unsigned u, rounds = 0;
    for (u = n; u != 0; u += 0x40000000u) if (++rounds == 5) break;
    ; // probe row + rounds; row + 5; row + 4 // values u; rounds
    short s = 32760;
    for (p = row; s > 0; s += 3) p++;
    ; // probe p; row + 3; row + 2 // values s
    unsigned long size = n, steps = 0;
    while (size--) steps++;
    ; // probe row + steps; row + n // values size; steps
}

static void steps_over_its_bound(int n)
{
    int row[64], *p = row, i, j = 20;
    for (i = 0; i < n; i += 3) p += 3;
    ; // probe p; row + n; row + i; row + 12 // values i
    for (i = n; i < j; i += 2, j -= 3) {}
    ; // probe row + i; row + j; row + 11 // values i; j
    for (i = n - 6; i * i < 10; i++) {}
    ; // probe row + i + 6; row + 10; row + n // values i
    for (i = 0; i != n - 3 && i < 9; i++) {}
    ; // probe row + i; row + 9; row + 0 // values i
    i = 0;
    do i++; while (i < n - 5);
    ; // probe row + i; row + 1; row + 2 // values i
}

static void two_exits(int n)
{
    int row[32], i, *last = &a;
    for (i = 0; i < 8; i++) {
        if (i == n) break;
        if (i == 2) continue;
        last = row + i;
        if (2 * i == n + 3) goto out;
    }
    ; // probe last; row + i; row + 7; &a; row + 1 // values i
out:
    ; // probe last; row + i; row + 3; &a // values i
}

static void nested(int n)
{
    int row[200], *p = row, sum = 0, power = 1, flip = 1;
    for (int i = 0; i < n; i++) {
        for (int j = i; j < n; j++, p++) sum += j > 1;
        power = 3 * power % 7;
        flip = -flip;
        ; // probe p; row + n; row + sum; row + power; row + 1 + flip // values flip
    }
    ; // probe p; row + n * (n + 1) / 2; row + sum; row + 2 + flip; row + 3 // values power
}

static void carried_through_memory(int n)
{
    int *row[8] = { &a, &b, &b, &b, &b, &b, &b, &b }, *x = &a, *y = &b, *z = &c;
    for (int i = 0; i < n % 8; i++) {
        row[i + 1] = row[i];
        row[i] = &c;
        ; // probe row[i + 1]; row[0]; row[2]; &a; &b; &c
    }
    ; // probe row[0]; row[3]; row[7]; &a; &b; &c
    for (int i = 0; i < n; i++) {
        int *t = x;
        x = y, y = z, z = t;
        ; // probe x; y; z; &a
    }
    ; // probe x; y; z; &a; &b
}

static void counter_behind_a_pointer(int n, int *counter, int *other)
{
    int row[64], *p = row;
    for (*counter = 0; *counter < n; ++*counter, p++) *other += 1;
    ; // probe p; row + n; row + (n + 1) / 2 // values *counter
}

static void bound_changes(int n, int *bound)
{
    int row[64], *p = row, limit = n, *alias = n & 1 ? &limit : bound;
    for (int i = 0; i < limit; i++, p++) --*alias;
    ; // probe p; row + n; row + limit // values limit
}

struct node { struct node *next; int *data; };

static void builds_and_reverses(int n)
{
    struct node *head = 0, *first = 0, *reversed = 0;
    for (int i = 0; i < n; i++) {
        struct node *made = malloc(sizeof *made);
        made->next = head;
        made->data = i ? &a : &b;
        if (!first) first = made;
        if (i == 2) made->next->next->data = &c;
        head = made;
        ; // probe made; first; made->next; first->data; &b; &c
    }
    ; // probe head; first; head->next; first->next; head->data; first->data; &b; &c
    while (head) {
        struct node *rest = head->next;
        head->next = reversed;
        reversed = head;
        head = rest;
        ; // probe reversed; first; head; reversed->next
    }
    ; // probe reversed; first; reversed->next; first->next
}

static void grows(int n)
{
    int **items = 0, **cursor = 0;
    for (int i = 0; i < n; i++) {
        items = realloc(items, (i + 1) * 40 * sizeof *items);
        cursor = items + i;
        *cursor = i == 0 ? &a : &b;
        ; // probe items[0]; *cursor; &a; &b; items; cursor
    }
    ; // probe items[0]; *cursor; &a; &b; items; cursor
}

static void shortens_a_string(int n)
{
    char text[16] = "abcdefghijklm", *before = text + strlen(text), *end = before;
    for (int i = 0; i < n; i++) text[strlen(text) - 1] = 0;
    end = text + strlen(text);
    ; // probe before; end; text + 12
}

static void changes_step(int n)
{
    int row[128], *p = row, *q = row, step = 1;
    for (int i = 0; i < n; i++) {
        p += step;
        q += i & 1 ? 2 : 1;
        if (i == 3) step = 2;
        ; // probe p; q; row + i + 1; row + 6
    }
    for (p = row, q = row + 1; n > 0; n--) {
        if (rand() & 1) p += 2;
        if (rand() & 1) q += 1;
        ; // probe p; q
    }
    int *r = row, *s = row;
    for (n = 0; n < 4; n++) {
        r += rand() & 1;
        s += rand() & 1;
        ; // probe r; s
    }
}

int main(int argc, char **argv)
{
    int one, two = 0;
    wraps_before_it_stops(argc);
    steps_over_its_bound(argc);
    two_exits(argc);
    nested(argc);
    carried_through_memory(argc);
    counter_behind_a_pointer(argc, &one, &two);
    counter_behind_a_pointer(argc, &one, &one);
    bound_changes(argc, &two);
    builds_and_reverses(argc);
    grows(argc);
    shortens_a_string(argc);
    changes_step(argc);
    return 0;
}
