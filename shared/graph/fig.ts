// Writes a graph as .fig text: one line per node, and under it one per edge that leaves it. Nothing is abridged.
// syntaxes/fig.tmLanguage.json colours this format and docs/usage.md describes it.
import type { GraphEdge, GraphNode, GraphResult } from '../protocol';
import { signed } from './captions';

const quote = (text: string): string => JSON.stringify(text);

function edgeLine(edge: GraphEdge): string {
  const words: string[] = [edge.mode];
  if (edge.field !== undefined) words.push(`field ${quote(edge.field)}`);
  words.push(`offset ${edge.offset}`, `width ${edge.width}`);
  if (edge.stride) words.push(`stride ${edge.stride}`);
  words.push(`-> n${edge.to}`);
  if (edge.added !== 0) words.push(signed(edge.added));
  return `  ${words.join(' ')}`;
}

/** `place` spells a location, as in `list.c:12`. */
export function toFig<L>(graph: GraphResult<L>, place: (location: L) => string): string {
  const nodeLine = (node: GraphNode<L>): string => {
    const words = [node.kind, `n${node.id}`];
    if (node.labels.length > 0) words.push(node.labels.map(quote).join(', '));
    if (node.stride) words.push(`stride ${node.stride}`);
    if (node.location !== undefined) words.push(`at ${quote(place(node.location))}`);
    if (node.id === graph.focus) words.push('focus');
    return words.join(' ');
  };
  const blocks = new Map(graph.nodes.map((node) => [node.id, [nodeLine(node)]]));
  for (const edge of graph.edges) blocks.get(edge.from)?.push(edgeLine(edge));
  return [
    '# An assigned edge is made by a store. An induced edge is only read.',
    `function ${quote(graph.function)} stage ${graph.stage} at ${quote(place(graph.location))}`,
    '',
    ...[...blocks.values()].flat(),
    '',
  ].join('\n');
}
