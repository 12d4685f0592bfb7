// The one place where graphs are merged: union-find over nodes, each at a byte offset from its representative.
// Invariant between calls: edges of one node whose bytes overlap lead to the same address.
import { Flag, OUTSIDE, type Address, type Cell, type Edge, type Graph } from './graph';
import type { Label } from './labels';
import { covers, EVERY_BYTE, gcd, modulo, overlap, place, type Footprint } from './offsets';

/** Adding an edge scans its node's edges; past this many the node's fields are merged. Large real structs have about 200. */
const MAX_EDGES = 512;
/** A hover shows a few; more would only make summaries large. */
const MAX_LABELS = 6;

export class Unifier {
  /** Addresses by anchor name. */
  readonly named = new Map<string, Cell>();
  /** The labels that were merged into the outside, or into a node that had too many. */
  readonly dropped: Label[] = [];
  /** How many times two nodes became one, or a node was folded. */
  merges = 0;
  // These four are meaningful at representatives only.
  readonly strides: number[] = [1];
  readonly flags: number[] = [0];
  readonly labels: (readonly Label[] | undefined)[] = [undefined];
  readonly edges: (Edge[] | undefined)[] = [[{ bytes: EVERY_BYTE, target: OUTSIDE, added: 0, assigned: true }]];
  private readonly parents: number[] = [OUTSIDE];
  /** Where each node starts within its parent. */
  private readonly shifts: number[] = [0];
  private readonly sizes: number[] = [Infinity];
  /** Pairs of addresses still to unify, four numbers each. */
  private readonly pending: number[] = [];

  get size(): number {
    return this.parents.length;
  }

  node(stride = 0, flags = 0, labels?: readonly Label[]): number {
    this.strides.push(stride);
    this.flags.push(flags);
    this.labels.push(labels);
    this.edges.push(undefined);
    this.shifts.push(0);
    this.sizes.push(1);
    return this.parents.push(this.parents.length) - 1;
  }

  /** The representative; afterwards `shifts[node]` is relative to it. Union by size keeps the recursion shallow. */
  find(node: number): number {
    const parent = this.parents[node];
    if (this.parents[parent] === parent) return parent;
    const root = this.find(parent);
    this.shifts[node] += this.shifts[parent];
    return (this.parents[node] = root);
  }

  resolve(node: number, offset: number): Cell {
    const root = this.find(node);
    return { node: root, offset: modulo(this.shifts[node] + offset, this.strides[root]) };
  }

  anchor(name: string): Cell {
    let cell = this.named.get(name);
    if (!cell) this.named.set(name, (cell = { node: this.node(), offset: 0 }));
    return cell;
  }

  name(name: string, cell: Cell): void {
    const known = this.named.get(name);
    if (known) this.unify(known, cell);
    else this.named.set(name, cell);
  }

  unify(a: Cell, b: Cell): void {
    this.pending.push(a.node, a.offset, b.node, b.offset);
    this.settle();
  }

  /** Makes `cell` stand for all of these addresses, which belong to the graph added at `base`. */
  gather(cell: Cell, addresses: readonly Address[], base = 0): void {
    for (const { node, offsets: { offset, stride } } of addresses) {
      const own = node === OUTSIDE ? node : base + node;
      this.pending.push(cell.node, cell.offset, own, offset);
      if (stride !== 0) this.pending.push(own, 0, own, stride);
    }
    this.settle();
  }

  /** Offsets into `node` are from now on known only up to a multiple of `stride`. */
  fold(node: number, stride: number): void {
    this.refold(this.find(node), stride);
    this.settle();
  }

  link(node: number, bytes: Footprint, to: Cell, assigned: boolean): void {
    const root = this.find(node);
    this.insert(root, { bytes, target: to.node, added: to.offset, assigned }, this.shifts[node]);
    this.settle();
  }

  /** Copies in the first `count` nodes of `graph` and joins its anchors. Returns the base for `moved`. */
  add(graph: Graph, count = graph.strides.length, labels = graph.labels): number {
    const base = this.size - 1;
    for (let node = 1; node < count; node++) {
      this.node(graph.strides[node], graph.flags[node], labels[node]);
      this.edges[base + node] = graph.edges[node]?.map((edge) => (edge.target === OUTSIDE ? edge : { ...edge, target: base + edge.target }));
    }
    for (const anchor of graph.anchors) this.name(anchor.name, moved(anchor, base));
    return base;
  }

  private label(root: number, labels: readonly Label[] | undefined): void {
    const known = this.labels[root];
    if (!labels || labels === known) return;
    if (root === OUTSIDE || this.flags[root] & Flag.MoreLabels) return void this.dropped.push(...labels);
    const all = known ? [...known, ...labels.filter((label) => !known.includes(label))] : labels;
    if (all.length > MAX_LABELS) {
      this.flags[root] |= Flag.MoreLabels;
      this.dropped.push(...all.slice(MAX_LABELS));
    }
    this.labels[root] = all.length > MAX_LABELS ? all.slice(0, MAX_LABELS) : all;
  }

  private settle(): void {
    const { pending, shifts, sizes } = this;
    while (pending.length > 0) {
      const bOffset = pending.pop()!;
      const b = pending.pop()!;
      const aOffset = pending.pop()!;
      const a = pending.pop()!;
      const aRoot = this.find(a);
      const bRoot = this.find(b);
      const distance = shifts[a] + aOffset - shifts[b] - bOffset;
      if (aRoot === bRoot) this.refold(aRoot, distance);
      else if (sizes[aRoot] >= sizes[bRoot]) this.absorb(aRoot, bRoot, distance);
      else this.absorb(bRoot, aRoot, -distance);
    }
  }

  private absorb(root: number, other: number, shift: number): void {
    this.refold(root, this.strides[other]);
    this.label(root, this.labels[other]);
    this.parents[other] = root;
    this.merges++;
    this.shifts[other] = modulo(shift, this.strides[root]);
    this.sizes[root] += this.sizes[other];
    if (root !== OUTSIDE) this.flags[root] |= this.flags[other];
    const edges = this.edges[other];
    this.edges[other] = this.labels[other] = undefined;
    if (!edges) return;
    if (!this.edges[root] && shift === 0 && this.strides[root] === this.strides[other]) this.edges[root] = edges;
    else for (const edge of edges) this.insert(root, edge, shift);
  }

  private refold(root: number, stride: number): void {
    const folded = gcd(this.strides[root], stride);
    if (folded === this.strides[root]) return;
    this.strides[root] = folded;
    this.merges++;
    const edges = this.edges[root];
    this.edges[root] = undefined;
    if (edges) for (const edge of edges) this.insert(root, edge, 0);
  }

  private insert(root: number, edge: Edge, shift: number): void {
    if (root === OUTSIDE) {
      if (edge.target !== OUTSIDE) this.pending.push(OUTSIDE, 0, edge.target, edge.added);
      return;
    }
    const bytes = place(edge.bytes, shift, this.strides[root]);
    const edges = (this.edges[root] ??= []);
    let covered = false;
    let assigned = edge.assigned;
    let kept = 0;
    for (let known of edges) {
      if (overlap(known.bytes, bytes)) {
        this.pending.push(known.target, known.added, edge.target, edge.added);
        if (covers(known.bytes, bytes)) {
          covered = true;
          if (assigned && !known.assigned) known = { ...known, assigned };
        } else if (covers(bytes, known.bytes)) {
          assigned ||= known.assigned;
          continue;
        }
      }
      edges[kept++] = known;
    }
    if (kept < edges.length) edges.length = kept;
    if (!covered) edges.push(bytes === edge.bytes && assigned === edge.assigned ? edge : { ...edge, bytes, assigned });
    if (edges.length > MAX_EDGES) this.refold(root, 1);
  }
}

/** A graph's address, in the unifier that the graph was added to at `base`. */
export function moved(cell: Cell, base: number): Cell {
  return cell.node === OUTSIDE ? cell : { node: base + cell.node, offset: cell.offset };
}
