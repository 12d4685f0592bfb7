// BSD's error messages.
#ifndef __ALIASLENS_ERR_H
#define __ALIASLENS_ERR_H
void warn(const char *, ...), warnx(const char *, ...);
void err(int, const char *, ...) __attribute__((__noreturn__));
void errx(int, const char *, ...) __attribute__((__noreturn__));
#endif
