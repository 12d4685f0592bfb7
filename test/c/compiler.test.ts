// The front end's parse, types, constants, layouts and initialisers, checked by real compilers. Skipped where there is none.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomExpressions, randomRecords } from '../../bench/conformance/random';
import { COMPILERS, witness } from '../../bench/conformance/witness';
import { Preprocessor } from '../../server/src/c/preprocessor/preprocessor';
import { messages, open } from './front-end';

const works = ([name, ...flags]) =>
  spawnSync(name, [...flags, '-fsyntax-only', '-xc', '-'], { input: '#ifndef __SEG_FS\n#error not x86\n#endif' }).status === 0;
const sample = (name) => readFileSync(join(__dirname, 'samples', name), 'utf8');

async function check(context, text, target, standard = 'gnu17') {
  if (!works(COMPILERS[target])) context.skip();
  const { unit, files, options } = await open({ 'a.c': text }, { target, standard });
  assert.deepEqual(messages(unit()), []);
  return witness(unit(), new Preprocessor(files).unit('/src/a.c', options).runs, [...COMPILERS[target], `-std=${standard}`]);
}

describe('the front end and the compiler agree', () => {
  for (const [name, standard] of [['ambiguous.c', 'gnu17'], ['old-style.c', 'gnu89'], ['gnu.c', 'gnu17'], ['initializers.c', 'gnu17']]) {
    for (const target of ['LP64', 'ILP32']) {
      it(`on ${name} for ${target}`, async function () {
        const { failures, counts } = await check(this, sample(name), target, standard);
        assert.deepEqual(failures, []);
        assert.ok(counts.expressions > 10);
      });
    }
  }

  for (const target of ['LP64', 'ILP32', 'LLP64']) {
    it(`on random records for ${target}`, async function () {
      const { failures, counts } = await check(this, randomRecords(1, 150, target), target);
      assert.deepEqual(failures, []);
      assert.ok(counts.records >= 150);
    });

    it(`on random expressions for ${target}`, async function () {
      const { failures, counts } = await check(this, randomExpressions(1, 150), target);
      assert.deepEqual(failures, []);
      assert.ok(counts.expressions > 500 && counts.constants > 300);
    });
  }

  it('but not when the front end is wrong', async function () {
    if (!works(COMPILERS.LP64)) this.skip();
    const text = 'struct s { char c; long l : 40; long m; } v = { 1, 2, 3 }; long f(long a) { return a - a - a; }';
    const { unit, files, options } = await open({ 'a.c': text }, { target: 'ILP32' });
    const [{ value }] = unit().definitions[1].definition.body.body;
    Object.assign(value.left, { first: value.left.right.first, last: value.last });
    const { failures } = witness(unit(), new Preprocessor(files).unit('/src/a.c', options).runs, COMPILERS.LP64);
    assert.match(failures.join('\n'), /with our brackets[^]*static assertion failed/);
  });
});
