/* Only the analysis sees the errors: gcc is given an empty TYPO. */
#ifndef TYPO
#define TYPO = =
#endif
static int a, b;

static void before_a_conditional_jump(int n)
{
    int *p = &a;
    if (n & 1) TYPO goto skip;
    p = &b;
skip:
    ; // probe p; &a; &b // values n
}

static void in_a_loop_header(void)
{
    int *p = &a;
    for (int i = 0; i < 2; TYPO i++) { p = &b; }
    ; // probe p; &a; &b
}

int main(int argc, char **argv)
{
    before_a_conditional_jump(argc);
    in_a_loop_header();
    return 0;
}
