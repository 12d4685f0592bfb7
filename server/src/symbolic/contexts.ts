// A state with guarded values, unfolded into contexts: each a condition and one plain value per expression.
// It splits only on conditions that the user's names can say.
import { describeExpression } from '../c/describe';
import type { Value } from '../ir/ir';
import { isComputed } from './arithmetic';
import { describe, phrase } from './describe';
import type { Evaluation } from './evaluation';
import { currentNames, inputNames, spelled, type Names } from './names';
import { substitution } from './operators';
import { factsOf } from './path';
import { print } from './print';
import type { Step } from './state';
import { Contains, type Term } from './term';
import { remembered } from './universe';

/** More contexts than this are not read by anybody; the values that still differ are then left unknown. */
const MOST_CONTEXTS = 16;
export const UNKNOWN = '?';

export interface Contexts {
  contexts: { condition: string; values: string[] }[];
  exact: boolean;
}

interface Subject {
  readonly value: Value;
  readonly term: Term;
}

export function contextsOf(evaluation: Evaluation, step: Step, token: number, subjects: readonly Subject[]): Contexts {
  return new Unfolding(evaluation, step, token).unfold(subjects);
}

class Unfolding {
  private exact = true;
  private readonly path: readonly Term[];
  private readonly inputs: Names;
  private readonly names: Names;
  private readonly sayable = new Map<Term, boolean>();

  constructor(private readonly evaluation: Evaluation, step: Step, token: number) {
    this.path = factsOf(step.state.path);
    this.inputs = inputNames(evaluation);
    this.names = currentNames(evaluation, step, token, this.inputs);
  }

  unfold(subjects: readonly Subject[]): Contexts {
    const { universe } = this.evaluation;
    const { terms } = universe;
    const found = new Map<string, { conditions: Term[]; values: string[] }>();
    const pending = [{ assumed: [] as Term[], open: subjects.map(({ term }) => term) }];
    for (const { assumed, open } of pending) {
      const facts = [...assumed, ...this.path];
      const settled = open.map(substitution(terms, (atom) => atom, -1, (condition) => this.decide(condition, facts)));
      const split = settled.map((term) => this.firstSplit(term)).find((condition) => condition);
      if (split && pending.length < 2 * MOST_CONTEXTS - 1) {
        pending.push({ assumed: [split, ...assumed], open: settled }, { assumed: [terms.not(split), ...assumed], open: settled });
        continue;
      }
      const values = settled.map((term, index) => this.textOf(term, subjects[index], facts));
      remembered(found, values.join('\n'), () => ({ conditions: [], values })).conditions.push(terms.and(...assumed));
    }
    const contexts = [...found.values()].map(({ conditions, values }) => {
      const own = found.size > 1 ? terms.or(...conditions) : terms.true;
      // The path holds in every context, so it may be left out when it makes the condition too long.
      const whole = describe(universe, terms.and(own, ...this.path), [], this.names);
      const brief = phrase(universe, own, this.path, this.names);
      this.exact &&= brief.exact;
      return { values, whole, brief: brief.text };
    });
    const distinct = new Set(contexts.map(({ whole }) => whole)).size === contexts.length;
    return {
      contexts: contexts.map(({ values, whole, brief }) => ({ condition: (distinct ? whole : brief) ?? 'true', values })),
      exact: this.exact,
    };
  }

  private decide(condition: Term, facts: readonly Term[]): Term {
    const { terms, solver } = this.evaluation.universe;
    if (facts.includes(condition)) return terms.true;
    if (facts.includes(terms.not(condition)) || solver.satisfiable(condition, facts) === 'no') return terms.false;
    return solver.satisfiable(terms.not(condition), facts) === 'no' ? terms.true : condition;
  }

  private firstSplit(term: Term): Term | undefined {
    if (!(term.contains & Contains.choice)) return undefined;
    if (term.kind !== 'choice') return term.args.map((arg) => this.firstSplit(arg)).find((condition) => condition);
    const [condition] = term.args;
    return remembered(this.sayable, condition, () => phrase(this.evaluation.universe, condition, this.path, this.names).exact)
      ? condition
      : undefined;
  }

  private textOf(term: Term, { value, term: whole }: Subject, facts: readonly Term[]): string {
    const { universe, procedure } = this.evaluation;
    const { terms, solver } = universe;
    const { type } = value;
    const unset = (term.contains & Contains.undefined) !== 0;
    if (unset && !(term.contains & Contains.choice)) return 'undefined';
    const constant = isComputed(type) && !unset ? solver.constantOf(terms, term, facts) : undefined;
    const known = constant === undefined ? term : terms.constant(constant);
    const printable = isComputed(type) && !unset;
    const call = universe.results.get(whole)?.origin;
    const text = (printable || known.atom ? print(terms, this.inputs, known, type) : undefined) ?? (call && spelled(procedure, call)?.text);
    if (text !== undefined) return text;
    this.exact &&= !(known.contains & Contains.widened);
    const relative = printable ? print(terms, this.names, this.names.express(known), type) : undefined;
    // A variable's own name says nothing, unless it is a loop's counter.
    const isOwnName = value.origin && relative === describeExpression(value.origin);
    if (relative !== undefined && (!isOwnName || (known.contains & Contains.counter) !== 0)) return relative;
    this.exact = false;
    return UNKNOWN;
  }
}
