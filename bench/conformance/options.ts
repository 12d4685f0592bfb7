// What the conformance checks give the front end: a corpus file's flags, the machine's headers, and files from disk.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as path from 'node:path';
import type { CompileOptions, Files } from '../../server/src/c/source';
import type { CorpusFile } from '../corpus';

export const WASM = {
  runtime: require.resolve('web-tree-sitter/web-tree-sitter.wasm'),
  grammar: require.resolve('tree-sitter-c/tree-sitter-c.wasm'),
};
export const FALL_BACK = path.resolve(__dirname, '../../server/models/include');

export function machineHeaders(): string[] {
  const multiarch = execFileSync('gcc', ['-print-multiarch'], { encoding: 'utf8' }).trim();
  return [path.join('/usr/include', multiarch), '/usr/include', FALL_BACK];
}

export function optionsOf({ flags }: CorpusFile, systemPaths: readonly string[]): CompileOptions {
  const values = (prefix: string): string[] => flags.filter((flag) => flag.startsWith(prefix)).map((flag) => flag.slice(prefix.length));
  const macros = flags.filter((flag) => /^-[DU]/.test(flag)).map((flag) => {
    const [name, ...value] = flag.slice(2).split('=');
    return { name, value: flag[1] === 'U' ? null : value.length > 0 ? value.join('=') : '1' };
  });
  return {
    target: 'LP64', standard: values('-std=').at(-1), macros, includePaths: values('-I'), systemPaths, quotePaths: [], forcedIncludes: [],
  };
}

export function diskFiles(): Files {
  const texts = new Map<string, string | undefined>();
  return {
    read(file) {
      if (!texts.has(file)) {
        texts.set(file, fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(file, 'utf8') : undefined);
      }
      return texts.get(file);
    },
  };
}
