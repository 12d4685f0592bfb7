// The shared storage of one linked program.
import { OUTSIDE, type Cell } from '../graph/graph';
import type { CallGraph } from './call-graph';
import { isSymbolName, SharedGraph } from './shared-graph';
import type { Symbols } from './symbols';

export class World {
  readonly shared: SharedGraph;
  /** Canonical keys of the globals whose address some function stores, passes or returns. */
  readonly taken = new Set<string>();
  private names: Map<number, string[]> | undefined;

  /** `visible` says whether code that we cannot see may name a symbol. */
  constructor(nodes: CallGraph, symbols: Symbols, private readonly visible: (key: string) => boolean) {
    const shared = (this.shared = new SharedGraph(symbols));
    for (const node of nodes.values()) {
      shared.include(node);
      if (node.entry) shared.enter(node);
      for (const key of node.linkable.interface.taken) this.taken.add(symbols.canonical(key));
    }
    for (const key of [...shared.graph.named.keys()]) if (isSymbolName(key)) this.global(key);
  }

  /** A global's address in the shared graph. */
  global(key: string): Cell {
    return this.shared.settle(key, this.visible);
  }

  /** No pointer to it leaves the function that takes its address. */
  isHidden(key: string): boolean {
    return !this.taken.has(key) && this.global(key).node !== OUTSIDE;
  }

  /** The canonical keys of the globals in a node of the shared graph, other than the outside. */
  globalsIn(node: number): readonly string[] {
    if (!this.names) {
      this.names = new Map();
      for (const key of [...this.taken].sort()) {
        const holder = this.global(key).node;
        if (holder !== OUTSIDE && this.names.get(holder)?.push(key) === undefined) this.names.set(holder, [key]);
      }
    }
    return this.names.get(node) ?? [];
  }
}
