// The parts of values and instructions.
import type { Instruction, Terminator, Value, Variable } from './ir';

export type Load = Extract<Value, { kind: 'load' }>;

const NONE: readonly Value[] = [];

export function operands(value: Value): readonly Value[] {
  switch (value.kind) {
    case 'load': return [value.address];
    case 'offset': return [value.base];
    case 'index': return [value.base, value.index];
    case 'difference':
    case 'binary': return [value.left, value.right];
    case 'unary':
    case 'convert': return [value.operand];
    case 'select': return [value.condition, value.then, value.otherwise];
    case 'constant':
    case 'any':
    case 'read':
    case 'address':
    case 'global':
    case 'string':
    case 'variadic': return NONE;
  }
}

/** The values that an instruction or a terminator evaluates. */
export function valuesOf(step: Instruction | Terminator): readonly Value[] {
  switch (step.op) {
    case 'assign':
    case 'switch': return [step.value];
    case 'store': return [step.address, step.value];
    case 'copy': return [step.to, step.from, step.size];
    case 'fill': return [step.to, step.byte, step.size];
    case 'call': return step.resultAddress ? [step.callee, ...step.args, step.resultAddress] : [step.callee, ...step.args];
    case 'intrinsic': return step.args;
    case 'branch': return [step.condition];
    case 'return': return step.value ? [step.value] : NONE;
    case 'declare':
    case 'end':
    case 'jump':
    case 'choose':
    case 'unreachable': return NONE;
  }
}

/** Visits `value` and everything in it, operands first. */
export function forEachValue(value: Value, visit: (value: Value) => void): void {
  for (const operand of operands(value)) forEachValue(operand, visit);
  visit(value);
}

export function someValue(value: Value, test: (value: Value) => boolean): boolean {
  return test(value) || operands(value).some((operand) => someValue(operand, test));
}

/** `value` with each outermost load replaced, from left to right. */
export function mapLoads(value: Value, replace: (load: Load) => Value): Value {
  const map = (part: Value): Value => mapLoads(part, replace);
  switch (value.kind) {
    case 'load': return replace(value);
    case 'offset': return { ...value, base: map(value.base) };
    case 'index': return { ...value, base: map(value.base), index: map(value.index) };
    case 'difference':
    case 'binary': return { ...value, left: map(value.left), right: map(value.right) };
    case 'unary':
    case 'convert': return { ...value, operand: map(value.operand) };
    case 'select': return { ...value, condition: map(value.condition), then: map(value.then), otherwise: map(value.otherwise) };
    default: return value;
  }
}

export function readsMemory(value: Value): boolean {
  return someValue(value, (part) => part.kind === 'load');
}

/** The register that an instruction gives a new value, an indeterminate one included. */
export function assignedVariable(instruction: Instruction): Variable | undefined {
  switch (instruction.op) {
    case 'assign': return instruction.variable;
    case 'declare': return instruction.variable.inMemory ? undefined : instruction.variable;
    case 'call':
    case 'intrinsic': return instruction.result;
    case 'store':
    case 'copy':
    case 'fill':
    case 'end': return undefined;
  }
}
