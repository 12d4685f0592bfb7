// <stdio.h>. A stream is an opaque heap block. What passes through a stream or a format is text, which holds no addresses.
// Formatted output only reads its variadic arguments, so they do not appear here.
#include <stdarg.h>
#include "shorthand.h"

typedef struct stream FILE;

// Streams in memory. Any output may go to one of them; in a program that opens none, these stay null.
static char *fixed_buffer, **growing_buffer;
static size_t *growing_size;

#define USE(stream) READ(stream, 1)
#define OUTPUT(stream) USE(stream); if (fixed_buffer) WRITE(fixed_buffer, ANY)
#define PUBLISH() \
    if (growing_buffer) { \
        char *text = __aliaslens_outside(); \
        if (ANY) *growing_buffer = text; \
        if (ANY) *growing_size = ANY; \
    }

// Opening and closing

// The C library's headers and some programs look inside a stream: its pointers lead outside the program.
#define RETURN_NEW_STREAM \
    if (ANY) return NULL; \
    void **stream = __aliaslens_allocate(ANY); \
    WRITE(stream, ANY); \
    stream[ANY] = __aliaslens_outside(); \
    return (FILE *)stream;

#define OPEN(name) \
    FILE *name(const char *path, const char *mode) { \
        LENGTH(path); \
        LENGTH(mode); \
        RETURN_NEW_STREAM \
    }
OPEN(fopen)
OPEN(fopen64)
OPEN(popen)
OPEN(_popen)

FILE *tmpfile(void) { RETURN_NEW_STREAM }
FILE *tmpfile64(void) { RETURN_NEW_STREAM }

FILE *fdopen(int descriptor, const char *mode) {
    LENGTH(mode);
    RETURN_NEW_STREAM
}

FILE *fmemopen(void *buffer, size_t size, const char *mode) {
    LENGTH(mode);
    if (buffer) {
        if (ANY) fixed_buffer = buffer;
        if (ANY) WRITE(buffer, size);
    }
    RETURN_NEW_STREAM
}

FILE *open_memstream(char **buffer, size_t *size) {
    if (ANY) growing_buffer = buffer, growing_size = size;
    *buffer = __aliaslens_outside();
    *size = ANY;
    RETURN_NEW_STREAM
}

#define REOPEN(name) \
    FILE *name(const char *path, const char *mode, FILE *stream) { \
        if (path) LENGTH(path); \
        LENGTH(mode); \
        USE(stream); \
        return ANY ? NULL : stream; \
    }
REOPEN(freopen)
REOPEN(freopen64)

int fclose(FILE *stream) {
    if (fixed_buffer) WRITE(fixed_buffer, ANY);
    PUBLISH()
    __aliaslens_free(stream);
    return ANY;
}

int pclose(FILE *stream) { __aliaslens_free(stream); return ANY; }
int _pclose(FILE *stream) { __aliaslens_free(stream); return ANY; }

#define FLUSH(name) \
    int name(FILE *stream) { \
        if (stream) USE(stream); \
        if (fixed_buffer) WRITE(fixed_buffer, ANY); \
        PUBLISH() \
        return ANY; \
    }
FLUSH(fflush)
FLUSH(fflush_unlocked)

// A stream's buffer is indeterminate from here on, so later changes to it need no model.
int setvbuf(FILE *stream, char *buffer, int mode, size_t size) {
    USE(stream);
    if (buffer) WRITE(buffer, size);
    return ANY;
}

void setbuffer(FILE *stream, char *buffer, size_t size) { setvbuf(stream, buffer, 0, size); }
void setbuf(FILE *stream, char *buffer) { setvbuf(stream, buffer, 0, ANY); }

// Status and position

#define INSPECT(type, name) type name(FILE *stream) { USE(stream); return ANY; }
#define INSPECT_LOCKED_OR_NOT(name) INSPECT(int, name) INSPECT(int, name##_unlocked)
INSPECT_LOCKED_OR_NOT(feof)
INSPECT_LOCKED_OR_NOT(ferror)
INSPECT_LOCKED_OR_NOT(fileno)
INSPECT_LOCKED_OR_NOT(fgetc)
INSPECT_LOCKED_OR_NOT(getc)
INSPECT(int, _IO_getc)
INSPECT(int, __uflow)
INSPECT(int, getw)
INSPECT(int, _fileno)
INSPECT(int, ftrylockfile)
INSPECT(long, ftell)
INSPECT(long long, ftello)
INSPECT(long long, ftello64)

#define ADJUST(name) void name(FILE *stream) { USE(stream); }
ADJUST(clearerr)
ADJUST(clearerr_unlocked)
ADJUST(setlinebuf)
ADJUST(flockfile)
ADJUST(funlockfile)

// Moving flushes what was written.
#define SEEK(name) int name(FILE *stream) { OUTPUT(stream); return ANY; }
SEEK(fseek)
SEEK(fseeko)
SEEK(fseeko64)
SEEK(__overflow)

void rewind(FILE *stream) { OUTPUT(stream); }
int fgetpos(FILE *stream, void *position) { USE(stream); WRITE(position, ANY); return ANY; }
int fsetpos(FILE *stream, const void *position) { READ(position, ANY); OUTPUT(stream); return ANY; }

// Input

int getchar(void) { return ANY; }
int getchar_unlocked(void) { return ANY; }
int ungetc(int character, FILE *stream) { USE(stream); return ANY; }

#define READ_LINE(name, ...) \
    char *name(char *buffer, __VA_ARGS__ int size, FILE *stream) { \
        USE(stream); \
        WRITE(buffer, size); \
        return ANY ? NULL : buffer; \
    }
READ_LINE(fgets, )
READ_LINE(fgets_unlocked, )
READ_LINE(__fgets_chk, size_t capacity,)

char *gets(char *buffer) {
    WRITE(buffer, ANY);
    return ANY ? NULL : buffer;
}

#define READ_ITEMS(name, ...) \
    size_t name(void *buffer, __VA_ARGS__ size_t size, size_t count, FILE *stream) { \
        size_t done = ANY; \
        USE(stream); \
        WRITE(buffer, size * count); \
        return done < count ? done : count; \
    }
READ_ITEMS(fread, )
READ_ITEMS(fread_unlocked, )
READ_ITEMS(__fread_chk, size_t capacity,)

#define READ_GROWING(name, ...) \
    ssize_t name(char **line, size_t *capacity, __VA_ARGS__ FILE *stream) { \
        USE(stream); \
        if (ANY) { \
            *capacity = ANY; \
            *line = __aliaslens_reallocate(*line, *capacity); \
        } \
        if (*line) WRITE(*line, ANY); \
        return ANY; \
    }
READ_GROWING(getline, )
READ_GROWING(getdelim, int delimiter,)
READ_GROWING(__getdelim, int delimiter,)

// Each conversion writes through one argument; `%p` and `%ms` leave a pointer there.
#define SCAN(arguments) \
    LENGTH(format); \
    while (ANY) { \
        void **target = va_arg(arguments, void **); \
        WRITE(target, ANY); \
        if (ANY) *target = __aliaslens_outside(); \
    } \
    return ANY;

#define SCANNER(name, source, ...) \
    int name(__VA_ARGS__ const char *format, ...) { \
        va_list arguments; \
        va_start(arguments, format); \
        source; \
        SCAN(arguments) \
    }
#define LIST_SCANNER(name, source, ...) int name(__VA_ARGS__ const char *format, va_list arguments) { source; SCAN(arguments) }
#define SCANNERS(prefix) \
    SCANNER(prefix##scanf, , ) \
    SCANNER(prefix##fscanf, USE(stream), FILE *stream,) \
    SCANNER(prefix##sscanf, LENGTH(text), const char *text,) \
    LIST_SCANNER(prefix##vscanf, , ) \
    LIST_SCANNER(prefix##vfscanf, USE(stream), FILE *stream,) \
    LIST_SCANNER(prefix##vsscanf, LENGTH(text), const char *text,)
SCANNERS()
SCANNERS(__isoc99_)
SCANNERS(__isoc23_)

// Output

int putchar(int character) { return ANY; }
int putchar_unlocked(int character) { return ANY; }
int puts(const char *text) { LENGTH(text); return ANY; }
void perror(const char *text) { if (text) LENGTH(text); }

#define PUT(name) int name(int character, FILE *stream) { OUTPUT(stream); return ANY; }
PUT(fputc)
PUT(fputc_unlocked)
PUT(putc)
PUT(putc_unlocked)
PUT(_IO_putc)
PUT(putw)

#define PUT_TEXT(name) int name(const char *text, FILE *stream) { LENGTH(text); OUTPUT(stream); return ANY; }
PUT_TEXT(fputs)
PUT_TEXT(fputs_unlocked)

#define WRITE_ITEMS(name) \
    size_t name(const void *items, size_t size, size_t count, FILE *stream) { \
        size_t done = ANY; \
        READ(items, size * count); \
        OUTPUT(stream); \
        return done < count ? done : count; \
    }
WRITE_ITEMS(fwrite)
WRITE_ITEMS(fwrite_unlocked)

// Each comes in four forms: with `...` or a va_list, and fortified with the parameters `checks` before the format.
#define PARAMETERS(...) __VA_ARGS__
#define PRINTER(name, leading, checks, body) \
    int name(PARAMETERS leading const char *format, ...) { body return ANY; } \
    int v##name(PARAMETERS leading const char *format, va_list arguments) { body return ANY; } \
    int __##name##_chk(PARAMETERS leading PARAMETERS checks const char *format, ...) { body return ANY; } \
    int __v##name##_chk(PARAMETERS leading PARAMETERS checks const char *format, va_list arguments) { body return ANY; }

PRINTER(printf, (), (int flag,), LENGTH(format);)
PRINTER(dprintf, (int descriptor,), (int flag,), LENGTH(format);)
PRINTER(fprintf, (FILE *stream,), (int flag,), LENGTH(format); OUTPUT(stream);)

PRINTER(sprintf, (char *destination,), (int flag, size_t capacity,),
    __aliaslens_disjoint(destination, 1, format, LENGTH(format) + 1);
    WRITE(destination, ANY);)

PRINTER(snprintf, (char *destination, size_t size,), (int flag, size_t capacity,),
    size_t length = LENGTH(format);
    if (size == 0) return ANY;
    __aliaslens_disjoint(destination, 1, format, length + 1);
    WRITE(destination, size);)

// On failure the result is undefined: some libraries store a null pointer, others nothing.
PRINTER(asprintf, (char **result,), (int flag,),
    LENGTH(format);
    if (ANY) {
        if (ANY) *result = NULL;
        return -1;
    }
    char *text = __aliaslens_allocate(ANY);
    WRITE(text, ANY);
    *result = text;)

// Files by name

int remove(const char *path) { LENGTH(path); return ANY; }
int rename(const char *from, const char *to) { LENGTH(from); LENGTH(to); return ANY; }
int renameat(int from_directory, const char *from, int to_directory, const char *to) { return rename(from, to); }
int renameat2(int from_directory, const char *from, int to_directory, const char *to, unsigned flags) { return rename(from, to); }

#define MAKE_NAME(name) \
    char *name(char *buffer) { \
        static char own[256]; \
        if (!buffer) buffer = own; \
        WRITE(buffer, ANY); \
        return ANY ? NULL : buffer; \
    }
MAKE_NAME(tmpnam)
MAKE_NAME(tmpnam_r)
MAKE_NAME(ctermid)

char *tempnam(const char *directory, const char *prefix) {
    if (directory) LENGTH(directory);
    if (prefix) LENGTH(prefix);
    if (ANY) return NULL;
    char *path = __aliaslens_allocate(ANY);
    WRITE(path, ANY);
    return path;
}
