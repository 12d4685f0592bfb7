// Runs in the graph view: lays out and draws each graph that the extension sends, and reports clicks back.
import { neighbourhood } from '../../../shared/graph/neighbourhood';
import { draw } from '../../../shared/graph/svg';
import type { GraphResult, GraphStage } from '../../../shared/protocol';
import type { FromPage, ToPage } from './messages';
import { Viewport } from './viewport';

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

/** About as many boxes as can be read in half a window. */
const MAX_NODES = 24;
const ZOOM_STEP = 1.25;

const editor = acquireVsCodeApi();

function element(id: string): Element {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

const picture = element('picture');
const viewport = new Viewport(element('canvas'), picture);
const stageButtons = [...document.querySelectorAll<HTMLElement>('[data-stage]')];
let shown: GraphResult | undefined;
let shownCut = false;

function notice(text: string, outdated: boolean): void {
  element('notice').textContent = text;
  picture.classList.toggle('outdated', outdated);
}

function render(graph: GraphResult): void {
  const part = neighbourhood(graph, MAX_NODES);
  const cut = part.graph.nodes.length < graph.nodes.length;
  const fresh = graph.function !== shown?.function || graph.stage !== shown.stage || ((cut || shownCut) && graph.focus !== shown.focus);
  const drawing = draw(part);
  [shown, shownCut] = [graph, cut];

  // `draw` escapes every piece of source text.
  picture.innerHTML = drawing.markup;
  for (const node of picture.querySelectorAll('.node')) node.setAttribute('tabindex', '0');
  viewport.show(drawing, picture.querySelector<SVGGraphicsElement>('.focus')?.getBBox(), fresh);
  element('name').textContent = graph.function;
  for (const button of stageButtons) button.setAttribute('aria-pressed', `${button.dataset.stage === graph.stage}`);

  const centre = graph.nodes.find((node) => node.id === graph.focus)?.labels[0];
  const partial = `Showing ${part.graph.nodes.length} of ${graph.nodes.length} nodes${centre ? `, around ${centre}` : ''}.`;
  if (cut) notice(`${partial} Shift-click a node, or put the cursor on a pointer, to look around it.`, false);
  else notice(graph.nodes.length === 0 ? `The ${graph.stage} graph is empty: it involves no pointers.` : '', false);
}

function choose({ target, shiftKey }: MouseEvent | KeyboardEvent): void {
  const id = (target as Element).closest<SVGElement>('.node')?.dataset.id;
  if (id === undefined || !shown) return;
  const node = shown.nodes.find((candidate) => candidate.id === Number(id));
  if (shiftKey || !node?.location) render({ ...shown, focus: Number(id) });
  else editor.postMessage({ kind: 'reveal', node: node.id });
}

document.addEventListener('click', choose);
document.addEventListener('keydown', (event) => event.key === 'Enter' && choose(event));
for (const button of stageButtons) {
  button.addEventListener('click', () => editor.postMessage({ kind: 'stage', stage: button.dataset.stage as GraphStage }));
}
element('zoom-in').addEventListener('click', () => viewport.zoom(ZOOM_STEP));
element('zoom-out').addEventListener('click', () => viewport.zoom(1 / ZOOM_STEP));
element('fit').addEventListener('click', () => viewport.fit());
element('text').addEventListener('click', () => editor.postMessage({ kind: 'text' }));

window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => {
  if (data.kind === 'graph') render(data.graph);
  else if (data.kind === 'notice') notice(data.text, true);
});
editor.postMessage({ kind: 'ready' });
