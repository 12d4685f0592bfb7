// Expressions, calls and the steps of a trail, in the user's own words.
import { describeExpression } from '../c/describe';
import type { SourceRange, TokenSpan } from '../c/source';
import type { Expression } from '../c/syntax';
import type { Instruction, Terminator, Value } from '../ir/ir';
import type { Procedure } from '../program/facts';
import type { Step } from './results';

/** A step of a trail stays on one line. */
const MAX_STEP_LENGTH = 100;

/** An instruction that a value came through. */
export interface Passage {
  readonly procedure: Procedure;
  readonly instruction: Instruction | Terminator;
}

/** The expression as the user wrote it; undefined when it is only a part of some macro's body. */
export function spellingOf({ placed: { source } }: Procedure, expression: Expression): string | undefined {
  const { first, last, parentheses = 0 } = expression;
  // The parentheses around a macro's expansion belong to the macro.
  for (let pairs = 0; pairs <= parentheses; pairs++) {
    const text = source.spelling(pairs === 0 ? expression : { first: first - pairs, last: last + pairs });
    if (text !== undefined) return text;
  }
  return undefined;
}

export function textOf(procedure: Procedure, expression: Expression): string {
  while (expression.kind === 'convert' && !expression.explicit) expression = expression.operand;
  return spellingOf(procedure, expression) ?? describeExpression(expression);
}

export function rangeOf(procedure: Procedure, span: TokenSpan): SourceRange {
  return procedure.placed.source.locate(span);
}

export function shorten(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

export function describeDefinition({ procedure, instruction }: Passage): string {
  return shorten(describeStep(procedure, instruction), MAX_STEP_LENGTH);
}

/** The user's macro call that all of these tokens come from. */
function macroCallAround({ placed: { source } }: Procedure, span: TokenSpan): string | undefined {
  const call = source.tokensAt(source.locate(span).start).find(({ first, last }) => first <= span.first && last >= span.last);
  return call && source.spelling(call)?.replace(/ ?;$/, '');
}

function describeStep(procedure: Procedure, step: Instruction | Terminator): string {
  const written = procedure.placed.source.spelling(step.span)?.replace(/ ?;$/, '');
  const macroCall = written === undefined && step.op !== 'declare' ? macroCallAround(procedure, step.span) : undefined;
  if (macroCall) return step.op === 'return' ? `${procedure.name} returns in ${macroCall}` : macroCall;
  const text = (value: Value | undefined): string => (value?.origin ? textOf(procedure, value.origin) : '…');
  const assignment = (target: string | undefined, value: Value): string =>
    written !== undefined && written !== target ? written
    : target === undefined ? text(value)
    : target === text(value) ? `${procedure.name} receives ${target}` : `${target} = ${text(value)}`;
  switch (step.op) {
    case 'assign': return assignment(step.variable.local?.name, step.value);
    case 'store': return assignment(step.target && textOf(procedure, step.target), step.value);
    case 'copy': return assignment(step.target && textOf(procedure, step.target), step.from);
    case 'declare': return `${step.variable.local?.name ?? 'an object'} is declared without a value`;
    case 'call': return step.origin ? `call ${textOf(procedure, step.origin)}` : `the cleanup of ${procedure.name} runs`;
    case 'return': return `${procedure.name} returns${step.value?.origin ? ` ${text(step.value)}` : ''}`;
    default: return written ?? `in ${procedure.name}`;
  }
}

/** Neither in a library model nor the assignment of a temporary. */
export function isUsersOwn({ procedure, instruction }: Passage): boolean {
  return !procedure.model && (instruction.op !== 'assign' || instruction.variable.local !== undefined);
}

/** The user's own passages, without the repeats within one macro call, and with `y = f(x)` as one step. */
export function stepsOf(passages: readonly Passage[]): Step[] {
  const steps: Step[] = [];
  const own = passages.filter(isUsersOwn);
  const isAssigned = ({ procedure, instruction: { op, span } }: Passage): boolean =>
    op === 'call' && own.some(({ procedure: holder, instruction: other }) =>
      holder === procedure && other.op !== 'call' && other.span.first <= span.first && other.span.last >= span.last);
  for (const passage of own) {
    const step = { location: rangeOf(passage.procedure, passage.instruction.span), message: describeDefinition(passage) };
    const repeated = steps.some(({ location, message }) => message === step.message && sameRange(location, step.location));
    if (!repeated && !isAssigned(passage)) steps.push(step);
  }
  return steps;
}

function sameRange(a: SourceRange, b: SourceRange): boolean {
  return a.start === b.start && a.end === b.end && a.file === b.file;
}
