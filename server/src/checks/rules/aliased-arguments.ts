// Two arguments lead to one object, and the callee reads through one parameter bytes that it has overwritten through the other.
// Working element by element in place is fine: there each read comes before the write of the same bytes.
import { conflictAt, conflicts, copiesInPlace, isRestrict, reportConflict, sharedObjects, type SharedObject } from '../conflicts';
import type { Finding } from '../finding';
import type { Timeline } from '../timeline';

export function aliasedArguments(timeline: Timeline): Finding[] {
  return [...sharedObjects(timeline)].flatMap((shared) => firstConflict(timeline, shared) ?? []);
}

function firstConflict(timeline: Timeline, shared: SharedObject): Finding | undefined {
  const { callee, instance, written, others } = shared;
  const parameters = [written, others].map(([{ place }]) => place.parameter);
  if (parameters.some((parameter) => parameter === undefined || isRestrict(callee.procedure, parameter, shared.call.event))) return undefined;
  for (const conflict of conflicts(callee.trace, written, others, true)) {
    const condition = conflictAt(timeline, shared, conflict);
    if (!condition || copiesInPlace(callee, conflict, (left, right) => instance.term(left) === instance.term(right))) continue;
    return reportConflict(timeline, 'aliased-arguments', shared, conflict, condition, (first, second) =>
      `reads through ${second} what it has already overwritten through ${first}`);
  }
  return undefined;
}
