// The source and destination of a library function that forbids it overlap. The models say which functions do, with `disjoint`.
import type { Value } from '../../ir/ir';
import { withoutConversions } from '../../ir/survey';
import type { Term } from '../../symbolic/api';
import { atomsOf } from '../../symbolic/term';
import { bothHappen, leadsTo, tracedCondition, unknownsOf } from '../evidence';
import { calleeText, finding, Scene, when, type Finding } from '../finding';
import { isShownOverlap, isTailOf } from '../overlap';
import type { EventOf, Moment, Timeline, Touch } from '../timeline';

type Copy = Moment<EventOf<'disjoint'>>;

/** Text is shifted by a prefix's length at most: `strcpy(path, path + 2)`. Farther on is more likely the buffer's other half. */
const LONGEST_PREFIX = 8;

export function overlappingCopy(timeline: Timeline): Finding[] {
  return timeline.all('disjoint').flatMap((copy) => {
    for (const to of timeline.touches(copy, copy.event.address)) {
      for (const from of timeline.touches(copy, copy.event.source)) {
        const condition = from.base === to.base && meetInOneObject(timeline, copy, to.base) && shownOverlap(timeline, copy, to, from);
        if (condition) return describe(timeline, to, condition);
      }
    }
    return [];
  });
}

function meetInOneObject(timeline: Timeline, { event: { address, source, guard } }: Copy, base: Term): boolean {
  const { trace } = timeline;
  return bothHappen(timeline, trace.terms.and(leadsTo(trace, address, base, true), leadsTo(trace, source, base, true)), guard);
}

function shownOverlap(timeline: Timeline, { event, calls }: Copy, to: Touch, from: Touch): Term | undefined {
  const { trace } = timeline;
  const { terms } = trace;
  const given = tracedCondition(trace, to.place, tracedCondition(trace, from.place, event.guard));
  const written = terms.add(to.base, to.place.offset);
  const read = terms.add(to.base, from.place.offset);
  const fits = terms.and(staysInMember(timeline, calls, event.address, event.size),
    staysInMember(timeline, calls, event.source, event.sourceSize));
  const positive = terms.and(terms.less(terms.constant(0n), event.size), terms.less(terms.constant(0n), event.sourceSize));
  const condition = terms.and(given, fits, positive, trace.overlap(written, event.size, read, event.sourceSize));
  const distance = terms.subtract(from.place.offset, to.place.offset);
  const isText = atomsOf(event.sourceSize).some(({ atom }) => atom!.meaning.kind === 'length');
  const element = isText ? LONGEST_PREFIX : Math.max(1, ...calls.flatMap(({ call }) => call.args.map(elementSize)));
  if (isShownOverlap(timeline, { condition, given: terms.and(given, fits, positive), distance, element })) return condition;
  // A position found in the text itself, by a search or a scan, is as near its start as the input likes.
  const found = isText && trace.constantOf(distance) === undefined && unknownsOf(distance).length === 0;
  return (found || isTailOf(timeline, event.size, distance)) && trace.feasible(condition) === 'yes' ? condition : undefined;
}

/** A range that starts at an array inside a struct, or at one row of an array, ends with it. */
function staysInMember({ trace: { terms } }: Timeline, calls: Copy['calls'], address: Term, size: Term): Term {
  for (const { call, args } of calls) {
    const origin = call.args[args.indexOf(address)]?.origin;
    const { type } = origin ? withoutConversions(origin) : {};
    if (type?.kind === 'array' && type.size > 1) return terms.less(size, terms.constant(BigInt(type.size + 1)));
  }
  return terms.true;
}

function elementSize({ origin }: Value): number {
  const type = origin && withoutConversions(origin).type;
  return type?.kind === 'pointer' ? type.to.size : type?.kind === 'array' ? type.element.size : 0;
}

function describe(timeline: Timeline, copy: Touch<Copy['event']>, condition: Term): Finding {
  const { event, calls } = copy;
  const [to, from] = timeline.argumentPair(calls[0], copy.base, event.address, event.source)
    .map((pointer) => new Scene(timeline, copy, copy.base, pointer));
  const library = calleeText(to.inner);
  const pair = to.name === from.name
    ? `${to.name} is both the destination and the source of` : `${to.name} and ${from.name} overlap as destination and source of`;
  const message = `${pair} ${library}${to.frames.length > 1 ? to.within : ''}${when(timeline, condition, calls[0].guard)}`;
  const steps = to.steps('').slice(0, -1);
  const last = { ...to.inner, message: `${library} must not be given overlapping ranges` };
  const result = finding('overlapping-copy', [to], message, [...to.aliasSteps(), ...from.aliasSteps(), ...steps, last]);
  const { origin } = calls[0].call;
  if (to.outer.callee !== 'memcpy' || origin?.kind !== 'call') return result;
  return { ...result, repair: { span: withoutConversions(origin.callee), from: 'memcpy', to: 'memmove' } };
}
