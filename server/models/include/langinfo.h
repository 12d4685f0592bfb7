// POSIX: facts about the locale.
#ifndef __ALIASLENS_LANGINFO_H
#define __ALIASLENS_LANGINFO_H
typedef int nl_item;
#define CODESET 14
#define RADIXCHAR 0x10000
#define THOUSEP 0x10001
char *nl_langinfo(nl_item);
#endif
