// Where the files that ship beside the code are.
import { resolvePath } from './paths';

export interface Installation {
  readonly runtime: string;
  readonly grammar: string;
  /** The C library's behaviour, written as C. */
  readonly models: string;
  readonly fallbackHeaders: string;
  readonly worker: string;
  readonly rulesPage: string;
}

/** `dist` is the folder of the bundles. */
export function installationAt(dist: string): Installation {
  return {
    runtime: resolvePath(dist, 'web-tree-sitter.wasm'),
    grammar: resolvePath(dist, 'tree-sitter-c.wasm'),
    models: resolvePath(dist, '../server/models/library'),
    fallbackHeaders: resolvePath(dist, '../server/models/include'),
    worker: resolvePath(dist, 'worker.js'),
    rulesPage: resolvePath(dist, '../docs/rules.md'),
  };
}
