// Compares the preprocessor's tokens with those of `gcc -E` on the corpus: `npx tsx bench/conformance/tokens.ts [NAME...]`.
// Both get the same predefined macros and the same headers: once the machine's, once the fall-back headers alone.
// gcc's output is cut into tokens here, by a regular expression that shares nothing with our lexer.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';
import { predefinedText } from '../../server/src/c/preprocessor/predefined';
import { Preprocessor } from '../../server/src/c/preprocessor/preprocessor';
import { spell } from '../../server/src/c/preprocessor/tokens';
import type { CompileOptions } from '../../server/src/c/source';
import { CORPUS_NAMES, corpusProgram, type CorpusFile, type CorpusName } from '../corpus';
import { diskFiles, FALL_BACK, machineHeaders, optionsOf } from './options';

const TOKEN = new RegExp([
  /(?:u8|[uUL])?(?:"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')/, /\.?\d(?:[eEpP][-+]|[\w.$])*/, /[\w$\u0080-\uffff]+/,
  /\.\.\.|<<=?|>>=?|->|\+\+|--|&&|\|\||##|[-+*/%&|^!=<>]=|\S/,
].map((part) => part.source).join('|'), 'g');

/** Undefined when gcc gives up, as it does on a missing header. */
function gccTokens(file: CorpusFile, options: CompileOptions, scratch: string): string[] | undefined {
  const predefined = path.join(scratch, 'predefined.h');
  fs.writeFileSync(predefined, predefinedText(options));
  const headers = options.systemPaths.flatMap((folder) => ['-isystem', folder]);
  const args = ['-E', '-P', '-w', '-undef', '-nostdinc', '-fno-canonical-system-headers', '-imacros', predefined, ...headers, ...file.flags, file.path];
  const { status, stdout } = spawnSync('gcc', args, { encoding: 'utf8', maxBuffer: 1 << 28 });
  return status === 0 ? stdout.replace(/^\s*#\s*(?:pragma|ident)\b.*/gm, '').match(TOKEN) ?? [] : undefined;
}

/** A `__LINE__` that was left as a call's argument stands for any number. */
function firstDifference(ours: readonly string[], theirs: readonly string[]): number {
  const index = ours.findIndex((token, at) => token !== theirs[at] && !(token === '__LINE__' && /^\d+$/.test(theirs[at])));
  return index < 0 && theirs.length > ours.length ? ours.length : index;
}

function compare(name: CorpusName, systemPaths: readonly string[], scratch: string) {
  const preprocessor = new Preprocessor(diskFiles());
  const row = { compared: 0, agree: 0, 'gcc fails': 0, tokens: 0, 'open __LINE__': 0, problems: 0, damaged: 0 };
  for (const file of corpusProgram(name).files) {
    const options = optionsOf(file, systemPaths);
    const theirs = gccTokens(file, options, scratch);
    if (!theirs) {
      row['gcc fails']++;
      continue;
    }
    const { runs, problems } = preprocessor.unit(file.path, options);
    const ours = runs.flatMap(({ run }) => Array.from(run.tokens, spell));
    const at = firstDifference(ours, theirs);
    const around = (tokens: readonly string[]): string => tokens.slice(Math.max(0, at - 8), at + 8).join(' ');
    if (at < 0) row.agree++;
    else console.log(`${file.path}, token ${at}\n  ours: ${around(ours)}\n  gcc:  ${around(theirs)}`);
    for (const { message, location } of problems) console.log(`${location.file}: ${message}`);
    row.compared++;
    row.tokens += theirs.length;
    row['open __LINE__'] += ours.filter((token) => token === '__LINE__').length;
    row.problems += problems.length;
    row.damaged += runs.filter(({ run }) => run.damaged).length;
  }
  if (row.agree < row.compared || row.compared === 0 || row.problems + row.damaged > 0) process.exitCode = 1;
  return row;
}

const names = process.argv.length > 2 ? process.argv.slice(2) as CorpusName[] : CORPUS_NAMES;
const HEADER_SETS = { "The machine's headers": machineHeaders(), 'Fall-back headers alone': [FALL_BACK] };
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'aliaslens-tokens-'));
try {
  for (const [title, systemPaths] of Object.entries(HEADER_SETS)) {
    console.log(title);
    console.table(Object.fromEntries(names.map((name) => [name, compare(name, systemPaths, scratch)])));
  }
} finally {
  fs.rmSync(scratch, { recursive: true });
}
