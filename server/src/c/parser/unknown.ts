// Stands in for code that is not understood: inline assembly, and text that could not be read.
import type { Expression, Statement } from '../syntax';
import * as node from '../typing/nodes';
import { decay, isLvalue } from '../typing/operators';
import type { Unreadable } from '../unreadable';
import { readExpression } from './expressions';
import { isGnuAsm } from './outline';
import type { Reader } from './reader';
import { Word } from './words';

/** The variables and functions that the tokens from `first` to `last` name, each once. */
export function namedIn(r: Reader, first: number, last: number): Expression[] {
  const named = new Map<number, Expression>();
  for (let at = first; at <= last; at++) {
    if (r.words[at] !== Word.Name || r.words[at - 1] === Word.Dot || r.words[at - 1] === Word.Arrow || named.has(r.tokens[at])) continue;
    const binding = r.lookup(r.tokens[at]);
    if (binding?.kind === 'local') named.set(r.tokens[at], node.local(binding.local, at));
    else if (binding?.kind === 'global') named.set(r.tokens[at], node.global(binding.symbol, at));
    // It may be defined in another file.
    else if (!binding) named.set(r.tokens[at], node.global(node.symbol(r.text(at), r.text(at), r.machine.unknown, true), at));
  }
  return [...named.values()];
}

export function unknownStatement(r: Reader, problem: Unreadable, first: number, last: number): Statement {
  const labels: string[] = [];
  for (let at = first; at < last; at++) if (r.words[at] === Word.Goto && r.words[at + 1] === Word.Name) labels.push(r.labelAt(at + 1));
  return { kind: 'unknown', first, last, reason: `a statement could not be read: ${problem.message}`, operands: namedIn(r, first, last), labels };
}

/** A number, after unknown code has run on the names in the text. */
export function unknownCondition(r: Reader, problem: Unreadable, first: number, last: number): Expression {
  const { int } = r.machine;
  return node.statements([unknownStatement(r, problem, first, last)], node.opaque([], int, first, last), int, first, last);
}

/** From the `asm` keyword to `last`. */
export function readAssembly(r: Reader, last: number): Statement {
  const first = r.at;
  const reason = 'inline assembly';
  if (!isGnuAsm(r, first)) {
    r.at = last + 1;
    const operands = namedIn(r, first, last).filter(({ type }) => type.kind !== 'unknown');
    return { kind: 'unknown', first, last, reason, operands, labels: labelsNamedIn(r, first, last) };
  }
  r.at = r.find(first, last, Word.OpenParen);
  const close = r.enter();
  const operands: Expression[] = [];
  const labels: string[] = [];
  for (let section = 0; r.at < close;) {
    if (r.peek() === Word.OpenParen) {
      const inMemory = section === 1 || r.text(r.at - 1).includes('m');
      const end = r.enter();
      const operand = readExpression(r);
      r.leave(end);
      operands.push(inMemory && isLvalue(operand) ? operand : decay(r.machine, operand));
      continue;
    }
    if (r.peek() === Word.Colon) section++;
    else if (section === 4 && r.peek() === Word.Name) labels.push(r.labelAt(r.at));
    r.at = r.after(r.at);
  }
  r.leave(close);
  r.expect(Word.Semicolon, '`;`');
  return { kind: 'unknown', first, last, reason, operands, labels };
}

/** Microsoft's assembly jumps to C labels by their bare names. */
function labelsNamedIn(r: Reader, first: number, last: number): string[] {
  const mentioned = new Set(r.tokens.subarray(first, last + 1));
  const labels: string[] = [];
  for (let at = 0; at < r.count; at++) {
    if ((at < first || at > last) && r.words[at] === Word.Name && r.words[at + 1] === Word.Colon && mentioned.has(r.tokens[at])) labels.push(r.text(at));
  }
  return labels;
}
