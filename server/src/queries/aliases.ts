// The answer for one subject in its function, over all copies of that function, and the same cut down to a hover.
import { describeType } from '../c/describe';
import type { ProgramFacts } from '../program/facts';
import { caveatsOf } from './caveats';
import { compareAliases, functionAliases, type Found } from './function-aliases';
import type { Aliases, AliasHover } from './results';
import type { Subject } from './subject';
import { distinctLabels, targetsOf } from './targets';
import { rangeOf, shorten, textOf } from './wording';

/** With the heading, the counts and the links, these make about twelve lines. */
const HOVER_ALIASES = 6;
const HOVER_TARGETS = 3;
const HOVER_CAVEATS = 2;
const HOVER_TEXT_LENGTH = 60;

export interface Answer extends Omit<Aliases, 'aliases'> {
  readonly subjects: readonly Subject[];
  readonly found: readonly Found[];
  readonly offset?: number;
}

export function answerFor(program: ProgramFacts, subjects: readonly Subject[]): Answer {
  const parts = subjects.map((subject) => {
    const { found, state } = functionAliases(program, subject);
    const targets = subject.kind === 'pointer' ? targetsOf(program, subject, state) : undefined;
    const settled = !targets?.approximate && found.every(({ alias }) => alias.traced);
    return { found, targets, caveats: caveatsOf(program, { ...subject, values: [subject.value], state, settled }), reachable: state?.reachable };
  });
  const reached = parts.some((part) => part.reachable) ? parts.filter((part) => part.reachable) : parts;
  const [{ procedure, expression }] = subjects;
  const text = textOf(procedure, expression);
  const isName = expression.kind === 'local' || expression.kind === 'global';
  const offset = reached[0].targets?.offset;
  return {
    subjects,
    expression: text,
    range: rangeOf(procedure, expression),
    declaration: isName && /^[^\s(]+$/.test(text) ? describeType(expression.type, text) : `${describeType(expression.type)} ${text}`,
    pointsTo: distinctLabels(reached.flatMap((part) => part.targets?.labels ?? [])),
    offset: reached.every((part) => part.targets?.offset === offset) ? offset : undefined,
    found: mergeCopies(reached.map((part) => part.found)),
    caveats: [...new Set(reached.flatMap((part) => part.caveats))],
  };
}

/** What does not hold alike in every copy may hold. */
function mergeCopies(copies: readonly (readonly Found[])[]): readonly Found[] {
  if (copies.length === 1) return copies[0];
  const byText = new Map<string, Found[]>();
  for (const found of copies.flat()) byText.set(found.alias.expression, [...(byText.get(found.alias.expression) ?? []), found]);
  const merged = [...byText.values()].map((all): Found => {
    const [best] = all.sort((a, b) => compareAliases(a.alias, b.alias));
    const { kind, condition, distance, caller, ...common } = best.alias;
    const alike = all.every(({ alias }) => alias.kind === kind && alias.condition === condition && alias.distance === distance);
    if (alike && (all.length === copies.length || kind !== 'must')) return best;
    return { ...best, alias: { ...common, kind: 'may', ...(caller && { condition, caller }) } };
  });
  return merged.sort((a, b) => compareAliases(a.alias, b.alias));
}

export function aliasesOf({ expression, range, declaration, pointsTo, found, caveats }: Answer): Aliases {
  const aliases = found.map(({ alias, trail }) => (alias.traced ? { ...alias, trail: trail() } : alias));
  return { expression, range, declaration, pointsTo, aliases, caveats };
}

export function hoverOf({ subjects, expression, range, declaration, pointsTo, offset, found, caveats }: Answer): AliasHover {
  // Once `q` is listed, `&q->next` and `q + 1` go without saying.
  const listed = new Set(found.map(({ candidate }) => candidate.key));
  const news = found.filter(({ alias, candidate: { base } }) =>
    base === undefined || !listed.has(base) || (alias.kind === 'must' && !found.some((other) => other.candidate.key === base && other.alias.kind === 'must')));
  const traced = news.filter(({ alias }) => alias.traced);
  return {
    kind: subjects[0].kind,
    expression: shorten(expression, HOVER_TEXT_LENGTH),
    declaration: shorten(declaration, HOVER_TEXT_LENGTH + 20),
    range,
    pointsTo: pointsTo.slice(0, HOVER_TARGETS),
    moreTargets: Math.max(0, pointsTo.length - HOVER_TARGETS),
    ...(offset && { offset }),
    aliases: traced.slice(0, HOVER_ALIASES).map(({ alias }) => ({ ...alias, expression: shorten(alias.expression, HOVER_TEXT_LENGTH) })),
    moreTraced: Math.max(0, traced.length - HOVER_ALIASES),
    untraced: news.length - traced.length,
    caveats: caveats.slice(0, HOVER_CAVEATS),
  };
}
