// The generator's rules are C text with holes:
//   @sort    a value            @=sort   an assignable place      @&sort   a place whose address may be kept
//   @{a:sort b:sort}   statements, which may read $a and $b       @[...]   the same, and control may not leave them by a jump
//   @(...)   the same in a scope whose objects die at its end: no pointer can be stored from it into anything older
//   $name    a fresh local name   ^name   a helper (helpers.ts)   @!sort   a function of that signature, or `@!plain` of none
import type { Feature } from './sorts';

export interface Rule {
  readonly text: string;
  readonly needs: readonly Feature[];
  /** Relative to 1. */
  readonly weight: number;
  /**
   * `effect`: not for probes, and unordered against nothing that it could disturb. `shared`: uses objects with static storage.
   * `lasting`: creates an object in the enclosing block and lets its address be kept. `once`: must not be re-entered.
   * `loop`: its statements may `break`. `counted`: needs the `depth` that bounds recursion.
   */
  readonly traits: readonly Trait[];
}

export type Trait = 'effect' | 'shared' | 'lasting' | 'once' | 'loop' | 'counted';

type Options = { readonly weight?: number; readonly traits?: readonly Trait[] };

export function rules(needs: Feature | readonly Feature[], texts: readonly string[], { weight = 1, traits = [] }: Options = {}): Rule[] {
  return texts.map((text) => ({ text, needs: typeof needs === 'string' ? [needs] : needs, weight, traits }));
}

/** Rules that are available whenever the sorts of their holes are. */
export const plain = (...texts: string[]): Rule[] => rules([], texts);
