// Two arguments lead to one object, and the callee reads through one parameter bytes that it has overwritten through the other.
// Working element by element in place is fine: there each read comes before the write of the same bytes.
import {
  conflictAt, conflicts, copiesInPlace, isRestrict, reportConflict, sharedObjects, type Access, type Conflict, type SharedObject,
} from '../conflicts';
import type { Finding } from '../finding';
import type { Timeline } from '../timeline';

export function aliasedArguments(timeline: Timeline): Finding[] {
  return [...sharedObjects(timeline)].flatMap((shared) => firstConflict(timeline, shared) ?? []);
}

function firstConflict(timeline: Timeline, shared: SharedObject): Finding | undefined {
  const { callee, instance, written, others } = shared;
  const parameters = [written, others].map(([{ place }]) => place.parameter);
  const plain = parameters.every((parameter) => parameter !== undefined && !isRestrict(callee.procedure, parameter, shared.call.event));
  if (!plain || shared.restrictOutside) return undefined;
  for (const conflict of conflicts(callee.trace, written, others, true)) {
    const condition = expectsOldValue(callee, others, conflict) && conflictAt(timeline, shared, conflict);
    if (!condition || copiesInPlace(callee, conflict, (left, right) => instance.term(left) === instance.term(right))) continue;
    return reportConflict(timeline, 'aliased-arguments', shared, conflict, condition, (first, second) =>
      `reads through ${second} what it has already overwritten through ${first}`);
  }
  return undefined;
}

/** A mutable struct that is first looked at after the write may be meant to be seen as updated. Any other parameter is an input. */
function expectsOldValue({ procedure }: Timeline, [first]: readonly Access[], { write }: Conflict): boolean {
  const { type } = procedure.ir.parameters[first.place.parameter!];
  return type.kind !== 'pointer' || type.to.kind !== 'record' || type.to.const === true || first.order < write.order;
}
