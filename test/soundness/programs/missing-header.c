//// main.c
/* The analysis never gets the header, so it knows neither its types nor its macros. */
#include "lost.h"

static int a, b;
static handle_t shared_handle;

static void unknown_types(void)
{
    cell_t p = &a, q;
    box_t box = { &a, &b }, copy = box;
    struct { lost_t header; int *first, *second; } partly = { { 0 }, &a, &b };
    row_t row = { &a, &b };
    q = p;
    shared_handle = &q;
    *shared_handle = &b;
    ; // probe p; q; copy.right; partly.second; row[1]; &a; &b
    int **inside = (int **)((char *)&partly + sizeof(lost_t)), **element = row + 1;
    ; // probe inside; &partly.first; element; &row[1]; *element; &b
    count_t small = 255;
    small++;
    int *r = small == 0 ? &a : &b, *s = LOST_CONSTANT ? &a : &b, *t = lost_enumerator == 3 ? &a : &b;
    ; // probe r; s; t; &a; &b
}

static void unknown_macros(void)
{
    int *p = &a, *q = &b, *r = &a, *each, *last = &a, *list[2] = { &a, &b };
    SWAP(p, q);
    ; // probe p; q; &a; &b
    int **address = ADDRESS_OF(r);
    *address = &b;
    ; // probe r; &a; &b; address; &r
    FOR_EACH(each, list) {
        ; // probe each; last; &a; &b
        last = &b;
    }
    ; // probe last; &a; &b
}

static int *leaves_early(int n, int **out)
{
    *out = &a;
    RETURN_IF(n & 1, &b);
    *out = &b;
    return &a;
}

int main(int argc, char **argv)
{
    unknown_types();
    unknown_macros();
    int *out, *result = leaves_early(argc, &out);
    ; // probe out; result; &a; &b
    return 0;
}
//// lost.h hidden
typedef int *cell_t, **handle_t, *row_t[2];
typedef struct { int *left, *right; } box_t;
typedef struct { long words[3]; } lost_t;
typedef unsigned char count_t;
enum { lost_enumerator = 3 };
#define LOST_CONSTANT 1
#define SWAP(x, y) do { int *t = x; x = y; y = t; } while (0)
#define ADDRESS_OF(x) (&(x))
#define FOR_EACH(item, list) for (int i = 0; i < 2 && (item = list[i]); i++)
#define RETURN_IF(condition, value) if (condition) return value
