// Brings files, flags and programs up to date, in short steps that may be abandoned at any point.
// The folders' sources are linked as one program. An open file that is no part of it gets a program of its own,
// so that looking at it changes no other answer. Everything here follows from the current files alone, not from their history.
import type { ChangeCounts, StatisticsResult } from '../../../shared/protocol';
import type { TranslationUnit } from '../c/syntax';
import type { ProgramInput } from '../program/program';
import { Engine, previewUnit } from './engine';
import { FileStore, type Refusal } from './file-store';
import { bestIncluder, fragments, likelyIncluder } from './inclusion';
import type { Installation } from './installation';
import type { Activity, Monitor } from './monitor';
import { dirname, extname } from './paths';
import { Project, type Configuration } from './project';
import { sourcesIn } from './scan';
import { Units } from './units';

/** So little C is analysed in full before a preview would be worth its cost. */
const SMALL_WORKSPACE_CHARACTERS = 100_000;
const LOADING_CAVEAT = 'The workspace is still being analysed, so this answer may be wider than the final one.';
/** The key of the folders' program; the others go by the path of their file. */
const SHARED = '';

export interface Environment {
  readonly installation: Installation;
  readonly monitor: Monitor;
  /** What brought earlier workers down. */
  readonly culprits: readonly Activity[];
  log(message: string): void;
}

/** A file as one program sees it. */
export interface View {
  readonly file: string;
  readonly unit: TranslationUnit;
  readonly engine: Engine;
  readonly caveats: readonly string[];
}

type Phase = keyof StatisticsResult['milliseconds'];

export class Workspace {
  /** Grows with every change that calls for an update. */
  revision = 0;
  project?: Project;
  progress = { done: 0, total: 0 };
  lastChange: ChangeCounts = { cfgNodes: 0, functions: 0, callEdges: 0 };
  /** Sources that could not be read. */
  refusals = new Map<string, Refusal>();
  /** Why a program could not be linked. */
  failure?: string;
  readonly milliseconds: Record<Phase, number> = { scan: 0, models: 0, frontEnd: 0, link: 0 };

  private configuration: Configuration = { folders: [] };
  private readonly engines = new Map<string, Engine>();
  private previews?: Engine;
  private keep = new Map<string, string[]>();
  private gaps: string[] = [];
  private loaded = false;

  private constructor(readonly files: FileStore, private readonly units: Units, private readonly environment: Environment) {}

  static async create(environment: Environment): Promise<Workspace> {
    const files = new FileStore();
    const units = await Units.create(files, environment.installation, environment.monitor, (error) => reportFault(environment, error));
    for (const culprit of environment.culprits) if (culprit.kind === 'file') units.quarantined.add(culprit.path);
    return new Workspace(files, units, environment);
  }

  configure(configuration: Configuration): void {
    if (JSON.stringify(configuration) === JSON.stringify(this.configuration)) return;
    this.configuration = configuration;
    this.project = undefined;
    this.revision++;
  }

  open(uri: string, text: string): void {
    this.noteChanges(this.files.open(uri, text, this.configuration.folders[0]?.path ?? '/'));
    if (!this.project?.sources.includes(this.files.pathOf(uri)!)) this.revision++;
  }

  close(uri: string): void {
    if (!this.project?.sources.includes(this.files.pathOf(uri) ?? '')) this.revision++;
    this.noteChanges(this.files.close(uri));
  }

  /** Looks for changes on disk. `suspects` are read again even when their times look unchanged. */
  poll(suspects: readonly string[] = []): void {
    const reloaded = suspects.flatMap((path) => this.files.reload(path));
    const { changed, relisted } = this.files.poll();
    this.noteChanges([...reloaded, ...changed]);
    if (!relisted) return;
    this.project = undefined;
    this.revision++;
  }

  noteChanges(paths: readonly string[]): void {
    if (paths.length > 0) this.revision++;
    for (const path of paths) {
      this.units.invalidate(path);
      if (this.project?.isOutdatedBy(path)) this.project = undefined;
    }
  }

  /** Its first analysis is not done, and will take a while. */
  isLoadingMuch(): boolean {
    let characters = 0;
    return !this.loaded && !!this.project?.sources.some((path) => (characters += this.files.read(path)?.length ?? 0) > SMALL_WORKSPACE_CHARACTERS);
  }

  allEngines(): Engine[] {
    return [...this.engines.values()];
  }

  *update(): Generator<unknown, void> {
    if (!this.project) {
      const project = new Project(this.configuration, this.files, this.environment.installation);
      yield* this.timed('scan', project.load());
      this.project = project;
      yield;
    }
    const project = this.project;
    const refusals = new Map<string, Refusal>();
    const sources = this.sourcesOpenFirst(project);
    const shared = yield* this.timed('frontEnd', this.readAll(sources, refusals, true));
    for (const path of fragments(shared, this.files, (source) => project.folderOf(source).isListed(source))) shared.delete(path);
    const sharedPaths = [...shared.keys()].sort();
    const hidden = [...refusals].filter(([, { hidesCode }]) => hidesCode);
    const gaps = [...project.gaps, ...hidden.map(([path, { reason }]) => `${path} was left out: ${reason}.`).sort()];

    const lone = yield* this.timed('frontEnd', this.placeOpenFiles(shared, refusals));
    const models = yield* this.timed('models', this.readAll(project.models, refusals));
    const programs = new Map([[SHARED, sharedPaths], ...lone.map((path): [string, string[]] => [path, [path]])]);
    if (sharedPaths.length === 0 && !this.engines.has(SHARED)) programs.delete(SHARED);
    for (const key of this.engines.keys()) if (!programs.has(key)) this.engines.delete(key);

    const changes: ChangeCounts[] = [];
    this.failure = undefined;
    for (const [key, paths] of programs) {
      const units = [...(yield* this.timed('frontEnd', this.readAll(paths, refusals))).values()];
      const settings = project.analysisSettings(key === SHARED ? undefined : key);
      const partial = key === SHARED && gaps.length > 0;
      const change = yield* this.timed('link', this.link(key, { units, models: [...models.values()], settings, partial }));
      if (change) changes.push(change);
    }

    const total = (count: keyof ChangeCounts) => changes.reduce((sum, change) => sum + change[count], 0);
    if (changes.length > 0) this.lastChange = { cfgNodes: total('cfgNodes'), functions: total('functions'), callEdges: total('callEdges') };
    this.units.retain(new Set([...sources, ...lone, ...project.models]));
    this.refusals = refusals;
    this.gaps = gaps;
    this.previews = undefined;
    this.loaded = true;
  }

  /** Once an update has finished. Undefined for a file that no program reads. */
  view(path: string): View | undefined {
    const names = this.files.names(path);
    const kept = [...this.keep].filter(([, headers]) => headers.some((header) => names.includes(header))).map(([includer]) => includer);
    const searches = [
      (unit: TranslationUnit) => names.includes(unit.path),
      (unit: TranslationUnit) => kept.includes(unit.path),
      (unit: TranslationUnit) => this.files.read(path) !== undefined && names.some((name) => unit.dependencies.has(name)),
    ];
    for (const matches of searches) {
      for (const [key, engine] of this.engines) {
        const unit = engine.units.find(matches);
        if (unit) return { file: nameIn(unit, names)!, unit, engine, caveats: key === SHARED ? this.gaps : [] };
      }
    }
    return undefined;
  }

  /** A sound view from one source file alone, for when the whole program is not to be had. Needs `project`. */
  *preview(path: string, offset: number): Generator<unknown, View | undefined> {
    const project = this.project!;
    const names = this.files.names(path);
    const own = project.sources.find((source) => names.includes(source)) ?? project.nameInside(path) ?? path;
    const includer = extname(path) === '.c' ? undefined : likelyIncluder(own, project.sources, this.files);
    let unit = includer === undefined ? undefined : yield* this.readKeeping(includer, path);
    unit ??= (yield* this.readAll([own])).get(own);
    if (!unit) return undefined;
    const file = nameIn(unit, this.files.names(path))!;
    const models = [...(yield* this.readAll(project.models)).values()];
    const engine = (this.previews ??= new Engine(this.files));
    yield* engine.update({ units: [previewUnit(unit, file, offset)], models, settings: project.analysisSettings(unit.path), partial: true });
    return { file, unit, engine, caveats: [this.failure ?? LOADING_CAVEAT] };
  }

  private sourcesOpenFirst(project: Project): string[] {
    const byReal = new Map([...project.models, ...project.sources].map((path) => [this.files.real(path), path]));
    const open = this.files.openPaths().filter((path) => extname(path) === '.c' && !this.files.isVirtual(path));
    const named = open.flatMap((path) => byReal.get(this.files.real(path)) ?? project.nameInside(path) ?? []);
    return [...new Set([...named.filter((path) => !project.models.includes(path)), ...project.sources])];
  }

  private *readAll(paths: readonly string[], refusals?: Map<string, Refusal>, counted = false): Generator<void, Map<string, TranslationUnit>> {
    const units = new Map<string, TranslationUnit>();
    for (const [done, path] of paths.entries()) {
      if (counted) this.progress = { done, total: paths.length };
      const { unit, refusal } = yield* this.units.read(path, this.project!.optionsFor(path), this.keep.get(path) ?? []);
      if (unit) units.set(path, unit);
      else refusals?.set(path, refusal);
    }
    if (counted) this.progress = { done: paths.length, total: paths.length };
    return units;
  }

  /** The unit of `includer` with all of `header`'s definitions; undefined when it does not include it after all. */
  private *readKeeping(includer: string, header: string): Generator<void, TranslationUnit | undefined> {
    const plain = (yield* this.readAll([includer])).get(includer);
    const name = plain && nameIn(plain, this.files.names(header));
    if (name === undefined) return undefined;
    const keep = this.keep.get(includer) ?? [];
    if (!keep.includes(name)) this.keep.set(includer, [...keep, name].sort());
    return (yield* this.readAll([includer])).get(includer);
  }

  /** Chooses a source to read each open header through. Returns the files that need a program of their own. */
  private *placeOpenFiles(shared: ReadonlyMap<string, TranslationUnit>, refusals: Map<string, Refusal>): Generator<void, string[]> {
    const units = new Map(shared);
    const keep = new Map<string, string[]>();
    const lone: string[] = [];
    const includers = (path: string) => {
      const names = this.files.names(path);
      return [...units.values()].filter((unit) => nameIn(unit, names) !== undefined).map((unit) => unit.path).sort();
    };
    // Sources first: an open header may belong to one of them.
    for (const path of this.files.openPaths().sort((a, b) => Number(extname(b) === '.c') - Number(extname(a) === '.c'))) {
      for (const candidate of includers(path).length > 0 ? [] : [...this.siblingIncluders(path), path]) {
        const unit = (yield* this.readAll([candidate], refusals)).get(candidate);
        if (!unit || units.has(candidate) || nameIn(unit, this.files.names(path)) === undefined) continue;
        units.set(candidate, unit);
        lone.push(candidate);
        break;
      }
      const names = this.files.names(path);
      const includer = names.some((name) => units.has(name)) ? undefined : bestIncluder(path, includers(path));
      if (includer !== undefined) keep.set(includer, [...(keep.get(includer) ?? []), nameIn(units.get(includer)!, names)!].sort());
    }
    this.keep = keep;
    return lone;
  }

  private siblingIncluders(path: string): string[] {
    if (extname(path) === '.c' || this.files.isVirtual(path) || this.project!.nameInside(path) !== undefined) return [];
    const includer = likelyIncluder(path, sourcesIn(dirname(path), this.files), this.files);
    return includer === undefined ? [] : [includer];
  }

  /** Returns what was recomputed, if anything was. A program that fails is dropped, and its files are answered by previews. */
  private *link(key: string, input: ProgramInput): Generator<unknown, ChangeCounts | undefined> {
    const fail = (cause: string) => {
      this.engines.delete(key);
      this.failure = `The files could not be analysed together (${cause}), so each is answered on its own.`;
      return undefined;
    };
    const { culprits, monitor } = this.environment;
    if (culprits.some((culprit) => culprit.kind === 'link' && culprit.program === key)) return fail('that took too much time or memory');
    const engine = this.engines.get(key) ?? new Engine(this.files);
    this.engines.set(key, engine);
    try {
      return (yield* monitor.during({ kind: 'link', program: key }, engine.update(input))) ? engine.program.lastChange : undefined;
    } catch (error) {
      return fail(reportFault(this.environment, error));
    }
  }

  private *timed<Result>(phase: Phase, steps: Generator<unknown, Result>): Generator<unknown, Result> {
    for (;;) {
      const started = performance.now();
      const step = steps.next();
      this.milliseconds[phase] += performance.now() - started;
      if (step.done) return step.value;
      yield;
    }
  }
}

/** The name under which `unit` reads the file that has these names. */
function nameIn(unit: TranslationUnit, names: readonly string[]): string | undefined {
  return names.includes(unit.path) ? unit.path : names.find((name) => unit.dependencies.has(name));
}

/** Logs a fault of our own in full, and returns a few words for the user. */
export function reportFault(environment: Pick<Environment, 'log'>, error: unknown): string {
  environment.log(error instanceof Error ? (error.stack ?? error.message) : String(error));
  return `internal error: ${error instanceof Error ? error.message : String(error)}`;
}
