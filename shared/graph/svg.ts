// Draws a graph as SVG, laid out by dagre. The markup carries classes only, so that the graph view can colour it with the
// editor's theme under its content security policy, and `toSvg` with a palette of its own.
import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel, type Point } from '@dagrejs/dagre';
import type { GraphEdge, GraphNode, GraphResult } from '../protocol';
import { arrowLines, arrowTooltip, arrowsOf, namesOf, nodeLines, type Arrow } from './captions';
import { neighbourhood, type Neighbourhood } from './neighbourhood';

/** Layout time grows faster than the graph, and nobody reads a larger picture. The text formats are never cut. */
const MAX_NODES_IN_FILE = 200;

const FONT_SIZE = 12;
/** Monospace fonts advance by about 0.6 em. */
const COLUMN = 7.3;
const LINE = 16;
const PADDING = 10;
const MARGIN = 16;
const LOOP = 24;
const HEAD = 9;

export interface Size { readonly width: number; readonly height: number }
export interface Drawing extends Size { readonly markup: string }
export type Palette = Record<'text' | 'muted' | 'background' | 'value' | 'storage' | 'outside' | 'focus' | 'font', string>;

const ON_PAPER: Palette = {
  text: '#1f2328', muted: '#656d76', background: '#ffffff', value: '#0969da', storage: '#1a7f37', outside: '#bc4c00', focus: '#8250df',
  font: 'monospace',
};

export function styleSheet(palette: Palette): string {
  const kinds = (['value', 'storage', 'outside'] as const).map((kind) => `.${kind} rect { stroke: ${palette[kind]}; fill: ${palette[kind]} }`);
  return `
    svg text { font: ${FONT_SIZE}px ${palette.font}; fill: ${palette.text}; text-anchor: middle; white-space: pre }
    ${kinds.join('\n    ')}
    g rect { fill-opacity: 0.12; stroke-width: 1.2 }
    .outside rect { stroke-dasharray: 2 3 }
    .focus rect { stroke: ${palette.focus}; stroke-width: 3 }
    .assigned path, .induced path { fill: none; stroke-width: 1.3 }
    .assigned path { stroke: ${palette.text} }
    .assigned polygon { fill: ${palette.text} }
    .induced path { stroke: ${palette.muted}; stroke-dasharray: 5 4 }
    .induced polygon, .cut text:last-of-type { fill: ${palette.muted} }
    .edge rect { fill: ${palette.background}; fill-opacity: 0.9 }
    svg .note { text-anchor: start }
    .paper { fill: ${palette.background} }`;
}

/** Control characters are not allowed in XML, even escaped. */
function escape(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`).replace(/(?![\n\t])\p{Cc}/gu, '\ufffd');
}

const round = (value: number): number => Math.round(value * 10) / 10;
const pair = ({ x, y }: Point): string => `${round(x)},${round(y)}`;
const centreOf = (placed: { x?: number; y?: number }): Point => ({ x: placed.x ?? 0, y: placed.y ?? 0 });

function measure(lines: readonly string[], padding: number): Size {
  const columns = (line: string): number => line.length + (line.match(/[\u2e80-\ud7a3\uff00-\uff60]/g)?.length ?? 0);
  return { width: Math.max(0, ...lines.map(columns)) * COLUMN + 2 * padding, height: lines.length * LINE + padding };
}

function text(lines: readonly string[], { x, y }: Point, className = 'caption'): string {
  const top = y - ((lines.length - 1) * LINE) / 2 + FONT_SIZE / 3;
  return lines.map((line, row) => `<text class="${className}" x="${round(x)}" y="${round(top + row * LINE)}">${escape(line)}</text>`).join('');
}

function rectangle({ x, y }: Point, { width, height }: Size, radius: number): string {
  return `<rect x="${round(x - width / 2)}" y="${round(y - height / 2)}" width="${round(width)}" height="${round(height)}" rx="${radius}"/>`;
}

function outline(kind: GraphNode['kind'], centre: Point, size: Size): string {
  return rectangle(centre, size, kind === 'value' ? Math.min(13, size.height / 2) : 2);
}

/** `path` ends at `tip`, coming from the direction of `before`. */
function arrowShape(path: string, before: Point, tip: Point): string {
  const angle = Math.atan2(tip.y - before.y, tip.x - before.x);
  const barb = (turn: number): Point => ({ x: tip.x - HEAD * Math.cos(angle + turn), y: tip.y - HEAD * Math.sin(angle + turn) });
  return `<path d="${path}"/><polygon points="${[tip, barb(0.4), barb(-0.4)].map(pair).join(' ')}"/>`;
}

/** An arrow through every point of the route, level at each of them. */
function curve(route: readonly Point[]): string {
  const [last, tip] = route.slice(-2);
  const neck = { x: tip.x - Math.sign(tip.x - last.x) * HEAD, y: tip.y };
  const bends = [...route.slice(1, -1), neck].map((to, index) => {
    const from = route[index];
    const x = (from.x + to.x) / 2;
    return `C${pair({ x, y: from.y })} ${pair({ x, y: to.y })} ${pair(to)}`;
  });
  return arrowShape(`M${pair(route[0])} ${bends.join(' ')}`, neck, tip);
}

/** A node's box, with room above and below it for the arrows to itself, which dagre reserves badly when it runs left to right. */
interface Box extends Size {
  readonly node: GraphNode<unknown>;
  readonly lines: string[];
  readonly hidden: number;
  readonly room: NodeLabel;
}

function boxOf(node: GraphNode<unknown>, hidden: number, arrows: readonly Arrow[]): Box {
  const lines = [...nodeLines(node), ...(hidden > 0 ? [`${hidden} not shown`] : [])];
  const { width, height } = measure(lines, PADDING);
  const loops = arrows.filter(({ from, to }) => from === node.id && to === node.id).map((arrow) => measure(arrowLines(arrow), 2));
  const room = {
    width: Math.max(width, ...loops.map((loop) => loop.width)),
    height: height + 2 * Math.max(0, ...loops.map((loop) => LOOP + loop.height)),
  };
  return { node, lines, hidden, width, height, room };
}

/** The way from a box towards `outside`: out of the side that faces it, fanned out, and level past the wider boxes of its column. */
function exit({ room, width, height }: Box, outside: Point, boxes: readonly Box[]): Point[] {
  const { x, y } = centreOf(room);
  const column = boxes.reduce((widest, other) => (other.room.x === x ? Math.max(widest, other.room.width) : widest), width);
  const level = y + Math.tanh((outside.y - y) / 60) * (height / 2 - 8);
  const at = (across: number): Point => ({ x: x + (Math.sign(outside.x - x) * across) / 2, y: level });
  return column - width > 2 * HEAD ? [at(width), at(column)] : [at(width)];
}

function drawArrow(arrow: Arrow, shape: string, label: Point): string {
  const lines = arrowLines(arrow);
  const caption = lines.length === 0 ? '' : `${rectangle(label, measure(lines, 2), 0)}${text(lines, label)}`;
  return `<g class="edge ${arrow.mode}"><title>${escape(arrowTooltip(arrow))}</title>${shape}${caption}</g>`;
}

/** The arrow runs level behind its caption. Without one, it goes straight to a neighbouring column. */
function drawLink(arrow: Arrow, placed: EdgeLabel, boxes: readonly Box[]): string {
  const [from, to] = [boxes[arrow.from], boxes[arrow.to]];
  const forward = Math.sign(centreOf(to.room).x - centreOf(from.room).x);
  const label = centreOf(placed);
  const reach = (forward * (placed.width ?? 0)) / 2;
  const bends = (placed.points ?? []).slice(1, -1);
  const level = bends.flatMap((bend) => {
    if (bend.x !== label.x) return [bend];
    if (arrowLines(arrow).length > 0) return [{ x: bend.x - reach, y: bend.y }, { x: bend.x + reach, y: bend.y }];
    return bends.length > 1 ? [bend] : [];
  });
  const [leaves, arrives] = [level.at(0) ?? centreOf(to.room), level.at(-1) ?? centreOf(from.room)];
  return drawArrow(arrow, curve([...exit(from, leaves, boxes), ...level, ...exit(to, arrives, boxes).reverse()]), label);
}

/** An assigned loop hangs below its box, an induced one stands above it. */
function drawLoop(arrow: Arrow, { room, height }: Box): string {
  const { x, y } = centreOf(room);
  const at = (across: number, out: number): Point => ({ x: x + across, y: y + (arrow.mode === 'assigned' ? 1 : -1) * (height / 2 + out) });
  const [start, out, back, tip] = [at(8, 0), at(24, 1.2 * LOOP), at(-24, 1.2 * LOOP), at(-8, 0)];
  const shape = arrowShape(`M${pair(start)} C${[out, back, tip].map(pair).join(' ')}`, back, tip);
  return drawArrow(arrow, shape, at(0, LOOP + measure(arrowLines(arrow), 2).height / 2));
}

function drawBox({ node, lines, hidden, room, ...size }: Box, focused: boolean): string {
  const classes = ['node', node.kind, ...(focused ? ['focus'] : []), ...(hidden > 0 ? ['cut'] : [])].join(' ');
  const shape = `${outline(node.kind, centreOf(room), size)}${text(lines, centreOf(room))}`;
  return `<g class="${classes}" data-id="${node.id}"><title>${escape(namesOf(node).join('\n'))}</title>${shape}</g>`;
}

export function draw({ graph, hidden }: Neighbourhood<unknown>): Drawing {
  if (graph.nodes.length === 0) return { markup: '', width: 0, height: 0 };
  const arrows = arrowsOf(graph.edges);
  const boxes: Box[] = [];
  const plan = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  plan.setGraph({ rankdir: 'LR', nodesep: 16, edgesep: 8, ranksep: 64, marginx: MARGIN, marginy: MARGIN });
  for (const node of graph.nodes) {
    boxes[node.id] = boxOf(node, hidden.get(node.id) ?? 0, arrows);
    plan.setNode(`n${node.id}`, boxes[node.id].room);
  }
  for (const arrow of arrows.filter(({ from, to }) => from !== to)) {
    plan.setEdge(`n${arrow.from}`, `n${arrow.to}`, { ...measure(arrowLines(arrow), 2), labelpos: 'c' }, arrow.mode);
  }
  layout(plan);

  const lines = arrows.map((arrow) => (arrow.from === arrow.to
    ? drawLoop(arrow, boxes[arrow.from])
    : drawLink(arrow, plan.edge(`n${arrow.from}`, `n${arrow.to}`, arrow.mode), boxes)));
  const markup = [...lines, ...graph.nodes.map(({ id }) => drawBox(boxes[id], id === graph.focus))].join('\n');
  return { markup, width: Math.ceil(plan.graph().width ?? 0), height: Math.ceil(plan.graph().height ?? 0) };
}

/** One small drawing for each kind of node and edge, with its meaning beside it. */
export function legend(): Drawing[] {
  const middle = LINE / 2 + 2;
  const entry = (className: string, sample: string, meaning: string): Drawing => ({
    markup: `<g class="${className}">${sample}</g>${text([meaning], { x: 36, y: middle }, 'note')}`,
    width: Math.ceil(36 + meaning.length * COLUMN + MARGIN),
    height: 2 * middle,
  });
  const node = (kind: GraphNode['kind'], meaning: string) => entry(kind, outline(kind, { x: 15, y: middle }, { width: 26, height: 14 }), meaning);
  const edge = (mode: GraphEdge['mode'], meaning: string) => entry(mode, curve([{ x: 2, y: middle }, { x: 30, y: middle }]), meaning);
  return [
    node('value', 'pointer'), node('storage', 'storage'), node('outside', 'escaped'),
    edge('assigned', 'assigned by a store'), edge('induced', 'induced by a read'),
  ];
}

/** A standalone file: the title, the picture and the legend. */
export function toSvg(graph: GraphResult<unknown>): string {
  const part = neighbourhood(graph, MAX_NODES_IN_FILE);
  const cut = part.graph.nodes.length < graph.nodes.length ? `, ${part.graph.nodes.length} of ${graph.nodes.length} nodes` : '';
  const title = `${graph.function}: ${graph.stage} graph${cut}`;
  const picture = draw(part);
  const top = MARGIN + LINE;
  const groups = [text([title], { x: MARGIN, y: MARGIN }, 'note'), `<g transform="translate(0 ${top})">${picture.markup}</g>`];
  let right = MARGIN;
  for (const entry of legend()) {
    groups.push(`<g transform="translate(${right} ${top + picture.height})">${entry.markup}</g>`);
    right += entry.width;
  }
  const width = Math.ceil(Math.max(picture.width, right, measure([title], MARGIN).width));
  const height = top + picture.height + LINE + MARGIN;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    `<style>${styleSheet(ON_PAPER)}</style>`,
    '<rect class="paper" width="100%" height="100%"/>',
    ...groups,
    '</svg>',
    '',
  ].join('\n');
}
