// The answer for one subject in its function, over all copies of that function.
import { describeType } from '../c/describe';
import type { Expression } from '../c/syntax';
import { unqualified } from '../c/typing/construct';
import type { ProgramFacts } from '../program/facts';
import { caveatsOf } from './caveats';
import { compareAliases, functionAliases, type Found } from './function-aliases';
import type { Aliases } from './results';
import type { Subject } from './subject';
import { distinctLabels, targetsOf } from './targets';
import { rangeOf, textOf } from './wording';

/** A header's function has a copy in each unit. Past this many, the graphs answer for the rest. */
const MAX_EVALUATED_COPIES = 32;

export interface Answer extends Omit<Aliases, 'aliases' | 'caveats'> {
  readonly subjects: readonly Subject[];
  readonly found: readonly Found[];
  readonly offset?: number;
  caveats(distant: boolean): string[];
}

export function answerFor(program: ProgramFacts, subjects: readonly Subject[]): Answer {
  const parts = subjects.map((subject, index) => {
    const { found, state } = functionAliases(program, subject, index < MAX_EVALUATED_COPIES);
    const targets = subject.kind === 'pointer' ? targetsOf(program, subject, state) : undefined;
    const settled = !targets?.open && found.every(({ alias }) => alias.kind !== 'may' || (alias.traced && !state?.exhausted));
    const caveats = (distant: boolean): string[] => caveatsOf(program, { ...subject, values: [subject.value], state, settled, distant });
    return { found, targets, caveats, reachable: state?.reachable ?? true };
  });
  const reached = parts.some((part) => part.reachable) ? parts.filter((part) => part.reachable) : parts;
  const [{ procedure, expression }] = subjects;
  const text = textOf(procedure, expression);
  const offset = reached[0].targets?.offset;
  return {
    subjects,
    expression: text,
    range: rangeOf(procedure, expression),
    declaration: declarationOf(expression, text),
    pointsTo: distinctLabels(reached.flatMap((part) => part.targets?.labels ?? [])),
    offset: reached.every((part) => part.targets?.offset === offset) ? offset : undefined,
    found: mergeCopies(reached.map((part) => part.found)),
    caveats: (distant) => [...new Set(reached.flatMap((part) => part.caveats(distant)))],
  };
}

function declarationOf({ kind, type }: Expression, text: string): string {
  if (type.kind === 'unknown' && !type.alias) return text;
  return (kind === 'local' || kind === 'global') && !text.includes('(') ? describeType(type, text) : `${text}: ${describeType(unqualified(type))}`;
}

/** What does not hold alike in every copy may hold. */
function mergeCopies(copies: readonly (readonly Found[])[]): readonly Found[] {
  if (copies.length === 1) return copies[0];
  const byText = new Map<string, Found[]>();
  for (const found of copies.flat()) byText.set(found.alias.expression, [...(byText.get(found.alias.expression) ?? []), found]);
  const merged = [...byText.values()].map((all): Found => {
    const [best] = all.sort((a, b) => compareAliases(a.alias, b.alias));
    const { kind, distance } = best.alias;
    const alike = all.every(({ alias }) => alias.kind === kind && alias.distance === distance) && (kind === 'may' || all.length === copies.length);
    const when = (): ReturnType<Found['when']> => {
      const first = best.when();
      return first.caller || all.every((each) => each.when().condition === first.condition) ? first : {};
    };
    return { ...best, when, alias: alike ? best.alias : { ...best.alias, kind: 'may', distance: undefined } };
  });
  return merged.sort((a, b) => compareAliases(a.alias, b.alias));
}

export function aliasesOf({ expression, range, declaration, pointsTo, found, caveats }: Answer): Aliases {
  const aliases = found.map(({ alias, when, trail }) => ({ ...alias, ...when(), ...(alias.traced && { trail: trail() }) }));
  return { expression, range, declaration, pointsTo, aliases, caveats: caveats(true) };
}
