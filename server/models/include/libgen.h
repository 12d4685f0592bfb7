// POSIX: parts of a path.
#ifndef __ALIASLENS_LIBGEN_H
#define __ALIASLENS_LIBGEN_H
char *basename(char *), *dirname(char *);
#endif
