// What one program is about: a few features, the rules that they allow, its files and the settings to analyse it with.
// Mixing only a few at a time lets them meet often, and keeps the program small enough for the analysis to say `no`.
import type { Settings } from '../subject';
import { PLACES, VALUES } from './expressions';
import { HELPERS } from './helpers';
import type { Random } from './random';
import type { Rule } from './rule';
import { FEATURES, IMPLIED, SORTS, type Feature } from './sorts';
import { STATEMENTS } from './statements';
import type { ProgramTree } from './tree';

/** Each is in about half of the programs; each of the others is in about one in ten. */
const COMMON: readonly Feature[] = ['arrays', 'indirection', 'structs', 'lists', 'loops', 'heap'];

/** With `integersHoldPointers` off, the promise does not cover these. */
const NEED_INTEGERS: readonly Feature[] = ['integers', 'bytewise copies'];

export class Plan {
  readonly features = new Set<Feature>();
  readonly settings: Settings;
  readonly files: ProgramTree['files'];
  readonly sorts: readonly string[];
  readonly statements: readonly Rule[];
  private readonly usable = new Map<readonly Rule[], Rule[]>();

  constructor(random: Random, wanted?: Feature) {
    const chosen = [...COMMON.filter(() => random.chance(0.4)), ...Array.from({ length: random.between(2, 4) }, () => random.pick(FEATURES))];
    if (wanted) chosen.push(wanted);
    for (const feature of chosen.flatMap((one) => [one, ...(IMPLIED[one] ?? [])])) this.features.add(feature);
    // A longjmp must not leave its thread.
    if (this.has('threads')) this.features.delete('longjmp');
    this.settings = {
      callers: random.chance(0.15) ? 'any' : 'workspace',
      callPathSensitive: random.chance(0.8),
      headers: random.chance(0.7) ? 'system' : 'fallback',
      integersHoldPointers: NEED_INTEGERS.some((feature) => this.has(feature)) || random.chance(0.8),
    };
    this.files = [
      { name: 'main.c', hidden: this.has('entry points') },
      ...(this.has('several files') ? [{ name: 'other.c', hidden: false }] : []),
      ...(this.has('unknown code') ? [{ name: 'unknown.c', hidden: true }] : []),
    ];
    this.sorts = Object.keys(SORTS).filter((sort) => this.hasAll(SORTS[sort].needs ?? []));
    // What a longjmp does to a pending cleanup is not defined.
    this.statements = this.among(STATEMENTS).filter((rule) => !(this.has('longjmp') && rule.text.includes('cleanup')));
  }

  has(feature: Feature): boolean {
    return this.features.has(feature);
  }

  private hasAll(features: readonly Feature[]): boolean {
    return features.every((feature) => this.has(feature));
  }

  /** Functions take a `depth` that bounds recursion. */
  get counted(): boolean {
    return this.has('recursion') || this.has('function pointers') || this.has('longjmp');
  }

  /** Whether every sort that `text` mentions is in play. */
  allows(text: string): boolean {
    return sortsIn(text).every((sort) => this.sorts.includes(sort));
  }

  private among(rules: readonly Rule[]): Rule[] {
    let usable = this.usable.get(rules);
    if (!usable) this.usable.set(rules, (usable = rules.filter((rule) => this.hasAll(rule.needs) && this.allows(rule.text))));
    return usable;
  }

  places(sort: string): readonly Rule[] {
    return sort in PLACES ? this.among(PLACES[sort]) : [];
  }

  values(sort: string): readonly Rule[] {
    return sort in VALUES ? this.among(VALUES[sort]) : [];
  }
}

const mentioned = new Map<string, string[]>();

export function sortsIn(text: string): string[] {
  let sorts = mentioned.get(text);
  if (!sorts) {
    sorts = [...text.matchAll(/(?:@[=&!]?|\b[a-z]+:)([a-zA-Z]+)/g)].map((match) => match[1]).filter((name) => name in SORTS);
    for (const [, helper] of text.matchAll(/\^([a-z_]+)/g)) if (!(helper in HELPERS)) throw new Error(`No helper ${helper} for the rule ${text}`);
    mentioned.set(text, sorts);
  }
  return sorts;
}
