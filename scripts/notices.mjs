// Collects the licence of every package that ends up in dist/, as those licences require.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

/** Shipped without esbuild seeing them: a grammar copied as .wasm, and the graph library that dagre's own bundle contains. */
const UNSEEN = ['node_modules/tree-sitter-c', 'node_modules/@dagrejs/graphlib'];

function notice(folder) {
  const { name, version, license } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
  const file = fs.readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${name} is bundled but has no licence file`);
  return `${name} ${version} (${license})\n\n${fs.readFileSync(path.join(folder, file), 'utf8').trim()}\n`;
}

/** Takes the metafiles of esbuild's builds. */
export function writeNotices(metafiles) {
  const inputs = metafiles.flatMap((metafile) => Object.keys(metafile.inputs));
  const bundled = inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []);
  const notices = new Set([...new Set([...bundled, ...UNSEEN])].map((folder) => notice(path.resolve(root, folder))));
  const text = ['AliasLens includes the following packages.\n', ...[...notices].sort()].join(`\n${'-'.repeat(80)}\n\n`);
  fs.writeFileSync(path.join(root, 'dist', 'THIRD-PARTY-NOTICES.txt'), text);
}
