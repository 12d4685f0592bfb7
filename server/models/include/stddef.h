// ISO C: common definitions. A C library's requests for single names (__need_size_t) get all of them.
#ifndef __ALIASLENS_STDDEF_H
#define __ALIASLENS_STDDEF_H
typedef __SIZE_TYPE__ size_t;
typedef __PTRDIFF_TYPE__ ptrdiff_t;
typedef __WCHAR_TYPE__ wchar_t;
#if __STDC_VERSION__ >= 201112L
typedef struct { long long __integer __attribute__((__aligned__(8))); long double __floating; } max_align_t;
#endif
#if __STDC_VERSION__ > 201710L
typedef void *nullptr_t;
#define unreachable() __builtin_unreachable()
#endif
#define NULL ((void *)0)
#define offsetof(type, member) __builtin_offsetof(type, member)
#endif
