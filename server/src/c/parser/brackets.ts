// A declaration's tokens as words, with each opening bracket paired to its closer, in a way that survives half-typed text:
// a parenthesis left open is given up at the next `;` or `}`, so that it spoils one statement only.
import { Word, wordAt } from './words';

/** The parser looks this far past any token without checking for the end. */
const LOOK_AHEAD = 8;

/** Most declarations are short, and a buffer of their own would cost more than reading them. */
const SLAB_BYTES = 1 << 16;
let slab = new ArrayBuffer(0);
let slabUsed = 0;

/** Reserves zeroed bytes in `slab`, and gives their offset. */
function reserve(bytes: number): number {
  if (slabUsed + bytes > slab.byteLength) {
    slab = new ArrayBuffer(Math.max(bytes, SLAB_BYTES));
    slabUsed = 0;
  }
  const offset = slabUsed;
  slabUsed += (bytes + 3) & ~3;
  return offset;
}

export class Bracketed {
  readonly words: Uint8Array;
  /** For an opening bracket, the index of its closer: `count` for a brace that never closes, 0 for any other that does not. */
  readonly closers: Int32Array;

  /** Only the first `count` tokens are seen. */
  constructor(readonly tokens: Int32Array, readonly count: number, c89: boolean) {
    const length = count + LOOK_AHEAD;
    const offset = reserve(length * 5);
    const closers = (this.closers = new Int32Array(slab, offset, length));
    const words = (this.words = new Uint8Array(slab, offset + length * 4, length));
    const open: number[] = [];
    const innermost = (): Word => (open.length > 0 ? words[open[open.length - 1]] : Word.OpenBrace);
    for (let at = 0; at < count; at++) {
      const word: Word = (words[at] = wordAt(tokens, at, c89));
      if (word < Word.OpenParen || word > Word.Semicolon) continue;
      if (word <= Word.OpenBrace) {
        open.push(at);
      } else if (word === Word.Semicolon) {
        while (innermost() !== Word.OpenBrace && words[open[open.length - 1] - 1] !== Word.For) open.pop();
      } else {
        const opener: Word = word - (Word.CloseParen - Word.OpenParen);
        if (opener !== Word.OpenBracket) while (innermost() !== opener && innermost() !== Word.OpenBrace) open.pop();
        if (open.length > 0 && innermost() === opener) closers[open.pop()!] = at;
      }
    }
    for (const at of open) if (words[at] === Word.OpenBrace) closers[at] = count;
  }

  /** The index after the token at `at`, or after its closer if it has one. */
  after(at: number): number {
    return (this.closers[at] || at) + 1;
  }

  /** The first index from `at` on, outside brackets and below `end`, that holds one of two words; else `end`. */
  find(at: number, end: number, one: Word, other = one): number {
    while (at < end && this.words[at] !== one && this.words[at] !== other) at = this.after(at);
    return Math.min(at, end);
  }

  /** Whether an attribute in any spelling, or a word that means nothing to the analysis, starts at `at`. */
  isAnnotation(at: number): boolean {
    const word: Word = this.words[at];
    return (word >= Word.Extension && word <= Word.Convention) || (word === Word.OpenBracket && this.words[at + 1] === Word.OpenBracket);
  }

  afterAnnotations(at: number): number {
    while (this.isAnnotation(at)) at = this.after(this.words[at] === Word.Attribute || this.words[at] === Word.Declspec ? at + 1 : at);
    return at;
  }
}
