// What an edit re-reads, and that the result is always that of a fresh start.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { definition, open } from './front-end';

const HEADER = `
typedef struct list list;
struct item { list *owner; int value; };
struct list { struct item *first; long count; };
struct alone { int n; };
enum { SMALL = 1, LARGE = 2 };
#define ONE 1
int helper(int);
static inline int twice(int n) { return 2 * n; }
`;
const SOURCE = `#include "h.h"
static int table[] = { 1, 2 };
int uses_item(struct item *i) { return i->value; }
int uses_alone(struct alone *a) { return a->n + ONE; }
int uses_constant(void) { return SMALL + sizeof table; }
int callee(int n) { return n + 0; }
int caller(void) { return callee(helper(twice(3))); }
`;

/** The names of the definitions that are new objects after replacing `from` by `to`. */
async function reread(file, from, to) {
  const { unit, texts } = await open({ 'h.h': HEADER, 'a.c': SOURCE });
  const before = new Set(unit().definitions.map(({ definition }) => definition));
  assert.ok(texts[file].includes(from));
  texts[file] = texts[file].replace(from, to);
  return unit().definitions.filter(({ definition }) => !before.has(definition)).map(({ definition }) => definition.symbol.name).join(' ');
}

/** Everything that later stages can see of a unit, with shared records numbered in the order they are met. */
function snapshot({ definitions, aliases, exposed, problems }) {
  const records = new Map();
  const placed = definitions.map(({ definition, source }) => [definition, source.range]);
  return JSON.stringify([placed, aliases, exposed, problems], (key, value) => {
    if (typeof value === 'bigint') return String(value);
    if (key !== 'record' || !value) return Array.isArray(value) ? [...value] : value?.kind ? { ...value } : value;
    if (records.has(value)) return records.get(value);
    records.set(value, records.size);
    return { ...value, fields: value.fields?.map((field) => ({ ...field })) };
  });
}

describe('an edit re-reads', () => {
  const edits = [
    ['nothing for a comment or moved text', 'a.c', 'int callee', '/* note */\n\n  int callee', ''],
    ['one function for its body', 'a.c', 'n + 0', 'n + 1', 'callee'],
    ["one function for a parameter's name", 'a.c', '(int n) { return n', '(int m) { return m', 'callee'],
    ['its callers too for its type', 'a.c', 'callee(int n)', 'callee(long n)', 'callee caller'],
    ['only the new function for one added', 'a.c', 'int callee', 'int added(list *l) { return l->count; }\nint callee', 'added'],
    ['one variable for a value', 'a.c', '{ 1, 2 }', '{ 1, 3 }', 'table'],
    ['its users too for a length', 'a.c', '{ 1, 2 }', '{ 1, 2, 3 }', 'table uses_constant'],
    ['all that can reach a record for its members', 'h.h', 'long count;', 'char count;', 'uses_item'],
    ['nothing for an enumerator that no one uses', 'h.h', 'LARGE = 2', 'LARGE = 3, HUGE', ''],
    ['the users of an enumerator for its value', 'h.h', 'SMALL = 1', 'SMALL = 0', 'uses_constant'],
    ['the users of a macro', 'h.h', 'ONE 1', 'ONE 1L', 'uses_alone'],
    ['the users of a prototype that goes', 'h.h', 'int helper(int);', '', 'caller'],
    ['one inline function for its body', 'h.h', '2 * n', 'n + n', 'twice'],
  ];
  for (const [title, file, from, to, expected] of edits) it(title, async () => assert.equal(await reread(file, from, to), expected));
});

describe('units', () => {
  it('are the same object while nothing changes', async () => {
    const { unit } = await open({ 'h.h': HEADER, 'a.c': SOURCE });
    assert.equal(unit(), unit());
  });

  it("share a header's record only where it means the same", async () => {
    const user = (before) => `${before}\n#include "h.h"\nstruct holder v;`;
    const { unit } = await open({
      'h.h': 'struct holder { T t; struct opaque *o; };',
      'a.c': user('typedef int T;'),
      'b.c': user('int other; typedef int T;'),
      'c.c': user('typedef char T[64];'),
      'd.c': `${user('typedef int T;')} struct opaque { int n; };`,
    });
    const [a, b, c, d] = ['a.c', 'b.c', 'c.c', 'd.c'].map((name) => definition(unit(name), 'v').symbol.type);
    assert.equal(a.record, b.record);
    assert.deepEqual([a.size, c.size, a.record.fields[1].type.to.size, d.record.fields[1].type.to.size], [16, 72, 0, 4]);
  });

  it('follow an edit to a long cycle of records', async () => {
    const text = Array.from({ length: 3000 }, (_, i) => `struct s${i} { struct s${(i + 1) % 3000} *next; };`).join('\n');
    const { unit, texts } = await open({ 'a.c': `${text} struct s6 v;` });
    const reached = () => definition(unit(), 'v').symbol.type.record.fields[0].type.to.size;
    assert.equal(reached(), 8);
    texts['a.c'] = texts['a.c'].replace('s7 {', 's7 { int added;');
    assert.equal(reached(), 16);
  });

  it('are right after their steps were abandoned', async () => {
    const text = (n) => Array.from({ length: 60 }, (_, i) => `int f${i}(int x) { return ${'x + '.repeat(200)}${i === 50 ? n : 0}; }`)
      .join('\n');
    const { frontEnd, options, texts, unit } = await open({ 'a.c': text(0) });
    for (let steps = 1; steps < 6; steps++) {
      texts['a.c'] = `int v${steps};\n${text(steps)}`;
      const generator = frontEnd.unitSteps('/src/a.c', options);
      for (let i = 0; i < steps; i++) generator.next();
    }
    assert.equal(snapshot(unit()), snapshot((await open(texts)).unit()));
  });

  it('equal a fresh start after any edits, and never fail inside', async () => {
    const sample = (name) => readFileSync(join(__dirname, 'samples', name), 'utf8').replace(/^#include.*/gm, '');
    const sources = [SOURCE, ...['ambiguous.c', 'gnu.c', 'initializers.c', 'old-style.c'].map((name) => `${SOURCE}${sample(name)}`)];
    const insertion = fc.constantFrom('', ';', '{', '}', '(', ')', '[', '*', ',', '=', ' struct list ', ' list ', ' static ', ' typedef ',
      ' else ', ' T ');
    const edit = fc.record({ file: fc.constantFrom('a.c', 'a.c', 'h.h'), at: fc.nat(), length: fc.nat(12), insertion, undo: fc.boolean() });
    await fc.assert(fc.asyncProperty(fc.constantFrom(...sources), fc.array(edit, { minLength: 3, maxLength: 6 }), async (source, edits) => {
      const { unit, texts } = await open({ 'h.h': HEADER, 'a.c': source, 'b.c': SOURCE });
      for (const { file, at, length, insertion, undo } of edits) {
        const text = texts[file];
        texts[file] = text.slice(0, at % text.length) + insertion + text.slice((at % text.length) + length);
        unit('b.c');
        assert.deepEqual(unit().problems.filter(({ message }) => message.includes('internal')), []);
        assert.equal(snapshot(unit()), snapshot((await open(texts)).unit()));
        if (undo) texts[file] = text;
      }
    }), { seed: 4, numRuns: 25 });
  });
});
