// Aliasing among a function's inputs, taken from its callers: the state at a point is instantiated at each call of the function, and
// the question is asked again there. Facts only ever flow along a call and its own return.
import type { CallSite } from '../program/facts';
import type { Evaluation } from './evaluation';
import type { Evaluations } from './evaluations';
import { Instantiation } from './instantiation';
import { factsOf } from './path';
import { Assumptions, compare, type Side } from './relation';
import type { Term } from './term';

/** Levels of callers, call sites in all, and their weight in instructions, for one point. */
const HIGHEST = 4;
const MOST_SITES = 12;
const CALLERS_WEIGHT = 400;
/** Steps of reading back for one question in one caller. */
const QUESTION_STEPS = 2000;

export interface CallersVerdict {
  readonly verdict: 'must' | 'may' | 'no';
  /** A call whose arguments make the two overlap. */
  readonly caller?: CallSite;
}

/** The point, as one call of its function sees it. */
interface Context {
  readonly site: CallSite;
  readonly term: (term: Term) => Term;
  readonly assumptions: Assumptions;
  readonly callers: Callers;
}

/** The calls of one function, chosen breadth first within the budget, before any is evaluated. */
interface Choice {
  readonly sites: { site: CallSite; evaluate: () => Evaluation | undefined; above: Choice }[];
  complete: boolean;
}

function choose(evaluations: Evaluations, { procedure }: Evaluation): Choice {
  const { program } = evaluations;
  const top: Choice = { sites: [], complete: false };
  const paid = new Set([procedure]);
  const queue = [{ callee: procedure, choice: top, level: 1 }];
  let weight = 0;
  let count = 0;
  for (const { callee, choice, level } of queue) {
    const sites = program.callers(callee);
    const closed = !program.isEntry(callee) && sites.length > 0;
    // Above the first level, a part of the callers proves nothing.
    if (level > 1 && (!closed || count + sites.length > MOST_SITES)) continue;
    for (const site of sites.slice(0, MOST_SITES)) {
      const { weight: cost, evaluate } = evaluations.around(site.caller, site.point);
      if (!paid.has(site.caller) && weight + cost > CALLERS_WEIGHT) continue;
      if (!paid.has(site.caller)) weight += cost;
      paid.add(site.caller);
      count++;
      const above: Choice = { sites: [], complete: false };
      choice.sites.push({ site, evaluate, above });
      if (level < HIGHEST) queue.push({ callee: site.caller, choice: above, level: level + 1 });
    }
    choice.complete = closed && choice.sites.length === sites.length;
  }
  return top;
}

export class Callers {
  /** By site; null where the caller is past the budget. */
  private readonly contexts: (Context[] | null)[] = [];

  private constructor(private readonly callee: Evaluation, private readonly facts: readonly Term[], private readonly choice: Choice) {}

  static of(evaluations: Evaluations, callee: Evaluation, facts: readonly Term[]): Callers {
    return new Callers(callee, facts, choose(evaluations, callee));
  }

  private contextsAt(index: number): Context[] | null {
    const { site, evaluate, above } = this.choice.sites[index];
    const caller = evaluate();
    if (!caller) return null;
    const { universe } = caller;
    const contexts: Context[] = [];
    for (const { event, step, path } of caller.callsAt(site.call)) {
      if (event.callees.length > 0 && !event.callees.includes(this.callee.procedure)) continue;
      universe.allow(QUESTION_STEPS);
      const { term } = new Instantiation(universe, this.callee, step.state.memory, event.application(this.callee.procedure));
      const facts = [...this.facts.map(term), ...factsOf(path)].filter((fact) => fact !== universe.terms.true);
      if (facts.includes(universe.terms.false)) continue;
      contexts.push({ site, term, assumptions: new Assumptions(universe, facts), callers: new Callers(caller, facts, above) });
    }
    return contexts;
  }

  /** For two addresses that the function itself leaves open. */
  relate(left: Side, right: Side): CallersVerdict {
    const verdicts = new Set<CallersVerdict['verdict']>(this.choice.complete ? [] : ['may']);
    let caller: CallSite | undefined;
    for (let index = 0; index < this.choice.sites.length && !(caller && (verdicts.has('may') || verdicts.size > 1)); index++) {
      if (this.contexts[index] === undefined) this.contexts[index] = this.contextsAt(index);
      if (!this.contexts[index]) verdicts.add('may');
      for (const { site, term, assumptions, callers } of this.contexts[index] ?? []) {
        assumptions.universe.allow(QUESTION_STEPS);
        const sides = [left, right].map(({ address, size }) => ({ address: term(address), size }));
        const here = compare(assumptions, sides[0], sides[1], false);
        const above = here.verdict === 'may' ? callers.relate(sides[0], sides[1]) : undefined;
        const verdict = above?.verdict ?? here.verdict;
        verdicts.add(verdict);
        if (verdict !== 'no') caller ??= here.traced && !site.caller.model ? site : above?.caller;
      }
    }
    // With no verdict at all, no caller reaches the point; what a reader of this function expects is then the local answer.
    return { verdict: verdicts.size === 1 ? [...verdicts][0] : 'may', caller };
  }
}
