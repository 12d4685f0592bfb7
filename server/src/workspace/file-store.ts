// Every text that the engine reads: files on disk, cached, under the editor's unsaved buffers.
// A file may have several names (symbolic links, case); buffers and changes go by its real path and reach all of them.
import fs from 'node:fs';
import { TextDocument, type TextDocumentContentChangeEvent } from 'vscode-languageserver-textdocument';
import type { Location, Position } from '../../../shared/protocol';
import type { Files, SourceRange } from '../c/source';
import { decodeText } from './encoding';
import { basename, childPath, dirname, pathOfUri, realPath, uriOfPath } from './paths';

/** Seven times SQLite's amalgamation; large compilation databases fit as well. */
const MAX_FILE_BYTES = 64 * 1024 * 1024;
/** File times are coarse: what was written this recently may be written again without a new stamp. */
const SETTLING_MS = 50;

/** Why a file that exists has no text. `hidesCode`: it may well be C. */
export interface Refusal { readonly reason: string; readonly hidesCode: boolean }

interface Entry {
  readonly real: string;
  readonly stamp: string;
  readonly text?: string;
  readonly refusal?: Refusal;
  lines?: TextDocument;
}

interface OpenBuffer { readonly path: string; readonly real: string; readonly document: TextDocument }

interface WatchedFolder {
  stamp: string;
  real: string;
  /** If it was listed: which entries matter, and their names. */
  listing?: { readonly wanted: (entry: fs.Dirent) => boolean; readonly names: string };
  /** Looked for in vain. */
  readonly absent: Set<string>;
}

const ABSENT = 'absent';
const UNSETTLED = 'unsettled';

function stat(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function stampOf(stats: fs.Stats | undefined): string {
  if (!stats) return ABSENT;
  return Math.abs(Date.now() - stats.ctimeMs) < SETTLING_MS ? UNSETTLED : `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}

const isCurrent = (stamp: string, path: string): boolean => stamp !== UNSETTLED && stamp === stampOf(stat(path));

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

function contents(path: string, stats: fs.Stats): Pick<Entry, 'text' | 'refusal'> {
  // Reading a pipe or a device may never end.
  if (!stats.isFile()) return { refusal: { reason: 'it is not a regular file', hidesCode: false } };
  if (stats.size > MAX_FILE_BYTES) return { refusal: { reason: `it is larger than ${MAX_FILE_BYTES >> 20} MB`, hidesCode: true } };
  try {
    const text = decodeText(fs.readFileSync(path));
    return text === undefined ? { refusal: { reason: 'it is a binary file, not text', hidesCode: false } } : { text };
  } catch (error) {
    return { refusal: { reason: `it cannot be read (${(error as NodeJS.ErrnoException).code})`, hidesCode: true } };
  }
}

export class FileStore implements Files {
  private readonly entries = new Map<string, Entry>();
  private readonly namesByReal = new Map<string, Set<string>>();
  private readonly folders = new Map<string, WatchedFolder>();
  private readonly buffersByUri = new Map<string, OpenBuffer>();
  private readonly buffersByReal = new Map<string, OpenBuffer>();

  read(path: string): string | undefined {
    const entry = this.entry(path);
    return this.buffersByReal.get(entry.real)?.document.getText() ?? entry.text;
  }

  refusal(path: string): Refusal | undefined {
    return this.read(path) === undefined ? this.entry(path).refusal : undefined;
  }

  real(path: string): string {
    return this.entry(path).real;
  }

  /** The names under which this file has been read, in order. */
  names(path: string): string[] {
    return [...this.namesByReal.get(this.real(path))!].sort();
  }

  /** A folder's wanted entries in order, none when it cannot be read. `poll` watches them from now on. */
  list(folder: string, wanted: (entry: fs.Dirent) => boolean): fs.Dirent[] {
    const watched = this.watchFolder(folder);
    const entries = entriesOf(folder).filter(wanted).sort((a, b) => (a.name < b.name ? -1 : 1));
    watched.listing = { wanted, names: entries.map(({ name }) => name).join('/') };
    return entries;
  }

  openPaths(): string[] {
    return [...this.buffersByReal.values()].map((buffer) => buffer.path).sort();
  }

  pathOf(uri: string): string | undefined {
    return this.buffersByUri.get(uri)?.path ?? pathOfUri(uri);
  }

  /** It stands for a buffer that has no file. */
  isVirtual(path: string): boolean {
    const buffer = this.buffersByReal.get(this.real(path));
    return buffer !== undefined && pathOfUri(buffer.document.uri) === undefined;
  }

  /** A buffer without a file is placed in `home`. Returns the paths whose text changed, as `edit`, `close` and `reload` do. */
  open(uri: string, text: string, home: string): string[] {
    const closed = this.close(uri);
    const path = pathOfUri(uri) ?? this.unusedPath(home, basename(uri.replace(/^[^:]*:|[?#].*/g, '')));
    const before = this.read(path);
    // One copy of an unchanged text, so that later comparisons end at its identity.
    const buffer = { path, real: this.real(path), document: TextDocument.create(uri, 'c', 0, before === text ? before : text) };
    this.buffersByUri.set(uri, buffer);
    this.buffersByReal.set(buffer.real, buffer);
    return before === text ? closed : this.names(path);
  }

  edit(uri: string, changes: TextDocumentContentChangeEvent[]): string[] {
    const buffer = this.buffersByUri.get(uri);
    if (!buffer) return [];
    TextDocument.update(buffer.document, changes, 0);
    this.buffersByReal.set(buffer.real, buffer);
    return this.names(buffer.path);
  }

  close(uri: string): string[] {
    const buffer = this.buffersByUri.get(uri);
    if (!buffer) return [];
    const before = this.read(buffer.path);
    this.buffersByUri.delete(uri);
    this.buffersByReal.delete(buffer.real);
    for (const other of this.buffersByUri.values()) if (other.real === buffer.real) this.buffersByReal.set(other.real, other);
    this.reload(buffer.path);
    return this.read(buffer.path) === before ? [] : this.names(buffer.path);
  }

  reload(path: string): string[] {
    if (!this.entries.has(path)) return [];
    const [text, refusal] = [this.read(path), this.refusal(path)];
    this.namesByReal.get(this.real(path))!.delete(path);
    this.entries.delete(path);
    return this.read(path) === text && this.refusal(path)?.reason === refusal?.reason ? [] : [path];
  }

  /** Compares all that was read or listed with the disk. `relisted`: a listed folder has other entries now. */
  poll(): { changed: string[]; relisted: boolean } {
    const suspects = [...this.entries].filter(([path, { stamp }]) => stamp !== ABSENT && !isCurrent(stamp, path)).map(([path]) => path);
    let relisted = false;
    for (const [path, folder] of this.folders) {
      if (isCurrent(folder.stamp, path)) continue;
      folder.stamp = stampOf(stat(path));
      folder.real = realPath(path);
      const before = folder.listing;
      if (before) this.list(path, before.wanted);
      relisted ||= folder.listing?.names !== before?.names;
      for (const absent of folder.absent) suspects.push(absent);
      folder.absent.clear();
    }
    return { changed: suspects.flatMap((path) => this.reload(path)), relisted };
  }

  offsetAt(path: string, position: Position): number {
    return this.lines(path).offsetAt(position);
  }

  locate({ file, start, end }: SourceRange): Location {
    const lines = this.lines(file);
    return { uri: lines.uri, range: { start: lines.positionAt(start), end: lines.positionAt(end) } };
  }

  /** One line's text, without its end. */
  line(path: string, line: number): string {
    return this.lines(path).getText({ start: { line, character: 0 }, end: { line: line + 1, character: 0 } }).replace(/[\r\n]+$/, '');
  }

  /** As the client spells it, when the file is open. */
  uriOf(path: string): string {
    return this.lines(path).uri;
  }

  private lines(path: string): TextDocument {
    const entry = this.entry(path);
    return this.buffersByReal.get(entry.real)?.document ?? (entry.lines ??= TextDocument.create(uriOfPath(path), 'c', 0, entry.text ?? ''));
  }

  private entry(path: string): Entry {
    let entry = this.entries.get(path);
    if (entry) return entry;
    // The folder's stamp is taken first, so that a file created just after the look is noticed.
    const folder = this.watchFolder(dirname(path));
    const stats = folder.stamp === ABSENT ? undefined : stat(path);
    if (!stats) folder.absent.add(path);
    entry = stats
      ? { real: realPath(path), stamp: stampOf(stats), ...contents(path, stats) }
      : { real: childPath(folder.real, basename(path)), stamp: ABSENT };
    this.entries.set(path, entry);
    this.namesByReal.set(entry.real, (this.namesByReal.get(entry.real) ?? new Set<string>()).add(path));
    return entry;
  }

  private watchFolder(path: string): WatchedFolder {
    let folder = this.folders.get(path);
    if (!folder) {
      const stats = stat(path);
      this.folders.set(path, (folder = { stamp: stampOf(stats), real: stats ? realPath(path) : path, absent: new Set() }));
    }
    return folder;
  }

  private unusedPath(folder: string, name: string): string {
    let path = childPath(folder, name || 'untitled');
    for (let copy = 2; this.read(path) !== undefined || this.refusal(path); copy++) path = childPath(folder, `${name} (${copy})`);
    return path;
  }
}
