// Reads the operands that look like calls but take types or choose at compile time: `_Generic`, `va_arg`, `offsetof` and kin.
import { intern, type Token } from '../preprocessor/tokens';
import type { Expression } from '../syntax';
import type { CType } from '../types';
import { compatible, compatibleValues } from '../typing/compare';
import { evaluate } from '../typing/constants';
import { unqualified } from '../typing/construct';
import * as node from '../typing/nodes';
import * as operators from '../typing/operators';
import { Unreadable } from '../unreadable';
import { readTypeName } from './declarators';
import { readExpression, readOperand } from './expressions';
import type { Reader } from './reader';
import { Word } from './words';

/** Reads what is between the parentheses. */
type FormReader = (r: Reader, first: number, last: number) => Expression;

function comma(r: Reader): void {
  r.expect(Word.Comma, '`,`');
}

function readVaArg(r: Reader, first: number, last: number): Expression {
  const list = readOperand(r);
  comma(r);
  return node.vaArg(list, unqualified(readTypeName(r)), first, last);
}

/** As `(size_t)&((T *)0)->member`, folded when it is constant. */
function readOffsetof(r: Reader, first: number, last: number): Expression {
  const m = r.machine;
  const pointer = node.convert(node.integer(0n, m.int, first, first), false, m.pointer(readTypeName(r)), first, first);
  comma(r);
  let object = operators.dereference(m, pointer, first, first);
  const indices: Expression[] = [];
  do {
    r.descend(1, r.at);
    object = operators.member(m, object, r.text(r.expect(Word.Name, "a member's name")), first, r.at - 1);
    while (r.peek() === Word.OpenBracket) {
      r.descend(1, r.at);
      const close = r.enter(Word.OpenBracket);
      indices.push(readExpression(r));
      r.leave(close);
      object = operators.subscript(m, object, indices[indices.length - 1], first, close);
    }
  } while (r.accept(Word.Dot));
  const value = evaluate(operators.addressOf(m, object, first, last));
  return value === undefined ? node.opaque(indices, m.size, first, last) : node.integer(value, m.size, first, last);
}

function readTypesCompatible(r: Reader, first: number, last: number): Expression {
  const one = unqualified(readTypeName(r));
  comma(r);
  const other = unqualified(readTypeName(r));
  if (mentionsUnknown(one) || mentionsUnknown(other)) return node.opaque([], r.machine.int, first, last);
  return node.integer(compatibleValues(one, other) ? 1n : 0n, r.machine.int, first, last);
}

function readChoice(r: Reader, first: number, last: number): Expression {
  const condition = readOperand(r);
  comma(r);
  const then = readOperand(r);
  comma(r);
  const otherwise = readOperand(r);
  const value = evaluate(condition);
  return value === undefined ? operators.conditional(r.machine, condition, then, otherwise, first, last) : value === 0n ? otherwise : then;
}

/** Of an operand that is no constant, the answer depends on the optimiser. */
function readConstantTest(r: Reader, first: number, last: number): Expression {
  const operand = readOperand(r);
  const constant = operand.kind === 'string' || evaluate(operand) !== undefined;
  return constant ? node.integer(1n, r.machine.int, first, last) : node.opaque([], r.machine.int, first, last);
}

function readConvertVector(r: Reader, first: number, last: number): Expression {
  const operand = readOperand(r);
  comma(r);
  return node.convert(operand, true, readTypeName(r), first, last);
}

function readHasAttribute(r: Reader, first: number, last: number): Expression {
  r.at = last;
  return node.opaque([], r.machine.bool, first, last);
}

const FORMS = new Map<Token, FormReader>(Object.entries({
  __builtin_va_arg: readVaArg,
  __builtin_offsetof: readOffsetof,
  va_arg: readVaArg,
  offsetof: readOffsetof,
  __builtin_types_compatible_p: readTypesCompatible,
  __builtin_choose_expr: readChoice,
  __builtin_constant_p: readConstantTest,
  __builtin_convertvector: readConvertVector,
  __builtin_has_attribute: readHasAttribute,
}).map(([name, read]) => [intern(name), read]));

export function isSpecialForm(r: Reader, at: number): boolean {
  return FORMS.has(r.tokens[at]) && (r.text(at).startsWith('__') || r.isUndeclared(at));
}

export function readSpecialForm(r: Reader): Expression {
  return readForm(r, FORMS.get(r.tokens[r.at])!);
}

function readForm(r: Reader, read: FormReader): Expression {
  const { depth } = r;
  const first = r.at++;
  const close = r.enter();
  const result = read(r, first, close);
  r.leave(close);
  r.depth = depth;
  return result;
}

function mentionsUnknown(type: CType): boolean {
  return type.kind === 'pointer' ? mentionsUnknown(type.to) : type.kind === 'array' ? mentionsUnknown(type.element) : type.kind === 'unknown';
}

export function readGeneric(r: Reader): Expression {
  return readForm(r, readSelection);
}

/** Only the chosen arm is read: the others need not make sense for this operand. */
function readSelection(r: Reader, first: number, last: number): Expression {
  const controlling = unqualified(operators.decay(r.machine, readOperand(r)).type);
  let uncertain = mentionsUnknown(controlling);
  let matching = 0;
  let fallback = 0;
  while (r.accept(Word.Comma)) {
    const type = r.accept(Word.Default) ? undefined : readTypeName(r);
    r.expect(Word.Colon, '`:`');
    if (!type) fallback = r.at;
    else if (mentionsUnknown(type)) uncertain = true;
    else if (compatible(type, controlling)) matching ||= r.at;
    r.at = r.find(r.at, last, Word.Comma);
  }
  if (!matching && uncertain) throw new Unreadable('`_Generic` cannot choose, because a type is unknown', first);
  if (!matching && !fallback) throw new Unreadable('no arm of `_Generic` has the type of its operand', first);
  r.at = matching || fallback;
  const chosen = readOperand(r);
  if (r.at !== last) comma(r);
  r.at = last;
  return chosen;
}
