// Checks the analysis against real runs of Lua, cJSON and zlib, probed at function entries and assignments.
//   npx tsx bench/soundness/real/runs.ts [--sabotage NAME] [NAME...]
// Each is analysed twice: as a whole program, and as a library whose `main` is hidden. Exit 1: a run contradicted the analysis.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { parseArgs } from 'node:util';
import { corpusProgram } from '../../corpus';
import { Analyser, subjectPath } from '../analyser';
import { check, Tally } from '../judge';
import { sabotageNamed } from '../sabotage';
import { DEFAULT_SETTINGS, type Subject } from '../subject';
import { withProbes } from './instrument';

interface Workload {
  readonly root: string;
  readonly main: string;
  readonly library: readonly string[];
  /** Command lines, run in order in one scratch folder. */
  readonly runs: readonly (readonly string[])[];
}

const filesIn = (folder: string, pattern: RegExp) =>
  fs.readdirSync(folder).filter((name) => pattern.test(name)).sort().map((name) => path.join(folder, name));

function zlib(main: string, runs: (root: string) => string[][]): Workload {
  const { root } = corpusProgram('zlib');
  return { root, main: path.join(root, 'test', main), library: filesIn(root, /\.c$/), runs: runs(root) };
}

const WORKLOADS: Readonly<Record<string, () => Workload>> = {
  lua() {
    const { root } = corpusProgram('lua5.4');
    return { root, main: path.join(root, 'lua.c'), library: filesIn(root, /^(?!luac?\.c).*\.c$/), runs: [[path.join(__dirname, 'workload.lua')]] };
  },
  cjson() {
    const { root } = corpusProgram('cjson');
    const inputs = [...filesIn(path.join(root, 'tests/inputs'), /^test\d+$/), ...filesIn(path.join(root, 'tests/json-patch-tests'), /tests\.json$/)];
    return { root, main: path.join(__dirname, 'json-driver.c'), library: filesIn(root, /^cJSON.*\.c$/), runs: [inputs] };
  },
  'zlib-example': () => zlib('example.c', () => [[]]),
  'zlib-minigzip': () => zlib('minigzip.c', (root) => ['-1', '-9', '-h', '-r'].flatMap((level) =>
    [['-c', level, path.join(root, 'deflate.c'), '>packed.gz'], ['-d', '-c', 'packed.gz']])),
};

function instrumented(analyser: Analyser, name: string, { root, main, library, runs }: Workload): Subject {
  const files = [main, ...library].map((file) => ({ name: path.basename(file), text: fs.readFileSync(file, 'utf8'), hidden: false }));
  const plain: Subject = { name, files, settings: DEFAULT_SETTINGS, real: { includePath: root, runs } };
  const { units } = analyser.subject(plain);
  return { ...plain, files: files.map((file, index) => ({ ...file, text: withProbes(subjectPath(file.name), file.text, units[index].definitions) })) };
}

/** One in 25 of the pairs that never overlapped. */
const sampleApart = (probe: number, left: number, right: number) => (probe + 7 * left + 11 * right) % 25 === 0;

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { sabotage: { type: 'string' } } });
  const analyser = await Analyser.create(sabotageNamed(values.sabotage));
  for (const name of positionals.length > 0 ? positionals : Object.keys(WORKLOADS)) {
    if (!(name in WORKLOADS)) throw new Error(`No workload ${name}. There are ${Object.keys(WORKLOADS).join(', ')}.`);
    const whole = instrumented(analyser, name, WORKLOADS[name]());
    const library = { ...whole, name: `${name} without its main`, files: whole.files.map((file, index) => ({ ...file, hidden: index === 0 })) };
    for (const subject of [whole, library]) {
      const tally = new Tally();
      const [findings] = check(analyser, [subject], { tally, sampleApart });
      for (const { kind, message } of findings) console.log(`[${kind}] ${message}`);
      console.log(`${subject.name}: ${findings.length} findings\n${tally.summary()}`);
      console.log(`never-overlapping pairs that get "no": ${tally.precision('relate')}\n`);
      if (findings.length > 0) process.exitCode = 1;
    }
  }
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 2;
});
