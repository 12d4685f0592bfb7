// How sharp the answers are on the corpus, with the graphs alone and with symbolic evaluation.
//   npx tsx bench/precision.ts [NAME...]
// A subject is a pointer expression where the user wrote it; subjects are sampled evenly through each program. Each is paired with
// every other pointer expression of its function that can be named there, except those that merely add to it or it to them.
import * as path from 'node:path';
import { sitesOf, type Site } from '../server/src/ir/sites';
import type { Procedure, ProgramFacts } from '../server/src/program/facts';
import { candidatesAt, keyOf, pointerSites } from '../server/src/queries/candidates';
import { baseOf, pointeeSize } from '../server/src/queries/pointers';
import { spellingOf } from '../server/src/queries/wording';
import { symbolicOf } from '../server/src/symbolic/engine';
import { parseFlags } from '../server/src/workspace/flags';
import { systemPaths } from '../server/src/workspace/system-headers';
import { analyseFiles } from '../test/support/fixture';
import { corpusProgram, CORPUS_NAMES, type CorpusName } from './corpus';
import { markdownTable, median, note, quantile, whole } from './measure';

const SUBJECTS = 400;
const FALLBACK_HEADERS = path.resolve(__dirname, '../server/models/include');

export async function analyseCorpus(name: CorpusName): Promise<ProgramFacts> {
  const { root, files } = corpusProgram(name);
  const options = new Map(files.map(({ path: file, flags: words }) => {
    const flags = parseFlags(words, root, { read: () => undefined });
    return [file, { ...flags, target: 'LP64', systemPaths: systemPaths(flags, 'LP64', FALLBACK_HEADERS) }];
  }));
  return (await analyseFiles([...options.keys()], (file: string) => options.get(file))).program;
}

export function sampleSubjects(program: ProgramFacts, count: number): { procedure: Procedure; site: Site }[] {
  const all = program.functions().flatMap((procedure) =>
    pointerSites(sitesOf(procedure.ir)).filter(({ expression }) => spellingOf(procedure, expression) !== undefined).map((site) => ({ procedure, site })));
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
    const others = candidatesAt(program, procedure, point, expression.first).filter(({ occurrences, key, base }) => occurrences.length > 0 && !own.includes(key) && base !== own[0]);
    const open = others.filter((other) => regions.mayOverlap(regions.valueAt(point, value), size, regions.valueAt(point, other.value), other.size));
    const verdicts = open.map((other) => state.relate(value, size, other.value, other.size).verdict);
    const count = (wanted: string): number => verdicts.filter((verdict) => verdict === wanted).length;
    return { pairs: others.length, graphs: open.length, may: count('may'), aliases: open.length - count('no'), withinBudget: Number(!state.exhausted) };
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
