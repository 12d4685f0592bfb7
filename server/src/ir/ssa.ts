// SSA form as a side table, by dominance frontiers. The client numbers the definitions; this file connects uses to them.
import { dominanceFrontiers, type ControlFlow } from './dominators';

/** The definition of a variable that nothing has assigned. */
export const UNDEFINED = -1;

export interface Phi {
  readonly definition: number;
  readonly operands: number[];
}

/** Per block, by variable. */
type Table<T> = (Map<number, T> | undefined)[];

export class Ssa {
  readonly phis: Table<Phi>;
  /** A variable that one block alone assigns needs no φ: every other use sees that block's definition. */
  private readonly sole = new Map<number, number>();

  /** `outputs` holds the last definition that each block gives to each variable; `newDefinition` numbers a φ. */
  constructor(private readonly flow: ControlFlow, private readonly outputs: Table<number>, newDefinition: () => number) {
    this.phis = new Array(outputs.length);
    const assignedIn = new Map<number, number[]>();
    for (const block of flow.order) {
      for (const variable of outputs[block]?.keys() ?? []) {
        const blocks = assignedIn.get(variable);
        if (blocks) blocks.push(block);
        else assignedIn.set(variable, [block]);
      }
    }
    let frontiers: (number[] | undefined)[] | undefined;
    for (const [variable, blocks] of assignedIn) {
      if (blocks.length === 1) {
        this.sole.set(variable, outputs[blocks[0]]!.get(variable)!);
        continue;
      }
      frontiers ??= dominanceFrontiers(flow);
      for (const block of blocks) {
        for (const join of frontiers[block] ?? []) {
          const phis = (this.phis[join] ??= new Map());
          if (phis.has(variable)) continue;
          phis.set(variable, { definition: newDefinition(), operands: [] });
          blocks.push(join);
        }
      }
    }
  }

  /** Fills in the φ operands, and calls `visit` for each block with the definitions that reach its start. */
  rename(visit: (block: number, reaching: (variable: number) => number) => void): void {
    const { order, dominator, successors } = this.flow;
    const children = new Array<number[] | undefined>(dominator.length);
    for (let index = 1; index < order.length; index++) (children[dominator[order[index]]] ??= []).push(order[index]);
    const current = new Map(this.sole);
    const reaching = (variable: number): number => current.get(variable) ?? UNDEFINED;
    const undo: number[] = [];
    const define = (definition: number, variable: number): void => {
      undo.push(reaching(variable), variable);
      current.set(variable, definition);
    };
    // A negative entry leaves a subtree: its complement is the length to which `undo` unwinds.
    const stack = [0];
    for (let block = stack.pop(); block !== undefined; block = stack.pop()) {
      if (block < 0) {
        while (undo.length > ~block) current.set(undo.pop()!, undo.pop()!);
        continue;
      }
      stack.push(~undo.length);
      this.phis[block]?.forEach((phi, variable) => define(phi.definition, variable));
      visit(block, reaching);
      this.outputs[block]?.forEach(define);
      for (const target of successors[block]) {
        this.phis[target]?.forEach(({ operands }, variable) => {
          const operand = reaching(variable);
          if (operand !== UNDEFINED && operand !== operands.at(-1)) operands.push(operand);
        });
      }
      for (const child of children[block] ?? []) stack.push(child);
    }
  }

  /** The definition of `variable` that reaches the start of a reachable block. */
  reaching(variable: number, block: number): number {
    let found = this.sole.get(variable) ?? this.phis[block]?.get(variable)?.definition;
    for (let above = this.flow.dominator[block]; found === undefined && above >= 0; above = this.flow.dominator[above]) {
      found = this.outputs[above]?.get(variable) ?? this.phis[above]?.get(variable)?.definition;
    }
    return found ?? UNDEFINED;
  }
}
