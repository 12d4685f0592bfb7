// The IR as text, for tests and for debugging.
import type { FunctionIR, Instruction, Terminator, Value, Variable } from '../../server/src/ir/ir';

const name = (variable: Variable): string => variable.local?.name ?? `%${variable.id}`;

export function printValue(value: Value): string {
  const print = printValue;
  switch (value.kind) {
    case 'constant': return String(value.value);
    case 'any':
    case 'variadic': return value.kind;
    case 'read': return name(value.variable);
    case 'address': return `&${name(value.variable)}`;
    case 'global': return `@${value.symbol.name}`;
    case 'string': return JSON.stringify(value.units);
    case 'load': return `[${print(value.address)}]${value.bits ? `:${value.bits.start}:${value.bits.width}` : ''}`;
    case 'offset': return `${print(value.base)}${value.bytes < 0 ? '' : '+'}${value.bytes}`;
    case 'index': return `${print(value.base)}+${print(value.index)}*${value.scale}${value.length ? `<=${value.length}` : ''}`;
    case 'difference': return `(${print(value.left)} - ${print(value.right)})/${value.scale}`;
    case 'unary': return `${value.operator}${print(value.operand)}`;
    case 'binary': return `(${print(value.left)} ${value.operator} ${print(value.right)})`;
    case 'convert': return `convert(${print(value.operand)})`;
    case 'select': return `(${print(value.condition)} ? ${print(value.then)} : ${print(value.otherwise)})`;
  }
}

function printStep(step: Instruction | Terminator): string {
  const list = (...values: Value[]): string => values.map(printValue).join(', ');
  switch (step.op) {
    case 'assign': return `${name(step.variable)} = ${list(step.value)}`;
    case 'store': return `[${list(step.address)}] = ${list(step.value)}`;
    case 'copy': return `copy ${list(step.to, step.from, step.size)}`;
    case 'fill': return `fill ${list(step.to, step.byte, step.size)}`;
    case 'declare':
    case 'end': return `${step.op} ${name(step.variable)}`;
    case 'call': {
      const result = step.result ? `${name(step.result)} = ` : step.resultAddress ? `[${list(step.resultAddress)}] = ` : '';
      return `${result}${list(step.callee)}(${list(...step.args)})`;
    }
    case 'intrinsic': return `${step.result ? `${name(step.result)} = ` : ''}${step.name}(${list(...step.args)})`;
    case 'jump': return `jump ${step.target}`;
    case 'branch': return `branch ${list(step.condition)} ${step.then} ${step.otherwise}`;
    case 'switch': return `switch ${list(step.value)} ${step.cases.map((arm) => `${arm.low}..${arm.high}:${arm.target}`).join(' ')} else ${step.otherwise}`;
    case 'choose': return `choose ${step.targets.join(' ')}`;
    case 'return': return step.value ? `return ${list(step.value)}` : 'return';
    case 'unreachable': return 'unreachable';
  }
}

/** One line per block. */
export function printIR(ir: FunctionIR): string {
  return ir.blocks.map((block, index) => `${index}: ${[...block.instructions, block.terminator].map(printStep).join('; ')}`).join('\n');
}
