// The `Regions` of one function.
import type { GlobalSymbol } from '../c/syntax';
import type { GraphOptions } from '../graph/fragment';
import { ANY_OFFSET, offsetsOf } from '../graph/offsets';
import type { Call, Point, Value, Variable } from '../ir/ir';
import type { Behaviour, Writes } from './behaviour';
import type { Body } from './body';
import type { CallNode } from './call-graph';
import type { Explainer } from './explain';
import type { Pointee, Region, Regions } from './facts';
import type { Link } from './link';
import { ANYTHING, shift, Storage, unite, type Terms } from './storage';
import { Values } from './values';

export interface Surroundings {
  readonly link: Link;
  readonly behaviour: Behaviour;
  readonly explainer: Explainer;
  readonly options: GraphOptions;
}

const region = (terms: Terms): Region => terms as unknown as Region;
export const termsOf = (addresses: Region): Terms => addresses as unknown as Terms;

export class FunctionRegions implements Regions {
  readonly anything = region(ANYTHING);
  readonly nothing = region([]);
  readonly storage: Storage;
  readonly values: Values;
  /** By call: the places that its arguments and result reach; undefined when one of them may be anything. */
  private readonly reached = new Map<number, ReadonlySet<number> | undefined>();

  constructor(private readonly body: Body, private readonly node: CallNode, private readonly around: Surroundings) {
    this.storage = new Storage(around.link.contexts, node.component!, body);
    this.values = new Values(body, node, around.link, around.behaviour, this.storage, around.options);
  }

  valueAt(point: Point, value: Value): Region {
    return region(this.values.at(point, value));
  }

  resultOf(call: Call): Region {
    const index = this.body.indexOf(call);
    if (index === undefined || !call.result) return this.anything;
    const { point } = this.body.graph.calls[index];
    return this.valueAt({ block: point.block, index: point.index + 1 }, { kind: 'read', variable: call.result, type: call.result.type });
  }

  parameter(index: number): Region {
    return region(this.values.of(this.body.graph.flow.parameter(index)));
  }

  variable(variable: Variable): Region {
    return region(this.values.variable(variable));
  }

  global(symbol: GlobalSymbol): Region {
    if (symbol.external && !symbol.system && this.around.link.isUnaccountedFor(symbol.key)) return this.anything;
    return region(this.values.global(symbol.key));
  }

  load(address: Region): Region {
    return region(this.storage.load(termsOf(address), this.around.options.pointerSize));
  }

  shift(addresses: Region, bytes: number, stride = 0): Region {
    return region(shift(termsOf(addresses), offsetsOf(bytes, stride)));
  }

  union(left: Region, right: Region): Region {
    return region(unite(termsOf(left), termsOf(right)));
  }

  mayOverlap(left: Region, leftSize: number, right: Region, rightSize: number): boolean {
    return this.storage.overlaps(termsOf(left), leftSize, termsOf(right), rightSize);
  }

  callMayWrite(call: Call, addresses: Region, size: number): boolean {
    const index = this.body.indexOf(call);
    if (index === undefined || (call.callee.kind === 'global' && call.callee.symbol.returnsTwice)) return true;
    return this.around.behaviour.writes(this.node.sites[index]).some((writes) => this.writesTo(index, writes, termsOf(addresses), size));
  }

  isShared(addresses: Region): boolean {
    return termsOf(addresses).some(({ base }) => this.storage.isShared(base));
  }

  pointees(addresses: Region): Pointee[] {
    return this.around.explainer.pointees(this.body, this.storage, termsOf(addresses));
  }

  caveats(addresses: Region): string[] {
    return this.around.explainer.caveats(this.body, this.storage, termsOf(addresses));
  }

  distantCaveats(addresses: Region): string[] {
    return this.around.explainer.distantCaveats(this.storage, termsOf(addresses));
  }

  private writesTo(index: number, writes: Writes, terms: Terms, size: number): boolean {
    const { storage, values } = this;
    const call = this.body.graph.calls[index];
    const hits = (written: Terms): boolean => storage.overlaps(shift(written, ANY_OFFSET), 1, terms, size);
    for (const parameter of writes.parameters) if (hits(values.of(values.argument(call, parameter)))) return true;
    for (const key of writes.globals) if (hits(values.global(key))) return true;
    return writes.reachable && terms.some(({ base }) => {
      if (base.kind === 'global' && base.hidden) return writes.everything;
      if (storage.isShared(base)) return true;
      const reached = this.reachedBy(index);
      return !reached || storage.spots(base).some(({ place }) => reached.has(place));
    });
  }

  private reachedBy(index: number): ReadonlySet<number> | undefined {
    if (!this.reached.has(index)) {
      const { flow, calls } = this.body.graph;
      const { point, effect } = calls[index];
      const terms = [effect.result, effect.resultAddress, ...effect.args].flatMap((node) => this.values.of(flow.at(point.block, node)));
      this.reached.set(index, terms.some(({ base }) => base.kind === 'anything') ? undefined : this.storage.reach(terms));
    }
    return this.reached.get(index);
  }
}

const WHOLE = region(ANYTHING);

/** For a procedure that is no part of the linked program: a model that nothing calls. */
export const UNLINKED: Regions = {
  anything: WHOLE,
  nothing: region([]),
  valueAt: () => WHOLE,
  resultOf: () => WHOLE,
  parameter: () => WHOLE,
  variable: () => WHOLE,
  global: () => WHOLE,
  load: () => WHOLE,
  shift: () => WHOLE,
  union: () => WHOLE,
  mayOverlap: () => true,
  callMayWrite: () => true,
  isShared: () => true,
  pointees: () => [],
  caveats: () => [],
  distantCaveats: () => [],
};
