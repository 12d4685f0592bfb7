import assert from 'node:assert/strict';
import { program } from './support';

describe('symbolic memory', () => {
  it('updates strongly, and under a condition through a pointer with two targets', async () => {
    const { verdict } = await program(`
      void f(int n) {
        int a, b, *x = &a, *y = &a, **which = n > 0 ? &x : &y;
        *which = &b;
        /*@after*/ *which = &a;
        /*@undone*/ return;
      }`);
    assert.equal(verdict('after', 'x', '&b'), 'may when n > 0');
    assert.equal(verdict('after', 'x', 'y'), 'no');
    assert.equal(verdict('undone', 'x', 'y'), 'must');
  });

  it('reads through copies, fills, realloc and constant tables', async () => {
    const { verdict, values } = await program(`
      #include <stdlib.h>
      #include <string.h>
      static int a, b, *const table[] = { &a, &b };
      struct pair { int *first, *second; };
      void f(int i) {
        struct pair s = { &a, &b }, copy, *block = calloc(1, sizeof s);
        memcpy(&copy, &s, sizeof s);
        s.second = &a;
        block->first = &b;
        block = realloc(block, 64);
        /*@end*/ return;
      }`);
    assert.equal(verdict('end', 'copy.second', '&b'), 'must');
    assert.equal(verdict('end', 'block->first', '&b'), 'must');
    assert.deepEqual(values('end', 'block->second'), { true: 'NULL' });
    assert.equal(verdict('end', 'table[i & 1]', '&b'), 'may when (i & 1)');
  });

  it('describes a callee once, rightly for arguments that alias each other or a global', async () => {
    const { values } = await program(`
      static int g;
      static int mix(int *x, int *y) { *x = 1; *y = 2; g = 4; return *x + *y + g; }
      void f(void) {
        int a, b, apart = mix(&a, &b), same = mix(&a, &a), global = mix(&g, &a);
        /*@end*/ return;
      }`);
    assert.deepEqual(['apart', 'same', 'global'].map((name) => values('end', name).true), ['7', '8', '10']);
  });

  it('knows that a store through a possible alias leaves the old pointer or the new', async () => {
    const { verdict } = await program(`
      int a, b, c;
      void f(int **x, int **y) { *x = &c; *x = &a; *y = &b; /*@end*/ return; }`);
    assert.deepEqual(['&a', '&b', '&c'].map((other) => verdict('end', '*x', other)), ['may', 'may', 'no']);
  });

  it('follows a callback that the caller picks', async () => {
    const { verdict } = await program(`
      static int a, b;
      static int *first(void) { return &a; }
      static int *second(void) { return &b; }
      static int *call(int *(*get)(void)) { return get(); }
      void f(void) { int *p = call(first), *q = call(second); /*@end*/ return; }`);
    assert.equal(verdict('end', 'p', '&a'), 'must');
    assert.equal(verdict('end', 'p', 'q'), 'no');
  });

  it('forgets what unknown code, other threads, recursion and longjmp may change, and only that', async () => {
    const { values } = await program(`
      #include <setjmp.h>
      void unknown(int *);
      int shared; volatile int flag; static jmp_buf again;
      static void count(int *n, int depth) { if (depth) { ++*n; count(n, depth - 1); } }
      void f(int depth) {
        int passed = 1, kept = 2, counted = 0, *p = &kept;
        unknown(&passed);
        /*@call*/ shared = 3; flag = 1;
        while (flag) {}
        /*@wait*/ count(&counted, depth);
        /*@recursion*/ return;
      }
      void g(void) { int n = 1; if (setjmp(again)) { /*@jump*/ return; } n = 2; longjmp(again, 1); }`);
    const constant = (mark, name) => Object.values(values(mark, name)).every((value) => /^\d+$/.test(value));
    assert.deepEqual(values('call', 'kept'), { true: '2' });
    for (const [mark, name] of [
      ['call', 'passed'],
      ['wait', 'shared'],
      ['recursion', 'counted'],
      ['jump', 'n'],
    ])
      assert.ok(!constant(mark, name), name);
  });

  it("computes with C's widths and conversions", async () => {
    const { values, verdict } = await program(`
      void f(char *s, unsigned n, unsigned char c, unsigned long size) {
        unsigned zero = 0, below = zero - 1; signed char narrow = below - 127; long wide = narrow; _Bool truth = wide;
        int quotient = narrow / 3, rest = narrow % 3, shifted = narrow >> 2;
        unsigned char next = c + 1;
        /*@end*/ return;
      }`);
    const expected = {
      below: '4294967295',
      wide: '-128',
      truth: '1',
      quotient: '-42',
      rest: '-2',
      shifted: '-32',
      next: '(unsigned char)(c + 1)',
    };
    for (const [name, value] of Object.entries(expected)) assert.deepEqual(values('end', name), { true: value }, name);
    assert.equal(verdict('end', 's + next', 's'), 'may when next == 0');
    assert.equal(verdict('end', 's + c + 1', 's'), 'no');
    assert.equal(verdict('end', 's + (n + 1)', 's + n'), 'no');
    assert.equal(verdict('end', 's + (size + 1)', 's + size + 1'), 'must');
  });
});
