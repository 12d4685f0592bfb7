// What a caller needs of a linked function: the storage that its ports reach. Storage that globals also reach lives in
// the shared graph, and appears here as named leaves, so a summary holds only what its function touches.
import { cellsOf, inputsOf, mapPorts, type Ports } from '../graph/function-graph';
import { Flag, OUTSIDE, type Cell, type Edge, type Graph } from '../graph/graph';
import { isHeapLabel, NEW_BLOCK, type Label } from '../graph/labels';

/** Plain data: while it is unchanged, no caller is merged again. */
export interface Summary {
  readonly graph: Graph;
  /** Without the inputs that the function neither keeps nor stores through. */
  readonly ports: Ports;
  /** Input nodes that no edge and no other input leads to: the function uses such an argument but keeps it nowhere. */
  readonly borrowed: readonly number[];
  /** Some node is labelled `NEW_BLOCK`. */
  readonly allocates: boolean;
}

export interface ExportedSummary {
  readonly summary: Summary;
  /** For each of its anchors, the node of the component that it names. */
  readonly exports: readonly number[];
}

export function summarize(graph: Graph, ports: Ports, id: string): ExportedSummary {
  const uses = countUses(graph, ports);
  const isPlain = (node: number): boolean => node >= graph.shared && !graph.labels[node] && !graph.flags[node];
  const needed = new Map<number, readonly Edge[]>();
  // An edge that is only read, to storage that nothing else mentions, merges nothing in a caller.
  const edgesOf = (node: number): readonly Edge[] => {
    let edges = needed.get(node);
    if (!edges) {
      edges = graph.edges[node]?.filter(({ assigned, target }) => assigned || !isInert(target)) ?? [];
      needed.set(node, edges);
    }
    return edges;
  };
  const isInert = (node: number): boolean => isPlain(node) && uses.get(node) === 1 && edgesOf(node).length === 0;

  const { returned } = ports;
  const kept = { ...mapPorts(ports, (cell) => (isInert(cell.node) ? undefined : cell)), returned };
  const reached = new Set(cellsOf(kept).map(({ node }) => node));
  for (const node of reached) if (node >= graph.shared) for (const { target } of edgesOf(node)) reached.add(target);
  reached.delete(OUTSIDE);
  const exports = [...reached].filter((node) => node < graph.shared);
  const nodes = [OUTSIDE, ...exports, ...[...reached].filter((node) => node >= graph.shared)];
  const numbers = new Map(nodes.map((node, index) => [node, index]));
  const renumber = ({ node, offset }: Cell): Cell => ({ node: numbers.get(node)!, offset });
  const own = <T>(read: (node: number) => T, leaf: T): T[] => nodes.map((node) => (node < graph.shared ? leaf : read(node)));

  const renames = renamedLabels(graph, ports).length > 0;
  const labels = own((node) => (renames && node === returned?.node ? [NEW_BLOCK] : graph.labels[node]), undefined);
  const isBorrowed = (node: number): boolean => isPlain(node) && uses.get(node) === (node === returned?.node ? 2 : 1);
  const summary: Summary = {
    graph: {
      strides: own((node) => graph.strides[node], 0),
      flags: own((node) => graph.flags[node], 0),
      labels,
      edges: own((node) => (edgesOf(node).length > 0 ? edgesOf(node).map((edge) => ({ ...edge, target: numbers.get(edge.target)! })) : undefined), undefined),
      anchors: exports.map((_, index) => ({ name: `#${index} ${id}`, node: index + 1, offset: 0 })),
      shared: exports.length + 1,
    },
    ports: mapPorts(kept, renumber),
    borrowed: inputsOf(kept).filter(({ node }) => isBorrowed(node)).map(({ node }) => numbers.get(node)!),
    allocates: labels.some((list) => list?.includes(NEW_BLOCK)),
  };
  return { summary, exports };
}

/** A function that returns what it allocates gives the block its own name, as `xmalloc` does: these labels end there. */
export function renamedLabels(graph: Graph, { returned }: Ports): readonly Label[] {
  if (!returned || returned.node < graph.shared || graph.flags[returned.node] & Flag.MoreLabels) return [];
  const labels = graph.labels[returned.node] ?? [];
  return labels.every(isHeapLabel) ? labels : [];
}

/** How many ports and edges lead to each node that the ports reach. */
function countUses(graph: Graph, ports: Ports): Map<number, number> {
  const uses = new Map<number, number>();
  const use = (node: number): void => void uses.set(node, (uses.get(node) ?? 0) + 1);
  for (const { node } of cellsOf(ports)) use(node);
  for (const node of uses.keys()) if (node >= graph.shared) for (const { target } of graph.edges[node] ?? []) use(target);
  return uses;
}
