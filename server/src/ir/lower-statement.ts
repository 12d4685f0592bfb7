// Statements become blocks and edges. Every way out of a scope ends its variables and runs their cleanup functions.
import type { TokenSpan } from '../c/source';
import type { Expression, Local, Statement } from '../c/syntax';
import type { Builder, Exit, Label, SwitchArms } from './builder';
import type { Value, Variable } from './ir';
import { discard, isLvalue, lowerAddress, lowerAs, lowerCondition, lowerEffects, lowerValue } from './lower-expression';
import { initialize } from './lower-initializer';
import { withoutConversions } from './survey';
import { any, constant, convert, INT, read, UNKNOWN } from './values';

type Form<Kind extends Statement['kind']> = Extract<Statement, { kind: Kind }>;

function lowerStatement(b: Builder, node: Statement): void {
  if (node.kind === 'label') b.start(labelOf(b, node), node);
  else if (node.kind === 'case') lowerCase(b, node);
  b.open();
  b.listener?.statement(node, b.point);
  switch (node.kind) {
    case 'expression': return lowerEffects(b, node.expression);
    case 'declare': return lowerDeclaration(b, node);
    case 'block': return inScope(b, node, () => lowerBlock(b, node));
    case 'if': return lowerIf(b, node);
    case 'for': return inScope(b, node, () => lowerFor(b, node));
    case 'do': return lowerDo(b, node);
    case 'switch': return lowerSwitch(b, node);
    case 'goto': return lowerGoto(b, node.name, node);
    case 'computedGoto':
      discard(b, lowerValue(b, node.target), node);
      return b.jump(b.dispatch, node);
    case 'break': return leave(b, b.breakTo, node);
    case 'continue': return leave(b, b.continueTo, node);
    case 'return': return lowerReturn(b, node);
    case 'unknown': return lowerUnknown(b, node);
    case 'label':
    case 'case': return;
  }
}

export function lowerBody(b: Builder, body: Statement): void {
  b.scope = body;
  if (body.kind === 'block') {
    b.listener?.statement(body, b.point);
    lowerBlock(b, body);
  } else {
    lowerStatement(b, body);
  }
  const end = { first: body.last, last: body.last };
  if (b.isOpen) exitFunction(b, undefined, end);
  if (b.dispatch.block === undefined) return;
  b.resume(b.dispatch, end);
  const targets = b.survey.labels.filter((label) => label.kind === 'label' && label.addressTaken);
  if (targets.length > 0) b.choose(targets.map((label) => labelOf(b, label)), end);
  else b.terminate({ op: 'return', span: end });
}

function lowerBlock(b: Builder, node: Form<'block'>): void {
  for (const statement of node.body) lowerStatement(b, statement);
  if (b.isOpen) b.listener?.blockEnd(node, b.point);
}

export function lowerStatementExpression(b: Builder, node: Extract<Expression, { kind: 'statements' }>): Value {
  let result = any(INT, node);
  inScope(b, node, () => {
    for (const statement of node.body) lowerStatement(b, statement);
    if (!node.result) return;
    const { type } = node;
    if (type.kind === 'void') return lowerEffects(b, node.result);
    const value = lowerAs(b, node.result, type);
    result = type.kind === 'record' ? b.newObject(type, node, node) : b.freeze(value, node.result, node);
    if (type.kind === 'record') b.emit({ op: 'copy', to: result, from: value, size: b.sizeOf(type), type, span: node.result, initializes: true });
  });
  return result;
}

function inScope(b: Builder, scope: TokenSpan, lowerInside: () => void): void {
  const outer = b.scope;
  const depth = b.live.length;
  b.scope = scope;
  lowerInside();
  if (b.live.length > depth) {
    if (b.isOpen) unwind(b, depth, { first: scope.last, last: scope.last });
    b.live.length = depth;
  }
  b.scope = outer;
}

function unwind(b: Builder, depth: number, span: TokenSpan): void {
  for (let index = b.live.length - 1; index >= depth; index--) {
    const { variable } = b.live[index];
    cleanUp(b, variable, span);
    b.emit({ op: 'end', variable, span });
  }
}

function cleanUp(b: Builder, variable: Variable, span: TokenSpan): void {
  const symbol = variable.local?.cleanup;
  if (symbol) b.emit({ op: 'call', callee: { kind: 'global', symbol, type: b.types.address }, args: [b.addressOf(variable)], span });
}

/** The name in a declarator, as an expression. */
export function declaredName(local: Local): Expression {
  return { kind: 'local', local, type: local.type, first: local.token, last: local.token };
}

function lowerDeclaration(b: Builder, node: Form<'declare'>): void {
  const { local, initializers } = node;
  for (const size of node.sizes ?? []) lowerEffects(b, size);
  const variable = b.variable(local);
  const name = declaredName(local);
  b.emit({ op: 'declare', variable, span: name });
  if (initializers) {
    const only = initializers.length === 1 ? initializers[0].value : undefined;
    const span = only && only.last > local.token ? { first: local.token, last: only.last + (only.parentheses ?? 0) } : node;
    if (variable.inMemory) initialize(b, b.addressOf(variable), local.type, initializers, local.type.kind === 'pointer' ? span : node, name);
    else b.emit({ op: 'assign', variable, value: only ? lowerAs(b, only, local.type) : constant(0n, local.type), span, initializes: true });
  }
  if (variable.inMemory) b.live.push({ variable, scope: b.scope });
  b.listener?.expression(name, b.point, lowerValue(b, name), true);
}

function lowerIf(b: Builder, node: Form<'if'>): void {
  const done: Label = {};
  // An `else if` chain is a loop, so that its length costs no stack.
  for (let link = node; ; ) {
    const then: Label = {};
    const otherwise = link.otherwise ? {} : done;
    lowerCondition(b, link.condition, then, otherwise);
    b.resume(then, link);
    lowerStatement(b, link.then);
    if (!link.otherwise) break;
    b.jump(done, link);
    b.resume(otherwise, link);
    if (link.otherwise.kind !== 'if') {
      lowerStatement(b, link.otherwise);
      break;
    }
    link = link.otherwise;
    b.open();
    b.listener?.statement(link, b.point);
  }
  b.resume(done, node);
}

function lowerLoopBody(b: Builder, body: Statement, done: Exit): void {
  const { breakTo, continueTo } = b;
  const next: Exit = { depth: b.live.length };
  b.breakTo = done;
  b.continueTo = next;
  lowerStatement(b, body);
  b.breakTo = breakTo;
  b.continueTo = continueTo;
  b.resume(next, body);
}

function lowerFor(b: Builder, node: Form<'for'>): void {
  for (const statement of node.init) lowerStatement(b, statement);
  const head: Label = {}, body: Label = {}, done: Exit = { depth: b.live.length };
  b.start(head, node);
  if (node.condition) {
    lowerCondition(b, node.condition, body, done);
    b.resume(body, node);
  }
  lowerLoopBody(b, node.body, done);
  if (node.step) lowerEffects(b, node.step);
  b.jump(head, node);
  b.resume(done, node);
}

function lowerDo(b: Builder, node: Form<'do'>): void {
  const head: Label = {}, done: Exit = { depth: b.live.length };
  const tested = withoutConversions(node.condition);
  const once = tested.kind === 'integer' && tested.value === 0n;
  if (!once) b.start(head, node);
  lowerLoopBody(b, node.body, done);
  if (!once) lowerCondition(b, node.condition, head, done);
  b.resume(done, node);
}

function lowerSwitch(b: Builder, node: Form<'switch'>): void {
  const value = lowerValue(b, node.value);
  const finish = b.suspend();
  const { breakTo, arms: outer } = b;
  const done: Exit = { depth: b.live.length };
  const arms: SwitchArms = { cases: [], unknown: [] };
  b.breakTo = done;
  b.arms = arms;
  lowerStatement(b, node.body);
  b.breakTo = breakTo;
  b.arms = outer;
  let otherwise = arms.otherwise ?? b.blockOf(done);
  if (arms.unknown.length > 0) {
    b.jump(done, node);
    const targets = [...arms.unknown, otherwise].map((block) => ({ block }));
    otherwise = b.start({}, node);
    b.choose(targets, node.value);
  }
  finish({ op: 'switch', value, cases: arms.cases, otherwise, span: node.value });
  b.resume(done, node);
}

function lowerCase(b: Builder, node: Form<'case'>): void {
  const { arms } = b;
  if (!arms) return;
  const { range } = node;
  // `case 1: case 2:` share a block.
  const previous = arms.cases.at(-1)?.target;
  const target = b.isOpen && b.point.block === previous && b.point.index === 0 ? previous : b.start({}, node);
  if (!range) arms.otherwise = target;
  else if (range === 'unknown') arms.unknown.push(target);
  else arms.cases.push({ low: range[0], high: range[1], target });
}

function labelOf(b: Builder, statement: Statement): Label {
  let label = b.labels.get(statement);
  if (!label) b.labels.set(statement, (label = {}));
  return label;
}

/** While a label is missing the `goto` does nothing, and while it is written twice it goes to either. */
function lowerGoto(b: Builder, name: string, span: TokenSpan): void {
  const targets = b.survey.labels.filter((label) => label.kind === 'label' && label.name === name);
  if (targets.length === 0) return;
  if (targets.length > 1) return b.choose(targets.map((target) => labelOf(b, target)), span);
  const { first } = targets[0];
  const left = b.live.findIndex(({ scope }) => first < scope.first || first > scope.last);
  const depth = left < 0 ? b.live.length : left;
  unwind(b, depth, span);
  // Jumping back over a declaration cleans the variable up, although its storage stays.
  for (let index = depth - 1; index >= 0; index--) {
    const { variable } = b.live[index];
    if (variable.local && variable.local.token > first) cleanUp(b, variable, span);
  }
  b.jump(labelOf(b, targets[0]), span);
}

function leave(b: Builder, exit: Exit | undefined, span: TokenSpan): void {
  if (!exit) return;
  unwind(b, exit.depth, span);
  b.jump(exit, span);
}

function lowerReturn(b: Builder, node: Form<'return'>): void {
  const { returns, resultPointer } = b;
  let value: Value | undefined;
  if (node.value && returns && returns.kind !== 'void') value = lowerAs(b, node.value, returns);
  else if (node.value) lowerEffects(b, node.value);
  if (value && resultPointer) b.emit({ op: 'copy', to: read(resultPointer), from: value, size: b.sizeOf(returns!), type: returns, span: node });
  exitFunction(b, resultPointer ? undefined : value, node);
}

function exitFunction(b: Builder, result: Value | undefined, span: TokenSpan): void {
  const cleaned = b.live.filter(({ variable }) => variable.local?.cleanup).reverse();
  const value = result && cleaned.length > 0 ? b.freeze(result, span) : result;
  for (const { variable } of cleaned) cleanUp(b, variable, span);
  b.terminate({ op: 'return', value, span });
}

/** Unknown code gets the address of every lvalue that it names. Unreadable text, unlike assembly, may also be any jump. */
function lowerUnknown(b: Builder, node: Form<'unknown'>): void {
  const { reason } = node;
  const isText = !reason.includes('assembly');
  const args = node.operands.map((operand) => {
    const named = withoutConversions(operand);
    return isLvalue(named) ? lowerAddress(b, named) : lowerValue(b, operand);
  });
  if (isText && b.resultPointer) args.push(read(b.resultPointer));
  if (isText && b.variadic) args.push({ kind: 'variadic', type: b.types.address });
  const returns = isText && !b.resultPointer && b.returns?.kind !== 'void' ? b.returns : undefined;
  const result = returns && b.newVariable(UNKNOWN);
  b.emit({ op: 'intrinsic', name: 'unknown', args, result, reason, span: node });

  const jumps = node.labels.map((name) => () => lowerGoto(b, name, node));
  if (isText) {
    jumps.push(() => exitFunction(b, result && convert(read(result), returns), node));
    for (const exit of [b.breakTo, b.continueTo]) if (exit) jumps.push(() => leave(b, exit, node));
  }
  if (jumps.length === 0) return;
  const next: Label = {};
  const starts = jumps.map((): Label => ({}));
  b.choose([next, ...starts], node);
  jumps.forEach((jump, index) => {
    b.resume(starts[index], node);
    jump();
    b.jump(next, node);
  });
  b.resume(next, node);
}
