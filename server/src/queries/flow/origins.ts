// Follows a pointer back through one function's assignments and the results of its calls. It ranks candidates, and it
// traces the aliases that the symbolic evaluation has no budget for.
import { describeExpression } from '../../c/describe';
import type { Expression } from '../../c/syntax';
import type { Call, Point, Value } from '../../ir/ir';
import { withoutConversions } from '../../ir/survey';
import type { Procedure, ProgramFacts } from '../../program/facts';
import type { Passage } from '../wording';
import { carriersOf, isAssignment, isLoad, returnedValues, type Source } from './carriers';

/** Farther back than this, or deeper in calls, an origin explains nothing to a reader. */
const MAX_ORIGINS = 64;
const MAX_CALL_DEPTH = 3;
/** Accessors are small. */
const MAX_CALLEE_BLOCKS = 100;

interface Origin {
  /** The assignments that lead from it to the pointer, earliest first. */
  readonly trail: readonly Passage[];
  /** The function's own lvalue that reads it. */
  readonly load?: Expression;
  /** The way from it leads through a callee. */
  readonly called: boolean;
}

/** What is loaded is keyed by its text, after a space. */
export type Origins = ReadonlyMap<Source, Origin>;

/** Good for one state of the program. */
export class OriginFinder {
  private readonly returned = Array.from({ length: MAX_CALL_DEPTH }, () => new Map<Procedure, Origins>());

  constructor(private readonly program: ProgramFacts) {}

  of(procedure: Procedure, point: Point, pointer: Value): Origins {
    return this.follow(procedure, [{ point, value: pointer, trail: [] }], MAX_CALL_DEPTH);
  }

  private follow(procedure: Procedure, starts: readonly { point: Point; value: Value; trail: readonly Passage[] }[], depth: number): Origins {
    const origins = new Map<Source, Origin>();
    const set = (key: Source, origin: Origin): void => void (origins.size < MAX_ORIGINS && !origins.has(key) && origins.set(key, origin));
    const add = (value: Value, point: Point, trail: readonly Passage[], called: boolean): void => {
      for (const { source } of carriersOf(procedure.ir, value, point)) {
        const load = isLoad(source) ? source.value.origin : undefined;
        set(load ? ` ${describeExpression(load)}` : source, { trail, load, called });
      }
    };
    for (const { value, point, trail } of starts) add(value, point, trail, false);
    for (const [origin, { trail, called }] of origins) {
      if (!isAssignment(origin) || !origin.instruction) continue;
      const { instruction, point } = origin;
      const longer = [{ procedure, instruction }, ...trail];
      if (instruction.op === 'assign') add(instruction.value, point, longer, called);
      if (instruction.op !== 'call' || instruction.callee.kind !== 'global' || depth === 0) continue;
      for (const callee of this.program.callees(procedure, instruction).procedures) {
        for (const [inner, { trail: inside }] of this.returnedBy(callee, depth - 1)) {
          const argument = isAssignment(inner) && !inner.instruction ? instruction.args[callee.ir.parameters.indexOf(inner.variable)] : undefined;
          if (argument) add(argument, point, [...inside, ...longer], true);
          else if (typeof inner === 'string') set(inCallersTerms(inner, callee, instruction), { trail: [...inside, ...longer], called: true });
        }
      }
    }
    return origins;
  }

  private returnedBy(callee: Procedure, depth: number): Origins {
    let origins = this.returned[depth].get(callee);
    if (!origins) {
      const returns = callee.ir.blocks.length > MAX_CALLEE_BLOCKS ? [] : returnedValues(callee.ir);
      const starts = returns.map(({ point, value, instruction }) => ({ point, value, trail: [{ procedure: callee, instruction }] }));
      origins = this.follow(callee, starts, depth);
      this.returned[depth].set(callee, origins);
    }
    return origins;
  }
}

/** The callee's `t->node` is the caller's `table->node`. Any other load is the same only in calls with the same pointers. */
function inCallersTerms(key: string, callee: Procedure, { args }: Call): string {
  if (!key.startsWith(' ')) return key;
  const texts = args.map(({ origin }) => (origin?.type.kind === 'pointer' ? describeExpression(withoutConversions(origin)) : ''));
  const index = callee.ir.parameters.findIndex(({ local }) => local && key.startsWith(` ${local.name}->`));
  return texts[index] ? ` ${texts[index]}${key.slice(key.indexOf('->'))}` : ` ${callee.name}(${texts})${key}`;
}

/** The steps that lead to both from their nearest common origin; undefined when they have none. */
export function commonOrigin(left: Origins, right: Origins): { trail: Passage[]; called: boolean } | undefined {
  for (const [key, one] of left) {
    const other = right.get(key);
    const unset = isAssignment(key) && key.instruction?.op === 'declare';
    if (other && !unset) return { trail: [...one.trail, ...other.trail], called: one.called || other.called };
  }
  return undefined;
}
