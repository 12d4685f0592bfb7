// Colour, progress and the spelling of places on a terminal.
import { createColors } from 'picocolors';
import type { Location } from '../../../shared/protocol';
import { isInside, pathOfUri, pathWithin, resolvePath } from '../workspace/paths';

const { NO_COLOR, FORCE_COLOR, TERM } = process.env;

export const colors = createColors(!NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : process.stdout.isTTY === true && TERM !== 'dumb'));

/** Control characters in a source file must not drive the terminal. */
export const printable = (text: string): string => text.replace(/(?!\t)\p{Cc}/gu, '\ufffd');

/** Relative to the working directory when it lies inside. */
export function fileName(uri: string): string {
  const [current, path] = [resolvePath('.'), pathOfUri(uri) ?? uri];
  return isInside(current, path) ? pathWithin(current, path) : path;
}

export const placeName = ({ uri, range: { start } }: Location): string => printable(`${fileName(uri)}:${start.line + 1}:${start.character + 1}`);

let progressShown = false;

/** Replaces the progress line; with no text, removes it. */
export function showProgress(text = ''): void {
  if (!process.stderr.isTTY || TERM === 'dumb' || (text === '' && !progressShown)) return;
  progressShown = text !== '';
  process.stderr.write(`\r\x1b[K${text}`);
}

export function printNote(text: string): void {
  showProgress();
  process.stderr.write(`aliaslens: ${text.split('\n').map(printable).join('\n')}\n`);
}

export function print(text: string): void {
  showProgress();
  if (text !== '') process.stdout.write(text.endsWith('\n') ? text : `${text}\n`);
}

/** The protocol's shapes. Each location also gets `file`, `line` and `column` as the command line spells them. */
export function asJson(result: unknown): string {
  return JSON.stringify(result, (_key, value: unknown) => {
    if (typeof value !== 'object' || value === null || !('uri' in value && 'range' in value)) return value;
    const { uri, range } = value as Location;
    return { file: fileName(uri), line: range.start.line + 1, column: range.start.character + 1, uri, range };
  }, 2);
}
