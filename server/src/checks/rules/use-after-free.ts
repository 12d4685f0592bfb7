// Storage freed through one name is read or written through any. Each `free` gives at most one warning, at the first use.
import type { Finding } from '../finding';
import { endings, firstAfter, report } from '../lifetime';
import type { Timeline } from '../timeline';

export function useAfterFree(timeline: Timeline): Finding[] {
  return endings(timeline, 'free').flatMap((ending) => {
    const found = firstAfter(timeline, ending, timeline.accesses().get(ending.base) ?? []);
    if (!found) return [];
    const used = found.later.event.kind === 'read' ? 'read' : 'written';
    return report(timeline, 'use-after-free', found, { ended: 'freed', later: used }, (freed, use, through) =>
      `${use.name} is ${used}${use.within} after its storage was freed${through}${freed.within}`);
  });
}
