// POSIX sockets; send and recv are in files.c. sendmsg and recvmsg are left unknown, as the layout of their message varies.
#include "shorthand.h"

NUMBER3(int, socket, int)
NUMBER2(int, listen, int)
NUMBER2(int, shutdown, int)
NUMBER1(unsigned short, htons, unsigned short)
NUMBER1(unsigned short, ntohs, unsigned short)
NUMBER1(unsigned, htonl, unsigned)
NUMBER1(unsigned, ntohl, unsigned)

int socketpair(int domain, int type, int protocol, int ends[2]) { WRITE(ends, 2 * sizeof *ends); return ANY; }
int bind(int socket, const void *address, unsigned size) { READ(address, ANY); return ANY; }
int connect(int socket, const void *address, unsigned size) { READ(address, ANY); return ANY; }
int setsockopt(int socket, int level, int name, const void *value, unsigned size) { READ(value, size); return ANY; }

// `*size` is the room in the buffer before the call, and the length of the result after it.
static int fill_sized(void *buffer, unsigned *size) {
    if (buffer) {
        WRITE(buffer, *size);
        *size = ANY;
    }
    return ANY;
}

int accept(int socket, void *address, unsigned *size) { SYNCHRONIZE(); return fill_sized(address, size); }
int accept4(int socket, void *address, unsigned *size, int flags) { return accept(socket, address, size); }
int getsockname(int socket, void *address, unsigned *size) { return fill_sized(address, size); }
int getpeername(int socket, void *address, unsigned *size) { return fill_sized(address, size); }
int getsockopt(int socket, int level, int name, void *value, unsigned *size) { return fill_sized(value, size); }

ssize_t recvfrom(int socket, void *buffer, size_t size, int flags, void *address, unsigned *address_size) {
    accept(socket, address, address_size);
    WRITE(buffer, size);
    return ANY;
}

// Addresses as text

unsigned inet_addr(const char *text) { LENGTH(text); return ANY; }
int inet_aton(const char *text, void *address) { LENGTH(text); if (address) WRITE(address, 4); return ANY; }
int inet_pton(int family, const char *text, void *address) { LENGTH(text); WRITE(address, ANY); return ANY; }

const char *inet_ntop(int family, const void *address, char *buffer, unsigned size) {
    READ(address, ANY);
    WRITE(buffer, size);
    return ANY ? NULL : buffer;
}

struct in_addr { unsigned value; };

char *inet_ntoa(struct in_addr address) {
    static char text[16];
    WRITE(text, sizeof text);
    return text;
}

// One block stands for the whole list, with its addresses and names.
int getaddrinfo(const char *host, const char *service, const void *hints, void **result) {
    if (host) LENGTH(host);
    if (service) LENGTH(service);
    char *list = __aliaslens_allocate(ANY);
    WRITE_LINKED(list, list + ANY);
    int status = ANY;
    if (status == 0) *result = list;
    else if (ANY) *result = NULL;
    return status;
}

void freeaddrinfo(void *list) { __aliaslens_free(list); }

int getnameinfo(const void *address, unsigned size, char *host, unsigned host_size, char *service, unsigned service_size, int flags) {
    READ(address, ANY);
    if (host) WRITE(host, host_size);
    if (service) WRITE(service, service_size);
    return ANY;
}
