// Cuts a large graph down to the nodes nearest its focus, breadth first along edges in both directions.
import type { GraphResult } from '../protocol';

export interface Neighbourhood<L> {
  readonly graph: GraphResult<L>;
  /** For each node shown, how many of its neighbours are not. */
  readonly hidden: ReadonlyMap<number, number>;
}

/** With no focus the search starts from the first nodes, which are the function's parameters. */
export function neighbourhood<L>(graph: GraphResult<L>, limit: number): Neighbourhood<L> {
  const neighbours = new Map(graph.nodes.map((node) => [node.id, new Set<number>()]));
  for (const edge of graph.edges) neighbours.get(edge.from)?.add(edge.to);
  for (const edge of graph.edges) neighbours.get(edge.to)?.add(edge.from);

  const shown = new Set<number>();
  const explore = (start: number): void => {
    const queue = new Set([start]);
    for (const id of queue) {
      if (shown.size >= limit) return;
      shown.add(id);
      for (const next of neighbours.get(id) ?? []) if (!shown.has(next)) queue.add(next);
    }
  };
  if (graph.nodes.length > limit && graph.focus !== undefined) explore(graph.focus);
  else for (const node of graph.nodes) explore(node.id);

  const nodes = graph.nodes.filter((node) => shown.has(node.id));
  const edges = graph.edges.filter((edge) => shown.has(edge.from) && shown.has(edge.to));
  const hidden = new Map(nodes.map(({ id }) => [id, [...neighbours.get(id) ?? []].filter((next) => !shown.has(next)).length]));
  return { graph: { ...graph, nodes, edges }, hidden };
}
