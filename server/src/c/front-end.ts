// The front end: from a file and its compile flags to typed syntax. It remembers each unit, so asking again costs what changed.
import { Grammar, type GrammarFiles } from './parser/shapes';
import type { PreprocessedUnit } from './preprocessor/output';
import { Preprocessor } from './preprocessor/preprocessor';
import type { CompileOptions, Files } from './source';
import type { TranslationUnit } from './syntax';
import { Machine } from './typing/machine';
import { UnitBuilder } from './unit/builder';
import type { Dialect } from './unit/declarations';

export interface UnitOptions {
  /** Headers whose every definition is wanted, used or not. */
  readonly keep?: readonly string[];
}

const C89 = /^(c89|c90|gnu89|gnu90|ansi|iso9899:199[04]\d*)$/;

export class FrontEnd {
  private readonly preprocessor: Preprocessor;
  private readonly builders = new Map<string, UnitBuilder>();
  private readonly dialects = new Map<string, Dialect>();

  private constructor(files: Files, private readonly grammar: Grammar) {
    this.preprocessor = new Preprocessor(files);
  }

  static async create(files: Files, wasm: GrammarFiles): Promise<FrontEnd> {
    return new FrontEnd(files, await Grammar.load(wasm));
  }

  /** The same object while nothing that it read has changed; otherwise the same definitions for what is unchanged. */
  unit(path: string, options: CompileOptions, unitOptions?: UnitOptions): TranslationUnit {
    const steps = this.unitSteps(path, options, unitOptions);
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
    }
  }

  /** As `unit`, in short steps. It may be abandoned, and what was done by then is not lost. */
  *unitSteps(path: string, options: CompileOptions, { keep = [] }: UnitOptions = {}): Generator<void, TranslationUnit> {
    const input = yield* this.preprocessor.steps(path, options);
    let builder = this.builders.get(path);
    if (!builder) this.builders.set(path, (builder = new UnitBuilder()));
    return yield* builder.steps(input, this.dialectOf(input, options), keep);
  }

  forget(path: string): void {
    this.builders.delete(path);
    this.preprocessor.forget(path);
  }

  private dialectOf({ problems }: PreprocessedUnit, { target, standard = '' }: CompileOptions): Dialect {
    const c89 = C89.test(standard);
    const incomplete = problems.some(({ kind }) => kind === 'missing-header');
    const key = `${target} ${c89} ${incomplete}`;
    let dialect = this.dialects.get(key);
    if (!dialect) {
      this.dialects.set(key, (dialect = { grammar: this.grammar, machine: new Machine(target, c89), incomplete, readings: new WeakMap() }));
    }
    return dialect;
  }
}
