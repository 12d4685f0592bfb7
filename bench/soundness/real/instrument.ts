// Adds probes to real source: at each function's entry and after each statement that assigns. A probe looks at the pointer
// variables in scope, at the pointer just assigned, and at those that the next statement is certain to evaluate.
import type { Expression, FunctionDefinition, Local, PlacedDefinition, Statement } from '../../../server/src/c/syntax';
import type { CType } from '../../../server/src/c/types';
import { isPure } from '../../../server/src/ir/survey';
import { probeLine } from '../subject';

/** Pairs grow with the square of this. */
const MAX_POINTERS = 8;

function isProbed(type: CType): boolean {
  return type.kind === 'pointer' && (type.to.size > 0 || type.to.kind === 'void');
}

/** The parts that are evaluated whenever `expression` is, before anything with an effect has to be. */
function* certain(expression: Expression, read = true): Generator<Expression> {
  if (read) yield expression;
  switch (expression.kind) {
    case 'member': return yield* certain(expression.object, false);
    // The sum in `a[i]` has no text of its own.
    case 'dereference': return yield* certain(expression.pointer, expression.pointer.kind !== 'binary');
    case 'address': return yield* certain(expression.operand, false);
    case 'convert': case 'unary': return yield* certain(expression.operand);
    case 'logical': case 'comma': return yield* certain(expression.left);
    case 'conditional': return yield* certain(expression.condition);
    case 'binary':
      yield* certain(expression.left);
      return yield* certain(expression.right);
    case 'assign': case 'update':
      yield* certain(expression.target, expression.kind === 'update');
      return yield* certain(expression.value);
    case 'call':
      for (const argument of expression.args) yield* certain(argument);
  }
}

function firstEvaluated(statement: Statement): Expression[] {
  switch (statement.kind) {
    case 'expression': return [statement.expression];
    case 'declare': return statement.initializers?.slice(0, 1).map(({ value }) => value) ?? [];
    case 'if': return [statement.condition];
    case 'return': return statement.value ? [statement.value] : [];
    default: return [];
  }
}

function children(statement: Statement): readonly Statement[] {
  switch (statement.kind) {
    case 'block': return statement.body;
    case 'if': return statement.otherwise ? [statement.then, statement.otherwise] : [statement.then];
    case 'for': return [...statement.init, statement.body];
    case 'do': case 'switch': return [statement.body];
    default: return [];
  }
}

function someStatement(statement: Statement, test: (inner: Statement) => boolean): boolean {
  return test(statement) || children(statement).some((child) => someStatement(child, test));
}

const assigns = (statement: Statement) => (statement.kind === 'declare' && statement.initializers !== undefined)
  || firstEvaluated(statement).some((root) => [...certain(root)].some(({ kind }) => kind === 'assign' || kind === 'update'));

/** The member that the statement assigned, when no part of the path to it can have changed. */
function assignedMember(statement?: Statement): Expression[] {
  if (statement?.kind !== 'expression' || (statement.expression.kind !== 'assign' && statement.expression.kind !== 'update')) return [];
  const { target } = statement.expression;
  return target.kind === 'member' && target.object.kind === 'dereference' && target.object.pointer.kind === 'local' ? [target] : [];
}

/** Whether `offset` lies within parentheses, as a macro's argument does. */
function isBracketed(text: string, from: number, offset: number): boolean {
  const code = text.slice(from, offset).replace(/\/\*.*?\*\/|\/\/[^\n]*|"(\\.|[^"\\])*"|'(\\.|[^'\\])*'/gs, '');
  return code.split('(').length > code.split(')').length;
}

function probesIn({ source }: PlacedDefinition, definition: FunctionDefinition, text: string): Map<number, string> {
  const probes = new Map<number, string>();
  const locals: Local[] = [...definition.parameters];
  const startOf = (token: number) => source.locate({ first: token, last: token }).start;

  const add = (offset: number, token: number, previous?: Statement, next?: Statement) => {
    if (probes.has(offset) || source.tokensAt(offset)[0]?.first !== token || isBracketed(text, source.range.start, offset)) return;
    const inScope = new Map(locals.filter((local) => local.token < token && token <= local.scopeEnd).map((local) => [local.name, local]));
    const variables = [...inScope.values()].filter(({ type }) => isProbed(type)).map(({ name }) => name).reverse();
    const expressions = [...assignedMember(previous), ...(next ? firstEvaluated(next) : []).flatMap((root) => [...certain(root)])]
      .filter((part) => isProbed(part.type) && isPure(part) && (part.kind !== 'convert' || part.explicit))
      .flatMap((part) => source.spelling(part) ?? [])
      .filter((spelling) => !/["';]|\/[/*]|\bNULL\b|_NULL\b/.test(spelling))
      .filter((spelling) => !(next?.kind === 'declare' && spelling.split(/\W/).includes(next.local.name)));
    const pointers = [...new Set([...expressions.slice(0, MAX_POINTERS / 2), ...variables])].slice(0, MAX_POINTERS);
    if (pointers.length > 1) probes.set(offset, `\n${probeLine(';', pointers, [])}\n`);
  };

  const visit = (statement: Statement) => {
    if (statement.kind === 'declare') locals.push(statement.local);
    const spelled = statement.kind === 'block' && text[startOf(statement.first)] === '{';
    let due = statement === definition.body;
    let previous: Statement | undefined;
    for (const child of children(statement)) {
      if (spelled && due && child.kind !== 'case' && child.first !== previous?.first) add(startOf(child.first), child.first, previous, child);
      visit(child);
      due = someStatement(child, assigns) || (due && child.kind === 'block' && child.body.length === 0);
      previous = child;
    }
    if (spelled && due && text[startOf(statement.last)] === '}') add(startOf(statement.last), statement.last, previous);
  };
  visit(definition.body);
  return probes;
}

/** `definitions` are those of the unit whose main file is `file`. */
export function withProbes(file: string, text: string, definitions: readonly PlacedDefinition[]): string {
  const probes = definitions.filter(({ source }) => source.range.file === file)
    .flatMap((placed) => (placed.definition.kind === 'function' ? [...probesIn(placed, placed.definition, text)] : []))
    .sort(([left], [right]) => left - right);
  return probes.map(([offset, line], index) => text.slice(probes[index - 1]?.[0] ?? 0, offset) + line).join('') + text.slice(probes.at(-1)?.[0] ?? 0);
}
