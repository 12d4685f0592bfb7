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

function candidates(root: string): string[] {
  if (process.platform === 'win32') return root ? [`${root}/usr/include`, `${root}/include`] : fromEnvironment('INCLUDE');
  if (process.platform === 'darwin') {
    const sdk = root || (process.env.SDKROOT ?? APPLE_SDKS.find((folder) => fs.existsSync(folder)));
    return ['/usr/local/include', '/opt/homebrew/include', `${sdk}/usr/include`];
  }
  const machine = `${MACHINES[process.arch] ?? process.arch}-`;
  const compilers = ['/usr/lib/gcc', '/usr/lib64/gcc'].flatMap((folder) => subfolders(folder, machine)).filter((folder) => folder.includes('linux'));
  const builtIn = compilers.flatMap((folder) => subfolders(folder)).find((folder) => fs.existsSync(`${folder}/include/stddef.h`));
  return [
    ...(builtIn && !root ? [`${builtIn}/include`] : []),
    `${root}/usr/local/include`,
    ...subfolders(`${root}/usr/include`, `${machine}linux`),
    `${root}/usr/include`,
    ...(root ? [`${root}/include`] : []),
  ];
}

const found = new Map<string, string[]>();

function installed(sysroot = ''): string[] {
  if (!found.has(sysroot)) {
    const folders = [...fromEnvironment('CPATH'), ...fromEnvironment('C_INCLUDE_PATH'), ...candidates(sysroot)];
    found.set(sysroot, folders.filter((folder) => fs.existsSync(folder)).map((folder) => resolvePath(folder)));
  }
  return found.get(sysroot)!;
}

/**
 * The search list for `<…>` after the `-I` folders. The fall-back headers come last, except where the machine's C library
 * does not fit: it describes another data model, or it is Microsoft's, which needs its own compiler.
 */
export function systemPaths(flags: Flags, target: Target, fallback: string): string[] {
  const machine = flags.freestanding ? [] : installed(flags.sysroot);
  const fits = flags.sysroot !== undefined || (target === machineTarget() && process.platform !== 'win32');
  return [...flags.systemPaths, ...(fits ? [...machine, ...flags.lastPaths, fallback] : [fallback, ...machine, ...flags.lastPaths])];
}
