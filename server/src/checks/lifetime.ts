// What happens to an object after its life has ended: the search behind the rules on freed, moved and out-of-scope storage.
import type { CType } from '../c/types';
import type { Event, Term } from '../symbolic/api';
import { bothHappen, implies, nonNull, residue, tracedCondition, without } from './evidence';
import { finding, placeKey, Scene, when, type Finding, type Note } from './finding';
import type { RuleName } from './rules';
import { ownEvent, type EventOf, type Moment, type Timeline, type Touch } from './timeline';

export type Ending = Touch<EventOf<'free' | 'reallocate' | 'end'>>;

/** Each candidate costs a few solver calls, and a block that is freed on an early exit may have thousands after it. */
const MAX_CANDIDATES = 200;
const MAX_PARTING_STEPS = 3;

export interface Afterlife<E extends Event> {
  readonly ending: Ending;
  readonly later: Touch<E>;
  readonly condition: Term;
}

export function endings<K extends Ending['event']['kind']>(timeline: Timeline, ...kinds: K[]): Touch<EventOf<K>>[] {
  return timeline.all(...kinds).flatMap((moment) => timeline.touches(moment, (moment.event as Ending['event']).address));
}

/** The first of `candidates`, which touch the same object, that some run meets after `ending`. */
export function firstAfter<E extends Event>(timeline: Timeline, ending: Ending, candidates: readonly Touch<E>[]): Afterlife<E> | undefined {
  // Only the heap can be freed, so a callee that seems to free a variable is on a path that its caller knows how to avoid.
  if (ending.event.kind !== 'end' && ending.place.storage && ending.place.storage.kind !== 'heap') return undefined;
  const found = search(timeline, ending, candidates.filter(({ order }) => order > ending.order));
  if (found || ending.event.kind === 'end') return found;
  for (const loop of ending.event.loops) {
    const reached = candidates.filter(({ event, order }) => order > ending.order || event.loops.includes(loop));
    // What a round itself reads or makes is another object each time.
    if (reached.length === 0 || ending.base.time >= loop.counter.time) continue;
    const { trace } = timeline;
    for (const round of [timeline.inFirstRounds(ending.event), ending.event]) {
      const event = trace.earlier(round, loop) as Ending['event'];
      const before = timeline.touches({ ...ending, event }, event.address).find(({ base }) => base === ending.base);
      // What an earlier round tested may be tied to this round's tests in ways that the loop's summary has lost.
      if (!before || trace.isApproximate(trace.terms.and(...without(event.guard, ending.event.guard)))) continue;
      const inRound = search(timeline, before, reached);
      if (inRound) return inRound;
    }
  }
  return undefined;
}

function search<E extends Event>(timeline: Timeline, ending: Ending, candidates: readonly Touch<E>[]): Afterlife<E> | undefined {
  if (candidates.length === 0) return undefined;
  const { trace } = timeline;
  const { terms } = trace;
  const { event, place, base } = ending;
  const ended = tracedCondition(trace, place, event.guard);
  const moved = event.kind === 'reallocate' ? terms.not(terms.equal(event.result, event.address)) : terms.true;
  const assumed = terms.and(nonNull(trace, base), moved);
  const tried = new Set<Term>();
  for (const later of candidates) {
    const reached = tracedCondition(trace, later.place, later.event.guard);
    if (tried.has(reached)) continue;
    if (tried.add(reached).size > MAX_CANDIDATES) break;
    if (!bothHappen(timeline, ended, reached, assumed) || objectDecides(timeline, ending, terms.and(reached, assumed))) continue;
    // Where the evaluation gave up on which object a pointer leads to, it may be this one only on the runs that spare it.
    const blurred = [place, later.place].some(({ condition }) => trace.isApproximate(condition));
    if (blurred && !implies(trace, terms.and(later.event.guard, assumed), event.guard)) continue;
    if (mayBeReplaced(timeline, ending, later)) continue;
    // The caller's test may be of just what the summary lost.
    const tested = terms.and(ownEvent(later).guard, later.place.condition);
    if (ending.doubtful && residue(timeline, tested, terms.and(ended, assumed)).length > 0) continue;
    return { ending, later, condition: terms.and(ended, reached) };
  }
  return undefined;
}

/**
 * The evaluation presumes that a store through another pointer leaves a location alone. Unlinking a node breaks just that:
 * after `node->prev->next = ...`, reading `head->next` again need not give the freed node.
 */
function mayBeReplaced(timeline: Timeline, ending: Ending, later: Touch): boolean {
  const holder = ending.place.loadedFrom;
  if (!holder) return false;
  const shared = ending.event.loops.find((loop) => later.event.loops.includes(loop));
  const inTime = ({ event, order }: Moment, from: number): boolean =>
    (from < order && order <= later.order) || (!!shared && event.loops.includes(shared));
  const reads = timeline.all('read').filter(({ event }) => event.address === holder && event.type?.kind === 'pointer');
  if (!reads.some((read) => inTime(read, ending.order))) return false;
  const type = reads[0].event.type!;
  const holderBase = timeline.trace.places(holder)[0]?.base;
  return timeline.all('write').some((write) => inTime(write, reads[0].order) && write.event.type && pointToOneType(write.event.type, type)
    && timeline.trace.places(write.event.address).some(({ base, storage }) => base && !storage && base !== holderBase));
}

function pointToOneType(left: CType, right: CType): boolean {
  if (left.kind !== 'pointer' || right.kind !== 'pointer') return false;
  return left.to.kind === 'record' && right.to.kind === 'record' ? left.to.record.tag === right.to.record.tag : left.to.kind === right.to.kind;
}

/** A callee that frees only if the object's own contents say so (a reference count, an owner's flag) is not known to have freed it. */
function objectDecides(timeline: Timeline, { event, calls, base }: Ending, given: Term): boolean {
  if (calls.length === 0) return false;
  const { trace } = timeline;
  return residue(timeline, event.guard, trace.terms.and(calls[0].guard, given)).some((part) => timeline.restsOnContents(part, base));
}

/** Where the two names come from, without the history that they share or that callees left in memory before. */
function partingSteps({ procedure }: Timeline, ...scenes: Scene[]): Note[] {
  const [first, second] = scenes.map((scene) => scene.aliasSteps());
  const own = (steps: Note[], others: Note[]): Note[] => {
    const unshared = steps.filter((step) => !others.some((other) => placeKey(other) === placeKey(step)));
    const start = unshared.findIndex((step) => step.procedure === procedure);
    return unshared.slice(Math.max(0, start - 1, unshared.length - MAX_PARTING_STEPS));
  };
  return [...own(first, second), ...own(second, first)];
}

/** The scenes, trail and condition that the rules on ended lives word their messages from. */
export function report<E extends Event>(
  timeline: Timeline,
  rule: RuleName,
  { ending, later, condition }: Afterlife<E>,
  verbs: { ended: string; later: string },
  message: (ended: Scene, after: Scene, through: string) => string,
): Finding {
  const ended = new Scene(timeline, ending, ending.base);
  const after = new Scene(timeline, later, later.base);
  const through = ended.name === after.name || !ended.isNamed ? '' : ` through ${ended.name}`;
  const given = timeline.trace.terms.and(ownEvent(later).guard, nonNull(timeline.trace, ending.base));
  const trail = [...partingSteps(timeline, ended, after), ...ended.steps(verbs.ended), ...after.steps(verbs.later)];
  return finding(rule, [ended, after], message(ended, after, through) + when(timeline, condition, given), trail);
}
