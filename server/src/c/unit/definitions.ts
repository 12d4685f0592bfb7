// Reads the function body or the initialisers of one top-level declaration, and decides when that must be done again:
// when its tokens have changed, or the meaning of a file-scope name that it used.
import { Trait } from '../parser/attributes';
import { readInitializer } from '../parser/initializers';
import { outside } from '../parser/primaries';
import { Reader, type Binding, type NameKey, type Scoped } from '../parser/reader';
import { readBlock } from '../parser/statements';
import type { Entity } from '../parser/top-level';
import { namedIn } from '../parser/unknown';
import { Word } from '../parser/words';
import type { Run } from '../preprocessor/output';
import type { Definition, FunctionDefinition, GlobalSymbol, Initializer, Local, Statement, VariableDefinition } from '../syntax';
import type { FunctionType } from '../types';
import { identical, pairwise } from '../typing/compare';
import * as node from '../typing/nodes';
import type { Unreadable } from '../unreadable';
import type { Reading, Slot } from './declarations';
import { isTentative, type FileScope } from './file-scope';
import { guarded } from './guard';

/** What one top-level declaration contributes to its unit. */
export interface Contribution {
  readonly run: Run;
  readonly reading: Reading;
  readonly definitions: readonly Definition[];
  readonly exposed: readonly GlobalSymbol[];
  readonly problems: readonly Unreadable[];
  /** The names declared inside it. */
  readonly scoped: readonly Scoped[];
  /** The file-scope names it used, and what each meant. */
  readonly keys: readonly NameKey[];
  readonly bindings: (Binding | undefined)[];
  /** What it took from its entities' other declarations, one number each. */
  readonly roles: readonly number[];
}

const DEFINER = 1 << 30;

function rolesOf(scope: FileScope, slot: Slot, reading: Reading): number[] {
  return reading.entities.map(({ name }) => {
    const { traits, definers } = scope.meaning(reading.run.tokens[name]);
    return traits | (definers.includes(slot) ? DEFINER : 0);
  });
}

function sameSymbol(a: GlobalSymbol, b: GlobalSymbol): boolean {
  return a.key === b.key && a.system === b.system && a.noReturn === b.noReturn && a.returnsTwice === b.returnsTwice
    && identical(a.type, b.type);
}

function sameBinding(a: Binding | undefined, b: Binding | undefined): boolean {
  if (a === b) return true;
  if (a?.kind === 'global') return b?.kind === 'global' && sameSymbol(a.symbol, b.symbol);
  if (a?.kind === 'constant') return b?.kind === 'constant' && a.value === b.value && identical(a.type, b.type);
  return a?.kind === 'type' && b?.kind === 'type' && identical(a.type, b.type);
}

function sameEntity(a: Entity, b: Entity): boolean {
  return a.name === b.name && identical(a.type, b.type)
    && pairwise(a.parameters ?? [], b.parameters ?? [], (x, y) => x.name === y.name && identical(x.type, y.type));
}

/** Whether reading the same tokens in `scope` would give an equal result. */
export function stillHolds(earlier: Contribution, scope: FileScope, slot: Slot): boolean {
  const reading = scope.declarations.read(slot);
  if (reading !== earlier.reading) {
    if (reading.problems.length + earlier.reading.problems.length > 0 || !pairwise(reading.entities, earlier.reading.entities, sameEntity)) {
      return false;
    }
  }
  const { keys, bindings } = earlier;
  for (let i = 0; i < keys.length; i++) if (!sameBinding(bindings[i], scope.lookup(keys[i]))) return false;
  return pairwise(earlier.roles, rolesOf(scope, slot, reading), Object.is);
}

/** `run` has the head of `slot.run`, and perhaps another body. */
export function contribute(run: Run, scope: FileScope, slot: Slot): Contribution {
  const reading = scope.declarations.read(slot);
  const roles = rolesOf(scope, slot, reading);
  const definitions: Definition[] = [];
  const exposed: GlobalSymbol[] = [];
  if (!reading.failed && roles.every((role) => !(role & DEFINER))) {
    return { run, reading, definitions, exposed, problems: reading.problems, scoped: [], keys: [], bindings: [], roles };
  }
  const r = new Reader(run, run.tokens.length, scope);
  const expose = (first: number, last: number) => {
    for (const named of namedIn(r, first, last)) if (named.kind === 'global') exposed.push(named.symbol);
  };
  reading.entities.forEach((entity, index) => {
    const binding = r.lookupOutside(run.tokens[entity.name]);
    if (binding?.kind !== 'global' || !(roles[index] & DEFINER)) return;
    const { symbol } = binding;
    if (entity.parameters) {
      definitions.push(...readFunction(r, scope.path, symbol, entity, roles[index], reading.failed ? reading.problems.at(-1) : undefined));
    } else if (entity.initializer || entity === tentativeDefinition(reading, entity)) {
      definitions.push(readVariable(r, symbol, entity, expose));
    }
  });
  if (reading.failed && definitions[0]?.kind !== 'function') expose(0, r.count - 1);
  const problems = [...reading.problems, ...r.problems];
  return {
    run, reading, definitions, exposed, problems, scoped: r.declared, keys: [...r.used.keys()], bindings: [...r.used.values()], roles,
  };
}

/** Of the declarators with this name, the first that is tentative, unless another has a value. */
function tentativeDefinition(reading: Reading, { name }: Entity): Entity | undefined {
  const namesakes = reading.entitiesNamed(reading.run.tokens[name]);
  return namesakes.some(({ initializer }) => initializer) ? undefined : namesakes.find(isTentative);
}

function readVariable(
  r: Reader, symbol: GlobalSymbol, { name, initializer }: Entity, expose: (first: number, last: number) => void,
): VariableDefinition {
  const end = r.find(initializer, r.count, Word.Comma, Word.Semicolon);
  const initializers = initializer === 0 ? [] : guarded<Initializer[]>(r, () => {
    r.at = initializer;
    const read = readInitializer(r, symbol.type).initializers;
    return r.at === end ? read : r.expected('`;`');
  }, () => {
    expose(initializer, end - 1);
    return [{ offset: 0, type: r.machine.unknown, bits: undefined, value: outside(r, name, name) }];
  });
  return { kind: 'variable', symbol, nameToken: name, initializers };
}

/** The function, then its static locals. */
function readFunction(r: Reader, path: string, symbol: GlobalSymbol, entity: Entity, traits: number, headProblem?: Unreadable): Definition[] {
  const type = entity.type as FunctionType;
  const first = r.run.body;
  const last = r.count - 1;
  const statics: VariableDefinition[] = [];
  r.function = { name: symbol.name, returns: type.returns, keySuffix: `@${symbol.name}@${path}`, statics };
  r.openScope(last);
  const parameters = (entity.parameters ?? []).map(({ name, type }): Local => {
    const local = { name: name < 0 ? '' : r.text(name), type, token: name < 0 ? entity.name : name, scopeEnd: last, cleanup: undefined };
    if (name >= 0) r.declare(r.tokens[name], { kind: 'local', local }, name);
    return local;
  });
  let skipped: string | undefined;
  const skip = (problem: Unreadable): Statement => {
    skipped = problem.message;
    statics.length = 0;
    const operands = [
      ...parameters.map((local) => node.local(local, local.token)), ...namedIn(r, first, last).filter(({ kind }) => kind === 'global'),
    ];
    return { kind: 'unknown', first, last, reason: `\`${symbol.name}\` was not analysed: ${skipped}`, operands, labels: [] };
  };
  const body = headProblem ? skip(headProblem) : guarded<Statement>(r, () => ({ kind: 'block', first, last, body: readBody(r) }), skip);
  const root = traits & Trait.Root ? true : undefined;
  const replaceable = symbol.external && traits & (Trait.Weak | Trait.Inline) ? true : undefined;
  const definition: FunctionDefinition = {
    kind: 'function', symbol, type, nameToken: entity.name, parameters, body, skipped, root, replaceable,
  };
  return [definition, ...statics];
}

function readBody(r: Reader): Statement[] {
  const open = (r.at = r.run.body);
  const last = r.count - 1;
  if (r.closers[open] > last) r.attempt(() => ((r.at = r.count), r.expected('`}`')), () => undefined);
  // With one `}` too many the function goes on to its last token, and that brace is a statement that cannot be read.
  else if (r.closers[open] < last) r.closers[open] = r.words[last] === Word.CloseBrace ? last : r.count;
  r.at = open;
  return readBlock(r);
}
