// Reads the places that the command line names, and finds the project around them.
import fs from 'node:fs';
import type { At } from '../../../shared/protocol';
import { SETTINGS_FILE } from '../../../shared/settings';
import type { FileStore } from '../workspace/file-store';
import { childPath, dirname, isInside, pathWithin, resolvePath, uriOfPath } from '../workspace/paths';
import { DATABASE_FILE, FLAGS_FILE, patternsOf } from '../workspace/scan';

/** Bad use or unreadable input: the message is printed and the exit code is 2. */
export class UsageError extends Error {}

const PROJECT_MARKS = [SETTINGS_FILE, DATABASE_FILE, `build/${DATABASE_FILE}`, FLAGS_FILE];

export const isFolder = (path: string): boolean => fs.existsSync(path) && fs.statSync(path).isDirectory();

/** The absolute path of a folder, or of a file that holds text. */
export function existingPath(written: string, files: FileStore, allowed: 'file' | 'folder' | 'either'): string {
  const path = resolvePath(written);
  if (!fs.existsSync(path)) throw new UsageError(`${written}: no such ${allowed === 'either' ? 'file or folder' : allowed}`);
  if (isFolder(path) ? allowed === 'file' : allowed === 'folder') throw new UsageError(`${written} is not a ${allowed}`);
  const refusal = isFolder(path) ? undefined : files.refusal(path);
  if (refusal) throw new UsageError(`${written}: ${refusal.reason}`);
  return path;
}

export function parsePlace(written: string, files: FileStore, column: 'required' | 'optional'): At & { path: string } {
  const match = /^(.+?):(\d+)(?::(\d+))?:?$/.exec(written);
  if (!match || (column === 'required' && match[3] === undefined)) {
    throw new UsageError(`expected FILE:LINE${column === 'required' ? ':COL' : '[:COL]'}, as in list.c:12:5, but got "${written}"`);
  }
  const path = existingPath(match[1], files, 'file');
  const position = { line: Number(match[2]) - 1, character: Number(match[3] ?? 1) - 1 };
  if (position.line < 0 || position.character < 0) throw new UsageError(`${written}: lines and columns count from 1`);
  const { end } = files.locate({ file: path, start: 0, end: Infinity }).range;
  const lines = end.line + Math.sign(end.character);
  if (position.line >= lines) throw new UsageError(`${written}: the file ends at line ${lines}`);
  const { length } = files.line(path, position.line);
  if (position.character > length) throw new UsageError(`${written}: the line ends at column ${length}`);
  return { path, textDocument: { uri: uriOfPath(path) }, position };
}

export function parseFunction(written: string, files: FileStore): { path: string; name: string } {
  const match = /^(.+):([^:\d\\/][^:\\/]*)$/.exec(written);
  if (!match) throw new UsageError(`expected FILE:FUNCTION, as in list.c:append, but got "${written}"`);
  return { path: existingPath(match[1], files, 'file'), name: match[2] };
}

/** A walk from `root` would not get to `folder`. */
function isHiddenFrom(root: string, folder: string, files: FileStore): boolean {
  const within = pathWithin(root, folder);
  return folder !== root && (/(^|\/)\./.test(within) || patternsOf(files.read(childPath(root, '.gitignore')) ?? '').ignores(`${within}/`));
}

/**
 * The nearest folder around `paths` with settings, flags or a repository; else the working directory if it holds them; else theirs.
 * `shallow`: that last one is just where some files lie, so the sources in its sub-folders are no part of their program.
 */
export function findRoot(paths: readonly string[], files: FileStore): { root: string; shallow: boolean } {
  let common = isFolder(paths[0]) ? paths[0] : dirname(paths[0]);
  while (!paths.every((path) => isInside(common, path)) && dirname(common) !== common) common = dirname(common);
  for (let folder = common, below = ''; folder !== below && folder !== '.'; below = folder, folder = dirname(folder)) {
    if (![...PROJECT_MARKS, '.git'].some((mark) => fs.existsSync(childPath(folder, mark)))) continue;
    if (!isHiddenFrom(folder, common, files)) return { root: folder, shallow: false };
    break;
  }
  const current = resolvePath('.');
  if (dirname(current) !== current && isInside(current, common) && !isHiddenFrom(current, common, files)) return { root: current, shallow: false };
  return { root: common, shallow: paths.every((path) => dirname(path) === common && !isFolder(path)) };
}
