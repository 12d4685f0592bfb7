// What the preprocessor hands to the parser: expanded tokens, cut into one run per top-level declaration.
import type { Problem, SourceMap, SourceRange } from '../source';
import type { Token } from './tokens';

/**
 * The tokens of one top-level declaration, free of positions. Equal contents give the same object, in every unit,
 * so a run is a cache key. Digraphs are replaced and pragmas removed.
 *
 * `__LINE__` stays an identifier where it is a whole argument of a call inside a function. It stands for some `int`,
 * so that moving a function with an `assert` in it changes nothing. Everywhere else it is its number.
 */
export interface Run {
  readonly tokens: Int32Array;
  /** For a function definition, K&R ones included, the index of the brace that opens the body; else -1. */
  readonly body: number;
  /** Its brackets do not balance, or its end is missing: it was cut where the next declaration seems to start. */
  readonly damaged: boolean;
  /** `#pragma pack` as pairs: from this token index on, this alignment limit (0 for none). Mostly empty. */
  readonly packing: readonly number[];
}

/** A run at its place in a unit. Tokens that an `#include` inside the declaration brought in are located at that directive. */
export interface PlacedRun extends SourceMap {
  readonly run: Run;
  /** As `range.file`. */
  readonly file: string;
  /** It comes from a header found through `systemPaths`. */
  readonly system: boolean;
  /** The tokens of `text`, expanded with the macros in force at the token at index `token`. */
  expand(text: string, token: number): Int32Array | { readonly error: string };
}

export interface PreprocessedUnit {
  readonly path: string;
  /** In order, those of headers included. */
  readonly runs: readonly PlacedRun[];
  /** The tokens after `#pragma` of each `weak` and `redefine_extname` pragma. */
  readonly pragmas: readonly (readonly Token[])[];
  readonly problems: readonly Problem[];
  /** Every path read or looked for. */
  readonly dependencies: ReadonlySet<string>;
  /** What `#if` left out of a file each time it was included. Computed on first use. */
  readonly inactive: readonly SourceRange[];
  /** How many runs were expanded for this result; the others came from the cache. */
  readonly expanded: number;
}
