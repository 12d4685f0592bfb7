// Macro expansion. A macro's replacement is pushed on a stack, above a marker that ends it; until the marker is popped the
// macro is busy, and its name is painted so that it never expands. Arguments are expanded on the same stack, above a floor.
import { WordBuffer } from './buffer';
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
  /** The parentheses and commas at `points` belong to the macro call from `start` to `end`. */
  noteCall(points: readonly number[], start: number, end: number): void;
  useLine(): void;
  report(refusal: Refusal, start: number, end: number): void;
}

/** No C contains it, so the parser treats what surrounds it as unreadable. */
export const UNREADABLE = intern('@');
const NO_ARGUMENTS: readonly number[] = [0];
const ZERO = intern('0');
const ONE = intern('1');

// One expander runs at a time, from start to finish, so all share these.
/** The output and, above it, the arguments of the calls under way. */
const words = new WordBuffer();
/** What is still to be read, in reverse order. A negative word is the marker of the macro with that id. */
const stack = new WordBuffer();
/** The replacements being built. */
const replacements = new WordBuffer();

export class Expander implements SubstitutionHost {
  readonly words = words;
  /** Tokens copied so far. */
  work = 0;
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

  constructor(private readonly environment: Environment, private readonly host: ExpanderHost) {
    words.clear();
    stack.clear();
    replacements.clear();
  }

  /** Appends a word of the text to `words`, or the whole expansion of the macro call that it starts. */
  expandWord(word: Word, start: number, end: number): void {
    const token = word & Flag.Token;
    if (kindOf(token) !== TokenKind.Identifier || this.environment.read(token) === 0) {
      words.push(word | this.carry, start, end);
      this.carry = 0;
    } else {
      this.expandCall(word, start, end);
    }
  }

  private expandCall(word: Word, start: number, end: number): void {
    const mark = words.length;
    const consumed = this.consumed = [word, start, end];
    this.workLimit = this.work + MAX_EXPANSION_TOKENS;
    stack.push(word, start, end);
    try {
      this.drain(false);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.unwind(mark);
      const callEnd = error.kind === 'limit' ? consumed[consumed.length - 1] : end;
      this.host.report(new Refusal(error.kind, `Macro ${spell(word & Flag.Token)} was not expanded: ${error.message}.`), start, callEnd);
      this.standIn(consumed);
    }
  }

  /** Expands the rest of a directive's line, or a query. In a `condition`, `defined` is an operator. Throws a Refusal. */
  expandLine(line: WordList, condition = false): WordList {
    const mark = words.length;
    this.workLimit = this.work + MAX_EXPANSION_TOKENS;
    try {
      return this.expandList(line, condition);
    } catch (error) {
      this.unwind(mark);
      throw error instanceof Refusal ? new Refusal(error.kind, `A macro was not expanded: ${error.message}.`) : error;
    }
  }

  expandList(list: WordList, condition = false): WordList {
    const from = words.length;
    words.pushList(list);
    const to = words.length;
    const expanded = this.expandRange(from, to, condition) ? words.takeFrom(to) : list;
    words.length = from;
    return expanded;
  }

  expandRange(from: number, to: number, condition = false): boolean {
    let plain = !condition;
    for (let at = from; plain && at < to; at += STRIDE) plain = !this.macroOf(words.data[at]);
    if (plain) return false;
    if (this.depth >= MAX_NESTING) throw new Refusal('limit', `macro calls are nested more than ${MAX_NESTING} deep`);
    const { floor, carry } = this;
    this.floor = stack.length;
    this.carry = 0;
    this.depth++;
    stackUp(words, from, to);
    this.drain(condition);
    this.depth--;
    this.carry = carry;
    this.floor = floor;
    return true;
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

  private macroOf(word: Word): Macro | undefined {
    const token = word & Flag.Token;
    return kindOf(token) === TokenKind.Identifier && !(word & Flag.Painted) ? this.environment.macro(token) : undefined;
  }

  private drain(condition: boolean): void {
    for (let word = this.take(); word !== 0; word = this.take()) {
      const { start, end } = this;
      word |= this.carry;
      this.carry = 0;
      const macro = this.macroOf(word);
      if (!macro) words.push(condition && (word & Flag.Token) === DEFINED ? this.readDefined() : word, start, end);
      else if (macro.busy) words.push(word | Flag.Painted, start, end);
      else if (macro.parameters < 0) this.replace(macro, word, NO_ARGUMENTS, start, end);
      // `_Pragma` in an argument waits until its place in the output is known.
      else if ((macro.builtin === '_Pragma' && this.depth > 0) || !this.atOpenParen()) words.push(word, start, end);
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
    for (let at = stack.length - STRIDE; at >= this.floor; at -= STRIDE) {
      if (stack.data[at] > 0) return (stack.data[at] & Flag.Token) === OPEN_PAREN;
    }
    return this.depth === 0 && this.host.atOpenParen();
  }

  private call(macro: Macro, name: Word, start: number, end: number): void {
    const mark = words.length;
    const bounds: number[] = [];
    let points: number[] | undefined;
    for (let nesting = 0, closed = false; !closed;) {
      const word = this.takeArgumentWord(macro);
      const token = word & Flag.Token;
      if (token === OPEN_PAREN) nesting++;
      const separates = nesting === 1 && (token === OPEN_PAREN || token === CLOSE_PAREN
        || (token === COMMA && !(macro.variadic && bounds.length === macro.parameters)));
      if (token === CLOSE_PAREN) closed = --nesting === 0;
      if (!separates) {
        words.push((this.macroOf(word)?.busy ? word | Flag.Painted : word) & ~Flag.Margin, this.start, this.end);
        continue;
      }
      if (word & Flag.Own) (points ??= []).push(this.start);
      start = Math.min(start, this.start);
      end = Math.max(end, this.end);
      bounds.push(words.length);
    }
    if (points) this.host.noteCall(points, start, end);

    const required = macro.parameters - (macro.variadic ? 1 : 0);
    if (required === 0 && bounds.length === 2 && words.length === mark) bounds.pop();
    const given = bounds.length - 1;
    if (given < required || given > macro.parameters) throw wrongCount(macro, required, given);
    this.replace(macro, name, bounds, start, end);
    words.length = mark;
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

  private replace(macro: Macro, name: Word, bounds: readonly number[], start: number, end: number): void {
    const { body } = macro;
    this.spend(body.length + 1);
    if (macro.builtin) {
      const argument = macro.parameters < 0 ? [] : words.takeFrom(bounds[0]);
      const word = evaluateBuiltin(macro.builtin, argument, start, this.environment, this.host, this);
      if (word !== 0) stack.push(word, start, end);
    } else if (macro.plain) {
      stack.push(-macro.id, 0, 0);
      for (let i = body.length - 1; i >= 0; i--) stack.push(body[i], start, end);
      macro.busy = true;
    } else {
      const mark = replacements.length;
      substitute(this, { macro, bounds, expanded: new Array<undefined>(2 * bounds.length), start, end }, replacements, 0, body.length);
      stack.push(-macro.id, 0, 0);
      stackUp(replacements, mark, replacements.length);
      replacements.length = mark;
      macro.busy = true;
    }
    this.carry = name & (Flag.Space | Flag.Margin);
  }

  /** The next word above the floor, or 0. */
  private take(): Word {
    const { data } = stack;
    while (stack.length > this.floor) {
      const top = stack.length -= STRIDE;
      const word = data[top];
      if (word > 0) {
        this.start = data[top + 1];
        this.end = data[top + 2];
        return word;
      }
      macroWithId(-word)!.busy = false;
    }
    return 0;
  }

  private unwind(mark: number): void {
    words.length = mark;
    replacements.length = 0;
    this.floor = this.depth = this.carry = 0;
    while (this.take() !== 0);
  }

  /**
   * What takes the place of a call that was not expanded: unreadable text with every name that its expansion
   * could have mentioned, so that the analysis assumes the worst of them.
   */
  standIn(consumed: WordList): void {
    const [first, start, end] = consumed;
    const names = new Set<Token>();
    for (let i = 0; i < consumed.length; i += STRIDE) names.add(consumed[i] & Flag.Token);
    words.push(UNREADABLE | (first & Flag.Margin), start, end);
    for (const name of names) {
      if (kindOf(name) !== TokenKind.Identifier) continue;
      const macro = this.environment.macro(name);
      for (const part of macro?.body ?? []) if (!(part & (Part.Parameter | Part.Optional))) names.add(part & Flag.Token);
      words.pushList([name, start, end, UNREADABLE, start, end]);
    }
  }
}

/** Makes these words the next to be read. Drops placemarkers; the word after one takes over its white space. */
function stackUp({ data }: WordBuffer, from: number, to: number): void {
  const base = stack.length;
  for (let at = to - STRIDE; at >= from; at -= STRIDE) {
    if (data[at] & Flag.Token) stack.push(data[at], data[at + 1], data[at + 2]);
    else if (stack.length > base) stack.data[stack.length - STRIDE] |= data[at] & Flag.Space;
  }
}

function wrongCount({ name, variadic }: Macro, required: number, given: number): Refusal {
  const expected = `${variadic ? 'at least ' : ''}${required} argument${required === 1 ? '' : 's'}`;
  return new Refusal('preprocessor', `${spell(name)} takes ${expected}, not ${given}`);
}
