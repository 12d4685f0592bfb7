// Order and dominance in a CFG, by the iterative algorithm of Cooper, Harvey and Kennedy. Nothing here recurses.
import { successors, type FunctionIR } from './ir';

export interface ControlFlow {
  readonly successors: readonly (readonly number[])[];
  /** Reachable predecessors only. */
  readonly predecessors: readonly (readonly number[])[];
  /** The reachable blocks in reverse postorder. */
  readonly order: readonly number[];
  /** Each block's place in `order`; -1 when it is unreachable. */
  readonly rank: Int32Array;
  /** Each block's immediate dominator; -1 for the entry and for unreachable blocks. */
  readonly dominator: Int32Array;
}

const cache = new WeakMap<FunctionIR, ControlFlow>();

export function controlFlow(ir: FunctionIR): ControlFlow {
  let flow = cache.get(ir);
  if (!flow) {
    const next = ir.blocks.map((block) => successors(block.terminator));
    const order = reversePostorder(next);
    const rank = new Int32Array(next.length).fill(-1);
    const predecessors = next.map((): number[] => []);
    order.forEach((block, index) => {
      rank[block] = index;
      for (const target of next[block]) if (predecessors[target].at(-1) !== block) predecessors[target].push(block);
    });
    flow = { successors: next, predecessors, order, rank, dominator: immediateDominators(order, rank, predecessors) };
    cache.set(ir, flow);
  }
  return flow;
}

function reversePostorder(next: readonly (readonly number[])[]): number[] {
  const order: number[] = [];
  const visits = new Int32Array(next.length).fill(-1);
  const stack = [0];
  visits[0] = 0;
  while (stack.length > 0) {
    const block = stack[stack.length - 1];
    const targets = next[block];
    if (visits[block] === targets.length) {
      order.push(block);
      stack.pop();
      continue;
    }
    // Last successor first, so that the order follows the source.
    const target = targets[targets.length - ++visits[block]];
    if (visits[target] < 0) {
      visits[target] = 0;
      stack.push(target);
    }
  }
  return order.reverse();
}

function immediateDominators(order: readonly number[], rank: Int32Array, predecessors: readonly number[][]): Int32Array {
  const dominator = new Int32Array(rank.length).fill(-1);
  dominator[0] = 0;
  for (let changed = true; changed; ) {
    changed = false;
    for (let index = 1; index < order.length; index++) {
      const block = order[index];
      let common = -1;
      // Latest predecessor first: the common dominator then only climbs, which keeps a join of many paths linear.
      for (let at = predecessors[block].length - 1; at >= 0; at--) {
        let other = predecessors[block][at];
        if (dominator[other] < 0) continue;
        if (common < 0) common = other;
        while (common !== other) {
          if (rank[common] > rank[other]) common = dominator[common];
          else other = dominator[other];
        }
      }
      if (dominator[block] !== common) {
        dominator[block] = common;
        changed = true;
      }
    }
  }
  dominator[0] = -1;
  return dominator;
}

export function dominanceFrontiers({ order, predecessors, dominator }: ControlFlow): (number[] | undefined)[] {
  const frontiers = new Array<number[] | undefined>(dominator.length);
  for (const join of order) {
    if (predecessors[join].length < 2) continue;
    for (let block of predecessors[join]) {
      for (; block !== dominator[join] && frontiers[block]?.at(-1) !== join; block = dominator[block]) {
        (frontiers[block] ??= []).push(join);
      }
    }
  }
  return frontiers;
}
