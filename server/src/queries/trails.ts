// The steps behind "Why?": the assignments and calls that make two pointers alias.
import type { Point, Value } from '../ir/ir';
import type { Procedure } from '../program/facts';
import type { PointState, Relation } from '../symbolic/api';
import { commonTrail, originsOf } from './flow/origins';
import type { Step } from './results';
import { isUsersOwn, stepsOf, type Passage } from './wording';

interface Pair {
  readonly procedure: Procedure;
  readonly point: Point;
  readonly left: Value;
  readonly right: Value;
}

/** The call that makes them overlap, then their definitions from the last one that they share. */
export function trailBetween({ procedure, point, left, right }: Pair, { caller, verdict }: Relation, state: PointState | undefined): Step[] {
  const history = (value: Value, other: Value): Passage[] => state?.trail(value, verdict === 'no' ? undefined : other).filter(isUsersOwn) ?? [];
  const [ours, theirs] = [history(left, right), history(right, left)];
  const isIn = (passages: Passage[]) => (passage: Passage) => passages.some(({ instruction }) => instruction === passage.instruction);
  let passages = [...ours.filter(isIn(theirs)).slice(-1), ...ours.filter((each) => !isIn(theirs)(each)), ...theirs.filter((each) => !isIn(ours)(each))];
  if (passages.length === 0) passages = commonTrail(originsOf(procedure, point, left), originsOf(procedure, point, right)) ?? [];
  // Within one function a reader follows the text from top to bottom.
  if (passages.every((passage) => passage.procedure === procedure)) passages.sort((a, b) => a.instruction.span.last - b.instruction.span.last);
  return stepsOf(caller ? [{ procedure: caller.caller, instruction: caller.call }, ...passages] : passages);
}
