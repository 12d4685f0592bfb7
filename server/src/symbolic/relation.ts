// The relation of two addresses under a path condition, one pair of their alternatives at a time.
import type { Region } from '../program/facts';
import { areKin } from './kinship';
import { read } from './memory';
import { congruent, substitution } from './operators';
import { apart, baseOf, leavesOf, regionOf, storageOf, type Leaf } from './places';
import { atomsOf, type Term } from './term';
import type { Terms } from './terms';
import { remembered, type Universe } from './universe';

/** Solver steps for one relation. Past them, what is still open stays `may`. */
const RELATION_STEPS = 2500;
/** Stores that may or may not have changed a pointer, looked through for one relation. Each doubles the cases. */
const STORES_PASSED = 3;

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
  /** For `may`: what is open depends on the function's inputs alone, so its callers may settle it. */
  readonly upToCallers: boolean;
}

export function rangesMeet(terms: Terms, left: Term, leftSize: Term, right: Term, rightSize: Term): Term {
  const distance = terms.subtract(right, left);
  return terms.and(terms.less(distance, leftSize), terms.less(terms.scale(distance, -1n), rightSize));
}

/** A path condition, with the pointers that it proves equal to others rewritten as those. */
export class Assumptions {
  readonly rewrite: (term: Term) => Term;
  private readonly answers = new Map<Term, boolean>();
  private readonly leaves = new Map<Term, readonly Leaf[]>();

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
    const replace = (atom: Term): Term => {
      const { meaning } = atom.atom!;
      if (equals.has(atom) || meaning.kind !== 'load') return equals.get(atom) ?? atom;
      const address = this.rewrite(meaning.address);
      return address === meaning.address || !baseOf(address) ? atom : read(universe, meaning.memory, address, meaning.type);
    };
    this.rewrite = equals.size === 0 ? (term) => term : substitution(terms, replace);
  }

  allows(condition: Term): boolean {
    if (condition.kind === 'constant') return condition.value !== 0n;
    return remembered(this.answers, condition, () => this.universe.solver.satisfiable(condition, this.facts) !== 'no');
  }

  /** The alternatives of an address that the path allows and that point to something. */
  leavesOf(address: Term): readonly Leaf[] {
    return remembered(this.leaves, address, () =>
      leavesOf(this.universe, this.rewrite(address)).filter((leaf) => pointsSomewhere(leaf) && this.allows(leaf.condition)));
  }

  /** Whether the path compares these two pointers with each other. */
  compares(one: Leaf, other: Leaf): boolean {
    return this.facts.some((fact) => atomsOf(fact).includes(one.base ?? one.address) && atomsOf(fact).includes(other.base ?? other.address));
  }
}

/** Null and indeterminate pointers point to nothing. */
const pointsSomewhere = ({ address, base }: Leaf): boolean =>
  base ? base.atom!.meaning.kind !== 'undefined' : address.kind !== 'constant' || address.value !== 0n;

/** With `apartInGraphs`, only the object and the distance are left to find. */
export function compare(assumptions: Assumptions, left: Side, right: Side, apartInGraphs: boolean): Comparison {
  const { universe, facts } = assumptions;
  const { terms, solver } = universe;
  const lastStep = solver.steps + RELATION_STEPS;
  const possible = (condition: Term): boolean => condition !== terms.false && (solver.steps > lastStep || assumptions.allows(condition));
  const overlaps: Term[] = [];
  const strangers: Term[] = [];
  let related = false;
  let traced = false;
  let kin = false;
  let upToCallers = true;
  for (const one of assumptions.leavesOf(left.address)) {
    for (const other of assumptions.leavesOf(right.address)) {
      const both = terms.and(one.condition, other.condition);
      if (both === terms.false) continue;
      const together = one.base === other.base && (one.base !== undefined || one.address === other.address);
      if (together) related ||= possible(both);
      else strangers.push(both);
      if (apartInGraphs || !mayMeet(universe, one, left, other, right)) continue;
      const meet = (): Term => rangesMeet(terms, one.address, sizeOf(terms, left.size), other.address, sizeOf(terms, right.size));
      if (together || assumptions.compares(one, other)) {
        if (!possible(terms.and(both, meet()))) continue;
      } else if (overlaps.length === 0 && !possible(both)) continue;
      // That two unrelated pointers overlap when they do is not worth saying.
      overlaps.push(together ? terms.and(both, meet()) : both);
      traced ||= together || replaced(universe, one, other) || replaced(universe, other, one);
      kin ||= !traced && areKin(universe, one, left.size, other, right.size);
      upToCallers &&= together
        ? atomsOf(overlaps[overlaps.length - 1]).some(isInput)
        : isKnownToCallers(one.base) && isKnownToCallers(other.base);
    }
  }
  const sameObject = related && !strangers.some(possible);
  let distance: bigint | undefined;
  if (sameObject || (overlaps.length > 0 && !related && isEqualByPath(assumptions, left, right))) {
    const difference = congruent(terms, terms.subtract(assumptions.rewrite(right.address), assumptions.rewrite(left.address)), 1n << 64n);
    if (difference.kind === 'constant' || solver.steps <= lastStep) distance = solver.constantOf(terms, difference, facts);
  }
  if (overlaps.length > 0 && distance === 0n)
    return { verdict: 'must', condition: terms.true, traced: true, sameObject: true, distance: 0, upToCallers };
  return {
    verdict: overlaps.length > 0 ? 'may' : 'no',
    condition: terms.or(...overlaps),
    traced: traced || kin,
    sameObject,
    distance: sameObject && distance !== undefined ? Number(distance) : undefined,
    upToCallers,
  };
}

function isEqualByPath({ facts }: Assumptions, left: Side, right: Side): boolean {
  const mentions = (fact: Term, { address }: Side): boolean =>
    atomsOf(address).some((atom) => atom.atom!.pointer && atomsOf(fact).includes(atom));
  return left.address === right.address || facts.some((fact) => fact.kind === 'zero' && mentions(fact, left) && mentions(fact, right));
}

/** A parameter, or a read that stopped at the entry or at a store whose address a caller may know. */
function isInput(atom: Term): boolean {
  const { meaning } = atom.atom!;
  if (meaning.kind !== 'load') return meaning.kind === 'parameter';
  const { memory, address } = meaning;
  return (memory.kind === 'entry' ? memory.time === 0 : 'extent' in memory) && isKnownToCallers(baseOf(address));
}

const isKnownToCallers = (base: Term | undefined): boolean => base !== undefined && (storageOf(base) !== undefined || isInput(base));
const sizeOf = (terms: Terms, size: number): Term => terms.constant(size === Infinity ? 1n << 64n : BigInt(size));

function mayMeet(universe: Universe, one: Leaf, left: Side, other: Leaf, right: Side): boolean {
  if (apart(universe, one, left.size, other, right.size)) return replaced(universe, one, other) || replaced(universe, other, one);
  if (storageOf(other.base) && eitherWayApart(universe, one, left.size, other, right.size)) return false;
  if (storageOf(one.base) && eitherWayApart(universe, other, right.size, one, left.size)) return false;
  if (one.base === other.base || !left.region || !right.region) return true;
  const { regions } = universe;
  return regions.mayOverlap(regionOf(universe, one), left.size, right.region, right.size)
    && regions.mayOverlap(left.region, left.size, regionOf(universe, other), right.size);
}

/** A pointer whose read stopped at the store of another is the one stored or the one before: whether both miss the `object`. */
function eitherWayApart(universe: Universe, loaded: Leaf, size: number, object: Leaf, objectSize: number, stores = 0): boolean {
  const { terms } = universe;
  const meaning = loaded.base?.atom!.meaning;
  if (meaning?.kind !== 'load' || meaning.memory.kind !== 'store' || stores === STORES_PASSED) return false;
  const { memory, address, type } = meaning;
  if (memory.type.kind !== 'pointer' || memory.type.size !== type.size) return false;
  const offset = terms.subtract(loaded.address, loaded.base!);
  const misses = (value: Term): boolean => leavesOf(universe, terms.add(value, offset)).every((leaf) =>
    !pointsSomewhere(leaf) || apart(universe, leaf, size, object, objectSize)
    || eitherWayApart(universe, leaf, size, object, objectSize, stores + 1));
  return misses(memory.value()) && misses(read(universe, memory.previous, address, type));
}

/** Whether `block` comes from a `realloc` of the block that `other` points into, and so may lie where that did. */
function replaced(universe: Universe, block: Leaf, other: Leaf): boolean {
  const meaning = block.base?.atom!.meaning;
  if (meaning?.kind !== 'object' || !meaning.replaces) return false;
  return meaning.replaces.some((old) =>
    leavesOf(universe, old).some((leaf) => leaf.base && (leaf.base === other.base || replaced(universe, leaf, other))),
  );
}
