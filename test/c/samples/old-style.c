/* C89: definitions without prototypes, and implicit int. */
struct pair { int a, b; };
typedef char *string;
static count;
const limit = 4, *where;
declared();
string (*chooser())();
char *advance(p, n) char *p; register n; { return p + n; }
sum(pair, scale, unused) struct pair *pair; float scale; { auto total = pair->a; register i = 2; return total * scale + i + unused; }
int (*pick(table, i))() int (*table[])(); { return table[i]; }
string first(list, f) string list[]; string f(); { extern elsewhere; static kept; return f(list[kept + elsewhere]); }
main() { int restrict = 1, inline_; return restrict + sum(0, 1.5f, 'c') + count; }
