// Inside the preprocessor a token travels as a word: the token in the low bits, flags above.
// Lists of words are flat arrays of triples, which keeps expansion free of small objects.
import { intern, spell } from './tokens';

export type Word = number;

/** Each word is followed by the start and end offsets of the user's text that it stands for. */
export type WordList = number[];
export const STRIDE = 3;

/** All flags fit V8's 31-bit small integers. */
export const enum Flag {
  Token = (1 << 25) - 1,
  /** White space comes before it. */
  Space = 1 << 25,
  /** It starts in the first column, or is the first token of a macro call that does. */
  Margin = 1 << 26,
  /** A macro name met inside its own expansion, never expanded again. */
  Painted = 1 << 27,
  /** A number that came from `__LINE__`. */
  Line = 1 << 28,
  /** Spelled in the file, not in a macro's body. */
  Own = 1 << 29,
}

export const OPEN_PAREN = intern('(');
export const CLOSE_PAREN = intern(')');
export const OPEN_BRACE = intern('{');
export const CLOSE_BRACE = intern('}');
export const OPEN_BRACKET = intern('[');
export const CLOSE_BRACKET = intern(']');
export const COMMA = intern(',');
export const SEMICOLON = intern(';');
export const COLON = intern(':');
export const EQUALS = intern('=');
export const STAR = intern('*');
export const HASH = intern('#');
export const HASH_HASH = intern('##');
export const ELLIPSIS = intern('...');

const FIRST_DIGRAPH = intern('<%');
const DIGRAPH_MEANINGS = [OPEN_BRACE, CLOSE_BRACE, OPEN_BRACKET, CLOSE_BRACKET, HASH, HASH_HASH];
// Interned one after the other, before any text is read, so that one subtraction finds the meaning.
for (const digraph of ['%>', '<:', ':>', '%:', '%:%:']) intern(digraph);

/** The word's token, with a digraph replaced by what it means. */
export function meaning(word: Word): number {
  const token = word & Flag.Token;
  const digraph = token - FIRST_DIGRAPH;
  return digraph >= 0 && digraph < DIGRAPH_MEANINGS.length ? DIGRAPH_MEANINGS[digraph] : token;
}

/** The words as text, with one space where the source had any. */
export function textOf(list: WordList): string {
  let text = '';
  for (let i = 0; i < list.length; i += STRIDE) text += (text && list[i] & Flag.Space ? ' ' : '') + spell(list[i] & Flag.Token);
  return text;
}

export function quote(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&').replace(/\n/g, '\\n')}"`;
}

/** The contents of a string literal, as `_Pragma` and `#line` read them. */
export function unquote(literal: string): string {
  return literal.slice(literal.indexOf('"') + 1, -1).replace(/\\(["\\])/g, '$1');
}
