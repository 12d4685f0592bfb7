// What the checker hands out. All text is plain, with C expressions between 'single quotes'.
import type { Step } from '../../../shared/protocol';
import type { SourceRange } from '../c/source';
import type { RuleName } from './rules';

/** One edit. An empty range inserts. */
export interface Fix {
  readonly kind: 'repair' | 'suppress';
  readonly title: string;
  readonly range: SourceRange;
  readonly text: string;
}

export interface Warning {
  readonly rule: RuleName;
  readonly message: string;
  /** Where the user would make the fix. */
  readonly location: SourceRange;
  /** The function that holds `location`. */
  readonly function: string;
  /** From where the alias is made to the offending access. */
  readonly trail: readonly Step<SourceRange>[];
  readonly fixes: readonly Fix[];
}

/** What a function does with its pointers, as C expressions over its parameters and globals. */
export interface FunctionSummary {
  readonly name: string;
  /** The name that was asked about. */
  readonly range: SourceRange;
  readonly reads: readonly string[];
  readonly writes: readonly string[];
  readonly frees: readonly string[];
  /** `name in e->name`: pointers that are still stored somewhere after the call. */
  readonly keeps: readonly string[];
  /** `s + 1`, `a new heap block`, `NULL`. */
  readonly returns: readonly string[];
  readonly unsafeToAlias: readonly { readonly left: string; readonly right: string; readonly reason: string }[];
  /** False when it also runs code whose effects are not listed. */
  readonly complete: boolean;
}
