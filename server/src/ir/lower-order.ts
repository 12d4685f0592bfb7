// Operands whose order of evaluation C leaves open. Compilers differ on whether `f(s->p, change(s))` reads `s->p` before or
// after the call, so such a read is both. Calls are emitted from left to right, between marks that name the calls
// that a compiler may run there instead.
import type { TokenSpan } from '../c/source';
import type { Expression } from '../c/syntax';
import type { Builder } from './builder';
import type { Call, Value } from './ir';
import { isPure, mayCall } from './survey';
import { any, INT } from './values';
import { mapLoads, readsMemory } from './walk';

export function lowerUnordered(b: Builder, nodes: readonly Expression[], lower: (node: Expression, index: number) => Value): Value[] {
  if (b.pure || nodes.length < 2 || !nodes.some(mayCall)) return nodes.map(lower);
  const early = nodes.map((node, index) => (isPure(node) ? straddle(b, lower(node, index), node) : undefined));
  const lastCall = nodes.findLastIndex(mayCall);
  const competing = nodes.findIndex(mayCall) < lastCall;
  const first = b.calls.length;
  const marks: { rivals: Call[]; from: number; to: number }[] = [];
  const finishers = nodes.map((node, index) => {
    if (early[index]) return early[index];
    const rivals: Call[] = [];
    const mark = (): void => b.emit({ op: 'intrinsic', name: 'unordered', args: [], rivals, span: node });
    const from = b.calls.length;
    if (competing && mayCall(node)) mark();
    const value = lower(node, index);
    marks.push({ rivals, from, to: b.calls.length });
    const finish = index < lastCall ? straddle(b, value, node) : () => value;
    // The last operand may have run first, so the others may overwrite what it leaves behind.
    if (competing && index === lastCall) mark();
    return finish;
  });
  for (const { rivals, from, to } of competing ? marks : []) rivals.push(...b.calls.slice(first, from), ...b.calls.slice(to));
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
