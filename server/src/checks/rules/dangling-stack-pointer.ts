// The address of a local outlives it: it is returned, it is still in longer-lived memory at a return, or it is used after its block.
import type { Value } from '../../ir/ir';
import { textOf } from '../../queries/wording';
import type { Place, Term } from '../../symbolic/api';
import { bothHappen, leadsTo, tracedCondition } from '../evidence';
import { finding, Scene, storageText, when, type Finding } from '../finding';
import { endings, firstAfter } from '../lifetime';
import type { EventOf, Moment, Timeline, Touch } from '../timeline';

type Write = Moment<EventOf<'write'>>;
type Return = Moment<EventOf<'return'>>;

export function danglingStackPointer(timeline: Timeline): Finding[] {
  // The locals of `main` last for as long as the program's own code runs.
  const outlived = timeline.procedure.name === 'main' ? [] : [...returned(timeline), ...leftBehind(timeline)];
  return [...outlived, ...usedOutOfScope(timeline)];
}

function isOwnStack({ procedure }: Timeline, { storage }: Place): boolean {
  if (storage?.kind === 'local') return storage.procedure === procedure;
  return storage?.kind === 'alloca' && storage.calls.slice(1).every(({ caller }) => caller.model);
}

function returned(timeline: Timeline): Finding[] {
  const { trace } = timeline;
  return timeline.returns().flatMap((moment) => {
    const { value, guard } = moment.event;
    if (!value || !timeline.returnsPointer) return [];
    const local = trace.places(value).find((place) =>
      isOwnStack(timeline, place) && bothHappen(timeline, leadsTo(trace, value, place.base!), guard));
    if (!local) return [];
    const scene = new Scene(timeline, moment, local.base);
    const message = `the returned ${scene.name} points to ${storageText(local.storage!)}, which does not outlive the call`;
    const trail = [...scene.aliasSteps(), ...scene.steps('returned')];
    return finding('dangling-stack-pointer', [scene], message + when(timeline, leadsTo(trace, value, local.base!), guard), trail);
  });
}

function leftBehind(timeline: Timeline): Finding[] {
  const reported = new Set<Term>();
  return timeline.all('write').flatMap((write) => {
    const { value, type, address } = write.event;
    if (!value || type?.kind !== 'pointer') return [];
    return timeline.touches(write, value).filter(({ place }) => isOwnStack(timeline, place)).flatMap((local) => {
      if (reported.has(local.base)) return [];
      for (const holder of timeline.touches(write, address).flatMap((first) => [first, ...copiesOf(timeline, first)])) {
        if (!outlivesCall(timeline, holder.place) && !isNew(holder.place)) continue;
        const exit = timeline.returns().find((moment) => stillHeld(timeline, local, holder, moment));
        if (!exit) continue;
        reported.add(local.base);
        return describeLeft(timeline, local, holder, exit);
      }
      return [];
    });
  });
}

/** Where a pointer goes when the local struct that holds it is assigned or returned. */
function copiesOf(timeline: Timeline, holder: Touch<Write['event']>): Touch<Write['event']>[] {
  const { terms } = timeline.trace;
  if (holder.place.storage?.kind !== 'local') return [];
  return (timeline.accesses().get(holder.base) ?? []).flatMap(({ event, order, place }) => {
    const copy = timeline.moments[order + 1] as Write;
    if (event.kind !== 'read' || event.type?.kind !== 'record' || order < holder.order || copy?.event.kind !== 'write') return [];
    return timeline.touches(copy, terms.add(copy.event.address, terms.subtract(holder.place.offset, place.offset)));
  });
}

/** What a library function keeps for itself, as `strtok` does, is the library's business. */
function outlivesCall(timeline: Timeline, { storage, input }: Place): boolean {
  if (storage?.kind === 'global') return !timeline.program.definitions(storage.symbol).some(({ model }) => model);
  return input;
}

/** A block that this call made, or got from a callee. */
function isNew({ storage, base }: Place): boolean {
  return storage?.kind === 'heap' || base?.atom?.meaning.kind === 'free';
}

function stillHeld(timeline: Timeline, local: Touch<Write['event']>, holder: Touch<Write['event']>, exit: Return): boolean {
  const { trace } = timeline;
  const { terms } = trace;
  if (exit.order < local.order) return false;
  const stored = tracedCondition(trace, local.place, tracedCondition(trace, holder.place, terms.and(local.event.guard, holder.event.guard)));
  const freed = endings(timeline, 'free').filter(({ base, order }) => base === holder.base && order > local.order);
  const alive = terms.and(...freed.map(({ event, place }) => terms.not(terms.and(event.guard, place.condition))));
  const held = heldAt(timeline, local, terms.add(holder.base, holder.place.offset), exit.event);
  if (held === terms.false || !bothHappen(timeline, stored, terms.and(exit.event.guard, held, alive))) return false;
  return !isNew(holder.place) || isHandedOut(timeline, holder.base, exit);
}

/** When the written address still holds the local's. A summarised callee leaves a value of its own there, which must be unchanged. */
function heldAt({ trace, moments }: Timeline, { base, beyond, order }: Touch, address: Term, exit: Return['event']): Term {
  const { terms } = trace;
  const content = trace.pointerAt(exit, address);
  if (beyond) {
    const next = moments.slice(order).find((moment) => !moment.beyond);
    return next && trace.pointerAt(next.event, address) === content ? terms.true : terms.false;
  }
  return leadsTo(trace, content, base);
}

/** A new block matters only if the caller can get at it. */
function isHandedOut(timeline: Timeline, block: Term, exit: Return): boolean {
  if (exit.event.value && timeline.pointsInto(exit.event.value, block)) return true;
  return timeline.all('write').some(({ event: { value, address } }) =>
    value && timeline.pointsInto(value, block)
    && timeline.trace.places(address).some((place) => outlivesCall(timeline, place))
    && timeline.pointsInto(timeline.trace.pointerAt(exit.event, address), block));
}

function describeLeft(timeline: Timeline, local: Touch<Write['event']>, holder: Touch<Write['event']>, exit: Return): Finding {
  const { procedure } = timeline;
  const instruction = procedure.ir.blocks[local.event.point.block]?.instructions[local.event.point.index];
  const stored = local.calls.length === 0 && instruction?.op === 'store' ? instruction.value : undefined;
  const source = new Scene(timeline, local, local.base, stored);
  const scene = new Scene(timeline, holder, local.base);
  const { lvalue } = scene.inner;
  const target = lvalue && textOf(scene.inner.procedure, lvalue);
  const name = storageText(local.place.storage!);
  const message = holder.place.input && holder.place.parameter === undefined && !holder.place.loadedFrom
    ? `the returned struct holds the address of ${name}, which does not outlive the call`
    : `the address of ${name} is stored${target ? ` in '${target}'` : ''}${scene.within} and is still there when ${procedure.name}() returns`;
  const trail = [...source.aliasSteps(), ...scene.steps('set to it'), { procedure, span: exit.event.span, message: `${name} ends here` }];
  return finding('dangling-stack-pointer', [scene], message + when(timeline, exit.event.guard, (local.calls[0] ?? local.event).guard), trail);
}

function usedOutOfScope(timeline: Timeline): Finding[] {
  return endings(timeline, 'end').flatMap((ending) => {
    const { local } = ending.event.variable;
    if (!local || ending.calls.length > 0) return [];
    const outside = (timeline.accesses().get(ending.base) ?? []).filter((touch) => {
      const { span } = touch.calls[0] ?? touch.event;
      return span.first > local.scopeEnd && (touch.calls.length > 0 || !isDirect(touch.event.pointer));
    });
    const found = firstAfter(timeline, ending, outside);
    if (!found) return [];
    const use = new Scene(timeline, found.later, ending.base);
    const used = found.later.event.kind === 'read' ? 'read' : 'written';
    const end = { procedure: timeline.procedure, span: { first: local.scopeEnd, last: local.scopeEnd }, message: `'${local.name}' ends here` };
    const message = `${use.name} is ${used}${use.within} after '${local.name}', which it points to, went out of scope`;
    return finding('dangling-stack-pointer', [use], message, [...use.aliasSteps(), end, ...use.steps(used)]);
  });
}

function isDirect(address: Value): boolean {
  return address.kind === 'offset' || address.kind === 'index' ? isDirect(address.base) : address.kind === 'address';
}
