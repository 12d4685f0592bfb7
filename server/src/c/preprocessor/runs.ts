// Turns a cut of the expanded words into a Run, and makes equal runs one object for as long as anyone holds it.
import type { Run } from './output';
import type { Cut } from './splitter';
import { intern, kindOf, spell, TokenKind } from './tokens';
import { CLOSE_PAREN, COMMA, Flag, meaning, OPEN_PAREN, STRIDE } from './words';

const LINE = intern('__LINE__');
/** Map keys beyond it would be boxed. */
const SMALL_INTEGER = (1 << 30) - 1;
const NO_PACKING: readonly number[] = [];
/** They look like calls, but need the value of their operand. */
const NEEDS_CONSTANT = /^(?:case|_Static_assert|static_assert|_Alignas|alignas|_*aligned_*|_*vector_size_*|__builtin_choose_expr)$/;

/** How far back the call around a `__LINE__` is looked for. */
const MAX_CALL_TOKENS = 1000;

const known = new Map<number, WeakRef<Run>[]>();
let addedSinceSweep = 0;

/**
 * `packing` has pairs of an index into the words and the limit from there on.
 * `useLine` is called when the run holds the value of `__LINE__`.
 */
export function makeRun(words: Int32Array, cut: Cut, packing: readonly number[], useLine: () => void): Run {
  const tokens = new Int32Array(cut.end - cut.start);
  const body = cut.body < 0 ? -1 : cut.body - cut.start;
  let hash = 0;
  for (let i = 0; i < tokens.length; i++) {
    const word = words[(cut.start + i) * STRIDE];
    tokens[i] = meaning(word);
    if (word & Flag.Line) {
      if (body >= 0 && i > body && isCallArgument(words, cut, cut.start + i)) tokens[i] = LINE;
      else useLine();
    }
    hash = (Math.imul(hash, 0x01000193) ^ tokens[i]) | 0;
  }
  return share({ tokens, body, damaged: cut.damaged, packing: packingOf(cut, packing) }, hash & SMALL_INTEGER);
}

function isCallArgument(words: Int32Array, cut: Cut, index: number): boolean {
  const token = (at: number): number => (at < cut.end ? words[at * STRIDE] & Flag.Token : 0);
  let [before, after] = [index - 1, index + 1];
  // Macros wrap their arguments: `f((__LINE__))`.
  while (token(before) === OPEN_PAREN && token(after) === CLOSE_PAREN && kindOf(token(before - 1)) !== TokenKind.Identifier) {
    before--;
    after++;
  }
  if ((token(before) !== OPEN_PAREN && token(before) !== COMMA) || (token(after) !== CLOSE_PAREN && token(after) !== COMMA)) return false;
  for (let at = before, depth = 0; at > Math.max(cut.body, index - MAX_CALL_TOKENS); at--) {
    const spelling = spell(token(at));
    if (spelling === ')' || spelling === '}' || spelling === ']') depth++;
    else if ((spelling === '(' || spelling === '{' || spelling === '[') && depth-- === 0) {
      return spelling === '(' && kindOf(token(at - 1)) === TokenKind.Identifier && !NEEDS_CONSTANT.test(spell(token(at - 1)));
    }
  }
  return false;
}

function packingOf(cut: Cut, packing: readonly number[]): readonly number[] {
  let limit = 0;
  let at = 0;
  for (; at < packing.length && packing[at] <= cut.start; at += 2) limit = packing[at + 1];
  const result = limit === 0 ? [] : [0, limit];
  for (; at < packing.length && packing[at] < cut.end; at += 2) result.push(packing[at] - cut.start, packing[at + 1]);
  return result.length === 0 ? NO_PACKING : result;
}

function sameNumbers(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

function share(run: Run, hash: number): Run {
  const bucket = known.get(hash);
  for (const reference of bucket ?? []) {
    const other = reference.deref();
    const alike = other?.body === run.body && other.damaged === run.damaged;
    if (alike && sameNumbers(other.tokens, run.tokens) && sameNumbers(other.packing, run.packing)) return other;
  }
  if (bucket) bucket.push(new WeakRef(run));
  else known.set(hash, [new WeakRef(run)]);
  if (++addedSinceSweep > known.size / 2 + 10_000) sweep();
  return run;
}

function sweep(): void {
  addedSinceSweep = 0;
  for (const [hash, bucket] of known) {
    const alive = bucket.filter((reference) => reference.deref());
    if (alive.length === 0) known.delete(hash);
    else known.set(hash, alive);
  }
}
