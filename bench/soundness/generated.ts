// Checks the analysis against runs of generated programs, or of programs in files.
//   npx tsx bench/soundness/generated.ts [--count 200] [--from SEED] [--feature NAME] [--shrink N]
//     [--sanitize] [--sabotage NAME] [--print] [FILE.c...]
// Exit 1: a run contradicted the analysis. The first N failing programs are shrunk and printed.
import * as fs from 'node:fs';
import { parseArgs } from 'node:util';
import { Analyser } from './analyser';
import { generate } from './generator/generate';
import { render } from './generator/render';
import { FEATURES } from './generator/sorts';
import { check, Tally, type Finding } from './judge';
import { sabotageNamed } from './sabotage';
import { shrink } from './shrink';
import { parseSubject, printSubject } from './subject';

/** Programs per run of gcc. */
const BATCH = 50;
const PROGRESS = 10 * BATCH;

/** A third of the never-overlapping pairs among a probe's first five pointers; its other pointers are there only to find faults. */
const sampleApart = (probe: number, left: number, right: number) => right < 5 && (probe + left + right) % 3 === 0;

async function main(): Promise<void> {
  const { values, positionals: files } = parseArgs({
    allowPositionals: true,
    options: {
      count: { type: 'string', default: '200' },
      from: { type: 'string', default: '0' },
      shrink: { type: 'string', default: '3' },
      feature: { type: 'string' },
      sabotage: { type: 'string' },
      sanitize: { type: 'boolean' },
      print: { type: 'boolean' },
    },
  });
  const [count, from, shrinks] = (['count', 'from', 'shrink'] as const).map((name) => {
    if (!/^\d+$/.test(values[name])) throw new Error(`--${name} takes a whole number, not "${values[name]}".`);
    return Number(values[name]);
  });
  const feature = FEATURES.find((name) => name === values.feature);
  if (values.feature && !feature) throw new Error(`--feature takes one of: ${FEATURES.join(', ')}.`);
  if (values.print) return void console.log(printSubject(render(generate(from, feature))));

  const analyser = await Analyser.create(sabotageNamed(values.sabotage));
  const options = { tally: new Tally(), sanitize: values.sanitize };
  let failing = 0;
  const report = (name: string, findings: readonly Finding[]) => {
    for (const { kind, message } of findings) console.log(`${name}: [${kind}] ${message}`);
    if (findings.length > 0) failing++;
  };
  for (const file of files) report(file, check(analyser, [parseSubject(file, fs.readFileSync(file, 'utf8'))], options)[0]);
  for (let first = from; files.length === 0 && first < from + count; first += BATCH) {
    if (first > from && (first - from) % PROGRESS === 0) console.error(`${first - from} programs checked, ${failing} with a finding`);
    const trees = Array.from({ length: Math.min(BATCH, from + count - first) }, (_, index) => generate(first + index, feature));
    for (const [index, findings] of check(analyser, trees.map(render), { ...options, sampleApart }).entries()) {
      report(trees[index].name, findings.slice(0, 1));
      if (findings.length === 0 || failing > shrinks) continue;
      const { subject, finding } = shrink(analyser, trees[index], findings[0]);
      console.log(`shrunk to: ${finding.message}\n${printSubject(subject)}`);
    }
  }
  console.log(`${options.tally.programs} programs ran, ${failing} with a finding\n${options.tally.summary()}`);
  console.log(`never-overlapping pairs that get "no" from the graphs: ${options.tally.precision('graphs')}`);
  console.log(`with the symbolic layer (target 70%): ${options.tally.precision('relate')}`);
  if (failing > 0) process.exitCode = 1;
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 2;
});
