// The one graph of all storage that globals and unknown code can reach: the shared parts of the linked components.
import { OUTSIDE_CELL, type Cell } from '../graph/graph';
import { moved, Unifier } from '../graph/unifier';
import { bindEntry } from './binding';
import type { CallNode } from './call-graph';
import { summaryOf, type Component } from './component';
import type { Summary } from './summary';
import type { Symbols } from './symbols';

export function isSymbolName(anchor: string): boolean {
  return !anchor.startsWith('#');
}

export class SharedGraph {
  readonly graph = new Unifier();
  private readonly bases = new Map<Component, number>();
  private readonly exported = new Set<CallNode>();

  constructor(private readonly symbols: Symbols) {}

  /** Adds what a linked procedure does to shared storage. */
  include(node: CallNode): void {
    if (node.component!.graph.anchors.length === 0) return;
    this.base(node.component!);
    for (const site of node.sites) {
      for (const target of site.bound) if (target.component !== node.component && summaryOf(target).exports.length > 0) this.summary(target);
    }
  }

  /** A linked function's summary, with its leaves named in this graph. */
  summary(node: CallNode): Summary {
    const { summary, exports } = summaryOf(node);
    if (exports.length > 0 && !this.exported.has(node)) {
      this.exported.add(node);
      const base = this.base(node.component!);
      exports.forEach((own, index) => this.graph.name(summary.graph.anchors[index].name, { node: base + own, offset: 0 }));
    }
    return summary;
  }

  /** Unknown code calls a linked function. */
  enter(node: CallNode): void {
    const { graph, ports } = this.summary(node);
    bindEntry(this.graph, node, ports, this.graph.add(graph));
  }

  /** Joins a symbol to its aliases. It escapes when it is defined elsewhere, or when `visible` says that others can name it. */
  settle(key: string, visible: (key: string) => boolean): Cell {
    const cell = this.graph.anchor(key);
    const canonical = this.symbols.canonical(key);
    if (canonical !== key) this.graph.name(canonical, cell);
    if (!this.symbols.isDefined(key) || visible(canonical)) this.graph.unify(cell, OUTSIDE_CELL);
    return this.graph.resolve(cell.node, cell.offset);
  }

  /** Where an address in a component's shared part is. */
  locate(component: Component, cell: Cell): Cell {
    const { node, offset } = moved(cell, this.base(component));
    return this.graph.resolve(node, offset);
  }

  private base(component: Component): number {
    let base = this.bases.get(component);
    if (base === undefined) this.bases.set(component, (base = this.graph.add(component.graph, component.graph.shared)));
    return base;
  }
}
