// POSIX files, directories and mapped memory. What passes through a descriptor is plain data, which holds no addresses.
// ioctl and syscall are left unknown: some requests follow pointers inside their argument.
#include "shorthand.h"

typedef long long off_t;

// glibc has a second name for each function that handles file offsets.
#define WITH_64(model, name, ...) model(name __VA_OPT__(,) __VA_ARGS__) model(name##64 __VA_OPT__(,) __VA_ARGS__)

// Functions that only read a path

#define ON_PATH(name, ...) int name(const char *path __VA_OPT__(,) __VA_ARGS__) { LENGTH(path); return ANY; }
WITH_64(ON_PATH, open, int flags, ...)
WITH_64(ON_PATH, creat, unsigned mode)
WITH_64(ON_PATH, truncate, off_t size)
ON_PATH(access, int mode)
ON_PATH(eaccess, int mode)
ON_PATH(chdir)
ON_PATH(rmdir)
ON_PATH(unlink)
ON_PATH(mkdir, unsigned mode)
ON_PATH(mkfifo, unsigned mode)
ON_PATH(chmod, unsigned mode)
ON_PATH(chown, unsigned user, unsigned group)
ON_PATH(lchown, unsigned user, unsigned group)
ON_PATH(link, const char *name)
ON_PATH(symlink, const char *name)
ON_PATH(symlinkat, int folder, const char *name)
ON_PATH(utime, const void *times)
ON_PATH(utimes, const void *times)
ON_PATH(shm_open, int flags, unsigned mode)
ON_PATH(shm_unlink)
long pathconf(const char *path, int name) { LENGTH(path); return ANY; }
int fnmatch(const char *pattern, const char *text, int flags) { LENGTH(pattern); LENGTH(text); return ANY; }

// Linux takes a null path in some of them.
#define IN_FOLDER(name, ...) int name(int folder, const char *path, __VA_ARGS__) { if (path) LENGTH(path); return ANY; }
WITH_64(IN_FOLDER, openat, int flags, ...)
IN_FOLDER(faccessat, int mode, int flags)
IN_FOLDER(fchmodat, unsigned mode, int flags)
IN_FOLDER(fchownat, unsigned user, unsigned group, int flags)
IN_FOLDER(futimesat, const void *times)
IN_FOLDER(utimensat, const void *times, int flags)
IN_FOLDER(mkdirat, unsigned mode)
IN_FOLDER(unlinkat, int flags)

// Descriptors

#define ON_DESCRIPTOR(name, ...) int name(int file __VA_OPT__(,) __VA_ARGS__) { return ANY; }
ON_DESCRIPTOR(close)
ON_DESCRIPTOR(dup)
ON_DESCRIPTOR(dup2, int copy)
ON_DESCRIPTOR(fchdir)
ON_DESCRIPTOR(fchmod, unsigned mode)
ON_DESCRIPTOR(fchown, unsigned user, unsigned group)
ON_DESCRIPTOR(fdatasync)
ON_DESCRIPTOR(flock, int operation)
ON_DESCRIPTOR(fsync)
ON_DESCRIPTOR(futimens, const void *times)
ON_DESCRIPTOR(isatty)
ON_DESCRIPTOR(tcdrain)
ON_DESCRIPTOR(tcflush, int queue)
ON_DESCRIPTOR(tcsetattr, int when, const void *settings)
WITH_64(ON_DESCRIPTOR, ftruncate, off_t size)
WITH_64(ON_DESCRIPTOR, posix_fallocate, off_t offset, off_t size)
WITH_64(ON_DESCRIPTOR, posix_fadvise, off_t offset, off_t size, int advice)
NUMBER1(unsigned, umask, unsigned)
size_t __fpending(const void *stream) { READ(stream, 1); return ANY; }

#define SEEK(name) off_t name(int file, off_t offset, int whence) { return ANY; }
WITH_64(SEEK, lseek)

// Some commands, such as F_GETLK, fill a structure.
#define CONTROL(name) \
    int name(int file, int command, ...) { \
        __builtin_va_list arguments; \
        __builtin_va_start(arguments, command); \
        if (ANY) WRITE(__builtin_va_arg(arguments, void *), ANY); \
        return ANY; \
    }
WITH_64(CONTROL, fcntl)

int pipe(int ends[2]) { WRITE(ends, 2 * sizeof *ends); return ANY; }
int pipe2(int ends[2], int flags) { return pipe(ends); }

#define STATUS(name, ...) int name(__VA_ARGS__, void *status) { WRITE(status, ANY); return ANY; }
#define STATUS_OF_PATH(name) int name(const char *path, void *status) { LENGTH(path); WRITE(status, ANY); return ANY; }
#define STATUS_IN_FOLDER(name) int name(int folder, const char *path, void *status, int flags) { return stat(path, status); }
WITH_64(STATUS_OF_PATH, stat)
WITH_64(STATUS_OF_PATH, lstat)
WITH_64(STATUS, fstat, int file)
WITH_64(STATUS_IN_FOLDER, fstatat)
STATUS(tcgetattr, int file)

// Input and output. Threads use them to wake each other.

#define INPUT(name, ...) \
    ssize_t name(int file, void *buffer, size_t size __VA_OPT__(,) __VA_ARGS__) { SYNCHRONIZE(); WRITE(buffer, size); return ANY; }
INPUT(read)
WITH_64(INPUT, pread, off_t offset)
INPUT(recv, int flags)

#define OUTPUT(name, ...) \
    ssize_t name(int file, const void *buffer, size_t size __VA_OPT__(,) __VA_ARGS__) { READ(buffer, size); return ANY; }
OUTPUT(write)
WITH_64(OUTPUT, pwrite, off_t offset)
OUTPUT(send, int flags)
OUTPUT(sendto, int flags, const void *address, unsigned address_size)

struct iovec { void *base; size_t size; };
ssize_t readv(int file, const struct iovec *parts, int count) { while (ANY) read(file, parts[ANY].base, ANY); return ANY; }
ssize_t writev(int file, const struct iovec *parts, int count) { while (ANY) write(file, parts[ANY].base, ANY); return ANY; }

int poll(void *files, unsigned long count, int timeout) {
    SYNCHRONIZE();
    if (count > 0) WRITE(files, ANY);
    return ANY;
}

int select(int count, void *readable, void *writable, void *failed, void *timeout) {
    SYNCHRONIZE();
    if (readable) WRITE(readable, ANY);
    if (writable) WRITE(writable, ANY);
    if (failed) WRITE(failed, ANY);
    if (timeout) WRITE(timeout, ANY);
    return ANY;
}

// Paths

ssize_t readlink(const char *path, char *buffer, size_t size) { LENGTH(path); WRITE(buffer, size); return ANY; }
ssize_t readlinkat(int folder, const char *path, char *buffer, size_t size) { return readlink(path, buffer, size); }

// Without a buffer, most libraries allocate one.
char *getcwd(char *buffer, size_t size) {
    if (buffer) WRITE(buffer, size);
    if (ANY) return NULL;
    if (buffer) return buffer;
    char *block = __aliaslens_allocate(ANY);
    WRITE(block, ANY);
    return block;
}

// The result lies in the path, or in the library: "." for an empty path. GNU's basename, unlike POSIX's, never writes.
char *basename(const char *path) {
    static char constant[4096];
    WRITE(constant, sizeof constant);
    if (path) LENGTH(path);
    return path && ANY ? (char *)path + ANY : constant + ANY;
}

#define CUT_PATH(name) char *name(char *path) { if (path && ANY) path[ANY] = 0; return basename(path); }
CUT_PATH(__xpg_basename)
CUT_PATH(dirname)

// Directories. An entry lies in the stream's block, and the next call may overwrite it.

void *fdopendir(int file) {
    if (ANY) return NULL;
    void *folder = __aliaslens_allocate(ANY);
    WRITE(folder, ANY);
    return folder;
}

void *opendir(const char *path) { LENGTH(path); return fdopendir(0); }
int closedir(void *folder) { __aliaslens_free(folder); return ANY; }
void rewinddir(void *folder) { WRITE(folder, ANY); }
READS(dirfd)

#define NEXT_ENTRY(name) void *name(void *folder) { WRITE(folder, ANY); return ANY ? NULL : (char *)folder + ANY; }
WITH_64(NEXT_ENTRY, readdir)

// Mapped memory. Unmapping is not modelled as freeing, because a part of a mapping may be unmapped.

#define MAP(name) \
    void *name(void *wanted, size_t size, int protection, int flags, int file, off_t offset) { \
        if (ANY) return (void *)-1; \
        char *block = wanted && ANY ? (char *)wanted + (ssize_t)ANY : __aliaslens_allocate(ANY); \
        WRITE(block, ANY); \
        return block; \
    }
WITH_64(MAP, mmap)

void *mremap(void *old, size_t old_size, size_t size, int flags, ...) {
    enum { MREMAP_FIXED = 2 };
    __builtin_va_list arguments;
    __builtin_va_start(arguments, flags);
    if (ANY) return (void *)-1;
    if (ANY) return old;
    void *block = mmap(flags & MREMAP_FIXED ? __builtin_va_arg(arguments, void *) : NULL, size, 0, 0, 0, 0);
    if (ANY) __aliaslens_copy(block, old, size < old_size ? size : old_size);
    return block;
}

#define ON_PAGES(name, ...) int name(const void *start, size_t size __VA_OPT__(,) __VA_ARGS__) { return ANY; }
ON_PAGES(munmap)
ON_PAGES(mlock)
ON_PAGES(munlock)
ON_PAGES(mprotect, int protection)
ON_PAGES(msync, int flags)
int mincore(void *start, size_t size, unsigned char *result) { WRITE(result, ANY); return ANY; }

// MADV_DONTNEED discards the contents.
int madvise(void *start, size_t size, int advice) { if (ANY) WRITE(start, ANY); return ANY; }
