// A CFG as a path expression: a sequence of blocks and loops in which only a loop's closure leads backwards. A loop is a strongly
// connected component, and its body is what remains without its head. An irreducible loop also has entries into its body.
import { controlFlow } from '../ir/dominators';
import { successors, type FunctionIR, type Terminator, type Variable } from '../ir/ir';
import { assignedVariable } from '../ir/walk';
import { once, remembered } from './universe';

export interface LoopShape {
  readonly head: number;
  readonly body: readonly Element[];
  /** The head and every block of the body. */
  readonly blocks: readonly number[];
  /** Instructions run for one evaluation, if every loop in it is evaluated twice. */
  readonly cost: number;
}

export type Element = number | LoopShape;

/** The part of a function that is evaluated. Its entry dominates it; the loops of `elements` may reach beyond its `blocks`. */
export interface Window {
  readonly entry: number;
  readonly blocks: readonly number[];
  readonly size: number;
  /** What follows the entry. */
  readonly elements: () => readonly Element[];
}

/** A loop that costs more instructions than this to evaluate twice is widened instead. */
const COSTLIEST_CLOSED_LOOP = 240;

export const isWidened = (loop: LoopShape): boolean => loop.cost > COSTLIEST_CLOSED_LOOP;

const blockSize = (ir: FunctionIR, block: number): number => ir.blocks[block].instructions.length + 1;

const sizes = new WeakMap<FunctionIR, number>();

export function sizeOf(ir: FunctionIR): number {
  return remembered(sizes, ir, () => ir.blocks.reduce((total, block) => total + block.instructions.length + 1, 0));
}

/** `do { } while (0)` is no loop. */
function liveSuccessors(terminator: Terminator): readonly number[] {
  if (terminator.op !== 'branch' || terminator.condition.kind !== 'constant') return successors(terminator);
  return [terminator.condition.value === 0n ? terminator.otherwise : terminator.then];
}

function pathExpression(ir: FunctionIR, entry: number, blocks: readonly number[]): Element[] {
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
      const round = body.reduce<number>(
        (total, part) => total + (typeof part === 'number' ? blockSize(ir, part) : part.cost),
        blockSize(ir, head),
      );
      return { head, body, blocks: component, cost: 2 * round };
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

function windowOf(ir: FunctionIR, entry: number, blocks: readonly number[]): Window {
  return {
    entry,
    blocks,
    size: blocks.reduce((total, block) => total + blockSize(ir, block), 0),
    elements: once(() => pathExpression(ir, entry, blocks)),
  };
}

const wholes = new WeakMap<FunctionIR, Window>();
/** By the head of each widened loop: the blocks that lead into the loop. */
const widenedLoops = new WeakMap<FunctionIR, Map<number, readonly number[]>>();

export function wholeFunction(ir: FunctionIR): Window {
  return remembered(wholes, ir, () => windowOf(ir, 0, controlFlow(ir).order));
}

/**
 * Only the blocks that the state at `block` depends on, if they are within `limit` instructions. The head of a widened loop does not
 * depend on its body, so one case of an interpreter is evaluated without the others.
 */
export function sliceTo(ir: FunctionIR, block: number, limit: number): Window | undefined {
  const { predecessors } = controlFlow(ir);
  const { elements } = wholeFunction(ir);
  const widened = remembered(widenedLoops, ir, () => {
    const loops = new Map<number, readonly number[]>();
    const pending = [...elements()];
    for (const loop of pending) {
      if (typeof loop === 'number' || !isWidened(loop)) continue;
      const members = new Set(loop.blocks);
      loops.set(loop.head, loop.blocks.flatMap((member) => predecessors[member].filter((earlier) => !members.has(earlier))));
      for (const part of loop.body) pending.push(part);
    }
    return loops;
  });
  const blocks = new Set([block]);
  let size = 0;
  for (const member of blocks) {
    if ((size += blockSize(ir, member)) > limit) return undefined;
    for (const earlier of widened.get(member) ?? predecessors[member]) blocks.add(earlier);
  }
  return { entry: 0, blocks: [...blocks], size, elements };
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
    if (size > limit) return windowOf(ir, entry, blocks.slice(0, kept));
    entry = above;
  }
  return windowOf(ir, entry, blocks);
}

const assignments = new WeakMap<readonly number[], ReadonlySet<Variable>>();

export function assignedIn(ir: FunctionIR, blocks: readonly number[]): ReadonlySet<Variable> {
  return remembered(
    assignments,
    blocks,
    () => new Set(blocks.flatMap((block) => ir.blocks[block].instructions.flatMap((instruction) => assignedVariable(instruction) ?? []))),
  );
}
