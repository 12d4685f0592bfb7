// Constructors of IR values. Constants are folded, so macro arithmetic and `while (0)` cost the analysis nothing.
import type { BinaryOperator, Expression } from '../c/syntax';
import type { CType, IntegerType } from '../c/types';
import { applyOperator, wrap } from '../c/typing/constants';
import { hasKnownSize } from '../c/typing/construct';
import type { Value, Variable } from './ir';

export const INT: IntegerType = { kind: 'integer', name: 'int', signed: true, size: 4, align: 4 };
export const UNKNOWN: CType = { kind: 'unknown', size: 0, align: 1 };

export function constant(value: bigint, type: CType, origin?: Expression): Value {
  return { kind: 'constant', value, type, origin };
}

export function any(type: CType, origin?: Expression): Value {
  return { kind: 'any', type, origin };
}

export function read(variable: Variable, origin?: Expression): Value {
  return { kind: 'read', variable, type: variable.type, origin };
}

/** Records, arrays and functions: the IR handles them by their address. */
export function isAggregate(type: CType): boolean {
  return type.kind === 'record' || type.kind === 'array' || type.kind === 'function';
}

/** A conversion that changes nothing, and that the user did not write, has no node. */
export function convert(operand: Value, type: CType, origin?: Expression): Value {
  const from = operand.type;
  if (operand.kind === 'constant') {
    if (type.kind === 'integer') return constant(wrap(operand.value, type), type, origin);
    if (type.kind === 'pointer' && operand.value === 0n) return constant(0n, type, origin);
  }
  const written = origin?.kind === 'convert' && origin.explicit;
  if (from.kind === 'pointer' && type.kind === 'pointer' && !written) return operand;
  if (from.kind === 'integer' && type.kind === 'integer' && from.name === type.name) return operand;
  return { kind: 'convert', operand, type, origin };
}

export function unary(operator: '-' | '~' | '!', operand: Value, type: CType, origin?: Expression): Value {
  if (operand.kind !== 'constant' || type.kind !== 'integer') return { kind: 'unary', operator, operand, type, origin };
  const { value } = operand;
  return constant(wrap(operator === '-' ? -value : operator === '~' ? ~value : BigInt(value === 0n), type), type, origin);
}

export function binary(operator: BinaryOperator, left: Value, right: Value, type: CType, origin?: Expression): Value {
  if (left.kind === 'constant' && right.kind === 'constant' && type.kind === 'integer') {
    // Machines differ on a shift by the width or more.
    const overshifts = (operator === '<<' || operator === '>>') && right.value >= type.size * 8;
    const folded = overshifts ? undefined : applyOperator(operator, left.value, right.value);
    if (folded !== undefined) return constant(wrap(folded, type), type, origin);
  }
  return { kind: 'binary', operator, left, right, type, origin };
}

/** Somewhere in the object that `base` points into. */
export function anywhereIn(base: Value, type: CType, origin?: Expression): Value {
  return { kind: 'index', base, index: any(INT), scale: 1, type, origin };
}

/** The bytes that one step of a pointer covers; undefined when we cannot know. GNU C steps over `void` and functions by one. */
export function stepOf(pointer: CType): number | undefined {
  if (pointer.kind !== 'pointer') return undefined;
  const { to } = pointer;
  return to.kind === 'void' || to.kind === 'function' ? 1 : hasKnownSize(to) ? to.size : undefined;
}

/** `base + index` or `base - index`, in elements of what `type` points to. */
export function advance(base: Value, sign: 1 | -1, index: Value, type: CType, origin?: Expression, length?: number): Value {
  const step = stepOf(type);
  if (index.kind === 'constant' && (step !== undefined || index.value === 0n)) {
    const bytes = Number(BigInt.asIntN(type.size * 8, index.value * BigInt(sign * (step ?? 0))));
    if (Number.isSafeInteger(bytes)) return { kind: 'offset', base, bytes, field: undefined, type, origin };
  }
  if (step === undefined) return anywhereIn(base, type, origin);
  return { kind: 'index', base, index, scale: sign * step, length: sign > 0 ? length : undefined, type, origin };
}
