// A graph with one of everything, and names that would break careless markup.
import type { GraphResult } from '../../shared/protocol';

export const HOSTILE = '"</text><script>&\\n';

export const SAMPLE: GraphResult<string> = {
  function: 'push',
  stage: 'full',
  location: 'list.c:3',
  focus: 0,
  nodes: [
    { id: 0, kind: 'value', labels: ['list'], location: 'list.c:3' },
    { id: 1, kind: 'storage', labels: ['*list'] },
    { id: 2, kind: 'storage', labels: ['heap block from malloc', HOSTILE], stride: 16, location: 'list.c:5' },
    { id: 3, kind: 'outside', labels: [] },
  ],
  edges: [
    { from: 0, to: 1, offset: 0, width: 8, added: 0, mode: 'induced' },
    { from: 1, to: 2, offset: 0, width: 8, added: 0, field: 'head', mode: 'assigned' },
    { from: 1, to: 2, offset: 8, width: 8, added: 0, field: 'tail', mode: 'assigned' },
    { from: 1, to: 2, offset: 0, width: 8, added: 0, field: 'head', mode: 'induced' },
    { from: 2, to: 2, offset: 8, width: 8, added: 0, field: 'next', mode: 'assigned' },
    { from: 2, to: 3, offset: 0, width: 8, stride: 16, added: -4, mode: 'induced' },
  ],
};

/** Each node points to the next. */
export function chain(length: number): GraphResult<string> {
  const nodes = Array.from({ length }, (_, id) => ({ id, kind: 'storage' as const, labels: [`s${id}`] }));
  const edges = nodes.slice(1).map(({ id }) => ({ from: id - 1, to: id, offset: 0, width: 8, added: 0, mode: 'induced' as const }));
  return { function: 'walk', stage: 'linked', location: 'walk.c:1', nodes, edges };
}
