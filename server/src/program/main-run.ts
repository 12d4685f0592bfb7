// A workspace whose `main` runs no foreign code is linked twice: whole, as when it is used as a library, and as a run of
// `main` alone. The functions that only `main` reaches are answered from the second, so an unused external function, whose
// unknown callers may do anything to the globals, does not blur them.
import { addSite, isIndirect, newNode, type CallGraph, type CallNode, type EntryReason, type Site } from './call-graph';
import type { Linkable, Symbols } from './symbols';

/** The call graph as it stood when the search had followed `main` and nothing else. */
export interface MainRun {
  readonly entries: ReadonlyMap<CallNode, EntryReason | undefined>;
  readonly indirect: ReadonlyMap<Site, Pick<Site, 'targets' | 'unknown'>>;
}

export function recordRun(reached: Iterable<CallNode>, indirect: readonly Site[]): MainRun {
  return {
    entries: new Map([...reached].map((node) => [node, node.entry])),
    indirect: new Map(indirect.map((site) => [site, { targets: site.targets, unknown: site.unknown }])),
  };
}

/** A call graph of its own, in the order of `whole`. The closed functions keep their components. */
export function callGraphOf(run: MainRun, whole: CallGraph): CallGraph {
  const originals = [...whole.values()].filter((node) => run.entries.has(node));
  const nodes = new Map<Linkable, CallNode>();
  for (const node of originals) {
    const own = { ...newNode(node.linkable), open: node.open, entry: run.entries.get(node) };
    nodes.set(node.linkable, node.open ? own : { ...own, component: node.component });
  }
  for (const { linkable, sites } of originals) {
    const caller = nodes.get(linkable)!;
    for (const original of sites) {
      const { targets, unknown } = isIndirect(original) ? run.indirect.get(original)! : original;
      addSite(caller, original.call, targets.map((target) => nodes.get(target.linkable)!), unknown);
    }
  }
  return nodes;
}

/** What a client of the library can run: the external functions that `main` does not call, and all that they or external tables name. */
export function libraryOf(run: MainRun, whole: CallGraph, symbols: Symbols): Set<CallNode> {
  const all = [...whole.values()].filter(({ linkable }) => !linkable.model);
  const isExternal = ({ linkable }: CallNode): boolean => symbols.isExternal(linkable.key);
  const found = new Set(all.filter((node) => node.linkable.isFunction && isExternal(node) && !run.entries.has(node)));
  if (found.size > 0) for (const node of all) if (node.linkable.root || (!node.linkable.isFunction && isExternal(node))) found.add(node);
  for (const { sites, linkable } of found) {
    for (const site of sites) for (const target of site.targets) found.add(target);
    for (const index of symbols.references(linkable).used) found.add(whole.get(symbols.linkables[index])!);
  }
  return found;
}
