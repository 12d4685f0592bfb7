// All workspace folders together: which files make up the program, and the flags and settings of each.
import type { Settings } from '../../../shared/settings';
import type { CompileOptions, Target } from '../c/source';
import type { ProgramSettings } from '../program/program';
import type { FileStore } from './file-store';
import { Folder, type ConfigurationProblem, type FileFlags, type FolderSpec } from './folder';
import type { Installation } from './installation';
import { childPath, dirname, isInside, pathWithin, realPath } from './paths';
import { sourcesIn } from './scan';
import { machineTarget } from './system-headers';

/** About two million lines, seven times SQLite. More would not fit in the worker's heap. */
const MAX_SOURCE_CHARACTERS = 64 * 1024 * 1024;

export interface Configuration {
  readonly folders: readonly FolderSpec[];
  /** For files outside every folder. */
  readonly settings?: unknown;
}

export class Project {
  target: Target = machineTarget();
  /** Each once, whatever names it has. */
  readonly sources: string[] = [];
  readonly models: string[] = [];
  /** Why code may be missing from `sources`. */
  readonly gaps: string[] = [];
  private readonly folders: Folder[] = [];
  private readonly realRoots: string[] = [];
  private readonly loneFolders = new Map<string, Folder>();
  private readonly owners = new Map<string, Folder>();
  private libraryOptions!: CompileOptions;

  constructor(private readonly configuration: Configuration, private readonly files: FileStore, private readonly installation: Installation) {}

  *load(): Generator<void> {
    const { models, fallbackHeaders } = this.installation;
    for (const { path, settings } of this.configuration.folders) {
      const folder = new Folder(path, settings, this.files, fallbackHeaders);
      yield* folder.load();
      this.folders.push(folder);
      this.realRoots.push(realPath(path));
      if (!folder.complete) this.gaps.push(`${path} is too large to search in full; open a smaller folder or use the "exclude" setting.`);
    }
    const configured = this.folders.length > 0 ? this.folders : [this.loneFolder('/')];
    this.target = configured.map((folder) => folder.target()).find((target) => target !== undefined) ?? this.target;
    for (const folder of configured) {
      const stray = folder.fileNotFor(this.target);
      const message = `${stray} is compiled for another data model, but the workspace is read as ${this.target}; see the "target" setting.`;
      if (stray !== undefined) folder.problems.push({ message, fatal: false });
    }
    this.libraryOptions = { target: this.target, macros: [], quotePaths: [], includePaths: [], systemPaths: [fallbackHeaders], forcedIncludes: [] };
    this.models.push(...new Set([...configured.flatMap((folder) => folder.models), ...sourcesIn(models, this.files)]));
    yield* this.collectSources();
  }

  get problems(): ConfigurationProblem[] {
    return this.allFolders().flatMap((folder) => folder.problems);
  }

  providesReferences(): boolean {
    return this.allFolders().some((folder) => folder.settings.provideReferences);
  }

  /** Takes note of a changed file, and tells whether the project must be loaded anew. */
  isOutdatedBy(path: string): boolean {
    for (const folder of this.allFolders()) folder.noteChange(path);
    return path.endsWith('/.gitignore') || this.allFolders().some((folder) => folder.inputs.has(path));
  }

  /** Its name inside a workspace folder, also when it was reached by another way; undefined for a file outside. */
  nameInside(path: string): string | undefined {
    if (this.folders.some(({ root }) => isInside(root, path))) return path;
    const real = this.files.real(path);
    const index = this.realRoots.findIndex((root) => isInside(root, real));
    return index < 0 ? undefined : childPath(this.folders[index].root, pathWithin(this.realRoots[index], real));
  }

  folderOf(path: string): Folder {
    const around = this.folders.filter(({ root }) => isInside(root, path)).sort((a, b) => b.root.length - a.root.length);
    return around.find((folder) => folder.isListed(path)) ?? around[0] ?? this.owners.get(path) ?? this.loneFolder(dirname(path));
  }

  flagsFor(path: string): FileFlags {
    return this.folderOf(path).flagsFor(path, this.target);
  }

  optionsFor(path: string): CompileOptions {
    return dirname(path) === this.installation.models ? this.libraryOptions : this.flagsFor(path).options;
  }

  /** Where folders disagree, the choice that assumes less. With `lone`: for the program of that file alone. */
  analysisSettings(lone?: string): ProgramSettings {
    const all: Settings[] = (lone === undefined ? this.folders : [this.folderOf(lone)]).map((folder) => folder.settings);
    return {
      target: this.target,
      callers: all.some(({ callers }) => callers === 'any') ? 'any' : 'workspace',
      integersHoldPointers: all.some(({ integersHoldPointers }) => integersHoldPointers),
      callPathSensitive: all.every(({ callPathSensitive }) => callPathSensitive),
    };
  }

  private *collectSources(): Generator<void> {
    const seen = new Set(this.models.map((path) => this.files.real(path)));
    let budget = MAX_SOURCE_CHARACTERS;
    for (const folder of this.folders) {
      for (const path of folder.sources) {
        if (seen.has(this.files.real(path))) continue;
        seen.add(this.files.real(path));
        if ((budget -= this.files.read(path)?.length ?? 0) < 0) {
          const limit = `${MAX_SOURCE_CHARACTERS >> 20} MB`;
          this.gaps.push(`The workspace has over ${limit} of C, so files from ${path} on are read only while open; use the "exclude" setting.`);
          return;
        }
        this.sources.push(path);
        this.owners.set(path, folder);
        yield;
      }
    }
  }

  private allFolders(): Folder[] {
    return [...this.folders, ...this.loneFolders.values()];
  }

  private loneFolder(root: string): Folder {
    let folder = this.loneFolders.get(root);
    if (!folder) {
      this.loneFolders.set(root, (folder = new Folder(root, this.configuration.settings, this.files, this.installation.fallbackHeaders)));
      folder.loadAbove();
    }
    return folder;
  }
}
