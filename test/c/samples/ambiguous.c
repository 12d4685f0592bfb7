/* Text that reads differently depending on which names are types. */
typedef int T;
typedef int *P;
typedef int (*F)(int);
struct node { struct node *next; int n; struct { int a, b[3]; } in; int T; };
int twice(int x) { return 2 * x; }

long casts(int x, int *p, struct node *s) {
  long sum = (long)(P)&x + (T)*p + (T)-1 + (T)+x + (T)(p != 0) + (T)!x + (T)~x + (T)++x + (T)sizeof x;
  sum += ((F)twice)(x) + (twice)(x) + (*twice)(x) + (**(F)&twice)(x);
  sum += (x) - x * 3 + (p[0]) - x * 3 + (twice(x)) - x * 3 + (x) * *p + ((x) & *p) + ((s) && s->n > 0) + (x)++ + -(x)--;
  sum += sizeof(int) - 1 + sizeof(T) * x + sizeof(p)[0] + sizeof(x) + sizeof -x + sizeof(T){1} + sizeof(int[3]) + sizeof(char) & x;
  sum += !x++ + -x-- + ~*p++ + *++p + -s->n++ + !s->next->in.b[1]++ + (char)x++ + *&*p + - -x + + +x + x+++x;
  sum += x ? x : x ? 1 : 2, sum <<= x = 2, sum = x ? sum++, 3 : 4;
  sum += x < 1 == x > 2 | x & 3 ^ x << 1 + x % 2 || x && !x;
  return sum + s->T + 1[p] + (T){3} + (struct node){.n = 2}.n + (int[]){1, 2}[1];
}

int declarations(int a, int b) {
  T (*f)(int) = twice;
  T (*rows)[3] = 0;
  T (x) = 1;
  T * y = &x, z, *(w[2]), (*(*g)(T))[4];
  a * b;
  twice(a);
  { int T = 3; T * a; (T) - a * b; z = sizeof(T) + (T) * b; }
  { typedef char a; a * c = 0; z = (a) - b * 2 + sizeof(a) + sizeof *c; }
  { unsigned T; long P; T = P = 1; }
  { enum { T = 7, U = T + 1 }; z = (T) - U; }
  { T T = sizeof(T); z = T; }
  { struct node { char only; } n; z = sizeof n + sizeof(struct node); }
  { struct node; struct holder { struct node *n; } h; struct node { short s[5]; }; z = sizeof *h.n; }
  for (int T = 0; T < 2; T++) z += (T) & b;
  T after = (T) - 1;
T:
  if (a) if (b) z = 1; else z = 2;
  if (a) while (b) if (z) break; else continue; else do z--; while (z);
  switch (a) case 1: if (b) default: z = 3; else goto T;
  return f(x) + sizeof *rows + *y + sizeof w + sizeof *g(1) + after;
}

int shadowed_parameter(int T, int (*f)(P)) { int (*size_t)(P) = f; return (T) - size_t(0) * T; }
int abstract(int (T), int (*)(T), int ([3]), int (*(*)(void))[2]);
int bool = 1, true, NULL, uint8_t, offsetof, asm_, noreturn, constexpr, thread_local, TRUE;
int ordinary_names(void) { return bool * true + NULL - (uint8_t) - offsetof * noreturn + constexpr + thread_local + TRUE; }
