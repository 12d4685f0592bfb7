import assert from 'node:assert/strict';
import { program } from './support';

describe('reaching definitions, in the examples of Blieberger and Burgstaller (1998)', () => {
  it('finds a definition that never happens and a sum that starts from nothing', async () => {
    const { values } = await program(`
      void aha(void) {
        int h, j;
        if (0) j = 0;
        for (int i = 1; i <= 10; i++) /*@use*/ h = h + i;
        /*@end*/ return;
      }`);
    assert.deepEqual(values('end', 'j'), { true: 'undefined' });
    assert.deepEqual(values('end', 'h'), { true: 'undefined' });
    assert.deepEqual(Object.values(values('use', 'h')), ['undefined']);
  });

  it('finds the result undefined exactly when E <= 1, and E + 2 otherwise', async () => {
    const { values, state } = await program(`
      int foo(int E) {
        int index = E, i, r;
        while (index > 0) {
          if (index % 2 == 0) i = E + 1;
          index = index - 1;
          r = i + index;
        }
        int y = r + 1;
        /*@end*/ return y;
      }`);
    assert.deepEqual(values('end', 'y'), { 'E <= 1': 'undefined', 'E > 1': 'E + 2' });
    assert.equal(state('end', 'y').exact, true);
  });
});

describe('recurrences', () => {
  it('have closed forms: linear, quadratic, geometric and wrapping', async () => {
    const { values } = await program(`
      void f(void) {
        int sum = 0, power = 1, affine = 0, down = 7, i;
        unsigned char byte = 200;
        unsigned hash = 1;
        for (i = 0; i < 12; i++) { sum += i; power *= 3; affine = 2 * affine + 1; down -= 5; byte += 9; hash *= 31; }
        /*@end*/ return;
      }`);
    const expected = { i: 12, sum: 66, power: 3 ** 12, affine: 4095, down: -53, byte: (200 + 108) % 256, hash: 31n ** 12n % 2n ** 32n };
    for (const [name, value] of Object.entries(expected)) assert.deepEqual(values('end', name), { true: String(value) }, name);
  });

  it('give a trip count in terms of the inputs', async () => {
    const { values, verdict } = await program(`
      void f(int *a, int n, unsigned long m) {
        int i, *p = a, *q = a;
        for (i = 0; i < n; i++) p++;
        for (unsigned long j = 0; j < m; j++) q++;
        /*@end*/ return;
      }`);
    assert.deepEqual(values('end', 'i'), { 'n > 0': 'n', 'n <= 0': '0' });
    assert.equal(verdict('end', 'p', 'a + i'), 'must');
    assert.equal(verdict('end', 'q', 'a + m'), 'must');
  });

  it('cover counters in memory and nested loops', async () => {
    const { values, verdict } = await program(`
      struct counter { int n; };
      static void step(struct counter *c) { c->n += 2; }
      void f(void) {
        struct counter c = { 1 };
        int grid[4][5], *p = &grid[0][0];
        for (int row = 0; row < 4; row++)
          for (int column = 0; column < 5; column++) { /*@inner*/ *p++ = 0; step(&c); }
        /*@end*/ return;
      }`);
    assert.equal(verdict('inner', 'p', '&grid[row][column]'), 'must');
    assert.deepEqual(values('end', 'c.n'), { true: '41' });
  });

  it('tell apart two pointers that walk one array', async () => {
    const { verdict } = await program(`
      int skip(int);
      void f(int *a, int n) {
        for (int *low = a, *high = a + n; low < high; low++, high--) /*@towards*/ *low = *high;
        for (int *p = a, *end = a + 8; p != end; p++) /*@until*/ *p = 0;
        int *read = a + 1, *write = a;
        while (*read) { /*@together*/ if (skip(*read)) read++, write++; }
      }`);
    assert.equal(verdict('towards', 'low', 'high'), 'no');
    assert.equal(verdict('until', 'p', 'a + 9'), 'no');
    assert.equal(verdict('until', 'p', 'a + 7').split(' ')[0], 'may');
    assert.equal(verdict('together', 'read', 'write'), 'no');
  });

  it('do not carry a read past what another round wrote', async () => {
    const { verdict } = await program(`
      void f(int n) {
        int a, b, *slots[9] = { &a, &a, &a, &a, &a, &a, &a, &a, &a };
        for (int i = 0; i < 8; i++) { /*@in*/ slots[i + 1] = &b; }
      }`);
    assert.equal(verdict('in', 'slots[i]', '&b').split(' ')[0], 'may');
  });

  it('keep a pointer that a loop may or may not set among its possible values', async () => {
    const { verdict } = await program(`
      int more(void);
      void f(void) {
        int a, b, c, *p = &a, *q = &b, *all[] = { &a, &b, &c };
        while (more()) { int *t = p; p = q; q = t; }
        /*@end*/ return;
      }`);
    assert.equal(verdict('end', 'p', '&c'), 'no');
    for (const other of ['&a', '&b']) assert.equal(verdict('end', 'p', other), 'may');
  });

  it('hold for both ways into an irreducible loop, and no more', async () => {
    const { verdict } = await program(`
      void f(int *a, int n) {
        int *x = a, *y = a + 1, *z = a;
        if (n & 1) { z++; goto inside; }
        while (n > 0) { x++, y++, z++; inside: /*@in*/ n--; }
      }`);
    assert.equal(verdict('in', 'x', 'y'), 'no');
    assert.equal(verdict('in', 'x', 'z').split(' ')[0], 'may');
  });
});
