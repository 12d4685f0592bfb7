// Ten real C programs, fetched from Debian's source packages into .cache/corpus and configured there.
// `npx tsx bench/corpus.ts [NAME...]` prepares them ahead of time; `corpusProgram(name)` does so on first use.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';

export interface CorpusFile {
  readonly path: string;
  /** The flags that affect how it is read: `-I` with absolute paths, `-D`, `-U` and `-std=`, one word each. */
  readonly flags: readonly string[];
}

export interface CorpusProgram {
  readonly name: CorpusName;
  /** The version of the Debian source package. */
  readonly version: string;
  /** The folder a user would open. It holds a compile_commands.json when the program needs flags. */
  readonly root: string;
  readonly files: readonly CorpusFile[];
}

type Layout = Pick<CorpusProgram, 'root' | 'files'>;

const CORPUS = path.resolve(__dirname, '../.cache/corpus');

/** A make target for gnulib's generated headers alone: bison's other generated files need the manual, which Debian leaves out. */
const LIBRARY_HEADERS = '--eval=.SECONDEXPANSION:\nheaders: $$(filter lib/%,$$(BUILT_SOURCES))';

/** Each takes the folder of the unpacked upstream source. */
const RECIPES = {
  'lua5.4': (folder: string) => asShipped(path.join(folder, 'src'), ['.']),
  cjson: (folder: string) => asShipped(folder, ['.', 'tests', 'tests/unity/src']),
  zlib: (folder: string) => asShipped(folder, ['.', 'test'], [`-I${folder}`]),
  ncompress: (folder: string) => recordBuild(folder, [[]], 'pretend'),
  bc: (folder: string) => configured(folder, [['-C', 'lib'], ['-C', 'bc', 'bc']], 'compile'),
  flex: (folder: string) => configured(folder, [['-C', 'src', 'flex']], 'pretend', ['--disable-bootstrap']),
  patch: (folder: string) => configured(folder, [['-C', 'lib'], ['-C', 'src']], 'pretend'),
  diffutils: (folder: string) => configured(folder, [['-C', 'lib'], ['-C', 'src']], 'pretend'),
  bison: (folder: string) => configured(folder, [[LIBRARY_HEADERS, 'headers'], ['src/bison']], 'pretend'),
  sqlite3: amalgamation,
} satisfies Record<string, (folder: string) => Layout>;

export type CorpusName = keyof typeof RECIPES;
export const CORPUS_NAMES = Object.keys(RECIPES) as CorpusName[];

/** Downloads and configures the program unless an earlier call has. */
export function corpusProgram(name: CorpusName): CorpusProgram {
  const manifest = path.join(CORPUS, `${name}.json`);
  if (fs.existsSync(manifest)) {
    const known = JSON.parse(fs.readFileSync(manifest, 'utf8')) as CorpusProgram;
    if (known.root.startsWith(CORPUS + path.sep) && fs.existsSync(known.root)) return known;
  }
  console.error(`Preparing ${name} in ${CORPUS}`);
  const folder = path.join(CORPUS, name);
  fs.rmSync(folder, { recursive: true, force: true });
  const version = fetchSource(name, folder);
  const program = { name, version, ...RECIPES[name](folder) };
  fs.writeFileSync(manifest, JSON.stringify(program, null, 1));
  return program;
}

function run(folder: string, command: string, args: readonly string[]): string {
  try {
    return execFileSync(command, args, { cwd: folder, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'], maxBuffer: 1 << 28 });
  } catch (error) {
    const { code, stderr } = error as { code?: string; stderr?: string };
    const cause = code === 'ENOENT' ? `${command} is not installed` : (stderr ?? '').trim().split('\n').slice(-8).join('\n');
    throw new Error(`\`${command}\` failed in ${folder}: ${cause}`, { cause: error });
  }
}

let aptOptions: string[] | undefined;

/** Options that give apt the machine's sources as source repositories, with state of its own: the system's is left alone. */
function privateApt(): string[] {
  if (aptOptions) return aptOptions;
  const state = path.join(CORPUS, '.apt');
  const sources = path.join(state, 'sources');
  fs.rmSync(sources, { recursive: true, force: true });
  for (const part of ['sources', 'lists/partial', 'cache']) fs.mkdirSync(path.join(state, part), { recursive: true });
  const parts = '/etc/apt/sources.list.d';
  const lists = ['/etc/apt/sources.list', ...(fs.existsSync(parts) ? fs.readdirSync(parts).map((file) => path.join(parts, file)) : [])]
    .filter((file) => /\.(list|sources)$/.test(file) && fs.existsSync(file));
  if (lists.length === 0) throw new Error('The corpus comes from Debian source packages, and this machine has no apt sources.');
  for (const [index, file] of lists.entries()) {
    const text = fs.readFileSync(file, 'utf8').replace(/^Types:.*$/gim, 'Types: deb-src').replace(/^\s*deb\s/gm, 'deb-src ');
    fs.writeFileSync(path.join(sources, `${index}${path.extname(file)}`), text);
  }
  const options = Object.entries({
    'APT::Sandbox::User': os.userInfo().username,
    'Dir::Etc::sourcelist': '/dev/null',
    'Dir::Etc::sourceparts': sources,
    'Dir::State::lists': path.join(state, 'lists'),
    'Dir::Cache': path.join(state, 'cache'),
  }).flatMap(([key, value]) => ['-o', `${key}=${value}`]);
  run(state, 'apt-get', [...options, '-qq', 'update']);
  return (aptOptions = options);
}

/** Unpacks the upstream source, without Debian's patches. A mirror may list a version that it lacks, so older ones are tried in turn. */
function fetchSource(name: string, folder: string): string {
  const apt = privateApt();
  const listed = run(CORPUS, 'apt-cache', [...apt, '--only-source', 'showsrc', name]);
  const versions = new Set([...listed.matchAll(/^Version: (\S+)/gm)].map((match) => match[1]));
  let failure: unknown = new Error(`This machine's apt sources have no source package ${name}.`);
  for (const version of versions) {
    const download = fs.mkdtempSync(path.join(CORPUS, '.download-'));
    try {
      run(download, 'apt-get', [...apt, '-qq', 'source', '--download-only', '--only-source', `${name}=${version}`]);
      const archive = fs.readdirSync(download).find((file) => /\.orig\.tar\.\w+$/.test(file));
      if (!archive) throw new Error(`${name} ${version} has no upstream archive.`);
      fs.mkdirSync(folder, { recursive: true });
      run(download, 'tar', ['xf', archive, '-C', folder, '--strip-components=1', '--no-same-owner']);
      return version;
    } catch (error) {
      failure = error;
    } finally {
      fs.rmSync(download, { recursive: true, force: true });
    }
  }
  throw failure;
}

function asShipped(root: string, folders: readonly string[], flags: readonly string[] = []): Layout {
  const sourcesIn = (folder: string) => fs.readdirSync(folder).filter((file) => file.endsWith('.c')).sort().map((file) => path.join(folder, file));
  return { root, files: folders.flatMap((folder) => sourcesIn(path.join(root, folder))).map((file) => ({ path: file, flags })) };
}

function configure(folder: string, options: readonly string[]): void {
  run(folder, 'sh', ['./configure', 'CFLAGS=-O0', '--disable-nls', '--disable-dependency-tracking', ...options]);
}

/** `pretend` creates empty objects, which is enough unless the build runs what it has compiled. */
type BuildMode = 'compile' | 'pretend';

function configured(folder: string, makes: readonly string[][], mode: BuildMode, options: readonly string[] = []): Layout {
  configure(folder, options);
  return recordBuild(folder, makes, mode);
}

/** Runs make with a compiler that logs its arguments, and writes the log as compile_commands.json. */
function recordBuild(folder: string, makes: readonly string[][], mode: BuildMode): Layout {
  const log = path.join(folder, 'compiler.log');
  const recorder = path.join(folder, 'recording-cc');
  const pretend = 'for a; do case $last in -o) : >"$a"; exit;; esac; last=$a; done\n'
    + 'for a; do case $a in *.c) : >"$(basename "$a" .c).o";; esac; done';
  const script = ['#!/bin/sh', `printf '%s\\0' "$PWD" "$@" @end >>'${log}'`, mode === 'compile' ? 'exec gcc "$@"' : pretend, ''];
  fs.writeFileSync(recorder, script.join('\n'), { mode: 0o755 });
  for (const args of makes) run(folder, 'make', [...args, `CC=${recorder}`]);

  const files = new Map<string, CorpusFile>();
  for (const entry of fs.readFileSync(log, 'utf8').split('\0@end\0')) {
    const [directory, ...args] = entry.split('\0');
    const flags = args.filter((arg) => /^-([IDU].|std=)/.test(arg))
      .map((arg) => (arg.startsWith('-I') ? `-I${path.resolve(directory, arg.slice(2))}` : arg));
    const sources = args.filter((arg) => arg.endsWith('.c')).map((arg) => path.resolve(directory, arg));
    for (const source of sources) files.set(source, { path: source, flags });
  }
  const commands = [...files.values()].map((file) => ({ directory: folder, file: file.path, arguments: ['gcc', ...file.flags, '-c', file.path] }));
  fs.writeFileSync(path.join(folder, 'compile_commands.json'), JSON.stringify(commands, null, 1));
  return { root: folder, files: [...files.values()] };
}

/** SQLite as its users get it: the library in one file, and the shell. */
function amalgamation(folder: string): Layout {
  const products = ['sqlite3.c', 'sqlite3.h', 'shell.c'];
  configure(folder, ['--disable-tcl']);
  run(folder, 'make', products);
  const root = path.join(folder, 'amalgamation');
  fs.mkdirSync(root);
  for (const file of products) fs.copyFileSync(path.join(folder, file), path.join(root, file));
  return asShipped(root, ['.']);
}

function main(names: readonly string[]): void {
  for (const name of names.length > 0 ? names : CORPUS_NAMES) {
    try {
      if (!(name in RECIPES)) throw new Error(`The corpus has no ${name}. It has ${CORPUS_NAMES.join(', ')}.`);
      const program = corpusProgram(name as CorpusName);
      console.log(`${name} ${program.version}: ${program.files.length} files in ${program.root}`);
    } catch (error) {
      console.error((error as Error).message);
      process.exitCode = 2;
    }
  }
}

if (require.main === module) main(process.argv.slice(2));
