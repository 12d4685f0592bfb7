// Bundles the command, its worker, the extension and the graph view into dist/, beside the two .wasm files.
// Each file is written under another name and renamed, so a running test never reads half of one.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { writeNotices } from './notices.mjs';

const root = path.resolve(path.dirname(fileURLToPath(import.meta.url)), '..');
const dist = path.join(root, 'dist');
const require = createRequire(import.meta.url);

// ES modules first: some packages' CommonJS builds require their parts in a way that cannot be bundled.
const forNode = { platform: 'node', format: 'cjs', target: 'node20', mainFields: ['module', 'main'] };
const BUNDLES = [
  { ...forNode, entry: 'server/src/main.ts', name: 'aliaslens.js', banner: { js: '#!/usr/bin/env node' } },
  // web-tree-sitter's ES module finds its files through import.meta, which a CommonJS bundle lacks.
  { ...forNode, entry: 'server/src/worker.ts', name: 'worker.js', alias: { 'web-tree-sitter': require.resolve('web-tree-sitter') } },
  { ...forNode, entry: 'client/src/extension.ts', name: 'extension.js', external: ['vscode'] },
  { platform: 'browser', format: 'iife', target: 'es2022', entry: 'client/src/webview/main.ts', name: 'webview.js' },
];
const COPIED = ['web-tree-sitter/web-tree-sitter.wasm', 'tree-sitter-c/tree-sitter-c.wasm'];

function replace(name, contents) {
  const target = path.join(dist, name);
  if (fs.existsSync(target) && fs.readFileSync(target).equals(contents)) return;
  const temporary = `${target}.${process.pid}.tmp`;
  fs.writeFileSync(temporary, contents, { mode: name === 'aliaslens.js' ? 0o755 : 0o644 });
  fs.renameSync(temporary, target);
}

async function bundle({ entry, name, ...options }) {
  const { outputFiles, metafile } = await build({
    ...options,
    absWorkingDir: root,
    entryPoints: [entry],
    outfile: path.join(dist, name),
    bundle: true,
    write: false,
    metafile: true,
    logLevel: 'warning',
  });
  for (const file of outputFiles) replace(path.basename(file.path), file.contents);
  return metafile;
}

fs.mkdirSync(dist, { recursive: true });
for (const file of COPIED) replace(path.basename(file), fs.readFileSync(require.resolve(file)));
const results = await Promise.allSettled(BUNDLES.map(bundle));
const failures = results.filter(({ status }) => status === 'rejected');
// esbuild has printed its own errors.
for (const { reason } of failures) if (!reason.errors) console.error(reason);
if (failures.length > 0) process.exitCode = 1;
else writeNotices(results.map(({ value }) => value));
