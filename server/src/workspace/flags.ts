// Compiler command lines, in GCC's and MSVC's spellings, reduced to what changes the meaning of the source. The rest is ignored.
import type { CompileOptions, Files, Target } from '../c/source';
import { resolvePath } from './paths';

/** Response files may name each other; real builds nest two or three. */
const MAX_RESPONSE_DEPTH = 8;

export interface Flags {
  standard?: string;
  target?: Target;
  sysroot?: string;
  /** `-nostdinc` */
  freestanding?: boolean;
  /** `-fno-strict-aliasing`: the build allows type punning. */
  punning?: boolean;
  macros: CompileOptions['macros'][number][];
  quotePaths: string[];
  includePaths: string[];
  systemPaths: string[];
  /** `-idirafter` */
  lastPaths: string[];
  forcedIncludes: string[];
}

export const noFlags = (): Flags => ({ macros: [], quotePaths: [], includePaths: [], systemPaths: [], lastPaths: [], forcedIncludes: [] });

const WORD = { posix: /(?:[^\s"'\\]|\\[^]?|"(?:[^"\\]|\\[^]?)*"?|'[^']*'?)+/g, windows: /(?:\\"|[^\s"]|"(?:\\"|[^"])*"?)+/g };

/** Splits as a shell would, without expanding anything. On Windows a backslash escapes only a quotation mark. */
export function splitCommand(command: string, style: keyof typeof WORD): string[] {
  return (command.match(WORD[style]) ?? []).map((word) => {
    if (style === 'windows') return word.replace(/\\(")|"/g, '$1');
    return word.replace(/\\([^])|'([^']*)'?|"((?:[^"\\]|\\[^])*)"?/g, (_, escaped?: string, single?: string, double?: string) =>
      escaped ?? single ?? double!.replace(/\\(["\\$`])/g, '$1'));
  });
}

export function commandStyle(command: string, directory: string): keyof typeof WORD {
  return /^[a-z]:|^\/\//i.test(directory) || /^\s*"?([a-z]:\\|(clang-)?cl(\.exe)?\s)/i.test(command) ? 'windows' : 'posix';
}

/** `NAME`, `NAME=VALUE` or `NAME(x)=VALUE`. */
export function macroOf(definition: string): Flags['macros'][number] {
  const equals = definition.indexOf('=');
  return equals < 0 ? { name: definition, value: '1' } : { name: definition.slice(0, equals), value: definition.slice(equals + 1) };
}

function targetOfTriple(triple: string): Target | undefined {
  if (/^(i[3-6]86|arm(?!64)|thumb|wasm32|riscv32|mips(el)?-|powerpc-|xtensa)/.test(triple)) return 'ILP32';
  if (!/^[a-z0-9_]*64|^s390x/.test(triple)) return undefined;
  return /windows|mingw/.test(triple) ? 'LLP64' : 'LP64';
}

function expand(words: readonly string[], directory: string, files: Files, open: readonly string[] = []): string[] {
  return words.flatMap((word) => {
    if (word.startsWith('-Wp,')) return word.split(',').slice(1);
    if (word === '-Xclang' || word === '-Xpreprocessor') return [];
    if (!word.startsWith('@')) return [word];
    const path = resolvePath(directory, word.slice(1));
    const text = open.length < MAX_RESPONSE_DEPTH && !open.includes(path) ? files.read(path) : undefined;
    return text === undefined ? [] : expand(splitCommand(text, commandStyle('', directory)), directory, files, [...open, path]);
  });
}

type Apply = (flags: Flags, value: string, resolve: (path: string) => string) => void;
const addPath = (list: 'quotePaths' | 'includePaths' | 'systemPaths' | 'lastPaths'): Apply => (flags, value, resolve) =>
  flags[list].push(resolve(value.replace(/^=/, flags.sysroot ?? '')));
const force: Apply = (flags, value) => flags.forcedIncludes.push(value);
const setSysroot: Apply = (flags, value, resolve) => (flags.sysroot = resolve(value));
const setStandard: Apply = (flags, value) => (flags.standard = value.includes('++') ? flags.standard : value.replace('clatest', 'c23'));
const setTarget: Apply = (flags, value) => (flags.target = targetOfTriple(value));
const skip: Apply = () => undefined;

/** Options with a value, joined or in the next word. A longer name stands before its prefixes. */
const VALUED: readonly (readonly [name: string, apply: Apply])[] = [
  ['-I', addPath('includePaths')],
  ['-D', (flags, value) => flags.macros.push(macroOf(value))],
  ['-U', (flags, value) => flags.macros.push({ name: value, value: null })],
  ['-isystem', addPath('systemPaths')],
  ['-iquote', addPath('quotePaths')],
  ['-idirafter', addPath('lastPaths')],
  ['-include-pch', skip],
  ['-include', force],
  ['-imacros', force],
  ['--include-directory', addPath('includePaths')],
  ['--include', force],
  ['-isysroot', setSysroot],
  ['--sysroot', setSysroot],
  ['-std=', setStandard],
  ['--std', setStandard],
  ['--target', setTarget],
  ['-target', setTarget],
  ['-std:', setStandard],
  ['-external:I', addPath('systemPaths')],
  ['-imsvc', addPath('systemPaths')],
  ['-FI', force],
];

const SWITCHES = new Map<string, Partial<Flags>>([
  ['-m32', { target: 'ILP32' }],
  ['-mx32', { target: 'ILP32' }],
  ['-ansi', { standard: 'c89' }],
  ['-nostdinc', { freestanding: true }],
  ['-fno-strict-aliasing', { punning: true }],
  ['-fstrict-aliasing', { punning: false }],
]);

/** `words` may start with the compiler, which is never run: its name alone tells the spelling and the target. */
export function parseFlags(words: readonly string[], directory: string, files: Files): Flags {
  const flags = noFlags();
  const programs = words.slice(0, 2).map((word) => word.replace(/^.*[\\/]/, '').toLowerCase());
  const msvc = programs.some((name) => /^(clang-)?cl(\.exe)?$/.test(name)) || words.includes('--driver-mode=cl');
  if (msvc) Object.assign(flags, { target: /[\\/]x86[\\/]cl\.exe$/i.test(words[0]) ? 'ILP32' : 'LLP64', punning: true });
  else flags.target = programs.filter((name) => /-(gcc|cc|clang)\b/.test(name)).map(targetOfTriple)[0];

  const resolve = (path: string) => resolvePath(directory, msvc ? path.replaceAll('\\', '/') : path);
  const all = expand(words, directory, files);
  for (let index = 0; index < all.length; index++) {
    // To any other compiler `/Users/me/a.c` is a path; so it is to MSVC when a second slash follows a bare name.
    const word = msvc && !/^\/U\w*\//.test(all[index]) ? all[index].replace(/^\//, '-') : all[index];
    if (word === '--' || word === '-link') break;
    Object.assign(flags, SWITCHES.get(word));
    const option = VALUED.find(([name]) => word.startsWith(name));
    if (!option) continue;
    const joined = word.slice(option[0].length);
    const value = joined === '' ? all[++index] : joined.replace(word.startsWith('--') ? /^=/ : /^$/, '');
    if (value) option[1](flags, msvc && option[0] === '-D' ? value.replace(/^(\w+)#/, '$1=') : value, resolve);
  }
  // A forced include is looked for in the working directory first, then along the include paths.
  const searched = [directory, ...flags.quotePaths, ...flags.includePaths, ...flags.systemPaths];
  flags.forcedIncludes = flags.forcedIncludes.map((name) =>
    searched.map((folder) => resolvePath(folder, name)).find((path) => files.read(path) !== undefined) ?? resolve(name));
  return flags;
}

/** The options as a compiler would take them. */
export function describeOptions(options: CompileOptions): string[] {
  return [
    ...(options.standard ? [`-std=${options.standard}`] : []),
    ...options.macros.map(({ name, value }) => (value === null ? `-U${name}` : `-D${name}${value === '1' ? '' : `=${value}`}`)),
    ...options.quotePaths.map((path) => `-iquote${path}`),
    ...options.includePaths.map((path) => `-I${path}`),
    ...options.forcedIncludes.map((path) => `-include${path}`),
    ...options.systemPaths.map((path) => `-isystem${path}`),
  ];
}
