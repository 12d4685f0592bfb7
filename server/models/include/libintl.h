// POSIX: translated messages.
#ifndef __ALIASLENS_LIBINTL_H
#define __ALIASLENS_LIBINTL_H
char *gettext(const char *), *dgettext(const char *, const char *), *dcgettext(const char *, const char *, int);
char *ngettext(const char *, const char *, unsigned long), *dngettext(const char *, const char *, const char *, unsigned long);
char *textdomain(const char *), *bindtextdomain(const char *, const char *), *bind_textdomain_codeset(const char *, const char *);
#endif
