// When a path counts as shown. That the solver finds no contradiction is not enough: programs rely on invariants that no one
// function shows, so two tests of unrelated unknowns may never pass together, and two unknown indices may never be equal.
import type { Place, Term, Trace } from '../symbolic/api';
import { relevantFacts } from '../symbolic/solver';
import { atomsOf, conjuncts, Contains, isCondition } from '../symbolic/term';
import type { Timeline } from './timeline';

/** A higher bound comes from the counter's type, not from the code. */
const MOST_TRIPS = 1n << 20n;

/** The atoms of a term whose values the program around this function decides. */
export function unknownsOf(term: Term): Term[] {
  if (isDispatch(term)) return [];
  return atomsOf(term).filter(({ atom }) => {
    const meaning = atom!.meaning;
    return meaning.kind !== 'counter' && meaning.kind !== 'object' && !(meaning.kind === 'free' && meaning.model);
  });
}

/** A test of which target a function pointer holds. Only traced targets have events, so it is no further doubt. */
function isDispatch(term: Term): boolean {
  if (term.kind === 'not') return isDispatch(term.args[0]);
  return term.kind === 'zero' && term.args[0].args.some(({ atom }) =>
    atom?.meaning.kind === 'object' && atom.meaning.storage.kind === 'global' && atom.meaning.storage.symbol.type.kind === 'function');
}

const answers = new WeakMap<Term, 'yes' | 'no' | 'unknown'>();

/** Whether `goal` can hold together with the parts of `given` that bear on it. */
function satisfiable(trace: Trace, goal: Term, given: Term): 'yes' | 'no' | 'unknown' {
  const question = trace.terms.and(goal, ...relevantFacts(goal, conjuncts(given)));
  if (question === trace.terms.false || given === trace.terms.false) return 'no';
  let answer = answers.get(question);
  if (!answer) answers.set(question, (answer = trace.feasible(question)));
  return answer;
}

export function implies(trace: Trace, premise: Term, conclusion: Term): boolean {
  return satisfiable(trace, trace.terms.not(conclusion), premise) === 'no';
}

/** Whether some run has `condition`, where it has `given`. The solver need not finish on the rest of a long path. */
export function isFeasible(trace: Trace, condition: Term, given: Term): boolean {
  const both = trace.terms.and(condition, given);
  if (both === trace.terms.false) return false;
  return satisfiable(trace, trace.terms.and(...without(condition, given)), given) === 'yes' && trace.feasible(both) !== 'no';
}

export function nonNull({ terms }: Trace, pointer: Term): Term {
  return terms.not(terms.equal(pointer, terms.constant(0n)));
}

/** The conjuncts of `condition` that are not among those of `given`. */
export function without(condition: Term, given: Term): Term[] {
  const known = new Set(conjuncts(given));
  return conjuncts(condition).filter((part) => !known.has(part));
}

/** The parts of `condition` that rest on unknowns and do not follow from `given`. */
export function residue(timeline: Timeline, condition: Term, given: Term): Term[] {
  return without(condition, given).filter((part) =>
    unknownsOf(part).length > 0 && !timeline.isReturnOfCallee(part) && !implies(timeline.trace, given, part));
}

/**
 * Whether one run passes both guards. One of them must bring the other with it, or test only unknowns that the other
 * tests too, or both test parameters alone: then the solver has seen all that ties them.
 */
export function bothHappen(timeline: Timeline, first: Term, second: Term, assumed: Term = timeline.trace.terms.true): boolean {
  const { trace } = timeline;
  const { terms } = trace;
  if (terms.and(first, second, assumed) === terms.false) return false;
  const differing = [...without(first, second), ...without(second, first)].filter((part) => !timeline.isReturnOfCallee(part));
  const tested = terms.and(assumed, ...differing);
  if (!isFeasible(trace, tested, terms.and(...without(terms.and(first, second), tested)))) return false;
  if (passesPossibleExit(timeline, terms.and(first, assumed), second)) return false;
  const parts = residue(timeline, second, terms.and(first, assumed));
  const tests = parts.map(unknownsOf);
  const later = new Set(tests.flat());
  if (later.size === 0) return true;
  const earlier = new Set(residue(timeline, first, terms.and(second, assumed)).flatMap(unknownsOf));
  const all = [...earlier, ...later];
  if (earlier.size === 0) return true;
  if (parts.some(masksChoice)) return false;
  if (all.every(isParameter)) return true;
  // A test that mixes in a new unknown, such as an error code from a callee, may be just what rules the first guard out.
  const mixed = tests.some((test) => test.some((unknown) => earlier.has(unknown)) && test.some((unknown) => !earlier.has(unknown)));
  return !mixed && !all.some(isWidened) && new Set(all).size === Math.max(earlier.size, later.size);
}

/** The solver does not look into bit operations, so it misses what `flags & MASK` says about the branch that chose `flags`. */
function masksChoice(term: Term): boolean {
  return (term.contains & Contains.choice) !== 0 && (term.kind.startsWith('bit') || term.args.some(masksChoice));
}

/** Whether the run goes through a side branch that ends by calling a function we cannot see, like `die("why")`, which may never return. */
function passesPossibleExit(timeline: Timeline, first: Term, second: Term): boolean {
  const { trace } = timeline;
  return timeline.all('call').some(({ event: { call, callees, procedure, point, guard } }) => {
    if (callees.length > 0 || call.callee.kind !== 'global' || call.result || !call.args.some(({ kind }) => kind === 'string')) return false;
    const { instructions, terminator } = procedure.ir.blocks[point.block];
    const branch = trace.terms.and(...without(guard, second));
    return terminator.op === 'jump' && point.index === instructions.length - 1
      && !implies(trace, second, branch) && implies(trace, trace.terms.and(first, second), branch);
  });
}

/** An object's address, or the counter of a loop whose trips the code itself limits. */
export function isKnown(trace: Trace, atom: Term, condition: Term): boolean {
  const { kind } = atom.atom!.meaning;
  return kind === 'object' || (kind === 'counter' && implies(trace, condition, trace.terms.less(atom, trace.terms.constant(MOST_TRIPS))));
}

export function isParameter({ atom }: Term): boolean {
  return atom?.meaning.kind === 'parameter';
}

export function isWidened({ atom }: Term): boolean {
  return atom?.meaning.kind === 'widened';
}

/**
 * The condition under which an address leads to a place by assignments that the program makes. Reading an array back also
 * yields places "if these two unknown indices happen to be equal"; those count only where `guard` says that they are.
 */
export function tracedCondition({ terms }: Trace, { condition }: Place, guard: Term): Term {
  if (condition === terms.true) return guard;
  const refuted = coincidences(condition, new Set(conjuncts(guard)));
  return terms.and(guard, condition, ...refuted.map((equality) => terms.not(equality)));
}

/** When an address leads into the object at `base`, wherever in it. One that is `accessed` is not null. */
export function leadsTo(trace: Trace, address: Term, base: Term, accessed = false): Term {
  const places = trace.places(address).filter((place) => place.base || !accessed);
  const inside = places.filter((place) => place.base === base);
  if (inside.length === places.length) return trace.terms.true;
  return trace.terms.or(...inside.map((place) => tracedCondition(trace, place, trace.terms.true)));
}

function coincidences(condition: Term, seen: Set<Term>): Term[] {
  if (seen.has(condition) || !isCondition(condition)) return [];
  seen.add(condition);
  if (condition.kind !== 'zero') return condition.args.flatMap((part) => coincidences(part, seen));
  const [difference] = condition.args;
  const ofIndices = difference.kind === 'sum' && difference.args.length > 1 && !(difference.contains & (Contains.pointer | Contains.choice));
  return ofIndices ? [condition] : [];
}
