// Calls: a described callee is instantiated, and any other forgets what the graphs say it may write.
// A call through a pointer with few targets branches on the pointer, so that a caller who knows it picks the branch.
import type { CType } from '../c/types';
import { controlFlow } from '../ir/dominators';
import type { Call, Variable } from '../ir/ir';
import type { Callees as Targets, CallSite, Procedure, Region } from '../program/facts';
import type { EventForm } from './api';
import type { Evaluation } from './evaluation';
import { Instantiation, type Application } from './instantiation';
import { reinterpret, type Clobber, type Memory } from './memory';
import { assume, factsOf, type Path } from './path';
import { accessible, regionOf, storageOf } from './places';
import { join, type State, type Step } from './state';
import type { Term } from './term';
import { FREE, remembered, type Universe } from './universe';
import type { Values } from './values';

/** The targets of one call that are followed apart. */
export const MOST_TARGETS = 4;
/** A heavier condition for a callee's return is left out of the caller's path. */
const HEAVIEST_RETURN_CONDITION = 60;
const ADDRESS: CType = { kind: 'pointer', to: { kind: 'void', size: 0, align: 1 }, size: 8, align: 8 };

/** For finding bugs, not for proofs: that a hook holds the only function known to fit it; with `apart`, also that unrelated pointers are. */
export type Presumption = 'hooks' | 'apart';

/** Which callees an evaluation looks into. */
export interface Callees {
  readonly presumes?: Presumption;
  targets(call: Call): Targets;
  describe(callee: Procedure): Evaluation | undefined;
}

export type CallEvent = Extract<EventForm, { kind: 'call' }>;
export type CallRecord = Omit<CallEvent, 'instance'> & {
  readonly application: (callee: Procedure) => Application;
  readonly instantiation?: Instantiation;
};

export const callClobber =
  (universe: Universe, call: Call): Clobber =>
  (place, size) =>
    universe.regions.callMayWrite(call, regionOf(universe, place), size);
export const sharedClobber = (universe: Universe): Clobber => (place) => universe.regions.isShared(regionOf(universe, place));

export class CallEvaluator {
  private readonly site: CallSite;
  private readonly target: Term;
  private readonly args: readonly Term[];
  private readonly resultAddress: Term | undefined;

  constructor(
    private readonly universe: Universe,
    private readonly callees: Callees,
    private readonly step: Step,
    private readonly call: Call,
    values: Values,
    private readonly record: (event: CallRecord, path: Path) => void,
  ) {
    this.site = { caller: universe.procedure, call, point: step.point };
    this.target = values.of(call.callee);
    this.args = call.args.map((argument) => values.of(argument));
    this.resultAddress = call.resultAddress && values.of(call.resultAddress);
  }

  /** Undefined when the call does not return. */
  run(): State | undefined {
    const { universe, call, target } = this;
    const { program, terms } = universe;
    const { state } = this.step;
    let { procedures, unknown } = this.callees.targets(call);
    const keyOf = (procedure: Procedure): string => program.canonicalKey(procedure.ir.definition.symbol);
    const named = call.callee.kind === 'global' || !target.atom ? undefined : storageOf(target);
    const chosen = named?.kind === 'global' ? procedures.filter((procedure) => keyOf(procedure) === program.canonicalKey(named.symbol)) : [];
    if (chosen.length > 0) [procedures, unknown] = [chosen, false];
    if (this.callees.presumes && procedures.length === 1 && call.callee.kind !== 'global') unknown = false;
    const replaceable = ({ ir: { definition } }: Procedure): boolean => definition.kind === 'function' && definition.replaceable === true;
    const told =
      procedures.length <= MOST_TARGETS &&
      new Set(procedures.map(keyOf)).size === procedures.length &&
      !(unknown && call.callee.kind === 'global');
    if (!told || procedures.length === 0) return this.opaque(state.path, procedures, unknown);
    if (procedures.length === 1 && !unknown && (call.callee.kind === 'global' || !replaceable(procedures[0])))
      return this.direct(state.path, procedures[0]);

    const outcomes: (State | undefined)[] = [];
    let rest: Path | undefined = state.path;
    for (const [index, procedure] of procedures.entries()) {
      const last = !unknown && index === procedures.length - 1;
      const picked = last ? terms.true : terms.equal(target, universe.global(procedure.ir.definition.symbol));
      const path = rest && assume(terms, rest, picked);
      if (path) outcomes.push(replaceable(procedure) ? this.opaque(path, [procedure], true) : this.direct(path, procedure));
      rest &&= assume(terms, rest, terms.not(picked));
    }
    if (rest) outcomes.push(this.opaque(rest, [], true));
    const returning = outcomes.filter((outcome) => outcome !== undefined);
    return returning.length > 0 ? join(universe, returning, { block: this.step.point.block, index: this.step.point.index + 1 }) : undefined;
  }

  private readonly application = (callee: Procedure): Application => {
    const { universe, call, site, step } = this;
    const converted = new Map<number, Term>();
    const argument = (index: number): Term => remembered(converted, index, () => {
      if (index < 0) return this.resultAddress ?? universe.fresh(FREE, ADDRESS, undefined, time);
      const { type } = callee.ir.parameters[index];
      const passed = this.args[index] && reinterpret(universe, this.args[index], call.args[index].type, type);
      return passed ?? universe.fresh(FREE, type, undefined, time);
    });
    const time = universe.tick();
    return { site, step, argument, clobber: callClobber(universe, call) };
  };

  private resultRegion(): () => Region {
    const { universe, call } = this;
    return () => universe.regions.resultOf(call);
  }

  private direct(path: Path, procedure: Procedure): State | undefined {
    const { universe, call, args, application } = this;
    const { terms } = universe;
    const callee = this.callees.describe(procedure);
    if (!callee) return this.opaque(path, [procedure], false);
    const before = this.step.state.memory;
    const instantiation = new Instantiation(universe, callee, before, application(procedure));
    const { exit } = callee;
    const result = exit && call.result && this.resultOf(instantiation, call.result);
    this.record({ kind: 'call', call, args, callees: [procedure], result, instantiation, application }, path);
    if (!exit) return undefined;
    const conditions = factsOf(exit.path).filter((fact) => fact.weight <= HEAVIEST_RETURN_CONDITION).map(instantiation.term);
    const after = assume(terms, path, terms.and(...conditions));
    const memory: Memory = exit.memory.kind === 'entry' ? before : {
      kind: 'call',
      previous: before,
      time: universe.tick(),
      since: instantiation.since,
      clobber: instantiation.application!.clobber,
      after: instantiation.memory(exit.memory),
    };
    return after && this.returned(after, memory, result, instantiation);
  }

  private resultOf(instantiation: Instantiation, { type }: Variable): Term {
    const { universe } = this;
    const returned = instantiation.callee.resultType;
    const result = returned && reinterpret(universe, instantiation.result(this.resultRegion()), returned, type);
    const [{ address }, ...others] = result ? accessible(universe, result) : [{ address: undefined }];
    if (address?.atom && others.length === 0 && address.time >= instantiation.since) address.atom.origin ??= this.call;
    return result ?? universe.fresh(FREE, type, this.resultRegion());
  }

  private opaque(path: Path, callees: readonly Procedure[], unknown: boolean): State | undefined {
    const { universe, call, args, step, application } = this;
    const { program, terms } = universe;
    const since = universe.tick();
    const known = !unknown && callees.length > 0;
    let result: Term | undefined;
    if (call.result?.type.kind === 'pointer' && known && callees.every((callee) => program.isAllocator(callee))) {
      const replaces = args.filter((_, index) => isVoidPointer(call.args[index].type));
      const block = universe.object({ kind: 'object', storage: { kind: 'heap', calls: [this.site] }, replaces }, since, this.resultRegion());
      block.atom!.origin = call;
      result = terms.choice(universe.flip(FREE), terms.false, block);
    } else if (call.result) {
      result = universe.fresh(FREE, call.result.type, this.resultRegion());
      result.atom!.origin = call;
    }
    this.record({ kind: 'call', call, args, callees, result, application }, path);
    if (known && callees.every(neverReturns)) return undefined;
    const written = this.resultAddress ? [{ address: this.resultAddress, size: terms.constant(BigInt(recordSize(call))) }] : [];
    const damage = { extents: written, clobbers: [callClobber(universe, call)] };
    const memory: Memory = {
      kind: 'havoc',
      previous: step.state.memory,
      since,
      time: universe.tick(),
      damage: () => damage,
      source: { step, via: [] },
    };
    return this.returned(path, memory, result);
  }

  private returned(path: Path, memory: Memory, result: Term | undefined, callee?: Instantiation): State {
    const { step, call } = this;
    const { registers } = step.state;
    if (result) remembered(this.universe.results, result, () => call);
    return {
      path,
      memory,
      registers: result ? { kind: 'assign', previous: registers, variable: call.result!, value: result, step, callee } : registers,
    };
  }
}

export const neverReturns = ({ ir }: Procedure): boolean =>
  controlFlow(ir).order.findLast((block) => ir.blocks[block].terminator.op === 'return') === undefined;
const isVoidPointer = (type: CType): boolean => type.kind === 'pointer' && type.to.kind === 'void';

function recordSize({ resultAddress }: Call): number {
  return (resultAddress?.type.kind === 'pointer' && resultAddress.type.to.size) || Number.MAX_SAFE_INTEGER;
}
