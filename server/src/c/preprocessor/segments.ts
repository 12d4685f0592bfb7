// The unit of caching. A segment is a stretch of one file between two declarations, with all it read and all it did.
// It holds no absolute offsets, so it is replayed wherever its text recurs and its reads still give the same values.
import type { Reads } from './environment';
import type { Complaint, FoundFile, HeaderRequest } from './headers';
import type { Run } from './output';
import type { Token } from './tokens';

/** Offsets count from the start of the segment. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

export interface SegmentRun extends Stretch {
  readonly run: Run;
  /** The index of its first token among the segment's. */
  readonly first: number;
}

/** A header that was looked for by `__has_include`, or included inside a declaration. */
export interface Probe {
  readonly request: HeaderRequest;
  /** Undefined for the segment's own file. */
  readonly from: FoundFile | undefined;
  readonly found: FoundFile | undefined;
}

export interface Inclusion extends Stretch {
  readonly request: HeaderRequest;
  /** `#import` */
  readonly once: boolean;
}

/** The state between segments that belongs to one file. */
export interface FileState {
  /** One letter per open conditional, innermost last: `e` once its `#else` has been read, else `i`. */
  readonly conditions: string;
  readonly line: number;
}

export interface Segment {
  readonly length: number;
  /** How much text was looked at. */
  readonly reach: number;

  // What it depends on besides its text.
  readonly reads: Reads;
  readonly probes: readonly Probe[];
  readonly conditionsBefore: string;
  /** The line it started on, if the value of `__LINE__` mattered. */
  readonly lineBefore: number | undefined;

  // What it does.
  readonly writes: readonly number[];
  readonly conditionsAfter: string;
  /** The lines it covers or, if it is `renumbered` by `#line`, the line after it. */
  readonly lines: number;
  readonly renumbered: boolean;
  readonly runs: readonly SegmentRun[];
  /** Per token, the start and end of the user's text that it stands for. */
  readonly places: Int32Array;
  /** Triples: the offset of a macro call's parenthesis or comma, and the call's start and end. See `sortedCalls`. */
  readonly calls: Int32Array;
  readonly inactive: readonly Stretch[];
  readonly problems: readonly (Complaint & Stretch)[];
  readonly pragmas: readonly (readonly Token[])[];
  /** The `#include` that ends it. */
  readonly inclusion: Inclusion | undefined;
  /** Tokens read or copied. */
  readonly work: number;
}

const sorted = new WeakSet<Int32Array>();

/** By their first offset. They are sorted on first use, as most segments are never asked for a location. */
export function sortedCalls({ calls }: Segment): Int32Array {
  if (!sorted.has(calls)) {
    const triples = Array.from({ length: calls.length / 3 }, (_, index) => [calls[3 * index], calls[3 * index + 1], calls[3 * index + 2]]);
    calls.set(triples.sort((a, b) => a[0] - b[0]).flat());
    sorted.add(calls);
  }
  return calls;
}

/** Results kept per offset. `<stddef.h>` is read in a dozen ways; a macro being typed must not pile up copies of large functions. */
const MAX_VARIANTS = 16;
const MAX_SPARE_VARIANT_TOKENS = 2048;
/** Slices of this length are compared natively. */
const COMPARED_BLOCK = 1 << 14;

/** The segments known for one text, by the offset where they start. */
export class SegmentCache {
  // Parallel lists, sorted by offset. `reaches` has the greatest reach among the variants.
  private readonly offsets: number[] = [];
  private readonly reaches: number[] = [];
  private readonly variants: (readonly Segment[])[] = [];

  constructor(readonly text: string) {}

  at(offset: number): readonly Segment[] | undefined {
    const index = this.firstFrom(offset);
    return index < this.offsets.length && this.offsets[index] === offset ? this.variants[index] : undefined;
  }

  add(offset: number, segment: Segment): void {
    const others = this.at(offset);
    const kept = [segment];
    let spareTokens = 0;
    for (const other of others ?? []) {
      if (kept.length >= 2) spareTokens += other.places.length / 2;
      if (kept.length < MAX_VARIANTS && spareTokens <= MAX_SPARE_VARIANT_TOKENS) kept.push(other);
    }
    const index = this.firstFrom(offset);
    const replaced = others ? 1 : 0;
    this.offsets.splice(index, replaced, offset);
    this.reaches.splice(index, replaced, Math.max(...kept.map(({ reach }) => reach)));
    this.variants.splice(index, replaced, kept);
  }

  /** The cache for another version of the file: what lies wholly before or after the change carries over. */
  edited(text: string): SegmentCache {
    const old = this.text;
    const shorter = Math.min(old.length, text.length);
    const prefix = commonLength(shorter, (from, to) => old.slice(from, to) === text.slice(from, to));
    const suffix = commonLength(shorter - prefix, (from, to) =>
      old.slice(old.length - to, old.length - from) === text.slice(text.length - to, text.length - from));
    const next = new SegmentCache(text);
    const { offsets, reaches, variants } = this;
    for (let i = 0; i < offsets.length; i++) {
      // Strictly after: whether a token starts in the first column depends on the character before it.
      const after = offsets[i] > old.length - suffix;
      if (!after && offsets[i] + reaches[i] > prefix) continue;
      next.offsets.push(after ? offsets[i] + text.length - old.length : offsets[i]);
      next.reaches.push(reaches[i]);
      next.variants.push(variants[i]);
    }
    return next;
  }

  private firstFrom(offset: number): number {
    return firstAtLeast(this.offsets, 1, offset);
  }
}

/** The index of the first record of `stride` numbers that starts with `value` or more. */
export function firstAtLeast(sortedRecords: ArrayLike<number>, stride: number, value: number): number {
  let low = 0;
  for (let high = sortedRecords.length / stride; low < high;) {
    const middle = (low + high) >> 1;
    if (sortedRecords[stride * middle] < value) low = middle + 1;
    else high = middle;
  }
  return stride * low;
}

function commonLength(most: number, same: (from: number, to: number) => boolean): number {
  let length = 0;
  for (let block = COMPARED_BLOCK; block >= 1; block >>= 1) {
    while (length + block <= most && same(length, length + block)) length += block;
  }
  return length;
}
