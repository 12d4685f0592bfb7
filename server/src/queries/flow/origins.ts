// Follows a pointer back through one function's assignments. It ranks candidates, and it traces aliases where the
// symbolic evaluation has run out of budget.
import { describeExpression } from '../../c/describe';
import type { Point, Value } from '../../ir/ir';
import type { Procedure } from '../../program/facts';
import type { Passage } from '../wording';
import { isAssignment, isLoad, localFlow, type Source } from './local-flow';

/** Farther back than this, an origin explains nothing to a reader. */
const MAX_ORIGINS = 64;

/** Each origin with the assignments that lead from it to the pointer, earliest first. Loads are named by their text. */
export type Origins = ReadonlyMap<Source, readonly Passage[]>;

export function originsOf(procedure: Procedure, point: Point, pointer: Value): Origins {
  const flow = localFlow(procedure.ir);
  const origins = new Map<Source, readonly Passage[]>();
  const add = (value: Value, at: Point, trail: readonly Passage[]): void => {
    for (const { source } of flow.carriers(value, at)) {
      const origin = isLoad(source) && source.value.origin ? ` ${describeExpression(source.value.origin)}` : source;
      if (origins.size < MAX_ORIGINS && !origins.has(origin)) origins.set(origin, trail);
    }
  };
  add(pointer, point, []);
  for (const [origin, trail] of origins) {
    if (!isAssignment(origin) || origin.instruction?.op !== 'assign') continue;
    add(origin.instruction.value, origin.point, [{ procedure, instruction: origin.instruction }, ...trail]);
  }
  return origins;
}

/** The assignments that lead to both from their nearest common origin; undefined when they have none. */
export function commonTrail(left: Origins, right: Origins): Passage[] | undefined {
  for (const [origin, trail] of left) {
    const other = right.get(origin);
    if (other && !(isAssignment(origin) && origin.instruction?.op === 'declare')) return [...trail, ...other];
  }
  return undefined;
}
