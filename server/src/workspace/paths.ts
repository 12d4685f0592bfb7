// The one spelling of paths that the engine sees (absolute, forward slashes, lower-case drive letter), and the way to and from URIs.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { URI } from 'vscode-uri';

export const { basename, dirname, extname } = path.posix;

export function resolvePath(base: string, relative = '.', platform: path.PlatformPath = path): string {
  const resolved = platform.resolve(base, relative);
  if (platform.sep === '/') return resolved;
  return resolved.replaceAll('\\', '/').replace(/^[A-Z]:/, (drive) => drive.toLowerCase());
}

export const childPath = (folder: string, name: string): string => (folder.endsWith('/') ? folder + name : `${folder}/${name}`);

export const isInside = (folder: string, file: string): boolean => file === folder || file.startsWith(childPath(folder, ''));

/** `file` must be inside `folder`. */
export const pathWithin = (folder: string, file: string): string => file.slice(childPath(folder, '').length);

/** The same for every name of one file, through symbolic links and differences of case. The file need not exist. */
export function realPath(file: string): string {
  try {
    return resolvePath(fs.realpathSync.native(file));
  } catch {
    const parent = dirname(file);
    return parent === file || parent === '.' ? file : childPath(realPath(parent), basename(file));
  }
}

/** Undefined for a URI that names no file on disk, such as an untitled buffer's. */
export function pathOfUri(uri: string): string | undefined {
  return /^file:/i.test(uri) ? resolvePath(URI.parse(uri).fsPath) : undefined;
}

export const uriOfPath = (file: string): string => pathToFileURL(file).href;

/** Of `candidates`, the first that is fewest folders away from `file`; going up counts for more than any way down. */
export function nearest(file: string, candidates: Iterable<string>): string | undefined {
  const from = dirname(file).split('/');
  let best: { candidate: string; up: number; down: number } | undefined;
  for (const candidate of candidates) {
    const to = dirname(candidate).split('/');
    let shared = 0;
    while (shared < from.length && from[shared] === to[shared]) shared++;
    const [up, down] = [from.length - shared, to.length - shared];
    if (!best || up < best.up || (up === best.up && down < best.down)) best = { candidate, up, down };
  }
  return best?.candidate;
}
