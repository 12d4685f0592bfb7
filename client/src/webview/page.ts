// The graph view's HTML. Its content security policy admits our one script and our styles, and nothing else: no network,
// no inline handlers. The page holds no user text; the graph arrives by message.
import { randomUUID } from 'node:crypto';
import { legend, styleSheet, type Palette } from '../../../shared/graph/svg';
import type { GraphStage } from '../../../shared/protocol';

const THEME: Palette = {
  text: 'var(--vscode-editor-foreground)',
  muted: 'var(--vscode-descriptionForeground)',
  background: 'var(--vscode-editor-background)',
  value: 'var(--vscode-charts-blue)',
  storage: 'var(--vscode-charts-green)',
  outside: 'var(--vscode-charts-red)',
  focus: 'var(--vscode-charts-purple)',
  font: 'var(--vscode-editor-font-family), monospace',
};

const STAGES: Record<GraphStage, [string, string]> = {
  full: ['Full', 'Everything in this function, its locals included'],
  interface: ['Interface', 'What a caller can see'],
  linked: ['Linked', 'In the whole program, with its callers and callees'],
};

export function page(resources: { script: string; style: string }): string {
  const nonce = randomUUID();
  const stages = Object.entries(STAGES).map(([stage, [name, meaning]]) => `<button data-stage="${stage}" title="${meaning}">${name}</button>`);
  const keys = legend().map(({ markup, width, height }) => `<svg width="${width}" height="${height}">${markup}</svg>`);
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'">
  <link rel="stylesheet" nonce="${nonce}" href="${resources.style}">
  <style nonce="${nonce}">${styleSheet(THEME)}</style>
</head>
<body>
  <header>
    <h1 id="name"></h1>
    <div role="group" aria-label="Stage">${stages.join('')}</div>
    <div role="group" aria-label="Zoom">
      <button id="zoom-out" title="Zoom out" aria-label="Zoom out">−</button>
      <button id="zoom-in" title="Zoom in" aria-label="Zoom in">+</button>
      <button id="fit" title="Fit the graph to the window">Fit</button>
    </div>
    <button id="text" title="Open this graph as .fig text">Text</button>
  </header>
  <p id="notice" role="status"></p>
  <svg id="canvas" aria-label="Interface graph"><g id="picture"></g></svg>
  <footer id="legend">${keys.join('')}</footer>
  <script nonce="${nonce}" src="${resources.script}"></script>
</body>
</html>`;
}
