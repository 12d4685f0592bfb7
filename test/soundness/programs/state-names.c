/* In a state, a parameter's name stands for its value on entry. */
static int a, b;

static void reassigned_in_memory(int *p)
{
    p = &a;
    int *q = p, n = 1;
    ; // probe q // values n
    (void)*&p;
}

int main(void)
{
    reassigned_in_memory(&b);
    return 0;
}
