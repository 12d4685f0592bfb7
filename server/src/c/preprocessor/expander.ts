// Macro expansion. A macro's replacement is pushed on a stack, above a marker that ends it; until the marker is popped the
// macro is busy, and its name is painted so that it never expands. Arguments are expanded on the same stack, above a floor.
import { evaluateBuiltin, type BuiltinHost } from './builtins';
import type { Environment } from './environment';
import { MAX_EXPANSION_TOKENS, MAX_NESTING, Refusal, withCommas } from './limits';
import { DEFINED, macroWithId, Part, type Macro } from './macros';
import { substitute, type SubstitutionHost } from './substitution';
import { intern, kindOf, spell, TokenKind, type Token } from './tokens';
import { CLOSE_PAREN, COMMA, Flag, OPEN_PAREN, STRIDE, type Word, type WordList } from './words';

/** The text after a macro's name, and the unit around it. */
export interface ExpanderHost extends BuiltinHost {
  atOpenParen(): boolean;
  /** Appends the next word of the text; false at its end. */
  readArgumentWord(into: WordList): boolean;
  /** The parenthesis or comma at `point` belongs to the macro call from `start` to `end`. */
  noteCall(point: number, start: number, end: number): void;
  useLine(): void;
  report(refusal: Refusal, start: number, end: number): void;
}

/** No C contains it, so the parser treats what surrounds it as unreadable. */
export const UNREADABLE = intern('@');
const ZERO = intern('0');
const ONE = intern('1');

export class Expander implements SubstitutionHost {
  /** Tokens copied so far. */
  work = 0;
  /** In reverse order. A negative word is the marker of the macro with that id. */
  private readonly stack: WordList = [];
  private top = 0;
  private floor = 0;
  private depth = 0;
  private workLimit = 0;
  /** Flags that an expansion's first token inherits, or the next token if there is none. */
  private carry = 0;
  /** What the outermost call has read from the text. */
  private consumed: WordList = [];
  /** The range of the word that `take` gave last. */
  private start = 0;
  private end = 0;

  constructor(private readonly environment: Environment, private readonly host: ExpanderHost) {}

  /** Appends a word of the text to `out`, or the whole expansion of the macro call that it starts. */
  expandWord(word: Word, start: number, end: number, out: WordList): void {
    const token = word & Flag.Token;
    if (kindOf(token) !== TokenKind.Identifier || this.environment.read(token) === 0) {
      out.push(word | this.carry, start, end);
      this.carry = 0;
      return;
    }
    const mark = out.length;
    const consumed = this.consumed = [word, start, end];
    this.workLimit = this.work + MAX_EXPANSION_TOKENS;
    this.push(word, start, end);
    try {
      this.drain(out, false);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.unwind();
      out.length = mark;
      const callEnd = error.kind === 'limit' ? consumed[consumed.length - 1] : end;
      this.host.report(new Refusal(error.kind, `Macro ${spell(token)} was not expanded: ${error.message}.`), start, callEnd);
      this.standIn(consumed, out);
    }
  }

  /** Expands the rest of a directive's line, or a query. In a `condition`, `defined` is an operator. Throws a Refusal. */
  expandLine(line: WordList, condition = false): WordList {
    this.workLimit = this.work + MAX_EXPANSION_TOKENS;
    try {
      return this.expandList(line, condition);
    } catch (error) {
      this.unwind();
      throw error instanceof Refusal ? new Refusal(error.kind, `A macro was not expanded: ${error.message}.`) : error;
    }
  }

  expandList(list: WordList, condition = false): WordList {
    if (!condition && !this.namesMacro(list)) return list;
    if (this.depth >= MAX_NESTING) throw new Refusal('limit', `macro calls are nested more than ${MAX_NESTING} deep`);
    const { floor, carry } = this;
    const out: WordList = [];
    this.floor = this.top;
    this.carry = 0;
    this.depth++;
    this.pushList(list);
    this.drain(out, condition);
    this.depth--;
    this.carry = carry;
    this.floor = floor;
    return out;
  }

  spend(tokens: number): void {
    this.work += tokens;
    if (this.work > this.workLimit) throw new Refusal('limit', `it grows to more than ${withCommas(MAX_EXPANSION_TOKENS)} tokens`);
  }

  useLine(): void {
    this.host.useLine();
  }

  report(refusal: Refusal, start: number, end: number): void {
    this.host.report(refusal, start, end);
  }

  private namesMacro(list: WordList): boolean {
    for (let i = 0; i < list.length; i += STRIDE) if (this.macroOf(list[i])) return true;
    return false;
  }

  private macroOf(word: Word): Macro | undefined {
    const token = word & Flag.Token;
    return kindOf(token) === TokenKind.Identifier && !(word & Flag.Painted) ? this.environment.macro(token) : undefined;
  }

  private drain(out: WordList, condition: boolean): void {
    for (let word = this.take(); word !== 0; word = this.take()) {
      const { start, end } = this;
      word |= this.carry;
      this.carry = 0;
      const macro = this.macroOf(word);
      if (!macro) out.push(condition && (word & Flag.Token) === DEFINED ? this.readDefined() : word, start, end);
      else if (macro.busy) out.push(word | Flag.Painted, start, end);
      else if (macro.parameters < 0) this.replace(macro, word, [], start, end);
      // `_Pragma` in an argument waits until its place in the output is known.
      else if ((macro.builtin === '_Pragma' && this.depth > 0) || !this.atOpenParen()) out.push(word, start, end);
      else this.call(macro, word, start, end);
    }
  }

  private readDefined(): Token {
    let name = this.take() & Flag.Token;
    const parenthesised = name === OPEN_PAREN;
    if (parenthesised) name = this.take() & Flag.Token;
    if (kindOf(name) !== TokenKind.Identifier || (parenthesised && (this.take() & Flag.Token) !== CLOSE_PAREN)) {
      throw new Refusal('preprocessor', '"defined" needs a macro name');
    }
    return this.environment.read(name) === 0 ? ZERO : ONE;
  }

  private atOpenParen(): boolean {
    for (let at = this.top - STRIDE; at >= this.floor; at -= STRIDE) {
      if (this.stack[at] > 0) return (this.stack[at] & Flag.Token) === OPEN_PAREN;
    }
    return this.depth === 0 && this.host.atOpenParen();
  }

  private call(macro: Macro, name: Word, start: number, end: number): void {
    const args: WordList[] = [];
    const points: number[] = [];
    let argument: WordList = [];
    for (let nesting = 0, closed = false; !closed;) {
      const word = this.takeArgumentWord(macro);
      const token = word & Flag.Token;
      if (token === OPEN_PAREN) nesting++;
      const separates = nesting === 1 && (token === OPEN_PAREN || token === CLOSE_PAREN
        || (token === COMMA && !(macro.variadic && args.length === macro.parameters)));
      if (token === CLOSE_PAREN) closed = --nesting === 0;
      if (!separates) {
        argument.push((this.macroOf(word)?.busy ? word | Flag.Painted : word) & ~Flag.Margin, this.start, this.end);
        continue;
      }
      if (word & Flag.Own) points.push(this.start);
      start = Math.min(start, this.start);
      end = Math.max(end, this.end);
      if (!closed) args.push(argument = []);
    }
    for (const point of points) this.host.noteCall(point, start, end);

    if (args.length === 1 && argument.length === 0 && macro.parameters === (macro.variadic ? 1 : 0)) args.pop();
    const required = macro.parameters - (macro.variadic ? 1 : 0);
    if (args.length < required || args.length > macro.parameters) {
      const expected = `${macro.variadic ? 'at least ' : ''}${required} argument${required === 1 ? '' : 's'}`;
      throw new Refusal('preprocessor', `${spell(macro.name)} takes ${expected}, not ${args.length}`);
    }
    this.replace(macro, name, args, start, end);
  }

  private takeArgumentWord(macro: Macro): Word {
    const word = this.take();
    if (word !== 0) {
      this.spend(1);
      return word;
    }
    const { consumed } = this;
    if (this.depth > 0 || !this.host.readArgumentWord(consumed)) {
      throw new Refusal('preprocessor', `the arguments of ${spell(macro.name)} lack their closing parenthesis`);
    }
    this.start = consumed[consumed.length - 2];
    this.end = consumed[consumed.length - 1];
    return consumed[consumed.length - STRIDE];
  }

  private replace(macro: Macro, name: Word, args: WordList[], start: number, end: number): void {
    const { body } = macro;
    this.spend(body.length + 1);
    if (macro.builtin) {
      const word = evaluateBuiltin(macro.builtin, args[0] ?? [], start, this.environment, this.host, this);
      if (word !== 0) this.push(word, start, end);
    } else if (macro.plain) {
      this.push(-macro.id, 0, 0);
      for (let i = body.length - 1; i >= 0; i--) this.push(body[i], start, end);
      macro.busy = true;
    } else {
      const replacement = substitute(this, { macro, args, expanded: [], start, end });
      this.push(-macro.id, 0, 0);
      this.pushList(replacement);
      macro.busy = true;
    }
    this.carry = name & (Flag.Space | Flag.Margin);
  }

  private push(word: Word, start: number, end: number): void {
    const { stack, top } = this;
    stack[top] = word;
    stack[top + 1] = start;
    stack[top + 2] = end;
    this.top = top + STRIDE;
  }

  /** Drops placemarkers; the word after one takes over its white space. */
  private pushList(list: WordList): void {
    const base = this.top;
    for (let i = list.length - STRIDE; i >= 0; i -= STRIDE) {
      if (list[i] & Flag.Token) this.push(list[i], list[i + 1], list[i + 2]);
      else if (this.top > base) this.stack[this.top - STRIDE] |= list[i] & Flag.Space;
    }
  }

  /** The next word above the floor, or 0. */
  private take(): Word {
    const { stack } = this;
    while (this.top > this.floor) {
      const top = this.top -= STRIDE;
      const word = stack[top];
      if (word > 0) {
        this.start = stack[top + 1];
        this.end = stack[top + 2];
        return word;
      }
      macroWithId(-word)!.busy = false;
    }
    return 0;
  }

  private unwind(): void {
    this.floor = this.depth = this.carry = 0;
    while (this.take() !== 0);
  }

  /**
   * What takes the place of a call that was not expanded: unreadable text with every name that its expansion
   * could have mentioned, so that the analysis assumes the worst of them.
   */
  private standIn(consumed: WordList, out: WordList): void {
    const [first, start, end] = consumed;
    const names = new Set<Token>();
    for (let i = 0; i < consumed.length; i += STRIDE) names.add(consumed[i] & Flag.Token);
    out.push(UNREADABLE | (first & Flag.Margin), start, end);
    for (const name of names) {
      if (kindOf(name) !== TokenKind.Identifier) continue;
      const macro = this.environment.macro(name);
      for (const part of macro?.body ?? []) if (!(part & (Part.Parameter | Part.Optional))) names.add(part & Flag.Token);
      out.push(name, start, end, UNREADABLE, start, end);
    }
  }
}
