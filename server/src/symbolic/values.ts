// The term that an IR value has in a state.
import type { CType, Field } from '../c/types';
import type { Point, Value } from '../ir/ir';
import type { Region } from '../program/facts';
import type { EventForm, Storage } from './api';
import { binary, bitRange, inType, isComputed, rangeOf, wrapTo } from './arithmetic';
import { read, reinterpret, type Extent } from './memory';
import { congruent, operate } from './operators';
import { lookUp, type State } from './state';
import { Contains, type Term } from './term';
import { FREE, remembered, WIDENED, type Universe } from './universe';

/** A heavier number is replaced by an unknown: hashes and checksums would otherwise grow without bound. */
const HEAVIEST_NUMBER = 300;

/** Each literal in the source is one object, in whichever evaluation it turns up. */
const literals = new WeakMap<object, Extract<Storage, { kind: 'string' }>>();

/** The bytes that hold a bit-field, read as one number. */
export function bitFieldBytes({ start, width }: NonNullable<Field['bits']>): CType {
  return { kind: 'integer', name: 'bits', signed: false, size: Math.ceil((start + width) / 8), align: 1 };
}

export class Values {
  /** Set by a volatile or atomic load, after which other threads' writes may be seen. */
  synchronized = false;

  constructor(
    private readonly universe: Universe,
    private readonly state: State,
    private readonly point: Point,
    private readonly observe?: (event: EventForm) => void,
  ) {}

  of(value: Value): Term {
    const term = this.compute(value);
    const { universe } = this;
    universe.steps++;
    return term.weight > HEAVIEST_NUMBER && value.type.kind === 'integer' ? universe.fresh(WIDENED, value.type) : term;
  }

  /** `value`, converted as assignment does. */
  as(value: Value, type: CType): Term {
    const term = this.of(value);
    if (value.type === type) return term;
    return reinterpret(this.universe, term, value.type, type, this.regionOf(value)) ?? this.unknown(value, type);
  }

  condition(value: Value): Term {
    const term = this.of(value);
    return isComputed(value.type) ? this.universe.terms.truth(term) : this.universe.flip(FREE);
  }

  /** The bytes that an access through `pointer`, whose term is `address`, covers. */
  extent(pointer: Value, address: Term, size: Term): Extent {
    let inner = pointer;
    while (inner.kind === 'offset' && inner.field) inner = inner.base;
    if (inner.kind !== 'index' || inner.length === undefined || inner.scale <= 0 || size.kind !== 'constant' || size.value > inner.scale)
      return { address, size };
    return {
      address,
      size,
      array: { address: new Values(this.universe, this.state, this.point).of(inner.base), size: inner.length * inner.scale },
    };
  }

  private regionOf(value: Value): () => Region {
    const { universe, point } = this;
    return () => universe.regions.valueAt(point, value);
  }

  private unknown(value: Value, type = value.type): Term {
    return this.universe.fresh(FREE, type, this.regionOf(value));
  }

  private compute(value: Value): Term {
    const { universe } = this;
    const { terms } = universe;
    const { type } = value;
    switch (value.kind) {
      case 'constant': return type.kind === 'pointer' ? wrapTo(terms, terms.constant(value.value), rangeOf(type)) : terms.constant(value.value);
      case 'any':
        return universe.fresh(
          universe.procedure.model && isComputed(type) ? { kind: 'free', model: true } : FREE,
          type,
          this.regionOf(value),
        );
      case 'variadic': return this.unknown(value);
      case 'read': {
        const term = lookUp(universe, this.state.registers, value.variable);
        if (term.contains & Contains.undefined && value.variable.local)
          this.observe?.({ kind: 'use', variable: value.variable, value: term, origin: value.origin });
        return term;
      }
      case 'address': return universe.local(value.variable);
      case 'global': return universe.global(value.symbol);
      case 'string': {
        const storage = remembered(literals, value.origin ?? value, () => ({ kind: 'string' as const, units: value.units, size: value.size }));
        return universe.literal(storage, this.regionOf(value));
      }
      case 'load': return this.load(value);
      case 'offset': return terms.plus(this.pointer(value.base), BigInt(value.bytes));
      case 'index': return this.index(value);
      case 'difference': {
        const bytes = terms.subtract(this.of(value.left), this.of(value.right));
        return value.scale > 0 ? operate(terms, 'divide', bytes, terms.constant(BigInt(value.scale))) : this.unknown(value);
      }
      case 'unary': {
        if (value.operator === '!') return terms.not(this.condition(value.operand));
        const negated = terms.scale(this.of(value.operand), -1n);
        return isComputed(type) ? inType(terms, value.operator === '-' ? negated : terms.plus(negated, -1n), type) : this.unknown(value);
      }
      case 'binary': {
        const left = this.of(value.left);
        const right = this.of(value.right);
        const computed = isComputed(type) && isComputed(value.left.type) && isComputed(value.right.type);
        return computed ? binary(terms, value.operator, left, right, type) : this.unknown(value);
      }
      case 'convert': {
        if (value.operand.kind === 'any' && type.kind === 'integer') return this.compute({ kind: 'any', type });
        const operand = this.of(value.operand);
        const converted = isComputed(type) ? reinterpret(universe, operand, value.operand.type, type, this.regionOf(value)) : undefined;
        return converted ?? this.unknown(value);
      }
      case 'select': return terms.choice(this.condition(value.condition), this.of(value.then), this.of(value.otherwise));
    }
  }

  private pointer(value: Value): Term {
    const term = this.of(value);
    return value.type.kind === 'integer' ? this.unknown(value, { kind: 'unknown', size: 0, align: 1 }) : term;
  }

  private index(value: Extract<Value, { kind: 'index' }>): Term {
    const { universe } = this;
    const { terms } = universe;
    const base = this.pointer(value.base);
    const signed = bitRange(8 * (value.type.size || 8), true);
    let index = this.of(value.index);
    if (!isComputed(value.index.type) || (value.index.kind === 'any' && !universe.procedure.model))
      index = universe.number(FREE, signed.low, signed.high);
    // An index that has wrapped around as an unsigned number moves the pointer backwards.
    else if (index.kind === 'wrap' || index.kind === 'constant') index = wrapTo(terms, index, signed);
    const address = terms.add(base, index, BigInt(value.scale));
    if (!(index.contains & Contains.pointer)) return address;
    const cancelled = congruent(terms, address, signed.modulus);
    return cancelled.args.length <= 1 ? cancelled : address;
  }

  private load(value: Extract<Value, { kind: 'load' }>): Term {
    const { universe, state } = this;
    const { terms } = universe;
    const { type, bits } = value;
    const address = this.pointer(value.address);
    const stored = bits ? bitFieldBytes(bits) : type;
    let term: Term;
    if (type.volatile || type.atomic || stored.size === 0) {
      this.synchronized ||= stored.size > 0;
      term = this.unknown(value);
    } else {
      term = read(universe, state.memory, address, stored);
      if (bits) {
        const shifted = operate(terms, 'shiftRight', term, terms.constant(BigInt(bits.start)));
        term = wrapTo(terms, shifted, bitRange(bits.width, type.kind === 'integer' && type.signed));
      } else if (this.observe && term.atom?.meaning.kind === 'load' && term.atom.meaning.address === address) term.atom.origin ??= value;
    }
    this.observe?.({
      kind: 'read',
      address,
      size: terms.constant(BigInt(stored.size)),
      type,
      origin: value.origin,
      pointer: value.address,
      value: term,
    });
    return term;
  }
}
