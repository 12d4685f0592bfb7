// A function's graph at each stage, behind one face, for drawing.
import type { GraphStage } from '../../../shared/protocol';
import type { Origins } from '../graph/flow';
import { buildFunctionGraph, type FunctionGraph } from '../graph/function-graph';
import { Flag, OUTSIDE, type Cell, type Edge } from '../graph/graph';
import { heapLabel } from '../graph/labels';
import { place as shifted } from '../graph/offsets';
import type { Body } from './body';
import type { Pointee } from './facts';
import type { Linked } from './linked';
import { ANY_SHARED } from './places';

export interface StageNode {
  readonly stride: number;
  readonly edges: readonly Edge[];
  readonly objects: readonly Pointee[];
}

/** Node `OUTSIDE` is the outside. */
export interface Stage {
  /** Where a value points; nowhere when the stage leaves that storage out. */
  cells(origins: Origins): Cell[];
  node(node: number): StageNode;
}

export function stageOf(linked: Linked, body: Body, stage: GraphStage): Stage {
  if (stage === 'linked') return linkedStage(linked, body);
  if (stage === 'interface') return ownStage(linked, body, body.graph, body.graph.interface.graph.strides.length);
  return ownStage(linked, body, buildFunctionGraph(body.graph.flow, body.id, true), Infinity);
}

function ownStage({ explainer, behaviour, link }: Linked, body: Body, { full, cells, interface: { calls } }: FunctionGraph, size: number): Stage {
  const sites = link.nodes.get(body.linkable)!.sites;
  const allocations = (node: number): string[] => calls.flatMap(({ result }, index) =>
    (result?.node === node && behaviour.result(sites[index]).some(({ kind }) => kind === 'fresh') ? heapLabel(body.id, index) : []));
  return {
    cells: (origins) => origins.flatMap(({ root, offsets }) => {
      const cell = cells[root];
      return cell && cell.node < size ? { node: cell.node, offset: cell.offset + offsets.offset } : [];
    }),
    node: (node) => ({
      stride: full.strides[node],
      edges: full.edges[node] ?? [],
      objects: [
        ...full.anchors.filter((anchor) => anchor.node === node).map(({ name }) => explainer.ofGlobal(name)),
        ...[...(full.labels[node] ?? []), ...allocations(node)].map((label) => explainer.ofLabel(body, label)),
        ...(full.flags[node] & Flag.String ? [{ kind: 'string', label: 'string literal' } as const] : []),
      ],
    }),
  };
}

function linkedStage(linked: Linked, body: Body): Stage {
  const { storage, values } = linked.regionsOf(body)!;
  const drawn = (place: number): number => (place === ANY_SHARED ? OUTSIDE : place);
  return {
    cells: (origins) => values.of(origins).flatMap(({ base, offsets }) =>
      storage.spots(base).slice(0, 1).map((spot) => ({ node: drawn(spot.place), offset: spot.offsets.offset + offsets.offset }))),
    node: (node) => {
      const spots = storage.spots(storage.at({ node, offset: 0 })[0].base);
      return {
        stride: storage.content(node).stride,
        objects: spots.flatMap(({ place }) => linked.explainer.ofPlace(body, storage, place)),
        edges: spots.filter(({ place }) => place !== OUTSIDE).flatMap(({ place, offsets }) => (storage.content(place).edges ?? []).map((edge) => {
          const { node: target, offset: added } = storage.follow(place, edge);
          return { bytes: shifted(edge.bytes, -offsets.offset), target: drawn(target), added, assigned: edge.assigned };
        })),
      };
    },
  };
}
