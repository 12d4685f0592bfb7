// Conditions made short: what the path already says is left out, and so is what the user's names cannot say.
// The text is implied by the condition, so "only when" stays true.
import type { Names } from './names';
import { print } from './print';
import { atomsOf, conjuncts, constantPart, type Term } from './term';
import type { Terms } from './terms';
import { remembered, type Universe } from './universe';

/** Solver steps for one condition. */
const SIMPLIFICATION_STEPS = 2000;
/** A heavier comparison has no short text. */
const HEAVIEST_COMPARISON = 40;
const LONGEST_CONDITION = 80;

function literalsOf(condition: Term): Term[] {
  return condition.kind === 'and' || condition.kind === 'or' ? condition.args.flatMap(literalsOf) : [condition];
}

/** `a <= b && a >= b` is `a == b`, and its negation likewise. */
function withEquations(terms: Terms, condition: Term): Term {
  if (condition.kind === 'or') return terms.not(withEquations(terms, terms.not(condition)));
  const parts = new Set(conjuncts(condition));
  for (const part of [...parts]) {
    if (part.kind !== 'atMostZero' || !parts.delete(terms.atMost(terms.false, part.args[0]))) continue;
    parts.delete(part);
    parts.add(terms.zero(part.args[0]));
  }
  return terms.and(...parts);
}

/** A condition that is equivalent where `facts` hold. */
function simplify(universe: Universe, condition: Term, facts: readonly Term[]): Term {
  const { terms, solver } = universe;
  const lastStep = solver.steps + SIMPLIFICATION_STEPS;
  const impossible = (goal: Term, given: readonly Term[]): boolean => solver.steps < lastStep && solver.satisfiable(goal, given) === 'no';
  const reduce = (part: Term, given: readonly Term[]): Term => {
    if (part.kind !== 'and' && part.kind !== 'or')
      return impossible(part, given) ? terms.false : impossible(terms.not(part), given) ? terms.true : part;
    // Each argument matters only where its siblings leave the result open. The heaviest go first, so that light ones stay.
    const args = part.args.toSorted((left, right) => right.weight - left.weight);
    args.forEach((arg, index) => {
      const siblings = args.filter((_, other) => other !== index).map((sibling) => (part.kind === 'and' ? sibling : terms.not(sibling)));
      args[index] = reduce(arg, [...siblings, ...given]);
    });
    return withEquations(terms, terms[part.kind](...args));
  };
  const reduced = reduce(condition, facts);
  const [atom, ...others] = atomsOf(reduced);
  if (reduced.weight <= 4 || others.length > 0) return reduced;
  const equivalent = (other: Term): boolean =>
    impossible(terms.and(reduced, terms.not(other)), facts) && impossible(terms.and(other, terms.not(reduced)), facts);
  const bounds = new Set(literalsOf(reduced).map((literal) => -constantPart((literal.kind === 'not' ? literal.args[0] : literal).args[0])));
  const candidates = [...bounds].flatMap((bound) => [bound, bound - 1n, bound + 1n]).map((bound) => terms.constant(bound))
    .flatMap((bound) => [terms.equal(atom, bound), terms.atMost(atom, bound)]);
  return [...new Set(candidates)].flatMap((candidate) => [candidate, terms.not(candidate)]).find(equivalent) ?? reduced;
}

/** `exact` when nothing had to be left out. */
export function phrase(universe: Universe, condition: Term, facts: readonly Term[], names: Names): { text: string | undefined; exact: boolean } {
  const { terms } = universe;
  let exact = true;
  const texts = new Map<Term, string | null>();
  const sayable = (part: Term): Term => {
    if (part.kind === 'and' || part.kind === 'or') return terms[part.kind](...part.args.map(sayable));
    const text =
      part.weight > HEAVIEST_COMPARISON
        ? undefined
        : (remembered(texts, part, () => print(terms, names, names.express(part)) ?? null) ?? undefined);
    if (text !== undefined && text.length <= LONGEST_CONDITION) return part;
    exact = false;
    return terms.true;
  };
  if (!literalsOf(condition).some((literal) => sayable(literal) !== terms.true)) return { text: undefined, exact };
  const direct = sayable(condition);
  exact = true;
  const simple = simplify(universe, condition, facts);
  const weaker = sayable(simple);
  // Simplifying may have dropped a part that could be said, as following from one that cannot.
  let kept = names.express(weaker === simple ? simple : simplify(universe, terms.and(direct, weaker), facts));
  for (;;) {
    const text = kept.kind === 'constant' ? undefined : print(terms, names, kept);
    if (text === undefined || text.length <= LONGEST_CONDITION) return { text, exact };
    exact = false;
    kept = kept.kind === 'and' ? terms.and(...kept.args.toSorted((left, right) => left.weight - right.weight).slice(0, -1)) : terms.true;
  }
}

export function describe(universe: Universe, condition: Term, facts: readonly Term[], names: Names): string | undefined {
  return phrase(universe, condition, facts, names).text;
}
