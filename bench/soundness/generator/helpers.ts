// Small fixed functions that rules call as `^name`. A program puts each in one of its files, perhaps a hidden one.
// None keeps a pointer in static storage.

/** The first line of each is its prototype, unless it is written in K&R style. */
export const HELPERS: Readonly<Record<string, string>> = {
  same: 'int *same(int *p)\n{ return p; }',
  either: 'int *either(int c, int *p, int *q)\n{ return c ? p : q; }',
  old_either: 'int *old_either(c, p, q)\nchar c; int *p, *q;\n{ register k = c; return k ? p : q; }',
  old_store: 'old_store(to, p)\nint **to, *p;\n{ *to = p; return 0; }',
  rotate: 'int *rotate(int n, int *p, int *q)\n{ return n > 0 ? rotate(n - 1, q, p) : p; }',
  last_data: 'int *last_data(int n, struct node *at)\n{ if (n == 0) return at->data; return last_data(n - 1, at->next); }',
  swap: 'void swap(int **x, int **y)\n{ int *t = *x; *x = *y; *y = t; }',
  store_both: 'int *store_both(int **x, int **y, int *p, int *q)\n{ *x = p; *y = q; return *x; }',
  bump: 'void bump(int *p)\n{ *p = (*p + 1u) & 3; }',
  make_pair: 'struct pair make_pair(int *p, int *q)\n{ struct pair r; r.first = p; r.second = q; return r; }',
  flipped: 'struct pair flipped(struct pair v)\n{ int *t = v.first; v.first = v.second; v.second = t; return v; }',
  owner: 'struct node *owner(struct link *l)\n{ return (struct node *)((char *)l - offsetof(struct node, link)); }',
  skip_letters: "const char *skip_letters(const char *s)\n{ while (*s >= 'a') s++; return s; }",

  checked: 'void *checked(size_t n)\n{ void *p = malloc(n); if (!p) exit(0); return p; }',
  zeroed: 'void *zeroed(size_t n)\n{ return memset(^checked(n), 0, n); }',
  duplicate: 'void *duplicate(const void *from, size_t n)\n{ return memcpy(^checked(n), from, n); }',
  resize: 'void *resize(void *state, void *old, unsigned long n)\n{ (void)state; if (n == 0) { free(old); return 0; } return realloc(old, n); }',
  from_pool: 'void *from_pool(size_t n)\n{ struct pool pool = { ^resize, 0 }; return memset(pool.get(pool.state, 0, n), 0, n); }',
  grow: 'void grow(int ***items, size_t n)\n{ int **more = realloc(*items, n * sizeof *more); if (more) *items = more; else exit(0); }',
  new_int: 'int *new_int(void)\n{ int *p = ^checked(sizeof *p); *p = 1; return p; }',
  new_slot: 'int **new_slot(int *p)\n{ int **s = ^checked(sizeof *s); *s = p; return s; }',
  new_pair: 'struct pair *new_pair(int *p, int *q)\n{ struct pair *r = ^checked(sizeof *r); r->first = p; r->second = q; return r; }',
  new_node: 'struct node *new_node(int *p, struct node *next)\n{ struct node *n = ^zeroed(sizeof *n); n->link.ref = n->data = p; n->next = next; return n; }',
  new_flex: `struct flex *new_flex(int *p, int *q)
{ struct flex *f = ^checked(sizeof *f + 4 * sizeof p); for (f->count = 0; f->count < 4; f->count++) f->items[f->count] = f->count & 1 ? q : p; return f; }`,

  copy_bytes: 'void copy_bytes(void *to, const void *from, size_t n)\n{ char *t = to; const char *f = from; while (n--) *t++ = *f++; }',
  copy_back: `void copy_back(void *to, const void *from, size_t n)
{ for (; n > 0; n--) ((unsigned char *)to)[n - 1] = ((const unsigned char *)from)[n - 1]; }`,
  swap_bytes: `void swap_bytes(void *x, void *y, int n)
{ unsigned char *a = x, *b = y; for (int i = 0; i < n; i++) { int t = a[i]; a[i] = b[i]; b[i] = t; } }`,

  nth: 'int *nth(int n, ...)\n{ va_list list; int *p; va_start(list, n); do p = va_arg(list, int *); while (n-- > 0); va_end(list); return p; }',
  from_list: `int *from_list(int n, va_list list)
{ va_list copy; int *p; va_copy(copy, list); p = va_arg(copy, int *); if (n) p = va_arg(copy, int *); va_end(copy); return p; }`,
  nth_of_list: 'int *nth_of_list(int n, ...)\n{ va_list list; int *p; va_start(list, n); p = ^from_list(n, list); va_end(list); return p; }',
  after_others: `int *after_others(int n, ...)
{ va_list list; int *p; va_start(list, n); (void)va_arg(list, double); (void)va_arg(list, long); p = va_arg(list, int *); va_end(list); return p; }`,
  second_of: 'int *second_of(int n, ...)\n{ va_list list; struct pair v; va_start(list, n); v = va_arg(list, struct pair); va_end(list); return v.second; }',
  store_all: 'void store_all(int *p, ...)\n{ va_list list; int **to; va_start(list, p); while ((to = va_arg(list, int **))) *to = p; va_end(list); }',

  by_value: `int by_value(const void *x, const void *y)
{ int *const *p = x, *const *q = y;
; // probe p; q; *p; *q
return (**p > **q) - (**p < **q); }`,
  by_address: `int by_address(const void *x, const void *y)
{ int *p = *(int *const *)x, *q = *(int *const *)y;
; // probe x; y; p; q
return p != q; }`,
  put_back: 'void put_back(struct pair **p)\n{ (*p)->first = (*p)->second; }',
};
