// The pointer expressions that could be named at a point: those the user wrote in the function, as far as their variables
// are in scope and set, then the pointers inside local structs and the file's global pointers.
import { describeExpression } from '../c/describe';
import type { SourceRange } from '../c/source';
import type { Expression, GlobalSymbol, Local } from '../c/syntax';
import type { FunctionIR, Point, Value, Variable } from '../ir/ir';
import { declaredName } from '../ir/lower-statement';
import { reachingAssignments } from '../ir/reaching';
import { lowerQuery, sitesOf, type Site, type Sites } from '../ir/sites';
import { isPure, someOperand } from '../ir/survey';
import { someValue } from '../ir/walk';
import type { Procedure, ProgramFacts } from '../program/facts';
import { perVersion } from './per-version';
import { bare, baseOf, isPointerLike, pointeeSize, rootOf } from './pointers';
import { rangeOf, spellingOf } from './wording';

/** How deep into a local struct its members are offered, and how many of them. */
const MAX_MEMBER_DEPTH = 3;
const MAX_MEMBERS = 24;

export interface Candidate {
  /** Equal for expressions that read the same after macros are expanded and casts are dropped. */
  readonly key: string;
  readonly text: string;
  readonly expression: Expression;
  readonly value: Value;
  readonly size: number;
  /** The key of the pointer that it merely adds to. */
  readonly base?: string;
  /** Its mentions in this function, those inside macros included; none when the user did not write it. */
  readonly occurrences: readonly Expression[];
  /** The occurrence nearest before `token`, or else the first. */
  location(token: number): SourceRange;
}

interface Written {
  readonly key: string;
  readonly occurrences: Expression[];
  readonly locals: readonly Local[];
  readonly globals: readonly GlobalSymbol[];
}

export function keyOf(pointer: Expression): string {
  return describeExpression(bare(pointer));
}

/** The pointer expressions that are worth naming as aliases, those inside macros included. */
export function pointerSites({ expressions }: Sites): Site[] {
  const found: Site[] = [];
  for (const site of expressions.values()) {
    const { expression } = site;
    const inner = found.at(-1)?.expression;
    // The sum in `a[i]` and the `*p` in `p->f` have the span of the whole, and are nothing that the user wrote.
    const implied = expression.kind === 'member' ? expression.object : expression.kind === 'dereference' ? expression.pointer : undefined;
    if (inner && inner === implied && (expression.kind === 'member' || inner.last === expression.last && inner.kind === 'binary')) found.pop();
    if (isNameable(expression)) found.push(site);
  }
  return found;
}

function isNameable(expression: Expression): boolean {
  if (!isPointerLike(expression.type)) return false;
  switch (expression.kind) {
    case 'local':
    case 'member':
    case 'dereference':
    case 'address': return true;
    case 'global': return expression.type.kind !== 'unknown';
    case 'binary': return expression.type.kind === 'pointer';
    case 'convert': return expression.explicit && isNameable(bare(expression));
    case 'comma': return isNameable(bare(expression));
    default: return false;
  }
}

const writtenCache = new WeakMap<FunctionIR, readonly Written[]>();

function writtenIn(ir: FunctionIR): readonly Written[] {
  let written = writtenCache.get(ir);
  if (written) return written;
  const groups = new Map<string | Local, Written>();
  for (const { expression } of pointerSites(sitesOf(ir))) {
    const known = expression.kind === 'local' ? groups.get(expression.local) : undefined;
    if (known) {
      known.occurrences.push(expression);
      continue;
    }
    if (!isPure(expression)) continue;
    const locals: Local[] = [], globals: GlobalSymbol[] = [];
    const collect = (node: Expression): void => {
      if (node.kind === 'local') locals.push(node.local);
      else if (node.kind === 'global') globals.push(node.symbol);
      else someOperand(node, collect);
    };
    collect(expression);
    const key = keyOf(expression);
    const inner = bare(expression);
    const identity = inner.kind === 'local' ? inner.local : `${key} ${locals.map(({ token }) => token)} ${globals.map((symbol) => symbol.key)}`;
    const group = groups.get(identity);
    if (group) group.occurrences.push(expression);
    else groups.set(identity, { key, occurrences: [expression], locals, globals });
  }
  writtenCache.set(ir, (written = [...groups.values()]));
  return written;
}

/** The variables that their names mean at `token`. Those that a macro declares for itself are left out. */
export function variablesInScope({ ir, placed }: Procedure, token: number): Map<string, Variable> {
  const visible = new Map<string, Variable>();
  for (const variable of ir.variables) {
    const { local } = variable;
    if (!local?.name || local.token > token || local.scopeEnd < token) continue;
    if ((visible.get(local.name)?.local?.token ?? -1) > local.token) continue;
    if (placed.source.spelling({ first: local.token, last: local.token }) !== undefined) visible.set(local.name, variable);
  }
  return visible;
}

/** What depends on a procedure's text alone. A procedure's `placed` follows moves, so no location is kept. */
const candidateCache = new WeakMap<Procedure, Map<Written, Candidate | undefined>>();

export function candidatesAt(program: ProgramFacts, procedure: Procedure, point: Point, token: number): Candidate[] {
  const { ir } = procedure;
  const scope = variablesInScope(procedure, token);
  const reaching = reachingAssignments(ir);
  const unset = new Set<Local>();
  for (const variable of scope.values()) {
    if (!variable.inMemory && reaching.at(variable, point).every(({ instruction }) => instruction?.op === 'declare')) unset.add(variable.local!);
  }
  let cache = candidateCache.get(procedure);
  if (!cache) candidateCache.set(procedure, (cache = new Map()));

  const found = new Map<string, Candidate>();
  const add = (candidate: Candidate | undefined): void => {
    if (candidate && !found.has(candidate.key)) found.set(candidate.key, candidate);
  };
  for (const group of writtenIn(ir)) {
    if (group.locals.some((local) => scope.get(local.name)?.local !== local || unset.has(local))) continue;
    if (group.globals.some(({ name }) => scope.has(name))) continue;
    if (!cache.has(group)) cache.set(group, writtenCandidate(procedure, group));
    add(cache.get(group));
  }
  for (const { local } of scope.values()) {
    const location = (): SourceRange => rangeOf(procedure, declaredName(local!));
    for (const member of membersOf(declaredName(local!))) if (member.type.kind === 'pointer') add(impliedCandidate(procedure, member, location));
  }
  for (const other of globalPointersIn(program, procedure.placed.source.range.file)) {
    const { symbol, nameToken } = other.placed.definition;
    if (other.unit !== procedure.unit || scope.has(symbol.name) || found.has(symbol.name)) continue;
    const name: Expression = { kind: 'global', symbol, type: symbol.type, first: nameToken, last: nameToken };
    add(impliedCandidate(procedure, name, () => rangeOf(other, name)));
  }
  return [...found.values()];
}

const globalPointers = perVersion(() => new Map<string, readonly Procedure[]>());

function globalPointersIn(program: ProgramFacts, file: string): readonly Procedure[] {
  const byFile = globalPointers(program);
  let found = byFile.get(file);
  if (!found) {
    found = program.proceduresIn(file).filter(({ placed: { definition: { kind, symbol } } }) =>
      kind === 'variable' && symbol.type.kind === 'pointer' && !isStaticLocal(symbol));
    byFile.set(file, found);
  }
  return found;
}

function isStaticLocal({ key, name, external }: GlobalSymbol): boolean {
  return !external && /^@\w+@/.test(key.slice(name.length));
}

function writtenCandidate(procedure: Procedure, { key, occurrences }: Written): Candidate | undefined {
  // A cast says nothing new, unless a macro hides it: then the macro call is the only name that the user has.
  const spelled = (wanted: boolean): Expression | undefined =>
    occurrences.find((each) => (each !== bare(each)) === wanted && spellingOf(procedure, each) !== undefined);
  const expression = spelled(false) ?? spelled(true);
  const value = expression && lowerQuery(procedure.ir, expression);
  if (!expression || !value || (expression.kind === 'address' && rootOf(expression.operand)?.type.kind === 'function')) return undefined;
  const text = spellingOf(procedure, expression)!;
  const base = baseOf(expression);
  const location = (token: number): SourceRange => {
    const nearest = occurrences.findLast((each) => each.first <= token && spellingOf(procedure, each) === text);
    return rangeOf(procedure, nearest ?? expression);
  };
  return { key, text, expression, value, size: pointeeSize(expression.type), base: base && keyOf(base), occurrences, location };
}

function impliedCandidate({ ir }: Procedure, expression: Expression, location: () => SourceRange): Candidate | undefined {
  const value = lowerQuery(ir, expression);
  const key = keyOf(expression);
  return value && { key, text: key, expression, value, size: pointeeSize(expression.type), occurrences: [], location };
}

/** Whether an expression over registers alone has one value at both points: the same assignments reach them. */
export function holdsSameValue(ir: FunctionIR, expression: Expression, one: Point, other: Point): boolean {
  const reaching = reachingAssignments(ir);
  const value = lowerQuery(ir, expression);
  return value !== undefined && !someValue(value, (part) => {
    if (part.kind !== 'read') return part.kind === 'load';
    const [ours, theirs] = [reaching.at(part.variable, one), reaching.at(part.variable, other)];
    // Where several reach a point, they do so through one φ only if the lists are one object.
    return ours.length === 1 ? theirs.length !== 1 || ours[0] !== theirs[0] : ours !== theirs;
  });
}

/** The scalar members of a struct, nested ones too, as expressions. */
export function membersOf(object: Expression): Expression[] {
  const { first, last } = object;
  const found: Expression[] = [];
  const visit = (parent: Expression, depth: number): void => {
    if (parent.type.kind !== 'record' || depth === MAX_MEMBER_DEPTH) return;
    for (const field of parent.type.record.fields ?? []) {
      if (!field.name || found.length === MAX_MEMBERS) continue;
      const member: Expression = { kind: 'member', object: parent, name: field.name, field, type: field.type, first, last };
      if (field.type.kind === 'pointer' || field.type.kind === 'integer') found.push(member);
      else visit(member, depth + 1);
    }
  };
  visit(object, 0);
  return found;
}
