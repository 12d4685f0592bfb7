// Symbolic values: unbounded integers with explicit wrap-around. Addresses are integers, and conditions are 0 or 1.
// Terms are made and shared by a `Terms` table (terms.ts).
import type { CType } from '../c/types';
import type { Call, Value } from '../ir/ir';
import type { Region } from '../program/facts';
import type { Storage } from './api';
import type { Memory } from './memory';

/** What an atom stands for. */
export type Meaning =
  | { readonly kind: 'parameter'; readonly index: number }
  /** The address of an object. A block from `realloc` may lie where a block that it `replaces` did. */
  | { readonly kind: 'object'; readonly storage: Storage; readonly size?: number; readonly replaces?: readonly Term[] }
  /** What `memory` holds at `address`, where reading back could go no further. */
  | { readonly kind: 'load'; readonly memory: Memory; readonly address: Term; readonly type: CType }
  /** The length of the string that `memory` holds at `address`. */
  | { readonly kind: 'length'; readonly memory: Memory; readonly address: Term }
  /** The rounds that a loop has completed. */
  | { readonly kind: 'counter' }
  | { readonly kind: 'undefined' }
  /** Decided outside what is evaluated: a call's result, a volatile, a floating-point comparison; with `model`, a library's own choice. */
  | { readonly kind: 'free'; readonly model?: true }
  /** Determined by the code, but given up on. */
  | { readonly kind: 'widened' };

export interface Atom {
  readonly meaning: Meaning;
  readonly pointer: boolean;
  /** When it got its value. It cannot point to an object that was born later. */
  readonly time: number;
  /** Where the graphs say it may point; anywhere when absent. A function until it is first needed; a load's follows from its address. */
  region?: Region | (() => Region);
  /** The load that first gave this value in the evaluated function, or the call. */
  origin?: Value | Call;
  /** For what a loop's head gave up on: its value in the first round. */
  initial?: () => Term;
}

export type Operator = 'multiply' | 'divide' | 'remainder' | 'bitAnd' | 'bitOr' | 'bitXor' | 'shiftLeft' | 'shiftRight' | 'power';

export type TermKind =
  | 'constant'
  | 'atom'
  /** `value` plus each argument times its coefficient. The arguments are neither sums nor constants, and ordered by id. */
  | 'sum'
  | Operator
  /** The argument, reduced modulo `value` into the term's own range. */
  | 'wrap'
  /** Condition, then, otherwise. */
  | 'choice'
  /** The argument is zero; is at most zero. */
  | 'zero' | 'atMostZero'
  | 'not' | 'and' | 'or';

/** One shape for all kinds, which keeps the code that walks terms monomorphic. */
export interface Term {
  readonly id: number;
  readonly kind: TermKind;
  readonly args: readonly Term[];
  readonly coefficients: readonly bigint[];
  readonly value: bigint;
  /** Inclusive bounds that hold whatever the atoms are. */
  readonly low: bigint;
  readonly high: bigint;
  readonly atom: Atom | undefined;
  /** Its size as a tree. */
  readonly weight: number;
  /** The latest time of its atoms. */
  readonly time: number;
  /** A union of `Contains` bits. */
  readonly contains: number;
  /** A condition's, once it has been made. */
  negation: Term | undefined;
  /** Filled in by `atomsOf`. */
  atoms: readonly Term[] | undefined;
}

export const Contains = { choice: 1, undefined: 2, widened: 4, pointer: 8, counter: 16 } as const;

export function isCondition({ kind }: Term): boolean {
  return kind === 'zero' || kind === 'atMostZero' || kind === 'not' || kind === 'and' || kind === 'or';
}

export function conjuncts(condition: Term): readonly Term[] {
  if (condition.kind === 'and') return condition.args;
  return condition.kind === 'constant' && condition.value !== 0n ? [] : [condition];
}

/** Visits the parts of a linear form, without its constant. */
export function forEachSummand(term: Term, visit: (part: Term, coefficient: bigint) => void): void {
  if (term.kind === 'sum') term.args.forEach((part, index) => visit(part, term.coefficients[index]));
  else if (term.kind !== 'constant') visit(term, 1n);
}

export function constantPart(term: Term): bigint {
  return term.kind === 'sum' || term.kind === 'constant' ? term.value : 0n;
}

export function atomsOf(term: Term): readonly Term[] {
  if (term.atoms) return term.atoms;
  if (term.args.length <= 1) return (term.atoms = term.atom ? [term] : term.args.length === 0 ? term.args : atomsOf(term.args[0]));
  const atoms = new Set<Term>();
  for (const arg of term.args) for (const atom of atomsOf(arg)) atoms.add(atom);
  return (term.atoms = [...atoms]);
}
