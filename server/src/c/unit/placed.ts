// A definition at its place in today's text, and the reading of a user's expression in one of its scopes.
import { readExpression } from '../parser/expressions';
import { Reader, type NameKey, type Scoped } from '../parser/reader';
import { Word } from '../parser/words';
import type { PlacedRun } from '../preprocessor/output';
import type { Definition, PlacedDefinition } from '../syntax';
import { Unreadable } from '../unreadable';
import type { FileScope } from './file-scope';
import { guarded } from './guard';

type Parsed = ReturnType<PlacedDefinition['parseExpression']>;

export class Placed implements PlacedDefinition {
  constructor(
    readonly definition: Definition, readonly source: PlacedRun, private readonly scoped: readonly Scoped[], private readonly scope: FileScope,
  ) {}

  parseExpression(text: string, token: number): Parsed {
    const tokens = this.source.expand(text, token);
    if ('error' in tokens) return { kind: 'error', message: tokens.error };
    const { grammar, machine, incomplete } = this.scope;
    const inScope = (key: NameKey) => this.scoped.findLast((scoped) => scoped.key === key && scoped.from <= token && token <= scoped.to);
    const lookup = (key: NameKey) => inScope(key)?.binding ?? this.scope.lookup(key);
    const r = new Reader({ tokens, body: -1, damaged: false, packing: [] }, tokens.length, { grammar, machine, incomplete, lookup });
    return guarded<Parsed>(r, () => {
      const expression = readExpression(r);
      if (r.at < r.count) r.expected('an operator');
      this.requireDeclared(r);
      return expression;
    }, ({ message }) => ({ kind: 'error', message }));
  }

  /** An undeclared name is a slip of the user's, unless the code around uses it too. */
  private requireDeclared(r: Reader): void {
    for (let at = 0; at < r.count; at++) {
      const key = r.tokens[at];
      if (r.words[at - 1] === Word.Dot || r.words[at - 1] === Word.Arrow || !r.used.has(key) || !r.isUndeclared(at)) continue;
      const elsewhere = this.scoped.some((scoped) => scoped.key === key);
      if (elsewhere) throw new Unreadable(`\`${r.text(at)}\` is not in scope here`, at);
      if (!r.surroundings.incomplete || !this.source.run.tokens.includes(key)) {
        throw new Unreadable(`\`${r.text(at)}\` is not declared here`, at);
      }
    }
  }
}
