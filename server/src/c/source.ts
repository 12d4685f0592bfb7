// What the front end is given: file texts and compile flags.

/** A stretch of one file. Offsets are UTF-16 units into the text that `Files.read` returned. */
export interface SourceRange {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

/** Paths are absolute and normalised, with forward slashes. The workspace caches, so reading is cheap. */
export interface Files {
  /** The current text, unsaved edits included; undefined when there is no such file. */
  read(path: string): string | undefined;
}

export type Target = 'LP64' | 'LLP64' | 'ILP32';

export interface CompileOptions {
  readonly target: Target;
  /** As after `-std=`; GNU C17 when absent. */
  readonly standard?: string;
  /** `-D` and `-U` in order. `name` may carry parameters; a null value undefines. */
  readonly macros: readonly { readonly name: string; readonly value: string | null }[];
  /** `-iquote` */
  readonly quotePaths: readonly string[];
  /** `-I` */
  readonly includePaths: readonly string[];
  /** `-isystem`, then the machine's header folders, then the fall-back headers. */
  readonly systemPaths: readonly string[];
  /** `-include` */
  readonly forcedIncludes: readonly string[];
}

/** Something that widened the analysis. The message names the cause and, where there is one, the fix. */
export interface Problem {
  readonly kind: 'missing-header' | 'preprocessor' | 'syntax' | 'limit';
  readonly message: string;
  readonly location: SourceRange;
  /** For `missing-header`: the name between the quotes or angle brackets. */
  readonly header?: string;
}

/** Token indices within one top-level declaration, both inclusive. Moving code leaves them unchanged. */
export interface TokenSpan {
  readonly first: number;
  readonly last: number;
}

/** The side table that places one top-level declaration's tokens in today's text. */
export interface SourceMap {
  /** The whole declaration, in the file that holds it. */
  readonly range: SourceRange;
  /** Where the user sees these tokens: their own spelling (also in a macro argument), else the macro call that made them. */
  locate(span: TokenSpan): SourceRange;
  /**
   * The user's text for exactly these tokens, white space folded: `G(L)->top` for its whole expansion.
   * Undefined when they are only a part of some macro's body.
   */
  spelling(span: TokenSpan): string | undefined;
  /** The tokens at `offset` of `range.file`: a macro argument has one per use, a macro's name spans its expansion. */
  tokensAt(offset: number): TokenSpan[];
}
