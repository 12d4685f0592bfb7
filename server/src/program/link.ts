// Links a program from its interfaces: functions that reach no indirect call first, then the search for indirect targets,
// then the remaining functions, and last the shared graph. Components from the previous link are reused where they still hold.
import { OUTSIDE, type Cell } from '../graph/graph';
import { directCalls, isIndirect, markOpen, type CallGraph, type CallNode } from './call-graph';
import { Component, dependenciesOf } from './component';
import { resolveIndirectCalls, type World } from './indirect';
import { isSymbolName, SharedGraph } from './shared-graph';
import { stronglyConnected } from './strongly-connected';
import type { Summary } from './summary';
import { Symbols, type Linkable } from './symbols';

export interface LinkOptions extends World {
  readonly callPathSensitive: boolean;
  readonly aliases: readonly (readonly [string, string])[];
}

/** The last component of each procedure, by id. It outlives an abandoned link, whose work is then not lost. */
export type ComponentCache = Map<string, Component>;

/** Told of each component that had to be merged again. */
export type MergeListener = (members: readonly CallNode[], component: Component) => void;

const COMPONENTS_PER_STEP = 100;

export class Link {
  readonly shared: SharedGraph;
  /** Canonical keys of the globals whose address some function stores, passes or returns. */
  readonly taken = new Set<string>();
  private readonly exposed: ReadonlySet<string>;
  private names: Map<number, string[]> | undefined;

  constructor(
    readonly nodes: CallGraph,
    readonly symbols: Symbols,
    readonly members: ReadonlyMap<Component, readonly CallNode[]>,
    /** Code that we cannot see may name external globals. */
    readonly foreign: boolean,
    exposed: readonly string[],
  ) {
    this.shared = new SharedGraph(symbols);
    this.exposed = new Set(exposed.map((key) => symbols.canonical(key)));
    for (const node of nodes.values()) {
      this.shared.include(node);
      if (node.entry) this.shared.enter(node);
      for (const key of node.linkable.interface.taken) this.taken.add(symbols.canonical(key));
    }
    for (const key of [...this.shared.graph.named.keys()]) if (isSymbolName(key)) this.global(key);
  }

  /** A global's address in the shared graph. */
  global(key: string): Cell {
    return this.shared.settle(key, (canonical) => this.exposed.has(canonical) || (this.foreign && this.symbols.isExternal(canonical)));
  }

  /** No pointer leaves the function that takes its address. */
  isHidden(key: string): boolean {
    return !this.taken.has(key) && this.global(key).node !== OUTSIDE;
  }

  /** The canonical keys of the globals in a node of the shared graph, other than the outside. */
  globalsIn(node: number): readonly string[] {
    if (!this.names) {
      this.names = new Map();
      for (const key of [...this.taken].sort()) {
        const holder = this.global(key).node;
        if (holder !== OUTSIDE && this.names.get(holder)?.push(key) === undefined) this.names.set(holder, [key]);
      }
    }
    return this.names.get(node) ?? [];
  }
}

/** `linkables` are sorted by id, which makes the result independent of the order of the text. */
export function* link(linkables: readonly Linkable[], options: LinkOptions, cache: ComponentCache, merged: MergeListener): Generator<void, Link> {
  const symbols = new Symbols(linkables, options.aliases);
  const nodes = directCalls(linkables, symbols);
  const all = [...nodes.values()];
  const together = options.callPathSensitive ? [] : all.filter(({ linkable }) => linkable.isFunction && !linkable.model);
  markOpen([...together, ...all.filter((node) => node.sites.some(isIndirect))]);
  // A ring through these functions makes them one component.
  const ring = new Map(together.map((node, index) => [node, together[(index + 1) % together.length]]));
  const members = new Map<Component, readonly CallNode[]>();

  function* linkAll(open: boolean): Generator<void> {
    const groups = stronglyConnected(all.filter((node) => node.open === open), (node) => {
      const targets = node.sites.flatMap((site) => site.targets);
      return ring.has(node) ? [...targets, ring.get(node)!] : targets;
    });
    for (const [index, group] of groups.entries()) {
      const component = componentOf(group, cache, merged);
      members.set(component, group);
      for (const node of group) node.component = component;
      if (index % COMPONENTS_PER_STEP === 0) yield;
    }
  }

  yield* linkAll(false);
  const foreign = yield* resolveIndirectCalls(nodes, symbols, options);
  yield* linkAll(true);
  const live = new Set(all.map(({ linkable }) => linkable.id));
  for (const id of cache.keys()) if (!live.has(id)) cache.delete(id);
  yield;
  return new Link(nodes, symbols, members, foreign, options.exposed);
}

function componentOf(group: readonly CallNode[], cache: ComponentCache, merged: MergeListener): Component {
  const dependencies = dependenciesOf(group);
  const cached = cache.get(group[0].linkable.id);
  if (cached?.dependencies.length === dependencies.length && cached.dependencies.every((item, index) => item === dependencies[index])) return cached;
  const earlier = new Map<string, Summary>();
  for (const { linkable: { id } } of group) {
    const summary = cache.get(id)?.lastSummary(id);
    if (summary) earlier.set(id, summary);
  }
  const component = new Component(group, dependencies, earlier);
  for (const { linkable } of group) cache.set(linkable.id, component);
  merged(group, component);
  return component;
}
