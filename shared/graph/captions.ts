// The words on a picture of a graph, for the DOT and SVG writers. Edges between the same two nodes share one arrow.
import type { GraphEdge, GraphNode } from '../protocol';

/** A merged node can stand for hundreds of names, and an arrow for every field of a struct: the rest go in the tooltip. */
const MAX_LINES = 4;
const MAX_COLUMNS = 36;

export interface Arrow {
  readonly from: number;
  readonly to: number;
  readonly mode: GraphEdge['mode'];
  readonly edges: GraphEdge[];
}

export function arrowsOf(edges: readonly GraphEdge[]): Arrow[] {
  const arrows = new Map<string, Arrow>();
  for (const edge of edges) {
    const key = `${edge.from} ${edge.to} ${edge.mode}`;
    const arrow = arrows.get(key) ?? { from: edge.from, to: edge.to, mode: edge.mode, edges: [] };
    arrow.edges.push(edge);
    arrows.set(key, arrow);
  }
  return [...arrows.values()];
}

export function namesOf(node: GraphNode<unknown>): string[] {
  if (node.labels.length > 0) return node.labels;
  return [node.kind === 'outside' ? 'escaped memory' : `unnamed ${node.kind}`];
}

export function signed(bytes: number): string {
  return bytes < 0 ? `${bytes}` : `+${bytes}`;
}

function offsetOf(edge: GraphEdge): string {
  if (!edge.stride) return `${edge.offset}`;
  return edge.offset === 0 ? `${edge.stride}·i` : `${edge.offset} + ${edge.stride}·i`;
}

function edgeCaption(edge: GraphEdge): string {
  const place = edge.field ?? (edge.offset === 0 && !edge.stride ? '' : `byte ${offsetOf(edge)}`);
  return edge.added === 0 ? place : `${place} (${signed(edge.added)})`.trim();
}

function abridge(lines: readonly string[]): string[] {
  const shown = lines.length <= MAX_LINES ? lines : [...lines.slice(0, MAX_LINES - 1), `and ${lines.length - MAX_LINES + 1} more`];
  return shown.map((line) => {
    const characters = [...line];
    return characters.length <= MAX_COLUMNS ? line : `${characters.slice(0, MAX_COLUMNS - 1).join('')}…`;
  });
}

export function nodeLines(node: GraphNode<unknown>): string[] {
  return abridge(namesOf(node));
}

export function arrowLines(arrow: Arrow): string[] {
  return abridge([...new Set(arrow.edges.map(edgeCaption))].filter((line) => line !== ''));
}

export function arrowTooltip(arrow: Arrow): string {
  return arrow.edges.map((edge) => {
    const field = edge.field === undefined ? '' : `${edge.field}: `;
    const added = edge.added === 0 ? '' : `, pointing ${signed(edge.added)} bytes from the start`;
    return `${field}${edge.mode}, ${edge.width} bytes at offset ${offsetOf(edge)}${added}`;
  }).join('\n');
}
