// Operands whose order of evaluation C leaves open. Compilers differ on whether `f(s->p, change(s))` reads `s->p` before or
// after the call, so such a read is both. The calls themselves run from left to right, and an assignment's right side first.
import type { TokenSpan } from '../c/source';
import type { Expression } from '../c/syntax';
import type { Builder } from './builder';
import type { Value } from './ir';
import { isPure, mayCall } from './survey';
import { any, INT } from './values';
import { mapLoads, readsMemory } from './walk';

export function lowerUnordered(b: Builder, nodes: readonly Expression[], lower: (node: Expression, index: number) => Value): Value[] {
  if (b.pure || nodes.length < 2 || !nodes.some(mayCall)) return nodes.map(lower);
  const early = nodes.map((node, index) => (isPure(node) ? straddle(b, lower(node, index), node) : undefined));
  const lastCall = nodes.findLastIndex(mayCall);
  const finishers = nodes.map((node, index) => {
    if (early[index]) return early[index];
    const value = lower(node, index);
    return index < lastCall ? straddle(b, value, node) : () => value;
  });
  return finishers.map((finish) => finish());
}

/** Reads what `value` loads now. The function returned reads it again, and gives a value that is the one or the other. */
function straddle(b: Builder, value: Value, span: TokenSpan): () => Value {
  if (!readsMemory(value)) return () => value;
  const earlier: Value[] = [];
  mapLoads(value, (load) => {
    earlier.push(b.freeze(load, span));
    return load;
  });
  return () => mapLoads(value, (otherwise) => {
    const { type, origin } = otherwise;
    return b.freeze({ kind: 'select', condition: any(INT), then: earlier.shift()!, otherwise, type, origin }, span);
  });
}
