// Runs gcc, clang and cppcheck on one file each, as they are normally run, and tells whether they report a planted bug.
import { spawnSync } from 'node:child_process';
import * as os from 'node:os';
import type { RuleName } from '../../server/src/checks/rules';
import type { CorpusFile } from '../corpus';
import type { Planted } from './plant';

/** Per file and tool. Only SQLite's two files come near it. */
const TIME_LIMIT_SECONDS = 300;
/** The status of `timeout`, which also stops the processes that a compiler driver starts. */
const TIMED_OUT = 124;

export const RIVALS = {
  'gcc -fanalyzer': ({ path, flags }: CorpusFile) =>
    ['gcc', '-c', '-O2', '-Wall', '-Wextra', '-fanalyzer', '-fdiagnostics-plain-output', '-o', os.devNull, ...flags, path],
  // Only the hosts are analysed, with their callees: that finds the same and lets it finish on SQLite.
  'clang --analyze': ({ path, flags }: CorpusFile, host?: string) =>
    ['clang', '--analyze', '-Wall', '--analyzer-output', 'text', ...(host ? ['-Xclang', `-analyze-function=${host}`] : []), ...flags, path],
  cppcheck: ({ path, flags }: CorpusFile) => [
    'cppcheck', '--quiet', '--enable=warning,portability', '--max-configs=1', '--template={file}:{line}:{column}: warning: {message} [{id}]',
    '--template-location={file}:{line}:{column}: note: {info}', ...flags.filter((flag) => /^-[IDU]/.test(flag)), path,
  ],
};

export type Rival = keyof typeof RIVALS;

/** Any of a tool's warnings about the same kind of fault counts, under whatever name. */
const FREED = /free|released|dealloc|realloc/i;
const OVERLAP = /overlap|restrict|alias/i;
const WORDING: Record<RuleName, RegExp> = {
  'use-after-free': FREED,
  'double-free': FREED,
  'stale-after-realloc': FREED,
  'dangling-stack-pointer': /dangling|stack|local.(addr|variable)|autoVariables/i,
  'overlapping-copy': OVERLAP,
  'aliased-arguments': OVERLAP,
  'restrict-violation': OVERLAP,
  'strict-aliasing': /aliasing|type-punned|invalidPointerCast/i,
  'write-to-const': /write.to.(const|string)|stringLiteralWrite|read-only/i,
  'uninitialized': /uninit|garbage|undefined/i,
};

/** What the tool printed; undefined when it did not finish. */
export function runRival([command, ...args]: readonly string[]): string | undefined {
  const { error, status, stderr } = spawnSync('timeout', [`${TIME_LIMIT_SECONDS}`, command, ...args], { encoding: 'utf8', maxBuffer: 1 << 28 });
  if (error || stderr.startsWith('timeout: failed to run')) throw new Error(`Cannot run ${command}: install it to compare with it`);
  return status === TIMED_OUT ? undefined : stderr;
}

/** A warning counts if it, or any step of its explanation, lies in the planted lines. */
export function reports(output: string, { bug, path, first, last }: Planted): boolean {
  let context = '';
  const warnings: { message: string; text: string }[] = [];
  for (const line of output.split('\n')) {
    if (/^In function|^ +inlined from|: In function/.test(line)) {
      context += `${line}\n`;
    } else if (line.includes(': warning: ')) {
      warnings.push({ message: line.slice(line.indexOf(': warning: ')), text: context + line });
      context = '';
    } else if (warnings.length > 0 && line.includes(': note: ')) {
      warnings[warnings.length - 1].text += `\n${line}`;
    }
  }
  return warnings.some(({ message, text }) => WORDING[bug.rule].test(message) && !/leak|null/i.test(message)
    && [...text.matchAll(/(\S+):(\d+):\d+/g)].some(([, file, line]) => file === path && first <= Number(line) && Number(line) <= last));
}
