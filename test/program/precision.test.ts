import assert from 'node:assert/strict';
import { check, regionAt } from './marks';

describe('the graphs', () => {
  it('follow registers in the direction of assignment', () => check(`
    int main(int argc) {
      int a, b, *p = &a, *q = &b, *r = argc ? p : q;
      // overlap: r, p
      // overlap: r, q
      // apart: p, q
      return *r;
    }`));

  it('keep the fields of an array of records apart, through a copy', () => check(`
    struct pair { int *x, *y; };
    int main(int argc) {
      int a, b; struct pair row[100], one;
      row[argc].x = &a; row[argc + 1].y = &b; one = row[argc / 2];
      // overlap: one.x, &a
      // apart: one.x, one.y
      // apart: &row[argc].x, &row[argc * 2].y
      return 0;
    }`));

  it('keep an index inside its member array', () => check(`
    struct s { char name[8]; int *p, *q; };
    int main(int argc, char **argv) {
      int a, b; struct s s; s.p = &a; s.q = &b;
      s.name[argc] = argv[0][0];
      // apart: s.p, s.q
      return 0;
    }`));

  it('follow a pointer that is copied byte by byte', () => check(`
    static void copy(char *to, char *from, int n) { while (n--) *to++ = *from++; }
    int main(void) {
      int a, other, *p = &a, *q;
      copy((char *)&q, (char *)&p, sizeof p);
      // overlap: q, &a
      // apart: q, &other
      return 0;
    }`));

  it('do not merge the arguments of a function that only reads them', () => check(`
    static int sum(const int *p) { return *p; }
    struct s { int row[4]; int *x, *y; };
    int main(int argc) {
      int a, b; struct s s = { {0}, &a, &b };
      sum(argc ? &a : &b); sum(s.row + argc);
      // apart: s.x, s.y
      return 0;
    }`));

  it('keep parameters apart when no one call passes the same object twice', () => check(`
    static void f(int *x, int *y) {
      // apart: x, y
      *x = *y;
    }
    int main(void) { int a = 0, b = 0; f(&a, &b); f(&b, &a); }`));

  it('see aliasing among inputs through callers, fields and globals', () => check(`
    struct box { int *item; };
    static int g, h, *kept;
    static void inner(struct box *box, int *y, int *z) {
      // overlap: box->item, y
      // overlap: z, kept
      // overlap: z, &g
      // apart: z, &h
      // apart: y, z
      *y = 0;
    }
    static void outer(struct box *box, int *y) { inner(box, y, &g); }
    int main(void) { int a; struct box box = { &a }; kept = &g; outer(&box, &a); }`));

  it('see a local that is stored through an input which is also a global', () => check(`
    static int *slot;
    static void f(int **out) {
      int local; *out = &local;
      // overlap: slot, &local
      *out = 0;
    }
    int main(void) { f(&slot); }`));

  it('treat a function that nothing calls as an entry point', () => check(`
    static int *kept;
    static void unused(int *p, int *q) { kept = p;
      // overlap: p, q
    }
    int main(void) { return 0; }`));

  it('let unknown code call what escaped, and name external globals', () => check(`
    void later(void (*)(int *, int *)); int *get(void);
    int visible; static int hidden;
    static void callback(int *p, int *q) {
      // overlap: p, q
    }
    int main(void) {
      int a, b; callback(&a, &b); later(callback);
      int *p = get();
      // overlap: p, &visible
      // apart: p, &hidden
      return 0;
    }`));

  it('let a library client change external globals only for the functions that it can run', () => check(`
    int *left, *right;
    static void both(void) {
      // overlap: left, right
    }
    static void own(void) {
      // apart: left, right
    }
    void unused(void) { both(); }
    int main(void) { static int a, b; left = &a; right = &b; both(); own(); }`));

  it("keep an allocator's callers apart when its error handler allocates", () => check(`
    #include <stdlib.h>
    static char *message; static void die(void);
    static void *grab(size_t size) { void *block = malloc(size); if (!block) die(); return block; }
    static void die(void) { message = grab(9); exit(1); }
    int main(void) { int *row[2] = { grab(4), grab(4) };
      // apart: row[0], row[1]
      return 0; }`));

  it('let string literals share storage', () => check(`
    int main(void) { const char *a = "tail", *b = "long tail"; char c[4];
      // overlap: a, b + 5
      // apart: a, c
      return 0; }`));

  it('give a block per call of a wrapper behind a function pointer, and name it so', async () => {
    const fixture = await check(`
      #include <stdlib.h>
      struct state { void *(*allocate)(void *, size_t); };
      static void *standard(void *old, size_t size) { return realloc(old, size); }
      static void *grab(struct state *s, size_t size) { return s->allocate(NULL, size); }
      int main(void) {
        struct state s = { standard };
        int *p = grab(&s, 4), *q = grab(&s, 4);
        // apart: p, q
        return 0;
      }`);
    const { regions, region } = regionAt(fixture, 'a.c', fixture.text('a.c').indexOf('return 0'), 'p');
    assert.deepEqual(regions.pointees(region).map(({ label }) => label), ['heap block from grab']);
    assert.ok(fixture.program.isAllocator(fixture.program.functions().find(({ name }) => name === 'grab')));
  });

  it('answer for each of two programs that define the same name', () => check({
    'one.c': `int *pick(int *a, int *b) { return a; }
      int main(void) { int a, b, *p = pick(&a, &b);
        // apart: p, &b
        return 0; }`,
    'two.c': 'int *pick(int *a, int *b) { return b; }',
    'three.c': `int *pick(int *, int *);
      int main(void) { int a, b, *p = pick(&a, &b);
        // overlap: p, &a
        // overlap: p, &b
        return 0; }`,
  }));

  it('stay sound when a summary is too large to copy', () => {
    const fields = Array.from({ length: 200 }, (_, index) => index);
    return check(`
      struct big { ${fields.map((index) => `int *in${index}, *out${index};`).join(' ')} };
      static void move(struct big *b) { ${fields.map((index) => `b->out${index} = b->in${index};`).join(' ')} }
      int main(void) { int a, c; struct big b; b.in7 = &a; b.in8 = &c; move(&b);
        // overlap: b.out7, &a
        // apart: b.out7, &c
        return 0; }`);
  });

  it('follow a call chain deeper than the stack', () => {
    const chain = Array.from({ length: 3000 }, (_, index) => `static int *f${index + 1}(int *p, int *q) { return f${index}(p, q); }`);
    return check(`static int *f0(int *p, int *q) {
        // apart: p, q
        return p; }
      ${chain.join('\n')}
      int main(void) { int a, b, *p = f3000(&a, &b);
        // overlap: p, &a
        // apart: p, &b
        return 0; }`);
  });
});

describe('the analysis settings', () => {
  const paths = (mark) => `
    static void store(int **slot, int *value) { *slot = value; }
    int main(void) { int a, b, *p, *q; store(&p, &a); store(&q, &b);
      // ${mark}: p, q
      return 0; }`;
  const callers = (mark) => `
    void f(int *x, int *y) {
      // ${mark}: x, y
    }
    int main(void) { int a, b; f(&a, &b); }`;
  const integers = (mark) => `
    int main(void) { int a; long slot[1] = { (long)&a }; int *p = (int *)slot[0];
      // ${mark}: p, &a
      return 0; }`;

  it('callPathSensitive', async () => {
    await check(paths('apart'));
    await check(paths('overlap'), { callPathSensitive: false });
  });

  it('callers, and a workspace that is still loading', async () => {
    await check(callers('apart'));
    await check(callers('overlap'), { callers: 'any' });
    await check(callers('overlap'), { partial: true });
  });

  it('integersHoldPointers', async () => {
    await check(integers('overlap'));
    await check(integers('apart'), { integersHoldPointers: false });
  });
});
