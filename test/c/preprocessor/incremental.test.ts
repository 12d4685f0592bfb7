import assert from 'node:assert/strict';
import fc from 'fast-check';
import { declarations, preprocess, project, spelled } from './support';

const SOURCES = {
  '/a.h': `#ifndef A_H
#define A_H
#define SIZE 4
#define CHECK(c) ((c) ? 0 : fail(#c, __FILE__, __LINE__))
#define CAT(a, ...) a ## __VA_ARGS__ \\
  __VA_OPT__(+ 1)
#pragma pack(push, 2)
struct s { int a; };
#pragma pack(pop)
#endif
`,
  '/list.def': 'X(one) X(two)\n#if SIZE > 2\nX(three)\n#endif\n',
  '/main.c': `#include "a.h"
#include "a.h"
int first(int *p)
{
  CHECK(p != 0); /* comment */
  return p[SIZE];
}
#define X(name) name,
enum {
#include "list.def"
};
#if defined SIZE && __has_include("list.def")
int second(a) char *a; { return CAT(x, y) + '"'; }
#else
int unused;
#endif
static char line[__LINE__], count[__COUNTER__];
// the last one
int third(void)
{
  return 3;
}
`,
};

const changed = (before, after) => after.runs.filter(({ run }) => !before.runs.some((old) => old.run === run)).map(({ run }) => spelled(run.tokens));

describe('preprocessor: edits', () => {
  it('gives the same unit while nothing changed', () => {
    const files = project(SOURCES);
    assert.equal(files.unit(), files.unit());
  });

  it('expands only the edited function', () => {
    const files = project(SOURCES);
    const before = files.unit();
    const after = files.replace('p[SIZE]', 'p[SIZE + 1]');
    assert.equal(after.expanded, 1);
    assert.match(changed(before, after).join('|'), /^int first [^|]*$/);
  });

  it('changes no run for comments, white space and moves, unless it holds a line number', () => {
    const files = project(SOURCES);
    const before = files.unit();
    assert.deepEqual(changed(before, files.replace('/* comment */', '  /* another */ ')), []);
    assert.deepEqual(changed(before, files.replace('int first', '\n\nint first')), ['static char line [ 19 ] , count [ 0 ] ;']);
  });

  it('expands only the users of an edited macro', () => {
    const files = project(SOURCES);
    const before = files.unit();
    const after = files.replace('+ 1', '+ 2', '/a.h');
    assert.deepEqual(changed(before, after), [`int second ( a ) char * a ; { return xy + 2 + '"' ; }`]);
    assert.ok(after.expanded < before.expanded / 2 + 1, `${after.expanded} of ${before.expanded}`);
  });

  it('expands a header once per set of macro values that it reads', () => {
    const files = project({
      '/h.h': 'T value;\nint plain;', '/1.c': '#define T int\n#include "h.h"',
      '/2.c': '#define OTHER\n#define T int\n#include "h.h"', '/3.c': '#define T long\n#include "h.h"',
    });
    assert.deepEqual(['/1.c', '/2.c', '/3.c'].map((path) => files.unit(path).expanded), [2, 0, 1]);
  });

  it('works in steps, and survives being abandoned', () => {
    const files = project(Array.from({ length: 10_000 }, (_, index) => `int v${index};\n`).join(''));
    assert.equal(files.steps().next().done, false);
    assert.equal(declarations(files.replace('int v0;', 'long v0;'))[0], 'long v0 ;');
  });

  it('equals a fresh start after any edits, and stays inside the text', () => {
    const PIECES = [...'{}();,"\'#\\\n \tx1<', '/*', '*/', '//', '\\\n', '##', '\n#if 0\n', '\n#else\n', '\n#endif\n', '\n#undef SIZE\n',
      '\n#line 7 "z"\n',
      '\n#include "a.h"\n', '\n#include "main.c"\n', '\n#pragma once\n', '\nint g(void) {\n', 'CHECK(', 'CAT(a,', '__LINE__',
        '_Pragma("pack(1)")', '\r', 'é'];
    const edit = fc.record({
      path: fc.constantFrom('/main.c', '/main.c', '/a.h', '/list.def'), at: fc.noBias(fc.nat(999)),
      removed: fc.constantFrom(0, 0, 0, 1, 1, 3, 20, 1000), inserted: fc.constantFrom('', ...PIECES),
    });
    const observe = (unit, texts) => ({
      runs: unit.runs.map((placed) => {
        const { run, range } = placed;
        assert.ok(range.start >= 0 && range.start < range.end && range.end <= texts.get(range.file).length);
        const places = Array.from(run.tokens, (_, token) => placed.locate({ first: token, last: token }).start).join();
        return [spelled(run.tokens), run.body, run.damaged, run.packing, range, places, spelled(placed.expand('SIZE', 0))];
      }),
      problems: unit.problems, inactive: unit.inactive, dependencies: unit.dependencies,
    });
    fc.assert(fc.property(fc.array(edit, { minLength: 1, maxLength: 6 }), (edits) => {
      const files = project(SOURCES);
      files.unit();
      for (const { path, at, removed, inserted } of edits) {
        const text = files.texts.get(path);
        const offset = at % (text.length + 1);
        files.texts.set(path, text.slice(0, offset) + inserted + text.slice(offset + removed));
        assert.deepEqual(observe(files.unit(), files.texts), observe(preprocess(Object.fromEntries(files.texts)), files.texts));
      }
    }), { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 150) });
  });
});
