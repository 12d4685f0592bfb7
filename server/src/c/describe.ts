// Writes types and expressions as C text.
import type { Expression } from './syntax';
import type { CType } from './types';

/** `char *`, or with a name `char *cursor`. Typedef names are kept. */
export function describeType(type: CType, name = ''): string {
  const qualifiers = [type.const && 'const', type.volatile && 'volatile', type.restrict && 'restrict', type.atomic && '_Atomic'];
  const words = (...parts: (string | undefined)[]) => parts.filter(Boolean).join(' ');
  if (type.alias) return words(...qualifiers, type.alias, name);
  const tight = name.startsWith('*') ? `(${name})` : name;
  switch (type.kind) {
    case 'pointer': return describeType(type.to, `*${words(...qualifiers, name)}`);
    case 'array': return describeType(type.element, `${tight}[${type.length ?? (type.variable ? '*' : '')}]`);
    case 'function': {
      const parameters = type.parameters?.map((parameter) => describeType(parameter));
      if (type.variadic) parameters?.push('...');
      return describeType(type.returns, `${tight}(${parameters ? parameters.join(', ') || 'void' : ''})`);
    }
    case 'record': return words(...qualifiers, type.record.union ? 'union' : 'struct', type.record.tag ?? '{…}', name);
    case 'void': return words(...qualifiers, 'void', name);
    case 'unknown': return words(...qualifiers, '?', name);
    default: return words(...qualifiers, type.name, name);
  }
}

const enum Precedence { Comma, Assignment, Conditional, Prefix = 13, Postfix }

const BINARY_LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %'];
const BINARY = new Map(BINARY_LEVELS.flatMap((level, index) =>
  level.split(' ').map((operator) => [operator, Precedence.Conditional + 1 + index])));

/** The expression with macros expanded, implicit conversions left out and only the parentheses that it needs. */
export function describeExpression(expression: Expression): string {
  return write(expression, Precedence.Comma);
}

function write(e: Expression, least: number): string {
  const [text, precedence] = form(written(e));
  return precedence < least ? `(${text})` : text;
}

function written(e: Expression): Expression {
  while (e.kind === 'convert' && !e.explicit) e = e.operand;
  return e;
}

/** `a[i]` for the pointer `a + i`. */
function element(pointer: Expression): string | undefined {
  const sum = written(pointer);
  return sum.kind === 'binary' && sum.operator === '+'
    ? `${write(sum.left, Precedence.Postfix)}[${describeExpression(sum.right)}]`
    : undefined;
}

function prefix(operator: string, operand: Expression): [string, number] {
  const text = write(operand, Precedence.Prefix);
  return [operator === '-' && text[0] === '-' ? `-(${text})` : operator + text, Precedence.Prefix];
}

function form(e: Expression): [text: string, precedence: number] {
  switch (e.kind) {
    case 'integer': return [String(e.value), e.value < 0n ? Precedence.Prefix : Precedence.Postfix];
    case 'string': return [describeString(e.units), Precedence.Postfix];
    case 'local': return [e.local.name, Precedence.Postfix];
    case 'global': return [e.symbol.name, Precedence.Postfix];
    case 'member': {
      const arrow = e.object.kind === 'dereference' && element(e.object.pointer) === undefined ? e.object.pointer : undefined;
      return [`${write(arrow ?? e.object, Precedence.Postfix)}${arrow ? '->' : '.'}${e.name}`, Precedence.Postfix];
    }
    case 'dereference': {
      const indexed = element(e.pointer);
      return indexed === undefined ? prefix('*', e.pointer) : [indexed, Precedence.Postfix];
    }
    case 'address': return prefix('&', e.operand);
    case 'convert': return prefix(`(${describeType(e.type)})`, e.operand);
    case 'unary': return prefix(e.operator, e.operand);
    case 'binary':
    case 'logical': {
      const level = BINARY.get(e.operator) ?? Precedence.Comma;
      return [`${write(e.left, level)} ${e.operator} ${write(e.right, level + 1)}`, level];
    }
    case 'conditional': {
      const then = e.then ? ` ${describeExpression(e.then)} ` : '';
      return [
        `${write(e.condition, Precedence.Conditional + 1)} ?${then}: ${write(e.otherwise, Precedence.Conditional)}`, Precedence.Conditional,
      ];
    }
    case 'update':
      if (e.postfix) return [write(e.target, Precedence.Postfix) + e.operator + e.operator, Precedence.Postfix];
      return [`${write(e.target, Precedence.Prefix)} ${e.operator}= ${write(e.value, Precedence.Assignment)}`, Precedence.Assignment];
    case 'assign': return [`${write(e.target, Precedence.Prefix)} = ${write(e.value, Precedence.Assignment)}`, Precedence.Assignment];
    case 'call':
      return [
        `${write(e.callee, Precedence.Postfix)}(${e.args.map((arg) => write(arg, Precedence.Assignment)).join(', ')})`, Precedence.Postfix,
      ];
    case 'comma': return [`${write(e.left, Precedence.Comma)}, ${write(e.right, Precedence.Comma)}`, Precedence.Comma];
    case 'compound': return [`(${describeType(e.type)}){…}`, Precedence.Postfix];
    case 'statements': return ['({…})', Precedence.Postfix];
    case 'vaArg': return [`va_arg(${write(e.list, Precedence.Assignment)}, ${describeType(e.type)})`, Precedence.Postfix];
    case 'label': return [`&&${e.name}`, Precedence.Prefix];
    case 'opaque': return ['…', Precedence.Postfix];
  }
}

const ESCAPES: Record<string, string> = { '\n': '\\n', '\t': '\\t', '\r': '\\r', '"': '\\"', '\\': '\\\\' };

/** The units of a string literal, quoted and escaped. */
export function describeString(units: string): string {
  const escape = (unit: string) => {
    const code = unit.charCodeAt(0);
    return ESCAPES[unit] ?? (code > 0xff ? `\\u${code.toString(16).padStart(4, '0')}` : `\\${code.toString(8).padStart(3, '0')}`);
  };
  return `"${units.replace(/["\\]|[^ -~]/g, escape)}"`;
}
