// Compares addresses of different functions. Their graphs have no node in common but the shared ones, so objects are
// matched by label, and a heap block by each name that the functions returning it give it.
import { Flag } from '../graph/graph';
import { heapLabel, isHeapLabel, NEW_BLOCK, variableLabel, type Label } from '../graph/labels';
import type { CallNode } from './call-graph';
import type { Link } from './link';
import { ANY_SHARED, Level, levelOf, LITERALS, OUTSIDE_PLACE } from './places';
import type { Base, Storage, Terms } from './storage';
import { renamedLabels } from './summary';

/** The objects that one base may be. */
interface ObjectSet {
  /** Set for a variable or a global, which is no other named object. */
  readonly name: string | undefined;
  /** Labels, and shared places. */
  readonly own: ReadonlySet<Label | number>;
  /** Those, and what callers call them. */
  readonly later: ReadonlySet<Label | number>;
  /** It may be objects that are not listed. */
  readonly wide: boolean;
  /** No other function can point to it. */
  readonly hidden: boolean;
}

export type Objects = readonly ObjectSet[];

export const ALL_OBJECTS: ObjectSet = { name: undefined, own: new Set(), later: new Set(), wide: true, hidden: false };

export function shareAnObject(left: Objects, right: Objects, sameLink: boolean): boolean {
  const meets = (a: ObjectSet, b: ObjectSet): boolean => [...a.own].some((item) => b.later.has(item));
  // Two links number their shared places differently, and may rename a block at different calls.
  const isUnnamed = ({ own, hidden }: ObjectSet): boolean => !hidden && [...own].some((item) => typeof item === 'number' || isHeapLabel(item));
  return left.some((a) => right.some((b) => {
    if (a.name !== undefined && b.name !== undefined) return a.name === b.name;
    if ((a.wide && !b.hidden) || (b.wide && !a.hidden) || meets(a, b) || meets(b, a)) return true;
    return !sameLink && !a.hidden && !b.hidden && (isUnnamed(a) || isUnnamed(b));
  }));
}

export class ObjectFinder {
  private readonly renamers = new Map<Label, CallNode[]>();
  private readonly dropped: Set<Label>;
  private readonly known = new WeakMap<Base, ObjectSet>();

  constructor(link: Link) {
    this.dropped = new Set(link.contexts.world.shared.graph.dropped);
    for (const [component, members] of link.members) {
      for (const label of component.droppedLabels) this.dropped.add(label);
      for (const node of members) {
        for (const label of renamedLabels(component.graph, component.ports(node.linkable))) {
          if (label !== NEW_BLOCK && this.renamers.get(label)?.push(node) === undefined) this.renamers.set(label, [node]);
        }
      }
    }
  }

  find(owner: string, storage: Storage, terms: Terms): Objects {
    return terms.map(({ base }) => {
      if (base.kind === 'anything') return ALL_OBJECTS;
      let found = this.known.get(base);
      if (!found) this.known.set(base, (found = this.ofBase(owner, storage, base)));
      return found;
    });
  }

  private ofBase(owner: string, storage: Storage, base: Base): ObjectSet {
    const label = base.kind === 'variable' ? variableLabel(owner, base.variable.local?.name ?? '') : undefined;
    const name = base.kind === 'global' ? `=${base.key}` : base.kind === 'variable' ? `${base.variable.id} ${owner}` : undefined;
    const own = new Set<Label | number>(label ? [label] : []);
    const spots = storage.spots(base);
    let wide = false;
    for (const { place } of spots) {
      if (levelOf(place) === Level.Shared || place === LITERALS) own.add(place);
      if (name !== undefined) continue;
      const { labels, flags } = storage.content(place);
      wide ||= place === ANY_SHARED || (flags & Flag.MoreLabels) !== 0;
      for (const other of labels ?? []) own.add(other);
    }
    const later = new Set(own);
    for (const item of later) {
      if (item === LITERALS || (typeof item === 'string' && this.dropped.has(item))) later.add(OUTSIDE_PLACE);
      for (const node of typeof item === 'string' ? (this.renamers.get(item) ?? []) : []) {
        for (const { caller, index } of node.callers) later.add(heapLabel(caller.linkable.id, index));
      }
    }
    return { name, own, later, wide, hidden: base.kind === 'global' ? base.hidden : spots.every(({ place }) => place >= 0 && levelOf(place) === Level.Function) };
  }
}
