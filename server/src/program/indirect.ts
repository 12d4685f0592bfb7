// Finds the targets of indirect calls and the entry points, by merging the open functions without regard to call paths.
// Code joins in as it is reached: from `main`, then from the external functions that `main` does not reach, then the rest.
import { OUTSIDE, OUTSIDE_CELL, type Address, type Cell } from '../graph/graph';
import { moved } from '../graph/unifier';
import { bindCall, bindEntry, bindSummary, bindUnknown } from './binding';
import { boundTargets, isIndirect, type CallGraph, type CallNode, type EntryReason, type Site } from './call-graph';
import { recordRun, type MainRun } from './main-run';
import { isSymbolName, SharedGraph } from './shared-graph';
import type { Linkable, Symbols } from './symbols';

/** Functions that share a node are called by every call through it; past this many edges they count as escaped instead. */
const MAX_EDGES_PER_NODE = 4096;
const NODES_PER_STEP = 200;

/** What code outside the workspace may do. */
export interface Outside {
  /** Every external function is an entry point. */
  readonly anyCaller: boolean;
  /** Keys of symbols that unreadable text names. */
  readonly exposed: readonly string[];
}

export interface Resolution {
  /** Code that we cannot see may name external globals. */
  readonly foreign: boolean;
  readonly run: MainRun | undefined;
}

/** Completes the call graph. */
export function* resolveIndirectCalls(nodes: CallGraph, symbols: Symbols, outside: Outside): Generator<void, Resolution> {
  const search = new Search(nodes, symbols, outside);
  const users = [...nodes.values()].filter(({ linkable }) => linkable.isFunction && !linkable.model);
  for (const node of nodes.values()) {
    if (!node.linkable.isFunction) search.reach(node);
    else if (!node.linkable.model && (node.linkable.root || node.linkable.key === 'main')) search.enter(node, 'start');
  }
  yield* search.settle();
  const closed = !search.foreign && users.some(({ linkable }) => linkable.key === 'main');
  const run = closed ? recordRun(search.reached.keys(), search.indirect) : undefined;

  const external = users.filter((node) => symbols.isExternal(node.linkable.key) && (outside.anyCaller || !search.reached.has(node)));
  search.foreign ||= external.length > 0;
  for (const node of external) search.enter(node, 'external');
  yield* search.settle();

  for (const node of users) if (!search.reached.has(node) && node.callers.every((site) => site.caller === node)) search.enter(node, 'uncalled');
  yield* search.settle();
  for (const node of nodes.values()) {
    if (search.reached.has(node)) continue;
    if (node.linkable.model) search.reach(node);
    else search.enter(node, 'uncalled');
    yield* search.drain();
  }
  do yield* search.settle();
  while (search.giveUpOnUnresolved());

  for (const site of search.indirect) for (const target of site.targets) target.callers.push(site);
  return { foreign: search.foreign, run };
}

class Search {
  /** With the base of each open function's graph. */
  readonly reached = new Map<CallNode, number>();
  readonly indirect: Site[] = [];
  foreign: boolean;
  private readonly shared: SharedGraph;
  private readonly pending: CallNode[] = [];
  /** How many of the graph's names have been settled, and what they turned out to be. */
  private settled = 0;
  private readonly taken: { readonly node: CallNode; readonly cell: Cell }[] = [];
  private readonly externalVariables: Cell[] = [];

  constructor(private readonly nodes: CallGraph, private readonly symbols: Symbols, outside: Outside) {
    this.shared = new SharedGraph(symbols);
    this.foreign = outside.anyCaller || outside.exposed.length > 0;
    for (const key of outside.exposed) this.shared.graph.name(key, OUTSIDE_CELL);
  }

  reach(node: CallNode): number {
    let base = this.reached.get(node);
    if (base === undefined) {
      this.reached.set(node, (base = node.open ? this.shared.graph.add(node.linkable.interface.graph) : 0));
      this.pending.push(node);
    }
    return base;
  }

  enter(node: CallNode, reason: EntryReason): void {
    if (node.entry === reason || node.entry === 'escaped' || node.entry === 'external') return;
    node.entry = reason;
    const base = this.reach(node);
    if (node.open) bindEntry(this.shared.graph, node, node.linkable.interface.ports, base);
    else this.shared.enter(node);
  }

  /** Runs to a fixed point. */
  *settle(): Generator<void> {
    for (let before = ''; before !== this.progress(); ) {
      before = this.progress();
      yield* this.drain();
      this.resolve(this.functionsByNode());
      yield;
    }
  }

  *drain(): Generator<void> {
    let count = 0;
    for (let node = this.pending.pop(); node; node = this.pending.pop()) {
      this.visit(node);
      if (++count % NODES_PER_STEP === 0) yield;
    }
  }

  /** A pointer that no function reaches was set in a way that we did not see. */
  giveUpOnUnresolved(): boolean {
    const unresolved = this.indirect.filter((site) => !site.unknown && site.targets.length === 0);
    for (const site of unresolved) this.callUnknown(site);
    return unresolved.length > 0;
  }

  private progress(): string {
    return `${this.shared.graph.merges} ${this.reached.size} ${this.pending.length} ${this.foreign} ${this.settled}`;
  }

  private visit(node: CallNode): void {
    this.foreign ||= this.symbols.references(node.linkable).foreign;
    if (!node.open) this.shared.include(node);
    const base = this.reach(node);
    for (const site of node.sites) {
      if (isIndirect(site)) this.indirect.push(site);
      for (const target of site.targets) this.reach(target);
      if (!node.open) continue;
      for (const target of site.bound) this.bind(site, base, target);
      if (site.unknown) bindUnknown(this.shared.graph, site.call, base);
    }
  }

  private bind(site: Site, base: number, target: CallNode): void {
    if (target.open) bindCall(this.shared.graph, site.call, base, target.linkable.interface.ports, this.reach(target));
    else bindSummary(this.shared.graph, site, base, this.shared.summary(target));
  }

  /** The functions that it could call have escaped, so they are entry points and need no edge from here. */
  private callUnknown(site: Site): void {
    site.unknown = true;
    site.targets = site.bound = [];
    bindUnknown(this.shared.graph, site.call, this.reach(site.caller));
  }

  /** Settles the symbols, and groups the functions whose address is taken by the node that holds them. */
  private functionsByNode(): Map<number, CallNode[]> {
    const { shared, symbols } = this;
    const { graph } = shared;
    for (const key of graph.named.size > this.settled ? [...graph.named.keys()].slice(this.settled) : []) {
      this.settled++;
      if (!isSymbolName(key)) continue;
      const cell = shared.settle(key, () => false);
      for (const linkable of symbols.definitions(key)) {
        if (linkable.isFunction) this.take(linkable, cell);
        else if (symbols.isExternal(symbols.canonical(key))) this.externalVariables.push(cell);
      }
    }
    if (this.foreign) for (const cell of this.externalVariables.splice(0)) graph.unify(OUTSIDE_CELL, cell);
    const groups = new Map<number, CallNode[]>();
    for (const { node, cell } of this.taken) {
      const holder = graph.find(cell.node);
      if (groups.get(holder)?.push(node) === undefined) groups.set(holder, [node]);
    }
    return groups;
  }

  /** A model that only unreadable text names is no part of the call graph. */
  private take(linkable: Linkable, cell: Cell): void {
    const node = this.nodes.get(linkable);
    if (node) this.taken.push({ node, cell });
  }

  private resolve(groups: ReadonlyMap<number, CallNode[]>): void {
    const { graph } = this.shared;
    const edges = new Map<number, number>();
    const found = this.indirect.filter((site) => !site.unknown).map((site) => {
      const holders = (site.call.callee as readonly Address[]).map(({ node }) => graph.find(moved({ node, offset: 0 }, this.reach(site.caller)).node));
      for (const holder of holders) edges.set(holder, (edges.get(holder) ?? 0) + (groups.get(holder)?.length ?? 0));
      return { site, holders };
    });
    for (const [node, count] of edges) if (count > MAX_EDGES_PER_NODE) graph.unify(OUTSIDE_CELL, { node, offset: 0 });
    for (const { site, holders } of found) {
      if (holders.some((holder) => graph.find(holder) === OUTSIDE)) {
        for (const node of holders) graph.unify(OUTSIDE_CELL, { node, offset: 0 });
        this.callUnknown(site);
        continue;
      }
      const all = new Set([...site.targets, ...holders.flatMap((holder) => groups.get(holder) ?? [])]);
      if (all.size === site.targets.length) continue;
      const added = [...all].slice(site.targets.length);
      site.targets = [...all];
      site.bound = boundTargets(site.call, site.targets);
      for (const target of added) this.reach(target);
      for (const target of boundTargets(site.call, added)) this.bind(site, this.reach(site.caller), target);
    }
    for (const node of groups.get(OUTSIDE) ?? []) this.enter(node, 'escaped');
  }
}
