// ISO C: classes of characters.
#ifndef __ALIASLENS_CTYPE_H
#define __ALIASLENS_CTYPE_H
int isalnum(int), isalpha(int), isblank(int), iscntrl(int), isdigit(int), isgraph(int), islower(int), isprint(int), ispunct(int);
int isspace(int), isupper(int), isxdigit(int), tolower(int), toupper(int), isascii(int), toascii(int);
#endif
