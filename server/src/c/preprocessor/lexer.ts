// Cuts text into preprocessing tokens, on demand and from any line start.
// Tokens are read straight from the text; only one that a line splice runs through is copied first.
import { intern, internHashed, internSlice, type Token } from './tokens';
import { Flag, type Word, type WordList } from './words';

const enum Char {
  Tab = 9, LineFeed = 10, Return = 13, Space = 32, Quote = 34, Hash = 35, Percent = 37, Apostrophe = 39, OpenParen = 40,
  Star = 42, Plus = 43, Minus = 45, Dot = 46, Slash = 47, Zero = 48, Nine = 57, Less = 60, Backslash = 92,
  NoBreakSpace = 0xa0, ByteOrderMark = 0xfeff,
}

const enum Class { Name = 1, Blank = 2, Lone = 4 }

const CLASSES = new Uint8Array(128).map((_, code) => {
  const char = String.fromCharCode(code);
  if (/[\w$]/.test(char)) return Class.Name;
  if (' \t\v\f\0\x1a'.includes(char)) return Class.Blank;
  return '()[]{},;?~'.includes(char) ? Class.Lone : 0;
});
const LONE_TOKENS = new Int32Array(128).map((_, code) => (CLASSES[code] === Class.Lone ? intern(String.fromCharCode(code)) : 0));
const LONG_PUNCTUATOR = /%:%:|\.\.\.|<<=|>>=|->|\+\+|--|<<|>>|&&|\|\||##|<:|:>|<%|%>|%:|[-+*/%&|^!=<>]=/y;
const LITERAL_PREFIX = /^(?:u8|[uUL])$/;
const UNIVERSAL_NAME = /\\(?:u([\da-fA-F]{4})|U(00(?:0[\da-fA-F]|10)[\da-fA-F]{4}))/y;
const LINE_END = /[\r\n]/g;

function isNameChar(code: number): boolean {
  return code < 128 ? CLASSES[code] === Class.Name : code > Char.NoBreakSpace && code !== Char.ByteOrderMark;
}

function isBlank(code: number): boolean {
  return code < 128 ? CLASSES[code] === Class.Blank : code <= Char.NoBreakSpace || code === Char.ByteOrderMark;
}

function isDigit(code: number): boolean {
  return code >= Char.Zero && code <= Char.Nine;
}

function isNewline(code: number): boolean {
  return code === Char.LineFeed || code === Char.Return;
}

/** Zero past the end: reading there would cost the callers their optimised code. */
function codeAt(text: string, at: number): number {
  return at < text.length ? text.charCodeAt(at) : 0;
}

/** The first offset from `at` on that is not part of a backslash and its line end. Blanks may stand between the two, as in gcc. */
function afterSplices(text: string, at: number): number {
  while (codeAt(text, at) === Char.Backslash) {
    let next = at + 1;
    while (codeAt(text, next) === Char.Space || codeAt(text, next) === Char.Tab) next++;
    if (!isNewline(codeAt(text, next))) break;
    at = next + (text.startsWith('\r\n', next) ? 2 : 1);
  }
  return at;
}

/** An unterminated literal ends with its line. */
function literalEnd(text: string, open: number): number {
  const closer = text.charCodeAt(open);
  let escaped = false;
  for (let at = open + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === Char.Backslash && afterSplices(text, at) > at) at = afterSplices(text, at) - 1;
    else if (isNewline(code)) return at;
    else if (code === closer && !escaped) return at + 1;
    else escaped = code === Char.Backslash && !escaped;
  }
  return text.length;
}

function numberEnd(text: string, start: number): number {
  for (let at = start + 1; ; at++) {
    const code = codeAt(text, at);
    if (isNameChar(code) || code === Char.Dot) continue;
    if ((code === Char.Plus || code === Char.Minus) && 'eEpP'.includes(text[at - 1])) continue;
    if (code !== Char.Apostrophe || !isNameChar(codeAt(text, at + 1))) return at;
  }
}

function isUniversalName(text: string, at: number): boolean {
  UNIVERSAL_NAME.lastIndex = at;
  return UNIVERSAL_NAME.test(text);
}

function nameEnd(text: string, start: number): number {
  for (let at = start; ;) {
    while (isNameChar(codeAt(text, at))) at++;
    if (!isUniversalName(text, at)) return at;
    at = UNIVERSAL_NAME.lastIndex;
  }
}

/** Where the token at `start` ends, if no splice interrupts it. */
export function tokenEnd(text: string, start: number): number {
  const code = text.charCodeAt(start);
  if (code === Char.Quote || code === Char.Apostrophe) return literalEnd(text, start);
  if (isDigit(code) || (code === Char.Dot && isDigit(codeAt(text, start + 1)))) return numberEnd(text, start);
  if (isNameChar(code) || code === Char.Backslash) {
    const end = Math.max(nameEnd(text, start), start + 1);
    const next = codeAt(text, end);
    return (next === Char.Quote || next === Char.Apostrophe) && LITERAL_PREFIX.test(text.slice(start, end)) ? literalEnd(text, end) : end;
  }
  const next = codeAt(text, start + 1);
  if (next === Char.Space || isNameChar(next)) return start + 1;
  LONG_PUNCTUATOR.lastIndex = start;
  return LONG_PUNCTUATOR.test(text) ? LONG_PUNCTUATOR.lastIndex : start + 1;
}

/** `caf\u00e9` and `café` are one name. */
function decodeName(spelling: string): string {
  if (/["']/.test(spelling)) return spelling;
  return spelling.replace(new RegExp(UNIVERSAL_NAME, 'g'), (written, short?: string, long?: string) => {
    const code = parseInt(short ?? long ?? '', 16);
    return isNameChar(code) ? String.fromCodePoint(code) : written;
  });
}

/** The most characters that are looked at past a token's end: an unfinished universal character name. */
export const LOOKAHEAD = 10;

export class Lexer {
  /** Where the last token starts; `position` is its end. */
  start = 0;
  /** The last token is the first on its line. */
  first = false;
  /** Where a comment that never ends was opened. */
  openComment = -1;
  /** Text up to here was looked at, though `position` may be before it. */
  peeked = 0;
  private atLineStart = true;

  constructor(readonly text: string, public position = 0) {}

  /** The next token with its flags, or 0 at the end of the text. */
  next(): Word {
    const before = this.position;
    this.skipSpace(true);
    return this.position < this.text.length ? this.read(before) : 0;
  }

  /** As `next`, but 0 at the end of the line. */
  nextInLine(): Word {
    const before = this.position;
    this.skipSpace(false);
    return this.position < this.text.length && !isNewline(this.text.charCodeAt(this.position)) ? this.read(before) : 0;
  }

  restOfLine(): WordList {
    const list: WordList = [];
    for (let word = this.nextInLine(); word !== 0; word = this.nextInLine()) list.push(word, this.start, this.position);
    return list;
  }

  /** Consumes nothing. */
  atOpenParen(): boolean {
    const { position, atLineStart } = this;
    this.skipSpace(true);
    const found = codeAt(this.text, this.position) === Char.OpenParen;
    this.peeked = Math.max(this.peeked, this.position);
    this.position = position;
    this.atLineStart = atLineStart;
    return found;
  }

  /** Reads `<name>` or `"name"`, in which neither comments nor escapes exist; the result keeps the delimiters. */
  headerName(): Token | undefined {
    this.skipSpace(false);
    const { text, position } = this;
    const code = codeAt(text, position);
    if (code !== Char.Less && code !== Char.Quote) return undefined;
    const closer = code === Char.Less ? '>' : '"';
    let name = text[position];
    for (let at = afterSplices(text, position + 1); at < text.length && !isNewline(text.charCodeAt(at)); at = afterSplices(text, at + 1)) {
      name += text[at];
      if (text[at] !== closer) continue;
      this.start = position;
      this.position = at + 1;
      return intern(name);
    }
    return undefined;
  }

  /** Passes over inactive text, up to and including the `#` of the next directive. False at the end of the text. */
  skipToDirective(): boolean {
    const { text } = this;
    for (this.skipSpace(true); this.position < text.length; this.skipSpace(true)) {
      let at = this.position;
      let code = text.charCodeAt(at);
      if (this.atLineStart && (code === Char.Hash || (code === Char.Percent && text.startsWith('%:', at)))) {
        this.read(at);
        if (this.position - at <= (code === Char.Hash ? 1 : 2)) return true;
        continue;
      }
      this.atLineStart = false;
      if (code === Char.Quote || code === Char.Apostrophe) at = literalEnd(text, at);
      else if (isDigit(code)) at = numberEnd(text, at);
      else {
        // Only a slash, a backslash, a line end and the quotes (all at or below `'`) can change what the rest means.
        do code = codeAt(text, ++at);
        while (code === Char.Space || (code > Char.Apostrophe && code !== Char.Slash && code !== Char.Backslash));
      }
      this.position = at;
    }
    return false;
  }

  private read(before: number): Word {
    const { text } = this;
    const start = this.start = this.position;
    let flags = start > before ? Flag.Own | Flag.Space : Flag.Own;
    this.first = this.atLineStart;
    if (this.first && (start === 0 || isNewline(text.charCodeAt(start - 1)) || text.charCodeAt(start - 1) === Char.ByteOrderMark)) {
      flags |= Flag.Margin;
    }
    this.atLineStart = false;

    let code = text.charCodeAt(start);
    if (code < 128 && CLASSES[code] === Class.Lone) {
      this.position = start + 1;
      return LONE_TOKENS[code] | flags;
    }
    if (isNameChar(code) && !isDigit(code)) {
      let end = start;
      let hash = 0;
      do {
        hash = (Math.imul(hash, 31) + code) | 0;
        code = codeAt(text, ++end);
      } while (isNameChar(code));
      if (code !== Char.Backslash && code !== Char.Quote && code !== Char.Apostrophe) {
        this.position = end;
        return internHashed(text, start, end, hash) | flags;
      }
    }
    return this.readAny(start) | flags;
  }

  private readAny(start: number): Token {
    const { text } = this;
    const end = tokenEnd(text, start);
    // One past the end too, for the middle of `...` and `%:%:`.
    for (let at = start; at <= end + 1; at++) {
      if (codeAt(text, at) === Char.Backslash && (afterSplices(text, at) > at || isUniversalName(text, at))) return this.readSpliced(start, end);
    }
    this.position = end;
    return internSlice(text, start, end);
  }

  /** Copies ever more of the text, without its splices, until the token ends inside the copy. */
  private readSpliced(start: number, leastEnd: number): Token {
    const { text } = this;
    for (let window = leastEnd - start + 2 * LOOKAHEAD; ; window *= 2) {
      const offsets: number[] = [];
      let copy = '';
      let at = start;
      for (; at < text.length && copy.length < window; at = afterSplices(text, at + 1)) {
        offsets.push(at);
        copy += text[at];
      }
      const length = tokenEnd(copy, 0);
      if (length + LOOKAHEAD > copy.length && at < text.length) continue;
      this.position = offsets[length - 1] + 1;
      this.peeked = Math.max(this.peeked, offsets[Math.min(length + LOOKAHEAD, copy.length) - 1]);
      return intern(decodeName(copy.slice(0, length)));
    }
  }

  private skipSpace(acrossLines: boolean): void {
    const { text } = this;
    let at = this.position;
    while (at < text.length) {
      const code = text.charCodeAt(at);
      if (code === Char.Space || isBlank(code)) at++;
      else if (isNewline(code)) {
        if (!acrossLines) break;
        this.atLineStart = true;
        at++;
      } else {
        const next = code === Char.Slash ? this.afterComment(at) : code === Char.Backslash ? afterSplices(text, at) : at;
        if (next === at) break;
        at = next;
      }
    }
    this.position = at;
  }

  /** `slash` itself when no comment starts there. */
  private afterComment(slash: number): number {
    const { text } = this;
    const second = afterSplices(text, slash + 1);
    const code = codeAt(text, second);
    if (code === Char.Star) {
      for (let at = text.indexOf('/', second + 1); at >= 0; at = text.indexOf('/', at + 1)) {
        const previous = beforeSplices(text, at);
        if (previous > second && text.charCodeAt(previous) === Char.Star) return at + 1;
      }
      this.openComment = slash;
      return text.length;
    }
    if (code !== Char.Slash) return slash;
    LINE_END.lastIndex = second;
    while (LINE_END.test(text)) {
      const after = LINE_END.lastIndex + (text.startsWith('\r\n', LINE_END.lastIndex - 1) ? 1 : 0);
      if (beforeSplices(text, after) === after - 1) return LINE_END.lastIndex - 1;
      LINE_END.lastIndex = after;
    }
    return text.length;
  }
}

/** The offset of the character that comes before `at` once splices are removed. */
function beforeSplices(text: string, at: number): number {
  while (isNewline(text.charCodeAt(at - 1))) {
    let backslash = at - (text.startsWith('\r\n', at - 2) ? 3 : 2);
    while (text.charCodeAt(backslash) === Char.Space || text.charCodeAt(backslash) === Char.Tab) backslash--;
    if (text.charCodeAt(backslash) !== Char.Backslash) break;
    at = backslash;
  }
  return at - 1;
}

/** Every token of `text`. */
export function lex(text: string): WordList {
  const lexer = new Lexer(text);
  const list: WordList = [];
  for (let word = lexer.next(); word !== 0; word = lexer.next()) list.push(word, lexer.start, lexer.position);
  return list;
}
