// What the cursor is on: a pointer, or an object that pointers may point at.
import type { TokenSpan } from '../c/source';
import type { Expression } from '../c/syntax';
import type { Point, Value } from '../ir/ir';
import { lowerQuery, sitesOf, type Site } from '../ir/sites';
import { withoutConversions } from '../ir/survey';
import { isAggregate } from '../ir/values';
import type { Procedure, ProgramFacts } from '../program/facts';
import { extentOf, isPointerLike, pointeeSize, rootOf } from './pointers';
import { statementAt } from './statements';

export interface Subject {
  readonly kind: 'pointer' | 'object';
  readonly procedure: Procedure;
  readonly expression: Expression;
  readonly point: Point;
  /** The pointer's value, or the object's address. */
  readonly value: Value;
  /** The bytes that `value` points to. */
  readonly size: number;
}

export function proceduresAt(program: ProgramFacts, file: string, offset: number): Procedure[] {
  return program.proceduresIn(file).filter(({ placed: { source: { range } } }) => range.start <= offset && offset <= range.end);
}

/** One subject per copy: a header's function has a copy in each unit that uses it. */
export function subjectsAt(program: ProgramFacts, file: string, offset: number): Subject[] {
  return proceduresAt(program, file, offset).flatMap((procedure) => {
    const site = siteAt(procedure, offset);
    return (site && subjectOf(program, procedure, site)) ?? [];
  });
}

/** A macro argument has a site for each use: a write shows the most, and otherwise the first use does. */
function siteAt(procedure: Procedure, offset: number): Site | undefined {
  const spans = procedure.placed.source.tokensAt(offset);
  const sites = spans.flatMap((span) => siteOf(procedure, span) ?? []);
  if (sites.length === 0) return spans.length === 1 ? unevaluated(procedure, spans[0], offset) : undefined;
  return sites.findLast((site) => site.written) ?? sites[0];
}

/** The expression that a macro call expands to, or that a token is part of and none of its operands is. */
function siteOf(procedure: Procedure, { first, last }: TokenSpan): Site | undefined {
  const { expressions } = sitesOf(procedure.ir);
  let best: Site | undefined;
  let narrowest = Infinity;
  for (const site of expressions.values()) {
    const { expression } = site;
    const pairs = expression.parentheses ?? 0;
    if (expression.first - pairs > first || expression.last + pairs < last) continue;
    if (expression.kind === 'convert' && !expression.explicit) continue;
    const width = expression.last - expression.first;
    // Of equal spans the outer one comes later, and is what the user means: `a[i]`, not `a + i`.
    if (width <= narrowest) [best, narrowest] = [site, width];
  }
  if (!best) return undefined;
  const { expression } = best;
  const whole = first <= expression.first && last >= expression.last;
  if (first !== last) return whole ? best : undefined;
  switch (expression.kind) {
    case 'assign':
    case 'update': return expressions.get(expression.target);
    case 'integer':
    case 'opaque':
    case 'compound':
    case 'statements': return undefined;
    default: return best;
  }
}

/** A name inside `sizeof` or `typeof` has no site of its own. */
function unevaluated(procedure: Procedure, span: TokenSpan, offset: number): Site | undefined {
  const { placed, ir } = procedure;
  const name = span.first === span.last ? placed.source.spelling(span) : undefined;
  if (!name || span.first === 0 || !ir.variables.some(({ local }) => local?.name === name && local.token < span.first)) return undefined;
  if (!/^(\(|\*|sizeof)$/.test(placed.source.spelling({ first: span.first - 1, last: span.first - 1 }) ?? '')) return undefined;
  const parsed = placed.parseExpression(name, span.first);
  if (parsed.kind !== 'local') return undefined;
  const expression = { ...parsed, first: span.first, last: span.last };
  const value = lowerQuery(ir, expression);
  return value && { expression, point: statementAt(procedure, offset).point, value, written: false };
}

function subjectOf(program: ProgramFacts, procedure: Procedure, { expression, point, value }: Site): Subject | undefined {
  const { type } = expression;
  if (isPointerLike(type)) {
    // An undeclared name in capitals is a constant from a missing header.
    const constant = expression.kind === 'global' && type.kind === 'unknown' && !/[a-z]/.test(expression.symbol.name);
    const literal = constant || withoutConversions(expression).kind === 'integer';
    return literal ? undefined : { kind: 'pointer', procedure, expression, point, value, size: pointeeSize(type) };
  }
  const address = value.kind === 'load' ? value.address : isAggregate(type) && type.kind !== 'function' ? value : undefined;
  if (!address || !isPointedAt(program, procedure, expression)) return undefined;
  return { kind: 'object', procedure, expression, point, value: address, size: extentOf(type) };
}

/** Whether this is a variable, or a part of one, whose address is taken; or else the very operand of an `&`. */
function isPointedAt(program: ProgramFacts, procedure: Procedure, object: Expression): boolean {
  const root = rootOf(object);
  if (root?.kind === 'global' && program.isAddressTaken(root.symbol)) return true;
  for (const expression of sitesOf(procedure.ir).expressions.keys()) {
    if (expression.kind !== 'address' && !(expression.kind === 'convert' && expression.operand.type.kind === 'array')) continue;
    if (expression.operand === object) return true;
    const other = root && rootOf(expression.operand);
    // Indexing an array takes its address only in name.
    if (expression.kind === 'convert' && object !== root) continue;
    if (other?.kind === 'local' && root?.kind === 'local' && other.local === root.local) return true;
    if (other?.kind === 'global' && root?.kind === 'global' && other.symbol.key === root.symbol.key) return true;
  }
  return false;
}
