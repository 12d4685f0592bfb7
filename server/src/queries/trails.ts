// When and why two pointers alias: the condition, and the assignments and calls behind "Why?".
import type { Value } from '../ir/ir';
import type { Procedure } from '../program/facts';
import type { PointState, Relation } from '../symbolic/api';
import type { Alias, Step } from './results';
import { isUsersOwn, rangeOf, stepsOf, type Passage } from './wording';

interface Pair {
  readonly procedure: Procedure;
  readonly left: Value;
  readonly right: Value;
  /** The steps from a common origin, where the symbolic evaluation did not trace the two to each other. */
  readonly link?: readonly Passage[];
}

/** A call is named by its function here; whoever knows lines puts its place instead. */
export function conditionOf(relation: Relation): Pick<Alias, 'condition' | 'caller'> {
  if (relation.verdict !== 'may') return {};
  const { condition, caller: site } = relation;
  return condition ? { condition } : site ? { condition: `called from ${site.caller.name}`, caller: rangeOf(site.caller, site.call.span) } : {};
}

/** The call that makes them overlap, then their definitions from the last one that they share. */
export function trailBetween({ procedure, left, right, link }: Pair, { caller, verdict }: Relation, state: PointState | undefined): Step[] {
  const history = (value: Value, other: Value): Passage[] => state?.trail(value, verdict === 'no' ? undefined : other).filter(isUsersOwn) ?? [];
  const [ours, theirs] = link ? [[], []] : [history(left, right), history(right, left)];
  const isShared = (passage: Passage): boolean => [ours, theirs].every((all) => all.some(({ instruction }) => instruction === passage.instruction));
  const passages = link ? [...link] : [...ours.filter(isShared).slice(-1), ...[...ours, ...theirs].filter((passage) => !isShared(passage))];
  // Within one function a reader follows the text from top to bottom.
  if (passages.every((passage) => passage.procedure === procedure)) passages.sort((a, b) => a.instruction.span.last - b.instruction.span.last);
  return stepsOf(caller ? [{ procedure: caller.caller, instruction: caller.call }, ...passages] : passages);
}
