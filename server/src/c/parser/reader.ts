// The state of reading one top-level declaration: the position, the block scopes, and what was found on the way.
import { MAX_DEPTH, MAX_NESTING } from '../limits';
import type { Run } from '../preprocessor/output';
import { spell, type Token } from '../preprocessor/tokens';
import type { Expression, GlobalSymbol, Local, VariableDefinition } from '../syntax';
import type { CType } from '../types';
import type { Machine } from '../typing/machine';
import { Unreadable } from '../unreadable';
import { Bracketed } from './brackets';
import { predeclared } from './predeclared';
import type { Grammar } from './shapes';
import { Word } from './words';

/** What a name means. A constant has no value when that depends on a header we lack. */
export type Binding =
  | { readonly kind: 'local'; readonly local: Local }
  | { readonly kind: 'global'; readonly symbol: GlobalSymbol }
  | { readonly kind: 'type'; readonly type: CType }
  | { readonly kind: 'constant'; readonly type: CType; readonly value: bigint | undefined };

/** A token, or `tagKey` of one: tags have a name space of their own. */
export type NameKey = number;

export function tagKey(token: Token): NameKey {
  return -token;
}

/** A name declared in the text being read. It is in scope from token `from` to token `to`. */
export interface Scoped {
  readonly key: NameKey;
  readonly binding: Binding;
  readonly from: number;
  readonly to: number;
  readonly level: number;
  readonly hides: Scoped | undefined;
}

export interface Surroundings {
  readonly grammar: Grammar;
  readonly machine: Machine;
  /** The unit lacks a header, so an undeclared name may be a macro. */
  readonly incomplete: boolean;
  /** The meaning of a name at file scope. */
  lookup(key: NameKey): Binding | undefined;
}

interface EnclosingFunction {
  readonly name: string;
  readonly returns: CType;
  /** What follows the name in the key of a static local. */
  readonly keySuffix: string;
  readonly statics: VariableDefinition[];
}

export class Reader extends Bracketed {
  readonly machine: Machine;
  at = 0;
  function: EnclosingFunction | undefined = undefined;
  /** Every name declared so far, in order. */
  readonly declared: Scoped[] = [];
  /** The file-scope names that were asked for, with the answers. */
  readonly used = new Map<NameKey, Binding | undefined>();
  /** What was given up. */
  readonly problems: Unreadable[] = [];
  /** The lengths of the variable-length arrays in the declarator being read. */
  sizes: Expression[] = [];
  /** Labels declared by `__label__` in the open blocks, with the names that make them unique. */
  localLabels: readonly { readonly token: Token; readonly name: string }[] = [];
  /** The type that the innermost `switch` compares in. */
  switchType: CType | undefined = undefined;
  nesting = 0;
  depth = 0;
  private readonly visible = new Map<NameKey, Scoped | undefined>();
  private followers: Map<Word, Set<Token>> | undefined = undefined;
  private beforeBrace: Map<Token, number> | undefined = undefined;
  private readonly live: Scoped[] = [];
  private readonly scopeEnds: number[] = [];

  constructor(readonly run: Run, count: number, readonly surroundings: Surroundings) {
    super(run.tokens, count, surroundings.machine.c89);
    this.machine = surroundings.machine;
  }

  peek(ahead = 0): Word {
    return this.words[this.at + ahead];
  }

  text(at: number): string {
    return spell(this.tokens[at]);
  }

  accept(word: Word): boolean {
    if (this.words[this.at] !== word) return false;
    this.at++;
    return true;
  }

  /** Steps over `word` and gives its index. */
  expect(word: Word, what: string): number {
    return this.words[this.at] === word ? this.at++ : this.expected(what);
  }

  expected(what: string): never {
    const found = this.at < this.count ? `before \`${this.text(this.at).slice(0, 40)}\`` : 'at the end';
    throw new Unreadable(`expected ${what} ${found}`, Math.min(this.at, this.count - 1));
  }

  /** Steps into the bracket at the position and gives the index of its closer. `leave` steps out. */
  enter(opener: Word = Word.OpenParen): number {
    const open = this.expect(opener, opener === Word.OpenParen ? '`(`' : '`{`');
    if (this.closers[open] === 0) throw new Unreadable(`this \`${this.text(open)}\` is not closed`, open);
    if (++this.nesting > MAX_NESTING) throw new Unreadable(`brackets are nested more than ${MAX_NESTING} deep`, open, 'limit');
    return this.closers[open];
  }

  leave(close: number): void {
    if (this.at !== close) this.expected(close < this.count ? `\`${this.text(close)}\`` : '`}`');
    this.nesting--;
    this.at++;
  }

  /** Accounts for `levels` more levels in the tree being built. The caller takes them off `depth` again. */
  descend(levels: number, token: number): void {
    if ((this.depth += levels) > MAX_DEPTH) throw tooDeep(token);
  }

  /** Runs `read`. If the text is unreadable, notes the problem, closes what was opened and runs `recover`. */
  attempt<T>(read: () => T, recover: (problem: Unreadable) => T): T {
    const { nesting, depth, level } = this;
    try {
      return read();
    } catch (problem) {
      if (!(problem instanceof Unreadable)) throw problem;
      this.nesting = nesting;
      this.depth = depth;
      while (this.level > level) this.closeScope();
      this.problems.push(problem);
      return recover(problem);
    }
  }

  /** How many scopes are open; 0 at file scope. */
  get level(): number {
    return this.scopeEnds.length;
  }

  /** The last token of the innermost scope. */
  get scopeEnd(): number {
    return Math.min(this.scopeEnds.at(-1) ?? Infinity, this.count - 1);
  }

  openScope(last: number): void {
    this.scopeEnds.push(last);
  }

  closeScope(): void {
    const { live, level } = this;
    while (live.length > 0 && live[live.length - 1].level === level) {
      const { key, hides } = live.pop()!;
      this.visible.set(key, hides);
    }
    this.scopeEnds.pop();
  }

  declare(key: NameKey, binding: Binding, from: number): void {
    const scoped: Scoped = { key, binding, from, to: this.scopeEnd, level: this.level, hides: this.visible.get(key) };
    this.visible.set(key, scoped);
    this.live.push(scoped);
    this.declared.push(scoped);
  }

  /** The meaning of a name that the innermost scope itself declares. */
  lookupHere(key: NameKey): Binding | undefined {
    const scoped = this.visible.get(key);
    return scoped?.level === this.level ? scoped.binding : undefined;
  }

  lookup(key: NameKey): Binding | undefined {
    return this.visible.get(key)?.binding ?? this.lookupOutside(key) ?? (key > 0 ? predeclared(key, this.machine) : undefined);
  }

  lookupOutside(key: NameKey): Binding | undefined {
    let binding = this.used.get(key);
    if (binding === undefined) this.used.set(key, (binding = this.surroundings.lookup(key)));
    return binding;
  }

  /** The meaning of the token at `at`, if it is a name. */
  bindingAt(at: number): Binding | undefined {
    return this.words[at] === Word.Name ? this.lookup(this.tokens[at]) : undefined;
  }

  isUndeclared(at: number): boolean {
    return this.words[at] === Word.Name && this.lookup(this.tokens[at]) === undefined;
  }

  /** Whether the name at `at` stands right after `word` anywhere in the text. */
  follows(word: Word, at: number): boolean {
    let names = (this.followers ??= new Map<Word, Set<Token>>()).get(word);
    if (!names) {
      this.followers.set(word, (names = new Set()));
      for (let other = 0; (other = this.words.indexOf(word, other) + 1) > 0;) names.add(this.tokens[other]);
    }
    return names.has(this.tokens[at]);
  }

  /** For each name that stands before a `{`, as a tag does in its definition, the last index where it does. */
  lastBeforeBrace(): ReadonlyMap<Token, number> {
    if (this.beforeBrace) return this.beforeBrace;
    const names = (this.beforeBrace = new Map<Token, number>());
    for (let brace = 0; (brace = this.words.indexOf(Word.OpenBrace, brace + 1)) > 0;) {
      if (this.words[brace - 1] === Word.Name) names.set(this.tokens[brace - 1], brace - 1);
    }
    return names;
  }

  labelAt(at: number): string {
    return this.localLabels.findLast(({ token }) => token === this.tokens[at])?.name ?? this.text(at);
  }
}

export function tooDeep(token: number): Unreadable {
  return new Unreadable(`more than ${MAX_DEPTH} operators or statements are chained`, token, 'limit');
}
