// Merging along one call edge: the arguments meet the callee's parameters, and its result meets the call's.
import { inputsOf, type InterfaceCall, type Ports } from '../graph/function-graph';
import { OUTSIDE_CELL, type Address, type Cell } from '../graph/graph';
import { heapLabel, NEW_BLOCK } from '../graph/labels';
import { place, spread } from '../graph/offsets';
import { moved, type Unifier } from '../graph/unifier';
import type { CallNode, Site } from './call-graph';
import type { Summary } from './summary';

/** Visits each port that the call feeds. */
export function forEachArgument(call: InterfaceCall, ports: Ports, visit: (port: Cell, addresses: readonly Address[]) => void): void {
  call.args.forEach((addresses, index) => {
    const port = index < ports.parameters.length ? ports.parameters[index] : ports.variadic;
    if (port && addresses.length > 0) visit(port, addresses);
  });
  if (ports.resultPointer && call.resultAddress.length > 0) visit(ports.resultPointer, call.resultAddress);
}

/** The caller's graph is in `graph` at `base`, the callee's at `calleeBase`. */
export function bindCall(graph: Unifier, call: InterfaceCall, base: number, ports: Ports, calleeBase: number): void {
  forEachArgument(call, ports, (port, addresses) => graph.gather(moved(port, calleeBase), addresses, base));
  if (call.result && ports.returned) graph.unify(moved(call.result, base), moved(ports.returned, calleeBase));
}

/** Each call gets its own copy of the summary, which keeps call paths apart. */
export function bindSummary(graph: Unifier, { caller, index, call }: Site, base: number, summary: Summary): void {
  const { ports, borrowed } = summary;
  let { labels } = summary.graph;
  if (summary.allocates && !caller.linkable.model) {
    const own = heapLabel(caller.linkable.id, index);
    labels = labels.map((list) => (list?.includes(NEW_BLOCK) ? list.map((label) => (label === NEW_BLOCK ? own : label)) : list));
  }
  const calleeBase = graph.add(summary.graph, undefined, labels);
  forEachArgument(call, ports, (port, addresses) => {
    if (!borrowed.includes(port.node) || (call.result && ports.returned?.node === port.node)) return graph.gather(moved(port, calleeBase), addresses, base);
    // An argument that is not kept takes the callee's edges without being merged: `f(c ? &a : &b)` leaves `a` and `b` apart.
    for (const { bytes, target, added, assigned } of summary.graph.edges[port.node] ?? []) {
      const to = moved({ node: target, offset: added }, calleeBase);
      for (const { node, offsets } of addresses) graph.link(moved({ node, offset: 0 }, base).node, spread(place(bytes, -port.offset), offsets), to, assigned);
    }
  });
  if (call.result && ports.returned) graph.unify(moved(call.result, base), moved(ports.returned, calleeBase));
}

/** What unknown code is given escapes, and it may return anything that has. */
export function bindUnknown(graph: Unifier, call: InterfaceCall, base: number): void {
  for (const addresses of call.args) graph.gather(OUTSIDE_CELL, addresses, base);
  graph.gather(OUTSIDE_CELL, call.resultAddress, base);
  if (call.result) graph.unify(OUTSIDE_CELL, moved(call.result, base));
}

/** Unknown code calls `node`, whose graph is at `base`. What an uncalled function returns goes nowhere. */
export function bindEntry(graph: Unifier, node: CallNode, ports: Ports, base: number): void {
  for (const port of inputsOf(ports)) graph.unify(OUTSIDE_CELL, moved(port, base));
  if (ports.returned && node.entry !== 'uncalled') graph.unify(OUTSIDE_CELL, moved(ports.returned, base));
}
