// Addresses taken apart into a base and an offset, and the quick tests, without the solver, that two of them are apart.
import type { CType } from '../c/types';
import type { Region } from '../program/facts';
import type { Storage } from './api';
import { rangeOf } from './arithmetic';
import { abs, gcd, reduce } from './integers';
import { congruent } from './operators';
import { constantPart, Contains, forEachSummand, type Atom, type Term } from './term';
import type { Terms } from './terms';
import { remembered, type Universe } from './universe';

/** The alternatives followed for one address. Comparing two addresses is quadratic in this. */
const MOST_LEAVES = 16;
/** A constant address below this is null, or a member of it. */
const NULL_PAGE = 4096n;
/** An unknown integer smaller than this cannot be the distance from one object to another that it is added to reach. */
const SMALL_OFFSET = 256n;
const LARGEST_REGION_OFFSET = 1n << 30n;

/** Under `condition` a term is `address`, which holds no choice between pointers. */
export interface Leaf {
  readonly condition: Term;
  readonly address: Term;
  /** The atom that `address` is an offset from. */
  readonly base: Term | undefined;
}

export function leavesOf(universe: Universe, address: Term): readonly Leaf[] {
  return remembered(universe.leaves, address, () => {
    const { terms } = universe;
    if (!(address.contains & Contains.choice)) return [{ condition: terms.true, address, base: baseOf(address) }];
    const split = alternatives(terms, address, MOST_LEAVES, (choice) => choice === address || (choice.contains & Contains.pointer) !== 0);
    if (!split) return [{ condition: terms.true, address, base: undefined }];
    return split.map(({ condition, value }) => ({ condition, address: value, base: baseOf(value) }));
  });
}

/** The distinct values that the choices in a linear form give it, each with its condition; undefined when there are too many. */
export function alternatives(
  terms: Terms,
  term: Term,
  limit: number,
  splits: (choice: Term) => boolean,
): { condition: Term; value: Term }[] | undefined {
  const found = new Map<Term, Term>();
  let visits = 4 * limit;
  const visit = (value: Term, condition: Term): void => {
    if (condition === terms.false || --visits < 0) return;
    const parts = value.kind === 'sum' ? value.args : [value];
    const index = parts.findIndex((part) => part.kind === 'choice' && splits(part));
    if (index < 0) {
      found.set(value, terms.or(found.get(value) ?? terms.false, condition));
      return;
    }
    const factor = value.kind === 'sum' ? value.coefficients[index] : 1n;
    const rest = terms.add(value, parts[index], -factor);
    const [test, then, otherwise] = parts[index].args;
    visit(terms.add(rest, then, factor), terms.and(condition, test));
    visit(terms.add(rest, otherwise, factor), terms.and(condition, terms.not(test)));
  };
  visit(term, terms.true);
  return visits < 0 || found.size > limit || found.size === 0 ? undefined : [...found].map(([value, condition]) => ({ condition, value }));
}

export function baseOf(address: Term): Term | undefined {
  let base: Term | undefined;
  let pointers = 0;
  forEachSummand(address, (part, coefficient) => {
    if (!part.atom?.pointer) return;
    pointers++;
    if (coefficient === 1n) base = part;
  });
  return pointers === 1 ? base : undefined;
}

export function storageOf(base: Term | undefined): Storage | undefined {
  const meaning = base?.atom!.meaning;
  return meaning?.kind === 'object' ? meaning.storage : undefined;
}

/** Where an access through `address` may go: it does not go through null. */
export function accessible(universe: Universe, address: Term): readonly Leaf[] {
  const leaves = leavesOf(universe, address);
  if (leaves.length === 1) return leaves;
  const valid = leaves.filter((leaf) => leaf.address.kind !== 'constant' || leaf.address.value >= NULL_PAGE);
  return valid.length > 0 ? valid : leaves;
}

/** An integer as a pointer. It keeps its base only when the arithmetic cannot have led to another object. */
export function toPointer(universe: Universe, integer: Term, type: CType, region?: () => Region): Term {
  const { terms } = universe;
  const { modulus } = rangeOf(type);
  if (integer.kind === 'constant') return terms.constant(reduce(integer.value, modulus));
  const address = congruent(terms, integer, modulus);
  const staysInObject = ({ address: value, base }: Leaf): boolean => {
    if (!base) return value === terms.false;
    const offset = terms.subtract(value, base);
    return offset.high - offset.low < SMALL_OFFSET;
  };
  return leavesOf(universe, address).every(staysInObject) ? address : universe.pointerFrom(integer, type, region);
}

function regionOfAtom(universe: Universe, atom: Atom): Region | undefined {
  const { region, meaning } = atom;
  if (typeof region === 'function') return (atom.region = region());
  if (region || meaning.kind !== 'load') return region;
  const { address } = meaning;
  return (atom.region = universe.regions.load(regionOf(universe, { condition: universe.terms.true, address, base: baseOf(address) })));
}

export function regionOf(universe: Universe, { address, base }: Leaf): Region {
  const { regions } = universe;
  const region = base && regionOfAtom(universe, base.atom!);
  if (!region) return regions.anything;
  if (address === base) return region;
  return remembered(universe.leafRegions, address, () => {
    let stride = 0n;
    forEachSummand(address, (part, coefficient) => void (part !== base && (stride = gcd(stride, coefficient))));
    const bytes = constantPart(address);
    if (abs(bytes) > LARGEST_REGION_OFFSET || stride > LARGEST_REGION_OFFSET) return regions.shift(region, 0, 1);
    return regions.shift(region, Number(bytes), Number(stride) || undefined);
  });
}

/** Whether two different bases are known to lie in different objects. */
function inDistinctObjects(first: Term, second: Term): boolean {
  const left = storageOf(first);
  const right = storageOf(second);
  if (left && right) return left.kind !== 'string' || right.kind !== 'string';
  return left ? valuedAt(second) < first.time : right !== undefined && valuedAt(first) < second.time;
}

function valuedAt({ atom }: Term): number {
  return atom!.meaning.kind === 'load' ? atom!.meaning.memory.time : atom!.time;
}

/** Whether ranges of these sizes, the second `distance` bytes after the first, are apart by its bounds or its stride. */
function apartAt(distance: Term, firstSize: number, secondSize: number): boolean {
  if (distance.low >= firstSize || distance.high <= -secondSize) return true;
  if (distance.kind !== 'sum') return false;
  const stride = distance.coefficients.reduce(gcd, 0n);
  const phase = reduce(distance.value, stride);
  return phase >= firstSize && stride - phase >= secondSize;
}

function comesFromOutside({ atom }: Term): boolean {
  const { meaning } = atom!;
  return meaning.kind === 'object' ? meaning.storage.kind === 'global' : meaning.kind !== 'widened';
}

/** Sizes are upper bounds, perhaps infinite. */
export function apart(universe: Universe, first: Leaf, firstSize: number, second: Leaf, secondSize: number): boolean {
  if (first.base === second.base) {
    const known = first.base && first.address.args.length <= 1 && second.address.args.length <= 1;
    if (!known) return apartAt(universe.terms.subtract(second.address, first.address), firstSize, secondSize);
    const distance = constantPart(second.address) - constantPart(first.address);
    return distance >= firstSize || distance <= -secondSize;
  }
  if (!first.base || !second.base) return false;
  if (inDistinctObjects(first.base, second.base)) return true;
  if (universe.presumesApart && comesFromOutside(first.base) && comesFromOutside(second.base)) return true;
  return !universe.regions.mayOverlap(regionOf(universe, first), firstSize, regionOf(universe, second), secondSize);
}
