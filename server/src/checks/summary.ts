// What the hover on a function's name says: its effects in the user's names, what it returns, and which parameters must not alias.
import type { Procedure } from '../program/facts';
import type { Place } from '../symbolic/api';
import { conflicts, copiesInPlace, isRestrict, type Access } from './conflicts';
import type { Effect } from './effects';
import { tracedCondition } from './evidence';
import { pathOf } from './own-effects';
import { objectPathText, pointerPathText } from './path-text';
import type { Timeline } from './timeline';
import type { FunctionSummary } from './warning';

/** More members than this of one object are listed as the whole object. */
const MAX_MEMBERS = 3;
const MAX_ENTRIES = 8;

type Unsafe = FunctionSummary['unsafeToAlias'][number];

export function summarize(
  procedure: Procedure,
  timeline: Timeline | undefined,
  effects: readonly Effect[],
): Omit<FunctionSummary, 'range' | 'complete'> {
  const pointer = (effect: Effect): string => pointerPathText(procedure, effect.path);
  const of = (kind: Effect['kind']): Effect[] => effects.filter((effect) => effect.kind === kind);
  const freedEarly = [...of('free'), ...of('reallocate')].flatMap((effect) => (effect.followedBy ?? []).map((access): Unsafe =>
    ({ left: pointer(effect), right: pointer(access), reason: `'${pointer(access)}' is used after '${pointer(effect)}' is freed` })));
  const unsafe = [...(timeline ? [...unsafeParameters(timeline), ...copiedBetween(timeline)] : []), ...freedEarly];
  return {
    name: procedure.name,
    reads: objects(procedure, of('read')),
    writes: objects(procedure, of('write')),
    frees: shortList([...of('free').map(pointer), ...of('reallocate').map((effect) => `${pointer(effect)} (by realloc)`)]),
    keeps: shortList(of('keep').map((effect) => `${pointer(effect)} in ${objectPathText(procedure, effect.into!, false)}`)),
    returns: timeline ? returned(timeline) : [],
    unsafeToAlias: unsafe.filter((entry, index) => unsafe.findIndex((other) => samePair(entry, other)) === index).slice(0, MAX_ENTRIES),
  };
}

function samePair(a: Unsafe, b: Unsafe): boolean {
  return (a.left === b.left && a.right === b.right) || (a.left === b.right && a.right === b.left);
}

function shortList(texts: readonly string[]): string[] {
  const distinct = [...new Set(texts)];
  return distinct.length > MAX_ENTRIES ? [...distinct.slice(0, MAX_ENTRIES - 1), `${distinct.length - MAX_ENTRIES + 1} more`] : distinct;
}

function objects(procedure: Procedure, effects: readonly Effect[]): string[] {
  const byPointer = new Map<string, Effect[]>();
  for (const effect of effects) {
    const key = pointerPathText(procedure, effect.path);
    byPointer.set(key, [...(byPointer.get(key) ?? []), effect]);
  }
  return shortList([...byPointer.values()].flatMap((group) => {
    const members = new Set(group.map(({ path }) => objectPathText(procedure, path, false)));
    const untyped = group.find(({ path, type }) => path.offset === undefined || !type);
    return untyped || members.size > MAX_MEMBERS
      ? objectPathText(procedure, untyped?.path ?? { ...group[0].path, offset: undefined }, true) : [...members];
  }));
}

function returned(timeline: Timeline): string[] {
  const { trace } = timeline;
  if (!timeline.returnsPointer) return [];
  return shortList(timeline.returns().flatMap(({ event: { value, guard } }) => (value ? trace.places(value) : [])
    .filter((place) => trace.feasible(tracedCondition(trace, place, guard)) !== 'no').map((place) => placeText(timeline, place))));
}

function placeText(timeline: Timeline, place: Place): string {
  const { storage, base, offset } = place;
  if (!base) return timeline.trace.constantOf(offset) === 0n ? 'NULL' : 'a fixed address';
  const path = pathOf(timeline, place);
  if (path) {
    const pointer = pointerPathText(timeline.procedure, path);
    if (path.offset === undefined) return `a pointer into ${pointer.replace(/^&/, '')}`;
    const bytes = Math.abs(path.offset);
    return bytes === 0 ? pointer : `${pointer} ${path.offset < 0 ? '-' : '+'} ${bytes} ${bytes === 1 ? 'byte' : 'bytes'}`;
  }
  switch (storage?.kind) {
    case 'heap': return 'a new heap block';
    case 'string': return 'a string literal';
    case 'global': return 'a buffer of the library';
    case 'local':
    case 'alloca': return 'a dangling pointer into its own stack';
    case undefined: return timeline.program.isAllocator(timeline.procedure) ? 'a new heap block' : 'another pointer';
  }
}

/** Pairs of parameters that go wrong when they are equal. */
function unsafeParameters(timeline: Timeline): Unsafe[] {
  const { trace, procedure } = timeline;
  const { terms } = trace;
  const groups = [...timeline.accesses().values()].filter(([{ place }]) => place.parameter !== undefined);
  const name = ([{ place }]: readonly Access[]): string => pointerPathText(procedure, pathOf(timeline, place)!);
  return groups.flatMap((written) => groups.flatMap((others) => {
    if (written === others || !maybeOneType(procedure, written[0].place.parameter!, others[0].place.parameter!)) return [];
    const restrict = [written, others].some(([{ place }]) => isRestrict(procedure, place.parameter));
    const equal = terms.equal(written[0].base, others[0].base);
    for (const conflict of conflicts(trace, written, others, !restrict)) {
      const [write, other] = conflict.events;
      const meet = terms.and(
        terms.less(write.address, terms.add(other.address, other.size)), terms.less(other.address, terms.add(write.address, write.size)));
      if (trace.feasible(equal, write.guard, other.guard, meet) !== 'yes') continue;
      if (!restrict && copiesInPlace(timeline, conflict, (left, right) =>
        trace.feasible(equal, terms.not(terms.equal(left, right))) === 'no')) continue;
      const [left, right] = [name(written), name(others)];
      return { left, right, reason: restrict ? 'declared restrict' : `'${right}' is read after '${left}' is written` };
    }
    return [];
  }));
}

/** Nobody passes one object as two different structs. */
function maybeOneType({ ir: { parameters } }: Procedure, first: number, second: number): boolean {
  const [left, right] = [first, second].map((index) => parameters[index].type).map((type) => (type.kind === 'pointer' ? type.to : undefined));
  if (!left || !right) return false;
  if (left.kind === 'void' || right.kind === 'void') return true;
  return left.kind === 'record' && right.kind === 'record' ? left.record === right.record : left.kind === right.kind && left.size === right.size;
}

function copiedBetween(timeline: Timeline): Unsafe[] {
  return timeline.all('disjoint').flatMap((copy) => {
    const [left, right] = [copy.event.address, copy.event.source].map((address) => {
      const path = timeline.trace.places(address).map((place) => pathOf(timeline, place))
        .find((candidate) => typeof candidate?.root === 'number');
      return path && pointerPathText(timeline.procedure, path);
    });
    const library = timeline.frames(copy, undefined).at(-1)?.callee;
    return left && right && left !== right ? { left, right, reason: library ? `passed to ${library}()` : 'they must not overlap' } : [];
  });
}
