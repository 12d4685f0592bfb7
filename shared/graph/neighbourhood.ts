// Cuts a large graph down to the nodes nearest its focus, breadth first along edges in both directions.
import type { GraphResult } from '../protocol';

/** A hub such as escaped memory would fill the picture with all that merely points to it. Only the focus shows more. */
const MAX_FAN = 6;

export interface Neighbourhood<L> {
  readonly graph: GraphResult<L>;
  /** For each node shown, how many of its neighbours are not. */
  readonly hidden: ReadonlyMap<number, number>;
}

/** With no focus the search starts from the first nodes, which are the function's parameters. */
export function neighbourhood<L>(graph: GraphResult<L>, limit: number): Neighbourhood<L> {
  if (graph.nodes.length <= limit) return { graph, hidden: new Map() };
  const neighbours = new Map(graph.nodes.map((node) => [node.id, new Set<number>()]));
  for (const edge of graph.edges) neighbours.get(edge.from)?.add(edge.to);
  for (const edge of graph.edges) neighbours.get(edge.to)?.add(edge.from);

  const shown = new Set<number>();
  for (const start of graph.focus === undefined ? neighbours.keys() : [graph.focus]) {
    const queue = new Set(shown.has(start) ? [] : [start]);
    for (const id of queue) {
      if (shown.size >= limit) break;
      shown.add(id);
      const unseen = [...neighbours.get(id) ?? []].filter((next) => !shown.has(next) && !queue.has(next));
      for (const next of unseen.slice(0, id === graph.focus ? limit : MAX_FAN)) queue.add(next);
    }
  }

  const nodes = graph.nodes.filter((node) => shown.has(node.id));
  const edges = graph.edges.filter((edge) => shown.has(edge.from) && shown.has(edge.to));
  const hidden = new Map(nodes.map(({ id }) => [id, [...neighbours.get(id) ?? []].filter((next) => !shown.has(next)).length]));
  return { graph: { ...graph, nodes, edges }, hidden };
}
