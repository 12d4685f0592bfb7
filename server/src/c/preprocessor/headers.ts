// Finds headers as gcc does, reads each file once per unit, and decides whether a file may be entered.
import { posix } from 'node:path';
import type { CompileOptions, Files, Problem } from '../source';
import { MAX_FILE_LENGTH, MAX_INCLUDE_DEPTH, MAX_INCLUDES, withCommas } from './limits';

export interface HeaderRequest {
  readonly name: string;
  readonly angled: boolean;
  /** `#include_next` */
  readonly next: boolean;
}

export interface FoundFile {
  readonly path: string;
  readonly text: string;
  /** Where `#include_next` goes on in the search path; -1 for a file that was not found through it. */
  readonly nextFolder: number;
  readonly system: boolean;
}

/** A problem that is not placed yet. */
export type Complaint = Omit<Problem, 'location'>;

/** A file that is being read, and the version of the environment when it was entered. */
export interface OpenFile {
  readonly path: string;
  readonly version: number;
}

/** Text has no NUL characters, and binary formats have one early. */
const BINARY_PROBE_LENGTH = 8192;

/** Reads `<name>` or `"name"` at the start of `text`. */
export function headerRequest(text: string, next: boolean): HeaderRequest | undefined {
  const match = /^<([^>]+)>|^"([^"]+)"/.exec(text);
  return match ? { name: match[1] ?? match[2], angled: match[1] !== undefined, next } : undefined;
}

export function missingHeader({ name, angled }: HeaderRequest): Complaint {
  const fix = 'Add its folder to aliaslens.includePaths, or provide a compile_commands.json.';
  return { kind: 'missing-header', header: name, message: `Header ${angled ? `<${name}>` : `"${name}"`} was not found. ${fix}` };
}

/** Why the file is not C text that can be read. */
export function unreadable({ path, text }: FoundFile): Complaint | undefined {
  const name = posix.basename(path);
  if (text.length > MAX_FILE_LENGTH) {
    return { kind: 'limit', message: `${name} was not read: it has more than ${withCommas(MAX_FILE_LENGTH)} characters.` };
  }
  if (text.slice(0, BINARY_PROBE_LENGTH).includes('\0')) return { kind: 'limit', message: `${name} was not read: it is a binary file.` };
  return undefined;
}

/** Why `file` cannot be included from the last of `open`, after `count` other inclusions. */
export function refusedInclusion(file: FoundFile, open: readonly OpenFile[], version: number, count: number): Complaint | undefined {
  const again = open.findLastIndex(({ path }) => path === file.path);
  if (again >= 0 && (open[again].version === version || open.length >= MAX_INCLUDE_DEPTH)) {
    const cycle = [...open.slice(again), file].map(({ path }) => posix.basename(path)).join(' → ');
    return { kind: 'limit', message: `Include cycle: ${cycle}. Add an include guard or #pragma once.` };
  }
  if (open.length >= MAX_INCLUDE_DEPTH) return { kind: 'limit', message: `Includes are nested more than ${MAX_INCLUDE_DEPTH} deep.` };
  if (count >= MAX_INCLUDES) return { kind: 'limit', message: `More than ${withCommas(MAX_INCLUDES)} files are included; the rest are left out.` };
  return unreadable(file);
}

export class HeaderSearch {
  /** Every path read or looked for, with what was there. */
  readonly texts = new Map<string, string | undefined>();
  private readonly folders: readonly string[];
  private readonly firstAngled: number;
  private readonly firstSystem: number;
  private readonly found = new Map<string, FoundFile | undefined>();

  constructor(private readonly files: Files, options: CompileOptions) {
    // A folder that stood twice would make `#include_next` find the same header again.
    const system = new Set(options.systemPaths);
    const user = new Set(options.includePaths.filter((folder) => !system.has(folder)));
    const quoted = new Set(options.quotePaths);
    this.folders = [...quoted, ...user, ...system];
    this.firstAngled = quoted.size;
    this.firstSystem = quoted.size + user.size;
  }

  open(path: string, nextFolder: number, system: boolean): FoundFile | undefined {
    if (!this.texts.has(path)) this.texts.set(path, this.files.read(path));
    const text = this.texts.get(path);
    return text === undefined ? undefined : { path, text, nextFolder, system };
  }

  find({ name: written, angled, next }: HeaderRequest, from: FoundFile): FoundFile | undefined {
    const name = written.replaceAll('\\', '/');
    if (/^(?:[a-zA-Z]:)?\//.test(name)) return this.open(join('', name), -1, from.system);
    if (next && from.nextFolder >= 0) return this.search(name, from.nextFolder);
    if (angled) return this.search(name, this.firstAngled);
    const folder = from.path.slice(0, from.path.lastIndexOf('/') + 1);
    return this.open(join(folder, name), 0, from.system) ?? this.search(name, 0);
  }

  private search(name: string, first: number): FoundFile | undefined {
    const key = `${first} ${name}`;
    if (this.found.has(key)) return this.found.get(key);
    let file: FoundFile | undefined;
    for (let i = first; i < this.folders.length && !file; i++) file = this.open(join(this.folders[i], name), i + 1, i >= this.firstSystem);
    this.found.set(key, file);
    return file;
  }
}

/** Keeps the two slashes that start a network path. */
function join(folder: string, name: string): string {
  const path = folder === '' || folder.endsWith('/') ? folder + name : `${folder}/${name}`;
  if (!name.includes('./') && !name.includes('//')) return path;
  return (path.startsWith('//') ? '/' : '') + posix.normalize(path);
}
