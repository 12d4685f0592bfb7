// Evaluates integer constant expressions, and the address arithmetic on null that hand-written `offsetof` macros use.
import type { BinaryOperator, Expression } from '../syntax';
import type { CType } from '../types';
import { hasKnownSize } from './construct';

/** The values of floating literals, for the casts that a constant expression may hold. */
export const floatingValues = new WeakMap<Expression, number>();

/** `value` converted to an integer or pointer type. */
export function wrap(value: bigint, type: CType): bigint {
  if (type.kind !== 'integer') return BigInt.asUintN(type.size * 8, value);
  if (type.name === '_Bool') return truth(value !== 0n);
  if (value >= 0n && value < 128n) return value;
  return type.signed ? BigInt.asIntN(type.size * 8, value) : BigInt.asUintN(type.size * 8, value);
}

function truth(condition: boolean): bigint {
  return condition ? 1n : 0n;
}

/** The value of `expression`, or undefined when it is no constant. */
export function evaluate(expression: Expression): bigint | undefined {
  const { type } = expression;
  if (type.kind !== 'integer' && type.kind !== 'pointer') return undefined;
  const value = evaluateUnwrapped(expression);
  return value === undefined ? undefined : wrap(value, type);
}

function evaluateUnwrapped(e: Expression): bigint | undefined {
  switch (e.kind) {
    case 'integer': return e.value;
    case 'address': return addressOf(e.operand);
    case 'convert': {
      if (e.operand.type.kind === 'array') return addressOf(e.operand);
      if (e.operand.type.kind !== 'float') return evaluate(e.operand);
      const real = evaluateReal(e.operand);
      if (!Number.isFinite(real)) return undefined;
      return e.type.kind === 'integer' && e.type.name === '_Bool' ? truth(real !== 0) : BigInt(Math.trunc(real));
    }
    case 'unary': {
      const value = evaluate(e.operand);
      if (value === undefined) return undefined;
      return e.operator === '-' ? -value : e.operator === '~' ? ~value : truth(value === 0n);
    }
    case 'logical': {
      const left = evaluate(e.left);
      if (left === undefined) return undefined;
      const last = (left !== 0n) === (e.operator === '||') ? left : evaluate(e.right);
      return last === undefined ? undefined : truth(last !== 0n);
    }
    case 'conditional': {
      const condition = evaluate(e.condition);
      return condition === undefined ? undefined : evaluate(condition === 0n ? e.otherwise : e.then ?? e.condition);
    }
    case 'binary': return evaluateBinary(e.operator, e.left, e.right);
    default: return undefined;
  }
}

function evaluateBinary(operator: BinaryOperator, left: Expression, right: Expression): bigint | undefined {
  const a = evaluate(left);
  const b = a === undefined ? undefined : evaluate(right);
  if (a === undefined || b === undefined) return undefined;
  if (left.type.kind === 'pointer' && (operator === '+' || operator === '-')) {
    if (!hasKnownSize(left.type.to)) return undefined;
    const scale = BigInt(left.type.to.size || 1);
    return right.type.kind === 'pointer' ? (a - b) / scale : a + (operator === '+' ? b : -b) * scale;
  }
  return applyOperator(operator, a, b);
}

/** Before wrapping; undefined where C leaves the result undefined. */
export function applyOperator(operator: BinaryOperator, a: bigint, b: bigint): bigint | undefined {
  switch (operator) {
    case '+': return a + b;
    case '-': return a - b;
    case '*': return a * b;
    case '/': return b === 0n ? undefined : a / b;
    case '%': return b === 0n ? undefined : a % b;
    case '&': return a & b;
    case '|': return a | b;
    case '^': return a ^ b;
    case '<<': return b < 0n || b > 128n ? undefined : a << b;
    case '>>': return b < 0n || b > 128n ? undefined : a >> b;
    case '==': return truth(a === b);
    case '!=': return truth(a !== b);
    case '<': return truth(a < b);
    case '<=': return truth(a <= b);
    case '>': return truth(a > b);
    case '>=': return truth(a >= b);
  }
}

function addressOf(e: Expression): bigint | undefined {
  if (e.kind === 'dereference') return evaluate(e.pointer);
  if (e.kind !== 'member' || !e.field || !hasKnownSize(e.object.type)) return undefined;
  const base = addressOf(e.object);
  return base === undefined ? undefined : base + BigInt(e.field.offset);
}

/** NaN when it is no constant, or has more precision than a double. */
function evaluateReal(e: Expression): number {
  if (e.type.kind !== 'float') return Number(evaluate(e) ?? NaN);
  if (e.type.name !== 'float' && e.type.name !== 'double') return NaN;
  let value = floatingValues.get(e) ?? NaN;
  if (e.kind === 'convert') value = evaluateReal(e.operand);
  else if (e.kind === 'unary') value = -evaluateReal(e.operand);
  else if (e.kind === 'binary') {
    const [a, b] = [evaluateReal(e.left), evaluateReal(e.right)];
    value = e.operator === '+' ? a + b : e.operator === '-' ? a - b : e.operator === '*' ? a * b : a / b;
  }
  return e.type.name === 'float' ? Math.fround(value) : value;
}
