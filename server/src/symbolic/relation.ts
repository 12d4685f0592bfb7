// The relation of two addresses under a path condition, one pair of their alternatives at a time.
import type { Region } from '../program/facts';
import { congruent, substitution } from './operators';
import { apart, leavesOf, regionOf, storageOf, type Leaf } from './places';
import { relevantFacts } from './solver';
import { Contains, type Term } from './term';
import type { Terms } from './terms';
import type { Universe } from './universe';

/** Solver steps for one relation. Past them, what is still open stays `may`. */
const RELATION_STEPS = 6000;

export interface Side {
  readonly address: Term;
  readonly size: number;
  /** Where the graphs say the whole expression may point. */
  readonly region?: Region;
}

export interface Comparison {
  readonly verdict: 'must' | 'may' | 'no';
  /** They overlap only when this holds. */
  readonly condition: Term;
  readonly traced: boolean;
  readonly sameObject: boolean;
  readonly distance?: number;
}

export function rangesMeet(terms: Terms, left: Term, leftSize: Term, right: Term, rightSize: Term): Term {
  const distance = terms.subtract(right, left);
  return terms.and(terms.less(distance, leftSize), terms.less(terms.scale(distance, -1n), rightSize));
}

/** A path condition, with the pointers that it proves equal to others rewritten as those. */
export class Assumptions {
  readonly rewrite: (term: Term) => Term;

  constructor(readonly universe: Universe, readonly facts: readonly Term[]) {
    const { terms } = universe;
    const equals = new Map<Term, Term>();
    for (const fact of facts) {
      const form = fact.kind === 'zero' ? fact.args[0] : undefined;
      if (form?.atom?.pointer && !storageOf(form)) equals.set(form, terms.false);
      if (form?.kind !== 'sum' || form.args.filter((part) => part.atom?.pointer).length !== 2) continue;
      const index = form.args.findLastIndex((part) => part.atom?.pointer && !storageOf(part));
      const sign = form.coefficients[index];
      if (sign !== 1n && sign !== -1n) continue;
      if (!equals.has(form.args[index])) equals.set(form.args[index], terms.add(form.args[index], form, -sign));
    }
    this.rewrite = equals.size === 0 ? (term) => term : substitution(terms, (atom) => equals.get(atom) ?? atom);
  }

  allows(condition: Term): boolean {
    return this.universe.solver.satisfiable(condition, this.facts) !== 'no';
  }
}

/** Null and indeterminate pointers point to nothing. */
const pointsSomewhere = ({ address, base }: Leaf): boolean => (base ? base.atom!.meaning.kind !== 'undefined' : address.kind !== 'constant' || address.value !== 0n);

/** With `apartInGraphs`, only the object and the distance are left to find. */
export function compare(assumptions: Assumptions, left: Side, right: Side, apartInGraphs: boolean): Comparison {
  const { universe, facts } = assumptions;
  const { terms, solver } = universe;
  const [first, second] = [assumptions.rewrite(left.address), assumptions.rewrite(right.address)];
  const lastStep = solver.steps + RELATION_STEPS;
  const possible = (condition: Term): boolean => condition !== terms.false && (solver.steps > lastStep || assumptions.allows(condition));
  const overlaps: Term[] = [];
  const strangers: Term[] = [];
  let related = false;
  let traced = false;
  const others = leavesOf(universe, second).filter(pointsSomewhere);
  const ones = leavesOf(universe, first).filter(pointsSomewhere);
  if (apartInGraphs && !ones.some((one) => others.some((other) => one.base === other.base))) return { verdict: 'no', condition: terms.false, traced, sameObject: false };
  for (const one of ones) {
    for (const other of others) {
      const both = terms.and(one.condition, other.condition);
      if (both === terms.false) continue;
      const together = one.base === other.base && (one.base !== undefined || one.address === other.address);
      if (together) related ||= possible(both);
      else strangers.push(both);
      if (apartInGraphs || !mayMeet(universe, one, left, other, right)) continue;
      const meet = rangesMeet(terms, one.address, sizeOf(terms, left.size), other.address, sizeOf(terms, right.size));
      const overlap = terms.and(both, meet, nonNull(terms, one), nonNull(terms, other));
      const unconstrained = !together && both === terms.true && meet !== terms.false && relevantFacts(meet, facts, 1).length === 0;
      if (!unconstrained && !possible(overlap)) continue;
      // That two unrelated pointers overlap when they do is not worth saying.
      overlaps.push(together ? terms.and(both, meet) : both);
      traced ||= together || replaced(universe, one, other) || replaced(universe, other, one);
    }
  }
  const sameObject = related && !strangers.some(possible);
  const difference = congruent(terms, terms.subtract(second, first), 1n << 64n);
  const mayBeConstant = sameObject || (overlaps.length > 0 && (traced || relevantFacts(difference, facts).some(isOrdering)));
  const distance = mayBeConstant && solver.steps <= lastStep ? solver.constantOf(terms, difference, facts) : difference.kind === 'constant' ? difference.value : undefined;
  const verdict = overlaps.length === 0 ? 'no' : distance === 0n ? 'must' : 'may';
  return {
    verdict,
    condition: terms.or(...overlaps),
    traced: traced || verdict === 'must',
    sameObject: sameObject || verdict === 'must',
    distance: distance !== undefined && (sameObject || verdict === 'must') ? Number(distance) : undefined,
  };
}

const isOrdering = (fact: Term): boolean => fact.kind === 'zero' && (fact.args[0].contains & Contains.pointer) !== 0;
const sizeOf = (terms: Terms, size: number): Term => terms.constant(size === Infinity ? 1n << 64n : BigInt(size));
const nonNull = (terms: Terms, { address, base }: Leaf): Term => (address === base ? terms.truth(address) : terms.true);

function mayMeet(universe: Universe, one: Leaf, left: Side, other: Leaf, right: Side): boolean {
  if (apart(universe, one, left.size, other, right.size)) return replaced(universe, one, other) || replaced(universe, other, one);
  if (one.base === other.base || !left.region || !right.region) return true;
  const { regions } = universe;
  return regions.mayOverlap(regionOf(universe, one), left.size, right.region, right.size)
    && regions.mayOverlap(left.region, left.size, regionOf(universe, other), right.size);
}

/** Whether `block` comes from a `realloc` of the block that `other` points into, and so may lie where that did. */
function replaced(universe: Universe, block: Leaf, other: Leaf): boolean {
  const meaning = block.base?.atom!.meaning;
  if (meaning?.kind !== 'object' || !meaning.replaces) return false;
  return meaning.replaces.some((old) => leavesOf(universe, old).some((leaf) => leaf.base && (leaf.base === other.base || replaced(universe, leaf, other))));
}
