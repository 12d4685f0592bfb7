#ifndef TYPO
#define TYPO = =
#endif
int main(void)
{
    int a = 0, *cell = &a;
    int *p = cell TYPO, *q = cell;
    (void)(p); (void)(q); // probe p; q
    return 0;
}
