// Installs the development packages when they are missing or out of date, so that every npm script works on a fresh clone.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

function manifest(folder) {
  const file = path.join(root, folder, 'package.json');
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : undefined;
}

const wanted = Object.entries(manifest('.').devDependencies);
if (wanted.some(([name, version]) => manifest(`node_modules/${name}`)?.version !== version)) {
  console.error('Installing the development packages…');
  // npm hands its options down to scripts: `--global` or `--omit=dev` on the outer command must not apply here.
  const command = 'npm install --no-save --ignore-scripts --no-audit --no-fund --include=dev --global=false --location=project --dry-run=false --prefix=.';
  process.exitCode = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', process.stderr, process.stderr] }).status ?? 1;
}
