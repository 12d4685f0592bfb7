// Says in the user's terms what some addresses point to, and why the answer is wider than the program makes it.
import type { SourceRange } from '../c/source';
import type { GraphCall } from '../graph/function-graph';
import { Flag } from '../graph/graph';
import { readLabel, type Label } from '../graph/labels';
import type { Variable } from '../ir/ir';
import type { Behaviour } from './behaviour';
import type { Body } from './body';
import type { CallNode, EntryReason } from './call-graph';
import type { Pointee } from './facts';
import type { Link } from './link';
import { ANY_SHARED, Level, levelOf, LITERALS, nodeOf, OUTSIDE_PLACE } from './places';
import type { Base, Storage, Terms } from './storage';

const MAX_NAMED_FUNCTIONS = 3;
const MAX_GLOBALS = 6;
const STRING: Pointee = { kind: 'string', label: 'string literal' };
const SHARED: Pointee = { kind: 'outside', label: 'shared storage' };
const MORE: Pointee = { kind: 'more', label: 'other objects' };

const UNSEEN_CALLERS: Record<EntryReason, string | undefined> = {
  start: undefined,
  escaped: 'can be called through a pointer that the analysis lost track of',
  external: 'can be called from outside the workspace',
  uncalled: 'is not called anywhere',
};

export class Explainer {
  private undefinedAnywhere: readonly string[] | undefined;

  /** `guessed` takes a call of unknown code to run the functions that fit it. */
  constructor(private readonly link: Link, private readonly bodyOf: (id: string) => Body | undefined, private readonly guessed: Behaviour) {}

  pointees(body: Body, storage: Storage, terms: Terms): Pointee[] {
    const all = terms.flatMap(({ base }) => this.ofBase(body, storage, base));
    const unique = [...new Map(all.map((pointee) => [`${pointee.label} ${pointee.location?.file} ${pointee.location?.start}`, pointee])).values()];
    const rank = ({ kind }: Pointee): number => (kind === 'more' ? 2 : kind === 'outside' ? 1 : 0);
    return unique.sort((a, b) => rank(a) - rank(b));
  }

  ofPlace(body: Body, storage: Storage, place: number): Pointee[] {
    if (place === LITERALS) return [STRING];
    if (place === OUTSIDE_PLACE || place === ANY_SHARED) return [SHARED];
    const { labels, flags } = storage.content(place);
    const globals = levelOf(place) === Level.Shared ? storage.world.globalsIn(nodeOf(place)) : [];
    const more = flags & Flag.MoreLabels || globals.length > MAX_GLOBALS ? [MORE] : [];
    return [...globals.slice(0, MAX_GLOBALS).map((key) => this.ofGlobal(key)), ...(labels ?? []).map((label) => this.ofLabel(body, label)), ...more];
  }

  ofLabel(viewer: Body, label: Label): Pointee {
    const parts = readLabel(label);
    const owner = parts && this.bodyOf(parts.owner);
    if (!parts || !owner) return { kind: 'heap', label: 'heap block' };
    if (parts.kind === 'heap') return blockFrom(owner, owner.graph.calls[parts.call]);
    if (owner.model || parts.name === '') return { kind: 'variable', label: 'unnamed object' };
    const variable = owner.ir.variables.find(({ local, inMemory }) => inMemory && local?.name === parts.name);
    return { kind: 'variable', label: owner === viewer ? parts.name : `${parts.name} in ${owner.name}`, location: variable && declarationOf(owner, variable) };
  }

  ofGlobal(key: string): Pointee {
    const [linkable] = this.link.symbols.definitions(key);
    const owner = linkable && this.bodyOf(linkable.id);
    if (!owner) return { kind: 'variable', label: key.split('@')[0] };
    const { nameToken, kind } = owner.definition;
    if (!owner.model) return { kind, label: owner.name, location: owner.placed.source.locate({ first: nameToken, last: nameToken }) };
    return { kind, label: kind === 'function' ? owner.name : `the C library's ${owner.name}` };
  }

  caveats(body: Body, storage: Storage, terms: Terms): string[] {
    const open = openBases(storage, terms);
    if (open.length === 0) return [];
    const node = this.link.nodes.get(body.linkable)!;
    const caveats = new Set<string>();
    for (const { instructions } of body.ir.blocks) {
      for (const step of instructions) if (step.op === 'intrinsic' && step.reason) caveats.add(step.reason);
    }
    const unseen = node.entry && UNSEEN_CALLERS[node.entry];
    if (unseen && open.some((base) => base.kind === 'input')) caveats.add(`${body.name} ${unseen}, so its pointer inputs may alias each other.`);
    const names = undefinedCallees([node]);
    if (names.length > 0) caveats.add(undefinedCaveat(names));
    return [...caveats];
  }

  distantCaveats(storage: Storage, terms: Terms): string[] {
    if (openBases(storage, terms).length === 0) return [];
    const names = (this.undefinedAnywhere ??= undefinedCallees(this.link.nodes.values()));
    return names.length > 0 ? [undefinedCaveat(names)] : [];
  }

  private ofBase(body: Body, storage: Storage, base: Base): Pointee[] {
    switch (base.kind) {
      case 'anything': return [{ kind: 'outside', label: 'anything' }];
      case 'string': return [STRING];
      case 'global': return [this.ofGlobal(base.key)];
      case 'variable': return [{ kind: 'variable', label: base.variable.local?.name ?? 'unnamed object', location: declarationOf(body, base.variable) }];
      case 'fresh': return [blockFrom(body, base.call)];
    }
    if (base.kind === 'place' && base.call && this.seemsToAllocate(body, base.call)) return [blockFrom(body, base.call)];
    const found = storage.spots(base).flatMap(({ place }) => this.ofPlace(body, storage, place));
    if (base.kind === 'input') {
      const name = body.ir.parameters[base.index]?.local?.name;
      const passed: Pointee = { kind: 'input', label: name ? `what callers pass for ${name}` : 'what callers pass' };
      return found.length === 0 ? [passed] : found.map((pointee) => (pointee === SHARED ? passed : pointee));
    }
    const { call } = base;
    return found.map((pointee) => (pointee === SHARED && call ? { ...pointee, label: `what ${calleeName(body, call)} returns`, location: locationOf(body, call) } : pointee));
  }

  private seemsToAllocate(body: Body, { call }: GraphCall): boolean {
    const sources = this.guessed.result(this.link.nodes.get(body.linkable)!.sites[body.indexOf(call)!]);
    return sources.some(({ kind }) => kind === 'fresh') && sources.every(({ kind }) => kind === 'fresh' || kind === 'parameter');
  }
}

/** The bases that may be anything that unknown code can reach. */
function openBases(storage: Storage, terms: Terms): Base[] {
  return terms.map(({ base }) => base).filter((base) =>
    (base.kind === 'input' || base.kind === 'place') && storage.spots(base).some(({ place }) => place === OUTSIDE_PLACE || place === ANY_SHARED));
}

function blockFrom(owner: Body, call: GraphCall | undefined): Pointee {
  return call ? { kind: 'heap', label: `heap block from ${calleeName(owner, call)}`, location: locationOf(owner, call) } : { kind: 'heap', label: 'heap block' };
}

/** The function, or the macro that the user wrote in its place. */
function calleeName(owner: Body, { call }: GraphCall): string {
  const { source } = owner.placed;
  const written = call.origin?.kind === 'call' ? source.spelling(call.origin.callee)?.replace(/^\*+ ?/, '') : undefined;
  return written ?? (call.callee.kind === 'global' ? call.callee.symbol.name : source.spelling(call.span)?.match(/^\w+/)?.[0]) ?? 'a call through a pointer';
}

function locationOf(owner: Body, { call }: GraphCall): SourceRange {
  return owner.placed.source.locate(call.origin ?? call.span);
}

function declarationOf(owner: Body, { local }: Variable): SourceRange | undefined {
  return local && owner.placed.source.locate({ first: local.token, last: local.token });
}

function undefinedCallees(nodes: Iterable<CallNode>): string[] {
  const names = new Set<string>();
  for (const { sites, linkable } of nodes) {
    for (const { unknown, call } of linkable.model ? [] : sites) {
      if (unknown && typeof call.callee === 'string' && (call.result || call.args.some((addresses) => addresses.length > 0))) names.add(call.callee.split('@')[0]);
    }
  }
  return [...names];
}

function undefinedCaveat(names: readonly string[]): string {
  const rest = names.length - MAX_NAMED_FUNCTIONS;
  const list = names.slice(0, MAX_NAMED_FUNCTIONS).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
  return `No definition of ${list}: such code may keep, change and return whatever it can reach. Add its source, or a model under aliaslens.models.`;
}
