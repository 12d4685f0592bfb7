// A pointer into a block is dereferenced after `realloc` succeeded on the block. Computing with it, as in `new + (p - old)`, is no use.
import type { Finding } from '../finding';
import { endings, firstAfter, report } from '../lifetime';
import type { Timeline } from '../timeline';

export function staleAfterRealloc(timeline: Timeline): Finding[] {
  return endings(timeline, 'reallocate').flatMap((ending) => {
    const found = firstAfter(timeline, ending, timeline.accesses().get(ending.base) ?? []);
    if (!found) return [];
    const used = found.later.event.kind === 'read' ? 'read' : 'written';
    return report(timeline, 'stale-after-realloc', found, { ended: 'reallocated', later: used }, (moved, use, through) =>
      `${use.name} is ${used}${use.within} after its block was reallocated${through}${moved.within} and may have moved`);
  });
}
