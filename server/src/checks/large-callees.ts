// Adds to a timeline what the callees that were not evaluated in place do, from their effects.
import type { Procedure } from '../program/facts';
import type { Event, Term } from '../symbolic/api';
import { hasRestrict, passesOneObjectTwice } from './conflicts';
import type { Effect, Path } from './effects';
import { nonNull } from './evidence';
import { endings } from './lifetime';
import { Timeline, type CallEvent, type Moment } from './timeline';

type Draft = Omit<Moment, 'order'>;

export function withLargeCallees(timeline: Timeline, effectsOf: (callee: Procedure) => readonly Effect[]): Timeline {
  const { trace } = timeline;
  const opaque = timeline.all('call').filter(({ event }) => !event.instance);
  if (opaque.length === 0) return timeline;
  const effects = ({ callees }: CallEvent): readonly Effect[] => (callees.length === 1 ? effectsOf(callees[0]) : []);

  const releases = new Map(opaque.map((call) => [call.event as Event, releasesAt(timeline, call, effects(call.event))]));
  const ended = new Set(endings(timeline, 'free', 'reallocate', 'end').map(({ base }) => base));
  for (const { event } of [...releases.values()].flat()) {
    if (event.kind === 'free' || event.kind === 'reallocate') for (const { base } of trace.places(event.address)) if (base) ended.add(base);
  }
  // No rule asks about the rest of memory, and there is far more of it.
  const matters = (address: Term): boolean => trace.places(address).some(({ base, storage }) => (base && ended.has(base)) || storage);
  const mayMatter = ({ args }: CallEvent, { root, loads }: Path): boolean =>
    (loads.length > 0 ? ended.size > 0 : typeof root === 'number' && args[root] !== undefined && matters(args[root]));

  const drafts = timeline.moments.flatMap((moment): Draft[] => {
    const released = releases.get(moment.event);
    if (!released) return [moment];
    const call = moment as Moment<CallEvent>;
    const accesses = effects(call.event)
      .filter(({ kind, path }) => kind !== 'free' && kind !== 'reallocate' && mayMatter(call.event, path))
      .flatMap((effect) => instantiate(timeline, call, effect, matters));
    return [...described(timeline, call), ...accesses, ...released];
  });
  return new Timeline(timeline.program, trace, drafts.map((draft, order) => ({ ...draft, order })));
}

/** Where arguments may clash inside the callee, effects are too coarse: the call gets the callee's whole description. */
function described(timeline: Timeline, call: Moment<CallEvent>): Draft[] {
  const { trace, program } = timeline;
  const [callee, ...more] = call.event.callees;
  const worthwhile = callee && more.length === 0 && (hasRestrict(callee, call.event) || passesOneObjectTwice(trace, call.event));
  const instance = worthwhile ? trace.apply(call.event, callee) : undefined;
  if (!instance) return [call];
  const copies = new Timeline(program, instance.callee).all('disjoint').map((copy) => ({
    event: instance.event(copy.event),
    calls: [...call.calls, call.event, ...copy.calls.map((inner) => instance.event(inner) as CallEvent)],
  }));
  return [{ ...call, applied: instance }, ...copies];
}

/** A block is given up once per call, however many ways the callee has to do it. */
function releasesAt(timeline: Timeline, call: Moment<CallEvent>, effects: readonly Effect[]): Draft[] {
  const released = new Set<Term>();
  return effects.filter(({ kind }) => kind === 'free' || kind === 'reallocate').flatMap((effect) => {
    const [draft] = instantiate(timeline, call, effect, (address) => ![...released].some((base) => timeline.pointsInto(address, base)));
    if (!draft) return [];
    const bases = timeline.trace.places((draft.event as { address: Term }).address).flatMap(({ base }) => base ?? []);
    for (const base of bases) released.add(base);
    const isFreed = (address: Term): boolean => bases.some((base) => timeline.pointsInto(address, base));
    return [draft, ...(effect.followedBy ?? []).flatMap((access) => instantiate(timeline, call, access, isFreed))];
  });
}

function instantiate(timeline: Timeline, { event: call, calls }: Moment<CallEvent>, effect: Effect, wanted: (address: Term) => boolean): Draft[] {
  const { trace } = timeline;
  const { terms } = trace;
  const { kind, path, into, tests, doubtful, frames } = effect;
  const address = addressAt(timeline, call, path);
  if (!address || !wanted(address) || tests.some(({ parameter }) => !call.args[parameter])) return [];
  const tested = tests.map(({ parameter, equal, value }) => {
    const same = terms.equal(call.args[parameter], terms.constant(value));
    return equal ? same : terms.not(same);
  });
  // A wrapper of realloc reports failure, which leaves the block alone, as realloc does.
  const result = call.call.result?.type.kind === 'pointer' ? call.result : undefined;
  const guard = terms.and(call.guard, ...tested, kind === 'reallocate' && result ? nonNull(trace, result) : terms.true);
  if (guard === terms.false) return [];
  const common = { ...call, guard };
  const draft = (event: Event): Draft[] => [{ event, calls: [...calls, call], beyond: frames, doubtful }];
  const type = path.offset === undefined ? undefined : effect.type;
  const access = { size: terms.constant(BigInt(type?.size || 1)), pointer: call.call.callee, origin: frames.at(-1)?.lvalue };
  switch (kind) {
    case 'free': return draft({ ...common, kind, address });
    case 'reallocate': return draft({ ...common, kind, address, result: result ?? terms.constant(0n), size: access.size });
    case 'read': return draft({ ...common, ...access, kind, address, type });
    case 'write': return draft({ ...common, ...access, kind, address, type, initializes: false });
    case 'keep': {
      const holder = addressAt(timeline, call, into!);
      const pointerType = call.call.args[path.root as number].type;
      return holder ? draft({ ...common, ...access, kind: 'write', address: holder, value: address, type: pointerType, initializes: false }) : [];
    }
  }
}

function addressAt({ trace }: Timeline, call: CallEvent, { root, loads, offset }: Path): Term | undefined {
  const plus = (pointer: Term, bytes: number): Term => trace.terms.add(pointer, trace.terms.constant(BigInt(bytes)));
  let pointer: Term | undefined = typeof root === 'number' ? call.args[root] : trace.addressOf(root);
  if (!pointer || trace.constantOf(pointer) !== undefined) return undefined;
  for (const bytes of loads) pointer = trace.pointerAt(call, plus(pointer, bytes));
  return plus(pointer, offset ?? 0);
}
