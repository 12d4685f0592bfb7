// Links a program from its interfaces: functions that reach no indirect call first, then the search for indirect targets,
// then the remaining functions. Components from the previous link are reused where they still hold.
import { directCalls, isIndirect, markOpen, type CallGraph, type CallNode } from './call-graph';
import { Component, dependenciesOf } from './component';
import { resolveIndirectCalls, type Outside } from './indirect';
import { stronglyConnected } from './strongly-connected';
import type { Summary } from './summary';
import { Symbols, type Linkable } from './symbols';
import { partition, World, type Partition } from './world';

export interface LinkOptions extends Outside {
  readonly callPathSensitive: boolean;
  readonly aliases: readonly (readonly [string, string])[];
}

/** The last component of each procedure, by id. It outlives an abandoned link, whose work is then not lost. */
export type ComponentCache = Map<string, Component>;

/** Told of each component that had to be merged again. */
export type MergeListener = (members: readonly CallNode[], component: Component) => void;

const COMPONENTS_PER_STEP = 100;

export class Link {
  /** Whether a run of `main` executes no code that could name the program's globals unseen. */
  readonly closed: boolean;
  private readonly partition: Partition;
  private readonly worlds: { program?: World; everything?: World } = {};

  /** With `foreign`, code that we cannot see may name external globals. */
  constructor(
    readonly nodes: CallGraph,
    readonly symbols: Symbols,
    readonly members: ReadonlyMap<Component, readonly CallNode[]>,
    private readonly foreign: boolean,
    private readonly outside: Outside,
  ) {
    this.partition = partition(nodes, symbols, outside.anyCaller || outside.exposed.length > 0);
    this.closed = this.partition.program.size > 0;
  }

  /** Built when first asked for. */
  get everything(): World {
    const { symbols, foreign } = this;
    if (this.worlds.everything) return this.worlds.everything;
    const exposed = new Set(this.outside.exposed.map((key) => symbols.canonical(key)));
    return (this.worlds.everything = new World(symbols, this.partition.program, this.nodes, (key) => exposed.has(key) || (foreign && symbols.isExternal(key))));
  }

  /** The smallest world that holds every run of the function. */
  worldOf({ component }: CallNode): World {
    const { program, library } = this.partition;
    if (!this.members.get(component!)!.every((node) => program.has(node) && !library.has(node))) return this.everything;
    return (this.worlds.program ??= new World(this.symbols, program, undefined, () => false));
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
  return new Link(nodes, symbols, members, foreign, options);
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
