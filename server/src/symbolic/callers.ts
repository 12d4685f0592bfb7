// Aliasing among a function's inputs, taken from its callers: the state at a point is instantiated at each call of the function, and
// the question is asked again there. Facts only ever flow along a call and its own return.
import type { CallSite, Procedure } from '../program/facts';
import type { Evaluation } from './evaluation';
import type { Evaluations } from './evaluations';
import { Instantiation } from './instantiation';
import { factsOf } from './path';
import { Assumptions, compare, type Side } from './relation';
import { conjuncts, type Term } from './term';
import { once } from './universe';

const HIGHEST_CALLER = 4;
const MOST_SITES = 12;
/** The weight, in instructions, of all that is evaluated for one point, and the comparisons made in callers. */
const CALLERS_WEIGHT = 350;
const COMPARISONS = 200;
/** Once the verdict is sure to stay `may`, the search for a call to name goes on only while less than this share of both is spent. */
const NAMING_SHARE = 0.5;
/** Steps of reading back for one question in one caller. */
const QUESTION_STEPS = 500;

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
  readonly callers: () => Callers;
}

/** Charged by the plan's weights, whatever is cached, so that answers are reproducible. */
class Allowance {
  private readonly paid = new Set<Procedure>();
  comparisons = 0;

  constructor(private weight: number, private readonly scale: number) {}

  pay(caller: Procedure, weight: number, share: number): boolean {
    if (this.paid.has(caller)) return true;
    if (this.weight + weight > share * this.scale * CALLERS_WEIGHT) return false;
    this.weight += weight;
    this.paid.add(caller);
    return true;
  }
}

export class Callers {
  private readonly contexts = new Map<CallSite, Context[]>();
  private readonly sites: readonly CallSite[];

  constructor(
    private readonly evaluations: Evaluations,
    private readonly callee: Evaluation,
    private readonly facts: readonly Term[],
    private readonly allowance = new Allowance(callee.weight, evaluations.scale),
    private readonly level = 1,
  ) {
    this.sites = level > HIGHEST_CALLER ? [] : evaluations.program.callers(callee.procedure);
  }

  /** Undefined past the budget. */
  private contextsAt(site: CallSite, share: number): Context[] | undefined {
    const { evaluations, allowance, callee } = this;
    if (this.contexts.has(site)) return this.contexts.get(site);
    const { weight, evaluate } = evaluations.around(site.caller, site.point);
    const caller = allowance.pay(site.caller, weight, share) ? evaluate() : undefined;
    if (!caller) return undefined;
    const { universe } = caller;
    const contexts: Context[] = [];
    for (const { event, step, path } of caller.callsAt(site.call)) {
      if (event.callees.length > 0 && !event.callees.includes(callee.procedure)) continue;
      universe.allow(QUESTION_STEPS);
      const { term } = new Instantiation(universe, callee, step.state.memory, event.application(callee.procedure));
      const facts = [...this.facts.map(term).flatMap(conjuncts), ...factsOf(path)];
      if (facts.includes(universe.terms.false)) continue;
      const callers = once(() => new Callers(evaluations, caller, facts, allowance, this.level + 1));
      contexts.push({ site, term, assumptions: new Assumptions(universe, facts), callers });
    }
    this.contexts.set(site, contexts);
    return contexts;
  }

  /** For two addresses that the function itself leaves open. With `onlyNaming`, the verdict is known to be `may`. */
  relate(left: Side, right: Side, onlyNaming = false): CallersVerdict {
    const { sites, allowance } = this;
    const complete = !onlyNaming && sites.length > 0 && sites.length <= MOST_SITES && !this.evaluations.program.isEntry(this.callee.procedure);
    let verdict: CallersVerdict['verdict'] | undefined = complete ? undefined : 'may';
    let caller: CallSite | undefined;
    for (const site of sites.slice(0, MOST_SITES)) {
      if (caller && verdict === 'may') break;
      const share = verdict === 'may' ? NAMING_SHARE : 1;
      const contexts = allowance.comparisons < share * COMPARISONS ? this.contextsAt(site, share) : undefined;
      if (!contexts) verdict = 'may';
      for (const { term, assumptions, callers } of contexts ?? []) {
        allowance.comparisons++;
        assumptions.universe.allow(QUESTION_STEPS);
        const [first, second] = [left, right].map(({ address, size }) => ({ address: term(address), size }));
        const here = compare(assumptions, first, second, false);
        const above: CallersVerdict = here.verdict === 'may' && here.upToCallers ? callers().relate(first, second, verdict === 'may') : here;
        verdict = (verdict ?? above.verdict) === above.verdict ? above.verdict : 'may';
        if (above.verdict !== 'no') caller ??= here.traced && !site.caller.model ? site : above.caller;
      }
    }
    // With no verdict at all, no caller reaches the point; what a reader of this function expects is then the local answer.
    return { verdict: verdict ?? 'may', caller };
  }
}
