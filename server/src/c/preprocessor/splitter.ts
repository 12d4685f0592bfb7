// Cuts expanded tokens into top-level declarations, by brackets alone while the code is whole.
// Half-typed code is confined with the help of layout: a function header that starts in the first column cannot be
// part of the declaration before it, and an extra closing brace belongs to the last declaration that started there.
import type { WordBuffer } from './buffer';
import { intern, kindOf, spell, TokenKind, type Token } from './tokens';
import {
  CLOSE_BRACE, CLOSE_BRACKET, CLOSE_PAREN, COLON, COMMA, EQUALS, Flag, meaning, OPEN_BRACE, OPEN_BRACKET, OPEN_PAREN, SEMICOLON, STAR,
  STRIDE, type Word,
} from './words';

/** Token indices; `end` is exclusive, and `body` is -1 for what is not a function definition. */
export interface Cut {
  readonly start: number;
  readonly end: number;
  readonly body: number;
  readonly damaged: boolean;
}

const tokenSet = (spellings: string): ReadonlySet<Token> => new Set(spellings.split(/\s+/).map(intern));
const TAGS = tokenSet('struct union enum');
/** Their parentheses are no parameter list. */
const SPECIFIERS = tokenSet(`__attribute__ __attribute __declspec _Alignas alignas _Atomic _BitInt typeof __typeof __typeof__
  typeof_unqual asm __asm __asm__ __pragma`);
const STATEMENT_WORDS = tokenSet('if else while do for switch case default return goto break continue sizeof __extension__ __except');

/** Each recovery reads the tokens after its cut again, so their number bounds the work on hopeless text. */
const MAX_RECOVERIES = 64;
/** How far back from a brace a function header is looked for. */
const MAX_HEADER_TOKENS = 1000;

export class Splitter {
  readonly cuts: Cut[] = [];
  private position = 0;
  private recoveries = 0;
  /** The index in `cuts` of the last declaration that started in the first column. */
  private lastAtMargin = -1;

  // The declaration being read.
  private start = 0;
  private braces = 0;
  private brackets = 0;
  private unbalanced = false;
  private body = -1;
  /** A block that is neither a body, a member list nor an initialiser. */
  private strayBlock = false;
  private initialised = false;
  private tagged = false;
  /** After `struct`, with nothing since that rules out a member list. */
  private inTag = false;
  /** The first `(a, b)` of plain names: perhaps a K&R definition's parameters. */
  private names: Token[] = [];
  private namesEnd = -1;
  /** The first and the last semicolon of its parameter declarations. */
  private firstSemicolon = -1;
  private lastSemicolon = -1;

  constructor(private readonly words: WordBuffer) {}

  /** No declaration is under way. */
  private get between(): boolean {
    return this.start * STRIDE === this.words.length;
  }

  /**
   * Could the declaration under way go on in an included file? Not in a <header>, unless that holds a value,
   * and not after a macro such as `BEGIN_DECLS` whose definition is missing.
   */
  continuesInto(angled: boolean): boolean {
    if (this.between) return false;
    if (this.insideBrackets || this.initialised) return true;
    return !angled && !/^[A-Z_][A-Z\d_]{2,}$/.test(spell(this.token(this.start)));
  }

  private get insideBrackets(): boolean {
    return this.braces > 0 || this.brackets > 0;
  }

  /** Can nothing from `next` on change the cuts made so far? */
  settledBefore(next: Word): boolean {
    if (!this.between || this.cuts.length === 0) return false;
    return kindOf(next & Flag.Token) === TokenKind.Identifier && (this.lastAtMargin < 0 || (next & Flag.Margin) !== 0);
  }

  /** Reads the words that were appended since the last call. */
  advance(): void {
    const { words } = this;
    while (this.position * STRIDE < words.length) {
      const at = this.position++;
      const token = meaning(words.data[at * STRIDE]);
      if (token === OPEN_PAREN || token === OPEN_BRACKET) this.openBracket(at, token);
      else if (token === CLOSE_PAREN || token === CLOSE_BRACKET) this.closeBracket();
      else if (token === OPEN_BRACE) this.openBrace(at);
      else if (token === CLOSE_BRACE) this.closeBrace(at);
      else if (this.braces > 0) continue;
      else if (token === SEMICOLON) this.semicolon(at);
      else if (this.brackets > 0) continue;
      else if (token === EQUALS) this.initialised = true;
      else if (TAGS.has(token)) this.tagged = this.inTag = true;
    }
  }

  /** Ends what is under way. */
  finish(): void {
    for (this.advance(); !this.between; this.advance()) {
      const end = this.words.length / STRIDE;
      if (this.firstSemicolon >= 0 && this.body < 0) this.cut(this.firstSemicolon + 1, false);
      else this.recover(end);
    }
  }

  private token(at: number): Token {
    return at >= this.start && at * STRIDE < this.words.length ? meaning(this.words.data[at * STRIDE]) : 0;
  }

  private atMargin(at: number): boolean {
    return (this.words.data[at * STRIDE] & Flag.Margin) !== 0;
  }

  private isName(at: number): boolean {
    return kindOf(this.token(at)) === TokenKind.Identifier && !STATEMENT_WORDS.has(this.token(at));
  }

  private openBracket(at: number, token: Token): void {
    if (!this.insideBrackets && token === OPEN_PAREN && !SPECIFIERS.has(this.token(at - 1))) this.inTag = false;
    this.brackets++;
  }

  private closeBracket(): void {
    if (this.brackets === 0) this.unbalanced = true;
    else this.brackets--;
    if (this.braces === 0 && this.namesEnd < 0) this.noteNameList(this.position - 1);
  }

  private noteNameList(close: number): void {
    let at = close;
    while (this.isName(at - 1) && this.token(at - 2) === COMMA) at -= 2;
    const declares = this.isName(at - 3) ? !SPECIFIERS.has(this.token(at - 3)) : this.token(at - 3) === CLOSE_PAREN;
    if (!this.isName(at - 1) || this.token(at - 2) !== OPEN_PAREN || !declares) return;
    for (; at <= close; at += 2) this.names.push(this.token(at - 1));
    this.namesEnd = close;
  }

  private semicolon(at: number): void {
    if (this.brackets > 0) this.recover(at + 1);
    else if (this.declaresParameter(at)) {
      this.lastSemicolon = at;
      this.inTag = false;
      if (this.firstSemicolon < 0) this.firstSemicolon = at;
    } else this.cut((this.firstSemicolon >= 0 ? this.firstSemicolon : at) + 1, this.unbalanced);
  }

  /** Is the text before the semicolon at `end` a declaration of one of a K&R definition's parameters? */
  private declaresParameter(end: number): boolean {
    if (this.namesEnd < 0 || this.initialised || end - this.start > MAX_HEADER_TOKENS) return false;
    let at = Math.max(this.namesEnd, this.lastSemicolon) + 1;
    // The rest of a declarator such as `(*signal(number, handler))()`.
    for (let depth = 0; at < end && (depth > 0 || !this.isName(at)); at++) {
      const token = this.token(at);
      if (token === COMMA && depth === 0) return false;
      if (token === OPEN_PAREN || token === OPEN_BRACKET) depth++;
      else if ((token === CLOSE_PAREN || token === CLOSE_BRACKET) && depth > 0) depth--;
    }
    if (SPECIFIERS.has(this.token(at))) return false;
    while (++at < end) if (this.names.includes(this.token(at))) return true;
    return false;
  }

  private openBrace(at: number): void {
    const previous = this.token(at - 1);
    const header = previous === CLOSE_PAREN ? this.headerStart(at) : -1;
    if (header > this.start && this.recoveries < MAX_RECOVERIES) {
      if (this.firstSemicolon >= 0 && this.body < 0) this.cut(this.firstSemicolon + 1, false);
      else this.recover(header);
      return;
    }
    if (this.braces++ > 0 || this.brackets > 0 || this.initialised || this.inTag) return;
    const afterDeclarator = previous === CLOSE_PAREN || previous === CLOSE_BRACKET || previous === SEMICOLON;
    if (afterDeclarator) this.body = at;
    else this.strayBlock = !this.tagged;
  }

  private closeBrace(at: number): void {
    if (this.braces === 0) this.absorbStrayBrace(at);
    else if (--this.braces > 0) return;
    else if (this.body >= 0 || this.strayBlock) this.cut(at + 1, this.unbalanced || this.strayBlock || this.brackets > 0);
    else this.inTag = false;
  }

  private absorbStrayBrace(at: number): void {
    const owner = this.cuts[this.lastAtMargin] as Cut | undefined;
    if (owner && (this.start === at || !this.atMargin(this.start)) && !this.atMargin(owner.end - 1)) {
      this.cuts.length = this.lastAtMargin;
      this.start = owner.start;
      this.body = owner.body;
    }
    this.cut(at + 1, true);
  }

  /** Where `type name(...)` before `brace` starts in the first column; -1 if it does not, or is all that came so far. */
  private headerStart(brace: number): number {
    const least = Math.max(this.start, brace - MAX_HEADER_TOKENS);
    const name = this.beforeGroup(brace - 1, least);
    if (!this.isName(name) || SPECIFIERS.has(this.token(name))) return -1;
    let start = -1;
    for (let at = name - 1; at >= least; at--) {
      if (this.token(at) === CLOSE_PAREN) {
        at = this.beforeGroup(at, least);
        if (!SPECIFIERS.has(this.token(at))) return start;
      }
      if (this.token(at) === STAR) continue;
      if (!this.isName(at)) return start;
      if (this.atMargin(at)) start = at;
    }
    return -1;
  }

  /** The index before the parenthesis that matches the one at `close`, or -1. */
  private beforeGroup(close: number, least: number): number {
    for (let at = close, depth = 0; at >= least; at--) {
      const token = this.token(at);
      if (token === CLOSE_PAREN) depth++;
      else if (token === OPEN_PAREN && --depth === 0) return at - 1;
      else if (token === OPEN_BRACE || token === CLOSE_BRACE) break;
    }
    return -1;
  }

  /** The declaration cannot go on past `limit`: ends it where the next one seems to start. */
  private recover(limit: number): void {
    let end = this.recoveries++ < MAX_RECOVERIES ? Math.max(this.start, this.body) + 1 : limit;
    const indented = this.body < 0 || end >= limit || !this.atMargin(end);
    while (end < limit && !this.startsDeclaration(end, indented)) end++;
    this.cut(end, true);
  }

  private startsDeclaration(at: number, indented: boolean): boolean {
    const previous = this.token(at - 1);
    if (!this.atMargin(at) || !this.isName(at) || this.token(at + 1) === COLON) return false;
    if (previous === CLOSE_BRACE && this.atMargin(at - 1)) return true;
    // A return type may stand on a line of its own.
    if (!indented || (this.body < 0 && (this.isName(at - 1) || previous === STAR))) return false;
    return this.isName(at + 1) || this.token(at + 1) === STAR || TAGS.has(this.token(at));
  }

  /** Ends the declaration before `end`, and reads on from there. */
  private cut(end: number, damaged: boolean): void {
    if (this.atMargin(this.start)) this.lastAtMargin = this.cuts.length;
    this.cuts.push({ start: this.start, end, body: this.body < end ? this.body : -1, damaged });
    this.start = this.position = end;
    this.braces = this.brackets = 0;
    this.body = this.namesEnd = this.firstSemicolon = this.lastSemicolon = -1;
    this.unbalanced = this.strayBlock = this.initialised = this.tagged = this.inTag = false;
    if (this.names.length > 0) this.names = [];
  }
}
