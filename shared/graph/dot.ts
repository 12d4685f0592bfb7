// Writes a graph in Graphviz's DOT language, with the shapes and line styles of the SVG picture.
import type { GraphNode, GraphResult } from '../protocol';
import { arrowLines, arrowTooltip, arrowsOf, namesOf, nodeLines } from './captions';

const STYLES: Record<GraphNode['kind'], string> = { value: 'rounded', storage: 'solid', outside: 'dotted' };

/** Graphviz reads backslash escapes and HTML entities inside a quoted string. */
function quote(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&').replace(/&/g, '&amp;').replace(/\r\n?|\n/g, '\\n')}"`;
}

export function toDot(graph: GraphResult<unknown>): string {
  const nodes = graph.nodes.map((node) => {
    const words = `label=${quote(nodeLines(node).join('\n'))}, tooltip=${quote(namesOf(node).join('\n'))}`;
    return `  n${node.id} [${words}, style=${STYLES[node.kind]}${node.id === graph.focus ? ', penwidth=2' : ''}];`;
  });
  const arrows = arrowsOf(graph.edges).map((arrow) => {
    const words = `label=${quote(arrowLines(arrow).join('\n'))}, tooltip=${quote(arrowTooltip(arrow))}`;
    return `  n${arrow.from} -> n${arrow.to} [${words}, style=${arrow.mode === 'assigned' ? 'solid' : 'dashed'}];`;
  });
  return [
    `digraph ${quote(graph.function)} {`,
    `  graph [rankdir=LR, labelloc=t, label=${quote(`${graph.function}: ${graph.stage} graph`)}];`,
    '  node [shape=box, fontname=monospace];',
    '  edge [fontname=monospace];',
    ...nodes,
    ...arrows,
    '}',
    '',
  ].join('\n');
}
