// What surrounds the rules: trails, suppression, quick fixes, the cache, and a function's summary.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Checker } from '../../server/src/checks/checker';
import { checked, finish } from './support';

const HEADERS = '#include <stdlib.h>\n#include <string.h>\n';
const applied = (text, { range, text: inserted }) => text.slice(0, range.start) + inserted + text.slice(range.end);

describe('a warning', () => {
  it('has a trail from where the alias is made to the access, across files', async () => {
    const { warnings, fixture } = await checked({
      'main.c': 'void release(int *);\nint f(int *p) {\n  int *q = p;\n  release(p);\n  return *q;\n}\n',
      'pool.c': `${HEADERS}void release(int *block) { free(block); }\n`,
    });
    const [{ location, trail }] = warnings('main.c');
    const text = ({ file, start, end }) => fixture.read(file).slice(start, end);
    assert.equal(text(location), '*q');
    assert.deepEqual(trail.slice(1).map((step) => [text(step.location), step.message]), [
      ['release(p)', "'p' is passed to release()"], ['free(block)', "'block' is freed by free()"], ['*q', "'*q' is read here"],
    ]);
    assert.match(trail[0].message, /q = p/);
  });

  it('in a header that two files use appears once', async () => {
    const user = (name) => `#include "shared.h"\nint *${name}(void) { return leak(); }\n`;
    const { warnings } = await checked({ 'shared.h': 'static int *leak(void) { int x; return &x; }\n', 'a.c': user('a'), 'b.c': user('b') });
    assert.deepEqual(['shared.h', 'a.c', 'b.c'].map((name) => warnings(name).length), [1, 0, 0]);
  });

  it('does not come from half-typed code or missing types', async () => {
    const { warnings } = await checked({
      'a.c': '#include "absent.h"\nint f(void) { handle_t h; int n; FILL(n); fill(h); return n + h.size; }\nint g(void) { int n; n = ; return n; }\n',
    });
    assert.deepEqual(warnings('a.c'), []);
  });
});

describe('suppression', () => {
  const rulesIn = async (body) => (await checked({ 'a.c': `${HEADERS}int f(int *p) {\nfree(p);\n${body}\n}\n` })).warnings('a.c')
    .map(({ rule }) => rule);

  it('works on the line and on the lines above, for the named rules', async () => {
    assert.deepEqual(await rulesIn('return *p; // aliaslens-ignore use-after-free'), []);
    assert.deepEqual(await rulesIn('/* aliaslens-ignore double-free, use-after-free: a test */\nreturn *p;'), []);
    assert.deepEqual(await rulesIn('// aliaslens-ignore use-after-free\n// aliaslens-ignore double-free\nreturn *p;'), []);
  });

  it('leaves other rules and other lines alone', async () => {
    assert.deepEqual(await rulesIn('return *p; // aliaslens-ignore double-free'), ['use-after-free']);
    assert.deepEqual(await rulesIn('; // aliaslens-ignore use-after-free\nreturn *p;'), ['use-after-free']);
  });
});

describe('quick fixes', () => {
  const shifting = (name) => `${HEADERS}#define COPY memcpy\nvoid f(char *s) {\n\t${name}(s, s + 1, 4);\n}\n`;

  for (const newline of ['\n', '\r\n']) {
    it(`each remove the warning, with ${JSON.stringify(newline)} line ends`, async () => {
      const text = shifting('memcpy').replaceAll('\n', newline);
      const { warnings, fixture } = await checked({ 'a.c': text });
      const results = warnings('a.c')[0].fixes.map((fix) => applied(text, fix));
      assert.deepEqual(results, [shifting('memmove'), shifting('// aliaslens-ignore overlapping-copy\n\tmemcpy')].map((s) =>
        s.replaceAll('\n', newline)));
      for (const result of results) {
        fixture.update({ 'a.c': result });
        assert.deepEqual(warnings('a.c'), []);
      }
    });
  }

  it('do not rewrite a macro', async () => {
    const { warnings } = await checked({ 'a.c': shifting('COPY') });
    assert.deepEqual(warnings('a.c')[0].fixes.map(({ kind }) => kind), ['suppress']);
  });
});

describe('after an edit', () => {
  const main = (limit) => `void release(int *);\nint use(int *p) { release(p); return *p; }\nint other(int n) { return n < ${limit}; }\n`;
  const pool = (body) => `${HEADERS}void release(int *block) { ${body} }\n`;

  it('only the changed function is checked again, and warnings follow moved code', async () => {
    const { warnings, fixture, checker } = await checked({ 'main.c': main(1), 'pool.c': pool('free(block);') });
    assert.equal(warnings('main.c')[0].line, 2);
    const before = checker.inspections;
    fixture.update({ 'main.c': `\n\n${main(2)}` });
    assert.equal(warnings('main.c')[0].line, 4);
    assert.equal(checker.inspections - before, 1);
  });

  it('a callee in another file brings a warning and takes it away', async () => {
    const { warnings, fixture } = await checked({ 'main.c': main(1), 'pool.c': pool('*block = 0;') });
    const counts = ['*block = 0;', 'free(block);', '*block = 1;'].map((body) => {
      fixture.update({ 'pool.c': pool(body) });
      return warnings('main.c').length;
    });
    assert.deepEqual(counts, [0, 1, 0]);
  });

  it('that changes an interface, a hasty run checks only the caller again', async () => {
    const { warnings, fixture, checker } = await checked({ 'main.c': main(1), 'pool.c': pool('') });
    assert.deepEqual(warnings('main.c'), []);
    const before = checker.inspections;
    fixture.update({ 'pool.c': pool('free(block);') });
    assert.equal(finish(checker.warnings(fixture.path('main.c'), { hasty: true })).length, 1);
    assert.equal(checker.inspections - before, 1);
  });

  it('the warnings are those of a new checker, also when a run was abandoned', async () => {
    const statements = ['free(p);', '*p = 1;', 'kept = p;', 'kept = 0;', 'a(p, n);', 'b(p, 0);', 'b(&n, n);', 'if (n) return;', 'p = kept;'];
    const edit = fc.record({ name: fc.constantFrom('a', 'b', 'c'), body: fc.array(fc.constantFrom(...statements), { maxLength: 3 }),
      abandon: fc.boolean() });
    const file = (name, body) => `${HEADERS}int *kept;\nvoid a(int *, int), b(int *, int);\nvoid ${name}(int *p, int n) { ${body.join(' ')} }\n`;
    const { fixture, checker } = await checked({ 'a.c': file('a', []), 'b.c': file('b', []), 'c.c': file('c', []) });
    const all = (some) => ['a.c', 'b.c', 'c.c'].flatMap((name) => finish(some.warnings(fixture.path(name))));
    let seen = 0;
    for (const { name, body, abandon } of fc.sample(edit, { seed: 6, numRuns: 80 })) {
      fixture.update({ [`${name}.c`]: file(name, body) });
      if (abandon) {
        checker.warnings(fixture.path('c.c')).next();
        continue;
      }
      const fresh = all(new Checker(fixture.program, { read: fixture.read }));
      assert.deepEqual(all(checker), fresh);
      seen += fresh.length;
    }
    assert.ok(seen > 0);
  });
});

describe("a function's summary", () => {
  const text = `${HEADERS}struct entry { char *name; int count; }; struct point { int x, y; }; const char *last;
    char *set_name(struct entry *e, const char *name) { free(e->name); e->name = strdup(name); last = name; e->count++; return e->name; }
    void rotate(struct point *out, const struct point *in) { out->x = -in->y; out->y = in->x; }
    void add(struct point *out, const struct point *in) { out->x += in->x; out->y += in->y; }
    char *copy(char *to, const char *from) { elsewhere(); return strcpy(to, from) + 1; }`;
  let summaryAt;
  before(async () => {
    const { checker, fixture } = await checked({ 'a.c': text });
    summaryAt = (word) => checker.summaryAt(fixture.path('a.c'), text.indexOf(word) + 1);
  });

  it('lists what it reads, writes, frees, keeps and returns', () => {
    const { reads, writes, frees, keeps, returns, unsafeToAlias, complete } = summaryAt('set_name');
    assert.deepEqual({ reads, writes, frees, keeps, returns: [...returns].sort(), complete }, {
      reads: ['e->name', 'e->count', '*name'], writes: ['e->name', 'e->count', 'last'], frees: ['e->name'], keeps: ['name in last'],
      returns: ['NULL', 'a new heap block'], complete: true,
    });
    assert.deepEqual(unsafeToAlias.map(({ left, right }) => [left, right]), [['e->name', 'name']]);
  });

  it('names the parameters that are unsafe to alias', () => {
    assert.deepEqual(summaryAt('rotate').unsafeToAlias, [{ left: 'out', right: 'in', reason: "'in' is read after 'out' is written" }]);
    assert.deepEqual(summaryAt('add').unsafeToAlias, []);
    assert.deepEqual(summaryAt('copy').unsafeToAlias, [{ left: 'to', right: 'from', reason: 'passed to strcpy()' }]);
  });

  it('says when unknown code runs', () => assert.equal(summaryAt('copy').complete, false));

  it('is given at a call, also of the library, and nowhere else', () => {
    assert.deepEqual(summaryAt('free(').frees, ['block']);
    assert.equal(summaryAt('e->count'), null);
    assert.equal(summaryAt('elsewhere'), null);
  });
});
