// Turns an answer of `aliaslens/state` into C that a run can check: some context's condition holds, and its values are the real ones.
// The answer's texts speak of the function's inputs as they were on entry, so the instrumented function keeps copies of its parameters.
import type { StateResult } from '../../shared/protocol';
import type { Expression, Local } from '../../server/src/c/syntax';
import { someOperand } from '../../server/src/ir/survey';
import type { Procedure } from '../../server/src/program/facts';
import type { SubjectFile } from './subject';

function definitionOf({ placed: { definition } }: Procedure) {
  if (definition.kind !== 'function') throw new Error('A probe must be in a function.');
  return definition;
}

/** Declarations for the end of the line that holds the function's opening brace. */
export function entryCopies(procedure: Procedure, { name, text }: SubjectFile): { file: string; line: number; text: string } {
  const { body, parameters } = definitionOf(procedure);
  const brace = procedure.placed.source.locate({ first: body.first, last: body.first }).start;
  const copies = parameters.map((parameter) => ` __typeof__(${parameter.name}) oracle_entry_${parameter.name} = ${parameter.name};`);
  return { file: name, line: text.slice(0, brace).split('\n').length - 1, text: copies.join('') };
}

/** Whether it is computed from constants, addresses of variables and parameters alone. It adds the parameters to `used`. */
function isOverInputs(expression: Expression, parameters: readonly Local[], used: Set<string>, addressOnly = false): boolean {
  const over = (operand: Expression, address = false) => isOverInputs(operand, parameters, used, address);
  const isRead = !addressOnly && expression.type.kind !== 'array' && expression.type.kind !== 'function';
  switch (expression.kind) {
    case 'local':
      if (parameters.includes(expression.local)) return isRead && Boolean(used.add(expression.local.name));
      return !isRead;
    case 'global': return !isRead;
    case 'member': return !isRead && over(expression.object, true);
    case 'dereference': return !isRead && over(expression.pointer);
    case 'address': return over(expression.operand, true);
    case 'string': case 'call': return false;
    default: return !someOperand(expression, (operand) => !over(operand));
  }
}

/** `text` over the parameters' copies; undefined when it is not C or reads memory, whose earlier contents are gone. */
function overEntryValues(procedure: Procedure, token: number, text: string): string | undefined {
  const code = text.replace(/\bNULL\b/g, '0');
  const parsed = procedure.placed.parseExpression(code, token);
  const used = new Set<string>();
  if (parsed.kind === 'error' || !isOverInputs(parsed, definitionOf(procedure).parameters, used)) return undefined;
  return `({ ${[...used].map((name) => `__auto_type ${name} = oracle_entry_${name}; `).join('')}${code}; })`;
}

/** Undefined when the answer says nothing that can be checked. */
export function stateAssertion(
  procedure: Procedure,
  token: number,
  expressions: readonly string[],
  contexts: StateResult['contexts'],
): string | undefined {
  const alternatives = contexts.map(({ condition, values }) => {
    const tests = [condition === 'true' ? undefined : overEntryValues(procedure, token, condition)];
    for (const expression of expressions) {
      const value = values[expression] === 'undefined' ? undefined : overEntryValues(procedure, token, values[expression]);
      // Probes read only what has been set, so a context that says otherwise is not the one that runs.
      tests.push(values[expression] === 'undefined' ? '0' : value && `(unsigned long)(${expression}) == (unsigned long)(${value})`);
    }
    return tests.flatMap((test) => (test ? [`(${test})`] : [])).join(' && ');
  });
  return alternatives.includes('') ? undefined : alternatives.join(' || ') || '0';
}
