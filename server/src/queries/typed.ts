// Expressions that the user types into a question, read in the scope of a statement.
import type { Expression } from '../c/syntax';
import type { Value } from '../ir/ir';
import { lowerQuery } from '../ir/sites';
import { isPure, someOperand } from '../ir/survey';
import type { ProgramFacts } from '../program/facts';
import { QueryError } from './results';
import { statementAt, type Position } from './statements';
import { proceduresAt } from './subject';

/** One position per copy of the function at `offset`. */
export function positionsAt(program: ProgramFacts, file: string, offset: number): Position[] {
  const functions = proceduresAt(program, file, offset).filter(({ ir }) => ir.definition.kind === 'function');
  if (functions.length === 0) throw new QueryError('This position is not inside a function. Choose a statement in a function’s body.');
  return functions.map((procedure) => statementAt(procedure, offset));
}

export function readExpression({ procedure, token }: Position, text: string): { expression: Expression; value: Value } {
  if (text.trim() === '') throw new QueryError('The expression is empty.');
  const expression = procedure.placed.parseExpression(text, token);
  if (expression.kind === 'error') throw new QueryError(`Cannot read \`${text}\`: ${expression.message}`);
  const undeclared = undeclaredName(expression);
  if (undeclared && !procedure.unit.problems.some(({ kind }) => kind !== 'limit')) {
    throw new QueryError(`Cannot read \`${text}\`: ${undeclared} is not declared at this point of ${procedure.name}.`);
  }
  if (!isPure(expression)) throw new QueryError(`\`${text}\` has a side effect. Use an expression without calls, assignments, ++ and --.`);
  const value = lowerQuery(procedure.ir, expression);
  if (!value) throw new QueryError(`Cannot evaluate \`${text}\`: it reads a variable as another type, which ${procedure.name} never does.`);
  return { expression, value };
}

function undeclaredName(expression: Expression): string | undefined {
  let name: string | undefined;
  const visit = (node: Expression): void => {
    if (node.kind === 'global' && node.type.kind === 'unknown') name ??= node.symbol.name;
    someOperand(node, visit);
  };
  visit(expression);
  return name;
}
