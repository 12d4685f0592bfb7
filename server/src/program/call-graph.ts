// The call graph's nodes and direct edges. `indirect.ts` adds the indirect edges and finds the entry points.
import type { InterfaceCall } from '../graph/function-graph';
import { OUTSIDE, type Address, type Cell } from '../graph/graph';
import type { Component } from './component';
import type { Linkable, Symbols } from './symbols';

export interface Site {
  readonly caller: CallNode;
  /** Its place among the caller's calls. */
  readonly index: number;
  readonly call: InterfaceCall;
  targets: readonly CallNode[];
  /** The targets with which the call merges anything. */
  bound: readonly CallNode[];
  /** It may run code that we cannot see. */
  unknown: boolean;
}

/** Why inputs come from outside: it is `main` or runs unasked, its address escapes, it is external, or nothing calls it. */
export type EntryReason = 'start' | 'escaped' | 'external' | 'uncalled';

export interface CallNode {
  readonly linkable: Linkable;
  readonly sites: Site[];
  readonly callers: Site[];
  /** It may reach an indirect call, so it cannot be linked until those are resolved. */
  open: boolean;
  entry: EntryReason | undefined;
  component: Component | undefined;
}

const LOADERS = new Set(['dlopen', 'dlmopen', 'dlsym']);

export type CallGraph = ReadonlyMap<Linkable, CallNode>;

/** The users' procedures, and the models that they use. */
export function directCalls(linkables: readonly Linkable[], symbols: Symbols): CallGraph {
  const nodes = new Map<Linkable, CallNode>();
  const nodeOf = (linkable: Linkable): CallNode => {
    let node = nodes.get(linkable);
    if (!node) nodes.set(linkable, (node = { linkable, sites: [], callers: [], open: false, entry: undefined, component: undefined }));
    return node;
  };
  for (const linkable of linkables) if (!linkable.model) nodeOf(linkable);
  for (const caller of nodes.values()) {
    const { calls, graph, imports } = caller.linkable.interface;
    for (const { name } of graph.anchors) symbols.definitions(name).forEach(nodeOf);
    if (caller.linkable.model) for (const key of imports) symbols.definitions(key).forEach(nodeOf);
    calls.forEach((call, index) => {
      const direct = typeof call.callee === 'string';
      const targets = direct ? symbols.called(call.callee, caller.linkable).map(nodeOf) : [];
      const site = { caller, index, call, targets, bound: boundTargets(call, targets), unknown: direct && targets.length === 0 && !call.inlined };
      for (const target of targets) target.callers.push(site);
      caller.sites.push(site);
    });
  }
  return nodes;
}

/**
 * An edge that carries no address, like the call of an error handler, is left out of linking: it often closes a cycle that
 * would put an allocator's callers together. An inlined copy needs no model.
 */
export function boundTargets(call: InterfaceCall, targets: readonly CallNode[]): readonly CallNode[] {
  if (targets.length === 1 && carries(call, targets[0].linkable)) return targets;
  return targets.filter(({ linkable }) => carries(call, linkable));
}

function carries({ args, result, resultAddress, inlined }: InterfaceCall, callee: Linkable): boolean {
  if (inlined && callee.model) return false;
  const { parameters, variadic, resultPointer, returned } = callee.interface.ports;
  for (let index = 0; index < args.length; index++) if (merges(index < parameters.length ? parameters[index] : variadic, args[index])) return true;
  return merges(resultPointer, resultAddress) || (!!result && !!returned && (result.node !== OUTSIDE || returned.node !== OUTSIDE));
}

function merges(port: Cell | undefined, addresses: readonly Address[]): boolean {
  return port !== undefined && addresses.length > 0 && (port.node !== OUTSIDE || addresses.length > 1 || addresses[0].node !== OUTSIDE);
}

export function isIndirect(site: Site): boolean {
  return typeof site.call.callee !== 'string';
}

/** Whether it runs, loads or uses code that we cannot see and that may name the program's external globals. */
export function runsForeignCode({ linkable }: CallNode, symbols: Symbols): boolean {
  const { foreign, imports, calls } = linkable.interface;
  if (foreign || calls.some(({ callee }) => typeof callee === 'string' && LOADERS.has(callee))) return true;
  return !linkable.model && imports.some((key) => symbols.definitions(key).length === 0);
}

/** Opens these nodes and the callers that depend on their summaries. */
export function markOpen(seeds: CallNode[]): void {
  for (let node = seeds.pop(); node; node = seeds.pop()) {
    if (node.open) continue;
    node.open = true;
    for (const site of node.callers) if (site.bound.includes(node)) seeds.push(site.caller);
  }
}
