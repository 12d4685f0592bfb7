// Expressions become side-effect-free values, with their effects emitted first.
import type { TokenSpan } from '../c/source';
import type { Expression } from '../c/syntax';
import type { CType, Field } from '../c/types';
import { hasKnownSize } from '../c/typing/construct';
import type { Builder, Label } from './builder';
import type { Value, Variable } from './ir';
import { lowerCall, lowerVaArg } from './lower-call';
import { initialize } from './lower-initializer';
import { lowerUnordered } from './lower-order';
import { lowerStatementExpression } from './lower-statement';
import { advance, any, anywhereIn, binary, constant, convert, INT, isAggregate, read, stepOf, unary, UNKNOWN } from './values';
import { readsMemory } from './walk';

type Form<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

export function isLvalue({ kind }: Expression): boolean {
  return kind === 'local' || kind === 'global' || kind === 'member' || kind === 'dereference' || kind === 'compound' || kind === 'string';
}

/** The value of a scalar; the address of a record, an array or a function. */
export function lowerValue(b: Builder, node: Expression): Value {
  const value = isLvalue(node) ? readLvalue(b, node) : compute(b, node);
  b.open();
  b.listener?.expression(node, b.point, value, false);
  return value;
}

/** As `lowerValue`, in the form that a place of type `to` takes: missing headers let records meet scalars. */
export function lowerAs(b: Builder, node: Expression, to: CType): Value {
  const value = lowerValue(b, node);
  if ((node.type.kind === 'record') === (to.kind === 'record')) return value;
  if (to.kind !== 'record') return { kind: 'load', address: value, bits: undefined, type: UNKNOWN, origin: node };
  const address = b.newObject(to, node, node);
  b.emit({ op: 'store', address, value, type: value.type, span: node, initializes: true });
  return address;
}

export function lowerEffects(b: Builder, node: Expression): void {
  if (b.pure) return;
  switch (node.kind) {
    case 'assign': return void lowerAssignment(b, node, false);
    case 'update': return void lowerUpdate(b, node, false);
    case 'convert': return lowerEffects(b, node.operand);
    case 'comma':
      lowerEffects(b, node.left);
      return lowerEffects(b, node.right);
    case 'conditional': return void lowerConditional(b, node, undefined);
    case 'call': return void lowerCall(b, node, false);
  }
  discard(b, lowerValue(b, node), node);
}

/** An unused load is kept, because the checks must see the access. */
export function discard(b: Builder, value: Value, span: TokenSpan): void {
  if (readsMemory(value)) b.freeze(value, span);
}

export function lowerCondition(b: Builder, node: Expression, then: Label, otherwise: Label): void {
  if (node.kind === 'logical') {
    const right: Label = {};
    if (node.operator === '&&') lowerCondition(b, node.left, right, otherwise);
    else lowerCondition(b, node.left, then, right);
    b.resume(right, node);
    lowerCondition(b, node.right, then, otherwise);
  } else if (node.kind === 'unary' && node.operator === '!') {
    lowerCondition(b, node.operand, otherwise, then);
  } else if (node.kind === 'convert' && node.type.kind === 'integer' && (node.type.name === '_Bool' || node.operand.kind === 'logical')) {
    lowerCondition(b, node.operand, then, otherwise);
  } else {
    b.branch(lowerValue(b, node), then, otherwise, node);
  }
}

function registerOf(b: Builder, node: Expression): Variable | undefined {
  const variable = node.kind === 'local' ? b.variable(node.local) : undefined;
  return variable?.inMemory === false ? variable : undefined;
}

function bitsOf(node: Expression): Field['bits'] {
  return node.kind === 'member' ? node.field?.bits : undefined;
}

function load(address: Value, node: Expression): Value {
  return isAggregate(node.type) ? address : { kind: 'load', address, bits: bitsOf(node), type: node.type, origin: node };
}

function readLvalue(b: Builder, node: Expression): Value {
  const register = registerOf(b, node);
  if (register) return read(register, node);
  const address = locate(b, node, b.types.address, isAggregate(node.type) ? node : undefined);
  if (node.type.kind === 'void') return any(INT, node);
  const value = load(address, node);
  if (node.type.kind !== 'unknown' || (node.kind === 'local' && !b.mayBeArray(node.local))) return value;
  // What has an unknown type may be an array, and then it stands for its own address.
  return { kind: 'select', condition: any(INT), then: value, otherwise: address, type: node.type, origin: node };
}

/** The address of an lvalue, or of a record. */
export function lowerAddress(b: Builder, node: Expression, type = b.types.address, origin?: Expression): Value {
  const address = locate(b, node, type, origin);
  b.open();
  b.listener?.expression(node, b.point, load(address, node), false);
  return address;
}

function locate(b: Builder, node: Expression, type: CType, origin: Expression | undefined): Value {
  const retyped = (value: Value): Value => (type === b.types.address ? value : { kind: 'convert', operand: value, type, origin });
  switch (node.kind) {
    case 'local': return b.addressOf(b.variable(node.local), type, origin);
    case 'global': return { kind: 'global', symbol: node.symbol, type, origin };
    case 'string': return { kind: 'string', units: node.units, size: node.type.size, type, origin };
    case 'dereference': return retyped(lowerValue(b, node.pointer));
    case 'member': {
      const { object, field } = node;
      const base = lowerAddress(b, object);
      if (!field || !hasKnownSize(object.type)) return anywhereIn(base, type, origin);
      return { kind: 'offset', base, bytes: field.offset, field, type, origin };
    }
    case 'compound': {
      const variable = b.newVariable(node.type, true);
      b.emit({ op: 'declare', variable, span: node });
      b.live.push({ variable, scope: b.scope });
      initialize(b, b.addressOf(variable), node.type, node.initializers, node);
      return b.addressOf(variable, type, origin);
    }
    default: {
      const value = compute(b, node);
      if (isAggregate(node.type)) return retyped(value);
      const address = b.newObject(node.type, node);
      b.emit({ op: 'store', address, value, type: node.type, span: node, initializes: true });
      return retyped(address);
    }
  }
}

function compute(b: Builder, node: Expression): Value {
  switch (node.kind) {
    case 'integer': return constant(node.value, node.type, node);
    case 'address': return lowerAddress(b, node.operand, node.type, node);
    case 'convert': return lowerConversion(b, node);
    case 'unary': return unary(node.operator, lowerValue(b, node.operand), node.type, node);
    case 'binary': return lowerBinary(b, node);
    case 'logical': return lowerLogical(b, node);
    case 'conditional': {
      if (b.pure) {
        const condition = lowerValue(b, node.condition);
        const then = node.then ? lowerValue(b, node.then) : condition;
        return { kind: 'select', condition, then, otherwise: lowerValue(b, node.otherwise), type: then.type, origin: node };
      }
      const result = node.type.kind === 'void' ? undefined : b.newVariable(isAggregate(node.type) ? b.types.address : node.type);
      lowerConditional(b, node, result);
      return result ? read(result, node) : any(INT, node);
    }
    case 'assign': return lowerAssignment(b, node, true);
    case 'update': return lowerUpdate(b, node, true);
    case 'call': return lowerCall(b, node, true);
    case 'vaArg': return lowerVaArg(b, node);
    case 'comma':
      lowerEffects(b, node.left);
      return lowerValue(b, node.right);
    case 'statements': return lowerStatementExpression(b, node);
    case 'opaque':
      for (const operand of node.operands) lowerEffects(b, operand);
      return any(node.type, node);
    case 'label': return any(node.type, node);
    case 'local':
    case 'global':
    case 'string':
    case 'member':
    case 'dereference':
    case 'compound': return readLvalue(b, node);
  }
}

function lowerConversion(b: Builder, node: Form<'convert'>): Value {
  const { operand, type } = node;
  if (type.kind === 'void') {
    lowerEffects(b, operand);
    return any(INT, node);
  }
  const decays = operand.type.kind === 'array' || operand.type.kind === 'function';
  if (decays && type.kind === 'pointer') return lowerAddress(b, operand, type, node);
  const value = lowerAs(b, operand, type);
  return isAggregate(type) ? value : convert(value, type, node);
}

function lowerBinary(b: Builder, node: Form<'binary'>): Value {
  const { operator, type } = node;
  const [left, right] = node.right.kind === 'integer'
    ? [lowerValue(b, node.left), lowerValue(b, node.right)]
    : lowerUnordered(b, [node.left, node.right], (operand) => lowerValue(b, operand));
  if (node.left.type.kind !== 'pointer' || (operator !== '+' && operator !== '-')) return binary(operator, left, right, type, node);
  if (type.kind === 'pointer') return advance(left, operator === '+' ? 1 : -1, right, type, node, boundOf(node.left));
  if (node.right.type.kind !== 'pointer') return binary(operator, left, right, type, node);
  const scale = stepOf(node.left.type);
  const difference: Value = { kind: 'difference', left, right, scale: scale ?? 1, type, origin: node };
  return scale === undefined ? binary('/', difference, any(type), type, node) : difference;
}

/** The length of an array that is indexed in place. One that ends a struct or lies in a union is often longer than it says. */
function boundOf(pointer: Expression): number | undefined {
  if (pointer.kind !== 'convert' || pointer.explicit || pointer.operand.type.kind !== 'array') return undefined;
  const array = pointer.operand;
  if (array.kind === 'member') {
    const { field, object: { type } } = array;
    if (!field || type.kind !== 'record' || type.record.union || !hasKnownSize(type)) return undefined;
    if (field.offset + field.type.size > type.size - type.align || !type.record.fields?.some(({ name }) => name === field.name)) return undefined;
  }
  return pointer.operand.type.length || undefined;
}

function lowerLogical(b: Builder, node: Form<'logical'>): Value {
  const { type } = node;
  if (b.pure) {
    const condition = lowerValue(b, node.left);
    const right = unary('!', unary('!', lowerValue(b, node.right), type), type);
    const [then, otherwise] = node.operator === '&&' ? [right, constant(0n, type)] : [constant(1n, type), right];
    return { kind: 'select', condition, then, otherwise, type, origin: node };
  }
  const variable = b.newVariable(type);
  const then: Label = {}, otherwise: Label = {}, done: Label = {};
  lowerCondition(b, node, then, otherwise);
  for (const label of [then, otherwise]) {
    if (label.block === undefined) continue;
    b.resume(label, node);
    b.emit({ op: 'assign', variable, value: constant(label === then ? 1n : 0n, type), span: node });
    b.jump(done, node);
  }
  b.resume(done, node);
  return read(variable, node);
}

function lowerConditional(b: Builder, node: Form<'conditional'>, result: Variable | undefined): void {
  const then: Label = {}, otherwise: Label = {}, done: Label = {};
  const arm = (label: Label, operand: Expression): void => {
    b.resume(label, node);
    if (result) b.emit({ op: 'assign', variable: result, value: lowerAs(b, operand, node.type), span: operand });
    else lowerEffects(b, operand);
    b.jump(done, node);
  };
  if (node.then) {
    lowerCondition(b, node.condition, then, otherwise);
    arm(then, node.then);
  } else {
    const tested = b.freeze(lowerValue(b, node.condition), node.condition);
    b.branch(tested, then, otherwise, node.condition);
    b.resume(then, node);
    if (result) b.emit({ op: 'assign', variable: result, value: convert(tested, result.type), span: node.condition });
    b.jump(done, node);
  }
  arm(otherwise, node.otherwise);
  b.resume(done, node);
}

function lowerAssignment(b: Builder, node: Form<'assign'>, used: boolean): Value {
  const { target } = node;
  const register = registerOf(b, target);
  if (register) return assignRegister(b, register, lowerAs(b, node.value, target.type), node);
  const [value, place] = lowerSides(b, node);
  if (target.type.kind !== 'record') return store(b, place, value, node, used);
  const address = used ? b.freeze(place, node, node) : place;
  b.emit({ op: 'copy', to: address, from: value, size: b.sizeOf(target.type), type: target.type, target, span: node });
  b.listener?.expression(target, b.point, address, true);
  return address;
}

/** The right side's value and the target's address. */
function lowerSides(b: Builder, { target, value }: Form<'assign' | 'update'>): Value[] {
  const lowerSide = (side: Expression): Value => (side === value ? lowerAs(b, value, target.type) : locate(b, target, b.types.address, undefined));
  return lowerUnordered(b, [value, target], lowerSide);
}

function assignRegister(b: Builder, variable: Variable, value: Value, node: Form<'assign' | 'update'>): Value {
  b.emit({ op: 'assign', variable, value, span: node });
  b.listener?.expression(node.target, b.point, read(variable, node.target), true);
  return read(variable, node);
}

function store(b: Builder, address: Value, value: Value, node: Form<'assign' | 'update'>, used: boolean): Value {
  const { target } = node;
  const bits = bitsOf(target);
  const stored = used ? b.freeze(value, node) : value;
  b.emit({ op: 'store', address, value: stored, type: target.type, bits, target, span: node });
  // The graphs know no order among stores, so the pointer that was stored says more than reading it back does.
  b.listener?.expression(target, b.point, target.type.kind === 'pointer' && !readsMemory(stored) ? stored : load(address, target), true);
  // A bit-field keeps only some of the bits.
  return !used ? stored : b.freeze(bits ? load(address, target) : stored, node, node);
}

function lowerUpdate(b: Builder, node: Form<'update'>, used: boolean): Value {
  const { target, operator, computed } = node;
  const register = registerOf(b, target);
  const [operand, address] = register ? [lowerValue(b, node.value)] : lowerSides(b, node);
  const current = register ? read(register, target) : load(address, target);
  const yieldsOld = used && node.postfix;
  const old = yieldsOld ? b.freeze(current, node) : current;
  const earlier = b.listener && yieldsOld ? b.point : undefined;
  const isShift = operator === '<<' || operator === '>>';
  const updated = target.type.kind === 'pointer'
    ? advance(old, operator === '+' ? 1 : -1, operand, target.type)
    : convert(binary(operator, convert(old, computed), isShift ? operand : convert(operand, computed), computed), target.type);
  const result = register ? assignRegister(b, register, updated, node) : store(b, address, updated, node, used && !yieldsOld);
  // In `*p++` the reader's `p` is the one that is dereferenced.
  if (earlier) b.listener?.expression(target, earlier, current, false);
  return yieldsOld ? b.freeze(old, node, node) : result;
}
