// Opens examples/ in VS Code with the extension loaded. Without `code` on PATH, prints the same answers in the terminal.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = path.resolve(fileURLToPath(new URL('..', import.meta.url)));
const examples = path.join(root, 'examples');
const aliaslens = path.join(root, 'dist', 'aliaslens.js');
const windows = process.platform === 'win32';

/** Where `text` starts in an example, as FILE:LINE:COL. */
function place(file, text) {
  const lines = fs.readFileSync(path.join(examples, file), 'utf8').split('\n');
  const line = lines.findIndex((candidate) => candidate.includes(text));
  return `${file}:${line + 1}:${lines[line].indexOf(text) + 1}`;
}

function findCode() {
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
  return folders.map((folder) => path.join(folder, windows ? 'code.cmd' : 'code'))
    .find((file) => fs.statSync(file, { throwIfNoEntry: false })?.isFile());
}

function openEditor(code) {
  console.log('Opening examples/ in VS Code. Hover `cursor` in buffer.c; README.md there has more to try.');
  const command = [code, `--extensionDevelopmentPath=${root}`, examples, '--goto', path.join(examples, place('buffer.c', 'cursor = gap'))];
  // Windows runs a .cmd file only through a shell.
  const { status } = windows
    ? spawnSync(command.map((word) => `"${word}"`).join(' '), { stdio: 'inherit', shell: true })
    : spawnSync(code, command.slice(1), { stdio: 'inherit' });
  return status === 0;
}

function printTour() {
  const tour = [
    ['aliases', place('buffer.c', 'cursor = gap')],
    ['relate', place('main.c', 'puts(message.data)'), 'message.data', 'settings.data'],
    ['state', place('config.c', '*link = entry'), 'link'],
    ['check'],
  ];
  for (const words of tour) {
    console.log(`\nexamples$ aliaslens ${words.join(' ')}`);
    const { status } = spawnSync(process.execPath, [aliaslens, ...words, '--root', '.'], { cwd: examples, stdio: 'inherit' });
    // `check` exits with 1 because it finds the bugs in mistakes.c.
    if (status !== (words[0] === 'check' ? 1 : 0)) process.exitCode = 1;
  }
}

const code = findCode();
if (!code || !openEditor(code)) {
  console.log(`${code ? 'VS Code did not start' : 'There is no `code` on PATH'}, so here are the answers for examples/ in the terminal.`);
  printTour();
}
