import assert from 'node:assert/strict';
import { listed, marked, targets } from './marked';

describe('hover', () => {
  it('gives the target with its offset, and must, conditional and same-object aliases', async () => {
    const { hover, textAt } = await marked(`#include <stdlib.h>
      struct buffer { char *data; };
      int f(int n, char *other) {
        struct buffer b;
        b.data = malloc(16);
        if (!b.data) return 0;
        char *cursor = b.data + 2, *mark = cursor, *tail = n > 0 ? cursor : 0;
        return */*@*/cursor + *mark + *tail + *other;
      }`);
    const found = hover();
    assert.equal(found.declaration, 'char *cursor');
    assert.deepEqual(targets(found), ['heap block from malloc']);
    assert.equal(textAt(found.pointsTo[0].location), 'malloc(16)');
    assert.equal(found.offset, 2);
    assert.deepEqual(listed(found), ['must mark', 'may tail when n > 0', 'same-object b.data at -2']);
    assert.deepEqual([found.untraced, found.caveats], [0, []]);
  });

  it('shows an assignment’s target after the assignment, and its right side before', async () => {
    const { hover } = await marked(`struct node { struct node *next; };
      void f(void) {
        struct node a, b = { &a }, */*@declared*/p = &b;
        /*@target*/p = /*@source*/p->next;
        b./*@member*/next = &b;
      }`);
    assert.deepEqual(['declared', 'source', 'target', 'member'].map((mark) => targets(hover(mark))), [['b'], ['b'], ['a'], ['b']]);
  });

  it('takes the expression that the token under the cursor completes', async () => {
    const { hover } = await marked(`struct s { struct s *next; char name[8]; int n; };
      int g(const void *, ...);
      int f(struct s *s, char **argv, int /*@number*/i) {
        return g(/*@base*/s->/*@member*/next, /*@array*/argv/*@element*/[/*@index*/i], /*@star*/*argv, /*@address*/&i,
          s->/*@decayed*/name, s->/*@integer*/n, (/*@cast*/char *)s, sizeof(/*@unevaluated*/s));
      }`);
    const shown = (marks) => marks.split(' ').map((mark) => hover(mark)?.expression.replaceAll(' ', ''));
    assert.deepEqual(shown('base member array element star address decayed cast unevaluated'),
      ['s', 's->next', 'argv', 'argv[i]', '*argv', '&i', 's->name', '(char*)s', 's']);
    assert.equal(hover('integer'), null);
    assert.equal(hover('index').kind, 'object');
  });

  it('is silent on numbers, keywords, null and white space', async () => {
    const { hover } = await marked(`#include <stddef.h>
      /*@type*/int f(int n, int *p) { /*@keyword*/if (p == /*@null*/NULL)/*@space*/  return /*@variable*/n + /*@literal*/1; return 0; }`);
    for (const mark of ['type', 'keyword', 'null', 'space', 'variable', 'literal']) assert.equal(hover(mark), null, mark);
  });

  it('says who points at an object', async () => {
    const { hover } = await marked(`int total, /*@plain*/plain;
      int f(int n) {
        int x = 0, y = 0, *p = &x, *q = n ? &x : &y, *r = &total;
        return /*@*/x + *p + *q + *r + /*@global*/total + plain;
      }`);
    assert.equal(hover().kind, 'object');
    assert.deepEqual(listed(hover()), ['must p', 'may q when n != 0']);
    assert.deepEqual(listed(hover('global')), ['must r']);
    assert.equal(hover('plain'), null);
  });

  it('speaks of macro calls and their arguments, never of what is inside a macro', async () => {
    const { hover } = await marked(`struct s { int *top; };
      #define TOP(s) ((s)->top)
      #define SWAP(a, b) do { int *hidden = (a); (a) = (b); (b) = hidden; } while (0)
      int f(void) {
        int x, y, *p = &x, *q = &y;
        struct s state = { &y }, *s = &state;
        SWAP(/*@argument*/p, q);
        return */*@macro*/TOP(s);
      }`);
    assert.deepEqual(targets(hover('argument')), ['y']);
    assert.ok(!listed(hover('argument')).join().includes('hidden'));
    assert.equal(hover('macro').expression, 'TOP(s)');
    assert.ok(listed(hover('macro')).includes('must p'));
  });

  it('leaves out variables that are shadowed, out of scope or not yet set', async () => {
    const { hover } = await marked(`int f(int *p) {
      int *shadowed = p, *unset, *kept = p;
      { int *gone = p; (void)gone; }
      { int shadowed = 0; return */*@*/p + shadowed; }
    }`);
    assert.deepEqual(listed(hover()), ['must kept']);
  });

  it('names the call that makes two parameters alias', async () => {
    const { hover, textAt } = await marked(`static void copy(int *to, int *from) { */*@*/to = *from; }
      int main(void) { int a = 0, b; copy(&b, &a); copy(&a, &a); return b; }`);
    assert.deepEqual(listed(hover()), ['may from when called from main']);
    assert.equal(textAt(hover().aliases[0].caller), 'copy(&a, &a)');
  });

  it('counts what is merely not ruled out, and says why', async () => {
    const { hover } = await marked('int f(int *a, int *b, int *c) { return */*@*/a + *b + *c; }');
    assert.deepEqual([hover().aliases, hover().untraced], [[], 2]);
    assert.match(hover().caveats[0], /f can be called from outside/);
  });

  it('names examples of the objects behind shared storage', async () => {
    const { hover } = await marked(`#include <stdlib.h>
      struct table { int *rows; };
      void grow(struct table *t) { t->rows = malloc(8); }
      int first(struct table *t) { int */*@*/row = t->rows; return *row; }`);
    assert.deepEqual(targets(hover()), ['heap block from malloc', 'possibly others']);
  });

  it('traces results of an accessor that is too involved to evaluate', async () => {
    const { hover } = await marked(`struct table { int *rows; int *spare; };
      int *row(struct table *t, int key) { return key > 9 ? row(t, key / 2) + 1 : t->rows + key; }
      int f(struct table *t, int i, int j) { int *a = row(t, i), *b = row(t, j), *c = t->spare; return */*@*/a + *b + *c; }`);
    assert.deepEqual(hover().aliases.map(({ expression }) => expression), ['b']);
  });

  it('does not take what a missing header declares for aliases', async () => {
    const { hover } = await marked('#include "absent.h"\nint f(thing_t */*@*/t) { return t->count + /*@constant*/LIMIT; }');
    assert.deepEqual([hover().aliases, hover('constant')], [[], null]);
    assert.match(hover().caveats[0], /absent\.h.*includePaths/);
  });

  it('lists one member of a tagged union, not all of them', async () => {
    const { hover } = await marked(`struct op { union { char *a; short *b; int *c; long *d; } as; };
      int f(struct op *op) { int *p = op->as.c; return *op->as.a + *op->as.b + *op->as.d + */*@*/p; }`);
    assert.deepEqual(listed(hover()), ['must op->as.c']);
  });

  it('stays short however many aliases there are', async () => {
    const copies = Array.from({ length: 80 }, (_, index) => `int *p${index} = p;`).join(' ');
    const { hover, aliases } = await marked(`int f(int *p) { ${copies} return */*@*/p; }`);
    assert.deepEqual([hover().aliases.length, hover().moreTraced, hover().untraced], [6, 74, 0]);
    assert.equal(aliases().aliases.length, 80);
  });

  it('answers for a variable at file scope over the whole run', async () => {
    const { hover } = await marked(`static int a, b, c;
      static int */*@*/current = &a, *saved = &b, *apart = &c;
      int main(void) { current = saved; return *current + *apart; }`);
    assert.deepEqual(targets(hover()).sort(), ['a', 'b']);
    assert.deepEqual(listed(hover()).filter((alias) => !alias.includes('&')), ['may saved']);
  });

  it('answers for a header’s function over every file that uses it', async () => {
    const { hover, relate } = await marked({
      'pair.h': 'static inline int sum(int *x, int *y) { /*@statement*/return */*@*/x + *y; }',
      'a.c': '#include "pair.h"\nint same(void);\nint main(void) { int a = 0, b = 0; return sum(&a, &b) + same(); }',
      'b.c': '#include "pair.h"\nint same(void) { int c = 0; return sum(&c, &c); }',
    });
    assert.equal(relate('x', 'y', 'statement').verdict, 'may');
    assert.deepEqual(hover().aliases.map(({ kind, expression }) => [kind, expression]), [['may', 'y']]);
  });

  it('leaves a function’s name to the checks', async () => {
    const { hover } = await marked('static void /*@definition*/g(int *p) { *p = 0; } void f(int *p) { /*@use*/g(p); }');
    assert.deepEqual(['definition', 'use'].map((mark) => hover(mark)), [null, null]);
  });

  it('follows edits, also those that only move code', async () => {
    const source = (value) => `int f(void) { int a, b, *p = &a, *q = ${value}; return */*@*/p + *q; }`;
    const { hover, update, textAt } = await marked(source('p'));
    assert.ok(listed(hover()).includes('must q'));
    update({ 'a.c': `\n\n${source('p')}` });
    assert.deepEqual([textAt(hover().range), textAt(hover().aliases[0].location)], ['p', 'q']);
    update({ 'a.c': source('&b') });
    assert.ok(!listed(hover()).includes('must q'));
  });
});
