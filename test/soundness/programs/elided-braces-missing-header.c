//// main.c
#include "types.h"
struct outer { struct pair pair; int *last; };
int main(void)
{
    int a = 0, b = 0, c = 0;
    struct pair pairs[2] = { &a, &b, &c, &a }, open[] = { &b, &c };
    struct outer outer = { &a, &b, &c };
    struct pair *pair = &pairs[0];
    ; // probe pair->first; pair->second; pairs[1].first; open[0].second; outer.pair.first; outer.last; &a; &b; &c
    return 0;
}
//// types.h hidden
struct pair { int *first, *second; };
