// Finds this machine's header folders by looking where compilers keep them. No compiler is run.
import fs from 'node:fs';
import path from 'node:path';
import type { Target } from '../c/source';
import type { Flags } from './flags';
import { resolvePath } from './paths';

const MACHINES: Partial<Record<NodeJS.Architecture, string>> = { x64: 'x86_64', arm64: 'aarch64', ia32: 'i386', ppc64: 'powerpc64le' };
const APPLE_SDKS = [
  '/Library/Developer/CommandLineTools/SDKs/MacOSX.sdk',
  '/Applications/Xcode.app/Contents/Developer/Platforms/MacOSX.platform/Developer/SDKs/MacOSX.sdk',
];

export function machineTarget(): Target {
  if (process.arch === 'ia32' || process.arch === 'arm') return 'ILP32';
  return process.platform === 'win32' ? 'LLP64' : 'LP64';
}

/** Highest version first. */
function subfolders(folder: string, prefix = ''): string[] {
  try {
    const names = fs.readdirSync(folder).filter((name) => name.startsWith(prefix));
    return names.sort((a, b) => b.localeCompare(a, 'en', { numeric: true })).map((name) => `${folder}/${name}`);
  } catch {
    return [];
  }
}

const fromEnvironment = (name: string): string[] => (process.env[name] ?? '').split(path.delimiter).filter((folder) => path.isAbsolute(folder));

const MACHINE = `${MACHINES[process.arch] ?? process.arch}-`;

function libraryFolders(root: string): string[] {
  if (process.platform === 'win32' && !root) return fromEnvironment('INCLUDE');
  if (process.platform === 'darwin' && !root) {
    const sdk = process.env.SDKROOT ?? APPLE_SDKS.find((folder) => fs.existsSync(folder));
    return ['/usr/local/include', '/opt/homebrew/include', `${sdk}/usr/include`];
  }
  const usual = `${root}/usr/include`;
  return [`${root}/usr/local/include`, ...subfolders(usual, `${MACHINE}linux`), usual, ...(root ? [`${root}/include`] : [])];
}

/** GCC's own headers, for its intrinsics. */
function compilerFolders(): string[] {
  const compilers = ['/usr/lib/gcc', '/usr/lib64/gcc'].flatMap((folder) => subfolders(folder, MACHINE)).filter((folder) => folder.includes('linux'));
  return compilers.flatMap((folder) => subfolders(folder)).map((folder) => `${folder}/include`).filter((folder) => fs.existsSync(folder)).slice(0, 1);
}

const found = new Map<string, { libraries: string[]; compiler: string[] }>();

function installed(sysroot = ''): { libraries: string[]; compiler: string[] } {
  if (!found.has(sysroot)) {
    const folders = [...fromEnvironment('CPATH'), ...fromEnvironment('C_INCLUDE_PATH'), ...libraryFolders(sysroot)];
    const libraries = folders.filter((folder) => fs.existsSync(folder)).map((folder) => resolvePath(folder));
    found.set(sysroot, { libraries, compiler: sysroot ? [] : compilerFolders() });
  }
  return found.get(sysroot)!;
}

/**
 * The search list for `<…>` after the `-I` folders. The fall-back headers follow the machine's C library, unless that does not
 * fit: it describes another data model, or it is Apple's or Microsoft's, which need their own compilers' macros.
 */
export function systemPaths(flags: Flags, target: Target, fallback: string): string[] {
  const foreign = target === 'LLP64' && process.platform !== 'win32' && flags.sysroot === undefined;
  const { libraries, compiler } = flags.freestanding || foreign ? { libraries: [], compiler: [] } : installed(flags.sysroot);
  const fits = process.platform === 'linux' && (flags.sysroot !== undefined || target === machineTarget());
  const machine = [...libraries, ...flags.lastPaths];
  return [...flags.systemPaths, ...(fits ? [...machine, fallback] : [fallback, ...machine]), ...compiler];
}
