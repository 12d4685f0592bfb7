// Whether two typed expressions alias just before a statement.
import { describeType } from '../c/describe';
import type { Value } from '../ir/ir';
import { isLvalue } from '../ir/lower-expression';
import type { ProgramFacts } from '../program/facts';
import { symbolicOf } from '../symbolic/engine';
import { caveatsOf } from './caveats';
import { commonOrigin, OriginFinder } from './flow/origins';
import { isPointerLike, pointeeSize } from './pointers';
import { QueryError, type Relation } from './results';
import type { Position } from './statements';
import { conditionOf, trailBetween } from './trails';
import { readExpression } from './typed';

export function relateAt(program: ProgramFacts, positions: readonly Position[], left: string, right: string): Relation {
  const all = positions.map((position) => relateIn(program, position, left, right));
  const reached = all.some((each) => each.reachable) ? all.filter((each) => each.reachable) : all;
  const relations = reached.map((each) => each.relation);
  const shown = relations.find(({ verdict }) => verdict !== 'no') ?? relations[0];
  const caveats = [...new Set(relations.flatMap((relation) => relation.caveats))];
  const alike = relations.every(({ verdict, condition }) =>
    (verdict === shown.verdict && condition === shown.condition) || (verdict === 'no' && shown.verdict === 'may'));
  return alike ? { ...shown, caveats } : { verdict: 'may', trail: shown.trail, caveats };
}

function relateIn(program: ProgramFacts, position: Position, leftText: string, rightText: string): { relation: Relation; reachable: boolean } {
  const { procedure, point, token } = position;
  const [left, right] = [readPointer(position, leftText), readPointer(position, rightText)];
  const state = symbolicOf(program).at(procedure, point, token);
  const found = state.relate(left.value, left.size, right.value, right.size);
  const { verdict } = found;
  const finder = new OriginFinder(program);
  const untraced = verdict === 'may' && !found.traced;
  const link = untraced ? commonOrigin(finder.of(procedure, point, left.value), finder.of(procedure, point, right.value))?.trail : undefined;
  const relation: Relation = {
    verdict,
    ...conditionOf(found),
    trail: verdict === 'no' ? [] : trailBetween({ procedure, left: left.value, right: right.value, link }, found, state),
    caveats: caveatsOf(program, { procedure, point, values: [left.value, right.value], state, settled: verdict !== 'may', distant: true }),
  };
  return { relation, reachable: state.reachable };
}

function readPointer(position: Position, text: string): { value: Value; size: number } {
  const { expression, value } = readExpression(position, text);
  const { type } = expression;
  if (isPointerLike(type) || type.kind === 'function' || (value.kind === 'constant' && value.value === 0n)) return { value, size: pointeeSize(type) };
  const hint = isLvalue(expression) ? ` For the object itself, write \`&${text.trim()}\`.` : '';
  throw new QueryError(`\`${text}\` has type ${describeType(type)}, which is not a pointer.${hint}`);
}
