// Bytes that are modified, and accessed through a `restrict` pointer, are also accessed through a pointer not based on it
// (C17 6.7.3.1). Pointers that are only read through may alias freely.
import type { FunctionIR, Value, Variable } from '../../ir/ir';
import { operands, valuesOf } from '../../ir/walk';
import { conflictAt, conflicts, isRestrict, reportConflict, sharedObjects, type Access, type SharedObject } from '../conflicts';
import { tracedCondition } from '../evidence';
import { finding, Scene, when, type Finding } from '../finding';
import { isShownOverlap } from '../overlap';
import { ownEvent, type Timeline } from '../timeline';

export function restrictViolation(timeline: Timeline): Finding[] {
  return [...[...sharedObjects(timeline)].flatMap((shared) => betweenParameters(timeline, shared) ?? []), ...betweenLocals(timeline)];
}

function betweenParameters(timeline: Timeline, shared: SharedObject): Finding | undefined {
  const { callee, written, others } = shared;
  const [writer, other] = [written, others].map(([{ place }]) => isRestrict(callee.procedure, place.parameter, shared.call.event));
  if (!writer && !other && !shared.restrictOutside) return undefined;
  for (const conflict of conflicts(callee.trace, written, others, false)) {
    const condition = conflictAt(timeline, shared, conflict);
    if (!condition) continue;
    const uses = conflict.other.event.kind === 'read' ? 'reads' : 'writes';
    return reportConflict(timeline, 'restrict-violation', shared, conflict, condition, (first, second) =>
      `writes through ${writer ? 'restrict ' : ''}${first} bytes that it also ${uses} through ${other ? 'restrict ' : ''}${second}`);
  }
  return undefined;
}

/** A `restrict` variable against the other pointers of its block that cannot be based on it. */
function betweenLocals(timeline: Timeline): Finding[] {
  const { ir } = timeline.procedure;
  return ir.variables.filter((variable) => variable.local?.type.restrict && !ir.parameters.includes(variable)).flatMap((variable) => {
    const { token, scopeEnd } = variable.local!;
    const copied = isCopied(ir, variable);
    const rootOfAccess = (access: Access): Variable | undefined => (access.calls.length === 0 ? rootOf(access.event.pointer) : undefined);
    for (const touches of timeline.accesses().values()) {
      const own = touches.filter((touch) => rootOfAccess(touch) === variable);
      const others = own.length === 0 ? [] : touches.filter((touch) => {
        const root = rootOfAccess(touch);
        const { first } = ownEvent(touch).span;
        // Only in an inner block may one restrict variable be based on another.
        const independent = !copied || (root?.local?.type.restrict && root.local.scopeEnd === scopeEnd);
        return root !== variable && token < first && first <= scopeEnd && independent;
      });
      const found = localConflict(timeline, own, others) ?? localConflict(timeline, others, own);
      if (found) return found;
    }
    return [];
  });
}

/** Whether its value goes anywhere but into the addresses of accesses, into tests, and into itself. */
function isCopied({ blocks }: FunctionIR, variable: Variable): boolean {
  const carries = (value: Value): boolean =>
    (value.kind === 'read' ? value.variable === variable : value.kind !== 'load' && operands(value).some(carries));
  return blocks.some(({ instructions }) => instructions.some((instruction) => {
    if (instruction.op === 'assign') return instruction.variable !== variable && carries(instruction.value);
    return instruction.op === 'store' ? carries(instruction.value) : valuesOf(instruction).some(carries);
  }));
}

function localConflict(timeline: Timeline, written: readonly Access[], others: readonly Access[]): Finding | undefined {
  const { trace } = timeline;
  for (const { write, other, events: [left, right] } of conflicts(trace, written, others, false)) {
    const given = tracedCondition(trace, write.place, tracedCondition(trace, other.place, trace.terms.and(left.guard, right.guard)));
    const condition = trace.terms.and(given, trace.overlap(left.address, left.size, right.address, right.size));
    if (!isShownOverlap(timeline, { condition, given, distance: trace.terms.subtract(right.address, left.address), element: 0 })) continue;
    const [first, second] = [write, other].map((access) => new Scene(timeline, access, access.base));
    const used = right.kind === 'read' ? 'read' : 'written';
    const message = `bytes written through ${first.name} are also ${used} through ${second.name}, and one of the two is restrict`
      + when(timeline, condition, given);
    const trail = [...first.aliasSteps(), ...second.aliasSteps(), ...first.steps('written'), ...second.steps(used)];
    return finding('restrict-violation', write.order < other.order ? [first, second] : [second, first], message, trail);
  }
  return undefined;
}

function rootOf(address: Value): Variable | undefined {
  if (address.kind === 'offset' || address.kind === 'index') return rootOf(address.base);
  if (address.kind === 'convert') return rootOf(address.operand);
  return address.kind === 'read' ? address.variable : undefined;
}
