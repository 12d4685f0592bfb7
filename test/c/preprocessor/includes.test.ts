import assert from 'node:assert/strict';
import { declarations, expanded, messages, preprocess, project } from './support';

describe('preprocessor: includes', () => {
  it('looks beside the includer, then along the paths', () => {
    const sources = {
      '/main.c': '#include "a.h"\n#include <a.h>\n#include "sub\\b.h"\n#include <s.h>', '/a.h': 'beside;', '/inc/a.h': 'user;', '/sys/a.h': 'hidden;',
      '/sub/b.h': '#include "../a.h"\n#include "q.h"', '/quote/q.h': 'quoted;', '/sys/s.h': 'system;',
    };
    const unit = preprocess(sources, { quotePaths: ['/quote'] });
    assert.deepEqual(declarations(unit), ['beside ;', 'user ;', 'beside ;', 'quoted ;', 'system ;']);
    assert.deepEqual(unit.runs.map(({ system }) => system), [false, false, false, false, true]);
  });

  it('goes on along the path for #include_next, also when a folder is listed twice', () => {
    const sources = { '/main.c': '#include <a.h>', '/inc/a.h': 'first;\n#include_next <a.h>',
      '/sys/a.h': 'second;\n#if __has_include_next(<a.h>)\nthird;\n#endif' };
    assert.equal(expanded(sources, { includePaths: ['/inc', '/inc', '/sys'] }), 'first ; second ;');
  });

  it('computes names, and honours -include and #pragma once', () => {
    const sources = { '/main.c': '#include NAME\n#include "a.h"\n#define B <linux.h>\n#undef linux\n#include B', '/a.h': '#pragma once\na;',
      '/sys/linux.h': 'b;', '/f.h': '#define NAME "a.h"' };
    assert.equal(expanded(sources, { forcedIncludes: ['/f.h'] }), 'a ; b ;');
  });

  it('reads a file included inside a declaration, and follows its changes', () => {
    const files = project({ '/main.c': '#define X(n) n,\nenum {\n#include "list.def"\nlast };', '/list.def': 'X(a) X(b)' });
    const [placed] = files.unit().runs;
    assert.equal(placed.spelling({ first: 2, last: 5 }), '#include "list.def"');
    assert.deepEqual(declarations(files.replace('X(b)', '', '/list.def')), ['enum { a , last } ;']);
  });

  it('knows a #pragma once header under a second path', () => {
    const header = '#pragma once\nonce;';
    assert.equal(expanded({ '/main.c': '#include "a.h"\n#include <a.h>\n#include "b/a.h"', '/a.h': header, '/inc/a.h': header,
      '/b/a.h': 'other;' }), 'once ; other ;');
  });

  it('keeps a header apart from unfinished text before it, but not from an initialiser', () => {
    const read = (text) => declarations(preprocess({ '/main.c': text, '/inc/a.h': 'int a;', '/inc/value.h': '1' }));
    assert.deepEqual(read('BEGIN_DECLS\n#include "a.h"\nint\n#include <a.h>'), ['BEGIN_DECLS', 'int a ;', 'int', 'int a ;']);
    assert.deepEqual(read('static\n#include "a.h"\nint b =\n#include <value.h>\n;'), ['static int a ;', 'int b = 1 ;']);
  });

  it('reports a missing header, and finds it once it exists', () => {
    const files = project('int a;\n#include <gone.h>\nint b;');
    const unit = files.unit();
    assert.deepEqual(declarations(unit), ['int a ;', 'int b ;']);
    assert.deepEqual(unit.problems.map(({ kind, header, location }) => [kind, header, location.start, location.end]),
      [['missing-header', 'gone.h', 7, 24]]);
    assert.deepEqual([...unit.dependencies], ['/main.c', '/inc/gone.h', '/sys/gone.h']);
    files.texts.set('/sys/gone.h', 'int c;');
    assert.deepEqual(declarations(files.unit()), ['int a ;', 'int c ;', 'int b ;']);
  });
});

describe('preprocessor: limits', () => {
  const refusals = (unit) => unit.problems.filter(({ kind }) => kind === 'limit').map(({ message }) => message);
  const doubling = (line) => Array.from({ length: 40 }, (_, level) => line(level + 1, level));

  it('names an include cycle', () => {
    const unit = preprocess({ '/main.c': '#include "a.h"\nint after;', '/a.h': '#include "b.h"\n#include "b.h"', '/b.h': '#include "a.h"' });
    assert.deepEqual(refusals(unit), ['Include cycle: a.h → b.h → a.h. Add an include guard or #pragma once.']);
    assert.deepEqual(declarations(unit), ['int after ;']);
  });

  it('ends a cycle that keeps changing macros, between declarations and inside one', () => {
    const header = '#undef A\n#define A\n#include "a.h"\n#include "a.h"';
    for (const main of ['#include "a.h"\nint after;', 'int table[] = {\n#include "a.h"\n};\nint after;']) {
      const unit = preprocess({ '/main.c': main, '/a.h': header });
      assert.match(refusals(unit)[0], /^Include cycle: a.h → a.h/);
      assert.equal(declarations(unit).at(-1), 'int after ;');
    }
  });

  it('allows a file to include itself a few times', () => {
    assert.equal(expanded('#if __INCLUDE_LEVEL__ < 2\n#include "main.c"\n#endif\n__INCLUDE_LEVEL__;'), '2 ; 1 ; 0 ;');
  });

  it('stops includes that double at each level', () => {
    const headers = Object.fromEntries(doubling((level, below) => [`/${level}.h`, `#include "${below}.h"\n#include "${below}.h"`]));
    const unit = preprocess({ '/main.c': '#include "40.h"\nint after;', '/0.h': '', ...headers });
    assert.match(refusals(unit)[0], /More than 50,000 files/);
    assert.deepEqual(declarations(unit), ['int after ;']);
  });

  it('refuses a macro bomb, and keeps the names that it could mention', () => {
    const unit = preprocess(`#define m0 target++;\n${doubling((level, below) => `#define m${level} m${below} m${below}\n`).join('')}void f(void) { m40 }\nint after;`);
    assert.deepEqual(refusals(unit), ['Macro m40 was not expanded: it grows to more than 2,000,000 tokens.']);
    assert.match(declarations(unit)[0], /^void f \( void \) { @ .* target @ }$/);
    assert.equal(declarations(unit)[1], 'int after ;');
  });

  it('gives up on a unit that keeps exploding, and keeps the names in the rest', () => {
    const unit = preprocess(`#define big ${'x '.repeat(1500)}\n#define drop(a)\n#define use(a) drop(a)\n#define huge use(${'big '.repeat(300)})\n`
      + `${'int a = huge 1;\n'.repeat(30)}void late(void) { callee(); }`);
    assert.match(refusals(unit)[0], /more than 20,000,000 tokens/);
    assert.match(declarations(unit).at(-1), /^@ .* callee @/);
  });

  it('refuses deep nesting and giant tokens', () => {
    const nest = (open, depth) => `${open.repeat(depth)}1${')'.repeat(depth)}`;
    assert.equal(expanded(`#define f(x) x\n${nest('f(', 400)}`), '1');
    assert.match(refusals(preprocess(`#define f(x) x\n${nest('f(', 600)}`))[0], /nested more than 500 deep/);
    assert.match(refusals(preprocess(`#if ${nest('(', 20_000)}\n#endif`))[0], /nested more than 500 deep/);
    assert.match(refusals(preprocess(`#define p(x) x##x\n#define q(x) p(x)\n${nest('q(', 30)}`))[0], /more than 65,536 characters/);
    assert.equal(expanded(`#if ${'1 + '.repeat(20_000)}1 == 20001\nlong\n#endif`), 'long');
  });

  it('refuses a binary file', () => {
    const unit = preprocess({ '/main.c': '#include "a.out"\nint after;', '/a.out': '\x7fELF\0\0' });
    assert.deepEqual([messages(unit), declarations(unit)], [['a.out was not read: it is a binary file.'], ['int after ;']]);
  });
});
