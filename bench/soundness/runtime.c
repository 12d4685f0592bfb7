/* Runs instrumented programs and reports what their probes saw. Each run is a child process; the findings are in shared memory.
   Without arguments, every program runs with eight inputs. Otherwise the one program runs once per command line:
   each starts with `--`, and a last word `>FILE` takes its output. */
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { RUNS = 8, PROBES_PER_RUN = 20000, SECONDS_PER_RUN = 20, SECONDS_PER_COMMAND = 600 };

/* Real programs cast small blocks to large types. With this gap, such a pointer's bytes do not reach into the next block. */
enum { HEAP_GAP = 512 };

/* What -ftrivial-auto-var-init=pattern leaves in a pointer that was never set. */
static const unsigned long UNSET = 0xfefefefefefefefeul;

extern int (*const oracle_programs[])(int, char **);
extern const int oracle_program_count, oracle_flag_count;

unsigned char *oracle_flags;
static unsigned long long random_state;
static long probes_left = -1;

int oracle_rand(void)
{
    random_state = random_state * 6364136223846793005ull + 1442695040888963407ull;
    return (int)(random_state >> 33);
}

/* An allocator that never reuses an address, so a dangling pointer overlaps nothing new. */
void *oracle_calloc(size_t count, size_t size) { return calloc(1, count * size + HEAP_GAP); }
void *oracle_malloc(size_t size) { return oracle_calloc(1, size); }
void oracle_free(void *block) { (void)block; }

void *oracle_realloc(void *old, size_t size)
{
    size_t kept = old ? malloc_usable_size(old) : 0;
    void *block = oracle_malloc(size);
    return block && old ? memcpy(block, old, kept < size ? kept : size) : block;
}

int oracle_overlap(const volatile void *left, unsigned long left_size, const volatile void *right, unsigned long right_size)
{
    unsigned long a = (unsigned long)left, b = (unsigned long)right;
    return a && b && a != UNSET && b != UNSET && a < b + right_size && b < a + left_size;
}

/* The first flag becomes 4: the probe was reached. Then one per pair: 1 when they overlapped, 2 when they differed. */
void oracle_probe(int flag, int count, const volatile void *const *pointers, const unsigned long *sizes)
{
    if (probes_left-- == 0) _exit(0);
    oracle_flags[flag++] = 4;
    for (int right = 0; right < count; right++) {
        for (int left = 0; left < right; left++) {
            unsigned long a = (unsigned long)pointers[left], b = (unsigned long)pointers[right];
            int differ = a != b && a != UNSET && b != UNSET;
            oracle_flags[flag++] |= oracle_overlap(pointers[left], sizes[left], pointers[right], sizes[right]) | differ << 1;
        }
    }
}

static int succeeds(int program, int argc, char **argv, const char *output, unsigned seconds)
{
    int status = -1;
    pid_t child = fork();
    if (child == 0) {
        if (output && !freopen(output, "w", stdout)) _exit(1);
        argv[argc] = 0;
        random_state = argc * 0x9e3779b97f4a7c15ull;
        alarm(seconds);
        exit(oracle_programs[program](argc, argv));
    }
    if (child > 0) waitpid(child, &status, 0);
    if (status != 0) dprintf(1, "failed %d with argc %d, wait status %d\n", program, argc, status);
    return status == 0;
}

static void run_commands(int argc, char **argv)
{
    for (int start = 1, end; start < argc; start = end) {
        for (end = start + 1; end < argc && strcmp(argv[end], "--") != 0; end++) {}
        int redirected = argv[end - 1][0] == '>';
        succeeds(0, end - start - redirected, argv + start, redirected ? argv[end - 1] + 1 : "/dev/null", SECONDS_PER_COMMAND);
    }
}

static void run_programs(void)
{
    char *arguments[RUNS + 1];
    for (int i = 0; i < RUNS; i++) arguments[i] = "argument";
    probes_left = PROBES_PER_RUN;
    for (int program = 0; program < oracle_program_count; program++)
        for (int run = 1; run <= RUNS && succeeds(program, run, arguments, 0, SECONDS_PER_RUN); run++) {}
}

int main(int argc, char **argv)
{
    oracle_flags = mmap(0, oracle_flag_count + 1, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (oracle_flags == MAP_FAILED) return 1;
    if (argc > 1) run_commands(argc, argv);
    else run_programs();
    fputs("flags ", stdout);
    for (int flag = 0; flag < oracle_flag_count; flag++) putchar('0' + oracle_flags[flag]);
    putchar('\n');
    return 0;
}
