// The values of expressions just before a statement, context by context.
import type { StateResult } from '../../../shared/protocol';
import { describeExpression } from '../c/describe';
import type { Expression } from '../c/syntax';
import type { Value } from '../ir/ir';
import { declaredName } from '../ir/lower-statement';
import { lowerQuery, sitesOf } from '../ir/sites';
import type { ProgramFacts } from '../program/facts';
import { symbolicOf } from '../symbolic/engine';
import { membersOf, variablesInScope } from './candidates';
import { QueryError } from './results';
import type { Position } from './statements';
import { readExpression } from './typed';
import { spellingOf } from './wording';

type Named = readonly [name: string, value: Value];

export function stateAt(program: ProgramFacts, positions: readonly Position[], texts: readonly string[] | undefined): StateResult {
  const contexts = new Map<string, StateResult['contexts'][number]>();
  let exact = true;
  for (const position of positions) {
    const named = texts?.length ? texts.map((text) => typedValue(position, text)) : variablesAt(position);
    const state = symbolicOf(program).at(position.procedure, position.point, position.token).contexts(named.map(([, value]) => value));
    exact &&= state.exact;
    for (const { condition, values } of state.contexts) {
      const context = { condition, values: Object.fromEntries(named.map(([name], index) => [name, values[index]])) };
      contexts.set(JSON.stringify(context), context);
    }
  }
  return { contexts: [...contexts.values()], exact };
}

function typedValue(position: Position, text: string): Named {
  const { expression, value } = readExpression(position, text);
  if (expression.type.kind === 'record') throw new QueryError(`\`${text}\` is a whole struct or union. Ask for one of its members.`);
  return [text, value];
}

/** The scalar variables in scope, the members of those that are structs, and the globals that the function names. */
function variablesAt({ procedure, token }: Position): Named[] {
  const scope = variablesInScope(procedure, token);
  const names = [...scope.values()].map(({ local }) => declaredName(local!));
  for (const expression of sitesOf(procedure.ir).expressions.keys()) {
    if (expression.kind !== 'global' || scope.has(expression.symbol.name)) continue;
    if (spellingOf(procedure, expression) === expression.symbol.name) names.push(expression);
  }
  const isScalar = ({ type: { kind } }: Expression): boolean => kind === 'integer' || kind === 'pointer' || kind === 'float';
  const scalars = names.flatMap((name) => (isScalar(name) ? [name] : name.kind === 'local' ? membersOf(name) : []));
  const named = new Map(scalars.map((expression) => [describeExpression(expression), lowerQuery(procedure.ir, expression)]));
  return [...named].flatMap(([name, value]): Named[] => (value ? [[name, value]] : []));
}
