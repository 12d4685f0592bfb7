// Guesses a file's include folders: follows its #include lines and, for each that the known folders do not satisfy,
// adds the folder of the nearest header in the workspace that does.
import type { CompileOptions } from '../c/source';
import type { FileStore } from './file-store';
import { basename, childPath, dirname, nearest, resolvePath } from './paths';

const INCLUDE = /#[ \t]*include[ \t]*("[^"\n]+|<[^>\n]+)[">]/y;

/** Each with its opening quote or bracket. Conditions are not evaluated: a folder too many does little harm. */
export function includeLines(text: string): string[] {
  const found = new Set<string>();
  for (let at = text.indexOf('#'); at >= 0; at = text.indexOf('#', at + 1)) {
    INCLUDE.lastIndex = at;
    const match = INCLUDE.exec(text);
    // The copy lets go of the file's text, which a substring would keep alive.
    if (match) found.add(Buffer.from(match[1].replaceAll('\\', '/')).toString());
  }
  return [...found];
}

export class IncludeGuesser {
  private readonly headersByName = new Map<string, string[]>();
  private readonly includes = new Map<string, string[] | undefined>();
  private standardNames?: string[];

  constructor(private readonly root: string, headers: readonly string[], private readonly files: FileStore, private readonly fallback: string) {
    for (const header of headers) {
      const namesakes = this.headersByName.get(basename(header));
      if (namesakes) namesakes.push(header);
      else this.headersByName.set(basename(header), [header]);
    }
  }

  /** Takes note of a changed file, and tells whether guesses may differ now. */
  isAffectedBy(path: string): boolean {
    if (!this.includes.has(path)) return false;
    const before = this.includes.get(path);
    this.includes.delete(path);
    return before?.join('\n') !== this.includesOf(path)?.join('\n');
  }

  /** The folder that would satisfy an `#include` of `name` in `includer`. */
  folderFor(name: string, includer: string): string | undefined {
    const matches = this.headersByName.get(basename(name))?.filter((header) => header.endsWith(`/${name}`));
    return nearest(includer, matches ?? [])?.slice(0, -name.length - 1);
  }

  complete(source: string, options: CompileOptions): CompileOptions {
    const [quotePaths, includePaths, macros] = [[...options.quotePaths], [...options.includePaths], [...options.macros]];
    const lastPaths: string[] = [];
    const reached = new Set([source]);
    for (const file of reached) {
      for (const line of this.includesOf(file) ?? []) {
        const [quoted, name] = [line[0] === '"', line.slice(1)];
        let header = this.find(name, quoted ? [dirname(file), ...quotePaths, ...includePaths] : includePaths);
        const folder = header ? undefined : this.folderFor(name, source);
        if (folder !== undefined && (quoted || this.outranksSystem(name, folder, options))) {
          const list = quoted ? quotePaths : this.hidesStandardHeader(folder) ? lastPaths : includePaths;
          if (!list.includes(folder)) list.push(folder);
          header = childPath(folder, name);
        }
        if (!header) continue;
        reached.add(header);
        // Autoconf's makefiles always pass it.
        const configured = name === 'config.h' && /Generated from .* by configure/.test(this.files.read(header)?.slice(0, 200) ?? '');
        if (configured && !macros.some((macro) => macro.name === 'HAVE_CONFIG_H')) macros.push({ name: 'HAVE_CONFIG_H', value: '1' });
      }
    }
    return { ...options, quotePaths, includePaths, macros, systemPaths: [...options.systemPaths, ...lastPaths] };
  }

  /** A library's own public header beats its installed copy; a compat/stdint.h or a src/error.h does not beat the system's. */
  private outranksSystem(name: string, folder: string, options: CompileOptions): boolean {
    if (this.find(name, [this.fallback])) return false;
    return folder === this.root || basename(folder) === 'include' || !this.find(name, options.systemPaths);
  }

  private hidesStandardHeader(folder: string): boolean {
    this.standardNames ??= this.files.list(this.fallback, (entry) => entry.isFile()).map(({ name }) => name);
    return this.standardNames.some((name) => this.headersByName.get(name)?.includes(childPath(folder, name)));
  }

  private find(name: string, folders: readonly string[]): string | undefined {
    return folders.map((folder) => resolvePath(folder, name)).find((path) => this.includesOf(path) !== undefined);
  }

  private includesOf(path: string): string[] | undefined {
    if (!this.includes.has(path)) {
      const text = this.files.read(path);
      this.includes.set(path, text === undefined ? undefined : includeLines(text));
    }
    return this.includes.get(path);
  }
}
