// When a path counts as shown. That the solver finds no contradiction is not enough: programs rely on invariants that no one
// function shows, so two tests of unrelated unknowns may never pass together, and two unknown pointers may never be equal.
import type { Place, Term, Trace } from '../symbolic/api';
import { atomsOf, conjuncts, isCondition } from '../symbolic/term';

/** The atoms of a term whose values the program around this function decides. */
export function unknownsOf(term: Term): Term[] {
  return atomsOf(term).filter(({ atom }) => {
    const meaning = atom!.meaning;
    return meaning.kind !== 'counter' && meaning.kind !== 'object' && !(meaning.kind === 'free' && meaning.model);
  });
}

export function implies(trace: Trace, premise: Term, conclusion: Term): boolean {
  return conclusion === trace.terms.true || trace.feasible(premise, trace.terms.not(conclusion)) === 'no';
}

export function nonNull({ terms }: Trace, pointer: Term): Term {
  return terms.not(terms.equal(pointer, terms.constant(0n)));
}

/** The parts of `condition` that rest on unknowns and do not follow from `given`. */
export function residue(trace: Trace, condition: Term, given: Term): Term[] {
  const known = new Set(conjuncts(given));
  return conjuncts(condition).filter((part) => !known.has(part) && unknownsOf(part).length > 0 && !implies(trace, given, part));
}

/**
 * Whether one run passes both guards. One of them must bring the other with it, or they must test the same unknowns,
 * or parameters alone: then the solver has seen all that ties them.
 */
export function bothHappen(trace: Trace, first: Term, second: Term, assumed: Term = trace.terms.true): boolean {
  if (trace.feasible(first, second, assumed) !== 'yes') return false;
  const { terms } = trace;
  const later = new Set(residue(trace, second, terms.and(first, assumed)).flatMap(unknownsOf));
  if (later.size === 0) return true;
  const earlier = new Set(residue(trace, first, terms.and(second, assumed)).flatMap(unknownsOf));
  const all = [...earlier, ...later];
  if (earlier.size === 0 || all.every(isParameter)) return true;
  return !all.some(isWidened) && all.every((unknown) => earlier.has(unknown) && later.has(unknown));
}

export function isParameter({ atom }: Term): boolean {
  return atom?.meaning.kind === 'parameter';
}

export function isWidened({ atom }: Term): boolean {
  return atom?.meaning.kind === 'widened';
}

/**
 * The condition under which an address leads to a place by assignments that the program makes. Reading memory back also
 * yields places "if these two unknown addresses happen to be equal"; those count only where `guard` says that they are.
 */
export function tracedCondition(trace: Trace, { condition }: Place, guard: Term): Term {
  const { terms } = trace;
  if (condition === terms.true) return guard;
  const refuted = coincidences(condition, new Set()).filter((equality) => !implies(trace, guard, equality));
  return terms.and(guard, condition, ...refuted.map((equality) => terms.not(equality)));
}

function coincidences(condition: Term, seen: Set<Term>): Term[] {
  if (seen.has(condition) || !isCondition(condition)) return [];
  seen.add(condition);
  if (condition.kind === 'zero') return atomsOf(condition).length > 1 && unknownsOf(condition).length > 0 ? [condition] : [];
  return condition.args.flatMap((part) => coincidences(part, seen));
}
