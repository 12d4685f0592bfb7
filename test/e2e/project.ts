// What the end-to-end tests share: the checkout, a scratch copy of examples/, and a way to run a program.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const ROOT = path.resolve(__dirname, '../..');

/** A new folder outside the checkout, with a copy of examples/ in it. The space in its name is part of the test. */
export function createScratch() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'aliaslens-')));
  const examples = path.join(folder, 'my examples');
  fs.cpSync(path.join(ROOT, 'examples'), examples, { recursive: true });
  return { folder, examples, remove: () => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 }) };
}

/** Where `text` starts in a file, counting from 1. */
export function find(file, text) {
  const lines = fs.readFileSync(file, 'utf8').split('\n');
  const index = lines.findIndex((line) => line.includes(text));
  assert.notEqual(index, -1, `${file} does not have "${text}"`);
  return { line: index + 1, column: lines[index].indexOf(text) + 1 };
}

export function onPath(name) {
  return process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, name)).find(fs.existsSync);
}

/** The standard output of a program that must exit with `status`. */
export function run(command, args, { status = 0, ...options } = {}) {
  const result = spawnSync(command, args, { encoding: 'utf8', timeout: 600_000, stdio: ['ignore', 'pipe', 'pipe'], ...options });
  assert.equal(result.status, status, `${command} ${args.join(' ')}\n${result.error ?? ''}${result.stdout}${result.stderr}`);
  return result.stdout;
}
