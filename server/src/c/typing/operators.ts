// C's typing rules: builds the node of each operator from its operands, with every implicit conversion written out.
// Operands of the unknown type are accepted everywhere; operands that no compiler would accept are `Unreadable`.
import { describeType } from '../describe';
import type { TokenSpan } from '../source';
import type { BinaryOperator, Expression } from '../syntax';
import type { CType } from '../types';
import { Unreadable } from '../unreadable';
import { compatibleValues, composite } from './compare';
import { evaluate, wrap } from './constants';
import { componentOf, isVector, layoutOf, qualifiersOf, qualify, Qualifier, unqualified } from './construct';
import type { Machine } from './machine';
import * as node from './nodes';

function reject(what: string, operand: Expression): never {
  throw new Unreadable(`${what} cannot be of type \`${describeType(operand.type)}\``, operand.first);
}

function isNumber({ kind }: CType): boolean {
  return kind === 'integer' || kind === 'float' || kind === 'unknown';
}

function isScalar(type: CType): boolean {
  return type.kind === 'pointer' || isNumber(type);
}

export function isLvalue(e: Expression): boolean {
  while (e.kind === 'member') e = e.object;
  return e.kind === 'local' || e.kind === 'global' || e.kind === 'dereference' || e.kind === 'compound' || e.kind === 'string';
}

function implicit(e: Expression, type: CType): Expression {
  return node.convert(e, false, type, e.first, e.last);
}

/** The expression as a value: arrays and functions become pointers. */
export function decay(m: Machine, e: Expression): Expression {
  const { type } = e;
  if (type.kind === 'array') return implicit(e, m.pointer(type.element));
  return type.kind === 'function' ? implicit(e, m.pointer(type)) : e;
}

/** Converts a value to an unqualified type, unless it has that type. */
function coerce(e: Expression, type: CType): Expression {
  if (e.type === type || compatibleValues(e.type, type)) return e;
  if (e.kind !== 'integer' || type.kind !== 'integer') return implicit(e, type);
  const folded = node.integer(wrap(e.value, type), type, e.first, e.last);
  for (let pair = 1; pair <= (e.parentheses ?? 0); pair++) node.parenthesize(folded, e.first - pair, e.last + pair);
  return folded;
}

/** Converts as assignment does. */
export function convertTo(m: Machine, operand: Expression, target: CType): Expression {
  const e = decay(m, operand);
  if (e.type === target) return e;
  const type = unqualified(target);
  if (type.kind === 'record' && type.record.union && e.type.kind !== 'unknown' && !compatibleValues(e.type, type)) {
    return intoUnion(e, type, e);
  }
  if (!convertible(e.type, type)) reject(`a value for \`${describeType(type)}\``, e);
  return coerce(e, type);
}

function convertible(from: CType, to: CType): boolean {
  if (to.kind === 'void' || to.kind === 'unknown' || from.kind === 'unknown') return true;
  return isScalar(to) ? isScalar(from) : compatibleValues(from, to);
}

/** A cast to a union, or an argument for a transparent one. */
function intoUnion(value: Expression, type: CType, { first, last }: TokenSpan): Expression {
  return node.compound([{ offset: 0, type: unqualified(value.type), bits: undefined, value }], type, first, last);
}

export function cast(m: Machine, operand: Expression, target: CType, first: number, last: number): Expression {
  const e = decay(m, operand);
  const type = unqualified(target);
  if (convertible(e.type, type)) return node.convert(e, true, type, first, last);
  return type.kind === 'record' && type.record.union ? intoUnion(e, type, { first, last }) : reject('the operand of this cast', e);
}

function promotedType(m: Machine, e: Expression): CType {
  if (e.type === m.int) return e.type;
  const source = e.kind === 'assign' || e.kind === 'update' ? e.target : e;
  return m.promote(e.type, source.kind === 'member' ? source.field?.bits?.width : undefined);
}

export function promote(m: Machine, e: Expression): Expression {
  return coerce(e, promotedType(m, e));
}

/** The default argument promotions. */
function promoteArgument(m: Machine, e: Expression): Expression {
  return e.type.kind === 'float' && e.type.name === 'float' ? implicit(e, m.double) : promote(m, decay(m, e));
}

/** An expression that is compared with zero. */
export function test(m: Machine, operand: Expression): Expression {
  const e = decay(m, operand);
  return isScalar(e.type) ? e : reject('a condition', e);
}

export function addressOf(m: Machine, e: Expression, first: number, last: number): Expression {
  if (!isLvalue(e) && e.type.kind !== 'unknown') throw new Unreadable('`&` needs an object or a function', first);
  return node.address(e, m.pointer(e.type), first, last);
}

export function dereference(m: Machine, operand: Expression, first: number, last: number): Expression {
  const e = decay(m, operand);
  if (e.type.kind === 'pointer') return node.dereference(e, e.type.to, first, last);
  return e.type.kind === 'unknown' ? node.dereference(e, m.unknown, first, last) : reject('a pointer', e);
}

/** An element of a vector, or a part of a complex number. */
export function component(m: Machine, whole: Expression, index: Expression, first: number, last: number): Expression {
  const type = componentOf(whole.type) ?? whole.type;
  if (!isLvalue(whole)) return node.opaque([whole, index], type, first, last);
  const pointer = implicit(addressOf(m, whole, whole.first, whole.last), m.pointer(qualify(type, Qualifier.MayAlias)));
  return subscript(m, pointer, index, first, last);
}

export function subscript(m: Machine, array: Expression, index: Expression, first: number, last: number): Expression {
  if (isVector(array.type)) return component(m, array, index, first, last);
  return dereference(m, binary(m, '+', array, index, first, last), first, last);
}

export function member(m: Machine, object: Expression, name: string, first: number, last: number): Expression {
  const { type } = object;
  if (type.kind === 'record') {
    const layout = layoutOf(type);
    const field = layout.member(name);
    const inherited = qualifiersOf(type) & (Qualifier.Const | Qualifier.Volatile | Qualifier.MayAlias);
    if (field) return node.member(object, name, field, qualify(field.type, inherited), first, last);
    if (layout.fields && !layout.guessed) throw new Unreadable(`\`${describeType(type)}\` has no member \`${name}\``, last);
  } else if (type.kind !== 'unknown') {
    reject(`the object that has \`${name}\``, object);
  }
  return node.member(object, name, undefined, m.unknown, first, last);
}

export function unary(m: Machine, operator: '+' | '-' | '~' | '!', operand: Expression, first: number, last: number): Expression {
  if (operator === '!') return node.unary(operator, test(m, operand), m.int, first, last);
  if (!isNumber(operand.type)) reject(`the operand of \`${operator}\``, operand);
  const type = promotedType(m, operand);
  return operator === '+' ? node.convert(operand, true, type, first, last) : node.unary(operator, coerce(operand, type), type, first, last);
}

function isComparison(operator: BinaryOperator): boolean {
  return operator === '==' || operator === '!=' || operator === '<' || operator === '>' || operator === '<=' || operator === '>=';
}

export function binary(m: Machine, operator: BinaryOperator, a: Expression, b: Expression, first: number, last: number): Expression {
  const left = decay(m, a);
  const right = decay(m, b);
  if (!isNumber(left.type) || !isNumber(right.type)) return pointerBinary(m, operator, left, right, first, last);
  const leftType = promotedType(m, left);
  if (operator === '<<' || operator === '>>') return node.binary(operator, coerce(left, leftType), promote(m, right), leftType, first, last);
  const type = m.common(leftType, promotedType(m, right));
  const result = isComparison(operator) && !isVector(type) ? m.int : type;
  if (type.kind !== 'unknown') return node.binary(operator, coerce(left, type), coerce(right, type), result, first, last);
  // The operand of unknown type may be a pointer, and a pointer goes on the left.
  const swap = operator === '+' && left.type.kind !== 'unknown';
  return node.binary(operator, swap ? right : left, swap ? left : right, result, first, last);
}

function pointerBinary(m: Machine, operator: BinaryOperator, left: Expression, right: Expression, first: number, last: number): Expression {
  if (!isScalar(left.type) || !isScalar(right.type)) reject(`an operand of \`${operator}\``, isScalar(left.type) ? right : left);
  const [pointer, other] = left.type.kind === 'pointer' ? [left, right] : [right, left];
  const type = unqualified(pointer.type);
  if (isComparison(operator)) {
    const converted = other.type.kind === 'pointer' ? other : implicit(other, type);
    return node.binary(operator, pointer === left ? left : converted, pointer === left ? converted : right, m.int, first, last);
  }
  if (operator === '-' && right.type.kind === 'pointer') return node.binary(operator, coerce(left, type), right, m.ptrdiff, first, last);
  if ((operator !== '+' && operator !== '-') || !isNumber(other.type)) reject(`an operand of \`${operator}\``, pointer);
  // A pointer less something unknown is a pointer or a distance.
  if (operator === '-' && other.type.kind === 'unknown') {
    return node.binary(operator, implicit(left, m.unknown), right, m.unknown, first, last);
  }
  return node.binary(operator, pointer, index(m, other), type, first, last);
}

function index(m: Machine, e: Expression): Expression {
  return e.type.kind === 'integer' ? promote(m, e) : implicit(e, m.ptrdiff);
}

function isNullConstant(e: Expression): boolean {
  if (e.type.kind !== 'pointer') return true;
  const { to } = e.type;
  return to.kind === 'void' && qualifiersOf(to) === 0 && e.kind === 'convert' && e.operand.type.kind === 'integer'
    && evaluate(e.operand) === 0n;
}

function conditionalType(m: Machine, a: Expression, b: Expression): CType {
  if (a.type.kind === 'void' || b.type.kind === 'void') return m.void;
  if (isNumber(a.type) && isNumber(b.type)) return m.common(promotedType(m, a), promotedType(m, b));
  if (a.type.kind === 'unknown' || (b.type.kind === 'pointer' && isNullConstant(a))) return unqualified(b.type);
  if (a.type.kind !== 'pointer' || b.type.kind !== 'pointer' || isNullConstant(b)) return unqualified(a.type);
  const [x, y] = [a.type.to, b.type.to];
  const to = qualify(compatibleValues(x, y) ? composite(x, y) : m.void, qualifiersOf(x) | qualifiersOf(y));
  return to === x ? unqualified(a.type) : m.pointer(to);
}

export function conditional(m: Machine, a: Expression, b: Expression | undefined, c: Expression, first: number, last: number): Expression {
  const condition = test(m, a);
  const then = b && decay(m, b);
  const otherwise = decay(m, c);
  const type = conditionalType(m, then ?? condition, otherwise);
  return node.conditional(condition, then && convertTo(m, then, type), convertTo(m, otherwise, type), type, first, last);
}

function requireAssignable(target: Expression): void {
  if (!isLvalue(target)) throw new Unreadable('only an object can be assigned to', target.first);
  if (target.type.kind === 'array' || target.type.kind === 'function' || target.type.kind === 'void') reject('what is assigned to', target);
}

export function assign(m: Machine, target: Expression, value: Expression, first: number, last: number): Expression {
  requireAssignable(target);
  return node.assign(target, convertTo(m, value, target.type), unqualified(target.type), first, last);
}

export function update(
  m: Machine, operator: BinaryOperator, target: Expression, value: Expression, postfix: boolean, span: TokenSpan,
): Expression {
  requireAssignable(target);
  const type = unqualified(target.type);
  if (!isScalar(type) || !isNumber(value.type)) reject(`an operand of \`${operator}=\``, isScalar(type) ? value : target);
  if (type.kind === 'pointer') return node.update(operator, target, index(m, value), type, postfix, type, span);
  const shift = operator === '<<' || operator === '>>';
  const computed = shift ? promotedType(m, target) : m.common(promotedType(m, target), promotedType(m, value));
  const operand = shift || computed.kind === 'unknown' ? promote(m, value) : coerce(value, computed);
  return node.update(operator, target, operand, computed, postfix, type, span);
}

/** Converts `args` in place. */
export function call(m: Machine, target: Expression, args: Expression[], first: number, last: number): Expression {
  const callee = decay(m, target);
  const type = callee.type.kind === 'pointer' ? callee.type.to : callee.type;
  if (type.kind !== 'function' && type.kind !== 'unknown') reject('what is called', callee);
  const parameters = type.kind === 'function' ? type.parameters : undefined;
  for (let i = 0; i < args.length; i++) {
    args[i] = parameters && i < parameters.length ? convertTo(m, args[i], parameters[i]) : promoteArgument(m, args[i]);
  }
  return node.call(callee, args, type.kind === 'function' ? unqualified(type.returns) : m.unknown, first, last);
}
