// The call graph's nodes and direct edges. `indirect.ts` adds the indirect edges and finds the entry points.
import type { InterfaceCall } from '../graph/function-graph';
import { OUTSIDE, type Address, type Cell } from '../graph/graph';
import type { Component } from './component';
import type { ExportedSummary } from './summary';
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
  summary: ExportedSummary | undefined;
}

export type CallGraph = ReadonlyMap<Linkable, CallNode>;

/** The users' procedures, and the models that they use. */
export function directCalls(symbols: Symbols): CallGraph {
  const { linkables } = symbols;
  const nodes = new Map<Linkable, CallNode>();
  // Each node in a list of its own, which the many calls with one target share.
  const alone = new Array<readonly CallNode[] | undefined>(linkables.length);
  const include = (index: number): readonly CallNode[] => {
    let list = alone[index];
    if (!list) nodes.set(linkables[index], (list = alone[index] = [newNode(linkables[index])])[0]);
    return list;
  };
  // A variable that is only read is in no interface, so the models' variables are always included.
  linkables.forEach(({ model, isFunction }, index) => (model && isFunction) || include(index));
  for (const caller of nodes.values()) {
    const { called, used } = symbols.references(caller.linkable);
    const { calls } = caller.linkable.interface;
    for (const index of used) include(index);
    for (let index = 0; index < calls.length; index++) {
      const call = calls[index];
      const targets = called[index].length === 1 ? include(called[index][0]) : called[index].flatMap(include);
      addSite(caller, call, targets, targets.length === 0 && typeof call.callee === 'string' && !call.inlined);
    }
  }
  return nodes;
}

export function newNode(linkable: Linkable): CallNode {
  return { linkable, sites: [], callers: [], open: false, entry: undefined, component: undefined, summary: undefined };
}

export function addSite(caller: CallNode, call: InterfaceCall, targets: readonly CallNode[], unknown: boolean): void {
  const site = { caller, index: caller.sites.length, call, targets, bound: boundTargets(call, targets), unknown };
  for (const target of targets) target.callers.push(site);
  caller.sites.push(site);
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

/** Opens these nodes and the callers that depend on their summaries. */
export function markOpen(seeds: CallNode[]): void {
  for (let node = seeds.pop(); node; node = seeds.pop()) {
    if (node.open) continue;
    node.open = true;
    for (const site of node.callers) if (site.bound.includes(node)) seeds.push(site.caller);
  }
}
