// Storage that was freed, or that `realloc` gave up, is freed or resized again.
import type { Finding } from '../finding';
import { endings, firstAfter, report } from '../lifetime';
import type { Timeline } from '../timeline';

export function doubleFree(timeline: Timeline): Finding[] {
  const all = endings(timeline, 'free', 'reallocate');
  return all.flatMap((ending) => {
    const found = firstAfter(timeline, ending, all.filter(({ base }) => base === ending.base));
    if (!found) return [];
    const [ended, later] = [ending, found.later].map(({ event }) => (event.kind === 'free' ? 'freed' : 'reallocated'));
    return report(timeline, 'double-free', found, { ended, later: ended === later ? `${later} again` : later }, (first, second, through) =>
      `${second.name} is ${later}${second.within} after its storage was already ${ended}${through}${first.within}`);
  });
}
