// Temporary folders of files, removed when the test process ends.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export type Tree = Record<string, string | Buffer>;

let base: string | undefined;

export function write(root: string, tree: Tree): void {
  for (const [name, contents] of Object.entries(tree)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), contents);
  }
}

export function scratch(tree: Tree = {}): string {
  if (base === undefined) {
    base = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'aliaslens-test-')));
    process.on('exit', () => fs.rmSync(base!, { recursive: true, force: true }));
  }
  const root = fs.mkdtempSync(path.join(base, 'project-'));
  write(root, tree);
  return root;
}
