// An interface graph at rest. A node is storage that cannot be told apart; an edge says where the addresses held in
// some of its bytes point. Graphs are plain data, so two with equal content are interchangeable.
import type { Label } from './labels';
import type { Footprint, Offsets } from './offsets';

/** Node 0 of every graph: all that unknown code can reach, and every address that travels as an integer. */
export const OUTSIDE = 0;

/** An address: so many bytes into a node. */
export interface Cell {
  readonly node: number;
  readonly offset: number;
}

/** Any of some offsets into a node. */
export interface Address {
  readonly node: number;
  readonly offsets: Offsets;
}

export const OUTSIDE_CELL: Cell = { node: OUTSIDE, offset: 0 };

export interface Edge {
  readonly bytes: Footprint;
  readonly target: number;
  readonly added: number;
  /** Some store makes this edge; otherwise it is induced by a read. */
  readonly assigned: boolean;
}

/** A name that means the same address in every graph: a global's key, or `#...` for storage that a function shares. */
export interface Anchor extends Cell {
  readonly name: string;
}

export const enum Flag {
  /** Holds a string literal. Literals may share storage, so any two such nodes may overlap. */
  String = 1,
  /** Has more labels than are kept. */
  MoreLabels = 2,
}

export interface Graph {
  /** Per node: offsets into it are known only up to a multiple of this; 0 when they are exact. */
  readonly strides: readonly number[];
  readonly flags: readonly number[];
  readonly labels: readonly (readonly Label[] | undefined)[];
  readonly edges: readonly (readonly Edge[] | undefined)[];
  readonly anchors: readonly Anchor[];
  /** The nodes below this number are those that `OUTSIDE` and the anchors reach. */
  readonly shared: number;
}
