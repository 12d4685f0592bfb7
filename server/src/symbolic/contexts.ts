// A state with guarded values, unfolded into contexts: each a condition and one plain value per expression.
import type { CType } from '../c/types';
import { isComputed } from './arithmetic';
import { describe, phrase } from './describe';
import type { Evaluation } from './evaluation';
import { currentNames, inputNames } from './names';
import { substitution } from './operators';
import { factsOf } from './path';
import { print } from './print';
import type { Step } from './state';
import { Contains, type Term } from './term';

/** More contexts than this are not read by anybody; the values that still differ are then left unknown. */
const MOST_CONTEXTS = 16;
const UNKNOWN = '?';

function firstChoice(term: Term): Term | undefined {
  if (!(term.contains & Contains.choice)) return undefined;
  if (term.kind === 'choice') return term.args[0];
  return term.args.map(firstChoice).find((condition) => condition);
}

export function contextsOf(evaluation: Evaluation, step: Step, token: number, values: readonly { term: Term; type: CType }[]): { contexts: { condition: string; values: string[] }[]; exact: boolean } {
  const { universe } = evaluation;
  const { terms, solver } = universe;
  const path = factsOf(step.state.path);
  const inputs = inputNames(evaluation);
  const names = currentNames(evaluation, step, token, inputs);
  let exact = true;

  const textOf = (term: Term, type: CType, facts: readonly Term[]): string => {
    if (term.contains & Contains.undefined && !(term.contains & Contains.choice)) return 'undefined';
    const constant = isComputed(type) ? solver.constantOf(terms, term, facts) : undefined;
    const known = constant === undefined ? term : terms.constant(constant);
    const sayable = isComputed(type) && !(term.contains & Contains.undefined);
    const text = sayable ? print(terms, inputs, known, type) ?? print(terms, names, names.express(known), type) : undefined;
    exact &&= text !== undefined && !(known.contains & Contains.widened);
    return text ?? UNKNOWN;
  };

  const found = new Map<string, { conditions: Term[]; values: string[] }>();
  const pending = [{ assumed: [] as Term[], open: values.map(({ term }) => term) }];
  for (const { assumed, open } of pending) {
    const facts = [...assumed, ...path];
    const decide = (condition: Term): Term => {
      if (assumed.includes(condition)) return terms.true;
      if (assumed.includes(terms.not(condition)) || solver.satisfiable(condition, facts) === 'no') return terms.false;
      return solver.satisfiable(terms.not(condition), facts) === 'no' ? terms.true : condition;
    };
    const settled = open.map(substitution(terms, (atom) => atom, -1, decide));
    const split = settled.map(firstChoice).find((condition) => condition);
    if (split && pending.length < 2 * MOST_CONTEXTS - 1) {
      pending.push({ assumed: [split, ...assumed], open: settled }, { assumed: [terms.not(split), ...assumed], open: settled });
      continue;
    }
    const texts = settled.map((term, index) => textOf(term, values[index].type, facts));
    const key = texts.join('\n');
    found.set(key, { conditions: [...(found.get(key)?.conditions ?? []), terms.and(...assumed)], values: texts });
  }

  const contexts = [...found.values()].map(({ conditions, values: texts }) => {
    const own = found.size > 1 ? terms.or(...conditions) : terms.true;
    // The path may be left out in part, as it holds in every context; what tells the contexts apart may not.
    exact &&= phrase(universe, own, [], names).exact;
    return { condition: describe(universe, terms.and(own, ...path), [], names) ?? 'true', values: texts };
  });
  return { contexts, exact };
}
