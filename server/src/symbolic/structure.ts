// A CFG as a path expression: a sequence of blocks and loops in which only a loop's closure leads backwards. A loop is a strongly
// connected component, and its body is what remains without its head. An irreducible loop also has entries into its body.
import { controlFlow } from '../ir/dominators';
import { successors, type FunctionIR, type Terminator, type Variable } from '../ir/ir';
import { remembered } from './universe';

export interface LoopShape {
  readonly head: number;
  readonly body: readonly Element[];
  /** The head and every block of the body. */
  readonly blocks: readonly number[];
  /** Instructions run for one evaluation, if every loop in it is evaluated twice. */
  readonly cost: number;
}

export type Element = number | LoopShape;

/** A part of a function, with an entry that dominates it. */
export interface Window {
  readonly entry: number;
  readonly blocks: readonly number[];
}

export const blockSize = (ir: FunctionIR, block: number): number => ir.blocks[block].instructions.length + 1;

const sizes = new WeakMap<FunctionIR, number>();

export function sizeOf(ir: FunctionIR): number {
  return remembered(sizes, ir, () => ir.blocks.reduce((total, block) => total + block.instructions.length + 1, 0));
}

/** `do { } while (0)` is no loop. */
function liveSuccessors(terminator: Terminator): readonly number[] {
  if (terminator.op !== 'branch' || terminator.condition.kind !== 'constant') return successors(terminator);
  return [terminator.condition.value === 0n ? terminator.otherwise : terminator.then];
}

/** What follows the entry of a window, which is evaluated once. */
export function pathExpression(ir: FunctionIR, { entry, blocks }: Window): Element[] {
  const { rank } = controlFlow(ir);
  const next = (block: number): readonly number[] => liveSuccessors(ir.blocks[block].terminator);
  const arrange = (members: number[]): Element[] => {
    members.sort((left, right) => rank[left] - rank[right]);
    const inside = new Set(members);
    if (members.every((block) => next(block).every((target) => rank[target] > rank[block] || !inside.has(target)))) return members;
    return components(members, (block) => next(block).filter((target) => inside.has(target))).map((component) => {
      const head = component.reduce((first, block) => (rank[block] < rank[first] ? block : first));
      if (component.length === 1 && !next(head).includes(head)) return head;
      const body = arrange(component.filter((block) => block !== head));
      const once = body.reduce<number>((total, part) => total + (typeof part === 'number' ? blockSize(ir, part) : part.cost), blockSize(ir, head));
      return { head, body, blocks: component, cost: 2 * once };
    });
  };
  return arrange(blocks.filter((block) => block !== entry));
}

/** Tarjan's algorithm without recursion. The components come in topological order, close to that of `nodes`. */
function components(nodes: readonly number[], next: (node: number) => readonly number[]): number[][] {
  const found: number[][] = [];
  const low = new Map<number, number>();
  const open: number[] = [];
  const enter = (node: number): { node: number; index: number; targets: number[] } => {
    low.set(node, open.length);
    return { node, index: open.push(node) - 1, targets: [...next(node)] };
  };
  for (const root of nodes.toReversed()) {
    for (const stack = low.has(root) ? [] : [enter(root)]; stack.length > 0; ) {
      const { node, index, targets } = stack[stack.length - 1];
      const target = targets.at(-1);
      if (target === undefined) {
        stack.pop();
        if (low.get(node) !== index) continue;
        const component = open.splice(index);
        for (const member of component) low.set(member, Infinity);
        found.push(component);
      } else if (low.has(target)) low.set(node, Math.min(low.get(node)!, low.get(targets.pop()!)!));
      else stack.push(enter(target));
    }
  }
  return found.reverse();
}

export function wholeFunction(ir: FunctionIR): Window {
  return { entry: 0, blocks: controlFlow(ir).order };
}

/** The blocks on the way to `block` from its highest dominator that keeps them within `limit` instructions. */
export function windowTo(ir: FunctionIR, block: number, limit: number): Window {
  const { dominator, predecessors } = controlFlow(ir);
  const blocks = [block];
  const seen = new Set(blocks);
  let size = blockSize(ir, block);
  let entry = block;
  for (let above = dominator[entry]; above >= 0; above = dominator[entry]) {
    const kept = blocks.length;
    for (const work = [entry]; work.length > 0 && size <= limit; ) {
      for (const earlier of predecessors[work.pop()!]) {
        if (seen.has(earlier)) continue;
        seen.add(earlier);
        blocks.push(earlier);
        size += blockSize(ir, earlier);
        if (earlier !== above) work.push(earlier);
      }
    }
    if (size > limit) return { entry, blocks: blocks.slice(0, kept) };
    entry = above;
  }
  return { entry, blocks };
}

export function assignedIn(ir: FunctionIR, blocks: readonly number[]): Set<Variable> {
  const assigned = new Set<Variable>();
  for (const block of blocks) {
    for (const instruction of ir.blocks[block].instructions) {
      if (instruction.op === 'assign' || instruction.op === 'declare') assigned.add(instruction.variable);
      else if ((instruction.op === 'call' || instruction.op === 'intrinsic') && instruction.result) assigned.add(instruction.result);
    }
  }
  return assigned;
}
