// Copies a corpus program and inserts bugs into the copy. Each bug runs only when the outside variable `planted` selects it,
// so that it hides neither the others nor the rest of its host from any tool.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { corpusProgram, type CorpusName, type CorpusProgram } from '../corpus';
import type { Bug } from './bugs';

export interface Planted {
  readonly bug: Bug;
  readonly path: string;
  /** The inserted lines, from 1. */
  readonly first: number;
  readonly last: number;
}

export interface Copy {
  readonly program: CorpusProgram;
  readonly planted: readonly Planted[];
}

export function plant(name: CorpusName, bugs: readonly Bug[], variant: 'bad' | 'good', folder: string): Copy {
  const original = corpusProgram(name);
  const root = path.join(folder, variant, name);
  const moved = (text: string): string => text.replaceAll(original.root, root);
  fs.rmSync(root, { recursive: true, force: true });
  const isSource = (entry: string): boolean => /\.(c|h|def|inc|json)$/.test(entry) || fs.statSync(entry).isDirectory();
  fs.cpSync(original.root, root, { recursive: true, filter: isSource });
  const database = path.join(root, 'compile_commands.json');
  if (fs.existsSync(database)) fs.writeFileSync(database, moved(fs.readFileSync(database, 'utf8')));

  for (const [index, bug] of bugs.entries()) {
    const file = path.join(root, bug.file);
    fs.writeFileSync(file, insert(fs.readFileSync(file, 'latin1'), bug, index, variant), 'latin1');
  }
  const planted = bugs.map((bug, index) => {
    const file = path.join(root, bug.file);
    const lines = fs.readFileSync(file, 'latin1').split('\n');
    return { bug, path: file, first: lines.indexOf(opening(index)) + 1, last: lines.indexOf(closing(index)) + 1 };
  });
  const files = original.files.map((file) => ({ path: moved(file.path), flags: file.flags.map(moved) }));
  return { program: { ...original, root, files }, planted };
}

function opening(index: number): string {
  return `{ extern int planted; if (planted == ${index}) {`;
}

function closing(index: number): string {
  return `} } /* planted ${index} */`;
}

function insert(text: string, bug: Bug, index: number, variant: 'bad' | 'good'): string {
  const { header, open, close } = findDefinition(text, bug);
  const code = bug.code.replace(/<<(.*?)~~(.*?)>>/gs, (_, bad: string, good: string) => (variant === 'bad' ? bad : good).trim());
  const block = `\n${opening(index)}\n${code.replace(/;\s+/g, ';\n')}\n${closing(index)}\n`;
  const lastReturn = /\n\s*return\b[^;]*;\s*$/.exec(text.slice(open, close));
  const at = bug.at === 'start' ? open + 1 : lastReturn ? open + lastReturn.index : close;
  const before = text.indexOf('\n', Math.max(text.lastIndexOf('\n}', header), text.lastIndexOf('\n#include', header)) + 1);
  return `${text.slice(0, before)}${bug.helper ? `\n${bug.helper}\n` : ''}${text.slice(before, at)}${block}${text.slice(at)}`;
}

/** A definition starts in the first column, and its parameter list is not followed by a semicolon. */
function findDefinition(text: string, { program, file, host }: Bug): { header: number; open: number; close: number } {
  const found = new RegExp(`^(?:[A-Za-z].*[ *])?${host} ?\\([^;{]*\\)(?!\\s*[;,)]|\\s*__)[^{}]*\\{`, 'm').exec(text);
  if (!found) throw new Error(`${program}: ${file} does not define ${host}(); the package may have changed`);
  const open = found.index + found[0].length - 1;
  return { header: found.index, open, close: text.indexOf('\n}', open) };
}
