// Satisfiability of conditions. Terms that are not sums become variables, tied to their arguments by axioms where those are
// linear. The search solves the plain constraints, then splits only on a disjunction that the model found violates.
import { abs, ceilDivide, floorDivide } from './integers';
import { combine, constantRow, solveLinear, valueIn, variableRow, type Budget, type Model, type Row } from './linear';
import { atomsOf, conjuncts, isCondition, type Term } from './term';
import type { Terms } from './terms';

export type Answer = 'yes' | 'no' | 'unknown';

/** Rows combined for one question: about a millisecond. Conditions from real code that need more are rarely decided by more. */
const QUESTION_STEPS = 1500;
/** Facts taken from a path, nearest to the question first. */
const RELEVANT_FACTS = 24;

type Formula =
  | { readonly kind: 'zero' | 'atMostZero'; readonly row: Row }
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Formula[] };

const zero = (row: Row): Formula => ({ kind: 'zero', row });
const atMostZero = (row: Row): Formula => ({ kind: 'atMostZero', row });
const atLeast = (row: Row, bound: bigint): Formula => atMostZero(combine(row, -1n, constantRow(bound), 1n));
const atMost = (row: Row, bound: bigint): Formula => atMostZero({ ...row, constant: row.constant - bound });
const all = (...parts: Formula[]): Formula => ({ kind: 'and', parts });
const any = (...parts: Formula[]): Formula => ({ kind: 'or', parts });
const within = (row: Row, low: bigint, high: bigint): Formula => all(atLeast(row, low), atMost(row, high));

function rowOf(term: Term): Row {
  if (term.kind === 'constant') return constantRow(term.value);
  return term.kind === 'sum'
    ? { variables: term.args.map((arg) => arg.id), coefficients: term.coefficients, constant: term.value }
    : variableRow(term.id);
}

function holds(formula: Formula, model: Model): boolean {
  switch (formula.kind) {
    case 'zero': return valueIn(model, formula.row) === 0n;
    case 'atMostZero': return valueIn(model, formula.row) <= 0n;
    case 'and': return formula.parts.every((part) => holds(part, model));
    case 'or': return formula.parts.some((part) => holds(part, model));
  }
}

/** One question, as formulas. */
class Problem {
  readonly formulas: Formula[] = [];
  private readonly defined = new Set<Term>();
  private readonly translated = new Map<Term, Formula>();

  assert(condition: Term): void {
    // The condition goes ahead of its axioms, so that the search splits on it first.
    const at = this.formulas.push(all()) - 1;
    this.formulas[at] = this.formula(condition, true);
  }

  private formula(condition: Term, positive: boolean): Formula {
    let formula = positive ? this.translated.get(condition) : undefined;
    if (!formula) {
      formula = this.translate(condition, positive);
      if (positive) this.translated.set(condition, formula);
    }
    return formula;
  }

  private translate(condition: Term, positive: boolean): Formula {
    const { kind, args } = condition;
    if (kind === 'not') return this.formula(args[0], !positive);
    if (kind === 'and' || kind === 'or')
      return { kind: (kind === 'and') === positive ? 'and' : 'or', parts: args.map((arg) => this.formula(arg, positive)) };
    if (kind === 'constant') return (condition.value !== 0n) === positive ? all() : any();
    const row = this.row(args[0]);
    if (kind === 'atMostZero') return positive ? atMostZero(row) : atLeast(row, 1n);
    if (positive) return zero(row);
    return args[0].low === 0n ? atLeast(row, 1n) : any(atLeast(row, 1n), atMost(row, -1n));
  }

  row(term: Term): Row {
    if (term.kind === 'sum') for (const part of term.args) this.define(part);
    else if (term.kind !== 'constant') this.define(term);
    return rowOf(term);
  }

  private define(term: Term): void {
    if (this.defined.has(term)) return;
    this.defined.add(term);
    const self = variableRow(term.id);
    const axiom = this.axiom(term, self);
    this.formulas.push(within(self, term.low, term.high));
    if (axiom) this.formulas.push(axiom);
  }

  private axiom(term: Term, self: Row): Formula | undefined {
    const [first, second, third] = term.args;
    const equals = (row: Row): Formula => zero(combine(self, 1n, row, -1n));
    const either = (condition: Term, then: Row, otherwise: Row): Formula =>
      any(all(this.formula(condition, true), equals(then)), all(this.formula(condition, false), equals(otherwise)));
    if (isCondition(term)) return either(term, constantRow(1n), constantRow(0n));
    if (term.kind === 'choice') return either(first, this.row(second), this.row(third));
    const quotient = variableRow(-1 - term.id);
    if (term.kind === 'wrap') {
      const turns = within(quotient, ceilDivide(first.low - term.high, term.value), floorDivide(first.high - term.low, term.value));
      return all(equals(combine(this.row(first), 1n, quotient, -term.value)), turns);
    }
    if (second?.kind !== 'constant') return undefined;
    if (term.kind === 'shiftRight' && second.value >= 0n && second.value < 128n) {
      return within(combine(this.row(first), 1n, self, -(1n << second.value)), 0n, (1n << second.value) - 1n);
    }
    if ((term.kind !== 'divide' && term.kind !== 'remainder') || second.value === 0n) return undefined;
    const dividend = this.row(first);
    const remainder = combine(dividend, 1n, term.kind === 'divide' ? self : quotient, -second.value);
    const limit = abs(second.value) - 1n;
    const sign = any(all(atLeast(dividend, 0n), atLeast(remainder, 0n)), all(atMost(dividend, -1n), atMost(remainder, 0n)));
    return all(within(remainder, -limit, limit), sign, term.kind === 'remainder' ? equals(remainder) : all());
  }
}

interface Constraints {
  readonly equations: readonly Row[];
  readonly inequalities: readonly Row[];
  readonly disjunctions: readonly (readonly Formula[])[];
}

function search(known: Constraints, added: Formula, budget: Budget): Model | 'no' | 'unknown' {
  const equations = [...known.equations];
  const inequalities = [...known.inequalities];
  const disjunctions = [...known.disjunctions];
  const add = (formula: Formula): void => {
    if ('row' in formula) (formula.kind === 'zero' ? equations : inequalities).push(formula.row);
    else if (formula.kind === 'and') formula.parts.forEach(add);
    else disjunctions.push(formula.parts);
  };
  add(added);
  if ((budget.steps -= 2 + disjunctions.length) < 0) return 'unknown';
  const outcome = solveLinear(equations, inequalities, budget);
  let alternatives: readonly Formula[];
  if (outcome.kind === 'model') {
    const violated = disjunctions.findIndex((parts) => !parts.some((part) => holds(part, outcome.model)));
    if (violated < 0) return outcome.model;
    [alternatives] = disjunctions.splice(violated, 1);
  } else if (outcome.kind === 'split') alternatives = [zero(outcome.row), atLeast(outcome.row, 1n), atMost(outcome.row, -1n)];
  else return outcome.kind === 'contradiction' ? 'no' : 'unknown';
  for (const alternative of alternatives) {
    const result = search({ equations, inequalities, disjunctions }, alternative, budget);
    if (result !== 'no') return result;
  }
  return 'no';
}

/** The facts that share atoms with `subject`, directly or through each other; nearest first. */
export function relevantFacts(subject: Term, facts: readonly Term[], limit = RELEVANT_FACTS): Term[] {
  const atoms = new Set(atomsOf(subject));
  const chosen: Term[] = [];
  for (let rest = facts; chosen.length < limit; ) {
    const near = rest.filter((fact) => atomsOf(fact).some((atom) => atoms.has(atom)));
    if (near.length === 0) break;
    const taken = new Set(near);
    rest = rest.filter((fact) => !taken.has(fact));
    for (const fact of near) for (const atom of atomsOf(fact)) atoms.add(atom);
    chosen.push(...near);
  }
  return chosen.slice(0, limit);
}

/** Counts its steps, so that its users can budget many questions. */
export class Solver {
  steps = 0;

  private solve(conditions: readonly Term[], observed?: Term): Model | 'no' | 'unknown' {
    const problem = new Problem();
    for (const condition of conditions) problem.assert(condition);
    if (observed) problem.row(observed);
    const budget = { steps: QUESTION_STEPS };
    const result = search({ equations: [], inequalities: [], disjunctions: [] }, all(...problem.formulas), budget);
    this.steps += QUESTION_STEPS - budget.steps + problem.formulas.length;
    return result;
  }

  /** Whether `goal` can hold, given those of the `facts` that bear on it. */
  satisfiable(goal: Term, facts: readonly Term[] = []): Answer {
    if (goal.kind === 'constant') return goal.value === 0n ? 'no' : 'yes';
    const result = this.solve([goal, ...relevantFacts(goal, facts)]);
    return typeof result === 'string' ? result : 'yes';
  }

  /** Decides a long conjunction one group of related conjuncts at a time. */
  consistent(conditions: readonly Term[]): Answer {
    let answer: Answer = 'yes';
    for (let rest = conditions.flatMap(conjuncts); rest.length > 0; ) {
      const group = [rest[0], ...relevantFacts(rest[0], rest.slice(1), Infinity)];
      // Normal forms leave no lone comparison of atoms that cannot hold.
      const result = group.length === 1 && group[0].weight <= 4 && group[0].kind !== 'constant' ? undefined : this.solve(group);
      if (result === 'no') return result;
      if (result === 'unknown') answer = result;
      rest = rest.filter((condition) => !group.includes(condition));
    }
    return answer;
  }

  /** The only value that `facts` leave `term`. */
  constantOf(terms: Terms, term: Term, facts: readonly Term[]): bigint | undefined {
    if (term.kind === 'constant') return term.value;
    const model = this.solve(relevantFacts(term, facts), term);
    if (typeof model === 'string') return undefined;
    const value = valueIn(model, rowOf(term));
    return this.satisfiable(terms.not(terms.equal(term, terms.constant(value))), facts) === 'no' ? value : undefined;
  }
}
