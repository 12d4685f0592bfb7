// Links a program from its interfaces: functions that reach no indirect call first, then the search for indirect targets,
// then the remaining functions. Components from the previous link are reused where they still hold.
import { directCalls, isIndirect, markOpen, type CallGraph, type CallNode } from './call-graph';
import { Component, dependenciesOf } from './component';
import { Contexts } from './context';
import { resolveIndirectCalls, type Outside } from './indirect';
import { callGraphOf, libraryOf, type MainRun } from './main-run';
import { stronglyConnected } from './strongly-connected';
import type { Summary } from './summary';
import type { Linkable, Symbols } from './symbols';
import { World } from './world';

export interface LinkOptions extends Outside {
  readonly callPathSensitive: boolean;
}

/** The last component of each procedure, by id. It outlives an abandoned link, whose work is then not lost. */
export interface ComponentCache {
  readonly whole: Map<string, Component>;
  readonly mainRun: Map<string, Component>;
}

/** Told of each component that had to be merged again. */
export type MergeListener = (members: readonly CallNode[], component: Component) => void;

const COMPONENTS_PER_STEP = 100;

/** A call graph whose nodes all have their components. */
export class Link {
  readonly members = new Map<Component, CallNode[]>();
  private knownContexts: Contexts | undefined;
  private cycles: Map<CallNode, readonly CallNode[]> | undefined;

  /** `visible` says whether code that we cannot see may name a symbol. */
  constructor(readonly nodes: CallGraph, readonly symbols: Symbols, private readonly visible: (key: string) => boolean) {
    for (const node of nodes.values()) if (this.members.get(node.component!)?.push(node) === undefined) this.members.set(node.component!, [node]);
  }

  /** An object defined elsewhere that no linked code names: only a question can, and its initialiser may point anywhere. */
  isUnaccountedFor(key: string): boolean {
    return !this.symbols.isDefined(key) && !this.visible(key);
  }

  /** The functions that call each other with this one, over all edges: components leave out those that carry no address. */
  cycleOf(node: CallNode): readonly CallNode[] {
    if (!this.cycles) {
      this.cycles = new Map();
      for (const cycle of stronglyConnected([...this.nodes.values()], ({ sites }) => sites.flatMap((site) => site.targets))) {
        for (const member of cycle) this.cycles.set(member, cycle);
      }
    }
    return this.cycles.get(node)!;
  }

  /** Built when first asked for. */
  get contexts(): Contexts {
    return (this.knownContexts ??= new Contexts(this, new World(this.nodes, this.symbols, this.visible)));
  }
}

export class Links {
  private library: ReadonlySet<CallNode> | undefined;
  private mainLink: Link | undefined;

  /** `run` is absent unless there is a `main` and it runs no foreign code. */
  constructor(readonly whole: Link, readonly run: MainRun | undefined, private readonly linkOpen: (nodes: CallGraph) => void) {}

  /** The smaller link that holds every run of a procedure. */
  of(linkable: Linkable): Link {
    const { whole, run } = this;
    const node = whole.nodes.get(linkable);
    if (!node || !run?.entries.has(node) || run.entries.size === whole.nodes.size) return whole;
    if ((this.library ??= libraryOf(run, whole.nodes, whole.symbols)).has(node)) return whole;
    if (!this.mainLink) {
      const nodes = callGraphOf(run, whole.nodes);
      this.linkOpen(nodes);
      this.mainLink = new Link(nodes, whole.symbols, () => false);
    }
    return this.mainLink;
  }
}

export function* link(symbols: Symbols, options: LinkOptions, cache: ComponentCache, merged: MergeListener): Generator<void, Links> {
  const nodes = directCalls(symbols);
  const all = [...nodes.values()];
  const isMergedWithAll = ({ linkable }: CallNode): boolean => !options.callPathSensitive && linkable.isFunction && !linkable.model;
  markOpen(all.filter((node) => isMergedWithAll(node) || node.sites.some(isIndirect)));
  const open = (graph: CallGraph): CallNode[] => [...graph.values()].filter((node) => node.open);

  yield* linkComponents(all.filter((node) => !node.open), isMergedWithAll, cache.whole, merged);
  const { foreign, run } = yield* resolveIndirectCalls(nodes, symbols, options);
  yield* linkComponents(open(nodes), isMergedWithAll, cache.whole, merged);

  if (cache.whole.size > all.length) {
    const live = new Set(all.map(({ linkable }) => linkable.id));
    for (const components of [cache.whole, cache.mainRun]) for (const id of components.keys()) if (!live.has(id)) components.delete(id);
  }
  const exposed = new Set(options.exposed.map((key) => symbols.canonical(key)));
  const whole = new Link(nodes, symbols, (key) => exposed.has(key) || (foreign && symbols.isExternal(key)));
  return new Links(whole, run, (graph) => void [...linkComponents(open(graph), isMergedWithAll, cache.mainRun)]);
}

function* linkComponents(nodes: readonly CallNode[], isMergedWithAll: (node: CallNode) => boolean, cache: Map<string, Component>, merged?: MergeListener): Generator<void> {
  // A ring through these functions makes them one component.
  const ring = new Map(nodes.filter(isMergedWithAll).map((node, index, together) => [node, together[(index + 1) % together.length]]));
  const groups = stronglyConnected(nodes, (node) => {
    const targets = ring.has(node) ? [ring.get(node)!] : [];
    for (const site of node.sites) for (const target of site.bound) targets.push(target);
    return targets;
  });
  for (const [index, group] of groups.entries()) {
    const component = componentOf(group, cache, merged);
    for (const node of group) node.component = component;
    if (index % COMPONENTS_PER_STEP === 0) yield;
  }
}

function componentOf(group: readonly CallNode[], cache: Map<string, Component>, merged?: MergeListener): Component {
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
  merged?.(group, component);
  return component;
}
