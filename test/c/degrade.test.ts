// Missing headers, half-typed code and text beyond the limits cost as little as they can, and are never dropped silently.
import assert from 'node:assert/strict';
import { describeExpression, describeType } from '../../server/src/c/describe';
import { MAX_DEPTH, MAX_NESTING } from '../../server/src/c/limits';
import { definition, expressions, messages, parse, statements } from './front-end';

const MISSING = '#include "missing.h"\n';
const kinds = (unit, name = 'f') => statements(unit, name).slice(1).map(({ kind }) => kind).join(' ');
const unknowns = (unit) => statements(unit, 'f').filter(({ kind }) => kind === 'unknown')
  .map((s) => s.operands.map(describeExpression).join(' '));

describe('with a missing header', () => {
  it('undeclared types and names are unknown, and the rest is read', async () => {
    const unit = await parse(`${MISSING}
      API handle *WINAPI f(handle *h, options o UNUSED) {
        item *first = (item *)h->items[LIMIT], copy = (item)o;
        const size_t n = sizeof(item) + offsetof(item, next) + count(first, NULL);
        item (*pick)(int) = (picker)h;
        printf("%" PRIu64 "\\n", CONTAINER(first, struct job, link));
        return (handle *)first;
      }`);
    assert.deepEqual(messages(unit), []);
    const locals = statements(unit, 'f').filter(({ kind }) => kind === 'declare').map(({ local }) => local);
    assert.deepEqual(locals.map(({ type, name }) => describeType(type, name)),
      ['item *first', 'item copy', 'const size_t n', 'item (*pick)(int)']);
    assert.deepEqual(locals.map(({ type }) => type.kind), ['pointer', 'unknown', 'integer', 'pointer']);
  });

  it('functions are found behind export macros', async () => {
    const unit = await parse(`${MISSING} PUBLIC(char *) a(void) { return 0; } local word b OF((word)); local word b(w) word w; { return w; }`);
    assert.deepEqual(messages(unit), []);
    assert.deepEqual(unit.definitions.map(({ definition }) => [definition.symbol.name, definition.skipped]),
      [['a', undefined], ['b', undefined]]);
  });

  it('a record with an unknown part has a guessed layout and no constant size', async () => {
    for (const member of ['lock l;', 'char name[MAX];', 'int bits : WIDTH;', 'HEADER;']) {
      const unit = await parse(`${MISSING} struct s { ${member} int *p; } v; long f(void) { return sizeof v; }`);
      assert.equal(definition(unit, 'v').symbol.type.record.guessed, true, member);
      assert.equal(expressions(unit, 'f').at(-1).kind, 'opaque');
    }
  });

  it('no initialising address is lost', async () => {
    const unit = await parse(`${MISSING} int a, b, c; table t = { .x = &a, { &b } }; int *row[] = { [FIRST] = &c };`);
    const values = (name) => definition(unit, name).initializers.map(({ type, value }) => `${type.kind} ${describeExpression(value)}`);
    assert.deepEqual([values('t'), values('row')], [['unknown &a', 'unknown &b'], ['unknown &c']]);
    assert.equal(definition(unit, 'row').symbol.type.length, undefined);
  });

  it('what may be a macro may assign to its arguments, loop, or register a function', async () => {
    const unit = await parse(`${MISSING} void f(int *p, int *q) { SWAP(p, q); each(p) { q++; } } REGISTER(f);`);
    assert.equal(describeExpression(expressions(unit, 'f')[0]), 'SWAP(p, q, &p, &q)');
    assert.equal(kinds(unit), 'expression unknown for unknown block expression');
    assert.ok(unit.exposed.some(({ key }) => key === 'f'));
  });

  it('a statement in capitals may jump', async () => {
    const unit = await parse(`${MISSING} int f(int n) { CHECK(n); log(n); return n ? n : 1; failed: return 0; }`);
    assert.equal(kinds(unit), 'expression unknown expression return label return');
    assert.deepEqual(statements(unit, 'f')[2].labels, ['failed']);
  });

  it('text that reads both as a cast and as arithmetic is not guessed at', async () => {
    assert.deepEqual(unknowns(await parse(`${MISSING} long f(int a) { return (WORD)&a; }`)), ['WORD a']);
  });
});

describe('half-typed code', () => {
  const around = (text) => parse(`struct s { int n; } *s; int g;\nvoid f(int *p) {\n p = 0;\n ${text}\n if (p) p++;\n}\nint after;`);

  for (const text of ['p = ', 's->', 's->m = 1;', 'f(p, ', 'p[', 'p = &g', 'p = (int *', 'int *', 'return p +', '*p = 1 2;', 'p = "',
    'p = ]);', 'goto']) {
    it(`costs one statement: ${text}`, async () => {
      const unit = await around(text);
      assert.equal(kinds(unit), 'expression unknown if expression');
      assert.ok(messages(unit).length > 0 && definition(unit, 'after'));
    });
  }

  it('hands unknown code the names in the statement', async () => {
    assert.deepEqual(unknowns(await around('p = &g + s-> ;')), ['p g s']);
  });

  it('keeps a declaration whose initialiser is broken, and the one that follows', async () => {
    const unit = await around('int *q = &g +\n int *r = q;');
    assert.equal(kinds(unit), 'expression declare unknown declare if expression');
    assert.deepEqual(unknowns(unit), ['q g']);
  });

  it('keeps the branches of a broken condition', async () => {
    assert.equal(kinds(await around('if (p == ) g = 1; else g = 2;')), 'expression if unknown expression expression if expression');
    assert.equal(kinds(await around('for (g = 0; g <) g++;')), 'expression for unknown expression expression if expression');
  });

  it('does not take a jump after a broken branch for certain', async () => {
    assert.equal(kinds(await around('if (g) g = return;')), 'expression if unknown if return if expression');
  });

  it('lets a stray else run or not', async () => {
    assert.equal(kinds(await around('else g = 1;')), 'expression for unknown expression if expression');
  });

  it('survives a brace too many or too few', async () => {
    for (const text of ['if (g) {', '}']) {
      const unit = await around(text);
      assert.equal(definition(unit, 'f').skipped, undefined);
      assert.match(kinds(unit), /^expression .*if expression$/);
      assert.ok(messages(unit).length > 0);
    }
  });

  it('exposes what an unreadable top-level declaration names', async () => {
    const unit = await parse('static int a, b; int *p = &a +; int ? &b;');
    assert.deepEqual(unit.exposed.map(({ name }) => name), ['a', 'b']);
  });

  it('drops no text that a stray brace joined to a declaration', async () => {
    const unit = await parse('static int a;\nint g; void f(int **p) {\n *p = &a;\n }\n p++;\n}');
    assert.ok(unit.exposed.some(({ name }) => name === 'a'));
  });

  it('skips a function only when its control flow is unknown, and says why', async () => {
    const unit = await parse('int g; void f(int *p) { void inner(void) { g++; } } void h(void) { __try {} __finally {} }');
    assert.match(definition(unit, 'f').skipped, /inside functions/);
    assert.match(definition(unit, 'h').skipped, /__try/);
    assert.deepEqual(unknowns(unit), ['p inner g']);
  });
});

describe('limits', () => {
  const shapes = {
    terms: (n) => `x = x${' + x'.repeat(n)};`,
    commas: (n) => `x${', x'.repeat(n)};`,
    prefixes: (n) => `${'!'.repeat(n)}x;`,
    members: (n) => `s${'->next'.repeat(n)};`,
    arms: (n) => `${'if (x) x++; else '.repeat(n)};`,
    parentheses: (n) => `${'('.repeat(n)}x${')'.repeat(n)};`,
    calls: (n) => `${'f('.repeat(n)}x${')'.repeat(n)};`,
    blocks: (n) => `${'{'.repeat(n)}${'}'.repeat(n)}`,
    braces: (n) => `int y = ${'{'.repeat(n)}1${'}'.repeat(n)};`,
    records: (n) => `${'struct { '.repeat(n)}int m;${' } m;'.repeat(n)}`,
    declarators: (n) => `int ${'('.repeat(n)}y${')'.repeat(n)};`,
    stars: (n) => `int ${'*'.repeat(n)}y;`,
  };
  const read = (text) => parse(`struct s { struct s *next; } *s; int f(int x) { ${text} } int after;`);

  Object.entries(shapes).forEach(([name, shape], index) => {
    it(`refuse 20,000 ${name} with the cause, and accept real amounts`, async () => {
      const refused = await read(shape(20_000));
      assert.deepEqual([...new Set(refused.problems.map(({ kind }) => kind))], ['limit']);
      assert.match(messages(refused)[0], /more than (256|1000) /);
      assert.ok(definition(refused, 'after'));
      assert.deepEqual(messages(await read(shape((index < 5 ? MAX_DEPTH : MAX_NESTING) - 10))), []);
    });
  });

  it('do not count statements or labels that merely follow each other', async () => {
    const cases = Array.from({ length: 3000 }, (_, i) => `case ${i}:`);
    assert.deepEqual(messages(await read(`switch (x) { ${cases.join(' ')} x++; } switch (x) { ${cases.join(' x++; break; ')}; }`)), []);
  });

  it('refuse a huge range of values, but not of zeros', async () => {
    assert.deepEqual(messages(await parse('char a[] = { [0 ... 999999999] = 0 };')), []);
    assert.match(messages(await parse('char a[] = { [0 ... 999999999] = 1 };'))[0], /range designators/);
  });
});
