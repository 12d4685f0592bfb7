// Reads the operands of an expression: names, literals, and everything that brings its own brackets.
import type { Token } from '../preprocessor/tokens';
import type { Expression } from '../syntax';
import type { CType } from '../types';
import { floatingValues } from '../typing/constants';
import { arrayOf, hasKnownSize, qualify, Qualifier } from '../typing/construct';
import { characterLiteral, numberLiteral, stringUnits, unitType, type Literal } from '../typing/literals';
import type { Machine } from '../typing/machine';
import * as node from '../typing/nodes';
import { decay } from '../typing/operators';
import { Unreadable } from '../unreadable';
import { isSpecialForm, readGeneric, readSpecialForm } from './builtins';
import { readTypeName } from './declarators';
import { holdsTypeName, readExpression } from './expressions';
import { readInitializer } from './initializers';
import type { Reader } from './reader';
import { readBlock } from './statements';
import { Word } from './words';

/** The index after the operand at the position. */
export function endOfOperand(r: Reader): number {
  const { words, at } = r;
  switch (r.peek()) {
    case Word.Name:
      if (words[at + 1] === Word.String) return Math.max(at + 1, endOfStrings(r, at));
      return words[at + 1] === Word.OpenParen && isSpecialForm(r, at) ? r.after(at + 1) : at + 1;
    case Word.Number:
    case Word.Character: return at + 1;
    case Word.String: return endOfStrings(r, at);
    case Word.And: return at + 2;
    case Word.Sizeof:
    case Word.Alignof:
    case Word.Generic: return r.after(at + 1);
    case Word.OpenParen: {
      if (r.closers[at] === 0) r.enter();
      const next = r.after(at);
      return words[next] === Word.OpenBrace && isCompoundLiteral(r, at) ? r.after(next) : next;
    }
    default: return r.expected('an expression');
  }
}

function isCompoundLiteral(r: Reader, open: number): boolean {
  return r.words[r.after(open)] === Word.OpenBrace && (holdsTypeName(r, open) || (r.closers[open] === open + 2 && r.isUndeclared(open + 1)));
}

/** An undeclared name among strings is a macro such as `PRIu64`. */
function endOfStrings(r: Reader, at: number): number {
  while (r.words[at] === Word.String || (r.surroundings.incomplete && r.isUndeclared(at))) at++;
  return at;
}

export function readPrimary(r: Reader): Expression {
  const first = r.at;
  switch (r.peek()) {
    case Word.Name:
      if (r.peek(1) === Word.String && endOfStrings(r, first) > first) return readStrings(r);
      return r.peek(1) === Word.OpenParen && isSpecialForm(r, first) ? readSpecialForm(r) : readName(r);
    case Word.Number:
    case Word.Character: return readLiteral(r);
    case Word.String: return readStrings(r);
    case Word.Generic: return readGeneric(r);
    case Word.OpenParen: return readParenthesized(r);
    case Word.And:
      r.at++;
      return node.label(r.labelAt(r.expect(Word.Name, 'a label')), r.machine.voidPointer, first, first + 1);
    default: {
      r.at++;
      const close = r.enter();
      const known = r.sizes.length;
      const type = readTypeName(r);
      r.leave(close);
      const sizes = r.sizes.splice(known);
      return sizes.length > 0 && type.kind === 'array'
        ? node.opaque(sizes, r.machine.size, first, close)
        : measure(r, type, undefined, first, close);
    }
  }
}

const FUNCTION_NAMES = new Set(['__func__', '__FUNCTION__', '__PRETTY_FUNCTION__', '__FUNCSIG__']);

function readName(r: Reader): Expression {
  const m = r.machine;
  const at = r.at++;
  const binding = r.lookup(r.tokens[at]);
  switch (binding?.kind) {
    case 'local': return node.local(binding.local, at);
    case 'global': return node.global(binding.symbol, at);
    case 'type': throw new Unreadable(`expected an expression, not the type \`${r.text(at)}\``, at);
    case 'constant':
      if (binding.value === undefined) return node.opaque([], binding.type, at, at);
      if (binding.type.kind === 'integer') return node.integer(binding.value, binding.type, at, at);
      return node.convert(node.integer(binding.value, m.int, at, at), false, binding.type, at, at);
  }
  const name = r.text(at);
  if (!FUNCTION_NAMES.has(name)) return node.global(node.symbol(name, name, m.unknown, true), at);
  const units = stringUnits(`"${r.function?.name ?? ''}"`, 1);
  return node.string(units, arrayOf(qualify(m.char, Qualifier.Const), units.length + 1), at, at);
}

const literals = new WeakMap<Machine, Map<Token, Literal>>();

function readLiteral(r: Reader): Expression {
  const { machine } = r;
  const at = r.at++;
  let known = literals.get(machine);
  if (!known) literals.set(machine, (known = new Map()));
  let literal = known.get(r.tokens[at]);
  if (!literal) {
    literal = (r.words[at] === Word.Number ? numberLiteral : characterLiteral)(r.text(at), machine);
    if (!literal) throw new Unreadable(`\`${r.text(at).slice(0, 40)}\` is not a valid constant`, at);
    known.set(r.tokens[at], literal);
  }
  if (typeof literal.value === 'bigint') return node.integer(literal.value, literal.type, at, at);
  const real = node.opaque([], literal.type, at, at);
  floatingValues.set(real, literal.value);
  return real;
}

function readStrings(r: Reader): Expression {
  const m = r.machine;
  const first = r.at;
  const last = (r.at = endOfStrings(r, first)) - 1;
  let element = m.char;
  let known = true;
  for (let at = first; at <= last; at++) {
    if (r.words[at] !== Word.String) known = false;
    else if (element === m.char) element = unitType(r.text(at), m);
  }
  let units = '';
  for (let at = first; at <= last && r.words[at] === Word.String; at++) units += stringUnits(r.text(at), element.size);
  if (known) return node.string(units, arrayOf(element, units.length + 1), first, last);
  // With a part missing, neither its length nor its end is known: it is some storage outside the program.
  return node.convert(outside(r, first, last), false, m.pointer(element), first, last);
}

/** A pointer to storage outside the program, or to anything that has escaped. */
export function outside(r: Reader, first: number, last: number): Expression {
  const m = r.machine;
  const name = '__aliaslens_outside';
  return node.call(node.global(node.symbol(name, name, m.unknown, true, { system: true }), first), [], m.voidPointer, first, last);
}

function readParenthesized(r: Reader): Expression {
  const open = r.at;
  const literal = isCompoundLiteral(r, open);
  const close = r.enter();
  if (literal) {
    const declared = readTypeName(r);
    r.leave(close);
    const { type, initializers } = readInitializer(r, declared);
    return node.compound(initializers, type, open, r.at - 1);
  }
  if (r.peek() !== Word.OpenBrace) {
    const inner = readExpression(r);
    r.leave(close);
    return node.parenthesize(inner, open, close);
  }
  if (!r.function) throw new Unreadable('statements are only allowed in a function', open);
  const body = readBlock(r);
  r.leave(close);
  const final = body.at(-1);
  if (final?.kind !== 'expression') {
    return node.statements(body, undefined, final?.kind === 'unknown' ? r.machine.unknown : r.machine.void, open, close);
  }
  const result = decay(r.machine, final.expression);
  return node.statements(body.slice(0, -1), result, result.type, open, close);
}

/** `sizeof` or `_Alignof`, by the keyword at `first`. */
export function measure(r: Reader, type: CType, operand: Expression | undefined, first: number, last: number): Expression {
  const m = r.machine;
  const known = hasKnownSize(type);
  if (r.words[first] === Word.Sizeof) {
    if (known) return node.integer(BigInt(type.kind === 'void' || type.kind === 'function' ? 1 : type.size), m.size, first, last);
    const evaluated = operand?.kind === 'dereference' && type.kind === 'array' && type.variable;
    return node.opaque(evaluated ? [operand.pointer] : [], m.size, first, last);
  }
  // An object may be aligned beyond its type, or below it in a packed record.
  if (!known || operand?.kind === 'local' || operand?.kind === 'global' || operand?.kind === 'member') {
    return node.opaque([], m.size, first, last);
  }
  // GNU's spelling gives the alignment that i386 prefers, not the one it demands in a record.
  const preferred = r.text(first).startsWith('__') && type.size === 8 && type.align === 4
    && (type.kind === 'integer' || type.kind === 'float');
  return node.integer(BigInt(preferred ? 8 : type.align), m.size, first, last);
}
