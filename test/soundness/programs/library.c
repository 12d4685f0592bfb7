/* Pointers that the C library keeps, returns or writes. */
#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <getopt.h>
#include <libgen.h>
#include <locale.h>
#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>
#include <wchar.h>

static void static_buffers(void)
{
    time_t now = 0;
    struct tm *one = gmtime(&now), *two = localtime(&now), own, *three = gmtime_r(&now, &own);
    char *first = asctime(one), *second = ctime(&now), *error = strerror(1), *again = strerror(1);
    ; // probe one; two; three; &own
    ; // probe first; second; error; again
    int *here = &errno, *there = &errno;
    struct lconv *l = localeconv(), *m = localeconv();
    ; // probe here; there; l; m
}

static void environment(void)
{
    static char entry[] = "PROBED=value";
    putenv(entry);
    char *value = getenv("PROBED"), **last = environ;
    while (last[1]) last++;
    ; // probe value; entry + 7; *last; entry + 0
}

static void options(void)
{
    static char name[] = "name", flag[] = "-x", value[] = "value", file[] = "file", verbose[] = "--verbose";
    char *arguments[] = { name, file, flag, value, verbose, 0 };
    int set = 0;
    struct option known[] = { { "verbose", 0, &set, 3 }, { 0 } };
    getopt_long(5, arguments, "x:", known, 0);
    ; // probe optarg; value + 0
    while (getopt_long(5, arguments, "x:", known, 0) != -1) {}
    ; // probe arguments[1]; flag + 0; file + 0 // values set
}

static int by_number(const void *left, const void *right)
{
    ; // probe left; right
    return *(const int *)left - *(const int *)right;
}

static int with_context(const void *left, const void *right, void *context) { *(int **)context = *(int *const *)left; return 0; }

static void containers(void)
{
    static int one = 1, same = 1, data, x, y;
    void *root = 0;
    tsearch(&one, &root, by_number);
    int **found = tfind(&same, &root, by_number);
    hcreate(8);
    hsearch((ENTRY){ "key", &data }, ENTER);
    ENTRY *entry = hsearch((ENTRY){ "key", 0 }, FIND);
    ; // probe *found; &one; entry->data; &data
    int *row[2] = { &x, &y }, *seen = 0;
    qsort_r(row, 2, sizeof *row, with_context, &seen);
    ; // probe seen; &x; &y
    struct item { struct item *next, *previous; } head = { 0 }, tail;
    insque(&tail, &head);
    ; // probe head.next; &tail; tail.previous; &head
}

static void interior_pointers(void)
{
    char path[] = "folder/file", other[] = "folder/file", buffer[64], *end;
    char *base = basename(path), *folder = dirname(other), *cwd = getcwd(buffer, 2), *real = realpath("/", 0);
    ; // probe base; path + 7; folder; other + 0; cwd; real
    char *after = mempcpy(buffer, "ab", 3), *stop = memccpy(buffer, "xy", 'x', 2), *padded = stpncpy(buffer, "1.5", 8);
    strtod(buffer, &end);
    ; // probe after; stop; padded; end; buffer + 3; buffer + 1
    wchar_t wide[] = L"ab", *letter = wcschr(wide, L'b');
    const char *source = buffer;
    mbstate_t state = { 0 };
    mbsrtowcs(wide, &source, 1, &state);
    ; // probe letter; &wide[1]; source; buffer + 1; buffer + 0
    static int a, b;
    int *from = &a, *to = &b;
    bcopy(&from, &to, sizeof to);
    ; // probe to; &a; &b
}

static void streams(void)
{
    char *text = 0, *line = malloc(64), *before = line, *printed = 0, input[] = "7 word\n", *word = 0;
    size_t size = 0, capacity = 64;
    int number = 0;
    FILE *out = open_memstream(&text, &size), *in = fmemopen(input, 7, "r"), *standard = stdin;
    fputs("abc", out);
    fflush(out);
    ; // probe text; line; standard; stdin // values size
    getline(&line, &capacity, in);
    sscanf(line, "%d %ms", &number, &word);
    if (asprintf(&printed, "%d", number) < 0) return;
    ; // probe line; before; word; printed // values number
    errno = 0;
    strtol("99999999999999999999", 0, 10);
    int error = errno;
    ; // probe line; before // values error
}

static void mappings(void)
{
    char *first = mmap(0, 8192, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    char *fixed = mmap(first + 4096, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0);
    char *top = sbrk(0), *grown = sbrk(16);
    ; // probe first + 4096; fixed; top; grown
    DIR *folder = opendir("/");
    struct dirent *one = readdir(folder);
    rewinddir(folder);
    struct dirent *two = readdir(folder);
    ; // probe one; two
}

int main(void)
{
    static_buffers();
    environment();
    options();
    containers();
    interior_pointers();
    streams();
    mappings();
    return 0;
}
