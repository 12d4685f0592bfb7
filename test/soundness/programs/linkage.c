//// main.c
/* One entity under several names, and several under one. */
int a, b, c, d;
int real;
extern int nickname __attribute__((alias("real")));
extern int *relabelled __asm__("labelled");
extern int *labelled;
int *renamed_getter(void) __asm__("getter");
__attribute__((weak)) int *choice(void) { return &a; }
__attribute__((weak)) int *preference = &a;
int *common_pointer __attribute__((common));
void set_common(void);
static int *early = &a;
static int *same_name = &a;
int **other_same_name(void);
inline int *inlined(void) { return &c; }
static int *implementation(void) { return &d; }
static int *(*resolver(void))(void) { return implementation; }
int *resolved(void) __attribute__((ifunc("resolver")));
static int *through_weakref(void) __attribute__((weakref("getter")));

__attribute__((constructor)) static void before_main(void) { early = &b; }

__attribute__((destructor)) static void after_main(void)
{
    ; // probe early; &c
}

int main(void)
{
    ; // probe early; &a; &b; &real; &nickname
    relabelled = &c;
    ; // probe labelled; &c; &labelled; &relabelled
    int *got = renamed_getter(), *chosen = choice(), *weakly = through_weakref();
    ; // probe got; weakly; &d; chosen; preference; &a; &b
    set_common();
    int **other = other_same_name(), *either = inlined(), *picked = resolved();
    ; // probe common_pointer; &d; other; &same_name; either; &b; picked
    {
        int a = 0, *inner = &a;
        {
            extern int a;
            ; // probe inner; &a; same_name
        }
    }
    early = &c;
    return 0;
}
//// other.c
extern int a, b, c, d;
int *labelled = &a;
int *preference = &b;
int *common_pointer __attribute__((common));
static int *same_name = &b;
int *getter(void) { return &d; }
int *choice(void) { return &b; }
int *inlined(void) { return &b; }
void set_common(void) { common_pointer = &d; }
int **other_same_name(void) { return &same_name; }
