// The one place where each kind of expression node is made, so that each kind has one object shape.
import type { TokenSpan } from '../source';
import type { BinaryOperator, Expression, GlobalSymbol, Initializer, Local, Statement } from '../syntax';
import type { CType, Field } from '../types';

type Node = Expression;

export function integer(value: bigint, type: CType, first: number, last: number): Node {
  return { kind: 'integer', type, first, last, parentheses: 0, value };
}

export function string(units: string, type: CType, first: number, last: number): Node {
  return { kind: 'string', type, first, last, parentheses: 0, units };
}

export function local(variable: Local, token: number): Node {
  return { kind: 'local', type: variable.type, first: token, last: token, parentheses: 0, local: variable };
}

export function global(symbol: GlobalSymbol, token: number): Node {
  return { kind: 'global', type: symbol.type, first: token, last: token, parentheses: 0, symbol };
}

export function member(object: Node, name: string, field: Field | undefined, type: CType, first: number, last: number): Node {
  return { kind: 'member', type, first, last, parentheses: 0, object, name, field };
}

export function dereference(pointer: Node, type: CType, first: number, last: number): Node {
  return { kind: 'dereference', type, first, last, parentheses: 0, pointer };
}

export function address(operand: Node, type: CType, first: number, last: number): Node {
  return { kind: 'address', type, first, last, parentheses: 0, operand };
}

export function convert(operand: Node, explicit: boolean, type: CType, first: number, last: number): Node {
  return { kind: 'convert', type, first, last, parentheses: explicit ? 0 : operand.parentheses, operand, explicit };
}

export function unary(operator: '-' | '~' | '!', operand: Node, type: CType, first: number, last: number): Node {
  return { kind: 'unary', type, first, last, parentheses: 0, operator, operand };
}

export function binary(operator: BinaryOperator, left: Node, right: Node, type: CType, first: number, last: number): Node {
  return { kind: 'binary', type, first, last, parentheses: 0, operator, left, right };
}

export function logical(operator: '&&' | '||', left: Node, right: Node, type: CType, first: number, last: number): Node {
  return { kind: 'logical', type, first, last, parentheses: 0, operator, left, right };
}

export function conditional(condition: Node, then: Node | undefined, otherwise: Node, type: CType, first: number, last: number): Node {
  return { kind: 'conditional', type, first, last, parentheses: 0, condition, then, otherwise };
}

export function assign(target: Node, value: Node, type: CType, first: number, last: number): Node {
  return { kind: 'assign', type, first, last, parentheses: 0, target, value };
}

export function update(
  operator: BinaryOperator, target: Node, value: Node, computed: CType, postfix: boolean, type: CType, span: TokenSpan,
): Node {
  return { kind: 'update', type, first: span.first, last: span.last, parentheses: 0, operator, target, value, computed, postfix };
}

export function call(callee: Node, args: readonly Node[], type: CType, first: number, last: number): Node {
  return { kind: 'call', type, first, last, parentheses: 0, callee, args };
}

export function comma(left: Node, right: Node, first: number, last: number): Node {
  return { kind: 'comma', type: right.type, first, last, parentheses: 0, left, right };
}

export function compound(initializers: readonly Initializer[], type: CType, first: number, last: number): Node {
  return { kind: 'compound', type, first, last, parentheses: 0, initializers };
}

export function statements(body: readonly Statement[], result: Node | undefined, type: CType, first: number, last: number): Node {
  return { kind: 'statements', type, first, last, parentheses: 0, body, result };
}

export function vaArg(list: Node, type: CType, first: number, last: number): Node {
  return { kind: 'vaArg', type, first, last, parentheses: 0, list };
}

export function label(name: string, type: CType, first: number, last: number): Node {
  return { kind: 'label', type, first, last, parentheses: 0, name };
}

export function opaque(operands: readonly Node[], type: CType, first: number, last: number): Node {
  return { kind: 'opaque', type, first, last, parentheses: 0, operands };
}

/** Notes that the tokens `open` and `close` are parentheses, if they stand right around the node. */
export function parenthesize(node: Node, open: number, close: number): Node {
  const pairs = (node.parentheses ?? 0) + 1;
  if (node.first - pairs === open && node.last + pairs === close) (node as { parentheses?: number }).parentheses = pairs;
  return node;
}

export function symbol(key: string, name: string, type: CType, external: boolean, traits: SymbolTraits = {}): GlobalSymbol {
  const { system, noReturn, returnsTwice } = traits;
  return { key, name, type, external, system: system || undefined, noReturn: noReturn || undefined, returnsTwice: returnsTwice || undefined };
}

interface SymbolTraits {
  readonly system?: boolean;
  readonly noReturn?: boolean;
  readonly returnsTwice?: boolean;
}
