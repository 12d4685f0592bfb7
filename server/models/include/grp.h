// POSIX: the group database.
#ifndef __ALIASLENS_GRP_H
#define __ALIASLENS_GRP_H
#include <sys/types.h>
struct group { char *gr_name, *gr_passwd; gid_t gr_gid; char **gr_mem; };
struct group *getgrnam(const char *), *getgrgid(gid_t), *getgrent(void);
void setgrent(void), endgrent(void);
#endif
