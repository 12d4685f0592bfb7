// Turns an answer of `aliaslens/state` into C that a run can check: some context's condition holds, and its values are the real ones.
// The answer's texts speak of the function's inputs as they were on entry, so the instrumented function keeps copies of its parameters.
import type { StateResult } from '../../shared/protocol';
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

const TYPE_WORDS = /^(void|char|short|int|long|signed|unsigned|const|_Bool|NULL)$/;

/** `text` over the parameters' copies; undefined when it is not C or reads memory, whose contents on entry are gone. */
function overEntryValues(procedure: Procedure, token: number, text: string): string | undefined {
  const parameters = definitionOf(procedure).parameters.map(({ name }) => name);
  const parsed = procedure.placed.parseExpression(text.replace(/\bNULL\b/g, '0'), token);
  if (parsed.kind === 'error' || /["?]|->|(^|[^\w\s)\]])\s*\*|\)\*/.test(text.replace(/ \? /g, ' ').replace(/\*\)/g, ')'))) return undefined;
  let readable = true;
  const rewritten = text.replace(/((?<![&\w)\] ]\s?)&|(?<=[^\w)\]] )&(?=\w)|\.|struct |union )?\b([A-Za-z_]\w*)(\[?)/g, (whole, prefix: string | undefined, name: string, index: string) => {
    if (prefix || TYPE_WORDS.test(name)) return name === 'NULL' ? '0' : whole;
    if (parameters.includes(name) && !index) return `oracle_entry_${name}`;
    const named = procedure.placed.parseExpression(name, token);
    const operand = named.kind === 'convert' ? named.operand : named;
    if (index || operand.kind === 'error' || operand.type.kind !== 'array') readable = false;
    return whole;
  });
  return readable ? rewritten : undefined;
}

/** Undefined when the answer says nothing that can be checked. */
export function stateAssertion(procedure: Procedure, token: number, expressions: readonly string[], contexts: StateResult['contexts']): string | undefined {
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
