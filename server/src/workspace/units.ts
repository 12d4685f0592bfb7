// Translation units, kept until a file that they read changes. Half-read units are kept too, so that an edit elsewhere
// or a hover that cannot wait takes up the work where it stopped.
import { FrontEnd } from '../c/front-end';
import type { CompileOptions, Files } from '../c/source';
import type { TranslationUnit } from '../c/syntax';
import type { FileStore, Refusal } from './file-store';
import type { Installation } from './installation';
import type { Monitor } from './monitor';

export type Outcome = { unit: TranslationUnit; refusal?: undefined } | { unit?: undefined; refusal: Refusal };

interface State {
  options: CompileOptions;
  readonly keep: readonly string[];
  /** What it has read so far, while there is no unit to tell. */
  readonly reads: Set<string>;
  readonly steps: Generator<unknown, TranslationUnit>;
  outcome?: Outcome;
}

export const sameItems = <T>(left: readonly T[], right: readonly T[]): boolean =>
  left.length === right.length && left.every((item, index) => item === right[index]);

export class Units {
  private readonly states = new Map<string, State>();
  private readonly known = new Set<string>();
  private frontEnd!: FrontEnd;
  private running?: State;
  /** Files that brought an earlier worker down. They get another try when they change. */
  readonly quarantined = new Set<string>();

  private constructor(private readonly files: FileStore, private readonly monitor: Monitor, private readonly report: (error: unknown) => string) {}

  static async create(files: FileStore, installation: Installation, monitor: Monitor, report: (error: unknown) => string): Promise<Units> {
    const units = new Units(files, monitor, report);
    const recorded: Files = { read: (path) => (units.running?.reads.add(path), files.read(path)) };
    units.frontEnd = await FrontEnd.create(recorded, installation);
    return units;
  }

  /** `keep`: the open headers that are read through it. */
  *read(path: string, options: CompileOptions, keep: readonly string[]): Generator<void, Outcome> {
    if (this.quarantined.has(path)) return { refusal: { reason: 'reading it took too much time or memory', hidesCode: true } };
    if (this.files.read(path) === undefined) return { refusal: this.files.refusal(path) ?? { reason: 'it does not exist', hidesCode: false } };
    let state = this.states.get(path);
    const sameOptions = state && (state.options === options || JSON.stringify(state.options) === JSON.stringify(options));
    if (!state || !sameOptions || !sameItems(state.keep, keep)) {
      const steps = this.monitor.during({ kind: 'file', path }, this.frontEnd.unitSteps(path, options, { keep }));
      state = { options, keep, reads: new Set([path]), steps };
      this.states.set(path, state);
      this.known.add(path);
    }
    state.options = options;
    while (!state.outcome) {
      this.advance(path, state);
      if (!state.outcome) yield;
      // A preview may have started over with another `keep`, and the front end runs one reading of a file at a time.
      state = this.states.get(path) ?? state;
    }
    return state.outcome;
  }

  invalidate(path: string): void {
    this.quarantined.delete(path);
    for (const [source, { outcome, reads }] of this.states) {
      if (source === path || (outcome?.unit?.dependencies ?? reads).has(path)) this.states.delete(source);
    }
  }

  /** Frees the units of all other files. */
  retain(wanted: ReadonlySet<string>): void {
    for (const path of this.known) if (!wanted.has(path)) this.forget(path);
  }

  private forget(path: string): void {
    this.states.delete(path);
    this.known.delete(path);
    this.frontEnd.forget(path);
  }

  private advance(path: string, state: State): void {
    this.running = state;
    try {
      const step = state.steps.next();
      if (!step.done) return;
      state.outcome = { unit: step.value };
      state.reads.clear();
    } catch (error) {
      this.frontEnd.forget(path);
      state.outcome = { refusal: { reason: `reading it failed (${this.report(error)})`, hidesCode: true } };
    } finally {
      this.running = undefined;
    }
  }
}
