// The pairs of accesses that a function makes through two different names, one of them a write: what goes wrong if the names alias.
// They are found once in the callee's own terms, and tried at each call whose arguments lead to one object.
import type { Procedure } from '../program/facts';
import type { Event, Instance, Term, Trace } from '../symbolic/api';
import { tracedCondition } from './evidence';
import { finding, Scene, when, type Finding } from './finding';
import { isShownOverlap } from './overlap';
import type { RuleName } from './rules';
import { Timeline, type AccessEvent, type CallEvent, type Moment, type Touch } from './timeline';

export type Access = Touch<AccessEvent>;
export type ConflictRule = Extract<RuleName, 'restrict-violation' | 'aliased-arguments'>;

/** Pairs of accesses tried for one pair of pointers: a function may have hundreds through each. */
const MAX_PAIRS = 400;

export interface Conflict {
  readonly write: Access;
  readonly other: Access;
  /** The two events, one of them moved to an earlier round where they share a loop. */
  readonly events: readonly [AccessEvent, AccessEvent];
}

/** In the definition or in the prototype that a call sees: some libraries say it in their headers only. */
export function isRestrict({ ir: { definition } }: Procedure, parameter: number | undefined, event?: CallEvent): boolean {
  if (definition.kind !== 'function' || parameter === undefined) return false;
  const callee = event?.call.callee;
  const prototype = callee?.kind === 'global' && callee.symbol.type.kind === 'function' ? callee.symbol.type : undefined;
  return definition.parameters[parameter]?.type.restrict === true || prototype?.parameters?.[parameter]?.restrict === true;
}

export function hasRestrict(procedure: Procedure, call: CallEvent): boolean {
  return procedure.ir.parameters.some((_, index) => isRestrict(procedure, index, call));
}

export function passesOneObjectTwice(trace: Trace, { call, args }: CallEvent): boolean {
  const pointers = args.filter((_, index) => call.args[index].type.kind === 'pointer');
  const bases = pointers.flatMap((pointer) => [...new Set(trace.places(pointer).flatMap(({ base }) => base ?? []))]);
  return new Set(bases).size < bases.length;
}

/** With `ordered`, only those in which a read follows the write. */
export function* conflicts(trace: Trace, written: readonly Access[], others: readonly Access[], ordered: boolean): Generator<Conflict> {
  let pairs = 0;
  for (const write of written) {
    if (write.event.kind !== 'write') continue;
    for (const other of others) {
      if ((ordered && other.event.kind !== 'read') || areApart(write, other)) continue;
      if (++pairs > MAX_PAIRS) return;
      if (!ordered || other.order > write.order) yield { write, other, events: [write.event, other.event] };
      for (const loop of write.event.loops) {
        if (!other.event.loops.includes(loop)) continue;
        yield { write, other, events: [trace.earlier(write.event, loop) as AccessEvent, other.event] };
        if (!ordered) yield { write, other, events: [write.event, trace.earlier(other.event, loop) as AccessEvent] };
      }
    }
  }
}

/** Whole objects of one type are equal or disjoint, so different members of them never meet. */
function areApart(left: Access, right: Access): boolean {
  const [first, second] = [left, right].map(({ event: { origin } }) => (origin?.kind === 'member' ? origin : undefined));
  const [a, b] = [first, second].map((member) => (member?.object.type.kind === 'record' ? member.object.type.record : undefined));
  return a !== undefined && a === b && !a.union && first!.field?.offset !== second!.field?.offset;
}

/** A write that puts back what was read from the same place changes nothing: `out->x = in->x` with `out == in`. */
export function copiesInPlace(callee: Timeline, { write, other }: Conflict, same: (left: Term, right: Term) => boolean): boolean {
  return (callee.accesses().get(other.base) ?? []).some(({ event, order }) =>
    event.kind === 'read' && order < write.order && same(event.address, write.event.address)
    && (write.event.value ? event.value === write.event.value : order === write.order - 1));
}

export interface SharedObject {
  readonly call: Moment<CallEvent>;
  readonly instance: Instance;
  readonly callee: Timeline;
  /** The callee's accesses through each of two of its names for the object. */
  readonly written: readonly Access[];
  readonly others: readonly Access[];
  readonly base: Term;
  readonly distance: Term;
  readonly given: Term;
  /** A function further out, which only hands the pointers on, took one of them as `restrict`. */
  readonly restrictOutside: boolean;
}

/** The calls, at any depth, at which a parameter that is written through and another of the callee's inputs lead to one object. */
export function* sharedObjects(timeline: Timeline): Generator<SharedObject> {
  const { trace } = timeline;
  for (const call of timeline.all('call')) {
    const { guard } = call.event;
    const instance = call.event.instance ?? call.applied;
    if (!instance || instance.callee.procedure.model) continue;
    if (!hasRestrict(instance.callee.procedure, call.event) && !passesOneObjectTwice(trace, call.event)) continue;
    const callee = new Timeline(timeline.program, instance.callee);
    const inputs = [...callee.accesses()].filter(([, [{ place }]]) =>
      place.parameter !== undefined || place.input || place.storage?.kind === 'global');
    for (const [first, written] of inputs) {
      if (!written.some(({ event }) => event.kind === 'write')) continue;
      for (const [second, others] of inputs) {
        if (first === second || (written[0].place.parameter === undefined && others[0].place.parameter === undefined)) continue;
        for (const left of trace.places(instance.term(first))) {
          const right = trace.places(instance.term(second)).find(({ base }) => base && base === left.base);
          if (!right) continue;
          const given = tracedCondition(trace, left, tracedCondition(trace, right, guard));
          const base = left.base!;
          const distance = trace.terms.subtract(right.offset, left.offset);
          const restrictOutside = call.calls.some((outer) => passesAsRestrict(timeline, outer, base));
          yield { call, instance, callee, written, others, base, distance, given, restrictOutside };
        }
      }
    }
  }
}

function passesAsRestrict(timeline: Timeline, call: CallEvent, base: Term): boolean {
  const callee = call.instance?.callee.procedure;
  return callee !== undefined && passesOneObjectTwice(timeline.trace, call)
    && call.args.some((argument, index) => isRestrict(callee, index, call) && timeline.pointsInto(argument, base));
}

/** The condition under which a conflict comes about at this call, if it is shown to. */
export function conflictAt(timeline: Timeline, shared: SharedObject, { write, other, events }: Conflict): Term | undefined {
  const { instance, distance, given } = shared;
  const { trace } = timeline;
  const [left, right] = events.map((event) => instance.event(event) as AccessEvent);
  const meet = trace.overlap(left.address, left.size, right.address, right.size);
  if (meet === trace.terms.false) return undefined;
  const traced = [write, other].map(({ place }) => instance.term(tracedCondition(instance.callee, place, instance.callee.terms.true)));
  const condition = trace.terms.and(given, left.guard, right.guard, meet, ...traced);
  const element = write.event.type?.size ?? 1;
  return isShownOverlap(timeline, { condition, given, distance, element }) ? condition : undefined;
}

/** `explain` gets the callee's names for the two pointers. */
export function reportConflict(
  timeline: Timeline,
  rule: ConflictRule,
  { call, callee, base, instance }: SharedObject,
  { write, other }: Conflict,
  condition: Term,
  explain: (written: string, accessed: string) => string,
): Finding {
  const [first, second] = [write, other].map((access) => new Scene(callee, access, access.base));
  const own: CallEvent = call.calls[0] ?? call.event;
  const [left, right] = timeline.argumentPair(own, base, instance.term(write.base), instance.term(other.base))
    .map((pointer) => new Scene(timeline, call as Moment<Event>, base, pointer));
  const pair = left.name === right.name ? `${left.name} is passed twice` : `${left.name} and ${right.name} overlap`;
  const message = `${pair}, and ${callee.procedure.name}() ${explain(first.name, second.name)}${when(timeline, condition, own.guard)}`;
  const used = other.event.kind === 'read' ? 'read' : 'written';
  const passed = left.frames.map((frame) => ({ ...frame, message: `${frame.callee}() is called with the overlapping pointers` }));
  return finding(rule, [left], message,
    [...left.aliasSteps(), ...right.aliasSteps(), ...passed, ...first.steps('written'), ...second.steps(used)]);
}
