// Stands in for code that is not understood: inline assembly, and text that could not be read.
import { intern } from '../preprocessor/tokens';
import type { Expression, Statement } from '../syntax';
import * as node from '../typing/nodes';
import { decay, isLvalue } from '../typing/operators';
import type { Unreadable } from '../unreadable';
import { readExpression } from './expressions';
import { isGnuAsm } from './outline';
import type { Reader } from './reader';
import { isMacroName } from './specifiers';
import { Word } from './words';

const BEFORE_STATEMENT: readonly Word[] = [Word.Semicolon, Word.OpenBrace, Word.CloseBrace, Word.Colon, Word.CloseParen, Word.Else, Word.Do];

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
  // Text that the preprocessor gave up may hold a `goto` too.
  const mayJump = r.words.subarray(first, last + 1).some((word) => word === Word.Goto || word === Word.Stray);
  const labels = mayJump ? allLabels(r) : [];
  return {
    kind: 'unknown', first, last, reason: `a statement could not be read: ${problem.message}`, operands: namedIn(r, first, last), labels,
  };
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
    // It jumps to C labels by their bare names.
    const labels = allLabels(r).filter((label) => r.tokens.subarray(first, last).includes(intern(label)));
    return { kind: 'unknown', first, last, reason, operands, labels };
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

/** The labels of the function. A name before the colon of `?:` is none. */
function allLabels(r: Reader): string[] {
  const { words } = r;
  const labels: string[] = [];
  for (let colon = r.run.body; (colon = words.indexOf(Word.Colon, colon + 1)) > 0;) {
    if (words[colon - 1] === Word.Name && BEFORE_STATEMENT.includes(words[colon - 2])) labels.push(r.labelAt(colon - 1));
  }
  return labels;
}

/** `CHECK(x);` or `BAIL_OUT;`, in capitals and not declared. */
export function isMacroStatement(r: Reader, first: number, last: number): boolean {
  const end = r.words[first + 1] === Word.OpenParen ? r.after(first + 1) : first + 1;
  return end === last && r.isUndeclared(first) && isMacroName(r.text(first));
}

/** The `return` or `goto` that such a macro may hold. */
export function hiddenJump(r: Reader, first: number, last: number): Statement {
  return {
    kind: 'unknown', first, last, reason: `\`${r.text(first)}\` may be a macro from a missing header`, operands: [], labels: allLabels(r),
  };
}
