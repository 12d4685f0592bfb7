// Everything that text can change for the text after it, as one table from token to integer: a name's slot holds its
// macro's id, and slots that are no names hold the rest. Reads and writes are logged, which makes results replayable.
import { BUILTIN_MACROS, macroWithId, type Macro } from './macros';
import { intern, tokenCount, type Token } from './tokens';

/** The string tokens for `__FILE__` and `__BASE_FILE__`. */
export const FILE_SLOT = intern('<file>');
export const BASE_FILE_SLOT = intern('<base file>');
export const INCLUDE_LEVEL_SLOT = intern('<include level>');
export const COUNTER_SLOT = intern('<counter>');

/** Set by `#pragma once`. */
export function onceSlot(path: string): Token {
  return intern(`<once ${path}>`);
}

/** Logged reads, and the fingerprint of the last environment in which they were seen to hold. */
export interface Reads {
  /** Pairs: a slot that was read before any write to it, and its value. */
  readonly pairs: Int32Array;
  low: number;
  high: number;
}

/** Two small integers of this many bits make a fingerprint, so unequal tables share one with a chance of 2^-60. */
const HALF_FINGERPRINT = (1 << 30) - 1;

function mix(slot: Token, value: number, seed: number): number {
  return value === 0 ? 0 : scramble(scramble(slot ^ seed) + value);
}

function scramble(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

export class Environment {
  /** Counts the writes that changed something. */
  version = 0;
  /** Since `startLog`, as triples: slot, value and the number of tokens put out until then. */
  writes: number[] = [];
  private reads: number[] = [];
  /** The exclusive or of a hash of each slot. After an edit most segments meet the very table they met before, which this shows at once. */
  private low = 0;
  private high = 0;
  private lowAtLogStart = 0;
  private highAtLogStart = 0;
  private values = new Int32Array(tokenCount());
  /** Holds `log` for the slots that the current log knows. */
  private logged = new Int32Array(0);
  private log = 1;

  constructor() {
    for (const macro of BUILTIN_MACROS) this.place(macro.name, macro.id);
  }

  startLog(): void {
    this.log++;
    this.reads = [];
    this.writes = [];
    this.lowAtLogStart = this.low;
    this.highAtLogStart = this.high;
  }

  loggedReads(): Reads {
    return { pairs: new Int32Array(this.reads), low: this.lowAtLogStart, high: this.highAtLogStart };
  }

  macro(name: Token): Macro | undefined {
    const id = this.read(name);
    return id === 0 ? undefined : macroWithId(id);
  }

  read(slot: Token): number {
    if (slot >= this.logged.length) this.grow();
    if (this.logged[slot] !== this.log) {
      this.logged[slot] = this.log;
      this.reads.push(slot, this.values[slot]);
    }
    return this.values[slot];
  }

  write(slot: Token, value: number, outputLength: number): void {
    if (slot >= this.logged.length) this.grow();
    this.logged[slot] = this.log;
    this.writes.push(slot, value, outputLength);
    this.change(slot, value);
  }

  /** Reads past the log. */
  peek(slot: Token): number {
    return slot < this.values.length ? this.values[slot] : 0;
  }

  /** Writes past the log and the version, for what depends on the place and not on the text so far. */
  place(slot: Token, value: number): void {
    if (slot >= this.values.length) this.grow();
    const old = this.values[slot];
    this.low ^= (mix(slot, old, 0x243f6a88) ^ mix(slot, value, 0x243f6a88)) & HALF_FINGERPRINT;
    this.high ^= (mix(slot, old, 0x13198a2e) ^ mix(slot, value, 0x13198a2e)) & HALF_FINGERPRINT;
    this.values[slot] = value;
  }

  /** Would these logged reads give the same values now? */
  matches(reads: Reads): boolean {
    if (reads.low === this.low && reads.high === this.high) return true;
    const { pairs } = reads;
    for (let i = 0; i < pairs.length; i += 2) if (this.peek(pairs[i]) !== pairs[i + 1]) return false;
    reads.low = this.low;
    reads.high = this.high;
    return true;
  }

  /** Repeats the logged writes that came before the output token at index `upTo`. */
  replay(writes: readonly number[], upTo = Infinity): void {
    for (let i = 0; i < writes.length && writes[i + 2] <= upTo; i += 3) this.change(writes[i], writes[i + 1]);
  }

  private change(slot: Token, value: number): void {
    if (this.peek(slot) !== value && slot !== FILE_SLOT) this.version++;
    this.place(slot, value);
  }

  private grow(): void {
    const length = Math.ceil(tokenCount() * 1.5);
    const { values, logged } = this;
    (this.values = new Int32Array(length)).set(values);
    (this.logged = new Int32Array(length)).set(logged);
  }
}
