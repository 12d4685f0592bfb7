// Reads an expression, one bracket level at a time: cuts the tokens into the items of a skeleton, has the grammar
// shape them, and builds typed nodes from the shape. Casts are told from parentheses here, where typedef names are known.
import { MAX_DEPTH } from '../limits';
import type { BinaryOperator, Expression } from '../syntax';
import type { CType } from '../types';
import { evaluate } from '../typing/constants';
import * as node from '../typing/nodes';
import * as operators from '../typing/operators';
import { Unreadable } from '../unreadable';
import { readCall } from './calls';
import { readTypeName, startsTypeName } from './declarators';
import { endOfOperand, measure, readPrimary } from './primaries';
import { tooDeep, type Reader } from './reader';
import { Form, Item, type Shape } from './shapes';
import { isOpener, Word } from './words';

const INFIX: (Item | undefined)[] = new Array<Item | undefined>(Word.AutoType + 1).fill(undefined);
for (const [word, item] of [
  [Word.Star, Item.Multiply], [Word.Divide, Item.Multiply], [Word.Sign, Item.Add], [Word.Shift, Item.Shift], [Word.Order, Item.Order],
  [Word.Equality, Item.Equality], [Word.Ampersand, Item.BitAnd], [Word.Xor, Item.Xor], [Word.BitOr, Item.BitOr], [Word.And, Item.And],
  [Word.Or, Item.Or], [Word.Assign, Item.Assign], [Word.Update, Item.Assign], [Word.Question, Item.Question], [Word.Colon, Item.Colon],
  [Word.Comma, Item.Comma],
] as const) INFIX[word] = item;

/** An expression, comma operators included. */
export function readExpression(r: Reader): Expression {
  return readLevel(r, true);
}

/** An expression that stops at a comma. */
export function readOperand(r: Reader): Expression {
  return readLevel(r, false);
}

/** Undefined when the expression is no constant. */
export function readConstant(r: Reader): bigint | undefined {
  return evaluate(readOperand(r));
}

function readLevel(r: Reader, commas: boolean): Expression {
  const { words } = r;
  const start = r.at;
  const word: Word = words[start];
  // A lone operand needs no grammar. Macros wrap most of theirs in parentheses.
  if (word >= Word.Name && word <= Word.OpenParen && word !== Word.Stray && isTerminator(words[r.after(start)], commas)) {
    return readPrimary(r);
  }

  /** The first token of each item, and then the one after the last. */
  const starts: number[] = [];
  const skeleton = scan(r, commas, starts);
  const end = r.at;
  if (skeleton === Item.Operand) {
    r.at = starts[0];
    return readPrimary(r);
  }
  const shape = r.surroundings.grammar.expression(skeleton);
  if (!shape) throw new Unreadable('the operators here do not make an expression', start);
  r.descend(shape.height, start);
  const result = build(r, shape, starts);
  r.depth -= shape.height;
  r.at = end;
  return result;
}

function isTerminator(word: Word, commas: boolean): boolean {
  return (word >= Word.CloseParen && word <= Word.Semicolon) || (word === Word.Comma && !commas);
}

/** Moves to the end of the expression. */
function scan(r: Reader, commas: boolean, starts: number[]): string {
  const { words } = r;
  let skeleton = '';
  let questions = 0;
  for (;;) {
    for (let prefixed = true; prefixed;) {
      while (words[r.at] === Word.Extension) r.at++;
      starts.push(r.at);
      prefixed = skipPrefix(r);
      if (!prefixed) r.at = endOfOperand(r);
      skeleton += prefixed ? Item.Prefix : Item.Operand;
      // No operator takes more than four items, so this many are surely too deep, and not worth parsing.
      if (skeleton.length > MAX_DEPTH * 4) throw tooDeep(starts[0]);
    }
    for (;;) {
      starts.push(r.at);
      const item = skipPostfix(r);
      if (!item) break;
      skeleton += item;
    }
    const word: Word = words[r.at];
    const item = INFIX[word];
    if (!item || (questions === 0 && (word === Word.Colon || (word === Word.Comma && !commas)))) {
      return questions > 0 ? r.expected('`:`') : skeleton;
    }
    skeleton += item;
    r.at++;
    if (word === Word.Colon) questions--;
    else if (word === Word.Question && words[r.at] !== Word.Colon) questions++;
    else if (word === Word.Question) {
      starts.push(r.at++);
      skeleton += Item.Colon;
    }
  }
}

function skipPrefix(r: Reader): boolean {
  const { at } = r;
  switch (r.peek()) {
    case Word.Sizeof:
    case Word.Alignof:
      if (holdsTypeName(r, at + 1) && r.words[r.after(at + 1)] !== Word.OpenBrace) return false;
      break;
    case Word.OpenParen:
      if (!isCast(r, at)) return false;
      break;
    case Word.Star:
    case Word.Sign:
    case Word.Ampersand:
    case Word.Not:
    case Word.Step:
    case Word.Part: break;
    default: return false;
  }
  r.at = r.after(at);
  return true;
}

export function holdsTypeName(r: Reader, open: number): boolean {
  return r.words[open] === Word.OpenParen && r.closers[open] > 0 && startsTypeName(r, open + 1);
}

function isCast(r: Reader, open: number): boolean {
  if (holdsTypeName(r, open)) return r.words[r.after(open)] !== Word.OpenBrace;
  if (r.closers[open] !== open + 2 || !r.isUndeclared(open + 1)) return false;
  // `(name)` from a header we lack: what follows decides.
  const next: Word = r.words[open + 3];
  if (next === Word.Star || next === Word.Ampersand) {
    const operand = typeOfLoneName(r, open + 4);
    const isNumber = operand === 'integer' || operand === 'float';
    if (r.text(open + 1).endsWith('_t') || (operand && !isNumber)) return true;
    if ((isNumber && next === Word.Star) || r.words[open + 4] === Word.Number) return false;
    throw new Unreadable(`\`${r.text(open + 1)}\` is not declared, and could be a type or a value`, open + 1);
  }
  if (next === Word.OpenParen) {
    return r.words[open + 4] !== Word.CloseParen && r.words[r.find(open + 4, r.after(open + 3) - 1, Word.Comma)] !== Word.Comma;
  }
  return (next >= Word.Name && next <= Word.String) || next === Word.Not || next === Word.Sizeof;
}

/** The kind of the variable at `at`, if it is known and no postfix operator follows. */
function typeOfLoneName(r: Reader, at: number): CType['kind'] | undefined {
  const binding = r.bindingAt(at);
  const type = binding?.kind === 'local' ? binding.local.type : binding?.kind === 'global' ? binding.symbol.type : undefined;
  const next: Word = r.words[at + 1];
  return type?.kind === 'unknown' || isOpener(next) || next === Word.Dot || next === Word.Arrow ? undefined : type?.kind;
}

function skipPostfix(r: Reader): Item | undefined {
  const word = r.peek();
  if (word === Word.Dot || word === Word.Arrow) {
    r.at++;
    r.expect(Word.Name, "a member's name");
    return Item.Member;
  }
  const item = word === Word.OpenParen ? Item.Arguments : word === Word.OpenBracket ? Item.Index : word === Word.Step ? Item.Step : undefined;
  if (item) r.at = r.after(r.at);
  return item;
}

function build(r: Reader, shape: Shape, starts: readonly number[]): Expression {
  const { parts } = shape;
  const first = starts[shape.first];
  const last = starts[shape.last + 1] - 1;
  switch (shape.form) {
    case Form.Prefix: return buildPrefix(r, parts[0], starts, first, last);
    case Form.Postfix: return buildPostfix(r, build(r, parts[0], starts), starts[shape.last], first, last);
    case Form.Binary: return buildInfix(r, starts[parts[0].last + 1], build(r, parts[0], starts), build(r, parts[1], starts), first, last);
    case Form.Sequence: return buildSequence(r, parts, starts);
    case Form.Conditional: {
      const condition = build(r, parts[0], starts);
      const then = parts.length === 3 ? build(r, parts[1], starts) : undefined;
      return operators.conditional(r.machine, condition, then, build(r, parts[parts.length - 1], starts), first, last);
    }
    default:
      r.at = first;
      return readPrimary(r);
  }
}

function buildSequence(r: Reader, parts: readonly Shape[], starts: readonly number[]): Expression {
  let left = build(r, parts[0], starts);
  for (let i = 1; i < parts.length; i++) {
    left = node.comma(left, operators.decay(r.machine, build(r, parts[i], starts)), starts[parts[0].first], starts[parts[i].last + 1] - 1);
  }
  return left;
}

function buildPrefix(r: Reader, shape: Shape, starts: readonly number[], first: number, last: number): Expression {
  const m = r.machine;
  const word: Word = r.words[first];
  if (word === Word.OpenParen) {
    r.at = first;
    const close = r.enter();
    const type = readTypeName(r);
    r.leave(close);
    return operators.cast(m, build(r, shape, starts), type, first, last);
  }
  const operand = build(r, shape, starts);
  switch (word) {
    case Word.Star: return operators.dereference(m, operand, first, last);
    case Word.Ampersand: return operators.addressOf(m, operand, first, last);
    case Word.Step: return step(r, first, operand, first, last);
    case Word.Sizeof:
    case Word.Alignof: return measure(r, operand.type, operand, first, last);
    case Word.Part:
      return operators.component(m, operand, node.integer(r.text(first).includes('real') ? 0n : 1n, m.int, first, first), first, last);
    default: return operators.unary(m, r.text(first) as '+' | '-' | '~' | '!', operand, first, last);
  }
}

function step(r: Reader, at: number, target: Expression, first: number, last: number): Expression {
  const one = node.integer(1n, r.machine.int, at, at);
  return operators.update(r.machine, r.text(at) === '++' ? '+' : '-', target, one, at !== first, { first, last });
}

function buildPostfix(r: Reader, operand: Expression, at: number, first: number, last: number): Expression {
  const m = r.machine;
  r.at = at;
  switch (r.peek()) {
    case Word.Dot: return operators.member(m, operand, r.text(at + 1), first, last);
    case Word.Arrow: return operators.member(m, operators.dereference(m, operand, first, last), r.text(at + 1), first, last);
    case Word.Step: return step(r, at, operand, first, last);
    case Word.OpenParen: return readCall(r, operand, first);
    default: {
      const close = r.enter(Word.OpenBracket);
      const index = readExpression(r);
      r.leave(close);
      return operators.subscript(m, operand, index, first, last);
    }
  }
}

function buildInfix(r: Reader, at: number, left: Expression, right: Expression, first: number, last: number): Expression {
  const m = r.machine;
  const operator = r.text(at);
  switch (r.words[at] as Word) {
    case Word.Assign: return operators.assign(m, left, right, first, last);
    case Word.Update: return operators.update(m, operator.slice(0, -1) as BinaryOperator, left, right, false, { first, last });
    case Word.And:
    case Word.Or: return node.logical(operator as '&&' | '||', operators.test(m, left), operators.test(m, right), m.int, first, last);
    default: return operators.binary(m, operator as BinaryOperator, left, right, first, last);
  }
}
