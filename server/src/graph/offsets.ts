// Sets of byte offsets, as intervals with a stride: `a[i].x` and `a[j].y` stay apart, and `s->name[i]` stays inside `name`.

/** The numbers from `low` to `high` that differ from `offset` by a multiple of `stride`. Stride 0 is `offset` alone. */
export interface Offsets {
  readonly offset: number;
  readonly stride: number;
  readonly low: number;
  readonly high: number;
}

/** The bytes from `low` up to `high` that lie within `width` after `phase`, modulo `stride`. Stride 0 is all of them. */
export interface Footprint {
  readonly low: number;
  readonly high: number;
  readonly stride: number;
  readonly phase: number;
  readonly width: number;
}

/** Larger constants count as unknown, which keeps sums exact and lets no address arithmetic wrap unseen. */
const MAX_OFFSET = 2 ** 30;

export const ZERO: Offsets = { offset: 0, stride: 0, low: 0, high: 0 };
export const ANY_OFFSET: Offsets = { offset: 0, stride: 1, low: -Infinity, high: Infinity };
export const EVERY_BYTE: Footprint = { low: -Infinity, high: Infinity, stride: 0, phase: 0, width: 0 };

export function gcd(a: number, b: number): number {
  while (b !== 0) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return Math.abs(a);
}

export function modulo(value: number, stride: number): number {
  return stride === 0 ? value : ((value % stride) + stride) % stride;
}

/** `offset` plus any multiple of `stride`. */
export function offsetsOf(offset: number, stride = 0): Offsets {
  if (!(Math.abs(offset) < MAX_OFFSET && Math.abs(stride) < MAX_OFFSET)) return ANY_OFFSET;
  if (stride !== 0) return { offset, stride: Math.abs(stride), low: -Infinity, high: Infinity };
  return offset === 0 ? ZERO : { offset, stride: 0, low: offset, high: offset };
}

/** 0, `stride`, ... up to `high`. */
export function multiples(stride: number, high: number): Offsets {
  return high <= 0 ? ZERO : { offset: 0, stride, low: 0, high };
}

export function add(a: Offsets, b: Offsets): Offsets {
  if (a === ZERO) return b;
  if (b === ZERO) return a;
  const offset = a.offset + b.offset;
  if (Math.abs(offset) >= MAX_OFFSET) return ANY_OFFSET;
  return { offset, stride: gcd(a.stride, b.stride), low: a.low + b.low, high: a.high + b.high };
}

/** A set that holds both; `a` itself when it already does. With `widen`, a bound that moves goes to infinity. */
export function join(a: Offsets, b: Offsets, widen = false): Offsets {
  if (a === b) return a;
  const stride = gcd(gcd(a.stride, b.stride), a.offset - b.offset);
  if (stride === a.stride && b.low >= a.low && b.high <= a.high) return a;
  const low = b.low >= a.low ? a.low : widen ? -Infinity : b.low;
  const high = b.high <= a.high ? a.high : widen ? Infinity : b.high;
  return { offset: a.offset, stride, low, high };
}

/** The bytes that an access of `width` bytes at any of these offsets touches. */
export function footprint({ offset, stride, low, high }: Offsets, width: number): Footprint {
  return strided(low, high + width, stride, offset, width);
}

function strided(low: number, high: number, stride: number, phase: number, width: number): Footprint {
  if (stride === 0 || width >= stride) return { low, high, stride: 0, phase: 0, width: 0 };
  return { low, high, stride, phase: modulo(phase, stride), width };
}

/** The bytes `by` further on, in storage whose offsets are known only up to a multiple of `stride`. */
export function place(bytes: Footprint, by: number, stride = 0): Footprint {
  if (stride === 0) return by === 0 ? bytes : strided(bytes.low + by, bytes.high + by, bytes.stride, bytes.phase + by, bytes.width);
  if (stride === 1) return EVERY_BYTE;
  if (bytes.stride === 0) return strided(-Infinity, Infinity, stride, bytes.low + by, bytes.high - bytes.low);
  return strided(-Infinity, Infinity, gcd(stride, bytes.stride), bytes.phase + by, bytes.width);
}

/** The bytes that lie any of these offsets further on. */
export function spread(bytes: Footprint, by: Offsets): Footprint {
  const placed = place(bytes, by.offset, by.stride);
  return by.stride === 0 ? placed : { ...placed, low: bytes.low + by.low, high: bytes.high + by.high };
}

export function overlap(a: Footprint, b: Footprint): boolean {
  const low = Math.max(a.low, b.low);
  const high = Math.min(a.high, b.high);
  if (low >= high) return false;
  if (a.stride !== 0 && b.stride !== 0) {
    const period = gcd(a.stride, b.stride);
    const gap = modulo(b.phase - a.phase, period);
    return gap < a.width || period - gap < b.width;
  }
  const { stride, phase, width } = a.stride !== 0 ? a : b;
  if (stride === 0 || high - low >= stride) return true;
  const start = modulo(low - phase, stride);
  return start < width || start + high - low > stride;
}

export function covers(a: Footprint, b: Footprint): boolean {
  if (a.low > b.low || a.high < b.high) return false;
  return a.stride === 0 || (a.stride === b.stride && a.phase === b.phase && a.width >= b.width);
}

export function compareFootprints(a: Footprint, b: Footprint): number {
  if (a.low !== b.low) return a.low < b.low ? -1 : 1;
  if (a.high !== b.high) return a.high < b.high ? -1 : 1;
  return a.stride - b.stride || a.phase - b.phase || a.width - b.width;
}
