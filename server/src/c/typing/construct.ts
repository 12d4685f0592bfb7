// Makes types. Every kind is one class, so code that reads types sees one object shape.
// Derived types are cached on the type they come from and die with it.
import type { ArrayType, CType, Field, FunctionType, PointerType, RecordLayout, RecordType } from '../types';

export const enum Qualifier { Const = 1, Volatile = 2, Restrict = 4, Atomic = 8, MayAlias = 16 }

class Type {
  const: true | undefined = undefined;
  volatile: true | undefined = undefined;
  restrict: true | undefined = undefined;
  atomic: true | undefined = undefined;
  mayAlias: true | undefined = undefined;
  alias: string | undefined = undefined;
  name: string | undefined = undefined;
  signed = false;
  to: CType | undefined = undefined;
  element: CType | undefined = undefined;
  length: number | undefined = undefined;
  variable: true | undefined = undefined;
  record: Layout | undefined = undefined;
  returns: CType | undefined = undefined;
  parameters: readonly CType[] | undefined = undefined;
  variadic = false;
  enumerators: readonly bigint[] | undefined = undefined;
  /** The pointers, arrays and functions in it, outside records: what a walk over the type costs. */
  derivations = 0;
  #pointer: PointerType | undefined;
  #variants: CType[] | undefined;

  constructor(public kind: CType['kind'], public size: number, public align: number) {}

  static pointerTo(to: CType, size: number): PointerType {
    if (#pointer in to && to.#pointer?.size === size) return to.#pointer;
    const pointer = make<PointerType>('pointer', size, size, { to, derivations: derivationsIn(to) + 1 });
    if (#pointer in to) to.#pointer = pointer;
    return pointer;
  }

  static variants(type: CType): CType[] {
    return #variants in type ? (type.#variants ??= []) : [];
  }
}

/** A struct or union. Its types are made before its size is known, so it keeps them until then. */
export class Layout implements RecordLayout {
  fields: readonly Field[] | undefined = undefined;
  guessed: true | undefined = undefined;
  /** Reads the definition, while that is put off. */
  pending: (() => void) | undefined = undefined;
  #types: Type[] | undefined;
  #members: Map<string, Field> | undefined;

  constructor(readonly union: boolean, readonly tag: string | undefined, definable: boolean) {
    this.#types = definable ? [] : undefined;
  }

  get definable(): boolean {
    return this.#types !== undefined;
  }

  track(type: Type): void {
    this.#types?.push(type);
  }

  complete(fields: readonly Field[], size: number, align: number, guessed: boolean, mayAlias: boolean): void {
    this.fields = fields;
    this.guessed = guessed || undefined;
    for (const type of this.#types ?? []) {
      type.size = size;
      type.align = Math.max(type.align, align);
      if (mayAlias) type.mayAlias = true;
    }
    this.#types = undefined;
  }

  /** The member called `name`, its offset counted through anonymous members. */
  member(name: string): Field | undefined {
    if (!this.fields) return undefined;
    return (this.#members ??= collectMembers(this.fields, 0, new Map())).get(name);
  }
}

function collectMembers(fields: readonly Field[], base: number, into: Map<string, Field>): Map<string, Field> {
  for (const field of fields) {
    const { name, type, bits } = field;
    const offset = base + field.offset;
    if (name !== undefined) into.set(name, base === 0 ? field : { name, type, offset, bits });
    else if (type.kind === 'record') collectMembers(type.record.fields ?? [], offset, into);
  }
  return into;
}

export function make<T extends CType>(kind: T['kind'], size: number, align: number, parts: Partial<Type> = {}): T {
  const type = Object.assign(new Type(kind, size, align), parts);
  type.record?.track(type);
  return type as unknown as T;
}

/** A copy of `type` with some parts replaced. */
export function vary<T extends CType>(type: T, parts: Partial<Type>): T {
  return Object.assign(make<T>(type.kind, type.size, type.align, type as Partial<Type>), parts);
}

export const pointerTo = Type.pointerTo;

export function derivationsIn(type: CType): number {
  return (type as Partial<Type>).derivations ?? 0;
}

/** `type`, which is derived from `base`, derived in the same way from `other`. */
export function rebase(type: CType, base: CType, other: CType): CType {
  if (type === base) return other;
  if (type.kind === 'pointer') return vary(type, { to: rebase(type.to, base, other) });
  if (type.kind === 'array') return arrayOf(rebase(type.element, base, other), type.length, type.variable);
  return type.kind === 'function' ? functionOf(rebase(type.returns, base, other), type.parameters, type.variadic) : type;
}

export function arrayOf(element: CType, length: number | undefined, variable = false): ArrayType {
  const type = new Type('array', element.size * (length ?? 0), element.align);
  type.element = element;
  type.derivations = derivationsIn(element) + 1;
  type.length = length;
  type.variable = variable || undefined;
  return type as ArrayType;
}

export function functionOf(returns: CType, parameters: readonly CType[] | undefined, variadic: boolean): FunctionType {
  const type = new Type('function', 0, 1);
  type.returns = returns;
  type.derivations = (parameters ?? []).reduce((sum, parameter) => sum + derivationsIn(parameter), derivationsIn(returns) + 1);
  type.parameters = parameters;
  type.variadic = variadic;
  return type as FunctionType;
}

/** A new, incomplete struct or union. One that is not `definable` stays incomplete. */
export function newRecord(union: boolean, tag: string | undefined, definable: boolean): RecordType {
  return make('record', 0, 1, { record: new Layout(union, tag, definable) });
}

/** The layout of a record, with its definition read if it has one. */
export function layoutOf(type: RecordType): Layout {
  const layout = type.record as Layout;
  layout.pending?.();
  return layout;
}

/** The element type of a vector, or the real type of a complex one. */
export function componentOf(type: CType): CType | undefined {
  return type.kind === 'float' ? (type as Partial<Type>).element : undefined;
}

export function isVector(type: CType): boolean {
  return type.kind === 'float' && (type as Partial<Type>).length !== undefined;
}

export function qualifiersOf(type: CType): number {
  return (type.const ? Qualifier.Const : 0) | (type.volatile ? Qualifier.Volatile : 0) | (type.restrict ? Qualifier.Restrict : 0)
    | (type.atomic ? Qualifier.Atomic : 0) | (type.mayAlias ? Qualifier.MayAlias : 0);
}

function withQualifiers(type: CType, qualifiers: number): CType {
  if (qualifiers === qualifiersOf(type)) return type;
  const variants = Type.variants(type);
  for (const variant of variants) if (qualifiersOf(variant) === qualifiers) return variant;
  const flag = (qualifier: Qualifier) => (qualifiers & qualifier ? true : undefined);
  const lockFree = qualifiers & Qualifier.Atomic && type.size <= 16 && (type.size & (type.size - 1)) === 0;
  const variant = vary(type, {
    const: flag(Qualifier.Const),
    volatile: flag(Qualifier.Volatile),
    restrict: flag(Qualifier.Restrict),
    atomic: flag(Qualifier.Atomic),
    mayAlias: flag(Qualifier.MayAlias),
    align: lockFree ? Math.max(type.align, type.size) : type.align,
  });
  variants.push(variant);
  return variant;
}

/** Adds qualifiers. Those of an array go to its elements. */
export function qualify(type: CType, qualifiers: number): CType {
  if (qualifiers === 0 || type.kind === 'function') return type;
  if (type.kind !== 'array') return withQualifiers(type, qualifiersOf(type) | qualifiers);
  const element = qualify(type.element, qualifiers);
  return element === type.element ? type : vary(type, { element, alias: undefined });
}

/** The type of the value read from an object of `type`. */
export function unqualified(type: CType): CType {
  if (type.kind === 'array') return arrayOf(unqualified(type.element), type.length, type.variable);
  return type.const || type.volatile || type.restrict || type.atomic ? withQualifiers(type, qualifiersOf(type) & Qualifier.MayAlias) : type;
}

/** Whether `type.size` is the real size: no variable length and no unknown type is in it. */
export function hasKnownSize(type: CType): boolean {
  while (type.kind === 'array') {
    if (type.length === undefined) return false;
    type = type.element;
  }
  if (type.kind !== 'record') return type.kind !== 'unknown';
  const layout = layoutOf(type);
  return layout.fields !== undefined && !layout.guessed;
}
