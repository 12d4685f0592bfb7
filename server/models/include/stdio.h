// ISO C and POSIX: streams.
#ifndef __ALIASLENS_STDIO_H
#define __ALIASLENS_STDIO_H
#include <sys/types.h>
typedef struct _IO_FILE FILE;
struct _IO_FILE { void *__state[27]; };
typedef struct { long long __position, __shift; } fpos_t;
extern FILE *stdin, *stdout, *stderr;
#define stdin stdin
#define stdout stdout
#define stderr stderr
#define EOF (-1)
#define BUFSIZ 8192
#define FILENAME_MAX 4096
#define FOPEN_MAX 16
#define L_tmpnam 20
#define TMP_MAX 10000
#define P_tmpdir "/tmp"
#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2

FILE *fopen(const char *, const char *), *freopen(const char *, const char *, FILE *), *tmpfile(void);
int fclose(FILE *), fflush(FILE *), remove(const char *), rename(const char *, const char *), setvbuf(FILE *, char *, int, size_t);
void setbuf(FILE *, char *), rewind(FILE *), clearerr(FILE *), perror(const char *);
char *tmpnam(char *), *fgets(char *, int, FILE *), *gets(char *);
int printf(const char *, ...), fprintf(FILE *, const char *, ...), sprintf(char *, const char *, ...), snprintf(char *, size_t, const char *, ...);
int vprintf(const char *, __builtin_va_list), vfprintf(FILE *, const char *, __builtin_va_list);
int vsprintf(char *, const char *, __builtin_va_list), vsnprintf(char *, size_t, const char *, __builtin_va_list);
int scanf(const char *, ...), fscanf(FILE *, const char *, ...), sscanf(const char *, const char *, ...), vscanf(const char *, __builtin_va_list);
int vfscanf(FILE *, const char *, __builtin_va_list), vsscanf(const char *, const char *, __builtin_va_list);
int fgetc(FILE *), getc(FILE *), getchar(void), ungetc(int, FILE *), fputc(int, FILE *), putc(int, FILE *), putchar(int);
int fputs(const char *, FILE *), puts(const char *), feof(FILE *), ferror(FILE *);
size_t fread(void *, size_t, size_t, FILE *), fwrite(const void *, size_t, size_t, FILE *);
int fseek(FILE *, long, int), fgetpos(FILE *, fpos_t *), fsetpos(FILE *, const fpos_t *);
long ftell(FILE *);

FILE *fdopen(int, const char *), *popen(const char *, const char *), *fmemopen(void *, size_t, const char *), *open_memstream(char **, size_t *);
int pclose(FILE *), fileno(FILE *), fseeko(FILE *, off_t, int), ftrylockfile(FILE *), renameat(int, const char *, int, const char *);
int getc_unlocked(FILE *), getchar_unlocked(void), putc_unlocked(int, FILE *), putchar_unlocked(int);
int dprintf(int, const char *, ...), vdprintf(int, const char *, __builtin_va_list);
int asprintf(char **, const char *, ...), vasprintf(char **, const char *, __builtin_va_list);
void flockfile(FILE *), funlockfile(FILE *);
off_t ftello(FILE *);
ssize_t getline(char **, size_t *, FILE *), getdelim(char **, size_t *, int, FILE *);
char *tempnam(const char *, const char *), *ctermid(char *);
#endif
