//// main.c
/* A state or a condition must not name another file's static: here the name means something else. */
static int twin;
int *theirs(void);

int main(int argc, char **argv)
{
    int *p = theirs();
    ; // probe p; &twin // values argc
    return 0;
}
//// other.c
static int twin;
int *theirs(void) { return &twin; }
