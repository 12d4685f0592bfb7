// Bytes that are modified, and accessed through a `restrict` pointer, are also accessed through a pointer not based on it
// (C17 6.7.3.1). Pointers that are only read through may alias freely.
import type { Local } from '../../c/syntax';
import type { Value } from '../../ir/ir';
import { conflictAt, conflicts, isRestrict, reportConflict, sharedObjects, type Access, type SharedObject } from '../conflicts';
import { tracedCondition } from '../evidence';
import { finding, Scene, when, type Finding } from '../finding';
import { isShownOverlap } from '../overlap';
import type { Timeline } from '../timeline';

export function restrictViolation(timeline: Timeline): Finding[] {
  return [...[...sharedObjects(timeline)].flatMap((shared) => betweenParameters(timeline, shared) ?? []), ...betweenLocals(timeline)];
}

function betweenParameters(timeline: Timeline, shared: SharedObject): Finding | undefined {
  const { callee, written, others } = shared;
  const [writer, other] = [written, others].map(([{ place }]) => isRestrict(callee.procedure, place.parameter, shared.call.event));
  if (!writer && !other) return undefined;
  for (const conflict of conflicts(callee.trace, written, others, false)) {
    const condition = conflictAt(timeline, shared, conflict);
    if (!condition) continue;
    const uses = conflict.other.event.kind === 'read' ? 'reads' : 'writes';
    return reportConflict(timeline, 'restrict-violation', shared, conflict, condition, (first, second) =>
      `writes through ${writer ? 'restrict ' : ''}${first} bytes that it also ${uses} through ${other ? 'restrict ' : ''}${second}`);
  }
  return undefined;
}

/** Two `restrict` variables of one block. In an inner block, one may be based on the other. */
function betweenLocals(timeline: Timeline): Finding[] {
  const restricted = timeline.procedure.ir.variables.filter(({ local }) => local?.type.restrict);
  if (restricted.length < 2) return [];
  return [...timeline.accesses().values()].flatMap((touches) => {
    const byName = new Map<Local, Access[]>();
    for (const touch of touches) {
      const local = touch.calls.length === 0 ? restrictVariable(touch.event.pointer) : undefined;
      if (local) byName.set(local, [...(byName.get(local) ?? []), touch]);
    }
    for (const [first, written] of byName) {
      for (const [second, others] of byName) {
        const found = first !== second && first.scopeEnd === second.scopeEnd && localConflict(timeline, written, others);
        if (found) return found;
      }
    }
    return [];
  });
}

function localConflict(timeline: Timeline, written: readonly Access[], others: readonly Access[]): Finding | undefined {
  const { trace } = timeline;
  for (const { write, other, events: [left, right] } of conflicts(trace, written, others, false)) {
    const given = tracedCondition(trace, write.place, tracedCondition(trace, other.place, trace.terms.and(left.guard, right.guard)));
    const condition = trace.terms.and(given, trace.overlap(left.address, left.size, right.address, right.size));
    if (!isShownOverlap(timeline, { condition, given, distance: trace.terms.subtract(right.address, left.address), element: 0 })) continue;
    const [first, second] = [write, other].map((access) => new Scene(timeline, access, access.base));
    const used = right.kind === 'read' ? 'read' : 'written';
    const message = `bytes written through restrict ${first.name} are also ${used} through restrict ${second.name}${when(timeline, condition, given)}`;
    const trail = [...first.aliasSteps(), ...second.aliasSteps(), ...first.steps('written'), ...second.steps(used)];
    return finding('restrict-violation', [first, second], message, trail);
  }
  return undefined;
}

function restrictVariable(address: Value): Local | undefined {
  if (address.kind === 'offset' || address.kind === 'index') return restrictVariable(address.base);
  if (address.kind === 'convert') return restrictVariable(address.operand);
  return address.kind === 'read' && address.variable.local?.type.restrict ? address.variable.local : undefined;
}
