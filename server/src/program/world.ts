// The shared storage of the code that can run together. A workspace whose `main` calls no foreign code has two worlds: the
// program by itself, and everything, as when it is used as a library. One unused external function then does not make
// every external global escape for the functions that only `main` reaches.
import { OUTSIDE, type Cell } from '../graph/graph';
import { runsForeignCode, type CallGraph, type CallNode } from './call-graph';
import { isSymbolName, SharedGraph } from './shared-graph';
import type { Symbols } from './symbols';

export interface Partition {
  /** What a run of `main` can execute; empty when that may be anything. */
  readonly program: ReadonlySet<CallNode>;
  /** What the external entry points can execute. */
  readonly library: ReadonlySet<CallNode>;
}

export function partition(nodes: CallGraph, symbols: Symbols, open: boolean): Partition {
  const all = [...nodes.values()];
  const closure = (seeds: readonly CallNode[], named: boolean): Set<CallNode> => {
    const found = new Set(seeds);
    for (const { sites, linkable } of found) {
      for (const site of sites) for (const target of site.targets) found.add(target);
      for (const { name } of named ? linkable.interface.graph.anchors : []) for (const other of symbols.definitions(name)) found.add(nodes.get(other)!);
    }
    return found;
  };
  const program = closure(all.filter((node) => !node.linkable.isFunction || startsInProgram(node)), false);
  if (open || !all.some(({ entry }) => entry === 'start') || [...program].some((node) => runsForeignCode(node, symbols))) {
    return { program: new Set(), library: new Set() };
  }
  const entries = all.filter(({ entry, linkable }) => entry === 'external' || (entry === 'escaped' && linkable.external && !linkable.model));
  const tables = entries.length > 0 ? all.filter(({ linkable }) => linkable.root || (!linkable.isFunction && symbols.isExternal(linkable.key))) : [];
  return { program, library: closure([...entries, ...tables], true) };
}

function startsInProgram({ entry }: CallNode): boolean {
  return entry === 'start' || entry === 'escaped';
}

export class World {
  readonly shared: SharedGraph;
  /** Canonical keys of the globals whose address some function stores, passes or returns. */
  readonly taken = new Set<string>();
  private names: Map<number, string[]> | undefined;

  /**
   * The program goes in first, so a node of its world has the same number in the world of everything.
   * `visible` says whether code that we cannot see may name a symbol.
   */
  constructor(
    private readonly symbols: Symbols,
    private readonly program: ReadonlySet<CallNode>,
    private readonly everything: CallGraph | undefined,
    private readonly visible: (key: string) => boolean,
  ) {
    const shared = (this.shared = new SharedGraph(symbols));
    for (const node of program) this.include(node);
    for (const node of program) if (startsInProgram(node)) shared.enter(node);
    for (const node of everything?.values() ?? []) {
      if (!program.has(node)) this.include(node);
      if (node.entry && !(program.has(node) && startsInProgram(node))) shared.enter(node);
    }
    for (const key of [...shared.graph.named.keys()]) if (isSymbolName(key)) this.global(key);
  }

  has(node: CallNode): boolean {
    return this.everything !== undefined || this.program.has(node);
  }

  /** A global's address in the shared graph. */
  global(key: string): Cell {
    return this.shared.settle(key, this.visible);
  }

  /** No pointer to it leaves the function that takes its address. */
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

  private include(node: CallNode): void {
    this.shared.include(node);
    for (const key of node.linkable.interface.taken) this.taken.add(this.symbols.canonical(key));
  }
}
