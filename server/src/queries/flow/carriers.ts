// What a pointer value is made from: assignments of registers, loads from memory, and the addresses of objects.
import type { Expression } from '../../c/syntax';
import type { CType, Field, RecordType } from '../../c/types';
import type { FunctionIR, Point, Terminator, Value, Variable } from '../../ir/ir';
import { reachingAssignments, type Assignment } from '../../ir/reaching';
import { withoutConversions } from '../../ir/survey';
import type { Load as LoadValue } from '../../ir/walk';
import { structAt, typeKey } from './shapes';

/** A kind of place in memory: one variable, one member of every struct that has it, or whatever has a type. */
export interface Cell {
  readonly key: string | Variable;
  /** The key of the cell that a plain dereference of this type reads. */
  readonly generic: string;
}

/** A pointer read from memory. */
export interface Load {
  readonly cell: Cell;
  readonly value: LoadValue;
  readonly point: Point;
}

/** Where a pointer's value comes from: a register, memory, a variable's address, a global's (by its key), or a literal's. */
export type Source = Assignment | Load | Variable | string | Expression;

/** The value is that of `source`, plus `added` bytes when they are known. */
export interface Carrier {
  readonly source: Source;
  readonly added: number | undefined;
  /** The struct that the source itself is used as a pointer to. */
  readonly view?: RecordType;
}

export function isAssignment(source: Source): source is Assignment {
  return typeof source !== 'string' && 'variable' in source;
}

export function isLoad(source: Source): source is Load {
  return typeof source !== 'string' && 'cell' in source;
}

/** Undefined for the address of an object. */
export function pointerTypeOf(source: Source): CType | undefined {
  return isLoad(source) ? source.value.type : isAssignment(source) ? source.variable.type : undefined;
}

export function holdsAddress({ kind }: CType): boolean {
  return kind === 'pointer' || kind === 'unknown';
}

/** An integer as wide as a pointer may be one. */
export function isWide(ir: FunctionIR, type: CType): boolean {
  return type.kind !== 'float' && type.size >= (ir.target === 'ILP32' ? 4 : 8);
}

export function carriersOf(ir: FunctionIR, value: Value, point: Point): Carrier[] {
  const found: Carrier[] = [];
  const visit = (part: Value, added: number | undefined, outerView?: RecordType): void => {
    const view = outerView ?? structAt(part.type);
    const add = (source: Source): void => void found.push({ source, added, view });
    switch (part.kind) {
      case 'read': return reachingAssignments(ir).at(part.variable, point).forEach(add);
      case 'load': return void (holdsAddress(part.type) && add(loadOf(part, point)));
      case 'address': return add(part.variable);
      case 'global': return add(part.symbol.key);
      case 'string': return part.origin && add(withoutConversions(part.origin));
      case 'offset': return visit(part.base, added === undefined ? added : added + part.bytes, part.bytes === 0 ? view : undefined);
      case 'index': return visit(part.base, undefined);
      case 'convert': return visit(part.operand, added, view);
      case 'select':
        visit(part.then, added, view);
        return visit(part.otherwise, added, view);
      case 'binary':
        if (!isWide(ir, part.type)) return;
        visit(part.left, undefined);
        return visit(part.right, undefined);
    }
  };
  visit(value, 0);
  return found;
}

export function returnedValues(ir: FunctionIR): { point: Point; value: Value; instruction: Terminator }[] {
  return ir.blocks.flatMap(({ instructions, terminator: instruction }, block) => {
    const value = instruction.op === 'return' ? instruction.value : undefined;
    return value ? [{ point: { block, index: instructions.length }, value, instruction }] : [];
  });
}

export function loadOf(value: LoadValue, point: Point): Load {
  return { cell: cellOf(value.address, value.type), value, point };
}

export function memberKey({ name, offset }: Field, type: CType): string {
  return `.${name} ${offset} ${typeKey(type)}`;
}

export function cellOf(address: Value, type: CType): Cell {
  const generic = `*${typeKey(type)}`;
  for (let place = address; ; ) {
    if (place.kind === 'address') return { key: place.variable, generic };
    if (place.kind === 'global') return { key: `=${place.symbol.key}`, generic };
    if (place.kind === 'offset' && place.field) return { key: memberKey(place.field, type), generic };
    if (place.kind === 'offset' || place.kind === 'index') place = place.base;
    else if (place.kind === 'convert') place = place.operand;
    else return { key: generic, generic };
  }
}
