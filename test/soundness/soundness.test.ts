// Runs C programs and holds the analysis against what they did. `bench/soundness` does the same at length.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Analyser } from '../../bench/soundness/analyser';
import { generate } from '../../bench/soundness/generator/generate';
import { render } from '../../bench/soundness/generator/render';
import { check, Tally } from '../../bench/soundness/judge';
import { parseSubject } from '../../bench/soundness/subject';

const PROGRAMS = join(__dirname, 'programs');
const QUICK_BATCH = 25;

describe('soundness against runs', () => {
  let analyser;
  before(async () => (analyser = await Analyser.create()));

  for (const name of readdirSync(PROGRAMS)) {
    it(name, () => {
      const tally = new Tally();
      assert.deepEqual(check(analyser, [parseSubject(name, readFileSync(join(PROGRAMS, name), 'utf8'))], { tally }), [[]]);
      assert.ok(tally.probes > 0);
    });
  }

  it('a batch of generated programs', () => {
    const tally = new Tally();
    const subjects = Array.from({ length: QUICK_BATCH }, (_, seed) => render(generate(seed)));
    const sampleApart = (probe, left, right) => (probe + left + right) % 10 === 0;
    const failures = check(analyser, subjects, { tally, sampleApart })
      .flatMap((findings, seed) => findings.map(({ message }) => `seed ${seed}: ${message}`));
    assert.deepEqual(failures, []);
    assert.ok(tally.overlapping > QUICK_BATCH);
    const kinds = ['graphs no', 'relate no', 'relate must', 'relate condition', 'aliases no', 'state value'];
    assert.deepEqual(kinds.filter((kind) => tally.of(kind) === 0), []);
  });
});
