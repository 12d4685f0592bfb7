// Allocation on the stack.
#ifndef __ALIASLENS_ALLOCA_H
#define __ALIASLENS_ALLOCA_H
void *alloca(__SIZE_TYPE__), *_alloca(__SIZE_TYPE__);
#endif
