// Turns each new version of one preprocessed file into a translation unit, reusing all it can of the last version.
// When only function bodies differ, the file scope is kept and nothing else is even checked.
import type { NameKey } from '../parser/reader';
import type { PlacedRun, PreprocessedUnit, Run } from '../preprocessor/output';
import { spell, type Token } from '../preprocessor/tokens';
import type { Problem } from '../source';
import type { GlobalSymbol, PlacedDefinition, TranslationUnit } from '../syntax';
import { pairwise } from '../typing/compare';
import type { Dialect, Slot } from './declarations';
import { contribute, stillHolds, type Contribution } from './definitions';
import { FileScope } from './file-scope';
import { Placed } from './placed';
import { summarize } from './summary';

/** A contribution that is known to hold in the current file scope. */
interface Entry {
  readonly contribution: Contribution;
  /** The declarations that define what it uses. */
  readonly needs: readonly Slot[];
  readonly aliases: TranslationUnit['aliases'];
  readonly resolvers: readonly GlobalSymbol[];
}

/** How many tokens are read between two chances to stop: a few milliseconds' worth. */
const TOKENS_PER_STEP = 8000;
/** Beyond these, one declaration's errors are most likely the echo of the first. */
const PROBLEMS_PER_DECLARATION = 10;

export class UnitBuilder {
  private input: PreprocessedUnit | undefined;
  private scope: FileScope | undefined;
  /** By position, for `scope`. */
  private entries: (Entry | undefined)[] = [];
  /** Made for earlier scopes, and not yet checked against this one. */
  private earlier = new Map<Run, Contribution>();
  private result: { input: PreprocessedUnit; keep: readonly string[]; unit: TranslationUnit } | undefined;

  /** May be abandoned at any step. */
  *steps(input: PreprocessedUnit, dialect: Dialect, keep: readonly string[]): Generator<void, TranslationUnit> {
    if (this.result?.input === input && pairwise(this.result.keep, keep, Object.is) && this.scope?.dialect === dialect) {
      return this.result.unit;
    }
    const scope = this.scopeFor(input, dialect);
    const { entries, earlier } = this;
    const { runs } = input;
    const wanted = new Uint8Array(runs.length);
    const chosen = new Array<Entry | undefined>(runs.length).fill(undefined);
    const queue = scope.declarations.slots.filter(({ position }) => isWanted(runs[position], input.path, keep));
    for (const { position } of queue) wanted[position] = 1;
    let tokens = 0;
    for (const slot of queue) {
      const { run } = runs[slot.position];
      let entry = entries[slot.position];
      if (entry?.contribution.run !== run) {
        const candidate = earlier.get(run);
        const holds = candidate !== undefined && stillHolds(candidate, scope, slot);
        earlier.delete(run);
        entry = entries[slot.position] = enter(holds ? candidate : contribute(run, scope, slot), scope, slot);
        if ((tokens += holds ? candidate.keys.length : run.tokens.length) > TOKENS_PER_STEP) {
          tokens = 0;
          yield;
        }
      }
      chosen[slot.position] = entry;
      for (const needed of entry.needs) {
        if (wanted[needed.position] === 0) queue.push(needed);
        wanted[needed.position] = 1;
      }
    }
    earlier.clear();
    const unit = assemble(input, scope, chosen);
    this.result = { input, keep: [...keep], unit };
    return unit;
  }

  private scopeFor(input: PreprocessedUnit, dialect: Dialect): FileScope {
    const { scope: last, input: lastInput } = this;
    this.input = input;
    if (last?.dialect === dialect && lastInput && sameDeclarations(lastInput, input)) return last;
    const scope = (this.scope = new FileScope(input.path, input.runs, dialect, weakNames(input)));
    if (last?.dialect === dialect) {
      scope.declarations.inherit(last.declarations);
      this.earlier = new Map(this.earlier);
      for (const entry of this.entries) if (entry) this.earlier.set(entry.contribution.run, entry.contribution);
    } else {
      this.earlier = new Map();
    }
    this.entries = new Array<Entry | undefined>(input.runs.length).fill(undefined);
    return scope;
  }
}

/** The rest of the headers' definitions count only when something uses them. */
function isWanted({ run, file, system }: PlacedRun, main: string, keep: readonly string[]): boolean {
  return file === main || keep.includes(file) || (!system && (summarize(run).outward || file.endsWith('.c')));
}

function sameDeclarations(a: PreprocessedUnit, b: PreprocessedUnit): boolean {
  return pairwise(a.runs, b.runs, (x, y) => x.system === y.system && (x.run === y.run || sameHead(x.run, y.run)))
    && pairwise(a.pragmas, b.pragmas, (x, y) => pairwise(x, y, Object.is));
}

function sameHead(a: Run, b: Run): boolean {
  if (a.body < 0 || a.body !== b.body || !pairwise(a.packing, b.packing, Object.is)) return false;
  return a.tokens.subarray(0, a.body).every((token, at) => token === b.tokens[at]);
}

function weakNames({ pragmas }: PreprocessedUnit): Set<NameKey> {
  return new Set(pragmas.filter(([pragma]) => spell(pragma) === 'weak').map(([, name]) => name));
}

function enter(contribution: Contribution, scope: FileScope, slot: Slot): Entry {
  const needs: Slot[] = [];
  const aliases: [string, string][] = [];
  const resolvers: GlobalSymbol[] = [];
  for (const key of contribution.keys) for (const definer of scope.meaning(key).definers) if (definer !== slot) needs.push(definer);
  for (const { name, attributes: { alias, resolver } } of scope.declarations.read(slot).entities) {
    const target = alias ?? resolver;
    if (target === undefined) continue;
    const { binding, definers } = scope.meaningOf(target);
    needs.push(...definers);
    if (alias !== undefined) aliases.push([scope.keyOf(spell(slot.run.tokens[name])), scope.keyOf(alias)]);
    else if (binding?.kind === 'global') resolvers.push(binding.symbol);
  }
  return { contribution, needs, aliases, resolvers };
}

/** `#pragma weak alias = target` and `#pragma redefine_extname old new`. */
function pragmaAliases(pragmas: readonly (readonly Token[])[], scope: FileScope): [string, string][] {
  const keyOf = (token: Token) => scope.keyOf(spell(token));
  return pragmas.filter((tokens) => tokens.length > 2).map((tokens) => [keyOf(tokens[1]), keyOf(tokens[tokens.length - 1])]);
}

function assemble(input: PreprocessedUnit, scope: FileScope, entries: readonly (Entry | undefined)[]): TranslationUnit {
  const definitions: PlacedDefinition[] = [];
  const aliases: TranslationUnit['aliases'][number][] = pragmaAliases(input.pragmas, scope);
  const exposed: GlobalSymbol[] = [];
  const problems: Problem[] = [...input.problems];
  for (let position = 0; position < entries.length; position++) {
    const entry = entries[position];
    if (!entry) continue;
    const { contribution } = entry;
    const source = input.runs[position];
    for (const definition of contribution.definitions) definitions.push(new Placed(definition, source, contribution.scoped, scope));
    for (const pair of entry.aliases) aliases.push(pair);
    for (const symbol of entry.resolvers) exposed.push(symbol);
    for (const symbol of contribution.exposed) exposed.push(symbol);
    if (contribution.problems.length === 0) continue;
    for (const { kind, message, token } of contribution.problems.slice(0, PROBLEMS_PER_DECLARATION)) {
      const at = Math.max(0, Math.min(token, source.run.tokens.length - 1));
      problems.push({ kind, message, location: source.locate({ first: at, last: at }) });
    }
  }
  return {
    path: input.path, definitions, aliases, exposed, problems, dependencies: input.dependencies, get inactive() { return input.inactive; },
  };
}
