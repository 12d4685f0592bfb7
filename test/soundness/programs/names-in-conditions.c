/* A condition is read where the question is asked, whatever has happened to its names since. */
static int a, b, mode;

static void reassigned(int n)
{
    int *p = n > 3 ? &a : &b;
    n = 7 - n;
    ; // probe p; &a; &b // values n
}

static void shadowed(int n)
{
    int *p = n > 3 ? &a : &b;
    {
        int n = 0;
        ; // probe p; &a; &b // values n
    }
}

static void flip(void) { mode = !mode; }

static void changed_by_a_call(int *flag)
{
    int *p = mode ? &a : &b, *q = *flag ? &a : &b;
    flip();
    ; // probe p; q; &a; &b
}

static void converted(int n, unsigned u, signed char c)
{
    int row[8], *p = n < u ? &a : &b, *q = (unsigned char)c > 200 ? &a : &b, *r = u - 3 < 2 ? &a : &b;
    ; // probe p; q; r; &a; &b
    ; // probe &row[u % 8]; &row[(n + 8) % 8]; &row[(c & 7) / 2]; &row[2]; (char *)row + u
}

static void in_a_loop(int n)
{
    int row[16], *p = row, *q = row + n, *last = &b;
    for (int i = 0; i < n; i++, p++, q--) {
        ; // probe p; q; last; &a; &row[2] // values i
        last = i == 2 ? &a : &b;
    }
    ; // probe p; q; last; &a; &row[2]
}

static void not_a_number(int n)
{
    double zero = 0, x = n & 1 ? zero / zero : 1;
    int *p = x == x ? &a : &b, *q = x < 1 ? &a : &b, *r = x >= 1 ? &b : &a, *s = (float)(16777216 + n) == 16777216 ? &a : &b;
    ; // probe p; q; r; s; &a; &b
    double half = n / 2.0;
    int *t = half > n / 2 ? &a : &b, *u = (_Bool)(half - n / 2) ? &a : &b, *v = -zero ? &a : &b;
    ; // probe t; u; v; &a; &b
}

int main(int argc, char **argv)
{
    reassigned(argc);
    shadowed(argc);
    mode = argc & 1;
    changed_by_a_call(&mode);
    converted(argc - 6, argc, 120 + 13 * argc);
    in_a_loop(argc);
    not_a_number(argc);
    return 0;
}
