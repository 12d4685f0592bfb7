// Writes the extension's .vsix, in the current folder or at the path given, and refuses one that has grown too large.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { createVSIX } from '@vscode/vsce';

const MAX_BYTES = 5_000_000;

const cwd = fileURLToPath(new URL('..', import.meta.url));
const { name, version } = JSON.parse(fs.readFileSync(path.join(cwd, 'package.json'), 'utf8'));
const packagePath = path.resolve(process.argv[2] ?? `${name}-${version}.vsix`);

// Everything is bundled, and the README's links stay relative because docs/ is in the package.
await createVSIX({ cwd, packagePath, dependencies: false, allowMissingRepository: true, rewriteRelativeLinks: false });

const { size } = fs.statSync(packagePath);
if (size >= MAX_BYTES) {
  console.error(`${packagePath} has ${size} bytes, and must stay under ${MAX_BYTES}. See .vscodeignore.`);
  process.exitCode = 1;
}
