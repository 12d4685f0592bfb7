// Answers about one linked program. It is replaced whenever an interface, a call edge or a function's effects change.
import type { CType } from '../c/types';
import type { GraphOptions } from '../graph/fragment';
import type { Call } from '../ir/ir';
import { Behaviour } from './behaviour';
import type { Body } from './body';
import { isIndirect, type CallNode, type Site } from './call-graph';
import { Explainer } from './explain';
import type { Callees, CallSite, Region } from './facts';
import type { Link } from './link';
import { ALL_OBJECTS, ObjectFinder, type Objects } from './objects';
import { FunctionRegions, termsOf, type Surroundings } from './regions';

/** A call of unknown code that more functions fit than this says nothing about what it runs. */
const MAX_GUESSES = 8;

export class Linked implements Surroundings {
  readonly behaviour: Behaviour;
  readonly explainer: Explainer;
  private readonly regions = new WeakMap<Body, FunctionRegions>();
  private finder: ObjectFinder | undefined;
  private escaped: Map<string, CallNode[]> | undefined;

  constructor(readonly link: Link, readonly options: GraphOptions, private readonly bodyOf: (id: string) => Body | undefined) {
    const effects = (node: CallNode): Body['effects'] => this.body(node).effects;
    this.behaviour = new Behaviour(this.link, effects);
    this.explainer = new Explainer(this.link, bodyOf, new Behaviour(this.link, effects, (site) => this.guess(site)));
  }

  /** Undefined for a model that nothing uses, and for a procedure that an edit has replaced. */
  node(body: Body): CallNode | undefined {
    return this.bodyOf(body.id) === body ? this.link.nodes.get(body.linkable) : undefined;
  }

  regionsOf(body: Body): FunctionRegions | undefined {
    let regions = this.regions.get(body);
    const node = regions ? undefined : this.node(body);
    if (node) this.regions.set(body, (regions = new FunctionRegions(body, node, this)));
    return regions;
  }

  objectsOf(body: Body, region: Region): Objects {
    const storage = this.regionsOf(body)?.storage;
    return storage ? (this.finder ??= new ObjectFinder(this.link)).find(body.id, storage, termsOf(region)) : [ALL_OBJECTS];
  }

  callees(caller: Body, call: Call): Callees {
    const site = this.node(caller)?.sites[caller.indexOf(call) ?? -1];
    if (site) {
      const unknown = site.unknown || site.targets.length === 0;
      return { procedures: (unknown ? this.guess(site) : site.targets).map((node) => this.body(node)), unknown };
    }
    const targets = call.callee.kind === 'global' ? this.link.symbols.called(call.callee.symbol.key, caller.linkable) : [];
    return { procedures: targets.map((index) => this.bodyOf(this.link.symbols.linkables[index].id)!), unknown: targets.length === 0 };
  }

  callers(callee: Body): CallSite[] {
    return (this.node(callee)?.callers ?? []).map((site) => {
      const caller = this.body(site.caller);
      const { call, point } = caller.graph.calls[site.index];
      return { caller, call, point };
    });
  }

  private body(node: CallNode): Body {
    return this.bodyOf(node.linkable.id)!;
  }

  /** The escaped functions whose type fits an indirect call that could not be resolved. Nothing is proved from them. */
  private guess(site: Site): readonly CallNode[] {
    if (!isIndirect(site)) return [];
    if (!this.escaped) {
      this.escaped = new Map();
      for (const node of this.link.nodes.values()) {
        const shape = node.entry === 'escaped' ? shapeOf(this.body(node).definition.symbol.type) : undefined;
        if (shape && this.escaped.get(shape)?.push(node) === undefined) this.escaped.set(shape, [node]);
      }
    }
    const { type } = this.body(site.caller).graph.calls[site.index].call.callee;
    const fitting = (type.kind === 'pointer' && this.escaped.get(shapeOf(type.to))) || [];
    return fitting.length <= MAX_GUESSES ? fitting : [];
  }
}

function shapeOf(type: CType): string {
  switch (type.kind) {
    case 'function': return `${shapeOf(type.returns)}(${type.parameters?.map(shapeOf).join() ?? ''})`;
    case 'pointer': return `${shapeOf(type.to)}*`;
    case 'record': return `{${type.record.tag ?? ''}}`;
    case 'integer': return type.name;
    default: return type.kind;
  }
}
