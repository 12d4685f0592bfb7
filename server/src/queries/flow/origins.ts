// Follows a pointer back through one function's assignments. It ranks candidates, and it traces aliases where the
// symbolic evaluation has run out of budget.
import { describeExpression } from '../../c/describe';
import type { Expression } from '../../c/syntax';
import type { Point, Value } from '../../ir/ir';
import type { Procedure } from '../../program/facts';
import type { Passage } from '../wording';
import { carriersOf, isAssignment, isLoad, type Source } from './carriers';

/** Farther back than this, an origin explains nothing to a reader. */
const MAX_ORIGINS = 64;

interface Origin {
  /** The assignments that lead from it to the pointer, earliest first. */
  readonly trail: readonly Passage[];
  readonly load?: Expression;
}

/** Loads are keyed by their text. */
export type Origins = ReadonlyMap<Source, Origin>;

export function originsOf(procedure: Procedure, point: Point, pointer: Value): Origins {
  const origins = new Map<Source, Origin>();
  const add = (value: Value, at: Point, trail: readonly Passage[]): void => {
    for (const { source } of carriersOf(procedure.ir, value, at)) {
      const load = isLoad(source) ? source.value.origin : undefined;
      const origin = load ? ` ${describeExpression(load)}` : source;
      if (origins.size < MAX_ORIGINS && !origins.has(origin)) origins.set(origin, { trail, load });
    }
  };
  add(pointer, point, []);
  for (const [origin, { trail }] of origins) {
    if (!isAssignment(origin) || origin.instruction?.op !== 'assign') continue;
    add(origin.instruction.value, origin.point, [{ procedure, instruction: origin.instruction }, ...trail]);
  }
  return origins;
}

/** The assignments that lead to both from their nearest common origin; undefined when they have none. */
export function commonTrail(left: Origins, right: Origins): Passage[] | undefined {
  for (const [origin, { trail }] of left) {
    const other = right.get(origin);
    if (other && !(isAssignment(origin) && origin.instruction?.op === 'declare')) return [...trail, ...other.trail];
  }
  return undefined;
}
