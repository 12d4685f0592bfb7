// The assignments of a register that reach a point, read off its SSA form.
import { controlFlow } from './dominators';
import type { FunctionIR, Instruction, Point, Variable } from './ir';
import { Ssa, UNDEFINED, type Phi } from './ssa';
import { assignedVariable } from './walk';

/** A register gets a value: by `instruction` at `point`, or else as an argument on entry. */
export interface Assignment {
  readonly variable: Variable;
  readonly point: Point;
  readonly instruction?: Instruction;
}

const ENTRY: Point = { block: 0, index: 0 };

class ReachingAssignments {
  /** By SSA number; the φs are numbered after them. */
  readonly all: Assignment[] = [];
  private readonly phis = new Map<number, Phi>();
  private readonly flattened = new Map<number, readonly Assignment[]>();
  /** The number of each block's first assignment. */
  private readonly starts: number[] = [];
  private readonly ssa: Ssa;
  private readonly rank: Int32Array;

  constructor(ir: FunctionIR) {
    const { all } = this;
    const outputs = ir.blocks.map(({ instructions }, block) => {
      const start = (this.starts[block] = all.length);
      if (block === 0) for (const variable of ir.parameters) all.push({ variable, point: ENTRY });
      instructions.forEach((instruction, index) => {
        const variable = assignedVariable(instruction);
        if (variable) all.push({ variable, point: { block, index }, instruction });
      });
      if (start === all.length) return undefined;
      const last = new Map<number, number>();
      for (let number = start; number < all.length; number++) last.set(all[number].variable.id, number);
      return last;
    });
    this.starts.push(all.length);
    const flow = controlFlow(ir);
    let next = all.length;
    this.rank = flow.rank;
    this.ssa = new Ssa(flow, outputs, () => next++);
    if (next > all.length) this.ssa.rename(() => undefined);
    for (const phis of this.ssa.phis) phis?.forEach((phi) => this.phis.set(phi.definition, phi));
  }

  /** In the order of the blocks. A `declare` counts: it leaves the register undefined. */
  at(variable: Variable, { block, index }: Point): readonly Assignment[] {
    for (let number = this.starts[block + 1] - 1; number >= this.starts[block]; number--) {
      const assignment = this.all[number];
      if (assignment.variable === variable && (assignment.point.index < index || !assignment.instruction)) return [assignment];
    }
    if (this.rank[block] < 0) return this.all.filter((assignment) => assignment.variable === variable);
    const number = this.ssa.reaching(variable.id, block);
    return number === UNDEFINED ? [] : this.flatten(number);
  }

  private flatten(number: number): readonly Assignment[] {
    if (number < this.all.length) return [this.all[number]];
    let found = this.flattened.get(number);
    if (!found) {
      const seen = new Set([number]);
      for (const each of seen) for (const operand of this.phis.get(each)?.operands ?? []) seen.add(operand);
      found = [...seen].filter((each) => each < this.all.length).sort((a, b) => a - b).map((each) => this.all[each]);
      this.flattened.set(number, found);
    }
    return found;
  }
}

const cache = new WeakMap<FunctionIR, ReachingAssignments>();

export function reachingAssignments(ir: FunctionIR): ReachingAssignments {
  let reaching = cache.get(ir);
  if (!reaching) cache.set(ir, (reaching = new ReachingAssignments(ir)));
  return reaching;
}
