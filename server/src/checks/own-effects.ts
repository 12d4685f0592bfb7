// Reads a function's own effects off its timeline.
import type { Procedure } from '../program/facts';
import type { Place, Term } from '../symbolic/api';
import { atomsOf, conjuncts, constantPart, forEachSummand } from '../symbolic/term';
import { MAX_LOADS, pathKey, trim, type Condition, type Effect, type OwnEffects, type Pass, type Path, type Test } from './effects';
import { bothHappen, isParameter, nonNull, tracedCondition, unknownsOf } from './evidence';
import { endings, type Ending } from './lifetime';
import { isScalar } from './members';
import type { AccessEvent, CallEvent, Moment, Timeline, Touch } from './timeline';

export function ownEffects(timeline: Timeline): OwnEffects {
  const { trace } = timeline;
  const seen = new Set<string>();
  const effects: Effect[] = [...releases(timeline), ...keeps(timeline)];
  for (const touches of timeline.accesses().values()) {
    if (!pathOf(timeline, touches[0].place)) continue;
    for (const touch of touches) {
      const key = `${touch.event.kind} ${touch.base.id} ${trace.constantOf(touch.place.offset)}`;
      const effect = seen.has(key) ? undefined : accessEffect(timeline, touch);
      if (effect) effects.push(effect);
      if (effect?.tests.length === 0) seen.add(key);
    }
  }
  const opaque = timeline.all('call').filter(({ event }) => !event.instance);
  const passes = opaque.flatMap((call) => (call.event.callees.length === 1 && passOf(timeline, call, call.event.callees[0])) || []);
  const complete = opaque.every(({ event }) => event.callees.length === 1);
  return { effects: trim(effects), passes, complete };
}

export function pathOf(timeline: Timeline, place: Place): Path | undefined {
  const constant = timeline.trace.constantOf(place.offset);
  const offset = constant === undefined ? undefined : Number(constant);
  if (place.parameter !== undefined) return { root: place.parameter, loads: [], offset };
  if (place.storage?.kind === 'global') {
    const { symbol } = place.storage;
    return timeline.program.definitions(symbol).some(({ model }) => model) ? undefined : { root: symbol, loads: [], offset };
  }
  const holder = place.input && place.loadedFrom ? solePath(timeline, place.loadedFrom) : undefined;
  if (holder?.offset === undefined || holder.loads.length === MAX_LOADS) return undefined;
  return { root: holder.root, loads: [...holder.loads, holder.offset], offset };
}

/** The path of a value that, coincidences and null aside, has only one. */
function solePath(timeline: Timeline, term: Term): Path | undefined {
  const { trace } = timeline;
  const places = trace.places(term).filter((place) => place.base && tracedCondition(trace, place, trace.terms.true) !== trace.terms.false);
  return places.length === 1 ? pathOf(timeline, places[0]) : undefined;
}

function accessEffect(timeline: Timeline, touch: Touch<AccessEvent>): Effect | undefined {
  const { event, place, base } = touch;
  const condition = conditionOf(timeline, touch, guardOf(timeline, touch), base);
  const type = event.type && event.origin && isScalar(event.type) && !event.procedure.model ? event.type : undefined;
  return condition && { kind: event.kind, path: pathOf(timeline, place)!, type, ...condition };
}

/** A pointer that a loop moves on in an unknown way is still the input in the first round. */
function guardOf(timeline: Timeline, { event, place }: Touch): Term {
  const guard = tracedCondition(timeline.trace, place, event.guard);
  const moves = event.loops.some(({ counter }) => atomsOf(place.condition).includes(counter));
  return moves && event.kind !== 'read' ? timeline.inFirstRounds({ ...event, guard }).guard : guard;
}

function releases(timeline: Timeline): Effect[] {
  const { trace } = timeline;
  const byPath = new Map<string, { ending: Ending; path: Path; guards: Term[] }>();
  for (const ending of endings(timeline, 'free', 'reallocate')) {
    const path = pathOf(timeline, ending.place);
    if (!path || (typeof path.root !== 'number' && path.loads.length === 0)) continue;
    const key = `${ending.event.kind} ${pathKey(path)}`;
    if (!byPath.has(key)) byPath.set(key, { ending, path, guards: [] });
    byPath.get(key)!.guards.push(guardOf(timeline, ending));
  }
  return [...byPath.values()].flatMap(({ ending, path, guards }) => {
    const guard = trace.terms.or(...guards);
    if (timeline.restsOnContents(guard, ending.base) || (ending.event.loops.length === 0 && !returnsAfter(timeline, guard))) return [];
    const condition = conditionOf(timeline, ending, guard, ending.base);
    return condition ? { kind: ending.event.kind as Effect['kind'], path, followedBy: accessesAfter(timeline, ending, path), ...condition } : [];
  });
}

function returnsAfter(timeline: Timeline, guard: Term): boolean {
  return timeline.returns().some(({ event }) => timeline.trace.feasible(guard, event.guard) !== 'no');
}

/** Through parameters only: one of them may be another name for what was freed. */
function accessesAfter(timeline: Timeline, ending: Ending, { root }: Path): Effect[] {
  const { trace } = timeline;
  return [...timeline.accesses()].flatMap(([base, touches]) => {
    const { parameter } = touches[0].place;
    if (parameter === undefined || parameter === root) return [];
    const distinct = trace.terms.and(nonNull(trace, base), trace.terms.equal(base, ending.base));
    const next = touches.find(({ order }) => order > ending.order);
    return (next && bothHappen(timeline, ending.event.guard, next.event.guard, distinct) && accessEffect(timeline, next)) || [];
  });
}

function keeps(timeline: Timeline): Effect[] {
  const { trace } = timeline;
  return timeline.all('write').flatMap((write) => {
    const { value, type, address, guard } = write.event;
    const [kept] = value && type?.kind === 'pointer' ? timeline.touches(write, value).filter(({ place }) => place.parameter !== undefined) : [];
    const into = kept && solePath(timeline, address);
    if (!into || into.offset === undefined) return [];
    const stays = timeline.returns().some(({ event, order }) =>
      order > write.order && timeline.pointsInto(trace.pointerAt(event, address), kept.base));
    const condition = stays ? conditionOf(timeline, write, guard, kept.base) : undefined;
    return condition ? { kind: 'keep' as const, path: pathOf(timeline, kept.place)!, into, ...condition } : [];
  });
}

function passOf(timeline: Timeline, call: Moment<CallEvent>, callee: Procedure): Pass | undefined {
  const { trace, procedure } = timeline;
  const args = call.event.args.map((term, index): Path | bigint | undefined => {
    const meaning = term.atom?.meaning;
    if (meaning?.kind === 'parameter') return { root: meaning.index, loads: [], offset: 0 };
    return trace.constantOf(term) ?? (call.event.call.args[index].type.kind === 'pointer' ? solePath(timeline, term) : undefined);
  });
  const bases = call.event.args.flatMap((term) => trace.places(term).flatMap(({ base }) => base ?? []));
  const condition = conditionOf(timeline, call, call.event.guard, undefined, bases);
  if (!condition || procedure === callee) return undefined;
  const decidedBy = call.event.args.map((term) =>
    trace.places(term).some(({ base }) => base && timeline.restsOnContents(call.event.guard, base)));
  return { callee, args, decidedBy, ...condition };
}

/** Undefined when it depends on the integer parameters in a way that tests cannot say. That a pointer in `bases` is not null goes without saying. */
function conditionOf(timeline: Timeline, moment: Moment, guard: Term, base: Term | undefined, bases = [base]): Condition | undefined {
  if (guard === timeline.trace.terms.false) return undefined;
  const tests: Test[] = [];
  let doubtful = false;
  for (const part of conjuncts(guard)) {
    const unknowns = unknownsOf(part);
    if (unknowns.length === 0 || timeline.isReturnOfCallee(part) || (part.kind === 'not' && bases.includes(part.args[0].args[0]))) continue;
    const test = testOf(part);
    if (test) tests.push(test);
    else if (atomsOf(part).every((atom) => isParameter(atom) && !atom.atom!.pointer) && part.kind !== 'atMostZero') return undefined;
    else doubtful ||= moment.event.kind !== 'write' || !unknowns.every((unknown) => isCharacterOf(timeline, unknown, base!));
  }
  return { tests, doubtful, frames: timeline.frames(moment, base) };
}

/** A function that edits text may be given any text, so what its characters decide is no doubt. */
function isCharacterOf(timeline: Timeline, { atom }: Term, base: Term): boolean {
  return atom!.meaning.kind === 'load' && atom!.meaning.type.size === 1 && timeline.pointsInto(atom!.meaning.address, base);
}

function testOf(condition: Term): Test | undefined {
  const equal = condition.kind !== 'not';
  const comparison = equal ? condition : condition.args[0];
  if (comparison.kind !== 'zero') return undefined;
  const parts: [Term, bigint][] = [];
  forEachSummand(comparison.args[0], (part, coefficient) => parts.push([part, coefficient]));
  const meaning = parts[0]?.[0].atom?.meaning;
  if (parts.length !== 1 || meaning?.kind !== 'parameter' || (parts[0][1] !== 1n && parts[0][1] !== -1n)) return undefined;
  return { parameter: meaning.index, equal, value: -constantPart(comparison.args[0]) * parts[0][1] };
}
