// A run at its place in today's text: the source map of its tokens, and the macros in force at each of them.
import type { SourceRange, TokenSpan } from '../source';
import { Environment, FILE_SLOT, BASE_FILE_SLOT } from './environment';
import { Expander, type ExpanderHost } from './expander';
import type { FoundFile } from './headers';
import { lex } from './lexer';
import { Refusal } from './limits';
import type { PlacedRun, Run } from './output';
import { firstAtLeast, sortedCalls, type Segment, type SegmentRun, type Stretch } from './segments';
import { intern } from './tokens';
import { meaning, quote, STRIDE, textOf } from './words';

/** A segment as one unit used it. */
export interface Placement {
  readonly segment: Segment;
  readonly file: FoundFile;
  readonly base: number;
  /** The unit's previous one, whichever file it is in. */
  readonly previous: Placement | undefined;
}

/** A query has no text after it, and no effects. */
const QUERY_HOST: ExpanderHost = {
  atOpenParen: () => false,
  readArgumentWord: () => false,
  hasHeader: () => false,
  lineAt: () => 1,
  noteCall() {},
  useLine() {},
  write() {},
  pragma() {},
  report(refusal) { throw refusal; },
};

/** Queries come in bursts at one place. */
let lastQuery: { readonly placement: WeakRef<Placement>; readonly token: number; readonly environment: Environment } | undefined;

function environmentAt(placement: Placement, token: number): Environment {
  if (lastQuery?.placement.deref() === placement && lastQuery.token === token) return lastQuery.environment;
  const earlier: Segment[] = [];
  for (let before = placement.previous; before; before = before.previous) earlier.push(before.segment);
  const environment = new Environment();
  for (const segment of earlier.reverse()) environment.replay(segment.writes);
  environment.replay(placement.segment.writes, token);
  for (const slot of [FILE_SLOT, BASE_FILE_SLOT]) environment.place(slot, intern(quote(placement.file.path)));
  lastQuery = { placement: new WeakRef(placement), token, environment };
  return environment;
}

export class RunPlacement implements PlacedRun {
  readonly run: Run;

  constructor(private readonly placement: Placement, private readonly within: SegmentRun) {
    this.run = within.run;
  }

  get file(): string {
    return this.placement.file.path;
  }

  get system(): boolean {
    return this.placement.file.system;
  }

  get range(): SourceRange {
    return this.absolute(this.within);
  }

  locate(span: TokenSpan): SourceRange {
    return this.absolute(this.cover(span));
  }

  spelling(span: TokenSpan): string | undefined {
    const cover = this.cover(span);
    if (this.liesIn(span.first - 1, cover) || this.liesIn(span.last + 1, cover)) return undefined;
    const { start, end } = this.absolute(cover);
    return textOf(lex(this.placement.file.text.slice(start, end)));
  }

  tokensAt(offset: number): TokenSpan[] {
    const target = this.smallestAround(offset - this.placement.base);
    const spans: TokenSpan[] = [];
    for (let token = 0; target && token < this.run.tokens.length; token++) {
      if (!this.liesIn(token, target)) continue;
      const first = token;
      while (this.liesIn(token + 1, target)) token++;
      spans.push({ first, last: token });
    }
    return spans;
  }

  expand(text: string, token: number): Int32Array | { readonly error: string } {
    try {
      const words = new Expander(environmentAt(this.placement, this.within.first + token), QUERY_HOST).expandLine(lex(text));
      return Int32Array.from({ length: words.length / STRIDE }, (_, index) => meaning(words[index * STRIDE]));
    } catch (error) {
      if (error instanceof Refusal) return { error: error.message };
      throw error;
    }
  }

  private absolute({ start, end }: Stretch): SourceRange {
    const { file, base } = this.placement;
    return { file: file.path, start: base + start, end: base + end };
  }

  private liesIn(token: number, { start, end }: Stretch): boolean {
    const { places } = this.placement.segment;
    const at = 2 * (this.within.first + token);
    return token >= 0 && token < this.run.tokens.length && places[at] >= start && places[at + 1] <= end;
  }

  /** The least text that holds the tokens and cuts through no macro call, except inside one argument. */
  private cover({ first, last }: TokenSpan): Stretch {
    const { places } = this.placement.segment;
    const calls = sortedCalls(this.placement.segment);
    const index = (token: number): number => 2 * (this.within.first + Math.max(0, Math.min(token, this.run.tokens.length - 1)));
    let start = places[index(first)];
    let end = places[index(first) + 1];
    for (let at = index(first), stop = index(last); at <= stop; at += 2) {
      if (places[at] < start) start = places[at];
      if (places[at + 1] > end) end = places[at + 1];
    }
    // Calls nest, so one pass is enough: whatever a widening takes in lies inside the call that caused it.
    for (let at = firstAtLeast(calls, 3, start), stop = end; at < calls.length && calls[at] < stop; at += 3) {
      if (calls[at + 1] < start) start = calls[at + 1];
      if (calls[at + 2] > end) end = calls[at + 2];
    }
    return { start, end };
  }

  /** The token, or the macro call whose name it is, at `offset`. */
  private smallestAround(offset: number): Stretch | undefined {
    const { places } = this.placement.segment;
    const calls = sortedCalls(this.placement.segment);
    let best: Stretch | undefined;
    const consider = (start: number, end: number): void => {
      if (start <= offset && offset < end && (!best || end - start < best.end - best.start)) best = { start, end };
    };
    const first = 2 * this.within.first;
    for (let at = first; at < first + 2 * this.run.tokens.length; at += 2) consider(places[at], places[at + 1]);
    for (let at = 0; at < calls.length; at += 3) consider(calls[at + 1], calls[at + 2]);
    // Past the name, all that is left of a call is punctuation and arguments that its expansion dropped.
    for (let at = 0; best && at < calls.length && calls[at] <= offset; at += 3) {
      if (calls[at + 1] === best.start && calls[at + 2] === best.end) return undefined;
    }
    return best;
  }
}
