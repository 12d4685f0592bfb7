import assert from 'node:assert/strict';
import { QueryError } from '../../server/src/queries/results';
import { marked } from './marked';

describe('relate', () => {
  it('reads a position as the statement that holds it, or else the next one', async () => {
    const { state } = await marked(`#define GUARD(body) if (c) { body }
      #define TWICE(x) do { x++; x++; } while (0)
      void f(int c) {
        int n = 0;/*@space*/
        n = /*@inside*/1;
        if (/*@condition*/c && (n = 2))/*@body*/
          n = 3;
        n = 4;
        TWICE(/*@macro*/n);
        GUARD(n = 5; /*@passed*/n = 6;);
        c = ({ n = 7; /*@nested*/n++; n; });
        { n = 9; /*@brace*/}
      }`);
    const seen = ['space', 'inside', 'condition', 'body', 'macro', 'passed', 'nested', 'brace'].map((mark) => state(['n'], mark).contexts[0].values.n);
    assert.deepEqual(seen, ['0', '0', '1', '2', '4', '5', '7', '9']);
  });

  it('compares the bytes that are pointed to', async () => {
    const { relate } = await marked('struct s { int a, b; }; void f(void) { struct s s; int row[4]; /*@*/return; }');
    const pairs = [['&s', '&s.b'], ['(void *)&s', '&s.b'], ['&s', '&s.a'], ['row', 'row + 1'], ['&row', 'row + 1'], ['row', '0']];
    assert.deepEqual(pairs.map(([left, right]) => relate(left, right).verdict), ['may', 'no', 'must', 'no', 'may', 'no']);
  });

  it('gives the condition and the trail', async () => {
    const { relate, textAt } = await marked(`static int *same(int *x) { return x; }
      int f(int n) {
        int a, b, *p = &a, *q = &b;
        if (n > 3) q = same(p);
        /*@*/return *p + *q;
      }`);
    const { verdict, condition, trail } = relate('p', 'q');
    assert.deepEqual([verdict, condition], ['may', 'n > 3']);
    assert.deepEqual(trail.map(({ message }) => message), ['p = &a', 'same returns x', 'q = same(p)']);
    assert.equal(textAt(trail[2].location), 'q = same(p)');
  });

  it('says what is wrong with a question', async () => {
    const { relate } = await marked('/*@outside*/ \nint *g(void); void f(int n, int *p) { /*@*/return; }');
    const refused = (message, ...question) => assert.throws(() => relate(...question), (error) => error instanceof QueryError && message.test(error.message));
    refused(/not inside a function/, 'p', 'p', 'outside');
    refused(/nope/, 'p', 'nope');
    refused(/not a pointer.*&n/, 'p', 'n');
    refused(/side effect/, 'p++', 'p');
    refused(/side effect/, 'g()', 'p');
    refused(/Cannot read `p \+`/, 'p +', 'p');
    refused(/empty/, ' ', 'p');
  });

  it('names a missing header where the answer depends on it, and only there', async () => {
    const { relate } = await marked(`#include "absent.h"
      void f(void) { thing_t thing; char *p = thing.name, *q = thing.name, a, b; /*@*/return; }`);
    assert.notEqual(relate('p', 'q').verdict, 'no');
    assert.match(relate('p', 'q').caveats.join(), /absent\.h/);
    assert.deepEqual(relate('&a', '&b'), { verdict: 'no', trail: [], caveats: [] });
  });
});

describe('state', () => {
  it('gives the variables in scope, with the members of structs', async () => {
    const { state } = await marked('void f(void) { int a = 1, unset; struct { int x; } s = { 2 }; { int gone; } /*@*/int later = 0; }');
    assert.deepEqual(state().contexts.map(({ values }) => values), [{ a: '1', unset: 'undefined', 's.x': '2' }]);
  });

  it('has no context where no run arrives', async () => {
    const { state } = await marked('int f(int n) { return 0; /*@*/n++; }');
    assert.deepEqual(state(['n']).contexts, []);
  });
});
