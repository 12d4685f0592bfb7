//// main.c
#include <stdio.h>
#include "types.h"
static void print(struct pair pair) { char text[8]; snprintf(text, sizeof text, "ab%n", pair.second); }
int main(void)
{
    int other = 0, count = 3;
    struct pair pair = { .first = &other, .second = &count };
    print(pair);
    ; // probe &count; &other // values count
    return 0;
}
//// types.h hidden
struct pair { int *first, *second; };
