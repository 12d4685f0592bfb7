// What a function writes and returns, in terms of its own inputs. Like the interface it is plain data without positions,
// but it feeds no graph: a change to it re-merges nothing.
import { controlFlow } from '../ir/dominators';
import type { Origins } from './flow';
import { callOfResult, type FunctionGraph } from './function-graph';
import { ZERO, type Offsets } from './offsets';

export type Source =
  | { readonly kind: 'parameter'; readonly index: number; readonly offsets: Offsets }
  | { readonly kind: 'global'; readonly key: string; readonly offsets: Offsets }
  /** `call` counts the function's calls. */
  | { readonly kind: 'result'; readonly call: number; readonly offsets: Offsets }
  /** `fresh`: a block allocated during the call. `local`: a variable of the function. `other`: anything within reach. */
  | { readonly kind: 'fresh' | 'local' | 'other'; readonly offsets: Offsets };

export interface Effects {
  readonly writes: readonly Source[];
  readonly returns: readonly Source[];
  /** By call and argument; the address of a record result comes first. */
  readonly args: readonly (readonly (readonly Source[])[])[];
  /** Code that we cannot see runs. */
  readonly unknown: boolean;
}

export const OTHER: Source = { kind: 'other', offsets: ZERO };
const FRESH: Source = { kind: 'fresh', offsets: ZERO };
const LOCAL: Source = { kind: 'local', offsets: ZERO };

export function effectsOf(graph: FunctionGraph): Effects {
  const { flow, calls } = graph;
  const { ir, bound } = flow.fragments;
  const source = (root: number, offsets: Offsets): Source => {
    const from = flow.roots[root];
    switch (from.kind) {
      case 'parameter': return { kind: 'parameter', index: from.index, offsets };
      case 'global': return { kind: 'global', key: from.key, offsets };
      case 'result': return { kind: 'result', call: callOfResult(graph, root), offsets };
      case 'fresh': return FRESH;
      case 'object': return LOCAL;
      default: return OTHER;
    }
  };
  const sources = (origins: Origins): Source[] => [...new Set(origins.map(({ root, offsets }) => source(root, offsets)))];

  const written = new Set<number>();
  const returns = new Set<Source>();
  let unknown = false;
  for (const block of controlFlow(ir).order) {
    for (const effect of bound[block].fragment.effects) {
      const address = effect.kind === 'store' ? effect.address : effect.kind === 'write' ? effect.value : effect.kind === 'resize' ? effect.old : undefined;
      if (address !== undefined) for (const { root } of flow.at(block, address)) written.add(root);
      if (effect.kind === 'return') for (const returned of sources(flow.at(block, effect.value))) returns.add(returned);
      unknown ||= effect.kind === 'unknown';
    }
  }
  return {
    writes: [...new Set([...written].map((root) => source(root, ZERO)))].filter((write) => write !== LOCAL),
    returns: [...returns],
    args: calls.map(({ point, effect }) => [effect.resultAddress, ...effect.args].map((node) => sources(flow.at(point.block, node)))),
    unknown,
  };
}
