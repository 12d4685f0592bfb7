// One linked program with the layers that answer questions about it.
import type { GlobalSymbol, TranslationUnit } from '../c/syntax';
import { Checker } from '../checks/checker';
import { Program, type ProgramInput } from '../program/program';
import { Analysis } from '../queries/analysis';
import type { FileStore } from './file-store';
import { sameItems } from './units';

/** A preview links a whole file of up to this many definitions, in a fraction of a second. */
const MAX_PREVIEW_DEFINITIONS = 400;

export class Engine {
  readonly program = new Program();
  readonly analysis = new Analysis(this.program);
  readonly checker: Checker;
  private input?: ProgramInput;

  constructor(files: FileStore) {
    this.checker = new Checker(this.program, files);
  }

  get units(): readonly TranslationUnit[] {
    return this.input?.units ?? [];
  }

  /** Tells whether there was anything to do. */
  *update(input: ProgramInput): Generator<unknown, boolean> {
    const last = this.input;
    const sameUnits = last !== undefined && sameItems(last.units, input.units) && sameItems(last.models, input.models);
    if (sameUnits && last.partial === input.partial && JSON.stringify(last.settings) === JSON.stringify(input.settings)) return false;
    yield* this.program.update(input);
    this.input = input;
    return true;
  }
}

/** What to link for a quick answer at `offset` of `file`. Of a large unit, all but the definition there becomes unknown code. */
export function previewUnit(unit: TranslationUnit, file: string, offset: number): TranslationUnit {
  if (unit.definitions.length <= MAX_PREVIEW_DEFINITIONS) return unit;
  const definitions = unit.definitions.filter(({ source: { range } }) => range.file === file && range.start <= offset && offset <= range.end);
  const exposed: GlobalSymbol[] = [...unit.exposed, ...unit.definitions.map(({ definition }) => definition.symbol)];
  return { ...unit, definitions, exposed };
}
