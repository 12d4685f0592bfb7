// A warning before it is placed in today's text, and the wording that all rules share. Findings hold no terms and no positions.
import type { TokenSpan } from '../c/source';
import type { Expression } from '../c/syntax';
import type { Value } from '../ir/ir';
import { withoutConversions } from '../ir/survey';
import type { Procedure } from '../program/facts';
import { describeDefinition, isUsersOwn, textOf } from '../queries/wording';
import type { Storage, Term } from '../symbolic/api';
import type { RuleName } from './rules';
import { ownEvent, type Frame, type Moment, type Timeline } from './timeline';

export interface Note {
  readonly procedure: Procedure;
  readonly span: TokenSpan;
  readonly message: string;
}

export interface Finding extends Note {
  readonly rule: RuleName;
  readonly trail: readonly Note[];
  /** The same in every caller that sees this fault. */
  readonly cause: string;
  /** The callees on the way to the fault. If one of them shows the cause by itself, the warning is that one's. */
  readonly through: readonly Procedure[];
  /** Writing `to` for the name `from` at `span` mends it. */
  readonly repair?: { readonly span: TokenSpan; readonly from: string; readonly to: string };
}

/** A longer chain of copies is cut to its last steps. */
const MAX_ALIAS_STEPS = 6;

/** One event of a fault, seen from the function being checked. */
export class Scene {
  readonly frames: readonly Frame[];

  /** `pointer` is the function's own value to speak of, where the event has several. */
  constructor(private readonly timeline: Timeline, readonly moment: Moment, base: Term | undefined, pointer?: Value) {
    const [outer, ...rest] = timeline.frames(moment, base);
    this.frames = [pointer ? { ...outer, pointer, lvalue: undefined } : outer, ...rest];
  }

  get outer(): Frame {
    return this.frames[0];
  }

  get inner(): Frame {
    return this.frames[this.frames.length - 1];
  }

  /** The pointer in quotes, as near to the checked function as it has a name. */
  get name(): string {
    const frame = this.frames.find((candidate) => pointerText(candidate) !== undefined);
    return frame ? `'${pointerText(frame)}'` : 'a pointer';
  }

  get isNamed(): boolean {
    return this.frames.some((frame) => pointerText(frame) !== undefined);
  }

  /** ` in release()`, for an event inside a callee. "Freed in free()" would say nothing. */
  get within(): string {
    const { callee } = this.outer;
    return callee && callee !== 'free' && callee !== 'realloc' ? ` in ${calleeText(this.outer)}` : '';
  }

  /** How the function's own pointer got its value. */
  aliasSteps(): Note[] {
    const { pointer } = this.outer;
    const definitions = pointer ? this.timeline.trace.trail(ownEvent(this.moment), pointer) : [];
    return definitions.filter((definition) => isUsersOwn(definition) && definition.instruction.op !== 'call').slice(-MAX_ALIAS_STEPS)
      .map((definition) => ({ procedure: definition.procedure, span: definition.span, message: describeDefinition(definition) }));
  }

  /** The calls down to the event, where something `is` done: `freed`, `read`. */
  steps(done: string): Note[] {
    return this.frames.map((frame) => {
      const { procedure, span, lvalue, callee } = frame;
      const pointer = pointerText(frame);
      if (frame !== this.inner) {
        return { procedure, span, message: pointer ? `'${pointer}' is passed to ${calleeText(frame)}` : `${calleeText(frame)} is called` };
      }
      const subject = (lvalue && textOf(procedure, lvalue)) ?? pointer;
      return { procedure, span, message: `${subject ? `'${subject}'` : 'it'} is ${done}${callee ? ` by ${calleeText(frame)}` : ' here'}` };
    });
  }
}

/** A finding at the last scene's place in the checked function. */
export function finding(rule: RuleName, scenes: readonly Scene[], message: string, trail: readonly Note[]): Finding {
  const { outer, frames } = scenes[scenes.length - 1];
  const cause = [rule, ...scenes.map(({ inner }) => placeKey(inner))].join(' ');
  const steps = new Map(trail.map((note) => [`${placeKey(note)} ${note.message}`, note]));
  const through = frames.slice(1).map(({ procedure }) => procedure);
  return { rule, procedure: outer.procedure, span: outer.span, message, trail: [...steps.values()], cause, through };
}

export function placeKey({ procedure, span }: { procedure: Procedure; span: TokenSpan }): string {
  return `${procedure.id}:${span.first}-${span.last}`;
}

/** ` when n > 0`, or nothing. */
export function when({ trace }: Timeline, condition: Term, given?: Term): string {
  const text = trace.describe(condition, given);
  return text ? ` when ${text}` : '';
}

export function storageText(storage: Storage): string {
  switch (storage.kind) {
    case 'local': return storage.variable.local ? `'${storage.variable.local.name}'` : 'a compound literal';
    case 'global': return `'${storage.symbol.name}'`;
    case 'string': return 'a string literal';
    case 'alloca': return 'a block from alloca';
    case 'heap': return 'a heap block';
  }
}

export function calleeText({ callee }: Frame): string {
  return callee?.includes(' ') ? callee : `${callee}()`;
}

export function pointerText({ procedure, pointer, lvalue }: Frame): string | undefined {
  const expression = lvalue ? dereferenced(lvalue) : pointer && written(pointer);
  return expression && textOf(procedure, expression);
}

function written(value: Value): Expression | undefined {
  return value.origin ? withoutConversions(value.origin) : value.kind === 'convert' ? written(value.operand) : undefined;
}

/** `p` for `*p`, `p->a.b` and `p[i]`; for an lvalue without a pointer, the object. */
function dereferenced(lvalue: Expression): Expression {
  if (lvalue.kind === 'member') return dereferenced(lvalue.object);
  if (lvalue.kind !== 'dereference') return lvalue;
  let pointer = withoutConversions(lvalue.pointer);
  while (pointer.kind === 'binary' || pointer.kind === 'update') {
    pointer = withoutConversions(pointer.kind === 'binary' ? pointer.left : pointer.target);
  }
  return pointer;
}
