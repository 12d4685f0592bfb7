// The non-linear terms, with their folding and bounds, and substitution, which rebuilds terms in normal form.
import { abs, isPowerOfTwo, max, min, reduce } from './integers';
import { constantPart, forEachSummand, type Operator, type Term } from './term';
import type { Terms } from './terms';

/** Shifts beyond any C type are undefined, and powers beyond this are too large to compute. */
const LARGEST_SHIFT = 128n;
const LARGEST_EXPONENT = 1024n;
/** Stands for no bound: far beyond any C type. */
const VAST = 1n << 512n;

/** `term` modulo `modulus`, in the range that starts at `low`. */
export function wrap(terms: Terms, term: Term, modulus: bigint, low: bigint): Term {
  const high = low + modulus - 1n;
  if (term.low >= low && term.high <= high) return term;
  if (term.kind === 'choice' && term.args[1].kind === 'constant' && term.args[2].kind === 'constant') {
    return terms.choice(term.args[0], wrap(terms, term.args[1], modulus, low), wrap(terms, term.args[2], modulus, low));
  }
  const inner = congruent(terms, term, modulus);
  const shift = reduce(inner.low, modulus, low) - inner.low;
  if (inner.high + shift <= high) return terms.plus(inner, shift);
  return terms.intern('wrap', [inner], low, high, modulus);
}

/** The simplest term that equals `term` modulo `modulus`. */
export function congruent(terms: Terms, term: Term, modulus: bigint): Term {
  const least = -(modulus / 2n);
  let result = terms.constant(constantPart(term));
  forEachSummand(term, (part, coefficient) => {
    const factor = coefficient === 1n ? 1n : reduce(coefficient, modulus, least + 1n);
    const unwrapped = part.kind === 'wrap' && (part.value * factor) % modulus === 0n;
    result = terms.add(result, unwrapped ? part.args[0] : part, factor);
  });
  const constant = constantPart(result);
  return terms.plus(result, reduce(constant, modulus, least) - constant);
}

function fold(operator: Operator, left: bigint, right: bigint): bigint | undefined {
  switch (operator) {
    case 'multiply': return left * right;
    case 'divide': return right === 0n ? undefined : left / right;
    case 'remainder': return right === 0n ? undefined : left % right;
    case 'bitAnd': return left & right;
    case 'bitOr': return left | right;
    case 'bitXor': return left ^ right;
    case 'shiftLeft': return right < 0n || right > LARGEST_SHIFT ? undefined : left << right;
    case 'shiftRight': return right < 0n || right > LARGEST_SHIFT ? undefined : left >> right;
    case 'power': return right < 0n || right > LARGEST_EXPONENT ? undefined : left ** right;
  }
}

/** Division truncates, as C's does; bitwise operators read two's complement. */
export function operate(terms: Terms, operator: Operator, left: Term, right: Term): Term {
  if (left.kind === 'constant' && right.kind === 'constant') {
    const value = fold(operator, left.value, right.value);
    if (value !== undefined) return terms.constant(value);
  }
  const commutes = operator === 'multiply' || operator === 'bitAnd' || operator === 'bitOr' || operator === 'bitXor';
  if (commutes && right.kind !== 'constant' && (left.kind === 'constant' || left.id > right.id)) [left, right] = [right, left];
  if (right.kind === 'constant') {
    if (left.kind === 'choice' && left.args[1].kind === 'constant' && left.args[2].kind === 'constant') {
      return terms.choice(left.args[0], operate(terms, operator, left.args[1], right), operate(terms, operator, left.args[2], right));
    }
    const simpler = withConstant(terms, operator, left, right.value);
    if (simpler) return simpler;
  }
  if (left === right && (operator === 'bitAnd' || operator === 'bitOr')) return left;
  if (left === right && operator === 'bitXor') return terms.false;
  const [low, high] = bounds(operator, left, right);
  return terms.intern(operator, [left, right], low, high);
}

function withConstant(terms: Terms, operator: Operator, left: Term, right: bigint): Term | undefined {
  const validShift = right >= 0n && right <= LARGEST_SHIFT;
  switch (operator) {
    case 'multiply': return terms.scale(left, right);
    case 'shiftLeft': return validShift ? terms.scale(left, 1n << right) : undefined;
    case 'shiftRight': return validShift ? terms.exactQuotient(left, 1n << right) : undefined;
    case 'divide': return right === 0n ? undefined : terms.exactQuotient(left, right);
    case 'remainder':
      if (right === 0n) return undefined;
      if (terms.exactQuotient(left, right)) return terms.false;
      return left.low > -abs(right) && left.high < abs(right) ? left : undefined;
    case 'bitAnd':
      if (isPowerOfTwo(right + 1n)) return right === 0n ? terms.false : wrap(terms, left, right + 1n, 0n);
      return right === -1n ? left : undefined;
    case 'bitOr':
    case 'bitXor': return right === 0n ? left : undefined;
    case 'power': return undefined;
  }
}

function bounds(operator: Operator, left: Term, right: Term): [bigint, bigint] {
  const magnitude = max(abs(left.low), abs(left.high));
  switch (operator) {
    case 'multiply': {
      const corners = [left.low * right.low, left.low * right.high, left.high * right.low, left.high * right.high];
      return [corners.reduce(min), corners.reduce(max)];
    }
    case 'divide':
      if (right.low > 0n) return [min(left.low / right.low, left.low / right.high), max(left.high / right.low, left.high / right.high)];
      return [left.low >= 0n && right.low >= 0n ? 0n : -magnitude, magnitude];
    case 'remainder': {
      const limit = max(max(abs(right.low), abs(right.high)) - 1n, 1n);
      return [left.low >= 0n ? 0n : -limit, left.high <= 0n ? 0n : limit];
    }
    case 'shiftRight':
      if (right.kind === 'constant' && right.value >= 0n && right.value <= LARGEST_SHIFT)
        return [left.low >> right.value, left.high >> right.value];
      return [min(left.low, 0n), max(left.high, 0n)];
    case 'shiftLeft': {
      const shift = max(min(right.high, LARGEST_SHIFT), 0n);
      return [left.low >= 0n ? left.low : left.low << shift, left.high <= 0n ? left.high : left.high << shift];
    }
    case 'power': return [left.low > 0n ? 1n : -VAST, VAST];
    case 'bitAnd':
    case 'bitOr':
    case 'bitXor': {
      if (operator === 'bitAnd' && (left.low >= 0n || right.low >= 0n)) {
        return [0n, left.low < 0n ? right.high : right.low < 0n ? left.high : min(left.high, right.high)];
      }
      const span = 1n << BigInt([left.high, right.high, ~left.low, ~right.low].reduce(max, 0n).toString(2).length);
      if (left.low < 0n || right.low < 0n) return [-span, span - 1n];
      return [operator === 'bitOr' ? max(left.low, right.low) : 0n, span - 1n];
    }
  }
}

/**
 * A function that rebuilds terms, of this table or another, with `replace` applied to their atoms.
 * Terms older than `since` are kept as they are, which is right only within one table. `decide` may settle a choice's condition.
 */
export function substitution(
  terms: Terms,
  replace: (atom: Term) => Term,
  since = -1,
  decide = (condition: Term): Term => condition,
): (term: Term) => Term {
  const done = new Map<Term, Term>();
  const rebuild = (term: Term): Term => {
    const { kind, args } = term;
    switch (kind) {
      case 'constant': return terms.constant(term.value);
      case 'atom': return replace(term);
      case 'sum':
        return terms.plus(
          args.reduce((sum, arg, index) => terms.add(sum, map(arg), term.coefficients[index]), terms.false),
          term.value,
        );
      case 'wrap': return wrap(terms, map(args[0]), term.value, term.low);
      case 'choice': {
        const condition = decide(map(args[0]));
        return condition.kind === 'constant' ? map(args[condition.value === 0n ? 2 : 1]) : terms.choice(condition, map(args[1]), map(args[2]));
      }
      case 'zero': return terms.zero(map(args[0]));
      case 'atMostZero': return terms.atMostZero(map(args[0]));
      case 'not': return terms.not(map(args[0]));
      case 'and': return terms.and(...args.map(map));
      case 'or': return terms.or(...args.map(map));
      default: return operate(terms, kind, map(args[0]), map(args[1]));
    }
  };
  const map = (term: Term): Term => {
    if (term.time < since) return term;
    let result = done.get(term);
    if (!result) done.set(term, (result = rebuild(term)));
    return result;
  };
  return map;
}

export function replacing(terms: Terms, atom: Term, value: Term): (term: Term) => Term {
  return substitution(terms, (other) => (other === atom ? value : other), atom.time);
}
