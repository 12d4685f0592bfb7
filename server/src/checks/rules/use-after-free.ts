// Storage freed through one name is read, written or handed on through any. Each `free` gives at most one warning, at the first use.
import type { Event } from '../../symbolic/api';
import type { Finding } from '../finding';
import { endings, firstAfter, report } from '../lifetime';
import type { Timeline, Touch } from '../timeline';

const USES: Partial<Record<Event['kind'], string>> = { read: 'read', write: 'written', return: 'returned', call: 'used' };

export function useAfterFree(timeline: Timeline): Finding[] {
  const frees = endings(timeline, 'free');
  const handedOn = frees.length > 0 ? handOvers(timeline) : [];
  return frees.flatMap((ending) => {
    const uses: Touch[] = [...(timeline.accesses().get(ending.base) ?? []), ...handedOn.filter(({ base }) => base === ending.base)];
    const found = firstAfter(timeline, ending, uses.sort((a, b) => a.order - b.order));
    if (!found) return [];
    const used = USES[found.later.event.kind]!;
    return report(timeline, 'use-after-free', found, { ended: 'freed', later: used }, (freed, use, through) =>
      `${use.name} is ${used}${use.within} after its storage was freed${through}${freed.within}`);
  });
}

/** Pointers that are returned, or passed to a function that we cannot see. One that takes `void *` may want only the address. */
function handOvers(timeline: Timeline): Touch[] {
  const { returnsPointer } = timeline;
  const returned = timeline.returns().flatMap((moment) =>
    (returnsPointer && moment.event.value ? timeline.touches(moment, moment.event.value) : []));
  const passed = timeline.all('call').flatMap((moment) => {
    const { call: { callee }, callees, args } = moment.event;
    const parameters = callees.length === 0 && callee.kind === 'global' && callee.symbol.type.kind === 'function'
      ? callee.symbol.type.parameters : [];
    return (parameters ?? []).flatMap((type, index) =>
      (type.kind === 'pointer' && type.to.kind !== 'void' && args[index] ? timeline.touches(moment, args[index]) : []));
  });
  return [...returned, ...passed];
}
