// Links one strongly connected component of the call graph: its members meet each other directly, and each call that
// leaves it gets a copy of the callee's summary. A component is kept while its members and those summaries are unchanged.
import { equal } from '../graph/equal';
import { Freezer } from '../graph/freeze';
import { cellsOf, inputsOf, mapPorts, type Ports } from '../graph/function-graph';
import { OUTSIDE, type Cell, type Graph } from '../graph/graph';
import type { Label } from '../graph/labels';
import { modulo } from '../graph/offsets';
import { moved, Unifier } from '../graph/unifier';
import { bindCall, bindSummary, bindUnknown } from './binding';
import type { CallNode } from './call-graph';
import { summarize, type ExportedSummary, type Summary } from './summary';
import type { Linkable } from './symbols';

/** Copying summaries per call is exponential in the worst case; what a larger one reaches goes to the shared graph instead. */
const MAX_SUMMARY_NODES = 120;

export class Component {
  readonly graph: Graph;
  /** The nodes from `graph.shared` up to this number are those that callers' arguments reach. */
  readonly inputs: number;
  readonly callEdges: number;
  readonly droppedLabels: readonly Label[];
  /** For each member, where each node of its interface is. */
  private readonly cells = new Map<Linkable, readonly Cell[]>();
  private readonly summaries = new Map<string, ExportedSummary>();

  /** `earlier` holds the members' last summaries: one that comes out equal stays the same object. */
  constructor(members: readonly CallNode[], readonly dependencies: readonly unknown[], private readonly earlier: Map<string, Summary>) {
    const graph = new Unifier();
    const bases = new Map(members.map((member) => [member, graph.add(member.linkable.interface.graph)]));
    let callEdges = 0;
    for (const [member, base] of bases) {
      for (const site of member.sites) {
        if (site.unknown) bindUnknown(graph, site.call, base);
        for (const target of site.bound) {
          const own = bases.get(target);
          if (own === undefined) bindSummary(graph, site, base, summaryOf(target).summary);
          else bindCall(graph, site.call, base, target.linkable.interface.ports, own);
        }
        callEdges += site.targets.length || 1;
      }
    }
    this.callEdges = callEdges;
    if (graph.size > MAX_SUMMARY_NODES) shareLargeSummaries(graph, bases);

    const freezer = new Freezer(graph);
    for (const [{ linkable }, base] of bases) for (const port of inputsOf(linkable.interface.ports)) freezer.keep(moved(port, base));
    this.inputs = freezer.close();
    for (const [{ linkable }, base] of bases) {
      this.cells.set(linkable, linkable.interface.graph.strides.map((_, node) => freezer.keep(moved({ node, offset: 0 }, base))));
    }
    this.graph = freezer.finish();
    this.droppedLabels = [...new Set(graph.dropped)];
  }

  /** Where an address of a member's interface is. */
  locate(member: Linkable, { node, offset }: Cell): Cell {
    const cell = this.cells.get(member)![node];
    return offset === 0 ? cell : { node: cell.node, offset: modulo(cell.offset + offset, this.graph.strides[cell.node]) };
  }

  ports(member: Linkable): Ports {
    return mapPorts(member.interface.ports, (cell) => this.locate(member, cell));
  }

  summary(member: Linkable): ExportedSummary {
    let found = this.summaries.get(member.id);
    if (!found) {
      const { summary, exports } = summarize(this.graph, this.ports(member), member.id);
      const earlier = this.earlier.get(member.id);
      this.earlier.delete(member.id);
      this.summaries.set(member.id, (found = { summary: earlier && equal(earlier, summary) ? earlier : summary, exports }));
    }
    return found;
  }

  lastSummary(id: string): Summary | undefined {
    return this.summaries.get(id)?.summary ?? this.earlier.get(id);
  }
}

export function summaryOf(node: CallNode): ExportedSummary {
  return (node.summary ??= node.component!.summary(node.linkable));
}

/** Everything that linking these members reads, as a list to compare by identity. Their callees are already linked. */
export function dependenciesOf(members: readonly CallNode[]): unknown[] {
  const list: unknown[] = [];
  for (const { linkable, sites } of members) {
    list.push(linkable);
    for (const site of sites) {
      list.push(site.unknown);
      for (const target of site.bound) list.push(target.component ? summaryOf(target).summary : target.linkable);
    }
  }
  return list;
}

function shareLargeSummaries(graph: Unifier, bases: ReadonlyMap<CallNode, number>): void {
  const shared = new Set([OUTSIDE]);
  const reach = (cells: Iterable<Cell>, limit: number): Set<number> => {
    const nodes = new Set<number>();
    const visit = (node: number): void => {
      if (!shared.has(node)) nodes.add(node);
    };
    for (const { node } of cells) visit(graph.find(node));
    for (const node of nodes) {
      if (nodes.size > limit) break;
      for (const { target } of graph.edges[node] ?? []) visit(graph.find(target));
    }
    return nodes;
  };
  const share = (cells: Iterable<Cell>): void => reach(cells, Infinity).forEach((node) => shared.add(node));
  share(graph.named.values());
  for (const [{ linkable }, base] of bases) {
    const ports = cellsOf(linkable.interface.ports).map((port) => moved(port, base));
    if (reach(ports, MAX_SUMMARY_NODES).size <= MAX_SUMMARY_NODES) continue;
    // Largest first, so that a small argument beside a large one keeps its call paths apart.
    const sizes = new Map(ports.map((port) => [port, reach([port], MAX_SUMMARY_NODES).size]));
    for (const [index, port] of ports.toSorted((a, b) => sizes.get(b)! - sizes.get(a)!).entries()) {
      graph.name(`#port${index} ${linkable.id}`, port);
      share([port]);
      if (reach(ports, MAX_SUMMARY_NODES).size <= MAX_SUMMARY_NODES) break;
    }
  }
}
