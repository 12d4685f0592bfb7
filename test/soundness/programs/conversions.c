/* Integer semantics that decide an index or a branch. */
#include <stdbool.h>
#include <string.h>

static char row[600];
#define AT(index) (row + 300 + (index))

static void arithmetic(int n)
{
    int m = n - 7;
    unsigned u = m;
    long wide = u;
    ; // probe AT(m / 2); AT(m >> 1); AT(m % 4); AT(m & 3); AT(-(-m / 4)); AT(-1) // values m / 2; m % 3; m >> 1
    ; // probe AT(u % 5); AT((int)(u / 2) > 9); AT(wide > 9); AT(m < 0); AT(m < 0u); AT(1) // values u; wide; u >> 28
    ; // probe AT((signed char)(n * 30)); AT((unsigned char)(n * 30)); AT((bool)(n & 6)); AT(!!m + !m); AT(1); AT(-106) // values (short)(n << 14)
    ; // probe AT(~m); AT(-m - 1); AT(m ^ -1); AT(m | 4); AT(2 * m >> 1); AT(m) // values n * n / n; 7 / n; 7 % -n
    ; // probe AT('\377'); AT(-1); AT(sizeof(int) - 5 > 0); AT(1); AT(-1 < 0x80000000); AT(-1 < 2147483648) // values 1u - 2; 'ab'; 010
}

static void narrow_stores(int n)
{
    struct { unsigned low : 2; int middle : 3; bool flag : 1; enum { NO, YES, MAYBE } answer : 2; } s = { 0 };
    bool flag = n & 2;
    char plain = 126;
    s.low = n;
    s.middle = n;
    s.flag = n & 4;
    s.answer = MAYBE;
    plain += n;
    flag++;
    int assigned = (s.middle = n + 1), stepped = ++s.low, promoted = s.low - 4 < 0;
    ; // probe AT(s.low); AT(s.middle); AT(s.flag); AT(s.answer); AT(assigned); AT(stepped); AT(2); AT(-2) // values assigned; stepped; promoted
    ; // probe AT(plain); AT(-128); AT(flag); AT(1) // values plain; flag
    n *= 0.5;
    ; // probe AT(n); AT(0); AT(1) // values n
}

static void reinterpreted(int n)
{
    union { int whole; unsigned char bytes[4]; short halves[2]; float real; } u = { .whole = n << 8 | 1 };
    int copy = -1;
    u.bytes[0] = 3;
    memcpy(&copy, &u, 2);
    ; // probe AT(u.whole & 255); AT(3); AT(u.bytes[1]); AT(n); AT(u.halves[1]); AT(0) // values u.whole; copy
    u.real = 0;
    memset(&copy, 255, sizeof copy);
    ; // probe AT(u.whole); AT(0); AT(copy); AT(-1) // values copy
    char text[6] = "a\0b", exact[2] = "ab";
    int length = strlen(text);
    const char *literal = "\x41\101\n" "é";
    ; // probe AT(text[2]); AT('b'); AT(text[5]); AT(exact[1]); AT(length); AT(1) // values literal[3]; literal[1]; text[4]
}

static void switches(int n)
{
    unsigned char c = 250 + n;
    int taken = 0;
    switch (c) { case -1: taken = 1; break; case 255: taken = 2; case 0: taken += 4; }
    switch (n - 3u) { default: taken += 8; case -2 ... -1: taken += 16; }
    ; // probe AT(taken); AT(30); AT(16); AT(28) // values taken
    int size = n, vla[size++];
    (void)sizeof(int[size++]);
    ; // probe AT(size); AT(n + 2); AT(sizeof vla); AT(4 * n) // values size
}

int main(int argc, char **argv)
{
    arithmetic(argc);
    narrow_stores(argc);
    reinterpreted(argc);
    switches(argc);
    return 0;
}
