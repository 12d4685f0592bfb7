// Extensions to the allocator.
#ifndef __ALIASLENS_MALLOC_H
#define __ALIASLENS_MALLOC_H
#include <stdlib.h>
void *memalign(size_t, size_t), *_aligned_malloc(size_t, size_t), _aligned_free(void *);
size_t malloc_usable_size(void *);
#endif
