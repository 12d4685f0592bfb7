// ISO C: diagnostics. It has no guard, because NDEBUG is read at each inclusion.
#undef assert
#ifdef NDEBUG
#define assert(...) ((void)0)
#else
void __assert_fail(const char *, const char *, unsigned, const char *) __attribute__((__noreturn__));
#define assert(...) ((__VA_ARGS__) ? (void)0 : __assert_fail("", "", 0, ""))
#endif
#if __STDC_VERSION__ >= 201112L
#define static_assert _Static_assert
#endif
