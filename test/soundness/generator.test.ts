// The oracle itself: its programs run, it records what they do, and it notices a broken analysis.
import assert from 'node:assert/strict';
import { Analyser } from '../../bench/soundness/analyser';
import { execute, plainExperiment } from '../../bench/soundness/execute';
import { generate } from '../../bench/soundness/generator/generate';
import { reachable, render } from '../../bench/soundness/generator/render';
import { FEATURES } from '../../bench/soundness/generator/sorts';
import { descendants } from '../../bench/soundness/generator/tree';
import { check } from '../../bench/soundness/judge';
import { SABOTAGE } from '../../bench/soundness/sabotage';
import { shrink } from '../../bench/soundness/shrink';
import { parseSubject, printSubject, probesOf } from '../../bench/soundness/subject';

const inMain = (body) => parseSubject('test', `int main(int argc, char **argv) {\n${body}\nreturn 0;\n}\n`);

describe('the execution oracle', () => {
  it('gives the same program for a seed, and reads back what it prints', () => {
    const text = printSubject(render(generate(7, 'unknown code')));
    assert.equal(printSubject(render(generate(7, 'unknown code'))), text);
    assert.notEqual(printSubject(render(generate(8, 'unknown code'))), text);
    assert.equal(printSubject(parseSubject('copy', text)), text);
  });

  it('generates a program that runs for every feature', () => {
    const executions = execute(FEATURES.map((feature, seed) => plainExperiment(render(generate(seed, feature)))));
    assert.deepEqual(executions.flatMap(({ failure }, index) => (failure ? [`${FEATURES[index]}: ${failure}`] : [])), []);
  });

  it('records overlap by bytes, over all inputs', () => {
    const [{ sightings: [seen, dead] }] = execute([plainExperiment(inMain(`int row[2], *p = row + (argc == 5);
      ; // probe p; row + 1; (char *)row + 3; (int *)0
      if (argc < 0) {
        ; // probe p; p
      }`))]);
    assert.deepEqual([[0, 1], [0, 2], [1, 2], [0, 3]].map((pair) => seen.overlapped(...pair)), [true, true, false, false]);
    assert.ok(seen.differed(0, 1));
    assert.deepEqual([seen.reached, dead.reached], [true, false]);
  });

  it('tells assertions that held, failed and did not compile apart', () => {
    const subject = inMain('; // probe argv');
    const watch = { probe: probesOf(subject)[0], assertions: ['argc > 0', 'argc != 7', 'no_such_name'] };
    const [{ sightings: [seen] }] = execute([{ subject, watches: [watch] }]);
    assert.deepEqual([0, 1, 2].map(seen.outcome), ['held', 'failed', 'invalid']);
  });

  it('discards a program that crashes or does not compile', () => {
    assert.match(execute([plainExperiment(inMain('if (argc == 3) __builtin_trap();'))])[0].failure, /failed with argc 3/);
    assert.match(execute([plainExperiment(inMain('no_such_name++;'))])[0].failure, /gcc rejects it.*no_such_name/);
  });

  it('catches a broken analysis, and shrinks the program that shows it', async () => {
    const analyser = await Analyser.create(SABOTAGE['one-byte-pointees']);
    const length = (tree) => printSubject(render(tree)).length;
    const trees = Array.from({ length: 12 }, (_, seed) => generate(seed)).sort((a, b) => length(a) - length(b));
    const findings = check(analyser, trees.map(render), { sources: ['graphs'] });
    const failing = findings.findIndex((found) => found.length > 0);
    assert.ok(failing >= 0);
    const size = (tree) => [...reachable(tree).keys()].flatMap(({ definition }) => [...descendants(definition)])
      .filter(({ kind }) => kind === 'statement').length;
    const { subject, finding } = shrink(analyser, trees[failing], findings[failing][0]);
    assert.match(finding.message, /graphs says no for .* but they overlapped/);
    assert.ok(size(trees[failing]) <= 2);
    assert.deepEqual(probesOf(subject).map(({ pointers }) => pointers.length), [2]);
  });
});
