// What the queries answer with: the protocol's results over file offsets, and a hover as data.
import type { Alias as AliasOf, AliasesResult, RelateResult, Step as StepOf } from '../../../shared/protocol';
import type { SourceRange } from '../c/source';

export type Step = StepOf<SourceRange>;
export type Alias = AliasOf<SourceRange>;
export type Aliases = AliasesResult<SourceRange, SourceRange>;
export type Relation = RelateResult<SourceRange>;

/** Already cut down to about twelve lines: show all of it. Every string is plain text. */
export interface AliasHover {
  /** `pointer`: its targets and aliases. `object`: not a pointer; `aliases` are who points at it, and `pointsTo` is empty. */
  readonly kind: 'pointer' | 'object';
  readonly expression: string;
  readonly declaration: string;
  readonly range: SourceRange;
  /** `location` is absent when the label says all: `null`, `memory outside the program`. */
  readonly pointsTo: Aliases['pointsTo'];
  /** Targets left out of `pointsTo`. */
  readonly moreTargets: number;
  /** Bytes from the start of the only target, when that is a constant other than zero: `, +2`. */
  readonly offset?: number;
  /** Traced aliases, in the order must, may, same object. */
  readonly aliases: readonly Alias[];
  /** Traced aliases that did not fit. */
  readonly moreTraced: number;
  /** Those that merely could not be ruled out. */
  readonly untraced: number;
  readonly caveats: readonly string[];
}

/** How far a search of the workspace has come, in functions. */
export interface SearchProgress {
  readonly done: number;
  readonly total: number;
}

/** The question cannot be asked as it stands. The message names the cause and is meant for the user. */
export class QueryError extends Error {}
