// The cache of evaluations. Each remembers the questions that it asked of the program, and outlives an edit only if they all still
// get the same answers, its callees' evaluations included. Any change to the graphs' links empties the cache.
import { controlFlow } from '../ir/dominators';
import type { Point } from '../ir/ir';
import type { Procedure, ProgramFacts } from '../program/facts';
import { BudgetExceeded, Evaluation, type Environment } from './evaluation';
import { storageOf } from './places';
import { Planner, type Plan } from './plan';
import { sizeOf, sliceTo, windowTo, type Window } from './structure';
import type { Term } from './term';
import { remembered } from './universe';

/** In instructions. A question about a larger function evaluates only a slice; past that budget too, only a window. */
const LARGEST_WHOLE = 60;
const LARGEST_SLICE = 400;
const WINDOW_SIZE = 120;
/** Larger tables are left to the graphs. */
const LARGEST_INITIALIZER = 200;
/** Steps of all cached evaluations: some tens of megabytes. */
const CAPACITY = 80_000;

interface Entry {
  readonly procedure: Procedure;
  readonly evaluation: Evaluation | undefined;
  readonly stillHold: readonly (() => boolean)[];
  checkedAt: number;
  /** Its share of `held`. */
  size: number;
}

export class Evaluations {
  /** Least recently used first. */
  private readonly entries = new Map<string, Entry>();
  private held = 0;
  private version = NaN;
  private linkVersion = NaN;
  private currentPlanner!: Planner;

  constructor(readonly program: ProgramFacts) {}

  private get planner(): Planner {
    const { version, linkVersion } = this.program;
    if (version !== this.version || linkVersion !== this.linkVersion) this.currentPlanner = new Planner(this.program);
    if (linkVersion !== this.linkVersion) {
      this.entries.clear();
      this.held = 0;
    }
    [this.version, this.linkVersion] = [version, linkVersion];
    return this.currentPlanner;
  }

  get scale(): number {
    return this.planner.scale;
  }

  /** For a `Trace`. Undefined past the budget. */
  whole(procedure: Procedure): Evaluation | undefined {
    return this.get(procedure, { ...this.planner.forRoot(procedure), presumes: 'apart' });
  }

  /** What a question at `point` evaluates, with its weight, which is known without evaluating. */
  around(procedure: Procedure, { block }: Point): { weight: number; partial: boolean; evaluate: () => Evaluation | undefined } {
    const { ir } = procedure;
    const large = sizeOf(ir) > LARGEST_WHOLE && controlFlow(ir).rank[block] >= 0;
    const window = large ? sliceTo(ir, block, LARGEST_SLICE) ?? windowTo(ir, block, WINDOW_SIZE) : undefined;
    const plan = this.planner.forRoot(procedure, window);
    return { weight: plan.weight, partial: window !== undefined && window.entry !== 0, evaluate: () => this.get(procedure, plan, window) };
  }

  private get(procedure: Procedure, plan: Plan, window?: Window): Evaluation | undefined {
    const key = `${procedure.id} ${plan.depth} ${plan.calleeWeight} ${plan.presumes} ${window?.blocks[0]}`;
    let entry = this.entries.get(key);
    this.drop(key);
    if (entry?.procedure !== procedure || (entry.checkedAt !== this.version && !entry.stillHold.every((holds) => holds()))) {
      entry = this.evaluate(procedure, plan, window);
    }
    entry.checkedAt = this.version;
    // Questions add to an evaluation, so it is measured again at each use, and one that has outgrown the cache is let go.
    entry.size = 100 + (entry.evaluation ? entry.evaluation.universe.terms.size + entry.evaluation.universe.steps : 0);
    this.drop(key);
    this.entries.set(key, entry);
    this.held += entry.size;
    if (this.held > CAPACITY) for (const oldest of this.entries.keys()) if (this.held > CAPACITY * 0.9) this.drop(oldest);
    return entry.evaluation;
  }

  private drop(key: string): void {
    this.held -= this.entries.get(key)?.size ?? 0;
    this.entries.delete(key);
  }

  private evaluate(procedure: Procedure, plan: Plan, window?: Window): Entry {
    const { program } = this;
    const stillHold: (() => boolean)[] = [];
    const watched = <Key, Answer>(
      ask: (key: Key) => Answer,
      same: (left: Answer, right: Answer) => boolean = Object.is,
    ): ((key: Key) => Answer) => {
      const answers = new Map<Key, { answer: Answer }>();
      return (key) => remembered(answers, key, () => {
        const answer = ask(key);
        stillHold.push(() => same(ask(key), answer));
        return { answer };
      }).answer;
    };
    const environment: Environment = {
      program,
      presumes: plan.presumes,
      targets: watched(
        (call) => program.callees(procedure, call),
        (left, right) => left.unknown === right.unknown && left.procedures.length === right.procedures.length
          && left.procedures.every((callee, index) => callee === right.procedures[index]),
      ),
      describe: watched((callee) => {
        const inner = callee === procedure ? undefined : this.planner.forCallee(callee, plan);
        return inner && this.get(callee, { ...inner, presumes: plan.presumes && 'hooks' });
      }),
      initializer: watched((global) => this.initializer(global)),
    };
    let evaluation: Evaluation | undefined;
    try {
      evaluation = new Evaluation(environment, procedure, plan.weight, window);
    } catch (error) {
      if (!(error instanceof BudgetExceeded)) throw error;
    }
    return { procedure, evaluation, stillHold, checkedAt: this.version, size: 0 };
  }

  private initializer(global: Term): Evaluation | undefined {
    const storage = storageOf(global);
    const [only, ...others] = storage?.kind === 'global' ? this.program.definitions(storage.symbol) : [];
    if (only?.ir.definition.kind !== 'variable' || only.model || others.length > 0) return undefined;
    const weight = sizeOf(only.ir);
    // A compound literal in it is one object for the whole program, which an instantiation would make anew.
    if (weight > LARGEST_INITIALIZER || only.ir.variables.some((variable) => variable.inMemory)) return undefined;
    return this.get(only, { depth: -Infinity, calleeWeight: 0, weight });
  }
}
