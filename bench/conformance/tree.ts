// The children of each node of the typed syntax.
import type { Expression, Statement } from '../../server/src/c/syntax';

/** Those of a statement expression's statements are left out. */
function operandsOf(e: Expression): readonly Expression[] {
  switch (e.kind) {
    case 'member': return [e.object];
    case 'dereference': return [e.pointer];
    case 'address':
    case 'convert':
    case 'unary': return [e.operand];
    case 'binary':
    case 'logical':
    case 'comma': return [e.left, e.right];
    case 'conditional': return e.then ? [e.condition, e.then, e.otherwise] : [e.condition, e.otherwise];
    case 'assign':
    case 'update': return [e.target, e.value];
    case 'call': return [e.callee, ...e.args];
    case 'compound': return e.initializers.map(({ value }) => value);
    case 'statements': return e.result ? [e.result] : [];
    case 'vaArg': return [e.list];
    case 'opaque': return e.operands;
    default: return [];
  }
}

export function expressionsOf(s: Statement): readonly Expression[] {
  switch (s.kind) {
    case 'expression': return [s.expression];
    case 'declare': return [...s.sizes ?? [], ...(s.initializers ?? []).map(({ value }) => value)];
    case 'if':
    case 'do': return [s.condition];
    case 'for': return [s.condition, s.step].filter((e) => e !== undefined);
    case 'switch': return [s.value];
    case 'computedGoto': return [s.target];
    case 'return': return s.value ? [s.value] : [];
    case 'unknown': return s.operands;
    default: return [];
  }
}

/** The branches or the body of a control statement. */
export function branchesOf(s: Statement): readonly Statement[] {
  if (s.kind === 'if') return s.otherwise ? [s.then, s.otherwise] : [s.then];
  return s.kind === 'for' || s.kind === 'do' || s.kind === 'switch' ? [s.body] : [];
}

export function* subexpressions(e: Expression): Generator<Expression> {
  yield e;
  for (const operand of operandsOf(e)) yield* subexpressions(operand);
}

/** Outermost first, those in statement expressions included. */
export function* substatements(s: Statement): Generator<Statement> {
  yield s;
  const inner = expressionsOf(s).flatMap((root) => [...subexpressions(root)]).flatMap((e) => (e.kind === 'statements' ? e.body : []));
  for (const part of [...inner, ...(s.kind === 'for' ? s.init : s.kind === 'block' ? s.body : []), ...branchesOf(s)]) {
    yield* substatements(part);
  }
}
