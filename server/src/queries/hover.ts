// Cuts an answer down to what fits a hover and tells the reader something new.
import type { Expression } from '../c/syntax';
import { controlFlow } from '../ir/dominators';
import { sitesOf } from '../ir/sites';
import type { Answer } from './aliases';
import { keyOf } from './candidates';
import { typeKey } from './flow/shapes';
import type { Found } from './function-aliases';
import { bare, baseOf } from './pointers';
import type { AliasHover } from './results';
import type { Subject } from './subject';
import { OTHERS } from './targets';
import { shorten } from './wording';

/** With the heading, the counts and the links, these make about twelve lines. */
const MAX_ALIASES = 6;
const MAX_TARGETS = 3;
const MAX_CAVEATS = 2;
const MAX_SIBLINGS = 2;
const MAX_EXPRESSION_LENGTH = 60;
const MAX_DECLARATION_LENGTH = 90;

export function hoverOf({ subjects, expression, range, declaration, pointsTo, offset, found, caveats }: Answer): AliasHover {
  const [subject] = subjects;
  // That `s->name` lies in `*s` is there to read.
  const base = baseOf(subject.expression);
  const others = base ? found.filter(({ candidate }) => candidate.key !== keyOf(base)) : found;
  const news = withoutDerived(onePerUnion(subject, subjects.length === 1 ? onPathsThrough(subject, others) : others));
  const traced = news.filter(({ alias }) => alias.traced);
  const cut = pointsTo.length > MAX_TARGETS + 1;
  const examples = pointsTo.some(({ label }) => label === OTHERS);
  const named = cut ? pointsTo.filter(({ label }) => label !== OTHERS).slice(0, MAX_TARGETS) : pointsTo;
  return {
    kind: subject.kind,
    expression: shorten(expression, MAX_EXPRESSION_LENGTH),
    declaration: shorten(declaration, MAX_DECLARATION_LENGTH),
    range,
    pointsTo: cut && examples ? [...named, { label: 'and others' }] : named,
    moreTargets: examples ? 0 : pointsTo.length - named.length,
    offset: offset || undefined,
    aliases: traced.slice(0, MAX_ALIASES)
      .map(({ alias, when }) => ({ ...alias, ...when(), expression: shorten(alias.expression, MAX_EXPRESSION_LENGTH) })),
    moreTraced: Math.max(0, traced.length - MAX_ALIASES),
    untraced: news.length - traced.length,
    caveats: caveats(false).slice(0, MAX_CAVEATS),
  };
}

/** Once `q` is listed, `&q->next` and `q + 1` go without saying, unless they are the only word on where the pointer is. */
function withoutDerived(found: readonly Found[]): readonly Found[] {
  const listed = new Map(found.map(({ candidate, alias }) => [candidate.key, alias]));
  return found.filter(({ alias, candidate }) => {
    if (candidate.base === undefined) return true;
    const base = listed.get(candidate.base);
    if (!base) listed.set(candidate.base, alias);
    return !base || (alias.traced && !base.traced) || (alias.kind === 'must' && base.kind !== 'must' && base.distance === undefined);
  });
}

/** The members of one union are one pointer under several names: the one with the subject's type stands for them. */
function onePerUnion({ expression }: Subject, found: readonly Found[]): readonly Found[] {
  const chosen = new Map<string | undefined, Found | undefined>();
  const isAlike = ({ candidate }: Found): boolean => typeKey(candidate.expression.type) === typeKey(expression.type);
  for (const each of [...found.filter(isAlike), ...found]) {
    const union = unionOf(each.candidate.expression);
    if (!chosen.has(union)) chosen.set(union, each);
  }
  // Beside the subject itself, a sibling shows that it is punned; many are just the cases of a tagged union.
  const own = unionOf(expression);
  if (found.filter(({ candidate }) => unionOf(candidate.expression) === own).length > MAX_SIBLINGS) chosen.delete(own);
  return found.filter((each) => {
    const union = unionOf(each.candidate.expression);
    return union === undefined || chosen.get(union) === each;
  });
}

function unionOf(pointer: Expression): string | undefined {
  const member = bare(pointer);
  if (member.kind !== 'member' || member.type.kind !== 'pointer') return undefined;
  return member.object.type.kind === 'record' && member.object.type.record.union ? keyOf(member.object) : undefined;
}

/** Leaves out what only other branches mention, unless nothing else is traced. */
function onPathsThrough({ procedure: { ir }, point }: Subject, found: readonly Found[]): readonly Found[] {
  if (found.length < 2) return found;
  const { successors, predecessors } = controlFlow(ir);
  const [later, earlier] = [successors, predecessors].map((edges) => {
    const blocks = new Set([point.block]);
    for (const block of blocks) for (const next of edges[block]) blocks.add(next);
    return blocks;
  });
  const { expressions } = sitesOf(ir);
  const isOnPath = (occurrence: Expression): boolean => {
    const { block } = expressions.get(occurrence)!.point;
    return later.has(block) || earlier.has(block);
  };
  const near = found.filter(({ candidate: { occurrences, expression } }) =>
    occurrences.length === 0 || expression.kind === 'global' || occurrences.some(isOnPath));
  return near.some(({ alias }) => alias.traced) ? near : found;
}
