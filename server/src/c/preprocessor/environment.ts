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

export class Environment {
  /** Counts the writes that changed something. */
  version = 0;
  /** Since `startLog`, as pairs: a slot that was read before any write to it, and its value. */
  reads: number[] = [];
  /** Since `startLog`, as triples: slot, value and the number of tokens put out until then. */
  writes: number[] = [];
  private values = new Int32Array(tokenCount());
  /** Holds `log` for the slots that the current log knows. */
  private logged = new Int32Array(0);
  private log = 1;

  constructor() {
    for (const macro of BUILTIN_MACROS) this.values[macro.name] = macro.id;
  }

  startLog(): void {
    this.log++;
    this.reads = [];
    this.writes = [];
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
    this.values[slot] = value;
  }

  /** Would these logged reads give the same values now? */
  matches(reads: Int32Array): boolean {
    const { values } = this;
    for (let i = 0; i < reads.length; i += 2) {
      const slot = reads[i];
      if ((slot < values.length ? values[slot] : 0) !== reads[i + 1]) return false;
    }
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
