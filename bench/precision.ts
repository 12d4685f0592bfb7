// How sharp the answers are on the corpus, with the graphs alone and with symbolic evaluation.
//   npx tsx bench/precision.ts [NAME...]
// A subject is a pointer expression where the user wrote it; subjects are sampled evenly through each program. Each is paired with
// every other pointer expression of its function that can be named there, except those that merely add to it or it to them.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { FrontEnd } from '../server/src/c/front-end';
import { sitesOf, type Site } from '../server/src/ir/sites';
import type { Procedure, ProgramFacts } from '../server/src/program/facts';
import { Program } from '../server/src/program/program';
import { candidatesAt, keyOf, pointerSites } from '../server/src/queries/candidates';
import { baseOf, pointeeSize } from '../server/src/queries/pointers';
import { spellingOf } from '../server/src/queries/wording';
import { symbolicOf } from '../server/src/symbolic/engine';
import { noFlags, parseFlags, type Flags } from '../server/src/workspace/flags';
import { systemPaths } from '../server/src/workspace/system-headers';
import { corpusProgram, CORPUS_NAMES, type CorpusName } from './corpus';
import { markdownTable, median, note, quantile, whole } from './measure';

const SUBJECTS = 400;
const MODELS = path.resolve(__dirname, '../server/models');

export async function analyseCorpus(name: CorpusName): Promise<ProgramFacts> {
  const texts = new Map<string, string | undefined>();
  const read = (file: string): string | undefined => {
    if (!texts.has(file)) texts.set(file, fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(file, 'utf8') : undefined);
    return texts.get(file);
  };
  const frontEnd = await FrontEnd.create({ read }, {
    runtime: require.resolve('web-tree-sitter/web-tree-sitter.wasm'),
    grammar: require.resolve('tree-sitter-c/tree-sitter-c.wasm'),
  });
  const unit = (file: string, flags: Flags, system: string[]) => frontEnd.unit(file, { ...flags, target: 'LP64', systemPaths: system });
  const [library, fallback] = ['library', 'include'].map((folder) => path.join(MODELS, folder));
  const models = fs
    .readdirSync(library)
    .filter((file) => file.endsWith('.c'))
    .map((file) => unit(path.join(library, file), noFlags(), [fallback]));
  const { root, files } = corpusProgram(name);
  const units = files.map((file) => {
    const flags = parseFlags(file.flags, root, { read });
    return unit(file.path, flags, systemPaths(flags, 'LP64', fallback));
  });
  const program = new Program();
  Array.from(
    program.update({
      units,
      models,
      settings: { target: 'LP64', callers: 'workspace', integersHoldPointers: true, callPathSensitive: true },
    }),
  );
  return program;
}

export function sampleSubjects(program: ProgramFacts, count: number): { procedure: Procedure; site: Site }[] {
  const all = program.functions().flatMap((procedure) =>
    pointerSites(sitesOf(procedure.ir))
      .filter(({ expression }) => spellingOf(procedure, expression) !== undefined)
      .map((site) => ({ procedure, site })));
  const taken = Math.min(count, all.length);
  return Array.from({ length: taken }, (_, index) => all[Math.floor((index * all.length) / taken)]);
}

const percent = (part: number, all: number): string => `${((100 * part) / all).toFixed(1)}%`;
const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

function measure(program: ProgramFacts): string[] {
  const counts = sampleSubjects(program, SUBJECTS).map(({ procedure, site: { expression, point, value } }) => {
    const regions = program.regions(procedure);
    const state = symbolicOf(program).at(procedure, point);
    const size = pointeeSize(expression.type);
    const own = [expression, baseOf(expression) ?? expression].map(keyOf);
    const others = candidatesAt(program, procedure, point, expression.first).filter(
      ({ occurrences, key, base }) => occurrences.length > 0 && !own.includes(key) && base !== own[0],
    );
    const open = others.filter((other) =>
      regions.mayOverlap(regions.valueAt(point, value), size, regions.valueAt(point, other.value), other.size),
    );
    const verdicts = open.map((other) => state.relate(value, size, other.value, other.size).verdict);
    const count = (wanted: string): number => verdicts.filter((verdict) => verdict === wanted).length;
    return {
      pairs: others.length,
      graphs: open.length,
      may: count('may'),
      aliases: open.length - count('no'),
      withinBudget: Number(!state.exhausted),
    };
  });
  const column = (key: keyof (typeof counts)[number]): number[] => counts.map((count) => count[key]);
  const [pairs, graphs, may, aliases] = (['pairs', 'graphs', 'may', 'aliases'] as const).map((key) => total(column(key)));
  const sizes = (values: readonly number[]): string => `${median(values)}, ${quantile(values, 0.95)}`;
  return [
    whole(pairs), percent(pairs - graphs, pairs), percent(pairs - aliases, pairs), percent(graphs - may, graphs),
    sizes(column('graphs')), sizes(column('aliases')), percent(total(column('withinBudget')), counts.length),
  ];
}

export async function precision(names: readonly CorpusName[] = CORPUS_NAMES): Promise<string> {
  const rows = [[
    'Program', 'Pairs', 'Apart: graphs', 'Apart: both layers', '`may` verdicts removed',
    'Alias set, graphs: median, p95', 'Both layers: median, p95', 'Hovers within budget',
  ]];
  for (const name of names) {
    note(`${name}: precision`);
    rows.push([name, ...measure(await analyseCorpus(name))]);
  }
  return markdownTable(rows);
}

if (require.main === module) {
  const names = process.argv.slice(2) as CorpusName[];
  const unknown = names.find((name) => !CORPUS_NAMES.includes(name));
  if (unknown) {
    console.error(`"${unknown}" is not in the corpus: ${CORPUS_NAMES.join(', ')}.`);
    process.exitCode = 2;
  } else void precision(names.length > 0 ? names : undefined).then(console.log);
}
