// <ctype.h>, <wctype.h>, <locale.h>, <langinfo.h>, <libintl.h> and <iconv.h>.
#include "shorthand.h"

// Classes of characters

#define CLASS(name) NUMBER1(int, is##name, int) NUMBER1(int, isw##name, unsigned)
CLASS(alnum) CLASS(alpha) CLASS(blank) CLASS(cntrl) CLASS(digit) CLASS(graph)
CLASS(lower) CLASS(print) CLASS(punct) CLASS(space) CLASS(upper) CLASS(xdigit)
NUMBER1(int, isascii, int)
NUMBER1(int, toascii, int)
NUMBER1(int, tolower, int)
NUMBER1(int, toupper, int)
NUMBER1(unsigned, towlower, unsigned)
NUMBER1(unsigned, towupper, unsigned)
int iswctype(unsigned character, unsigned long class) { return ANY; }
unsigned long wctype(const char *name) { LENGTH(name); return ANY; }

// glibc's macros index these tables from -128 to 255. They are written at each call, or they would seem to hold zeros.
#define TABLE(type, name) \
    const type **name(void) { \
        static type entries[384]; \
        static const type *table; \
        WRITE(entries, sizeof entries); \
        table = entries + 128; \
        return &table; \
    }
TABLE(unsigned short, __ctype_b_loc)
TABLE(int, __ctype_tolower_loc)
TABLE(int, __ctype_toupper_loc)

// The locale's strings. Any two of them may be the same.

static char locale_text[65536];

static char *some_text(void) {
    WRITE(locale_text, sizeof locale_text);
    return locale_text + ANY;
}

char *setlocale(int category, const char *name) {
    if (name) LENGTH(name);
    return ANY ? NULL : some_text();
}

void *localeconv(void) {
    static void *conventions[32];
    WRITE_LINKED(conventions, some_text());
    return conventions;
}

char *nl_langinfo(int item) { return some_text(); }

// A message that has no translation comes back as it is.
#define TRANSLATE(name, ...) char *name(__VA_ARGS__) { LENGTH(message); return ANY ? (char *)message : some_text(); }
TRANSLATE(gettext, const char *message)
TRANSLATE(dgettext, const char *domain, const char *message)
TRANSLATE(dcgettext, const char *domain, const char *message, int category)

#define TRANSLATE_COUNTED(name, ...) char *name(__VA_ARGS__) { return gettext(ANY ? one : many); }
TRANSLATE_COUNTED(ngettext, const char *one, const char *many, unsigned long count)
TRANSLATE_COUNTED(dngettext, const char *domain, const char *one, const char *many, unsigned long count)
TRANSLATE_COUNTED(dcngettext, const char *domain, const char *one, const char *many, unsigned long count, int category)

char *textdomain(const char *domain) { return setlocale(0, domain); }
char *bindtextdomain(const char *domain, const char *folder) { return setlocale(0, folder); }
char *bind_textdomain_codeset(const char *domain, const char *codeset) { return setlocale(0, codeset); }

// Conversion between character sets

void *iconv_open(const char *to, const char *from) {
    LENGTH(to);
    LENGTH(from);
    if (ANY) return (void *)-1;
    void *converter = __aliaslens_allocate(ANY);
    WRITE(converter, ANY);
    return converter;
}

size_t iconv(void *converter, char **input, size_t *input_left, char **output, size_t *output_left) {
    WRITE(converter, ANY);
    if (input && *input) {
        READ(*input, ANY);
        *input += ANY;
        *input_left = ANY;
    }
    if (output && *output) {
        WRITE(*output, ANY);
        *output += ANY;
        *output_left = ANY;
    }
    return ANY;
}

int iconv_close(void *converter) {
    __aliaslens_free(converter);
    return ANY;
}
