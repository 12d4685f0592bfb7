/* Runs instrumented programs and reports what their probes saw. Each run is a child process; the findings are in shared memory. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { RUNS = 12, MAX_PROBES_PER_RUN = 20000, SECONDS_PER_RUN = 20 };

extern int (*const oracle_programs[])(int, char **);
extern const int oracle_program_count, oracle_flag_count;

unsigned char *oracle_flags;
static unsigned long long state;
static int probes;

int oracle_rand(void)
{
    state = state * 6364136223846793005ull + 1442695040888963407ull;
    return (int)(state >> 33);
}

int oracle_overlap(const volatile void *left, unsigned long left_size, const volatile void *right, unsigned long right_size)
{
    unsigned long a = (unsigned long)left, b = (unsigned long)right;
    return a && b && a < b + right_size && b < a + left_size;
}

/* One flag per pair: 1 when they overlapped, 2 when they differed, 4 when the probe was reached. */
void oracle_probe(int flag, int count, const volatile void *const *pointers, const unsigned long *sizes)
{
    if (++probes > MAX_PROBES_PER_RUN) _exit(0);
    oracle_flags[flag++] = 4;
    for (int right = 0; right < count; right++)
        for (int left = 0; left < right; left++)
            oracle_flags[flag++] |= oracle_overlap(pointers[left], sizes[left], pointers[right], sizes[right]) | (pointers[left] != pointers[right]) << 1;
}

int main(void)
{
    oracle_flags = mmap(0, oracle_flag_count + 1, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (oracle_flags == MAP_FAILED) return 1;
    for (int program = 0; program < oracle_program_count; program++) {
        for (int run = 1; run <= RUNS; run++) {
            int status;
            pid_t child = fork();
            if (child == 0) {
                char *arguments[RUNS + 1] = { 0 };
                for (int i = 0; i < run; i++) arguments[i] = "argument";
                state = run * 0x9e3779b97f4a7c15ull;
                alarm(SECONDS_PER_RUN);
                exit(oracle_programs[program](run, arguments));
            }
            if (child < 0 || waitpid(child, &status, 0) < 0) return 1;
            if (status != 0) {
                dprintf(1, "failed %d with argc %d, wait status %d\n", program, run, status);
                break;
            }
        }
    }
    fputs("flags ", stdout);
    for (int flag = 0; flag < oracle_flag_count; flag++) putchar('0' + oracle_flags[flag]);
    putchar('\n');
    return 0;
}
