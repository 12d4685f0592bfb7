// Checks the parse, the types, the constants and the layouts against gcc on the corpus, and against a compiler for each
// target on random text: `npx tsx bench/conformance/types.ts [NAME... | random]`.
// It fails on any disagreement, any skipped function and any statement that could not be read.
import { FrontEnd } from '../../server/src/c/front-end';
import { Preprocessor } from '../../server/src/c/preprocessor/preprocessor';
import type { CompileOptions, Files, Target } from '../../server/src/c/source';
import { CORPUS_NAMES, corpusProgram, type CorpusName } from '../corpus';
import { diskFiles, machineHeaders, optionsOf, WASM } from './options';
import { randomExpressions, randomRecords } from './random';
import { COMPILERS, witness } from './witness';

const FAILURES_SHOWN = 5;
const RANDOM = { seed: 5, records: 2500, expressions: 700 };

type Row = Record<string, number>;

async function check(files: Files, units: readonly { path: string; options: CompileOptions }[]): Promise<Row> {
  const frontEnd = await FrontEnd.create(files, WASM);
  const preprocessor = new Preprocessor(files);
  const row: Row = {};
  for (const { path, options } of units) {
    const unit = frontEnd.unit(path, options);
    const command = [...COMPILERS[options.target], `-std=${options.standard ?? 'gnu17'}`];
    const { failures, counts } = witness(unit, preprocessor.unit(path, options).runs, command);
    const functions = unit.definitions.flatMap(({ definition }) => (definition.kind === 'function' ? [definition] : []));
    const messages = [...unit.problems.map(({ message }) => message), ...failures];
    for (const message of messages.slice(0, FAILURES_SHOWN)) console.log(`${path}: ${message}`);
    if (messages.length > 0) process.exitCode = 1;
    const skipped = functions.filter((definition) => definition.skipped).length;
    const found = { functions: functions.length, skipped, ...counts, failures: messages.length };
    for (const [column, count] of Object.entries(found)) row[column] = (row[column] ?? 0) + count;
  }
  return row;
}

function checkProgram(name: CorpusName): Promise<Row> {
  const headers = machineHeaders();
  return check(diskFiles(), corpusProgram(name).files.map((file) => ({ path: file.path, options: optionsOf(file, headers) })));
}

function checkRandom(target: Target): Promise<Row> {
  const texts = new Map([
    ['/records.c', randomRecords(RANDOM.seed, RANDOM.records, target)],
    ['/expressions.c', randomExpressions(RANDOM.seed, RANDOM.expressions)],
  ]);
  const units = [...texts.keys()].map((path) => ({ path, options: { ...optionsOf({ path, flags: [] }, []), target } }));
  return check({ read: (path) => texts.get(path) }, units);
}

async function main(): Promise<void> {
  const table: Record<string, Row> = {};
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : [...CORPUS_NAMES, 'random']) {
    if (name !== 'random') table[name] = await checkProgram(name as CorpusName);
    else for (const target of Object.keys(COMPILERS) as Target[]) table[`random ${target}`] = await checkRandom(target);
  }
  console.table(table);
}

void main();
