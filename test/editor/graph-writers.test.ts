// The three ways to write a graph, and the cut that keeps a picture readable.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { toDot } from '../../shared/graph/dot';
import { toFig } from '../../shared/graph/fig';
import { neighbourhood } from '../../shared/graph/neighbourhood';
import { draw, toSvg } from '../../shared/graph/svg';
import { HOSTILE, SAMPLE, chain } from './graph-sample';

const unescape = (xml) => xml.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
  .replace(/&(quot|lt|gt|amp);/g, (_, name) => ({ quot: '"', lt: '<', gt: '>', amp: '&' })[name]);
const textsOf = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map((match) => unescape(match[1]));

describe('a graph as .fig text', () => {
  it('lists each node, and under it the edges that leave it', () => {
    assert.deepEqual(toFig(SAMPLE, (place) => place).split('\n').slice(1), [
      'function "push" stage full at "list.c:3"',
      '',
      'value n0 "list" at "list.c:3" focus',
      '  induced offset 0 width 8 -> n1',
      'storage n1 "*list"',
      '  assigned field "head" offset 0 width 8 -> n2',
      '  assigned field "tail" offset 8 width 8 -> n2',
      '  induced field "head" offset 0 width 8 -> n2',
      `storage n2 "heap block from malloc", ${JSON.stringify(HOSTILE)} stride 16 at "list.c:5"`,
      '  assigned field "next" offset 8 width 8 -> n2',
      '  induced offset 0 width 8 stride 16 -> n3 -4',
      'outside n3',
      '',
    ]);
  });
});

describe('a graph as DOT', () => {
  it('joins parallel edges and dashes induced ones', () => {
    const arrows = toDot(SAMPLE).split('\n').filter((line) => line.includes('n1 -> n2'));
    assert.equal(arrows.length, 2);
    assert.match(arrows[0], /label="head\\ntail".*style=solid/);
    assert.match(arrows[1], /label="head".*style=dashed/);
  });

  it('is read by Graphviz, with source text unchanged', function () {
    const { error, status, stdout, stderr } = spawnSync('dot', ['-Tsvg'], { input: toDot(SAMPLE), encoding: 'utf8' });
    if (error) this.skip();
    assert.equal(status, 0, stderr);
    assert.ok(textsOf(stdout).includes(HOSTILE), stdout);
  });
});

describe('a graph as SVG', () => {
  it('names fields, has a legend, and keeps source text as text', () => {
    const svg = toSvg(SAMPLE);
    for (const text of ['head', 'tail', 'next', 'escaped memory', 'assigned by a store', HOSTILE]) assert.ok(textsOf(svg).includes(text), text);
    assert.doesNotMatch(svg, /<script/);
  });

  it('says so when it shows only a part', () => {
    assert.ok(textsOf(toSvg(chain(230))).includes('walk: linked graph, 200 of 230 nodes'));
  });

  it('lays out any graph with every box inside the picture and apart from the others', () => {
    const edge = fc.record({ from: fc.nat(7), to: fc.nat(7), mode: fc.constantFrom('assigned', 'induced'), field: fc.constantFrom(undefined, 'next') });
    fc.assert(fc.property(fc.array(edge, { maxLength: 30, size: 'max' }), (edges) => {
      const graph = { ...chain(8), edges: edges.map((some) => ({ ...some, offset: 0, width: 8, added: 0 })) };
      const { markup, width, height } = draw(neighbourhood(graph, 8));
      assert.doesNotMatch(markup, /NaN|undefined|Infinity/);
      const boxes = [...markup.matchAll(/class="node.*?<rect x="(.*?)" y="(.*?)" width="(.*?)" height="(.*?)"/g)].map((match) => match.slice(1).map(Number));
      assert.equal(boxes.length, 8);
      boxes.forEach(([x, y, w, h], index) => {
        assert.ok(x >= 0 && y >= 0 && x + w <= width && y + h <= height);
        for (const [x2, y2, w2, h2] of boxes.slice(0, index)) assert.ok(x + w <= x2 || x2 + w2 <= x || y + h <= y2 || y2 + h2 <= y);
      });
    }), { seed: 7, numRuns: 100 });
  });
});

describe('the neighbourhood of a pointer', () => {
  it('has the nearest nodes in both directions, and counts the neighbours left out', () => {
    const { graph, hidden } = neighbourhood({ ...chain(100), focus: 50 }, 5);
    assert.deepEqual([...hidden], [[48, 1], [49, 0], [50, 0], [51, 0], [52, 1]]);
    assert.equal(graph.edges.length, 4);
  });

  it('shows only a few of the pointers to a hub, unless the hub is the focus', () => {
    const { nodes, edges, ...rest } = chain(50);
    const star = { ...rest, nodes, edges: edges.map((edge) => ({ ...edge, to: 49 })) };
    assert.deepEqual(neighbourhood({ ...star, focus: 30 }, 20).graph.nodes.map(({ id }) => id), [0, 1, 2, 3, 4, 5, 30, 49]);
    assert.equal(neighbourhood({ ...star, focus: 49 }, 20).graph.nodes.length, 20);
  });

  it('is the whole of a small graph, unconnected parts included', () => {
    const graph = { ...chain(5), edges: [], focus: 2 };
    assert.deepEqual(neighbourhood(graph, 5).graph, graph);
  });
});
