// One pass over a body ahead of lowering: which variables need storage, and where the labels are.
import type { Expression, GlobalSymbol, Local, Statement } from '../c/syntax';

export interface Survey {
  readonly addressTaken: Set<Local>;
  /** Assigned as a whole, so not an array even if their type is unknown. */
  readonly assigned: Set<Local>;
  readonly labels: Statement[];
  returnsTwice: boolean;
}

export function emptySurvey(): Survey {
  return { addressTaken: new Set(), assigned: new Set(), labels: [], returnsTwice: false };
}

const SETJMP = /^(_*(sig)?setjmp(ex|3)?|__builtin_setjmp)$/;

/** It gives zero when called, and something else when `longjmp` comes back to it. */
export function isSetjmp(symbol: GlobalSymbol): boolean {
  return symbol.name.includes('setjmp') && SETJMP.test(symbol.name);
}

export function returnsTwice(symbol: GlobalSymbol): boolean {
  return symbol.returnsTwice === true || isSetjmp(symbol) || symbol.name === 'vfork' || symbol.name === 'getcontext';
}

export function withoutConversions(expression: Expression): Expression {
  while (expression.kind === 'convert') expression = expression.operand;
  return expression;
}

/** The function that a call names, through casts, `*` and `&`. An undeclared name may be a pointer, unless it is `setjmp`. */
export function calledSymbol(callee: Expression): GlobalSymbol | undefined {
  while (callee.kind === 'convert' || callee.kind === 'address' || callee.kind === 'dereference') {
    callee = callee.kind === 'dereference' ? callee.pointer : callee.operand;
  }
  return callee.kind === 'global' && (callee.symbol.type.kind === 'function' || returnsTwice(callee.symbol)) ? callee.symbol : undefined;
}

/** Whether `test` holds for one of the expressions directly inside. It does not enter the statements of `({ })`. */
export function someOperand(expression: Expression, test: (operand: Expression) => boolean | void): boolean | void {
  switch (expression.kind) {
    case 'member': return test(expression.object);
    case 'dereference': return test(expression.pointer);
    case 'address':
    case 'convert':
    case 'unary': return test(expression.operand);
    case 'binary':
    case 'logical':
    case 'comma': return test(expression.left) || test(expression.right);
    case 'conditional': return test(expression.condition) || (expression.then && test(expression.then)) || test(expression.otherwise);
    case 'assign':
    case 'update': return test(expression.target) || test(expression.value);
    case 'call': return test(expression.callee) || expression.args.some(test);
    case 'compound': return expression.initializers.some(({ value }) => test(value));
    case 'statements': return expression.result && test(expression.result);
    case 'vaArg': return test(expression.list);
    case 'opaque': return expression.operands.some(test);
    case 'integer':
    case 'string':
    case 'local':
    case 'global':
    case 'label': return false;
  }
}

function isHint(call: Extract<Expression, { kind: 'call' }>): boolean {
  return calledSymbol(call.callee)?.name === '__builtin_expect';
}

export function mayCall(expression: Expression): boolean {
  if (expression.kind === 'statements') return true;
  return (expression.kind === 'call' && !isHint(expression)) || someOperand(expression, mayCall) === true;
}

/** Whether evaluating it changes nothing and creates no object. */
export function isPure(expression: Expression): boolean {
  switch (expression.kind) {
    case 'call': return isHint(expression) && expression.args.every(isPure);
    case 'assign':
    case 'update':
    case 'statements':
    case 'vaArg':
    case 'compound': return false;
    default: return !someOperand(expression, (operand) => !isPure(operand));
  }
}

export function survey(body: Statement): Survey {
  const found = emptySurvey();

  function needsStorage(operand: Expression): void {
    const lvalue = withoutConversions(operand);
    if (lvalue.kind === 'local') found.addressTaken.add(lvalue.local);
  }

  function expression(node: Expression): void {
    switch (node.kind) {
      case 'address': needsStorage(node.operand); break;
      case 'member': needsStorage(node.object); break;
      case 'vaArg': needsStorage(node.list); break;
      case 'assign':
      case 'update':
        if (node.target.kind === 'local') found.assigned.add(node.target.local);
        break;
      case 'statements': node.body.forEach(statement); break;
      case 'call': {
        const symbol = calledSymbol(node.callee);
        if (symbol && returnsTwice(symbol)) found.returnsTwice = true;
        if (symbol?.name.startsWith('__builtin_va_') && node.args.length > 0) needsStorage(node.args[0]);
        break;
      }
    }
    someOperand(node, expression);
  }

  function statement(node: Statement): void {
    switch (node.kind) {
      case 'expression': return expression(node.expression);
      case 'declare': {
        const { initializers, local } = node;
        // Braces or a string may fill an array; then the name stands for its address.
        if (initializers?.length === 1 && !['string', 'integer'].includes(withoutConversions(initializers[0].value).kind)) found.assigned.add(local);
        node.sizes?.forEach(expression);
        return initializers?.forEach(({ value }) => expression(value));
      }
      case 'block': return node.body.forEach(statement);
      case 'if':
        expression(node.condition);
        statement(node.then);
        return node.otherwise && statement(node.otherwise);
      case 'for':
        node.init.forEach(statement);
        if (node.condition) expression(node.condition);
        if (node.step) expression(node.step);
        return statement(node.body);
      case 'do':
        statement(node.body);
        return expression(node.condition);
      case 'switch':
        expression(node.value);
        return statement(node.body);
      case 'label': return void found.labels.push(node);
      case 'computedGoto': return expression(node.target);
      case 'return': return node.value && expression(node.value);
      case 'unknown':
        node.operands.forEach(needsStorage);
        return node.operands.forEach(expression);
      case 'case':
      case 'goto':
      case 'break':
      case 'continue': return;
    }
  }

  statement(body);
  return found;
}
