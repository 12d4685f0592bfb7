// From an offset in a function to the statement there, or else the next one.
import type { Expression, Statement } from '../c/syntax';
import type { Point } from '../ir/ir';
import { sitesOf } from '../ir/sites';
import { someOperand } from '../ir/survey';
import type { Procedure } from '../program/facts';
import { rangeOf } from './wording';

export interface Position {
  readonly procedure: Procedure;
  readonly point: Point;
  /** The token whose scope holds there. */
  readonly token: number;
}

export function statementAt(procedure: Procedure, offset: number): Position {
  const { definition } = procedure.ir;
  if (definition.kind !== 'function') return { procedure, point: { block: 0, index: 0 }, token: definition.nameToken };
  const { statements, blockEnds } = sitesOf(procedure.ir);
  const before = (statement: Statement): Position => ({ procedure, point: statements.get(statement)!, token: statement.first });

  for (let parent = definition.body; ; ) {
    const { start } = rangeOf(procedure, parent);
    const header = headerOf(parent);
    const inHeader = header !== undefined && offset <= rangeOf(procedure, header).end && rangeOf(procedure, header).start > start;
    if (offset <= start) return before(parent);
    // What a macro expands to begins where the macro call does: to the user it is all one statement.
    const inner = (inHeader ? nestedIn(header) : childrenOf(parent)).filter((child) => statements.has(child));
    const written = inner.flatMap((statement) => (rangeOf(procedure, statement).start > start ? statement : argumentsIn(procedure, statement)));
    const child = written.find((statement) => {
      const range = rangeOf(procedure, statement);
      return range.start > start && offset < range.end && (range.start <= offset || !(inHeader || isSimple(parent)));
    });
    if (child) {
      parent = child;
    } else if (parent.kind === 'block' && inner.length > 0 && procedure.placed.source.spelling({ first: parent.last, last: parent.last }) === '}') {
      const end = blockEnds.get(parent);
      return end ? { procedure, point: end, token: parent.last } : before(inner[inner.length - 1]);
    } else {
      return before(parent);
    }
  }
}

/** The statements that the user passes to a macro. */
function argumentsIn(procedure: Procedure, expansion: Statement): Statement[] {
  const { source } = procedure.placed;
  const isWritten = (statement: Statement): boolean =>
    source.spelling({ first: statement.last, last: statement.last }) !== undefined && source.spelling(statement) !== undefined;
  return childrenOf(expansion).flatMap((child) => (isWritten(child) ? child : argumentsIn(procedure, child)));
}

/** The last expression ahead of a statement's body. */
function headerOf(statement: Statement): Expression | undefined {
  switch (statement.kind) {
    case 'if': return statement.condition;
    case 'for': return statement.step ?? statement.condition;
    case 'switch': return statement.value;
    default: return undefined;
  }
}

function isSimple({ kind }: Statement): boolean {
  return kind === 'expression' || kind === 'declare' || kind === 'return';
}

function childrenOf(statement: Statement): readonly Statement[] {
  switch (statement.kind) {
    case 'block': return statement.body;
    case 'if': return statement.otherwise ? [statement.then, statement.otherwise] : [statement.then];
    case 'for':
    case 'do':
    case 'switch': return [statement.body];
    case 'expression': return nestedIn(statement.expression);
    case 'declare': return statement.initializers?.flatMap(({ value }) => nestedIn(value)) ?? [];
    case 'return': return statement.value ? nestedIn(statement.value) : [];
    default: return [];
  }
}

/** The statements of the statement expressions in `expression`. */
function nestedIn(expression: Expression): Statement[] {
  const found: Statement[] = [];
  const visit = (node: Expression): void => {
    if (node.kind === 'statements') found.push(...node.body);
    someOperand(node, visit);
  };
  visit(expression);
  return found;
}
