// What a call returns and may write, in terms of its arguments, with the callees' effects folded in. Computed on demand.
import { OTHER, type Effects, type Source } from '../graph/effects';
import { RESULT_POINTER } from '../graph/flow';
import { add, join } from '../graph/offsets';
import type { CallNode, Site } from './call-graph';
import type { Link } from './link';
import { onDemand } from './on-demand';

/** How many calls deep a returned value is followed; this also ends recursion. */
const MAX_RETURN_DEPTH = 12;
const MAX_SOURCES = 8;
/** Keeps a long call chain with many globals linear. */
const MAX_WRITTEN_GLOBALS = 256;

export interface Writes {
  /** What these arguments point to directly. */
  readonly parameters: Set<number>;
  readonly globals: Set<string>;
  /** Anything that the arguments, the result or a shared pointer can reach. */
  reachable: boolean;
  /** Any global, too. */
  everything: boolean;
}

const EVERYTHING: Writes = { parameters: new Set(), globals: new Set(), reachable: true, everything: true };

export class Behaviour {
  private readonly returned = Array.from({ length: MAX_RETURN_DEPTH + 1 }, () => new Map<Site, readonly Source[]>());
  private readonly writesOf = onDemand<readonly CallNode[], Writes>((cycle) => this.collectWrites(cycle));

  /** `guess` names the functions that a call of unknown code is taken to run; with it, answers are fit for labels only. */
  constructor(
    private readonly link: Link,
    private readonly effectsOf: (node: CallNode) => Effects,
    private readonly guess?: (site: Site) => readonly CallNode[],
  ) {}

  /** In terms of the callee's parameters; never `result` or `local`. */
  result(site: Site, depth = MAX_RETURN_DEPTH): readonly Source[] {
    const targets = site.unknown ? (this.guess?.(site) ?? []) : site.targets;
    if (depth === 0 || targets.length === 0) return [OTHER];
    return distinct(targets.flatMap((target) => this.returns(target, depth)));
  }

  returns(node: CallNode, depth = MAX_RETURN_DEPTH): readonly Source[] {
    return distinct(this.resolve(node, this.effectsOf(node).returns, depth).map((source) => (source.kind === 'local' ? OTHER : source)));
  }

  writes(site: Site): Writes[] {
    return site.unknown || site.targets.length === 0 ? [EVERYTHING] : site.targets.map((target) => this.writesOf(this.link.cycleOf(target)));
  }

  /** Replaces the results of `node`'s calls by where they come from. */
  private resolve(node: CallNode, sources: readonly Source[], depth: number): Source[] {
    return sources.flatMap((source) => {
      if (source.kind !== 'result') return source;
      if (depth === 0) return OTHER;
      const site = node.sites[source.call];
      let found = this.returned[depth].get(site);
      if (!found) {
        found = distinct(this.result(site, depth - 1).flatMap((returned) => {
          if (returned.kind !== 'parameter') return returned;
          return this.resolve(node, this.argument(site, returned.index), depth - 1).map((passed) => shift(passed, returned));
        }));
        this.returned[depth].set(site, found);
      }
      return found.map((origin) => shift(origin, source));
    });
  }

  private argument({ caller, index }: Site, parameter: number): readonly Source[] {
    return this.effectsOf(caller).args[index][parameter - RESULT_POINTER] ?? [];
  }

  private *collectWrites(members: readonly CallNode[]): Generator<readonly CallNode[], Writes> {
    if (members.some((node) => node.sites.some((site) => site.unknown) || this.effectsOf(node).unknown)) return EVERYTHING;
    const writes: Writes = { parameters: new Set(), globals: new Set(), reachable: false, everything: false };
    let recursive = members.length > 1;
    for (const node of members) {
      const note = (sources: readonly Source[]): void => {
        for (const source of this.resolve(node, sources, MAX_RETURN_DEPTH)) {
          if (source.kind === 'parameter') writes.parameters.add(source.index);
          else if (source.kind === 'global') writes.globals.add(this.link.symbols.canonical(source.key));
          else if (source.kind !== 'local') writes.reachable = true;
        }
      };
      note(this.effectsOf(node).writes);
      for (const site of node.sites) {
        for (const target of site.targets) {
          const cycle = this.link.cycleOf(target);
          recursive ||= cycle === members;
          if (cycle === members) continue;
          yield cycle;
          const callee = this.writesOf(cycle);
          if (callee.everything) return EVERYTHING;
          writes.reachable ||= callee.reachable;
          for (const key of callee.globals) writes.globals.add(key);
          for (const index of callee.parameters) note(this.argument(site, index));
        }
      }
      if (writes.globals.size > MAX_WRITTEN_GLOBALS) return EVERYTHING;
    }
    // In a cycle, a parameter may be whatever another member passes.
    writes.reachable ||= recursive && writes.parameters.size > 0;
    return writes;
  }
}

function shift(source: Source, by: Source): Source {
  return source.kind === 'parameter' || source.kind === 'global' ? { ...source, offsets: add(source.offsets, by.offsets) } : source;
}

/** Keeps one source of each kind, parameter and global. */
function distinct(sources: readonly Source[]): readonly Source[] {
  if (sources.length < 2) return sources;
  const kept = new Map<string | number, Source>();
  for (const source of sources) {
    const name = source.kind === 'parameter' ? source.index : source.kind === 'global' ? `=${source.key}` : source.kind;
    const known = kept.get(name);
    kept.set(name, known && known.offsets !== source.offsets ? { ...source, offsets: join(known.offsets, source.offsets) } : source);
  }
  return kept.size > MAX_SOURCES ? [OTHER] : [...kept.values()];
}
