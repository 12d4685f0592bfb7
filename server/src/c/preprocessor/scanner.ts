// Preprocesses one segment: reads from an offset to the next place where the result is settled, and records it for replay.
// An `#include` between declarations ends the segment; one inside a declaration is read here, as if it were a macro call.
import type { WordBuffer } from './buffer';
import { runDirective, runPragma, type DirectiveHost } from './directives';
import { FILE_SLOT, INCLUDE_LEVEL_SLOT, onceSlot, type Environment } from './environment';
import { Expander, UNREADABLE, type ExpanderHost } from './expander';
import { missingHeader, refusedInclusion, type Complaint, type FoundFile, type HeaderRequest, type HeaderSearch } from './headers';
import { FILE_START, Input } from './input';
import { LOOKAHEAD } from './lexer';
import { MAX_PROBLEMS, MAX_UNIT_TOKENS, TOKENS_PER_DECLARATION, type Refusal } from './limits';
import { OpenCall } from './open-call';
import { PACK_SLOT, packLimit } from './pragmas';
import { makeRun } from './runs';
import type { FileState, Inclusion, Probe, Segment, SegmentRun, Stretch } from './segments';
import { Splitter, type Cut } from './splitter';
import { intern, type Token } from './tokens';
import { Flag, HASH, meaning, quote, STRIDE, type Word, type WordList } from './words';

export const UNCLOSED_CONDITIONAL: Complaint = { kind: 'preprocessor', message: 'The file ends inside an #if: an #endif is missing.' };
const UNCLOSED_COMMENT: Complaint = { kind: 'preprocessor', message: 'The file ends inside this comment.' };
/** Comments and inactive text cost time too, when a file is read again and again. */
const CHARACTERS_PER_TOKEN = 16;
const NO_NUMBERS = new Int32Array(0);
const NONE: readonly never[] = [];

/** A file included inside a declaration, and what to restore after it. */
interface Nested {
  readonly path: string;
  readonly version: number;
  readonly includer: Input;
  readonly fileName: Token;
}

export class Scanner implements DirectiveHost, ExpanderHost {
  readonly expander: Expander;
  input: Input;
  private readonly own: Input;
  private readonly nested: Nested[] = [];
  /** The outermost `#include` whose file is being read. */
  private directive: Stretch = { start: 0, end: 0 };
  private readonly words: WordBuffer;
  private readonly splitter: Splitter;
  /** The length of `words` before the macro call under way. */
  private lengthBeforeCall = 0;
  /** The range of the word that `nextWord` gave last. */
  private wordStart = 0;
  private wordEnd = 0;
  /** A word that ended a macro's arguments too early, to be read again. */
  private unread: Word = 0;
  private readonly openCall = new OpenCall();
  private end = -1;
  private work = 0;
  private lineUsed = false;
  private readonly packing: number[] = [];
  private readonly calls: number[] = [];
  private readonly probes: Probe[] = [];
  private readonly inactive: Stretch[] = [];
  private readonly problems: (Complaint & Stretch)[] = [];
  private readonly pragmas: (readonly Token[])[] = [];
  private inclusion: Inclusion | undefined;
  private inArguments = false;

  constructor(
    readonly environment: Environment, private readonly headers: HeaderSearch,
    file: FoundFile, private readonly base: number, private readonly before: FileState,
  ) {
    this.input = this.own = new Input(file, base, before);
    this.expander = new Expander(environment, this);
    this.words = this.expander.words;
    this.splitter = new Splitter(this.words);
  }

  scan(): Segment {
    this.environment.startLog();
    this.packing.push(0, packLimit(this.environment.read(PACK_SLOT)));
    this.expandAll();
    this.splitter.finish();
    return this.record();
  }

  /** Past the unit's budget: the rest of the file becomes one unreadable declaration with all of its names. */
  standInForRest(): Segment {
    const { lexer } = this.own;
    const names = new Set<Token>();
    for (let word = lexer.next(); word !== 0; word = lexer.next()) names.add(word & Flag.Token);
    this.end = lexer.position;
    this.environment.startLog();
    if (names.size > 0) this.expander.standIn([...names].flatMap((name) => [name, this.base, this.end]));
    this.splitter.finish();
    return this.record();
  }

  private spent(): number {
    return this.work + this.expander.work + this.openCall.work + this.splitter.cuts.length * TOKENS_PER_DECLARATION;
  }

  private expandAll(): void {
    for (let word = this.nextWord(); word !== 0; word = this.nextWord()) {
      this.openCall.restart();
      this.lengthBeforeCall = this.words.length;
      this.expander.expandWord(word, this.wordStart, this.wordEnd);
      this.splitter.advance();
    }
  }

  private record(): Segment {
    const { environment, splitter, words, own, base } = this;
    if (own.lexer.openComment >= 0) this.complain(UNCLOSED_COMMENT, own.lexer.openComment, own.lexer.openComment + 2);
    const places = placesOf(words, base);
    const runs = splitter.cuts.map((cut) => this.segmentRun(cut, places));
    return {
      length: this.end - base,
      reach: Math.max(own.lexer.position, own.lexer.peeked) + LOOKAHEAD - base,
      reads: environment.loggedReads(),
      probes: compact(this.probes),
      conditionsBefore: this.before.conditions,
      lineBefore: this.lineUsed ? this.before.line : undefined,
      writes: compact(environment.writes),
      conditionsAfter: own.conditions,
      lines: own.lineAt(this.end) - (own.renumbered ? 0 : this.before.line),
      renumbered: own.renumbered,
      runs,
      places,
      calls: this.calls.length > 0 ? new Int32Array(this.calls) : NO_NUMBERS,
      inactive: compact(this.inactive),
      problems: compact(this.problems),
      pragmas: compact(this.pragmas),
      inclusion: this.inclusion,
      work: this.spent(),
    };
  }

  private segmentRun(cut: Cut, places: Int32Array): SegmentRun {
    let start = places[2 * cut.start];
    let end = start;
    for (let i = 2 * cut.start; i < 2 * cut.end; i += 2) {
      if (places[i] < start) start = places[i];
      if (places[i + 1] > end) end = places[i + 1];
    }
    return { start, end, first: cut.start, run: makeRun(this.words.data, cut, this.packing, () => this.useLine()) };
  }

  /** The next word outside directives; 0 at the end of the segment or, in a macro's arguments, of the file. */
  private nextWord(): Word {
    if (this.unread !== 0) {
      const word = this.unread;
      this.unread = 0;
      return word;
    }
    while (this.end < 0) {
      const { lexer } = this.input;
      const word = this.spent() > MAX_UNIT_TOKENS ? 0 : lexer.next();
      this.work++;
      const outermost = this.input === this.own;
      if (word === 0) {
        if (this.inArguments) break;
        if (outermost) this.end = lexer.position;
        else this.leaveNested();
      } else if (lexer.first && meaning(word) === HASH) {
        runDirective(this);
      } else if (lexer.first && outermost && !this.inArguments && this.splitter.settledBefore(word)) {
        this.end = lexer.start;
      } else {
        this.wordStart = outermost ? lexer.start : this.directive.start;
        this.wordEnd = outermost ? lexer.position : this.directive.end;
        return outermost ? word : word & ~(Flag.Own | Flag.Margin);
      }
    }
    return 0;
  }

  atOpenParen(): boolean {
    return this.input.lexer.atOpenParen();
  }

  readArgumentWord(into: WordList): boolean {
    this.inArguments = true;
    const word = this.nextWord();
    this.inArguments = false;
    if (word !== 0 && this.openCall.endsBefore(word, this.input.lexer)) this.unread = word;
    if (word === 0 || this.unread !== 0) return false;
    into.push(word, this.wordStart, this.wordEnd);
    return true;
  }

  include(request: HeaderRequest, once: boolean, start: number, end: number): void {
    const { environment, splitter } = this;
    if (this.input === this.own && !this.inArguments && !splitter.continuesInto(request.angled)) {
      this.inclusion = { request, once, start: start - this.base, end: end - this.base };
      this.end = this.own.lexer.position;
      return;
    }
    const file = this.probe(request);
    if (file && environment.read(onceSlot(file.path)) !== 0) return;
    const complaint = file ? refusedInclusion(file, this.nested, environment.version, this.probes.length) : missingHeader(request);
    if (complaint) {
      this.complain(complaint, start, end);
      this.emitUnreadable(start, end);
    } else if (file) {
      if (this.input === this.own) this.directive = { start, end };
      if (once) this.write(onceSlot(file.path), 1);
      this.nested.push({ path: file.path, version: environment.version, includer: this.input, fileName: environment.read(FILE_SLOT) });
      this.work += file.text.length / CHARACTERS_PER_TOKEN | 0;
      this.input = new Input(file, 0, FILE_START);
      this.write(FILE_SLOT, intern(quote(file.path)));
      environment.place(INCLUDE_LEVEL_SLOT, environment.read(INCLUDE_LEVEL_SLOT) + 1);
    }
  }

  private leaveNested(): void {
    if (this.input.conditions !== '') this.complain(UNCLOSED_CONDITIONAL, 0, 0);
    if (this.input.lexer.openComment >= 0) this.complain(UNCLOSED_COMMENT, 0, 0);
    const { includer, fileName } = this.nested.pop()!;
    this.input = includer;
    this.write(FILE_SLOT, fileName);
    this.environment.place(INCLUDE_LEVEL_SLOT, this.environment.read(INCLUDE_LEVEL_SLOT) - 1);
  }

  private probe(request: HeaderRequest): FoundFile | undefined {
    const found = this.headers.find(request, this.input.file);
    this.probes.push({ request, found, from: this.input === this.own ? undefined : this.input.file });
    return found;
  }

  hasHeader(request: HeaderRequest): boolean {
    return this.probe(request) !== undefined;
  }

  emitUnreadable(start: number, end: number): void {
    const place = this.input === this.own ? { start, end } : this.directive;
    this.words.push(UNREADABLE, place.start, place.end);
  }

  write(slot: Token, value: number): void {
    const outputLength = (this.inArguments ? this.lengthBeforeCall : this.words.length) / STRIDE;
    this.environment.write(slot, value, outputLength);
    if (slot === PACK_SLOT) this.packing.push(outputLength, packLimit(value));
  }

  pragma(line: WordList): void {
    runPragma(this, line);
  }

  keepPragma(tokens: readonly Token[]): void {
    this.pragmas.push(tokens);
  }

  lineAt(offset: number): number {
    return this.input.lineAt(this.input === this.own ? offset : this.input.lexer.start);
  }

  useLine(): void {
    this.lineUsed = true;
  }

  noteCall(points: readonly number[], start: number, end: number): void {
    if (this.input === this.own) for (const point of points) this.calls.push(point - this.base, start - this.base, end - this.base);
  }

  noteInactive(start: number, end: number): void {
    if (this.input === this.own) this.inactive.push({ start: start - this.base, end: end - this.base });
  }

  report({ kind, message }: Refusal, start: number, end: number): void {
    this.complain({ kind, message }, start, end);
  }

  private complain(complaint: Complaint, start: number, end: number): void {
    const place = this.input === this.own ? { start, end } : this.directive;
    if (this.problems.length < MAX_PROBLEMS) this.problems.push({ ...complaint, start: place.start - this.base, end: place.end - this.base });
  }
}

function placesOf({ data, length }: WordBuffer, base: number): Int32Array {
  const places = new Int32Array(length / STRIDE * 2);
  for (let from = 0, to = 0; from < length; from += STRIDE) {
    places[to++] = data[from + 1] - base;
    places[to++] = data[from + 2] - base;
  }
  return places;
}

/** Most of a segment's lists are empty, and segments are many. */
function compact<T>(list: readonly T[]): readonly T[] {
  return list.length === 0 ? NONE : list;
}
