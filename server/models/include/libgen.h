// POSIX: parts of a path.
#ifndef __ALIASLENS_LIBGEN_H
#define __ALIASLENS_LIBGEN_H
#define basename __xpg_basename
char *basename(char *), *dirname(char *);
#endif
