// Storage as one activation of a function sees it. A base is an address that the function knows by name (a variable, a
// parameter, a block it allocated), or else a node of some graph. Two named bases are compared directly, which is sharper
// than their nodes: the graphs may have merged them, but a local is never what a parameter points to.
import type { GraphCall } from '../graph/function-graph';
import { Flag, type Cell, type Edge } from '../graph/graph';
import { add, ANY_OFFSET, EVERY_BYTE, footprint, join, offsetsOf, overlap, type Footprint, type Offsets } from '../graph/offsets';
import type { Variable } from '../ir/ir';
import type { Body } from './body';
import type { Component } from './component';
import type { Contexts, PlaceContent } from './context';
import { ANY_SHARED, Level, levelOf, LITERALS, nodeOf, OUTSIDE_PLACE, placeOf, UNSET } from './places';
import type { World } from './world';

/** `cell` is in the function's own graph. */
export type Base =
  | { readonly kind: 'anything' | 'string' }
  | { readonly kind: 'variable'; readonly variable: Variable; readonly cell: Cell | undefined }
  /** A block allocated during this activation. Each execution of `call` gives another. */
  | { readonly kind: 'fresh'; readonly call: GraphCall | undefined; readonly cell: Cell }
  | { readonly kind: 'input'; readonly index: number; readonly cell: Cell }
  | { readonly kind: 'global'; readonly key: string; readonly hidden: boolean }
  /** `call` returned the address. */
  | { readonly kind: 'place'; readonly place: number; readonly call?: GraphCall };

export interface Term {
  readonly base: Base;
  readonly offsets: Offsets;
}

/** At most one term for each base. */
export type Terms = readonly Term[];

export interface Spot {
  readonly place: number;
  readonly offsets: Offsets;
}

export const ANYTHING: Terms = [{ base: { kind: 'anything' }, offsets: ANY_OFFSET }];
/** Comparing two values takes the product of their terms; one with more than this may point anywhere. */
const MAX_TERMS = 128;
const PSEUDO_CONTENT: PlaceContent = { stride: 1, flags: 0, labels: undefined, edges: undefined };

export function shift(terms: Terms, by: Offsets): Terms {
  return by.stride === 0 && by.offset === 0 ? terms : terms.map(({ base, offsets }) => ({ base, offsets: add(offsets, by) }));
}

/** `known` itself when it already holds `more`. */
export function unite(known: Terms, more: Terms, widen = false): Terms {
  if (known.length === 0) return more.length === 0 ? known : more;
  if (known === ANYTHING) return known;
  let all: Term[] | undefined;
  for (const term of more) {
    const index = known.findIndex(({ base }) => base === term.base);
    const offsets = index < 0 ? term.offsets : join(known[index].offsets, term.offsets, widen);
    if (index < 0) (all ??= [...known]).push(term);
    else if (offsets !== known[index].offsets) (all ??= [...known])[index] = { base: term.base, offsets };
  }
  return all && all.length > MAX_TERMS ? ANYTHING : (all ?? known);
}

export class Storage {
  private readonly placeBases = new Map<number, Base>();
  private readonly knownSpots = new Map<Base, readonly Spot[]>();

  constructor(private readonly contexts: Contexts, private readonly component: Component, private readonly body: Body) {}

  get world(): World {
    return this.contexts.world;
  }

  /** The place of an address in the function's own graph. */
  locate(cell: Cell): Cell {
    const { linkable } = this.body;
    if (cell.node >= linkable.interface.graph.strides.length) return { node: placeOf(Level.Function, cell.node), offset: cell.offset };
    return this.contexts.locate(this.component, this.component.locate(linkable, cell));
  }

  at({ node: place, offset }: Cell): Terms {
    let base = this.placeBases.get(place);
    if (!base) this.placeBases.set(place, (base = { kind: 'place', place }));
    return [{ base, offsets: offsetsOf(offset) }];
  }

  content(place: number): PlaceContent {
    if (place < 0) return PSEUDO_CONTENT;
    if (levelOf(place) !== Level.Function) return this.contexts.content(this.component, place);
    const [{ strides, flags, labels, edges }, node] = [this.body.graph.full, nodeOf(place)];
    return { stride: strides[node], flags: flags[node], labels: labels[node], edges: edges[node] };
  }

  /** Where an edge of `place` leads. */
  follow(place: number, edge: Edge): Cell {
    return levelOf(place) === Level.Function ? this.locate({ node: edge.target, offset: edge.added }) : this.contexts.follow(this.component, place, edge);
  }

  /** The places where a base may be. */
  spots(base: Base): readonly Spot[] {
    let spots = this.knownSpots.get(base);
    if (!spots) {
      const cell = this.cellOf(base);
      this.knownSpots.set(base, (spots = cell ? this.expand(cell) : []));
    }
    return spots;
  }

  load(address: Terms, width: number): Terms {
    let held: Terms = [];
    for (const { base, offsets } of address) {
      const spots = this.spots(base);
      if (spots.length === 0) return ANYTHING;
      for (const spot of spots) {
        for (const cell of this.held(spot.place, footprint(add(spot.offsets, offsets), width))) held = unite(held, this.at(cell));
      }
    }
    return held.length === 0 && address.length > 0 ? this.at({ node: UNSET, offset: 0 }) : held;
  }

  overlaps(left: Terms, leftSize: number, right: Terms, rightSize: number): boolean {
    return left.some((a) => right.some((b) => this.termsOverlap(a, Math.max(leftSize, 1), b, Math.max(rightSize, 1))));
  }

  isShared(base: Base): boolean {
    return base.kind === 'anything' || base.kind === 'global' || this.spots(base).some(({ place }) => levelOf(place) === Level.Shared);
  }

  /** The places that these addresses reach through any number of pointers, short of shared storage. */
  reach(terms: Terms): Set<number> {
    const places = new Set(terms.flatMap(({ base }) => this.spots(base).map(({ place }) => place)));
    for (const place of places) if (levelOf(place) !== Level.Shared) for (const { node } of this.held(place, EVERY_BYTE)) places.add(node);
    return places;
  }

  private termsOverlap(a: Term, aSize: number, b: Term, bSize: number): boolean {
    const [one, other] = [a.base, b.base];
    if (one.kind === 'anything' || other.kind === 'anything') return true;
    if (one === other && one.kind !== 'place') return overlap(footprint(a.offsets, aSize), footprint(b.offsets, bSize));
    if (isApart(one, other) || isApart(other, one)) return false;
    return this.spots(one).some((x) => this.spots(other).some((y) => {
      if (x.place === y.place) return overlap(footprint(add(x.offsets, a.offsets), aSize), footprint(add(y.offsets, b.offsets), bSize));
      return includes(x.place, y.place) || includes(y.place, x.place);
    }));
  }

  private held(place: number, bytes: Footprint): Cell[] {
    if (levelOf(place) !== Level.Function) return this.contexts.load(this.component, place, bytes);
    const edges = this.content(place).edges ?? [];
    return edges.filter((edge) => overlap(edge.bytes, bytes)).map((edge) => this.follow(place, edge));
  }

  private cellOf(base: Base): Cell | undefined {
    switch (base.kind) {
      case 'anything': return undefined;
      case 'string': return { node: LITERALS, offset: 0 };
      case 'place': return { node: base.place, offset: 0 };
      case 'global': {
        const { node, offset } = this.world.global(base.key);
        return { node: placeOf(Level.Shared, node), offset };
      }
      default: return base.cell && this.locate(base.cell);
    }
  }

  private expand({ node: place, offset }: Cell): Spot[] {
    const { stride, shared } = this.content(place);
    const offsets = offsetsOf(offset, stride);
    const spots = [{ place, offsets }];
    for (const [other, start] of shared ?? []) spots.push({ place: other, offsets: add(add(offsets, start), offsetsOf(0, this.content(other).stride)) });
    if (spots.some((spot) => this.content(spot.place).flags & Flag.String)) spots.push({ place: LITERALS, offsets: ANY_OFFSET });
    return spots;
  }
}

/** Whether two different bases are different objects whatever the graphs say. */
function isApart(one: Base, other: Base): boolean {
  if (one.kind === 'variable' || one.kind === 'fresh') return other.kind !== 'place';
  return one.kind === 'global' && (one.hidden || other.kind === 'global' || other.kind === 'string');
}

function includes(wide: number, place: number): boolean {
  if (place === LITERALS) return wide === OUTSIDE_PLACE || wide === ANY_SHARED;
  return wide === ANY_SHARED && levelOf(place) === Level.Shared;
}
