// Where a pointer presumably comes from, if the stores and calls that merely might have changed it did not. `s = p->state` and a
// later `p->state` are then kin. This proves nothing: it only tells an alias worth showing from one that could not be ruled out.
import { settled, type Memory } from './memory';
import { accessible, type Leaf } from './places';
import { constantPart, type Term } from './term';
import { remembered, type Universe } from './universe';

/** Links of the memory chain looked at for one load, and ancestors kept for one pointer. */
const LOOK_BACK = 150;
const MOST_ANCESTORS = 6;

/** A pointer `offset` bytes after the one that `name` stands for. */
interface Ancestor {
  readonly name: string;
  readonly offset: bigint;
}

const known = new WeakMap<Term, readonly Ancestor[]>();

export function areKin(universe: Universe, one: Leaf, oneSize: number, other: Leaf, otherSize: number): boolean {
  if (one.base?.atom!.meaning.kind !== 'load' && other.base?.atom!.meaning.kind !== 'load') return false;
  const theirs = ancestorsOf(universe, other);
  return ancestorsOf(universe, one).some((ours) =>
    theirs.some(({ name, offset }) => name === ours.name && offset - ours.offset < oneSize && ours.offset - offset < otherSize));
}

function ancestorsOf(universe: Universe, { address, base }: Leaf): readonly Ancestor[] {
  if (!base || address.args.length > 1) return [];
  const ancestors = remembered(known, base, () => ancestorsOfAtom(universe, base));
  return address === base ? ancestors : ancestors.map(({ name, offset }) => ({ name, offset: offset + constantPart(address) }));
}

function ancestorsOfAtom(universe: Universe, atom: Term): readonly Ancestor[] {
  const { meaning } = atom.atom!;
  const itself = { name: `${atom.id}`, offset: 0n };
  if (meaning.kind !== 'load') return [itself];
  const ancestors = [itself];
  const from = (pointer: Term): Ancestor[] => accessible(universe, pointer).flatMap((leaf) => ancestorsOf(universe, leaf));
  let unstored = false;
  const seen = new Set<Memory>([meaning.memory]);
  for (const link of seen) {
    const memory = settled(link);
    if (memory.kind === 'entry' || seen.size > LOOK_BACK) unstored = true;
    else if (memory.kind === 'join') for (const arm of memory.arms) seen.add(arm);
    else if (memory.kind === 'store' && memory.extent.address === meaning.address) ancestors.push(...from(memory.value()));
    else seen.add(memory.previous);
  }
  if (unstored) ancestors.push(...from(meaning.address).map(({ name, offset }) => ({ name: `[${name}+${offset}]`, offset: 0n })));
  return ancestors.slice(-MOST_ANCESTORS);
}
