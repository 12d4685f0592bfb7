// Memory as a chain of stores, read back by symbolic address. A read passes the stores that are provably elsewhere and takes the
// value of one at the same address. At any other it stops and becomes an atom that names that memory and the address, so a
// caller, who knows more about the inputs, can read on from there.
import type { CType } from '../c/types';
import type { Region } from '../program/facts';
import { convert, isComputed, rangeOf, wrapTo } from './arithmetic';
import type { Instantiation } from './instantiation';
import { gated } from './path';
import { accessible, apart, storageOf, toPointer, type Leaf } from './places';
import { anyOf, type Step } from './state';
import type { Term } from './term';
import { BODY_STARTS, remembered, type Universe } from './universe';

/** A heavier value is left as an atom, which can still be read again later. */
const HEAVIEST_READ = 120;
/** Reads within reads, which bounds the native stack. */
const DEEPEST_READ = 120;
const LONGEST_STRING = 1n << 62n;
/** The size of a write that covers all of its object. */
export const WHOLE_OBJECT = 1n << 70n;

export interface Extent {
  readonly address: Term;
  readonly size: Term;
  /** An array that the access stays within. */
  readonly array?: { readonly address: Term; readonly size: number };
}

/** The instruction behind a write, and the calls that lead to it, outermost first. */
export interface Source {
  readonly step: Step;
  readonly via: readonly Instantiation[];
}

/** Whether something may write `size` bytes at a place. */
export type Clobber = (place: Leaf, size: number) => boolean;

export interface Damage {
  readonly extents: readonly Extent[];
  readonly clobbers: readonly Clobber[];
}

export const EVERYTHING: Damage = { extents: [], clobbers: [() => true] };

type Write = { readonly previous: Memory; readonly extent: Extent; readonly source?: Source } & (
  | { readonly kind: 'store'; readonly value: () => Term; readonly type: CType }
  | { readonly kind: 'copy'; readonly from: Term }
  | { readonly kind: 'fill'; readonly byte: Term });

type MemoryForm =
  /** With `pristine`, globals hold their initial values. */
  | { readonly kind: 'entry'; readonly pristine?: boolean }
  | Write
  /** The object's contents become indeterminate. */
  | { readonly kind: 'birth'; readonly previous: Memory; readonly object: Term }
  /** Writes of unknown values: a loop's earlier rounds, or a call. It also made the objects born from time `since` on. */
  | {
    readonly kind: 'havoc';
    readonly previous: Memory;
    readonly since: number;
    readonly damage: () => Damage;
    /** The value of a location, where a recurrence gives it. */
    readonly solved?: (address: Term, type: CType) => Term | undefined;
    readonly source?: Source;
    /** For a loop, the memory that a round ends with. */
    back?: Memory;
  }
  /** A described call. `after` is the callee's chain on top of `previous`. */
  | { readonly kind: 'call'; readonly previous: Memory; readonly since: number; readonly clobber: Clobber; readonly after: Memory }
  /** A link of a callee's chain, translated when a read first gets there. */
  | { readonly kind: 'pending'; readonly instantiation: Instantiation; readonly original: Memory; translated: Memory | undefined }
  | { readonly kind: 'exit'; readonly previous: Memory; readonly finish: (term: Term) => Term }
  /** The arms part at `fork`, and all that differs between them is from time `since` on. */
  | {
    readonly kind: 'join';
    readonly arms: readonly Memory[];
    readonly gate: (arm: number) => Term;
    readonly fork: Memory;
    readonly since: number;
  };

/** `reads` remembers the reads that started or stopped here. */
export type Memory = MemoryForm & { readonly time: number; reads?: Map<number, Term> };

/** Reading this "type" gives the length of the string at the address. */
export const STRING_LENGTH: CType = { kind: 'integer', name: 'length', signed: false, size: Infinity, align: 1 };

const upperBound = (size: Term): number => (size.high > 1 << 30 || size.low < 0n ? Infinity : Number(size.high));

export function missesExtent(universe: Universe, place: Leaf, size: number, { address, size: written, array }: Extent): boolean {
  const misses = (start: Term, length: number): boolean =>
    accessible(universe, start).every((other) => apart(universe, place, size, other, length));
  return written.high === 0n || misses(address, upperBound(written)) || (array !== undefined && misses(array.address, array.size));
}

function damages(universe: Universe, { extents, clobbers }: Damage, place: Leaf, size: number): boolean {
  universe.steps += extents.length + clobbers.length;
  return clobbers.some((clobber) => clobber(place, size)) || !extents.every((extent) => missesExtent(universe, place, size, extent));
}

export function settled(memory: Memory): Exclude<Memory, { kind: 'pending' }> {
  while (memory.kind === 'pending') memory = memory.translated ??= memory.instantiation.translate(memory.original);
  return memory;
}

/** The latest memory that both come from. */
export function forkOf(first: Memory, second: Memory): Memory {
  const before = (memory: Memory): Memory => (memory.kind === 'join' ? memory.fork : 'previous' in memory ? memory.previous : memory);
  while (first !== second) {
    if (first.time >= second.time && first.kind !== 'entry') first = before(first);
    else second = before(second);
  }
  return first;
}

export function readKey(address: Term, type: CType): number {
  const flavour = type.kind === 'integer' ? (type.name === '_Bool' ? 0 : type.signed ? 1 : 2) : type.kind === 'pointer' ? 3 : 4;
  return (address.id * 128 + Math.min(type.size, 127)) * 5 + flavour;
}

/** The value of `type`, which has a size, at `address`. */
export function read(universe: Universe, memory: Memory, address: Term, type: CType): Term {
  const places = accessible(universe, address);
  if (places.length > 1) {
    const values = places.map((place) => new Read(universe, place, type).start(memory));
    const merged = gated(universe.terms, places.map((place) => place.condition), values, HEAVIEST_READ);
    return merged ?? new Read(universe, { condition: universe.terms.true, address, base: undefined }, type).merge(settled(memory), values);
  }
  return new Read(universe, places[0], type).start(memory);
}

class Read {
  private readonly key: number;

  constructor(private readonly universe: Universe, private readonly place: Leaf, private readonly type: CType) {
    this.key = readKey(place.address, type);
  }

  start(memory: Memory): Term {
    return this.unchanging() ?? this.from(memory);
  }

  private from(memory: Memory): Term {
    const known = memory.reads?.get(this.key);
    if (known) return known;
    const { universe } = this;
    const { steps } = universe;
    universe.nesting++;
    const value = this.walk(memory);
    universe.nesting--;
    // A short walk is cheaper to repeat than to remember.
    return universe.steps > steps + 4 ? this.note(memory, value) : value;
  }

  private walk(start: Memory): Term {
    const { universe, place, type } = this;
    const { base } = place;
    for (let next = start; ; ) {
      const memory = settled(next);
      const known = memory.reads?.get(this.key);
      if (known) return known;
      if (memory.kind === 'entry') return (memory.pristine ? this.initial() : undefined) ?? this.stop(memory);
      if (universe.nesting > DEEPEST_READ || this.isUnborn(memory)) return this.stop(memory);
      if (++universe.steps > universe.limit) {
        universe.exhausted = true;
        return this.stop(memory);
      }
      switch (memory.kind) {
        case 'birth':
          if (base !== memory.object) break;
          if (type === STRING_LENGTH) return this.stop(memory);
          return this.note(memory, universe.fresh({ kind: 'undefined' }, type, undefined, memory.time));
        case 'havoc':
          if (storageOf(base) && base!.time >= memory.since) return this.stop(memory);
          if (!damages(universe, memory.damage(), place, type.size)) break;
          return this.note(memory, memory.solved?.(place.address, type) ?? this.stop(memory));
        case 'call':
          if (base && base.time < memory.since && !memory.clobber(place, type.size)) break;
          next = memory.after;
          continue;
        case 'exit': return memory.finish(this.from(memory.previous));
        case 'join': return this.note(memory, this.joined(memory));
        default:
          if (!missesExtent(universe, place, type.size, memory.extent)) return this.note(memory, this.through(memory) ?? this.stop(memory));
      }
      next = memory.previous;
    }
  }

  /** Whether the object is made only later. A path without it is not one on which it is read. */
  private isUnborn(memory: Memory): boolean {
    const { base } = this.place;
    return base !== undefined && base.time > Math.max(memory.time, BODY_STARTS) && storageOf(base) !== undefined;
  }

  private joined(join: Extract<Memory, { kind: 'join' }>): Term {
    const { terms } = this.universe;
    const values: Term[] = [];
    const live: number[] = [];
    for (let arm = join.arms.length - 1; arm >= 0; arm--) {
      const value = this.from(join.arms[arm]);
      const meaning = value.atom?.meaning;
      const stoppedAt = meaning && 'memory' in meaning && meaning.address === this.place.address ? meaning.memory : undefined;
      if (stoppedAt && this.isUnborn(stoppedAt)) continue;
      // Which of the paths lost track of the value is of no use to anybody, and the others need not be read.
      const lost = stoppedAt && stoppedAt.time >= join.since;
      if (lost && join.gate(arm) !== terms.false) return this.stop(join);
      if (lost) continue;
      values.unshift(value);
      live.unshift(arm);
    }
    if (values.every((value) => value === values[0])) return values[0] ?? this.stop(join);
    return gated(terms, live.map(join.gate), values, HEAVIEST_READ) ?? this.merge(join, values);
  }

  /** Values too heavy to keep with their conditions. Known objects are worth keeping without. */
  merge(memory: Memory, values: readonly Term[]): Term {
    const time = Math.max(memory.time, this.place.address.time);
    const worthKeeping =
      this.type.kind === 'pointer' && values.every((value) => accessible(this.universe, value).some((leaf) => storageOf(leaf.base)));
    return remembered(
      (memory.reads ??= new Map()),
      this.key,
      () => (worthKeeping ? anyOf(this.universe, values, time) : undefined) ?? this.stop(memory),
    );
  }

  /** The value after a write that may touch the place. */
  private through(write: Write & Memory): Term | undefined {
    const { universe, place, type } = this;
    const { terms } = universe;
    if (type === STRING_LENGTH) return undefined;
    const targets = accessible(universe, write.extent.address);
    const size = upperBound(write.extent.size);
    const hits: [when: Term, value: Term][] = [];
    for (const target of targets) {
      if (apart(universe, place, type.size, target, size)) continue;
      if (target.base !== place.base) return undefined;
      const offset = terms.subtract(place.address, target.address);
      let when = targets.length > 1 ? target.condition : terms.true;
      const { low: least } = write.extent.size;
      const inside = least === WHOLE_OBJECT || (offset.low >= 0n && offset.high + BigInt(type.size) <= least);
      if (!inside) {
        // Two elements of one array are the same element or apart.
        if (write.kind !== 'store' || size !== type.size || !terms.exactQuotient(offset, BigInt(size))) return undefined;
        when = terms.and(when, terms.zero(offset));
      }
      const value = this.written(write, offset);
      if (!value) return undefined;
      hits.push([when, value]);
    }
    const certain = hits.length === 1 && hits[0][0] === terms.true;
    const result = certain ? hits[0][1] : hits.reduce((rest, [when, value]) => terms.choice(when, value, rest), this.from(write.previous));
    return certain || result.weight <= HEAVIEST_READ ? result : undefined;
  }

  private written(write: Write, offset: Term): Term | undefined {
    const { universe, type } = this;
    const { terms } = universe;
    if (write.kind === 'copy') return read(universe, write.previous, terms.add(write.from, offset), type);
    if (write.kind === 'store') return write.type.size === type.size ? reinterpret(universe, write.value(), write.type, type) : undefined;
    if (write.byte.kind !== 'constant' || !isComputed(type)) return undefined;
    const range = rangeOf(type);
    return wrapTo(terms, terms.constant(((write.byte.value & 0xffn) * ((1n << BigInt(8 * type.size)) - 1n)) / 0xffn), range);
  }

  private initial(): Term | undefined {
    const { address, base } = this.place;
    // Any one of a table's numbers is as good as unknown.
    const worthReading = this.type.kind === 'pointer' || address.args.length <= 1;
    const initial = worthReading && storageOf(base)?.kind === 'global' ? this.universe.initialMemory(base!) : undefined;
    return initial && this.from(initial);
  }

  /** The contents of constant globals and of string literals. */
  private unchanging(): Term | undefined {
    const { universe: { terms }, place: { address, base }, type } = this;
    const storage = storageOf(base);
    if (storage?.kind === 'global' && isConstant(storage.symbol.type)) return this.initial();
    if (storage?.kind !== 'string' || storage.size !== storage.units.length + 1) return undefined;
    const offset = terms.subtract(address, base!);
    if (offset.kind !== 'constant' || offset.value < 0n || offset.value >= storage.size) return undefined;
    const rest = `${storage.units.slice(Number(offset.value))}\0`;
    if (type === STRING_LENGTH) return terms.constant(BigInt(rest.indexOf('\0')));
    return type.kind === 'integer' && type.size === 1 ? wrapTo(terms, terms.constant(BigInt(rest.charCodeAt(0))), rangeOf(type)) : undefined;
  }

  private note(memory: Memory, value: Term): Term {
    (memory.reads ??= new Map()).set(this.key, value);
    return value;
  }

  private stop(memory: Memory): Term {
    const { universe, place, type } = this;
    const { address } = place;
    const time = Math.max(memory.time, address.time);
    if (type === STRING_LENGTH) return this.note(memory, universe.number({ kind: 'length', memory, address }, 0n, LONGEST_STRING, time));
    return this.note(memory, universe.fresh({ kind: 'load', memory, address, type }, type, undefined, time));
  }
}

const isConstant = (type: CType): boolean => !type.volatile && (type.const === true || (type.kind === 'array' && isConstant(type.element)));

/** A value of one scalar type as one of another; undefined when one of them is not computed. */
export function reinterpret(universe: Universe, value: Term, from: CType, to: CType, region?: () => Region): Term | undefined {
  if (from === to) return value;
  if (!isComputed(from) || !isComputed(to)) return from.kind === to.kind && from.size === to.size ? value : undefined;
  if (to.kind !== 'pointer') return convert(universe.terms, value, from, to);
  return from.kind === 'pointer' ? value : toPointer(universe, value, to, region);
}
