// One workspace folder as it is configured now: its settings, its source files and the flags of each.
// Flags come from a compilation database, else compile_flags.txt, else a neighbour's entry, else guesses; settings add to all of them.
import { parse as parseJson, printParseErrorCode, type ParseError } from 'jsonc-parser';
import type { FileStatusResult } from '../../../shared/protocol';
import { combineSettings, readSettings, SETTINGS_FILE, type Settings } from '../../../shared/settings';
import type { CompileOptions, Files, Target } from '../c/source';
import { RULE_NAMES } from '../checks/rules';
import { readDatabase, type Database } from './database';
import type { FileStore } from './file-store';
import { macroOf, noFlags, parseFlags, type Flags } from './flags';
import { IncludeGuesser } from './guess';
import { childPath, dirname, isInside, nearest, pathWithin, resolvePath } from './paths';
import { DATABASE_FILE, FLAGS_FILE, patternsOf, scanFolder, sourcesIn, type Listing } from './scan';
import { machineTarget, systemPaths } from './system-headers';

/**
 * Files that a database does not list are usually new, or tests, and their calls count. When they outnumber both this and
 * the listed files, they are ports and replacements that the build leaves out on purpose.
 */
const MAX_UNLISTED_FILES = 50;

export interface FolderSpec {
  readonly path: string;
  /** From the editor or the command line, not yet checked. */
  readonly settings?: unknown;
}

/** Something wrong with the set-up. `fatal`: the analysis that the user asked for is not the one that runs. */
export interface ConfigurationProblem { readonly message: string; readonly file?: string; readonly fatal: boolean }

export interface FileFlags {
  readonly options: CompileOptions;
  readonly origin: FileStatusResult['origin'];
  readonly originPath?: string;
  readonly flags: Flags;
}

interface Entry { readonly flags: Flags; readonly database: string }

export class Folder {
  readonly problems: ConfigurationProblem[] = [];
  /** The files of settings and flags that were read or looked for. */
  readonly inputs = new Set<string>();
  readonly settings: Settings;
  sources: string[] = [];
  models: string[] = [];
  /** False when the walk stopped at its limit. */
  complete = true;
  private guesser!: IncludeGuesser;
  private flagFiles: string[] = [];
  /** By real path. */
  private readonly entries = new Map<string, Entry>();
  private readonly flagsByFile = new Map<string, FileFlags>();
  private readonly recorded: Files = { read: (path) => (this.inputs.add(path), this.files.read(path)) };

  /** Without `load` it is the setting of a lone file: nothing around it is walked. */
  constructor(readonly root: string, editorSettings: unknown, private readonly files: FileStore, private readonly fallback: string) {
    this.settings = combineSettings(this.readSettingsFile(), this.checked(editorSettings));
    this.guesser = new IncludeGuesser(root, [], files, fallback);
    for (const model of this.settings.models.map((path) => this.resolve(path))) {
      const listed = sourcesIn(model, files);
      if (listed.length > 0) this.models.push(...listed);
      else if (this.recorded.read(model) !== undefined) this.models.push(model);
      else this.problems.push({ message: `The model ${model} cannot be read; correct the "models" setting.`, fatal: true });
    }
  }

  *load(): Generator<void> {
    const excluded = patternsOf(this.settings.exclude.map((pattern) => pattern.replace(/^\.\//, '/')));
    const listing = yield* scanFolder(this.root, excluded, this.files);
    this.complete = listing.complete;
    this.guesser = new IncludeGuesser(this.root, listing.headers, this.files, this.fallback);
    this.flagFiles = listing.flagFiles;

    const listed = this.useDatabases(listing).filter((path) => !isInside(this.root, path) || !excluded.ignores(pathWithin(this.root, path)));
    const realListed = new Set(listed.map((path) => this.files.real(path)));
    const unlisted = listed.length === 0 ? listing.sources : listing.sources.filter((path) => !realListed.has(this.files.real(path)));
    const leftOut = listed.length > 0 && unlisted.length > Math.max(MAX_UNLISTED_FILES, listed.length);
    if (leftOut) {
      const message = `${unlisted.length} C files that ${DATABASE_FILE} does not list are read only while they are open.`;
      this.problems.push({ message, fatal: false });
    }
    // The walk's name for a file is the one that the editor knows.
    const walked = new Map(listed.length === 0 ? [] : listing.sources.map((path) => [this.files.real(path), path]));
    this.sources = [...listed.map((path) => walked.get(this.files.real(path)) ?? path), ...(leftOut ? [] : unlisted)].sort();
  }

  /** A lone file still takes the flags that a folder above it holds. */
  loadAbove(): void {
    for (let folder = this.root, below = ''; folder !== below && folder !== '.'; below = folder, folder = dirname(folder)) {
      const present = (name: string) => [childPath(folder, name)].filter((path) => this.recorded.read(path) !== undefined);
      this.flagFiles = present(FLAGS_FILE);
      const databases = [...present(DATABASE_FILE), ...present(`build/${DATABASE_FILE}`)];
      if (databases.length > 0) this.useDatabases({ databases });
      if (databases.length + this.flagFiles.length > 0) return;
    }
  }

  isListed(path: string): boolean {
    return this.entries.has(this.files.real(path));
  }

  /** The data model that the settings name, else the one that most of the flags do. */
  target(): Target | undefined {
    if (this.settings.target !== 'auto') return this.settings.target;
    const all = this.entries.size > 0 ? [...this.entries.values()].map(({ flags }) => flags) : this.flagFiles.map((path) => this.readFlagFile(path));
    const votes = new Map<Target | undefined, number>();
    for (const { target } of all) votes.set(target, (votes.get(target) ?? 0) + 1);
    return [...votes].sort((a, b) => b[1] - a[1])[0]?.[0];
  }

  /** A listed file that is compiled for another data model. */
  fileNotFor(target: Target): string | undefined {
    return this.settings.target === 'auto' ? [...this.entries].find(([, { flags }]) => (flags.target ?? machineTarget()) !== target)?.[0] : undefined;
  }

  /** Takes note of a changed source or header. */
  noteChange(path: string): void {
    if (this.guesser.isAffectedBy(path)) this.flagsByFile.clear();
  }

  includePathFor(header: string, includer: string): string | undefined {
    return this.guesser.folderFor(header, includer);
  }

  flagsFor(path: string, target: Target): FileFlags {
    let known = this.flagsByFile.get(path);
    if (known?.options.target !== target) {
      const found = this.findFlags(path);
      const { flags } = found;
      const options: CompileOptions = {
        target,
        standard: flags.standard,
        macros: [...flags.macros, ...this.settings.defines.map(macroOf)],
        quotePaths: flags.quotePaths,
        includePaths: [...flags.includePaths, ...this.settings.includePaths.map((folder) => this.resolve(folder))],
        systemPaths: systemPaths(flags, target, this.fallback),
        forcedIncludes: flags.forcedIncludes,
      };
      known = { ...found, options: found.origin === DATABASE_FILE ? options : this.guesser.complete(path, options) };
      this.flagsByFile.set(path, known);
    }
    return known;
  }

  private findFlags(path: string): Omit<FileFlags, 'options'> {
    const real = this.files.real(path);
    const own = this.entries.get(real);
    if (own) return { flags: own.flags, origin: DATABASE_FILE, originPath: own.database };
    const flagFile = this.flagFiles.findLast((candidate) => isInside(dirname(candidate), path));
    if (flagFile) return { flags: this.readFlagFile(flagFile), origin: FLAGS_FILE, originPath: flagFile };
    const neighbour = nearest(real, this.entries.keys());
    if (neighbour === undefined) return { flags: noFlags(), origin: 'guessed' };
    const { flags, database } = this.entries.get(neighbour)!;
    return { flags, origin: 'neighbour', originPath: database };
  }

  private readFlagFile(path: string): Flags {
    const lines = (this.recorded.read(path) ?? '').split(/[\r\n]+/).map((line) => line.trim());
    // One argument to a line is the rule, and `-I include` on one line the usual slip.
    const words = lines.filter((line) => line !== '' && !line.startsWith('#')).flatMap((line) => /^(-[\w-]+)\s+(.+)$/.exec(line)?.slice(1) ?? [line]);
    return parseFlags(words, dirname(path), this.recorded);
  }

  /** Returns the listed files that exist. */
  private useDatabases({ databases }: Pick<Listing, 'databases'>): string[] {
    const listed: string[] = [];
    for (const { path, entries, problems } of this.chooseDatabases(databases)) {
      for (const problem of problems) this.problems.push({ message: `${path}: ${problem}.`, file: path, fatal: entries.size === 0 });
      const present = [...entries].filter(([file]) => this.files.read(file) !== undefined || this.files.refusal(file));
      if (present.length === 0 && entries.size > 0) {
        const message = `${path} lists no file that exists (the first is ${[...entries.keys()][0]}); generate it again.`;
        this.problems.push({ message, file: path, fatal: false });
      }
      for (const [file, flags] of present) {
        if (this.isListed(file)) continue;
        this.entries.set(this.files.real(file), { flags, database: path });
        listed.push(file);
      }
    }
    return listed;
  }

  private chooseDatabases(found: readonly string[]): Database[] {
    if (this.settings.compileCommands === '') return found.map((path) => readDatabase(path, this.recorded));
    const named = this.resolve(this.settings.compileCommands);
    const path = [named, childPath(named, DATABASE_FILE)].find((candidate) => this.recorded.read(candidate) !== undefined);
    if (path) return [readDatabase(path, this.recorded)];
    this.problems.push({ message: `There is no compilation database at ${named}; generate it or correct the path.`, fatal: true });
    return [];
  }

  private readSettingsFile(): Partial<Settings> {
    const file = childPath(this.root, SETTINGS_FILE);
    const text = this.recorded.read(file);
    if (text === undefined) return {};
    const errors: ParseError[] = [];
    const value: unknown = parseJson(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    if (errors.length > 0) {
      const line = text.slice(0, errors[0].offset).split('\n').length;
      const cause = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&').toLowerCase();
      this.problems.push({ message: `${file}:${line}: not valid JSON (${cause}).`, file, fatal: true });
    }
    return this.checked(value, file);
  }

  private checked(value: unknown, file?: string): Partial<Settings> {
    const { settings, problems } = readSettings(value);
    const unknownRules = Object.keys(settings.rules ?? {}).filter((rule) => !(RULE_NAMES as string[]).includes(rule));
    problems.push(...unknownRules.map((rule) => `"${rule}" is not a rule; the rules are ${RULE_NAMES.join(', ')}`));
    this.problems.push(...problems.map((problem) => ({ message: `${file ?? 'Settings'}: ${problem}.`, file, fatal: true })));
    return settings;
  }

  private resolve(path: string): string {
    return resolvePath(this.root, path.replaceAll('${workspaceFolder}', this.root));
  }
}
