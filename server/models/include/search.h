// POSIX: searching tables and trees.
#ifndef __ALIASLENS_SEARCH_H
#define __ALIASLENS_SEARCH_H
#include <stddef.h>
typedef enum { preorder, postorder, endorder, leaf } VISIT;
typedef enum { FIND, ENTER } ACTION;
typedef struct entry { char *key; void *data; } ENTRY;
typedef int (*__compar_fn_t)(const void *, const void *);
void *lfind(const void *, const void *, size_t *, size_t, __compar_fn_t), *lsearch(const void *, void *, size_t *, size_t, __compar_fn_t);
void *tsearch(const void *, void **, __compar_fn_t), *tfind(const void *, void *const *, __compar_fn_t), *tdelete(const void *, void **, __compar_fn_t);
void twalk(const void *, void (*)(const void *, VISIT, int)), insque(void *, void *), remque(void *), hdestroy(void);
int hcreate(size_t);
ENTRY *hsearch(ENTRY, ACTION);
#endif
