// The rule table. A rule's name is its diagnostic code, its key in the `rules` setting and its anchor in docs/rules.md.

export interface RuleInfo {
  readonly severity: 'error' | 'warning';
  readonly description: string;
}

export const RULES = {
  'restrict-violation': { severity: 'warning', description: 'Bytes written through a restrict pointer are also accessed through another pointer.' },
  'overlapping-copy': { severity: 'warning', description: 'The source and destination of memcpy, strcpy, sprintf or their kin overlap.' },
  'aliased-arguments': { severity: 'warning', description: 'Arguments alias, and the callee reads through one what it overwrote through another.' },
  'use-after-free': { severity: 'warning', description: 'Storage freed through one name is used through any.' },
  'double-free': { severity: 'warning', description: 'Storage freed through one name is freed again through any.' },
  'stale-after-realloc': { severity: 'warning', description: 'A pointer into a block is dereferenced after realloc may have moved the block.' },
  'dangling-stack-pointer': { severity: 'warning', description: 'The address of a local variable outlives the variable.' },
  'strict-aliasing': { severity: 'warning', description: 'An object is accessed through an incompatible type.' },
  'write-to-const': { severity: 'warning', description: 'A string literal or const object is written through an alias.' },
  'uninitialized': { severity: 'warning', description: 'A value is read before any definition reaches it.' },
} as const satisfies Record<string, RuleInfo>;

export type RuleName = keyof typeof RULES;

export const RULE_NAMES = Object.keys(RULES) as RuleName[];
