import assert from 'node:assert/strict';
import { symbolicOf } from '../../server/src/symbolic/engine';
import { program } from './support';

describe('conditions', () => {
  it('are short, and leave out what the path says', async () => {
    const { verdict } = await program(`
      struct buffer { char *data; unsigned long length; };
      void f(struct buffer *b, unsigned long at, int n, int *x) {
        int a, c, *p = n > 0 && x ? &a : &c;
        char *here = b->data + at, *end = b->data + b->length;
        /*@plain*/ if (n > 5) /*@inside*/ return;
      }`);
    assert.equal(verdict('plain', 'p', '&a'), 'may when n > 0 && x');
    assert.equal(verdict('inside', 'p', '&c'), 'may when !x');
    assert.equal(verdict('plain', 'here', 'end'), 'may when at == b->length');
  });

  it('do not merely compare the two pointers', async () => {
    const { verdict } = await program('void f(void) { char text[16], *p = text, *end = text + 16; while (p < end) /*@in*/ *p++ = 0; }');
    assert.equal(verdict('in', 'p', 'text'), 'may');
  });

  it('use only names that still mean the same', async () => {
    const { verdict } = await program(`
      void f(int n, int m) {
        int a, b, *p = n > 3 ? &a : &b, *q = m > 3 ? &a : &b;
        m += 2;
        { int n = 0; /*@shadowed*/ ; }
      }`);
    assert.equal(verdict('shadowed', 'p', '&a'), 'may');
    assert.equal(verdict('shadowed', 'q', '&a'), 'may when m > 5');
  });
});

describe('states', () => {
  it('print pointers by their members', async () => {
    const { values } = await program(`
      #include <stdlib.h>
      struct node { int key; struct node *next; };
      void f(struct node *list, char *text) {
        struct node **link = &list->next->next, *fresh = malloc(sizeof *fresh);
        int *key = &list->key;
        char *rest = text + 1;
        if (fresh) /*@end*/ return;
      }`);
    const texts = ['link', 'key', 'rest', 'fresh'].flatMap((name) => Object.values(values('end', name)));
    assert.deepEqual(texts, ['&list->next->next', '&list->key', 'text + 1', 'malloc(sizeof *fresh)']);
  });

  it('name the statics that are in scope, and no others', async () => {
    const { values } = await program(`
      static int twin;
      static int *hidden(void) { static int twin; return &twin; }
      void f(void) { static int own; int *p = hidden(), *q = &twin, *r = &own; /*@end*/ return; }`);
    assert.deepEqual(['p', 'q', 'r'].map((name) => values('end', name).true), ['hidden()', '&twin', '&own']);
  });

  it('have no context where no run gets', async () => {
    const { state } = await program('void f(int n) { if (n > 5 && 2 * n < 7) /*@never*/ return; }');
    assert.deepEqual(state('never', 'n').contexts, []);
  });
});

describe('callers', () => {
  it('settle how inputs relate, and are named when they make them overlap', async () => {
    const { verdict } = await program(`
      static void apart(int *x, int *y) { /*@apart*/ *x = *y; }
      static void same(int *x, int *y) { /*@same*/ *x = *y; }
      static void once(int *x, int *y, int check) { /*@once*/ if (check) /*@checked*/ *x = *y; }
      static void pass(int *x, int *y) { apart(x, y); }
      void f(int *row, int i) {
        pass(row + i, row + i + 1);
        apart(row + 2 * i, row + 1);
        same(row + i, &row[i]);
        once(row, row + 1, 1);
        once(row, row, 0);
      }`);
    assert.equal(verdict('apart', 'x', 'y'), 'no');
    assert.equal(verdict('same', 'x', 'y'), 'must');
    assert.match(verdict('once', 'x', 'y'), /^may when called from/);
    assert.equal(verdict('checked', 'x', 'y'), 'no');
  });

  it('prove nothing about an entry point', async () => {
    const { verdict } = await program('void g(int *x, int *y) { /*@in*/ return; } void f(int *row) { g(row, row + 1); }');
    assert.equal(verdict('in', 'x', 'y'), 'may');
  });
});

describe('trails', () => {
  it('hold the definitions that reach, through aliases and callees, on the paths that overlap', async () => {
    const { trail } = await program(`
      static void set(int **slot, int *value) { *slot = value; }
      void f(int n) {
        int a, b, *p = &a, **alias = &p;
        p = &b;
        if (n) set(alias, &a);
        /*@end*/ return;
      }`);
    assert.deepEqual(trail('end', 'p', '&a'), ['set(alias, &a)', '*slot = value']);
    assert.deepEqual(trail('end', 'p', '&b'), ['p = &b']);
  });
});

describe('the cache', () => {
  const text = (step, other = 0) => `
    static int *inner(int *p, int n) { return p + n * ${step}; }
    static int *outer(int *p, int n) { return inner(p, n); }
    void f(int *row) { int *p = outer(row, 1); /*@end*/ return; }
    int unrelated(void) { return ${other}; }`;

  it("follows an edit deep in a callee's body", async () => {
    const { verdict, edit } = await program(text(2));
    assert.equal(verdict('end', 'p', 'row + 2'), 'must');
    edit(text(3));
    assert.equal(verdict('end', 'p', 'row + 2'), 'no');
  });

  it('keeps what an edit does not reach', async () => {
    const { facts, edit } = await program(text(2));
    const trace = () => symbolicOf(facts).trace(facts.functions().find(({ name }) => name === 'f'));
    const before = trace();
    edit(text(2, 1));
    assert.equal(trace(), before);
  });
});

describe('budgets', () => {
  it('fall back to the graphs in a very large function, say so, and still use what is near', async () => {
    const { relate, verdict } = await program(`
      int test(int);
      void f(int *row) {
        int a, b, *p = &a, *q = &a;
        ${Array.from({ length: 400 }, (_, index) => `if (test(${index})) p = &b;`).join('\n')}
        int *next = row + 1;
        /*@end*/ return;
      }`);
    const { verdict: far, caveats } = relate('end', 'p', 'q');
    assert.equal(far, 'may');
    assert.match(caveats.join(), /too large/);
    assert.equal(verdict('end', 'next', 'row'), 'no');
  });
});
