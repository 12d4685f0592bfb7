// C types with their byte layout. Typedefs are resolved; `alias` keeps the name for display.

interface Qualified {
  readonly const?: true;
  readonly volatile?: true;
  readonly restrict?: true;
  readonly atomic?: true;
  readonly mayAlias?: true;
  readonly alias?: string;
  /** Zero for void, functions, incomplete types and variable-length arrays. */
  readonly size: number;
  readonly align: number;
}

export interface VoidType extends Qualified { readonly kind: 'void' }

/** Enumerations too. `name` is the canonical spelling of the underlying type: `unsigned long`, `char`, `_Bool`. */
export interface IntegerType extends Qualified {
  readonly kind: 'integer';
  readonly name: string;
  readonly signed: boolean;
  /** The values that an enumeration names, when all are known. An object may still hold any other. */
  readonly enumerators?: readonly bigint[];
}

/** Real, complex and vector types: their values are never computed. */
export interface FloatType extends Qualified { readonly kind: 'float'; readonly name: string }

export interface PointerType extends Qualified { readonly kind: 'pointer'; readonly to: CType }

export interface ArrayType extends Qualified {
  readonly kind: 'array';
  readonly element: CType;
  /** Undefined when incomplete or of variable length. */
  readonly length?: number;
  readonly variable?: true;
}

export interface Field {
  /** Undefined for an anonymous struct or union. */
  readonly name?: string;
  readonly type: CType;
  readonly offset: number;
  /** A bit-field takes `width` bits, from bit `start` (0 to 7) of the byte at `offset`. */
  readonly bits?: { readonly start: number; readonly width: number };
}

/** Shared by every mention of one struct or union, and filled in when its definition is read. */
export interface RecordLayout {
  readonly union: boolean;
  readonly tag?: string;
  /** Undefined while incomplete. */
  readonly fields?: readonly Field[];
  /** A member's type is unknown, so the offsets are guesses and prove nothing apart. */
  readonly guessed?: true;
}

export interface RecordType extends Qualified { readonly kind: 'record'; readonly record: RecordLayout }

export interface FunctionType extends Qualified {
  readonly kind: 'function';
  readonly returns: CType;
  /** Undefined without a prototype. */
  readonly parameters?: readonly CType[];
  readonly variadic: boolean;
}

/** Named by a header we lack, or the type of an undeclared name. It may be or hold pointers, at any offset. */
export interface UnknownType extends Qualified { readonly kind: 'unknown' }

/** `va_list` is a `void *` with the layout of the target's. */
export type CType = VoidType | IntegerType | FloatType | PointerType | ArrayType | RecordType | FunctionType | UnknownType;
