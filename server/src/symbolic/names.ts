// The user's names for terms: at a point, what is in scope and holds the value there; for a whole function, its inputs.
import { describeExpression, describeString } from '../c/describe';
import type { Expression, GlobalSymbol } from '../c/syntax';
import type { CType } from '../c/types';
import type { Value, Variable } from '../ir/ir';
import { lowerQuery } from '../ir/sites';
import { someValue } from '../ir/walk';
import type { Procedure } from '../program/facts';
import { isComputed } from './arithmetic';
import type { Evaluation } from './evaluation';
import { substitution } from './operators';
import { storageOf } from './places';
import type { Step } from './state';
import { atomsOf, Contains, forEachSummand, type Term } from './term';
import { FREE, remembered } from './universe';
import { Values } from './values';

/** Longer text, usually from inside a macro, does not make a short condition. */
const LONGEST_NAME = 48;

export interface Name {
  /** Binds at least as tightly as a unary operator. */
  readonly text: string;
  readonly type: CType;
}

export interface Names {
  of(term: Term): Name | undefined;
  /** Rewrites unnamed atoms, such as a loop's counter, in terms of variables that move with them. */
  express(term: Term): Term;
}

const pointerTo = (to: CType): CType => ({ kind: 'pointer', to, size: 8, align: 8 });

export function spelled({ placed }: Procedure, expression: Expression): Name | undefined {
  const text = placed.source.spelling(expression) ?? describeExpression(expression);
  if (text.length <= LONGEST_NAME) return { text, type: expression.type };
  return expression.kind === 'call' && /^\w+\(/.test(text) ? { text: text.replace(/\(.*/s, '(…)'), type: expression.type } : undefined;
}

/** A static of another file or function has no name here, and its name may mean something else. */
function canName({ name: holder, unit }: Procedure, { external, key, name }: GlobalSymbol): boolean {
  return external || key === `${name}@${unit.path}` || key.startsWith(`${name}@${holder}@${unit.path}`);
}

function objectName(procedure: Procedure, term: Term, visible: (variable: Variable) => boolean, hidden: (name: string) => boolean): Name | undefined {
  const storage = term.atom && storageOf(term);
  const address = (name: string, type: CType): Name =>
    type.kind === 'array'
      ? { text: name, type: pointerTo(type.element) }
      : { text: type.kind === 'function' ? name : `&${name}`, type: pointerTo(type) };
  if (storage?.kind === 'global' && !canName(procedure, storage.symbol)) return undefined;
  if (storage?.kind === 'global') return hidden(storage.symbol.name) ? undefined : address(storage.symbol.name, storage.symbol.type);
  return storage?.kind === 'local' && storage.variable.local && visible(storage.variable)
    ? address(storage.variable.local.name, storage.variable.type)
    : undefined;
}

/** Parameters stand for their values on entry, and loads and calls for the values that they first gave. */
export function inputNames({ procedure }: Evaluation): Names {
  const { definition, variables } = procedure.ir;
  const of = (term: Term): Name | undefined => {
    if (!term.atom) return undefined;
    const { meaning, origin } = term.atom;
    if (meaning.kind === 'parameter') {
      const local = definition.kind === 'function' ? definition.parameters[meaning.index] : undefined;
      return local?.name ? { text: local.name, type: local.type } : undefined;
    }
    if (meaning.kind === 'object' && meaning.storage.kind === 'string') {
      return { text: describeString(meaning.storage.units), type: pointerTo({ kind: 'integer', name: 'char', signed: true, size: 1, align: 1 }) };
    }
    if (origin?.origin) return spelled(procedure, origin.origin);
    if (meaning.kind === 'length') {
      const string = of(meaning.address);
      return string && { text: `strlen(${string.text})`, type: { kind: 'integer', name: 'unsigned long', signed: false, size: 8, align: 8 } };
    }
    const global = meaning.kind === 'load' && meaning.address.atom ? storageOf(meaning.address) : undefined;
    if (global?.kind === 'global' && isComputed(global.symbol.type) && canName(procedure, global.symbol)) {
      return { text: global.symbol.name, type: global.symbol.type };
    }
    return objectName(procedure, term, (variable) => variables[variable.id] === variable, () => false);
  };
  return { of, express: (term) => term };
}

function variablesInScope({ ir }: Procedure, token: number): Map<string, Variable> {
  const visible = new Map<string, Variable>();
  for (const variable of ir.variables) {
    const { local } = variable;
    if (!local?.name || local.token > token || local.scopeEnd < token) continue;
    if (local.token >= (visible.get(local.name)?.local!.token ?? 0)) visible.set(local.name, variable);
  }
  return visible;
}

/** Names that, read just before `step`, give the term. With `inputs`, those come first. */
export function currentNames(evaluation: Evaluation, step: Step, token: number, inputs?: Names): Names {
  const { universe, procedure } = evaluation;
  const { terms } = universe;
  const values = new Values(universe, step.state, step.point);
  const scope = variablesInScope(procedure, token);
  const visible = (variable: Variable): boolean => scope.get(variable.local?.name ?? '') === variable;
  const held = new Map<Term, Name>();
  for (const [text, variable] of scope) {
    const { type } = variable;
    if (!isComputed(type) || type.volatile || type.atomic) continue;
    const value: Value = variable.inMemory
      ? { kind: 'load', address: { kind: 'address', variable, type: pointerTo(type) }, type }
      : { kind: 'read', variable, type };
    const term = values.of(value);
    const isInput = inputs && procedure.ir.definition.kind === 'function' && procedure.ir.definition.parameters.includes(variable.local!);
    if (!isInput && term.kind !== 'constant' && !(term.contains & Contains.undefined) && !held.has(term)) held.set(term, { text, type });
  }

  const loaded = new Map<Term, Name | null>();
  const loadName = (term: Term): Name | undefined => {
    const origin = term.atom?.origin;
    const expression = origin && 'kind' in origin ? origin.origin : undefined;
    const value = expression && lowerQuery(procedure.ir, expression);
    const hidden = (part: Value): boolean =>
      'variable' in part ? !visible(part.variable) : part.kind === 'global' && scope.has(part.symbol.name);
    return value && !someValue(value, hidden) && values.of(value) === term ? spelled(procedure, expression) : undefined;
  };
  const of = (term: Term): Name | undefined => {
    const name = inputs?.of(term) ?? objectName(procedure, term, visible, (text) => scope.has(text)) ?? held.get(term);
    return name ?? (term.atom ? remembered(loaded, term, () => loadName(term) ?? null) ?? undefined : undefined);
  };

  const solved = new Map<Term, Term>();
  for (const [term, name] of [...held]) {
    const unnamed = term.kind === 'sum' ? atomsOf(term).filter((atom) => !of(atom)) : [];
    if (unnamed.length !== 1 || solved.has(unnamed[0])) continue;
    forEachSummand(term, (part, coefficient) => {
      if (part !== unnamed[0] || (coefficient !== 1n && coefficient !== -1n)) return;
      const variable = universe.fresh(FREE, name.type);
      held.set(variable, name);
      solved.set(part, terms.add(part, terms.subtract(variable, term), coefficient));
    });
  }
  return { of, express: solved.size === 0 ? (term) => term : substitution(terms, (atom) => solved.get(atom) ?? atom) };
}
