// POSIX: files and processes.
#ifndef __ALIASLENS_UNISTD_H
#define __ALIASLENS_UNISTD_H
#include <sys/types.h>
#define _POSIX_VERSION 200809L
#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2
#define F_OK 0
#define X_OK 1
#define W_OK 2
#define R_OK 4
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2
#define _SC_ARG_MAX 0
#define _SC_CLK_TCK 2
#define _SC_OPEN_MAX 4
#define _SC_PAGESIZE 30
#define _SC_PAGE_SIZE 30
#define _SC_NPROCESSORS_CONF 83
#define _SC_NPROCESSORS_ONLN 84
#define _PC_NAME_MAX 3
#define _PC_PATH_MAX 4
typedef __INTPTR_TYPE__ intptr_t;
extern char **environ, *optarg;
extern int optind, opterr, optopt;
ssize_t read(int, void *, size_t), write(int, const void *, size_t), pread(int, void *, size_t, off_t), pwrite(int, const void *, size_t, off_t);
ssize_t readlink(const char *, char *, size_t), readlinkat(int, const char *, char *, size_t);
off_t lseek(int, off_t, int);
int close(int), dup(int), dup2(int, int), pipe(int[2]), isatty(int), fsync(int), fdatasync(int), fchdir(int), lockf(int, int, off_t);
int access(const char *, int), faccessat(int, const char *, int, int), chdir(const char *), rmdir(const char *), unlink(const char *);
int unlinkat(int, const char *, int), link(const char *, const char *), symlink(const char *, const char *), symlinkat(const char *, int, const char *);
int chown(const char *, uid_t, gid_t), lchown(const char *, uid_t, gid_t), fchown(int, uid_t, gid_t), fchownat(int, const char *, uid_t, gid_t, int);
int truncate(const char *, off_t), ftruncate(int, off_t), gethostname(char *, size_t), getpagesize(void), getgroups(int, gid_t[]);
int execl(const char *, const char *, ...), execlp(const char *, const char *, ...), execle(const char *, const char *, ...);
int execv(const char *, char *const[]), execvp(const char *, char *const[]), execve(const char *, char *const[], char *const[]);
int getopt(int, char *const[], const char *), pause(void), usleep(useconds_t), nice(int), setuid(uid_t), setgid(gid_t), setpgid(pid_t, pid_t);
pid_t fork(void), getpid(void), getppid(void), getpgrp(void), setsid(void);
uid_t getuid(void), geteuid(void);
gid_t getgid(void), getegid(void);
unsigned sleep(unsigned), alarm(unsigned);
long sysconf(int), pathconf(const char *, int), fpathconf(int, int);
char *getcwd(char *, size_t), *getlogin(void), *ttyname(int);
void sync(void), *sbrk(intptr_t);
void _exit(int) __attribute__((__noreturn__));
#endif
