// When two byte ranges in one object count as overlapping. Unknown offsets and lengths always leave room for an overlap,
// and correct programs keep them apart by invariants, so there must be a reason to believe in it.
import type { Term } from '../symbolic/api';
import { atomsOf, constantPart, forEachSummand } from '../symbolic/term';
import { implies, isFeasible, isKnown, without } from './evidence';
import type { Timeline } from './timeline';

export interface Meeting {
  /** The ranges overlap, and both accesses happen. */
  readonly condition: Term;
  /** What holds where the two pointers are handed over. */
  readonly given: Term;
  /** From one pointer to the other, in bytes. */
  readonly distance: Term;
  /** The size of what the pointers point to. */
  readonly element: number;
}

/** The overlap is decided by what is known, or the pointers are equal or neighbours, so that hardly any length avoids it. */
export function isShownOverlap({ trace }: Timeline, { condition, given, distance, element }: Meeting): boolean {
  const bytes = trace.constantOf(distance);
  const near = bytes !== undefined && Math.abs(Number(bytes)) <= element;
  const decided = (): boolean => [distance, ...without(condition, given)].flatMap(atomsOf).every((atom) => isKnown(trace, atom, condition));
  return isFeasible(trace, condition, given) && (near || decided() || implies(trace, given, trace.terms.and(...without(condition, given))));
}

/** `size` is some total less `distance`: the tail of a buffer is moved along it, which overlaps once the tail is the longer part. */
export function isTailOf({ trace: { terms } }: Timeline, size: Term, distance: Term): boolean {
  const parts = new Map<Term, bigint>();
  forEachSummand(size.kind === 'wrap' ? size.args[0] : size, (part, coefficient) => parts.set(part, coefficient));
  let cancelled = distance !== terms.constant(constantPart(distance));
  forEachSummand(distance, (part, coefficient) => {
    cancelled &&= coefficient > 0n && parts.get(part) === -coefficient;
  });
  return cancelled;
}
