// The face of the warning rules: a file's warnings and a function's summary. Keep one across updates of the program.
import type { Files, SourceRange } from '../c/source';
import { forEachValue, valuesOf } from '../ir/walk';
import type { Procedure, ProgramFacts } from '../program/facts';
import type { Finding, Note } from './finding';
import { Inspector, type Known } from './inspector';
import { summarize } from './summary';
import { isSuppressed, suppressionFix } from './suppression';
import type { Fix, FunctionSummary, Warning } from './warning';

/** A hover must not wait for the evaluation of a large part of the program. */
const HOVER_DEPTH = 1;

export class Checker {
  private readonly inspector: Inspector;
  private readonly hastyInspector: Inspector;

  constructor(private readonly program: ProgramFacts, private readonly files: Files) {
    const known = new WeakMap<Procedure, Known>();
    this.inspector = new Inspector(program, known, false);
    this.hastyInspector = new Inspector(program, known, true);
  }

  /** How many times the rules were run on a function, rather than answered from the cache. */
  get inspections(): number {
    return this.inspector.inspections + this.hastyInspector.inspections;
  }

  /**
   * The warnings that lie in `file`, in order, without the suppressed ones. Yields between short steps and may be abandoned.
   * An edit that changes the graphs' links may, rarely, matter to any function. With `hasty`, only those that can see
   * the edited text are checked again, which gives a first answer at once.
   */
  *warnings(file: string, { hasty = false } = {}): Generator<void, Warning[]> {
    const text = this.files.read(file) ?? '';
    const warnings = new Map<string, Warning>();
    for (const procedure of this.program.proceduresIn(file)) {
      if (procedure.model || procedure.ir.definition.kind !== 'function') continue;
      for (const finding of yield* (hasty ? this.hastyInspector : this.inspector).findings(procedure)) {
        const location = locate(finding);
        const key = `${location.start} ${finding.rule}`;
        if (location.file !== file || warnings.has(key) || isSuppressed(text, location, finding.rule)) continue;
        const trail = finding.trail.map((note) => ({ location: locate(note), message: note.message }));
        const fixes = [repairFix(text, finding), suppressionFix(text, location, finding.rule)].filter((fix) => fix !== undefined);
        warnings.set(key, { rule: finding.rule, message: finding.message, location, function: procedure.name, trail, fixes });
      }
    }
    return [...warnings.values()].sort((a, b) => a.location.start - b.location.start || a.rule.localeCompare(b.rule));
  }

  /** For the function whose name is at `offset`, in its definition or in a body. */
  summaryAt(file: string, offset: number): FunctionSummary | null {
    const named = this.functionNamedAt(file, offset);
    if (!named) return null;
    const steps = this.inspector.effects(named.procedure, HOVER_DEPTH);
    let step = steps.next();
    while (!step.done) step = steps.next();
    const { effects, complete } = step.value;
    return { ...summarize(named.procedure, this.inspector.timeline(named.procedure), effects), range: named.range, complete };
  }

  private functionNamedAt(file: string, offset: number): { procedure: Procedure; range: SourceRange } | undefined {
    for (const enclosing of this.program.proceduresIn(file)) {
      const { source, definition } = enclosing.placed;
      if (offset < source.range.start || offset > source.range.end) continue;
      const tokens = new Set(source.tokensAt(offset).filter(({ first, last }) => first === last).map(({ first }) => first));
      let token = definition.kind === 'function' && tokens.has(definition.nameToken) ? definition.nameToken : undefined;
      let procedure = token === undefined ? undefined : enclosing;
      for (const { instructions, terminator } of procedure ? [] : enclosing.ir.blocks) {
        for (const root of [...instructions, terminator].flatMap(valuesOf)) {
          forEachValue(root, (value) => {
            if (value.kind !== 'global' || value.symbol.type.kind !== 'function' || !value.origin || !tokens.has(value.origin.last)) return;
            token = value.origin.last;
            [procedure] = this.program.definitions(value.symbol);
          });
        }
      }
      if (procedure && token !== undefined) return { procedure, range: source.locate({ first: token, last: token }) };
    }
    return undefined;
  }
}

function locate({ procedure, span }: Pick<Note, 'procedure' | 'span'>): SourceRange {
  return procedure.placed.source.locate(span);
}

/** Only where the name is spelled out: a macro that expands to it has other uses. */
function repairFix(text: string, { procedure, repair }: Finding): Fix | undefined {
  const range = repair && locate({ procedure, span: repair.span });
  if (!range || text.slice(range.start, range.end) !== repair.from) return undefined;
  return { kind: 'repair', title: `Use ${repair.to}, which allows overlap`, range, text: repair.to };
}
