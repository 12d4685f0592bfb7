/* C leaves the order of these operands open, and gcc's is not the order of the text. */
static int a, b, *first, *second, **cursor, *current;

static int *advance(void) { cursor = &second; return &b; }
static int *change(void) { current = &b; return &a; }
static int *left_of(int *left, int *right) { return left; }
static int counter;
static int count(void) { return ++counter; }
static int pool[4], used, *last;
static int *take(void) { return &pool[used++]; }
static int *remember(int *p) { return last = p; }

int main(void)
{
    first = second = &a;
    cursor = &first;
    *cursor = advance();
    ; // probe first; second; &a; &b

    current = &a;
    int *read = left_of(current, change());
    ; // probe read; &a; &b

    int row[4], *p = &row[counter + count()];
    ; // probe p; &row[1]; &row[2]

    int *taken = left_of(take(), take());
    ; // probe taken; &pool[0]; &pool[1]

    left_of(remember(&a), remember(&b));
    ; // probe last; &a; &b
    return 0;
}
