// The basic types of each target, and C's arithmetic conversions among them.
// LP64 is x86-64 System V, ILP32 is i386 System V, and LLP64 is 64-bit Windows with Microsoft's layout.
import type { Target } from '../source';
import type { CType, FloatType, IntegerType, PointerType, RecordType, UnknownType, VoidType } from '../types';
import { componentOf, isVector, make, newRecord, pointerTo, unqualified, vary } from './construct';

/** Only promoted types are ever ranked. */
const RANKS = new Map(['int', 'long', 'long long', '__int128'].flatMap((name, rank) => [[name, rank], [`unsigned ${name}`, rank]]));

export class Machine {
  readonly pointerSize: number;
  readonly void: VoidType = make('void', 0, 1);
  readonly unknown: UnknownType;
  readonly bool: IntegerType;
  readonly char: IntegerType;
  readonly int: IntegerType;
  readonly float: FloatType;
  readonly double: FloatType;
  readonly longDouble: FloatType;
  readonly size: IntegerType;
  readonly ptrdiff: IntegerType;
  readonly wchar: IntegerType;
  readonly voidPointer: PointerType;
  readonly vaList: PointerType;
  private readonly integers = new Map<string, IntegerType>();
  private readonly undefinedRecords = new Map<string, RecordType>();

  /** `c89`: `restrict` is an ordinary name, and `auto x` is an `int`. */
  constructor(readonly target: Target, readonly c89: boolean) {
    const word = (this.pointerSize = target === 'ILP32' ? 4 : 8);
    const add = (name: string, size: number, signed: boolean) =>
      this.integers.set(name, make('integer', size, size === 8 ? word : size, { name, signed }));
    const sizes = { 'char': 1, 'short': 2, 'int': 4, 'long': target === 'LP64' ? 8 : 4, 'long long': 8, '__int128': 16 };
    for (const [name, size] of Object.entries(sizes)) {
      add(name, size, true);
      add(`unsigned ${name}`, size, false);
    }
    add('signed char', 1, true);
    add('_Bool', 1, false);
    this.unknown = make('unknown', word, word);
    this.bool = this.integer('_Bool');
    this.char = this.integer('char');
    this.int = this.integer('int');
    this.float = this.floating('float', 4);
    this.double = this.floating('double', 8);
    this.longDouble = this.floating('long double', { LP64: 16, LLP64: 8, ILP32: 12 }[target]);
    const ptrdiff = { LP64: 'long', LLP64: 'long long', ILP32: 'int' }[target];
    this.ptrdiff = vary(this.integer(ptrdiff), { alias: 'ptrdiff_t' });
    this.size = vary(this.integer(`unsigned ${ptrdiff}`), { alias: 'size_t' });
    this.wchar = this.integer({ LP64: 'int', LLP64: 'unsigned short', ILP32: 'long' }[target]);
    this.voidPointer = this.pointer(this.void);
    this.vaList = vary(this.voidPointer, { alias: 'va_list', size: target === 'LP64' ? 24 : word });
  }

  /** By canonical name. */
  integer(name: string): IntegerType {
    return this.integers.get(name) ?? this.int;
  }

  /** The lowest-ranked integer type of at least `size` bytes. */
  integerOfSize(size: number, signed: boolean): IntegerType {
    for (const type of this.integers.values()) {
      if (type.size >= size && type.signed === signed) return type === this.char ? this.integer('signed char') : type;
    }
    return this.integer(signed ? '__int128' : 'unsigned __int128');
  }

  floating(name: string, size: number): FloatType {
    return make('float', size, size === 8 || size === 12 ? this.pointerSize : size, { name });
  }

  complex(real: CType): FloatType {
    return make('float', real.size * 2, real.align, { name: `_Complex ${nameOf(real)}`, element: real });
  }

  vector(element: CType, size: number): FloatType {
    const name = `${nameOf(element)} __attribute__((vector_size(${size})))`;
    return make('float', size, Math.min(size, 16), { name, element, length: size / (element.size || 1) });
  }

  pointer(to: CType): PointerType {
    return pointerTo(to, this.pointerSize);
  }

  /** The one type of a tag that its unit never defines. */
  undefinedRecord(union: boolean, tag: string): RecordType {
    const key = union ? `union ${tag}` : tag;
    let type = this.undefinedRecords.get(key);
    if (!type) this.undefinedRecords.set(key, (type = newRecord(union, tag, false)));
    return type;
  }

  /** The integer promotions; `width` is that of a bit-field. */
  promote(type: CType, width?: number): CType {
    if (type.kind === 'integer' && (type.size < 4 || (width !== undefined && width < (type.signed ? 33 : 32)))) return this.int;
    return type.kind === 'integer' && width === 32 ? this.integer('unsigned int') : unqualified(type);
  }

  /** The usual arithmetic conversions, of promoted types. */
  common(a: CType, b: CType): CType {
    if (a.kind === 'integer' && a.enumerators) return this.common(this.integer(a.name), b);
    if (b.kind === 'integer' && b.enumerators) return this.common(a, this.integer(b.name));
    if (a === b) return a;
    if (a.kind === 'integer' && b.kind === 'integer') {
      const [high, low] = rankOf(a) >= rankOf(b) ? [a, b] : [b, a];
      if (high.signed === low.signed || !high.signed || high.size > low.size) return high;
      return rankOf(high) === rankOf(low) ? low : this.integer(`unsigned ${high.name}`);
    }
    if (a.kind === 'unknown' || b.kind === 'unknown') return this.unknown;
    if (isVector(a) || isVector(b)) return isVector(a) ? a : b;
    const [realA, realB] = [componentOf(a), componentOf(b)];
    if (realA || realB) return this.complex(this.common(realA ?? a, realB ?? b));
    return b.kind === 'float' && (a.kind !== 'float' || b.size > a.size) ? b : a;
  }
}

function rankOf(type: IntegerType): number {
  return RANKS.get(type.name) ?? 0;
}

function nameOf(type: CType): string {
  return type.kind === 'integer' || type.kind === 'float' ? type.name : 'int';
}
