// The sizes that `aliaslens stats` and the benchmark print.
import type { Graph } from '../graph/graph';
import type { Body } from './body';
import { isIndirect } from './call-graph';
import type { Link } from './link';

export function statisticsOf(functions: readonly Body[], link: Link): Record<string, number> {
  const sum = <T>(items: readonly T[], count: (item: T) => number): number => items.reduce((total, item) => total + count(item), 0);
  const nodesOf = (graph: Graph): number => graph.strides.length - 1;
  const components = [...link.members.keys()];
  const nodes = [...link.nodes.values()];
  const sites = nodes.flatMap((node) => node.sites);
  const shared = link.contexts.world.shared.graph;
  return {
    cfgNodes: sum(functions, (body) => body.ir.blocks.length),
    graphNodes: sum(functions, (body) => nodesOf(body.graph.full)),
    interfaceNodes: sum(functions, (body) => nodesOf(body.graph.interface.graph)),
    linkedNodes: sum(components, ({ graph }) => nodesOf(graph)),
    linkedEdges: sum(components, ({ graph }) => sum(graph.edges, (edges) => edges?.length ?? 0)),
    sharedNodes: shared.strides.filter((_, node) => shared.find(node) === node).length,
    callEdges: sum(sites, (site) => site.targets.length),
    indirectCalls: sites.filter(isIndirect).length,
    unresolvedCalls: sites.filter((site) => site.unknown).length,
    entryPoints: nodes.filter((node) => node.entry).length,
    largestCycle: [...link.members.values()].reduce((largest, members) => Math.max(largest, members.length), 0),
  };
}
