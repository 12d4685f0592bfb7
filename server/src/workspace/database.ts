// Reads compile_commands.json: the C files of a build and the flags of each.
import type { Files } from '../c/source';
import { commandStyle, parseFlags, splitCommand, type Flags } from './flags';
import { dirname, extname, resolvePath } from './paths';

export interface Database {
  readonly path: string;
  /** A file that is compiled twice has the flags of its first entry. */
  readonly entries: ReadonlyMap<string, Flags>;
  readonly problems: readonly string[];
}

function wordsOf(entry: Record<string, unknown>, directory: string): string[] | undefined {
  if (Array.isArray(entry.arguments)) return entry.arguments.map(String);
  return typeof entry.command === 'string' ? splitCommand(entry.command, commandStyle(entry.command, directory)) : undefined;
}

function isC(file: string, words: readonly string[]): boolean {
  return extname(file) === '.c' || words.some((word, index) => word === '-xc' || (word === '-x' && words[index + 1] === 'c'));
}

export function readDatabase(path: string, files: Files): Database {
  const entries = new Map<string, Flags>();
  let list: unknown;
  try {
    list = JSON.parse(files.read(path) ?? '');
  } catch (error) {
    return { path, entries, problems: [`it is not valid JSON (${(error as Error).message}); generate it again`] };
  }
  if (!Array.isArray(list)) return { path, entries, problems: ['it must hold a list of compile commands'] };

  const problems: string[] = [];
  list.forEach((item: unknown, index) => {
    const entry = (item ?? {}) as Record<string, unknown>;
    const directory = resolvePath(dirname(path), typeof entry.directory === 'string' ? entry.directory : '.');
    const words = wordsOf(entry, directory);
    if (typeof entry.file !== 'string' || !words) {
      if (problems.length === 0) problems.push(`entry ${index + 1} needs "file" and one of "command" and "arguments"`);
      return;
    }
    const file = resolvePath(directory, entry.file);
    if (isC(file, words) && !entries.has(file)) entries.set(file, parseFlags(words, directory, files));
  });
  return { path, entries, problems };
}
