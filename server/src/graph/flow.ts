// Joins the graphs of a function's CFG nodes through SSA. Registers are followed in the direction of assignment, so
// `p = c ? &a : &b` leaves `a` and `b` apart: each value is a set of roots, each with the offsets added to it.
import { controlFlow } from '../ir/dominators';
import type { FunctionIR, Point, Variable } from '../ir/ir';
import { Ssa, UNDEFINED } from '../ir/ssa';
import { carriesAddress } from './addresses';
import { NONE, type GraphOptions, type ValueNode } from './fragment';
import { add, join, ZERO, type Offsets } from './offsets';
import type { Fragments } from './reuse';

/** Where an address enters the function's registers. `address` and `value` number the function's values. */
export type Root =
  | { readonly kind: 'outside' | 'string' | 'variadic' | 'result' | 'fresh' }
  | { readonly kind: 'object'; readonly variable: Variable }
  | { readonly kind: 'global'; readonly key: string; readonly stride: number }
  | { readonly kind: 'parameter'; readonly index: number }
  | { readonly kind: 'load' | 'integerLoad'; readonly address: number; readonly width: number }
  /** Stands for a value with too many roots. */
  | { readonly kind: 'merge'; readonly operands: readonly number[] };

export interface Origin {
  readonly root: number;
  readonly offsets: Offsets;
}

/** Sorted by root. */
export type Origins = readonly Origin[];

/** The parameter index of the pointer to a record result. */
export const RESULT_POINTER = -1;

/** Keeps the propagation linear; real pointers rarely have more than four roots. */
const MAX_ROOTS = 16;
const EMPTY: Origins = [];
const FROM_OUTSIDE: Origins = [{ root: 0, offsets: ZERO }];
/** The number of the value that holds no address. */
const NO_ADDRESS = 0;

/** A value that is computed from others. */
interface Derived {
  readonly value: number;
  readonly kind: 'copy' | 'shift' | 'forge';
  readonly operands: number[];
  readonly by: Offsets;
  /** When it was last computed; `Infinity` once it is a `merge` root. */
  computed: number;
}

export class Flow {
  readonly roots: Root[] = [{ kind: 'outside' }];
  /** The values of the registers that are set on entry, by variable. */
  private readonly entry = new Map<number, number>();
  private readonly values: Origins[] = [EMPTY];
  /** The number of each block's first value; -1 for dead code. */
  private readonly bases: Int32Array;
  private readonly named = new Map<Variable | string, Origins>();
  private readonly ssa: Ssa;
  private readonly ir: FunctionIR;

  constructor(readonly fragments: Fragments, options: GraphOptions) {
    const { ir, bound } = fragments;
    const flow = controlFlow(ir);
    this.ir = ir;
    this.bases = new Int32Array(bound.length).fill(-1);
    ir.parameters.forEach((variable, index) => this.enter(variable, index, options));
    if (ir.resultPointer) this.enter(ir.resultPointer, RESULT_POINTER, options);

    const outputs = new Array<Map<number, number> | undefined>(bound.length);
    outputs[0] = new Map(this.entry);
    for (const block of flow.order) {
      const { fragment, variables } = bound[block];
      const base = (this.bases[block] = this.values.length);
      for (const node of fragment.values) this.values.push(this.initial(node, base, variables));
      for (const { slot, value } of fragment.assignments) (outputs[block] ??= new Map()).set(variables[slot].id, this.number(block, value));
    }
    this.ssa = new Ssa(flow, outputs, () => this.values.push(EMPTY) - 1);

    const derived = new Array<Derived[]>(bound.length);
    this.ssa.rename((block, reaching) => {
      derived[block] = this.derivedIn(block, block === 0 ? (variable) => this.entry.get(variable) ?? UNDEFINED : reaching);
    });
    this.propagate(flow.order.flatMap((block) => derived[block]));
  }

  isLive(block: number): boolean {
    return this.bases[block] >= 0;
  }

  /** The origins of a node of a live block's fragment. */
  at(block: number, node: number): Origins {
    return this.values[this.number(block, node)];
  }

  of(value: number): Origins {
    return this.values[value];
  }

  /** What a register holds just before `point`; undefined where nothing has assigned it, and in dead code. */
  register(variable: Variable, { block, index }: Point): Origins | undefined {
    if (!this.isLive(block)) return undefined;
    const { fragment, variables } = this.fragments.bound[block];
    const last = fragment.assignments.findLast((assignment) => assignment.index < index && variables[assignment.slot] === variable);
    if (last) return this.at(block, last.value);
    return this.values[block === 0 ? (this.entry.get(variable.id) ?? UNDEFINED) : this.ssa.reaching(variable.id, block)];
  }

  parameter(index: number): Origins {
    const variable = index === RESULT_POINTER ? this.ir.resultPointer : this.ir.parameters[index];
    return variable ? this.values[this.entry.get(variable.id)!] : EMPTY;
  }

  /** The root of a variable in memory, if live code takes its address. */
  object(variable: Variable): number | undefined {
    return this.named.get(variable)?.[0].root;
  }

  private number(block: number, node: number): number {
    return node === NONE ? NO_ADDRESS : this.bases[block] + node;
  }

  private enter(variable: Variable, index: number, options: GraphOptions): void {
    const integer = options.integersHoldPointers ? FROM_OUTSIDE : EMPTY;
    this.entry.set(variable.id, this.values.push(carriesAddress(variable.type) ? this.root({ kind: 'parameter', index }) : integer) - 1);
  }

  private root(root: Root): Origins {
    return [{ root: this.roots.push(root) - 1, offsets: ZERO }];
  }

  private namedRoot(name: Variable | string, root: Root): Origins {
    let origins = this.named.get(name);
    if (!origins) this.named.set(name, (origins = this.root(root)));
    return origins;
  }

  private initial(node: ValueNode, base: number, variables: readonly Variable[]): Origins {
    switch (node.kind) {
      case 'outside': return FROM_OUTSIDE;
      case 'object': return this.namedRoot(variables[node.slot], { kind: 'object', variable: variables[node.slot] });
      case 'global': return this.namedRoot(node.key, node);
      case 'variadic': return this.namedRoot('...', node);
      case 'string':
      case 'result':
      case 'fresh': return this.root(node);
      case 'load':
      case 'integerLoad': return this.root({ kind: node.kind, address: base + node.address, width: node.width });
      default: return EMPTY;
    }
  }

  private derivedIn(block: number, reaching: (variable: number) => number): Derived[] {
    const { fragment, variables } = this.fragments.bound[block];
    const derived: Derived[] = [];
    const derive = (value: number, kind: Derived['kind'], operands: number[], by = ZERO): void => {
      derived.push({ value, kind, operands, by, computed: -1 });
    };
    this.ssa.phis[block]?.forEach((phi) => derive(phi.definition, 'copy', phi.operands));
    fragment.values.forEach((node, index) => {
      const value = this.number(block, index);
      if (node.kind === 'input') derive(value, 'copy', [Math.max(reaching(variables[node.slot].id), NO_ADDRESS)]);
      else if (node.kind === 'shift') derive(value, 'shift', [this.number(block, node.operand)], node.by);
      else if (node.kind === 'join') derive(value, 'copy', [this.number(block, node.operand), this.number(block, node.other)]);
      else if (node.kind === 'forge') derive(value, 'forge', [this.number(block, node.operand)]);
    });
    return derived;
  }

  private propagate(derived: readonly Derived[]): void {
    const { values } = this;
    const changed = new Int32Array(values.length);
    let clock = 0;
    for (let before = -1; before !== clock; ) {
      before = clock;
      for (const step of derived) {
        let stale = false;
        for (const operand of step.operands) stale ||= changed[operand] > step.computed;
        if (!stale) continue;
        const next = this.compute(step);
        if (step.computed !== Infinity) step.computed = clock;
        if (next === values[step.value]) continue;
        values[step.value] = next;
        changed[step.value] = ++clock;
      }
      if (before !== clock) continue;
      // An integer that came from no pointer is an address that we know nothing about.
      for (const { kind, value } of derived) {
        if (kind !== 'forge' || values[value].length > 0) continue;
        values[value] = FROM_OUTSIDE;
        changed[value] = ++clock;
      }
    }
  }

  private compute(step: Derived): Origins {
    const { value, kind, operands, by } = step;
    const known = this.values[value];
    if (kind === 'shift') {
      const operand = this.values[operands[0]];
      return operand.length === 0 ? known : operand.map(({ root, offsets }) => ({ root, offsets: add(offsets, by) }));
    }
    let all = EMPTY;
    for (const operand of operands) if (all.length <= MAX_ROOTS) all = unite(all, this.values[operand], false);
    // Every cycle passes through a copy, so widening here ends the iteration.
    all = unite(known, all, true);
    if (all.length <= MAX_ROOTS) return all;
    step.computed = Infinity;
    return this.root({ kind: 'merge', operands });
  }
}

/** `known` itself when it already holds `more`. */
function unite(known: Origins, more: Origins, widen: boolean): Origins {
  if (known === more || more.length === 0) return known;
  if (known.length === 0) return more;
  const all: Origin[] = [];
  let grew = false;
  let index = 0;
  for (const origin of more) {
    while (index < known.length && known[index].root < origin.root) all.push(known[index++]);
    const same = index < known.length && known[index].root === origin.root ? known[index++] : undefined;
    const offsets = same ? join(same.offsets, origin.offsets, widen) : origin.offsets;
    grew ||= offsets !== same?.offsets;
    all.push(offsets === same?.offsets ? same : { root: origin.root, offsets });
  }
  return grew ? all.concat(known.slice(index)) : known;
}
