// Where the preprocessor refuses. Each limit counts steps, not time, and lies well above real use.

/** As gcc's. A file that re-enters itself with no macro changed is refused at once. */
export const MAX_INCLUDE_DEPTH = 200;

/** `#include` directives followed per unit. Headers that each include the next one twice need no cycle to explode. */
export const MAX_INCLUDES = 50_000;

/** Tokens copied while one macro call is expanded, nested calls included. An X-macro table of 10,000 rows fits. */
export const MAX_EXPANSION_TOKENS = 2_000_000;

/** Tokens read or copied per unit. SQLite's amalgamation takes under 2 million. */
export const MAX_UNIT_TOKENS = 20_000_000;

/** What each declaration counts for, on top of its tokens: it costs as much memory. */
export const TOKENS_PER_DECLARATION = 40;

/** ISO C asks for 127; macros that count their arguments have up to a thousand. */
export const MAX_PARAMETERS = 4096;

/** Macro calls nested in arguments, and operators nested in `#if`: both are handled by recursion. */
export const MAX_NESTING = 500;

/** Characters in a token made by `#` or `##`. Spellings are kept for the life of the process. */
export const MAX_MADE_TOKEN_LENGTH = 65_536;

/** Characters in one file. SQLite's amalgamation has 9 million. */
export const MAX_FILE_LENGTH = 64_000_000;

/** Problems reported per unit: the first few name the cause. */
export const MAX_PROBLEMS = 1000;

/** Thrown inside an expansion or a directive, and reported as a problem where that one started. */
export class Refusal extends Error {
  constructor(readonly kind: 'limit' | 'preprocessor', message: string) {
    super(message);
  }
}

export function withCommas(limit: number): string {
  return String(limit).replace(/\B(?=(\d{3})+$)/g, ',');
}
