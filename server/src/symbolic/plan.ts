// How deep an evaluation looks into its callees. The plan depends on the program alone, never on what is cached, so an answer is the
// same whichever questions came before it. Recursion needs no case of its own: it runs out of depth, and the graphs take over.
import { controlFlow } from '../ir/dominators';
import type { Call } from '../ir/ir';
import type { Procedure, ProgramFacts } from '../program/facts';
import { MOST_TARGETS, neverReturns, type Presumption } from './calls';
import { sizeOf, wholeFunction, type Window } from './structure';
import { remembered } from './universe';

/** Levels of calls below the function asked about. Library models go further, as they hardly branch out. */
const DEEPEST = 6;
const DEEPEST_MODEL = -3;
/** The weights, in instructions with those of its own callees, allowed to one callee: the first that keeps the total in bounds is used. */
// The largest is for small programs only.
const CALLEE_WEIGHTS = [960, 240, 80, 25, 10];
/** The allowance of a callee whose own callees cannot all be described: most of what it does is forgotten again at those calls. */
const PARTIAL_WEIGHT = 40;
/** The weight of a function with its described callees: what a hover can afford with cold caches. The callees always get some. */
const TOTAL_WEIGHT = 350;
const LEAST_TOTAL = 60;
/** A program with few functions is soon all in the cache, so its weights are multiplied. */
const SMALL_PROGRAM = 64;
const SMALL_PROGRAM_SCALE = 4;

/** How one function is evaluated: its callees get less than `depth`, and at most `calleeWeight` each. */
export interface Plan {
  readonly depth: number;
  readonly calleeWeight: number;
  readonly weight: number;
  readonly presumes?: Presumption;
}

function callsIn({ ir }: Procedure, blocks: readonly number[]): Call[] {
  return blocks.flatMap((block) => ir.blocks[block].instructions.filter((instruction) => instruction.op === 'call'));
}

/** For one version of the program. */
export class Planner {
  private readonly targets = new Map<Procedure, Procedure[]>();
  private readonly weights = new Map<Procedure, number[]>();
  private readonly wholePlans = new Map<Procedure, Plan>();
  /** What the allowances are multiplied by. */
  readonly scale: number;
  private readonly calleeWeights: readonly number[];

  constructor(private readonly program: ProgramFacts) {
    this.scale = program.functions().length <= SMALL_PROGRAM ? SMALL_PROGRAM_SCALE : 1;
    this.calleeWeights = CALLEE_WEIGHTS.slice(this.scale > 1 ? 0 : 1);
  }

  private targetsIn(procedure: Procedure, blocks: readonly number[]): Procedure[] {
    return callsIn(procedure, blocks).flatMap((call) => {
      const { procedures } = this.program.callees(procedure, call);
      return procedures.length <= MOST_TARGETS ? procedures.filter((callee) => callee !== procedure) : [];
    });
  }

  /** Its instructions with those of its callees down to `depth`, counted per call; infinite once past every allowance. */
  private weight(procedure: Procedure, depth: number): number {
    const weights = remembered(this.weights, procedure, () => []);
    return (weights[depth - DEEPEST_MODEL] ??= this.weigh(procedure, depth));
  }

  private weigh(procedure: Procedure, depth: number): number {
    let total = sizeOf(procedure.ir);
    if (total > this.calleeWeights[0]) return Infinity;
    for (const callee of remembered(this.targets, procedure, () => this.targetsIn(procedure, controlFlow(procedure.ir).order))) {
      if (reaches(depth, callee)) total += this.weight(callee, depth - 1);
      if (total > this.calleeWeights[0]) return Infinity;
    }
    return total;
  }

  /** The plan for a callee of a function with the plan `outer`; undefined when it is not described. */
  forCallee(callee: Procedure, outer: Pick<Plan, 'depth' | 'calleeWeight'>): Plan | undefined {
    if (!reaches(outer.depth, callee)) return undefined;
    const deepest = outer.depth - 1;
    const complete = this.weight(callee, deepest) <= outer.calleeWeight;
    const allowed = complete ? outer.calleeWeight : Math.min(outer.calleeWeight, this.scale * PARTIAL_WEIGHT);
    let depth = Math.min(0, deepest);
    let weight = this.weight(callee, depth);
    // A library function is always described: checks know it by nothing else.
    if (weight > (callee.model ? this.calleeWeights[0] : allowed)) return undefined;
    while (depth < deepest && this.weight(callee, depth + 1) > weight && this.weight(callee, depth + 1) <= allowed)
      weight = this.weight(callee, ++depth);
    return { depth, calleeWeight: this.calleeWeights[0], weight };
  }

  forRoot(procedure: Procedure, window?: Window): Plan {
    if (!window) return remembered(this.wholePlans, procedure, () => this.forRoot(procedure, wholeFunction(procedure.ir)));
    const callees = [...new Set(this.targetsIn(procedure, window.blocks))];
    let plan!: Plan;
    for (const calleeWeight of this.calleeWeights) {
      const outer = { depth: DEEPEST, calleeWeight };
      const total = callees.reduce((sum, callee) => sum + (this.forCallee(callee, outer)?.weight ?? 0), 0);
      plan = { ...outer, weight: window.size + total };
      if (total <= Math.max(LEAST_TOTAL, this.scale * TOTAL_WEIGHT - window.size)) break;
    }
    return plan;
  }
}

const reaches = (depth: number, callee: Procedure): boolean => (callee.model ? depth > DEEPEST_MODEL : depth > 0 && !neverReturns(callee));
