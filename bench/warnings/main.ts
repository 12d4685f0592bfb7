// Measures the warnings through the built command. docs/rules.md gives the method and the figures.
//   npx tsx bench/warnings/main.ts recall|rivals|noise [PROGRAM...]
//   npx tsx bench/warnings/main.ts speed
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { RULE_NAMES, type RuleName } from '../../server/src/checks/rules';
import { CORPUS_NAMES, corpusProgram, type CorpusName, type CorpusProgram } from '../corpus';
import { BUGS, type Bug } from './bugs';
import { plant, type Copy, type Planted } from './plant';
import { reports, RIVALS, runRival, type Rival } from './rivals';

const COMMAND = path.resolve(__dirname, '../../dist/aliaslens.js');
const COPIES = path.resolve(__dirname, '../../.cache/planted');

interface Reported {
  readonly rule: RuleName;
  readonly message: string;
  readonly location: { readonly file: string; readonly line: number };
}

function check({ root, files }: CorpusProgram, paths = files.map((file) => file.path)): Reported[] {
  const args = [COMMAND, 'check', '--format', 'json', '--root', root, ...paths];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8', maxBuffer: 1 << 28 });
  if (status !== 0 && status !== 1) throw new Error(`aliaslens check failed on ${root}: ${stderr}`);
  const { warnings } = JSON.parse(stdout) as { warnings: Reported[] };
  return warnings.map((warning) => ({ ...warning, location: { ...warning.location, file: path.resolve(root, warning.location.file) } }));
}

function within(warnings: readonly Reported[], { path: file, first, last }: Planted): Reported[] {
  return warnings.filter(({ location }) => location.file === file && first <= location.line && location.line <= last);
}

function* plantings(names: readonly CorpusName[], variant: 'bad' | 'good'): Generator<Copy> {
  for (const name of names) {
    const bugs = BUGS.filter(({ program }) => program === name);
    if (bugs.length > 0) yield plant(name, bugs, variant, COPIES);
  }
}

function describe({ rule, program, host }: Bug): string {
  return `${rule} in ${program}'s ${host}()`;
}

function printTable(names: readonly CorpusName[], found: Record<string, ReadonlySet<Bug>>): void {
  const bugs = BUGS.filter(({ program }) => names.includes(program));
  const row = (some: readonly Bug[]): Record<string, number> => ({
    planted: some.length,
    ...Object.fromEntries(Object.entries(found).map(([tool, set]) => [tool, some.filter((bug) => set.has(bug)).length])),
  });
  console.table({ ...Object.fromEntries(RULE_NAMES.map((rule) => [rule, row(bugs.filter((bug) => bug.rule === rule))])), all: row(bugs) });
}

function recall(names: readonly CorpusName[]): void {
  const found = { found: new Set<Bug>(), 'warned after the repair': new Set<Bug>() };
  for (const variant of ['bad', 'good'] as const) {
    for (const { program, planted } of plantings(names, variant)) {
      const warnings = check(program, [...new Set(planted.map((place) => place.path))]);
      for (const place of planted) {
        const here = within(warnings, place);
        if (variant === 'good') {
          for (const { message } of here) console.log(`after the repair of ${describe(place.bug)}: ${message}`);
          if (here.length > 0) found['warned after the repair'].add(place.bug);
        } else if (here.some(({ rule }) => rule === place.bug.rule)) {
          found.found.add(place.bug);
        } else {
          console.log(`missed ${describe(place.bug)}`);
        }
      }
    }
  }
  printTable(names, found);
}

function rivals(names: readonly CorpusName[]): void {
  const tools = Object.keys(RIVALS) as Rival[];
  const found = Object.fromEntries([...tools, 'any of them'].map((tool) => [tool, new Set<Bug>()]));
  const outputs = new Map<string, string | undefined>();
  for (const { program, planted } of plantings(names, 'bad')) {
    for (const place of planted) {
      for (const tool of tools) {
        const command = RIVALS[tool](program.files.find((file) => file.path === place.path)!, place.bug.host);
        const key = command.join(' ');
        if (!outputs.has(key)) outputs.set(key, runRival(command));
        const output = outputs.get(key);
        if (output === undefined) console.log(`${tool} ran out of time on ${describe(place.bug)}`);
        else if (reports(output, place)) for (const column of [tool, 'any of them']) found[column].add(place.bug);
      }
    }
  }
  printTable(names, found);
}

function noise(names: readonly CorpusName[]): void {
  const rows = names.map((name) => {
    const program = corpusProgram(name);
    const warnings = check(program);
    for (const { rule, message, location } of warnings) console.log(`${path.relative('.', location.file)}:${location.line}: ${message} [${rule}]`);
    const lines = program.files.reduce((sum, file) => sum + fs.readFileSync(file.path, 'latin1').split('\n').length - 1, 0);
    return [name, { lines, warnings: warnings.length }];
  });
  console.table(Object.fromEntries(rows));
}

function speed(): void {
  const lua = corpusProgram('lua5.4');
  const seconds = (run: () => unknown): number => {
    const start = performance.now();
    run();
    return Math.round((performance.now() - start) / 100) / 10;
  };
  const own = seconds(() => check(lua));
  const gcc = seconds(() => lua.files.map((file) => runRival(['gcc', '-c', '-fanalyzer', '-o', '/dev/null', ...file.flags, file.path])));
  const clang = seconds(() => lua.files.map((file) => runRival(RIVALS['clang --analyze'](file))));
  console.table({ 'aliaslens check': { seconds: own }, 'gcc -fanalyzer': { seconds: gcc }, 'clang --analyze': { seconds: clang } });
  console.log(`${(own / Math.min(gcc, clang)).toFixed(2)} of the faster one's time (target: at most 0.5)`);
}

const MEASURES: Record<string, (names: readonly CorpusName[]) => void> = { recall, rivals, noise, speed };
const [measure, ...chosen] = process.argv.slice(2);
if (!Object.hasOwn(MEASURES, measure) || chosen.some((name) => !CORPUS_NAMES.includes(name as CorpusName))) {
  console.error(`Usage: tsx bench/warnings/main.ts ${Object.keys(MEASURES).join('|')} [${CORPUS_NAMES.join('|')}]...`);
  process.exit(2);
}
MEASURES[measure](chosen.length > 0 ? (chosen as CorpusName[]) : CORPUS_NAMES);
