// C's integer arithmetic on terms. Unsigned results and narrowing conversions wrap; signed overflow is undefined, so it is
// taken not to happen, except that constants wrap as they do on the machine.
import type { BinaryOperator } from '../c/syntax';
import type { CType } from '../c/types';
import { operate, wrap } from './operators';
import type { Operator, Term } from './term';
import type { Terms } from './terms';

export interface Range {
  readonly low: bigint;
  readonly high: bigint;
  readonly modulus: bigint;
}

const ranges = new Map<number, Range>();
const WIDEST_POINTER = 8;

export function bitRange(bits: number, signed: boolean): Range {
  const key = signed ? -bits : bits;
  let range = ranges.get(key);
  if (!range) {
    const modulus = 1n << BigInt(bits);
    const low = signed ? -modulus / 2n : 0n;
    ranges.set(key, (range = { low, high: low + modulus - 1n, modulus }));
  }
  return range;
}

const isBoolean = (type: CType): boolean => type.kind === 'integer' && type.name === '_Bool';

/** Whether values of this type are computed. The others are only ever copied. */
export const isComputed = (type: CType): boolean => type.kind === 'integer' || type.kind === 'pointer';

export function rangeOf(type: CType): Range {
  if (isBoolean(type)) return bitRange(1, false);
  return bitRange(8 * (type.size || WIDEST_POINTER), type.kind === 'integer' && type.signed);
}

export function wrapTo(terms: Terms, term: Term, { modulus, low }: Range): Term {
  return wrap(terms, term, modulus, low);
}

/** Between integer and pointer types. */
export function convert(terms: Terms, term: Term, from: CType, to: CType): Term {
  if (isBoolean(to)) return terms.truth(term);
  const source = rangeOf(from);
  const target = rangeOf(to);
  return source.low >= target.low && source.high <= target.high ? term : wrapTo(terms, term, target);
}

/** Brings the exact result of an operation into `type`. */
export function inType(terms: Terms, exact: Term, type: CType): Term {
  const overflowIsUndefined = type.kind === 'integer' && type.signed && type.size >= 4;
  return overflowIsUndefined && exact.kind !== 'constant' ? exact : wrapTo(terms, exact, rangeOf(type));
}

const OPERATORS = {
  '*': 'multiply', '/': 'divide', '%': 'remainder', '&': 'bitAnd', '|': 'bitOr', '^': 'bitXor', '<<': 'shiftLeft', '>>': 'shiftRight',
} as const satisfies Partial<Record<BinaryOperator, Operator>>;

export function binary(terms: Terms, operator: BinaryOperator, left: Term, right: Term, type: CType): Term {
  switch (operator) {
    case '==': return terms.equal(left, right);
    case '!=': return terms.not(terms.equal(left, right));
    case '<': return terms.less(left, right);
    case '<=': return terms.atMost(left, right);
    case '>': return terms.less(right, left);
    case '>=': return terms.atMost(right, left);
    case '+': return inType(terms, terms.add(left, right), type);
    case '-': return inType(terms, terms.subtract(left, right), type);
    case '*': return inType(terms, operate(terms, 'multiply', left, right), type);
    // Shifting into the sign bit is common, and compilers define it.
    case '<<': return wrapTo(terms, operate(terms, 'shiftLeft', left, right), rangeOf(type));
    default: return operate(terms, OPERATORS[operator], left, right);
  }
}
