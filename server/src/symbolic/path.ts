// Path conditions, as a tree of conjuncts shared between the states of one evaluation, and their merging at joins.
import { conjuncts, type Term } from './term';
import type { Terms } from './terms';
import { WIDENED, type Universe } from './universe';

/** A heavier condition gets a name instead: the solver would not finish with it, and nobody could read it. */
const HEAVIEST_CONDITION = 120;
const LONGEST_GATE = 48;
/** Older conjuncts of a longer path are left out of a question. */
export const MOST_FACTS = 100;
/** How far back a branch looks for an earlier test of the same thing. */
const LOOK_BACK = 64;

export interface Path {
  readonly parent: Path | undefined;
  readonly condition: Term;
  readonly depth: number;
}

export const emptyPath = (terms: Terms): Path => ({ parent: undefined, condition: terms.true, depth: 0 });

/** Undefined when the path plainly contradicts `condition`. */
export function assume(terms: Terms, path: Path, condition: Term): Path | undefined {
  if (condition === terms.false) return undefined;
  for (const part of conjuncts(condition)) {
    const negation = terms.not(part);
    let known = false;
    for (let at = path; at.parent && at.depth > path.depth - LOOK_BACK && !known; at = at.parent) {
      if (at.condition === negation) return undefined;
      known = at.condition === part;
    }
    if (!known) path = { parent: path, condition: part, depth: path.depth + 1 };
  }
  return path;
}

/** The conjuncts of `path`, latest first, back to its ancestor `since`, as far as a question can use them. */
export function factsOf(path: Path, since?: Path): Term[] {
  const facts: Term[] = [];
  for (let at = path; at !== since && at.parent && facts.length < MOST_FACTS; at = at.parent) facts.push(at.condition);
  return facts;
}

function commonAncestor(first: Path, second: Path): Path {
  while (first !== second) {
    if (first.depth > second.depth) first = first.parent!;
    else second = second.parent!;
  }
  return first;
}

/** A run that comes by one of `paths` satisfies that one's gate and no other's. */
export function joinPaths(universe: Universe, paths: readonly Path[], time: number): { path: Path; gates: Term[] } {
  const { terms } = universe;
  const common = paths.reduce(commonAncestor);
  const exact = paths.map((path) =>
    path.depth - common.depth > LONGEST_GATE ? universe.flip(WIDENED, time) : terms.and(...factsOf(path, common)),
  );
  universe.steps += paths.length;
  const gates = exact.map((gate) => (gate.weight > HEAVIEST_CONDITION ? universe.flip(WIDENED, time) : gate));
  const either = terms.or(...exact);
  const kept = conjuncts(either).map((part) => (part.weight > HEAVIEST_CONDITION ? universe.flip(WIDENED, time) : part));
  return { path: assume(terms, common, terms.and(...kept)) ?? common, gates };
}

/** The value that is `values[i]` under `gates[i]`; undefined when it would weigh more than `heaviest`. */
export function gated(terms: Terms, gates: readonly Term[], values: readonly Term[], heaviest: number): Term | undefined {
  if (values.every((value) => value === values[0])) return values[0];
  const groups = new Map<Term, Term[]>();
  values.forEach((value, index) => gates[index] !== terms.false && (groups.get(value)?.push(gates[index]) ?? groups.set(value, [gates[index]])));
  if (groups.size === 0) return values[0];
  const weigh = (group: readonly Term[]): number => group.reduce((total, gate) => total + gate.weight, 0);
  // The heaviest gate is the one left unsaid.
  const [[last], ...others] = [...groups].reverse().sort((left, right) => weigh(right[1]) - weigh(left[1]));
  let result = last;
  for (const [value, group] of others) {
    result = terms.choice(terms.or(...group), value, result);
    if (result.weight > heaviest) return undefined;
  }
  return result;
}
