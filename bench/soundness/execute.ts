// Compiles subjects with gcc, their probes turned into calls of runtime.c, and runs each with eight inputs.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';
import { isHeader, probesOf, type Probe, type Subject } from './subject';

/** A probe with C conditions that should hold whenever it is reached. They may use `oracle_overlap` and `oracle_at[i]`, `oracle_size[i]`. */
export interface Watch {
  readonly probe: Probe;
  readonly assertions: readonly string[];
}

export interface Experiment {
  readonly subject: Subject;
  readonly watches: readonly Watch[];
  /** Declarations to add at the end of a line, such as copies of the parameters at a function's opening brace. */
  readonly insertions?: readonly { readonly file: string; readonly line: number; readonly text: string }[];
}

export const plainExperiment = (subject: Subject): Experiment =>
  ({ subject, watches: probesOf(subject).map((probe) => ({ probe, assertions: [] })) });

export interface Sighting {
  readonly reached: boolean;
  /** `left < right` are positions among the probe's pointers. */
  overlapped(left: number, right: number): boolean;
  differed(left: number, right: number): boolean;
  /** `invalid`: gcc rejected it. */
  outcome(assertion: number): 'held' | 'failed' | 'invalid';
}

export interface Execution {
  /** Why the subject did not compile or run to its end. Nothing that it saw counts then. */
  readonly failure?: string;
  /** One per watch. */
  readonly sightings: readonly Sighting[];
}

const DECLARATIONS = `extern unsigned char *oracle_flags;
int oracle_rand(void);
int oracle_overlap(const volatile void *, unsigned long, const volatile void *, unsigned long);
void oracle_probe(int, int, const volatile void *const *, const unsigned long *);
`;
const GCC = ['-std=gnu17', '-O0', '-w', '-pipe', '-pthread', '-ftrack-macro-expansion=0', '-Wno-error=implicit-int', '-Drand=oracle_rand', '-DTYPO='];
const FOR_REAL_PROGRAMS = ['-ftrivial-auto-var-init=pattern', ...['malloc', 'calloc', 'realloc', 'free'].map((name) => `-D${name}=oracle_${name}`)];
const SANITIZERS = ['-fsanitize=address,undefined', '-fno-sanitize-recover=all'];
const SANITIZER_OPTIONS = 'detect_leaks=0:allocator_may_return_null=1:detect_stack_use_after_return=1:symbolize=0';

const pairsAmong = (count: number) => (count * (count - 1)) / 2;

/** Numbers the flags that one compilation's probes set, and writes their code. */
class Instrumenter {
  flagCount = 0;
  private readonly firstFlag = new Map<Watch, number>();
  /** The flags of assertions that gcc rejected. */
  readonly invalid = new Set<number>();

  constructor(experiments: readonly Experiment[]) {
    for (const watch of experiments.flatMap(({ watches }) => watches)) {
      this.firstFlag.set(watch, this.flagCount);
      this.flagCount += 1 + pairsAmong(watch.probe.pointers.length) + watch.assertions.length;
    }
  }

  private assertionFlag(watch: Watch, assertion: number): number {
    return this.firstFlag.get(watch)! + 1 + pairsAmong(watch.probe.pointers.length) + assertion;
  }

  /** Each assertion stands on the line of the pretended file `assertion` that its flag numbers, so gcc's errors identify it. */
  lines({ subject, watches, insertions = [] }: Experiment, file: number): string[] {
    const { name, text } = subject.files[file];
    const lines = text.split('\n');
    for (const watch of watches.filter(({ probe }) => probe.file === name)) {
      const { pointers, line, statement } = watch.probe;
      const checks = watch.assertions.map((assertion, index) => {
        const flag = this.assertionFlag(watch, index);
        if (this.invalid.has(flag)) return '';
        return `\n#line ${flag} "assertion"\nif (!(${assertion})) oracle_flags[${flag}] = 1;\n#line ${line + 1} "${name}"\n`;
      });
      lines[line] = `{ const volatile void *oracle_at[] = { ${[...pointers, '0'].join(', ')} };`
        + ` unsigned long oracle_size[] = { ${[...pointers.map((pointer) => `sizeof *(${pointer})`), '0'].join(', ')} };`
        + ` oracle_probe(${this.firstFlag.get(watch)}, ${pointers.length}, oracle_at, oracle_size);${checks.join('')} } ${statement}`;
    }
    for (const insertion of insertions) if (insertion.file === name) lines[insertion.line] += insertion.text;
    return lines;
  }

  sighting(watch: Watch, flags: string): Sighting {
    const first = this.firstFlag.get(watch)!;
    const pair = (left: number, right: number) => Number(flags[first + 1 + pairsAmong(right) + left]);
    return {
      reached: flags[first] === '4',
      overlapped: (left, right) => (pair(left, right) & 1) !== 0,
      differed: (left, right) => (pair(left, right) & 2) !== 0,
      outcome: (assertion) => {
        const flag = this.assertionFlag(watch, assertion);
        return this.invalid.has(flag) ? 'invalid' : flags[flag] === '0' ? 'held' : 'failed';
      },
    };
  }
}

/** Subjects that say how are merged into one unit, with macros that give their global names a prefix. */
function translationUnits(experiments: readonly Experiment[], instrumenter: Instrumenter): string[] {
  const mains = experiments.map((_, index) => `p${index}_main`);
  const merged = [DECLARATIONS, experiments.find(({ subject }) => subject.merging)?.subject.merging?.prelude ?? ''];
  const separate: string[] = [];
  for (const [index, experiment] of experiments.entries()) {
    const { merging, files } = experiment.subject;
    for (const [file, { name }] of files.entries()) {
      if (isHeader(name)) continue;
      const lines = instrumenter.lines(experiment, file);
      if (!merging) {
        separate.push([DECLARATIONS, `#define main ${mains[index]}`, `#line 1 "${name}"`, ...lines].join('\n'));
        continue;
      }
      const { preambleLines, statics } = merging.files[file];
      const prefixes = new Map([
        ...merging.files.flatMap(({ externals }) => externals).map((symbol) => [symbol, `p${index}`] as const),
        ...statics.map((symbol) => [symbol, `p${index}f${file}`] as const),
      ]);
      merged.push(...[...prefixes].map(([symbol, prefix]) => `#define ${symbol} ${prefix}_${symbol}`), `#line ${preambleLines + 1} "${name}"`);
      merged.push(...lines.slice(preambleLines), ...[...prefixes.keys()].map((symbol) => `#undef ${symbol}`));
    }
  }
  merged.push(`int ${mains.map((main) => `${main}()`).join(', ')};`, `int (*const oracle_programs[])(int, char **) = { ${mains.join(', ')} };`);
  merged.push(`const int oracle_program_count = ${mains.length}, oracle_flag_count = ${instrumenter.flagCount};\n`);
  return [merged.join('\n'), ...separate];
}

/** The folders in which gcc looks for `<...>`. */
export function machineHeaders(): string[] {
  const { stderr } = spawnSync('gcc', ['-E', '-v', '-x', 'c', '-'], { input: '', encoding: 'utf8' });
  return [...(stderr ?? '').matchAll(/^ (\/\S+)$/gm)].map((match) => path.resolve(match[1]));
}

let workshop: string | undefined;

/** A temporary folder that holds the compiled runtime. */
function workshopFolder(): string {
  if (workshop) return workshop;
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'aliaslens-soundness-'));
  process.once('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
  const { error, status, stderr } = spawnSync('gcc', ['-O1', '-c', path.join(__dirname, 'runtime.c')], { cwd: folder, encoding: 'utf8' });
  if (status !== 0) throw new Error(`The soundness checks need a working gcc: ${error?.message ?? stderr}`);
  return (workshop = folder);
}

/**
 * With `sanitize`, AddressSanitizer and UndefinedBehaviorSanitizer vouch that the programs are well defined.
 * Subjects that cannot be merged share one link, so pass at most one of them.
 */
export function execute(experiments: readonly Experiment[], sanitize = false): Execution[] {
  const cwd = workshopFolder();
  const captured = { cwd, encoding: 'utf8', maxBuffer: 1 << 28 } as const;
  const instrumenter = new Instrumenter(experiments);
  const { real } = experiments[0].subject;
  const options = [...GCC, ...(sanitize ? SANITIZERS : []), ...(real ? [...FOR_REAL_PROGRAMS, `-I${real.includePath}`] : [])];
  for (const { name, text } of experiments[0].subject.files) if (isHeader(name)) fs.writeFileSync(path.join(cwd, name), text);
  for (;;) {
    const units = translationUnits(experiments, instrumenter).map((text, index) => {
      fs.writeFileSync(path.join(cwd, `unit${index}.c`), text);
      return `unit${index}.c`;
    });
    const { status, stderr } = spawnSync('gcc', [...options, ...units, 'runtime.o', '-lm', '-o', 'subjects'], captured);
    if (status === 0) break;
    const rejected = [...stderr.matchAll(/^assertion:(\d+):.* error: /gm)].map((match) => Number(match[1]))
      .filter((flag) => !instrumenter.invalid.has(flag));
    for (const flag of rejected) instrumenter.invalid.add(flag);
    if (rejected.length > 0) continue;
    const cause = stderr.split('\n').find((line) => /error|undefined/.test(line));
    if (experiments.length === 1) return [{ failure: `gcc rejects it: ${cause}`, sightings: [] }];
    const half = experiments.length >> 1;
    return [...execute(experiments.slice(0, half), sanitize), ...execute(experiments.slice(half), sanitize)];
  }
  const commands = real?.runs.flatMap((run) => ['--', ...run]) ?? [];
  const { stdout, stderr } = spawnSync('./subjects', commands, { ...captured, env: { ASAN_OPTIONS: SANITIZER_OPTIONS } });
  const flags = /^flags (\d*)$/m.exec(stdout)?.[1];
  if (flags === undefined) throw new Error(`The instrumented programs gave no report: ${stderr}`);
  const reports = experiments.length === 1 ? /.*(runtime error|ERROR).*/.exec(stderr)?.[0] ?? '' : '';
  return experiments.map(({ watches }, index) => {
    const failed = new RegExp(`^failed ${index} (.*)`, 'm').exec(stdout);
    if (failed) return { failure: `it failed ${failed[1]} ${reports}`.trim(), sightings: [] };
    return { sightings: watches.map((watch) => instrumenter.sighting(watch, flags)) };
  });
}
