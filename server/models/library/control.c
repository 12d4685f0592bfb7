// <errno.h>, <assert.h>, <setjmp.h>, <signal.h>, and the functions that report an error and may exit.
#include "shorthand.h"

// No model writes errno. Instead it has a new value each time it is named.
#define ERRNO_LOCATION(name) \
    int *name(void) { \
        static int errno; \
        errno = ANY; \
        return &errno; \
    }
ERRNO_LOCATION(__errno_location)
ERRNO_LOCATION(__error)
ERRNO_LOCATION(_errno)
ERRNO_LOCATION(__h_errno_location)

#define NEVER_RETURNS(name, ...) _Noreturn void name(__VA_ARGS__) { __builtin_unreachable(); }
NEVER_RETURNS(__assert_fail, const char *condition, const char *file, unsigned line, const char *function)
NEVER_RETURNS(__assert_perror_fail, int number, const char *file, unsigned line, const char *function)
NEVER_RETURNS(__assert_rtn, const char *function, const char *file, int line, const char *condition)
NEVER_RETURNS(_exit, int status)
NEVER_RETURNS(err, int status, const char *format, ...)
NEVER_RETURNS(errx, int status, const char *format, ...)

void warn(const char *format, ...) { if (format) LENGTH(format); }
void warnx(const char *format, ...) { if (format) LENGTH(format); }
void syslog(int priority, const char *format, ...) { LENGTH(format); }
void vsyslog(int priority, const char *format, __builtin_va_list arguments) { LENGTH(format); }
void closelog(void) {}

void openlog(const char *name, int options, int facility) { *(const char **)__aliaslens_outside() = name; }

// They call the program's error_print_progname, which has escaped, and exit unless the status is zero.
#define REPORT(name, ...) \
    void name(int status, int number, __VA_ARGS__, ...) { \
        SYNCHRONIZE(); \
        LENGTH(format); \
        if (status) __builtin_unreachable(); \
    }
REPORT(error, const char *format)
REPORT(error_at_line, const char *file, unsigned line, const char *format)

// Non-local jumps. The second return of setjmp is built into the analysis.

FILLS(setjmp)
FILLS(_setjmp)
int sigsetjmp(void *buffer, int with_mask) { WRITE(buffer, ANY); return ANY; }
int __sigsetjmp(void *buffer, int with_mask) { WRITE(buffer, ANY); return ANY; }

#define JUMP(name) _Noreturn void name(void *buffer, int value) { READ(buffer, 1); __builtin_unreachable(); }
JUMP(longjmp)
JUMP(_longjmp)
JUMP(siglongjmp)
JUMP(__longjmp_chk)

// Signals. A handler runs at a time that no call shows, so it is handed to unknown code.

typedef void (*handler_t)(int);

#define INSTALL(name) handler_t name(int number, handler_t handler) { return (handler_t)__aliaslens_unknown(handler); }
INSTALL(signal)
INSTALL(bsd_signal)
INSTALL(__sysv_signal)

// The handler is the first member in glibc, musl, macOS and the BSDs.
int sigaction(int number, const handler_t *action, handler_t *previous) {
    if (action) __aliaslens_unknown(*action);
    if (previous && ANY) {
        WRITE(previous, ANY);
        *previous = (handler_t)__aliaslens_outside();
    }
    return ANY;
}

int sigaltstack(void *const *stack, void **previous) {
    if (stack) *(void **)__aliaslens_outside() = *stack;
    if (previous) { WRITE_LINKED(previous, __aliaslens_outside()); }
    return ANY;
}

int raise(int number) { SYNCHRONIZE(); return ANY; }
int kill(int process, int number) { SYNCHRONIZE(); return ANY; }
int killpg(int group, int number) { SYNCHRONIZE(); return ANY; }
int pthread_kill(size_t thread, int number) { SYNCHRONIZE(); return ANY; }
int pause(void) { SYNCHRONIZE(); return ANY; }
int sigsuspend(const void *mask) { SYNCHRONIZE(); return ANY; }
int sigwait(const void *set, int *number) { SYNCHRONIZE(); *number = ANY; return ANY; }
NUMBER1(unsigned, alarm, unsigned)

FILLS(sigemptyset)
FILLS(sigfillset)
FILLS(sigpending)
int sigaddset(void *set, int number) { WRITE(set, ANY); return ANY; }
int sigdelset(void *set, int number) { WRITE(set, ANY); return ANY; }
int sigismember(const void *set, int number) { READ(set, ANY); return ANY; }

// Unblocking a signal delivers it.
#define CHANGE_MASK(name) \
    int name(int how, const void *set, void *previous) { \
        if (set) READ(set, ANY); \
        if (previous) WRITE(previous, ANY); \
        SYNCHRONIZE(); \
        return ANY; \
    }
CHANGE_MASK(sigprocmask)
CHANGE_MASK(pthread_sigmask)
