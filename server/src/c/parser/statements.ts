// Builds the statements of a block from the shape of its outline. Text that cannot be read costs one statement or one condition.
import type { Expression, Statement } from '../syntax';
import { wrap } from '../typing/constants';
import { opaque } from '../typing/nodes';
import { convertTo, decay, promote, test } from '../typing/operators';
import { Unanalysable, Unreadable } from '../unreadable';
import { readConstant, readExpression } from './expressions';
import { readLocalDeclaration, startsDeclaration } from './locals';
import { endOfLabel, outline } from './outline';
import type { Reader } from './reader';
import { Form, Item, type Shape } from './shapes';
import { hiddenJump, isMacroStatement, readAssembly, unknownCondition, unknownStatement } from './unknown';
import { isSpecifier, Word } from './words';

const NOTHING: readonly Statement[] = [];

/** Reads `{ ... }`. */
export function readBlock(r: Reader): Statement[] {
  const { localLabels } = r;
  const close = r.enter(Word.OpenBrace);
  const body: Statement[] = [];
  if (r.at < close) {
    const { skeleton, starts } = outline(r, close);
    const shape = r.surroundings.grammar.block(skeleton) ?? mend(r, skeleton, starts);
    r.openScope(close);
    r.descend(shape.height, starts[0]);
    for (const part of shape.parts) build(r, part, starts, body);
    r.depth -= shape.height;
    r.closeScope();
  }
  r.at = close;
  r.leave(close);
  r.localLabels = localLabels;
  return body.slice();
}

/** With a stray `else` or `do`, each of them is read as a loop that may run or not, which covers what was meant. */
function mend(r: Reader, skeleton: string, starts: readonly number[]): Shape {
  const { grammar } = r.surroundings;
  const loose = (...items: Item[]) => grammar.block(items.reduce((text, item) => text.replaceAll(item, Item.While), skeleton));
  const shape = loose(Item.Else) ?? loose(Item.Do) ?? loose(Item.Else, Item.Do);
  if (shape) return shape;
  throw new Unanalysable(new Unreadable('the statements of this block do not fit together', starts[0] - 1));
}

function build(r: Reader, shape: Shape, starts: readonly number[], into: Statement[]): void {
  const { parts } = shape;
  const first = starts[shape.first];
  const last = starts[shape.last + 1] - 1;
  const headEnd = starts[shape.first + 1] - 1;
  r.at = first;
  switch (shape.form) {
    case Form.Block:
      into.push({ kind: 'block', first, last, body: readBlock(r) });
      return;
    case Form.Labeled:
      readLabels(r, headEnd + 1, into);
      return build(r, parts[0], starts, into);
    case Form.If: {
      const condition = readCondition(r, first, headEnd);
      const then = buildOne(r, parts[0], starts);
      const otherwise = parts.length > 1 ? buildOne(r, parts[1].parts[0], starts) : undefined;
      into.push({ kind: 'if', first, last, condition, then, otherwise });
      return;
    }
    case Form.Do: {
      const body = buildOne(r, parts[0], starts);
      into.push({ kind: 'do', first, last, body, condition: readCondition(r, starts[shape.last - 1], starts[shape.last] - 1) });
      // What the grammar took for the closing semicolon may be the next statement.
      if (starts[shape.last] < last) readSimple(r, starts[shape.last], last, into);
      return;
    }
    case Form.Loop: {
      if (headEnd < first) return buildOptional(r, parts[0], starts, into);
      if (r.peek() === Word.For) return buildFor(r, shape, starts, into);
      const condition = readCondition(r, first, headEnd);
      if (r.words[first] !== Word.Switch) {
        into.push({ kind: 'for', first, last, init: NOTHING, condition, step: undefined, body: buildOne(r, parts[0], starts) });
        return;
      }
      const { switchType } = r;
      const value = promote(r.machine, condition);
      r.switchType = value.type;
      into.push({ kind: 'switch', first, last, value, body: buildOne(r, parts[0], starts) });
      r.switchType = switchType;
      return;
    }
    default:
      if (first <= last) readSimple(r, first, last, into);
  }
}

/** A branch or a loop's body. */
function buildOne(r: Reader, shape: Shape, starts: readonly number[]): Statement {
  const body: Statement[] = [];
  build(r, shape, starts, body);
  if (body.length === 1) return body[0];
  const last = starts[shape.last + 1] - 1;
  return { kind: 'block', first: Math.min(starts[shape.first], last), last, body };
}

function buildOptional(r: Reader, shape: Shape, starts: readonly number[], into: Statement[]): void {
  const then = buildOne(r, shape, starts);
  const { first, last } = then;
  into.push({ kind: 'if', first, last, condition: opaque([], r.machine.int, first, first), then, otherwise: undefined });
}

/** The parenthesised expression after the keyword at `first`. */
function readCondition(r: Reader, first: number, last: number): Expression {
  return r.attempt(() => {
    const keyword: Word = r.words[first];
    if (keyword === Word.Else || keyword === Word.Do) throw new Unreadable(`an \`else\` has no \`if\`, or a \`do\` no \`while\``, first);
    if (keyword === Word.Name) throw new Unreadable(`\`${r.text(first)}\` is used like a loop, but no macro of that name is defined`, first);
    r.at = first + 1;
    const close = r.enter();
    const condition = test(r.machine, readExpression(r));
    r.leave(close);
    return condition;
  }, (problem) => unknownCondition(r, problem, first, last));
}

function buildFor(r: Reader, shape: Shape, starts: readonly number[], into: Statement[]): void {
  const first = starts[shape.first];
  const last = starts[shape.last + 1] - 1;
  const close = starts[shape.first + 1] - 1;
  const init: Statement[] = [];
  r.openScope(last);
  const initEnd = r.find(first + 2, close, Word.Semicolon);
  if (initEnd > first + 2) readSimple(r, first + 2, initEnd, init);
  const { condition, step } = r.attempt<{ condition?: Expression; step?: Expression }>(() => {
    r.at = initEnd;
    r.expect(Word.Semicolon, '`;`');
    const condition = r.peek() === Word.Semicolon ? undefined : test(r.machine, readExpression(r));
    r.expect(Word.Semicolon, '`;`');
    const step = r.peek() === Word.CloseParen ? undefined : readExpression(r);
    r.expect(Word.CloseParen, '`)`');
    return { condition, step };
  }, (problem) => ({ condition: unknownCondition(r, problem, first, close), step: undefined }));
  into.push({ kind: 'for', first, last, init, condition, step, body: buildOne(r, shape.parts[0], starts) });
  r.closeScope();
}

function readLabels(r: Reader, end: number, into: Statement[]): void {
  for (let first = r.at; first < end;) {
    const last = Math.max(first, endOfLabel(r, first, end) - 1);
    if (r.words[first] === Word.Name) {
      into.push({ kind: 'label', first, last, name: r.labelAt(first), addressTaken: r.follows(Word.And, first) || undefined });
    } else if (!r.isAnnotation(first)) {
      into.push({ kind: 'case', first, last, range: r.words[first] === Word.Default ? undefined : readCaseRange(r, first) });
    }
    first = last + 1;
  }
}

function readCaseRange(r: Reader, first: number): readonly [bigint, bigint] | 'unknown' {
  return r.attempt<readonly [bigint, bigint] | 'unknown'>(() => {
    r.at = first + 1;
    const low = readConstant(r);
    const high = r.accept(Word.Ellipsis) ? readConstant(r) : low;
    r.expect(Word.Colon, '`:`');
    const type = r.switchType;
    return low === undefined || high === undefined || type?.kind !== 'integer' ? 'unknown' : [wrap(low, type), wrap(high, type)];
  }, () => 'unknown');
}

/** A declaration, an expression or a jump, from `first` to `last`. */
function readSimple(r: Reader, first: number, last: number, into: Statement[]): void {
  for (let start = first; start <= last;) {
    const from = start;
    start = r.attempt(() => {
      r.at = from;
      if (startsDeclaration(r, from)) readLocalDeclaration(r, last, into);
      else into.push(readPlain(r, from, last));
      if (r.surroundings.incomplete && isMacroStatement(r, from, last)) into.push(hiddenJump(r, from, last));
      return last + 1;
    }, (problem) => {
      const next = nextDeclaration(r, Math.max(from + 1, problem.token), from, last);
      into.push(unknownStatement(r, problem, from, next - 1));
      return next;
    });
  }
}

/** Half-typed text often runs into the declaration on the next line, whose names the rest of the block needs. */
function nextDeclaration(r: Reader, least: number, first: number, last: number): number {
  for (let at = first; at <= last; at = r.after(at)) {
    if (at >= least && r.words[at - 1] !== Word.OpenParen && (isSpecifier(r.words[at]) || r.bindingAt(at)?.kind === 'type')) return at;
  }
  return last + 1;
}

function readPlain(r: Reader, first: number, last: number): Statement {
  if (r.peek() !== Word.Extension) r.at = r.afterAnnotations(first);
  if (r.peek() === Word.Asm) return readAssembly(r, last);
  const statement = readUpToSemicolon(r, first, last);
  if (r.at !== last || !r.accept(Word.Semicolon)) r.expected('`;`');
  return statement;
}

function readUpToSemicolon(r: Reader, first: number, last: number): Statement {
  const m = r.machine;
  switch (r.words[r.at++] as Word) {
    case Word.Break: return { kind: 'break', first, last };
    case Word.Continue: return { kind: 'continue', first, last };
    case Word.Goto:
      if (r.accept(Word.Star)) return { kind: 'computedGoto', first, last, target: decay(m, readExpression(r)) };
      return { kind: 'goto', first, last, name: r.labelAt(r.expect(Word.Name, 'a label')) };
    case Word.Return:
      return {
        kind: 'return', first, last, value: r.at === last ? undefined : convertTo(m, readExpression(r), r.function?.returns ?? m.unknown),
      };
    case Word.LocalLabel:
      do {
        const name = r.expect(Word.Name, 'a label');
        r.localLabels = [...r.localLabels, { token: r.tokens[name], name: `${r.text(name)}.${name}` }];
      } while (r.accept(Word.Comma));
      return { kind: 'block', first, last, body: NOTHING };
    case Word.StaticAssert:
      r.at = r.after(r.at);
      return { kind: 'block', first, last, body: NOTHING };
    case Word.Semicolon:
      r.at--;
      return { kind: 'block', first, last, body: NOTHING };
    default:
      r.at--;
      return { kind: 'expression', first, last, expression: readExpression(r) };
  }
}
