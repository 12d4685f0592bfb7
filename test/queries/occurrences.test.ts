import assert from 'node:assert/strict';
import { marked } from './marked';

const places = ({ aliases }, traced = true) =>
  [...new Set(aliases.filter((alias) => alias.traced === traced).map((alias) => `${alias.function}: ${alias.expression}`))].sort();

describe('aliases across the workspace', () => {
  const PROGRAM = {
    'box.h': 'struct box { char *item; char *label; }; void put(struct box *, char *); char *get(struct box *); void drop(char *); extern char *last;',
    'box.c': `#include <stdlib.h>
      #include "box.h"
      char *last;
      void put(struct box *box, char *value) { box->item = value; last = value; }
      char *get(struct box *box) { return box->item; }
      void drop(char *victim) { free(victim); }`,
    'main.c': `#include <stdlib.h>
      #include "box.h"
      static void clear(void) { *last = 0; }
      int main(void) {
        struct box box;
        char */*@*/text = malloc(8), *other = malloc(8);
        box.label = other;
        put(&box, text);
        clear();
        char *back = get(&box), *rest = back + 4;
        int first = *back + *rest;
        drop(back);
        return first;
      }`,
  };

  it('follows arguments, members, globals and results, and nothing else', async () => {
    const found = (await marked(PROGRAM)).aliases('', 'workspace');
    assert.deepEqual(places(found), [
      'clear: last', 'drop: victim', 'get: box->item', 'main: back', 'main: rest', 'main: text', 'put: box->item', 'put: last', 'put: value',
    ]);
    assert.deepEqual(places(found, false), []);
  });

  it('marks reads, writes and frees, distances and trails', async () => {
    const { aliases } = (await marked(PROGRAM)).aliases('', 'workspace');
    const of = (holder, expression) => aliases.filter((alias) => alias.function === holder && alias.expression === expression);
    assert.deepEqual(of('main', 'back').map(({ access }) => access), [undefined, undefined, 'read', 'free']);
    assert.equal(of('clear', 'last')[0].access, 'write');
    assert.deepEqual([of('main', 'rest')[0].kind, of('main', 'rest')[0].distance], ['same-object', 4]);
    assert.deepEqual(of('clear', 'last')[0].trail.map(({ message }) => message), ['call put(&box, text)', 'last = value']);
  });

  it('returns a value only to the call that passed it', async () => {
    const { aliases } = await marked(`static int *same(int *p) { return p; }
      int f(int *a, int *b) { int *ra = same(/*@*/a), *rb = same(b); return *ra + *rb; }`);
    assert.deepEqual(places(aliases('', 'workspace')), ['f: a', 'f: ra', 'same: p']);
    assert.deepEqual(places(aliases('', 'workspace'), false), ['f: b', 'f: rb']);
  });

  it('goes back to callers and through out-parameters', async () => {
    const { aliases } = await marked(`static void set(int **slot, int *value) { *slot = value; }
      static void use(int *p) { */*@*/p = 1; }
      int main(void) { int x, y, *out, *apart = &y; set(&out, &x); use(out); return *apart; }`);
    assert.deepEqual(places(aliases('', 'workspace')), ['main: &x', 'main: out', 'set: *slot', 'set: value', 'use: p']);
  });

  it('follows a member only in the objects that hold the pointer', async () => {
    const { aliases } = await marked(`#include <stdlib.h>
      struct text { char *data; };
      static void init(struct text *t) { t->data = malloc(8); }
      static void other(void) { struct text b; init(&b); *b.data = 0; }
      int main(void) { struct text a; init(&a); other(); char */*@*/word = a.data; return *word; }`);
    assert.deepEqual(places(aliases('', 'workspace')), ['init: t->data', 'main: a.data', 'main: word']);
  });

  it('takes a pointer out of a tagged union only as the kind that went in', async () => {
    const { aliases } = await marked(`struct head { int tag; }; struct word { int tag; char c; }; struct list { int tag; int n; };
      struct head *slot;
      void put(struct word */*@*/w) { slot = (struct head *)w; }
      int get(void) { struct word *again = (struct word *)slot; struct list *wrong = (struct list *)slot; return again->c + wrong->n; }`);
    const found = aliases('', 'workspace');
    assert.deepEqual([places(found).includes('get: again'), places(found, false).includes('get: wrong')], [true, true]);
  });

  it('tells a step inside a macro by the macro call', async () => {
    const { aliases } = await marked(`#define KEEP(p) do { int *inner = (p); kept = inner; } while (0)
      int *kept; void put(int */*@*/p) { KEEP(p); } int get(void) { return *kept; }`);
    assert.deepEqual(aliases('', 'workspace').aliases.find((alias) => alias.function === 'get').trail.map(({ message }) => message), ['KEEP(p)']);
  });

  it('lists the occurrences within one function, and later uses of one value as must', async () => {
    const { aliases } = await marked(`static void use(int *p) { *p = 1; }
      void f(int *a, int *b) { int *copy = a; use(/*@*/a); *a = *copy; a = b; *a = 2; }`);
    const found = aliases('', 'occurrences').aliases.map(({ kind, expression, access }) => [kind, expression, access].join(' ').trim());
    assert.deepEqual(found.sort(), ['must a', 'must a', 'must a write', 'must copy', 'must copy read']);
  });

  it('reports its progress, and gives the same answer each time', async () => {
    const { analysis, at, aliases } = await marked(PROGRAM);
    const progress = [...analysis.aliasSteps(...at(), 'workspace')];
    assert.ok(progress.length > 5 && progress.every(({ done, total }, index) => done <= total && done >= (progress[index - 1]?.done ?? 0)));
    assert.deepEqual(aliases('', 'workspace'), aliases('', 'workspace'));
  });
});
