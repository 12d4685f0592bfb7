// POSIX: TCP options.
#ifndef __ALIASLENS_NETINET_TCP_H
#define __ALIASLENS_NETINET_TCP_H
#define TCP_NODELAY 1
#endif
