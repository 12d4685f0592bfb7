// What library models are written in. The analysis knows these functions; docs/models.md describes them.
#ifndef __ALIASLENS_ALIASLENS_H
#define __ALIASLENS_ALIASLENS_H
// Any number. It holds no address.
long long __aliaslens_any(void);

// A fresh, uninitialised heap block; never null.
void *__aliaslens_allocate(__SIZE_TYPE__ size);
// A fresh block that lasts until the function that called the model returns.
void *__aliaslens_alloca(__SIZE_TYPE__ size);
// A block with the old one's contents, perhaps at its address. `block` may be null; the result is not.
void *__aliaslens_reallocate(void *block, __SIZE_TYPE__ size);
void __aliaslens_free(void *block);

// Reads bytes as plain data.
void __aliaslens_read(const volatile void *pointer, __SIZE_TYPE__ size);
// Writes arbitrary plain data, which holds no addresses.
void __aliaslens_write(volatile void *pointer, __SIZE_TYPE__ size);
// As memmove: addresses move with the bytes.
void __aliaslens_copy(void *to, const void *from, __SIZE_TYPE__ size);
// As memset.
void __aliaslens_fill(void *to, int byte, __SIZE_TYPE__ size);
// Reads a string and gives its length.
__SIZE_TYPE__ __aliaslens_length(const char *string);
// The modelled function requires that these ranges do not overlap.
void __aliaslens_disjoint(const void *destination, __SIZE_TYPE__ written, const void *source, __SIZE_TYPE__ read);

// Unknown code runs, with any number of values. The result is anything that it can reach.
void *__aliaslens_unknown();
// A pointer to storage outside the program, or to anything that has escaped. Runs no code.
void *__aliaslens_outside(void);
// Other threads or signal handlers may have run.
void __aliaslens_synchronize(void);
#endif
