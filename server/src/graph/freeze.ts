// Turns the part of a unifier that some addresses reach into a `Graph`. Nodes are numbered, and their offsets counted,
// from the first address that reaches them, so the result does not depend on the order in which they were merged.
import { OUTSIDE, OUTSIDE_CELL, type Anchor, type Cell, type Edge, type Graph } from './graph';
import { compareFootprints, modulo, place } from './offsets';
import type { Unifier } from './unifier';

export class Freezer {
  /** The unifier's representative for each node of the result, and the offset in it that becomes 0. */
  private readonly origins: Cell[] = [OUTSIDE_CELL];
  private readonly numbers: Int32Array;
  private readonly edges: (Edge[] | undefined)[] = [undefined];
  private readonly anchors: Anchor[];
  private readonly shared: number;

  constructor(private readonly source: Unifier) {
    this.numbers = new Int32Array(source.size);
    this.anchors = [...source.named.keys()].sort().map((name) => ({ name, ...this.keep(source.named.get(name)!) }));
    this.shared = this.close();
  }

  /** Includes the address and all that it reaches. */
  keep({ node, offset }: Cell): Cell {
    const cell = this.source.resolve(node, offset);
    if (cell.node !== OUTSIDE && this.numbers[cell.node] === 0) this.numbers[cell.node] = this.origins.push(cell) - 1;
    return this.kept(cell)!;
  }

  /** Where the address of a representative is in the result, if it is. */
  private kept({ node, offset }: Cell): Cell | undefined {
    if (node === OUTSIDE) return OUTSIDE_CELL;
    const number = this.numbers[node];
    return number > 0 ? { node: number, offset: modulo(offset - this.origins[number].offset, this.source.strides[node]) } : undefined;
  }

  finish(): Graph {
    this.close();
    const { origins, source, anchors, shared } = this;
    return {
      strides: origins.map(({ node }) => source.strides[node]),
      flags: origins.map(({ node }) => source.flags[node]),
      labels: origins.map(({ node }) => source.labels[node]),
      edges: [...this.edges],
      anchors,
      shared,
    };
  }

  /** Returns how many nodes the addresses kept so far reach. */
  close(): number {
    while (this.edges.length < this.origins.length) {
      const origin = this.origins[this.edges.length];
      const edges = this.source.edges[origin.node]
        ?.map((edge) => ({ ...edge, bytes: place(edge.bytes, -origin.offset) }))
        .sort((a, b) => compareFootprints(a.bytes, b.bytes));
      for (const edge of edges ?? []) {
        const { node, offset } = this.keep({ node: edge.target, offset: edge.added });
        edge.target = node;
        edge.added = offset;
      }
      this.edges.push(edges);
    }
    return this.edges.length;
  }
}
