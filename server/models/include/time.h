// ISO C and POSIX: dates and times.
#ifndef __ALIASLENS_TIME_H
#define __ALIASLENS_TIME_H
#include <sys/types.h>
#define CLOCKS_PER_SEC ((clock_t)1000000)
#define TIME_UTC 1
#define CLOCK_REALTIME 0
#define CLOCK_MONOTONIC 1
#define CLOCK_PROCESS_CPUTIME_ID 2
#define CLOCK_THREAD_CPUTIME_ID 3
struct timespec { time_t tv_sec; long tv_nsec; };
struct tm {
    int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst;
#ifndef _WIN32
    long tm_gmtoff;
    const char *tm_zone;
#endif
};
clock_t clock(void);
double difftime(time_t, time_t);
time_t time(time_t *), mktime(struct tm *), timegm(struct tm *);
struct tm *gmtime(const time_t *), *localtime(const time_t *), *gmtime_r(const time_t *, struct tm *), *localtime_r(const time_t *, struct tm *);
char *asctime(const struct tm *), *ctime(const time_t *), *asctime_r(const struct tm *, char *), *ctime_r(const time_t *, char *);
char *strptime(const char *, const char *, struct tm *);
size_t strftime(char *, size_t, const char *, const struct tm *);
int timespec_get(struct timespec *, int), nanosleep(const struct timespec *, struct timespec *);
int clock_gettime(clockid_t, struct timespec *), clock_getres(clockid_t, struct timespec *);
void tzset(void);
extern char *tzname[2];
#endif
