// <time.h>, <sys/time.h> and sleeping.
#include "shorthand.h"

struct tm {
    int fields[9];
#ifndef _WIN32
    long offset;
    const char *zone;
#endif
};

// The zone's name is one of the library's, which tzname also points to.
static struct tm *fill(struct tm *time) {
    WRITE(time, sizeof *time);
#ifndef _WIN32
    time->zone = __aliaslens_outside();
#endif
    return time;
}

// ISO C lets gmtime and localtime share one buffer, and asctime and ctime another; glibc does. With two, neither is promised.
static struct tm broken_down_time[2];
static char time_text[2][26];

#define BREAK_DOWN(name) \
    struct tm *name##_r(const void *time, struct tm *result) { READ(time, ANY); fill(result); return ANY ? NULL : result; } \
    struct tm *name(const void *time) { WRITE(broken_down_time, sizeof broken_down_time); return name##_r(time, &broken_down_time[ANY]); }
BREAK_DOWN(gmtime)
BREAK_DOWN(localtime)

char *asctime_r(const void *time, char *buffer) {
    READ(time, 1);
    WRITE(buffer, sizeof time_text[0]);
    return ANY ? NULL : buffer;
}

char *asctime(const void *time) {
    WRITE(time_text, sizeof time_text);
    return asctime_r(time, time_text[ANY]);
}

char *ctime_r(const void *time, char *buffer) { return asctime_r(time, buffer); }
char *ctime(const void *time) { localtime(time); return asctime(time); }

ssize_t mktime(struct tm *time) { fill(time); return ANY; }
ssize_t timegm(struct tm *time) { fill(time); return ANY; }

size_t strftime(char *buffer, size_t size, const char *format, const struct tm *time) {
    LENGTH(format);
    READ(time, ANY);
    WRITE(buffer, size);
    return ANY;
}

char *strptime(const char *text, const char *format, struct tm *time) {
    LENGTH(text);
    LENGTH(format);
    if (ANY) fill(time);
    else WRITE(time->fields, sizeof time->fields);
    return ANY ? NULL : (char *)text + ANY;
}

// It sets tzname, timezone and daylight, which live outside the program.
void tzset(void) { SYNCHRONIZE(); }

// Clocks

NUMBER0(long, clock)
NUMBER2(double, difftime, ssize_t)
ssize_t time(void *result) { if (result) WRITE(result, ANY); return ANY; }
int timespec_get(void *result, int base) { WRITE(result, ANY); return ANY; }
int clock_gettime(int clock, void *result) { WRITE(result, ANY); return ANY; }
int clock_getres(int clock, void *result) { if (result) WRITE(result, ANY); return ANY; }
long times(void *result) { if (result) WRITE(result, ANY); return ANY; }

int gettimeofday(void *result, void *zone) {
    if (result) WRITE(result, ANY);
    if (zone) WRITE(zone, ANY);
    return ANY;
}

// Sleeping

unsigned sleep(unsigned seconds) { SYNCHRONIZE(); return ANY; }
int usleep(unsigned microseconds) { SYNCHRONIZE(); return ANY; }

#define SLEEP(name) \
    int name(const void *duration, void *remaining) { \
        READ(duration, ANY); \
        SYNCHRONIZE(); \
        if (remaining) WRITE(remaining, ANY); \
        return ANY; \
    }
SLEEP(nanosleep)
SLEEP(thrd_sleep)
