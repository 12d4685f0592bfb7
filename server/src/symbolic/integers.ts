// Arithmetic on bigints that the language lacks.

export const min = (left: bigint, right: bigint): bigint => (left < right ? left : right);
export const max = (left: bigint, right: bigint): bigint => (left > right ? left : right);
export const abs = (value: bigint): bigint => (value < 0n ? -value : value);

export function gcd(left: bigint, right: bigint): bigint {
  while (right !== 0n) [left, right] = [right, left % right];
  return abs(left);
}

/** `divisor` is positive. */
export function floorDivide(value: bigint, divisor: bigint): bigint {
  return value >= 0n ? value / divisor : (value - divisor + 1n) / divisor;
}

/** `divisor` is positive. */
export function ceilDivide(value: bigint, divisor: bigint): bigint {
  return -floorDivide(-value, divisor);
}

/** The number congruent to `value` from `low` up to `low + modulus - 1`. */
export function reduce(value: bigint, modulus: bigint, low = 0n): bigint {
  return value - modulus * floorDivide(value - low, modulus);
}

export const isPowerOfTwo = (value: bigint): boolean => value > 0n && (value & (value - 1n)) === 0n;
