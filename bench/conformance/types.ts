// Checks the parse, the types, the constants and the layouts against gcc on the corpus: `npx tsx bench/conformance/types.ts [NAME...]`.
// It fails on any disagreement, any skipped function and any statement that could not be read.
import { FrontEnd } from '../../server/src/c/front-end';
import { Preprocessor } from '../../server/src/c/preprocessor/preprocessor';
import { CORPUS_NAMES, corpusProgram, type CorpusName } from '../corpus';
import { diskFiles, machineHeaders, optionsOf } from './options';
import { witness } from './witness';

const FAILURES_SHOWN = 5;

async function check(name: CorpusName): Promise<Record<string, number>> {
  const files = diskFiles();
  const wasm = { runtime: require.resolve('web-tree-sitter/web-tree-sitter.wasm'), grammar: require.resolve('tree-sitter-c/tree-sitter-c.wasm') };
  const frontEnd = await FrontEnd.create(files, wasm);
  const preprocessor = new Preprocessor(files);
  const headers = machineHeaders();
  const row: Record<string, number> = {};
  for (const file of corpusProgram(name).files) {
    const options = optionsOf(file, headers);
    const unit = frontEnd.unit(file.path, options);
    const { failures, counts } = witness(unit, preprocessor.unit(file.path, options).runs, ['gcc', `-std=${options.standard ?? 'gnu17'}`]);
    const functions = unit.definitions.flatMap(({ definition }) => (definition.kind === 'function' ? [definition] : []));
    const messages = [...unit.problems.map(({ message }) => message), ...failures];
    for (const message of messages.slice(0, FAILURES_SHOWN)) console.log(`${file.path}: ${message}`);
    if (messages.length > 0) process.exitCode = 1;
    const found = { functions: functions.length, skipped: functions.filter(({ skipped }) => skipped).length, ...counts, failures: messages.length };
    for (const [column, count] of Object.entries(found)) row[column] = (row[column] ?? 0) + count;
  }
  return row;
}

async function main(): Promise<void> {
  const table: Record<string, Record<string, number>> = {};
  for (const name of process.argv.length > 2 ? process.argv.slice(2) as CorpusName[] : CORPUS_NAMES) table[name] = await check(name);
  console.table(table);
}

void main();
