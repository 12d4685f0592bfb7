// Walks a workspace folder for sources, headers and flag files, obeying .gitignore files and the `exclude` setting.
// Generated headers and databases are usually ignored by git and still needed, so those are collected all the same.
import fs from 'node:fs';
import ignore, { type Ignore } from 'ignore';
import type { FileStore } from './file-store';
import { childPath, extname, pathWithin, realPath } from './paths';

export const DATABASE_FILE = 'compile_commands.json';
export const FLAGS_FILE = 'compile_flags.txt';

/** Folders, sources and headers: three times the Linux kernel's. It ends the walk of a home folder opened by mistake. */
const MAX_ENTRIES = 200_000;
/** Reaches build/debug/include. */
const BUILD_FOLDER_DEPTH = 3;
const BUILD_FOLDER = /^(_?build|out$|cmake-build)/i;
const NEVER_ENTERED = /^(\.|node_modules$|CMakeFiles$)/;
const INCLUDED_EXTENSIONS = new Set(['.h', '.inc', '.def', '.inl']);

export interface Listing {
  readonly sources: string[];
  readonly headers: string[];
  /** Nearest to the root first. */
  readonly databases: string[];
  readonly flagFiles: string[];
  complete: boolean;
}

interface Rules { readonly folder: string; readonly patterns: Ignore }
interface Visit { readonly folder: string; readonly real: string; readonly rules: readonly Rules[]; readonly ignoredDepth: number }

export const patternsOf = (lines: string | readonly string[]): Ignore => ignore({ ignorecase: false, allowRelativePaths: true }).add(lines);

/** The innermost .gitignore that has an opinion decides. */
function isIgnored(path: string, rules: readonly Rules[]): boolean {
  for (let index = rules.length - 1; index >= 0; index--) {
    const { ignored, unignored } = rules[index].patterns.test(pathWithin(rules[index].folder, path));
    if (ignored || unignored) return ignored;
  }
  return false;
}

function leadsToFolder(link: string): boolean {
  try {
    return fs.statSync(link).isDirectory();
  } catch {
    return false;
  }
}

/** Object files and editors' backups come and go without a new walk. */
function matters(entry: fs.Dirent): boolean {
  const { name } = entry;
  if (entry.isDirectory() || entry.isSymbolicLink()) return !NEVER_ENTERED.test(name);
  return name === '.gitignore' || name === DATABASE_FILE || name === FLAGS_FILE || isSourceName(name) || INCLUDED_EXTENSIONS.has(extname(name));
}

const isSourceName = (name: string): boolean => extname(name) === '.c' && !name.startsWith('.');

/** The .c files directly in `folder`. */
export function sourcesIn(folder: string, files: FileStore): string[] {
  return files.list(folder, matters).filter(({ name }) => isSourceName(name)).map(({ name }) => childPath(folder, name));
}

export function* scanFolder(root: string, excluded: Ignore, files: FileStore): Generator<void, Listing> {
  const listing: Listing = { sources: [], headers: [], databases: [], flagFiles: [], complete: true };
  const queue: Visit[] = [{ folder: root, real: realPath(root), rules: [], ignoredDepth: 0 }];
  // Links are followed last, so that a folder goes by its own name where it has one.
  const links: Visit[] = [];
  const visited = new Set<string>();
  let budget = MAX_ENTRIES;

  for (let next = 0; next < queue.length || links.length > 0; next++) {
    if (next === queue.length) queue.push(links.shift()!);
    const { folder, real, rules: outer, ignoredDepth } = queue[next];
    if (visited.has(real)) continue;
    visited.add(real);
    const entries = files.list(folder, matters);
    if ((budget -= entries.length) < 0) return { ...listing, complete: false };
    const gitignore = entries.some(({ name }) => name === '.gitignore') ? files.read(childPath(folder, '.gitignore')) : undefined;
    const rules = gitignore === undefined ? outer : [...outer, { folder, patterns: patternsOf(gitignore) }];

    for (const entry of entries) {
      const path = childPath(folder, entry.name);
      const isLink = entry.isSymbolicLink();
      if (entry.isDirectory() || (isLink && leadsToFolder(path))) {
        if (ignoredDepth === BUILD_FOLDER_DEPTH) continue;
        const ignored = ignoredDepth > 0 || isIgnored(`${path}/`, rules) || excluded.ignores(`${pathWithin(root, path)}/`);
        if (ignored && ignoredDepth === 0 && !BUILD_FOLDER.test(entry.name)) continue;
        const target = isLink ? realPath(path) : childPath(real, entry.name);
        const visit = { folder: path, real: target, rules, ignoredDepth: ignored ? ignoredDepth + 1 : 0 };
        // A link to a folder above would bring in the neighbours of the workspace.
        if (!isLink) queue.push(visit);
        else if (!queue[0].real.startsWith(childPath(target, ''))) links.push(visit);
      } else if (entry.name === DATABASE_FILE) listing.databases.push(path);
      else if (entry.name === FLAGS_FILE) listing.flagFiles.push(path);
      else if (INCLUDED_EXTENSIONS.has(extname(entry.name))) listing.headers.push(path);
      else if (isSourceName(entry.name) && ignoredDepth === 0) {
        if (!isIgnored(path, rules) && !excluded.ignores(pathWithin(root, path))) listing.sources.push(path);
      }
    }
    yield;
  }
  return listing;
}
