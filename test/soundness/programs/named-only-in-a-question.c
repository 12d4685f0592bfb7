//// main.c
extern int *theirs;
int ours;
int main(void)
{
    ; // probe theirs; &ours
    return 0;
}
//// unknown.c hidden
extern int ours;
int *theirs = &ours;
