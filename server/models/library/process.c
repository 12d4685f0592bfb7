// POSIX processes, users and command lines. dlopen, dlsym and dlclose are left unknown, for they run or hand out unknown code.
#include "shorthand.h"

NUMBER0(int, getpid)
NUMBER0(int, getppid)
NUMBER0(int, getpgrp)
NUMBER0(int, setsid)
NUMBER0(int, getpagesize)
NUMBER0(unsigned, getuid)
NUMBER0(unsigned, geteuid)
NUMBER0(unsigned, getgid)
NUMBER0(unsigned, getegid)
NUMBER1(int, setuid, unsigned)
NUMBER1(int, setgid, unsigned)
NUMBER1(long, sysconf, int)
FILLS(uname)
int gethostname(char *buffer, size_t size) { WRITE(buffer, size); return ANY; }
int getentropy(void *buffer, size_t size) { WRITE(buffer, size); return ANY; }
ssize_t getrandom(void *buffer, size_t size, unsigned flags) { WRITE(buffer, size); return ANY; }
int getrusage(int who, void *usage) { WRITE(usage, ANY); return ANY; }
int getrlimit(int resource, void *limit) { WRITE(limit, ANY); return ANY; }
int setrlimit(int resource, const void *limit) { READ(limit, ANY); return ANY; }

// Starting and awaiting programs. The new program gets copies of the strings.

int fork(void) { SYNCHRONIZE(); return ANY; }
int wait(int *status) { SYNCHRONIZE(); if (status) *status = ANY; return ANY; }
int waitpid(int process, int *status, int options) { return wait(status); }

#define EXECUTE(name, ...) int name(const char *path, __VA_ARGS__) { LENGTH(path); return -1; }
EXECUTE(execl, const char *first, ...)
EXECUTE(execle, const char *first, ...)
EXECUTE(execlp, const char *first, ...)
EXECUTE(execv, char *const *arguments)
EXECUTE(execvp, char *const *arguments)
EXECUTE(execve, char *const *arguments, char *const *environment)

#define SPAWN(name) \
    int name(int *process, const char *path, const void *actions, const void *attributes, char *const *arguments, char *const *environment) { \
        LENGTH(path); \
        if (process) *process = ANY; \
        return ANY; \
    }
SPAWN(posix_spawn)
SPAWN(posix_spawnp)

#define PLAN(name, ...) int name(void *plan, __VA_ARGS__) { WRITE(plan, ANY); return ANY; }
PLAN(posix_spawn_file_actions_addchdir_np, const char *path)
PLAN(posix_spawn_file_actions_addclose, int file)
PLAN(posix_spawn_file_actions_adddup2, int file, int copy)
PLAN(posix_spawn_file_actions_addopen, int file, const char *path, int flags, unsigned mode)
PLAN(posix_spawnattr_setflags, short flags)
PLAN(posix_spawnattr_setsigmask, const void *mask)
FILLS(posix_spawn_file_actions_init)
FILLS(posix_spawn_file_actions_destroy)
FILLS(posix_spawnattr_init)
FILLS(posix_spawnattr_destroy)

// Options. GNU's getopt reorders the arguments, though they are declared const.

extern char *optarg;
extern int optind, optopt;
struct option { const char *name; int has_argument; int *flag; int value; };

int getopt(int count, char **arguments, const char *letters) {
    LENGTH(letters);
    while (ANY) arguments[ANY] = arguments[ANY];
    optarg = ANY ? NULL : arguments[ANY] + ANY;
    optind = ANY;
    optopt = ANY;
    return ANY;
}

#define LONG_OPTIONS(name) \
    int name(int count, char **arguments, const char *letters, const struct option *options, int *index) { \
        int *flag = options[ANY].flag; \
        if (flag && ANY) *flag = ANY; \
        if (index && ANY) *index = ANY; \
        return getopt(count, arguments, letters); \
    }
LONG_OPTIONS(getopt_long)
LONG_OPTIONS(getopt_long_only)

// Records in static buffers. One buffer stands for all, with pointers to its own parts, so any two results may be the same.

static void *library_record[1024];

static void *look_up(void) {
    WRITE_LINKED(library_record, (char *)library_record + ANY);
    return ANY ? NULL : (char *)library_record + ANY;
}

#define LOOK_UP(name, ...) void *name(__VA_ARGS__) { return look_up(); }
LOOK_UP(getpwnam, const char *name)
LOOK_UP(getpwuid, unsigned user)
LOOK_UP(getpwent, void)
LOOK_UP(getgrnam, const char *name)
LOOK_UP(getgrgid, unsigned group)
LOOK_UP(getgrent, void)
LOOK_UP(gethostbyname, const char *name)
void setpwent(void) {}
void endpwent(void) {}
void setgrent(void) {}
void endgrent(void) {}

#define LOOK_UP_INTO(name, Key) \
    int name(Key key, void *record, char *buffer, size_t size, void **result) { \
        WRITE_LINKED(buffer, buffer + ANY); \
        WRITE_LINKED(record, buffer + ANY); \
        *result = ANY ? NULL : record; \
        return ANY; \
    }
LOOK_UP_INTO(getpwnam_r, const char *)
LOOK_UP_INTO(getpwuid_r, unsigned)
LOOK_UP_INTO(getgrnam_r, const char *)
LOOK_UP_INTO(getgrgid_r, unsigned)

#define STATIC_TEXT(name, ...) \
    char *name(__VA_ARGS__) { \
        static char text[4096]; \
        WRITE(text, sizeof text); \
        return ANY ? NULL : text + ANY; \
    }
STATIC_TEXT(dlerror, void)
STATIC_TEXT(getlogin, void)
STATIC_TEXT(ttyname, int file)
STATIC_TEXT(gai_strerror, int number)
