// Short names for the models. They must fit every C library, so a structure whose layout varies is a `void *` of any size.
#include <aliaslens.h>
#include <stddef.h>

#define ANY ((size_t)__aliaslens_any())
#define READ __aliaslens_read
#define WRITE __aliaslens_write
#define LENGTH __aliaslens_length
#define SYNCHRONIZE __aliaslens_synchronize

typedef ptrdiff_t ssize_t;

// Fills a structure of unknown layout whose pointers all lead to `target`.
#define WRITE_LINKED(structure, target) \
    WRITE(structure, ANY); \
    while (ANY) ((void **)(structure))[ANY] = (target)

// Functions that touch none of the program's memory, with one, two or three parameters of a type.
#define NUMBER0(type, name) type name(void) { return ANY; }
#define NUMBER1(type, name, T) type name(T a) { return ANY; }
#define NUMBER2(type, name, T) type name(T a, T b) { return ANY; }
#define NUMBER3(type, name, T) type name(T a, T b, T c) { return ANY; }

// Functions that only read, or only fill, the structure that their one parameter points to.
#define READS(name) int name(const void *object) { READ(object, ANY); return ANY; }
#define FILLS(name) int name(void *object) { WRITE(object, ANY); return ANY; }
