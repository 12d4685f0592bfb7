// The aliases of a subject among the expressions of its own function, all evaluated at the subject's point.
// The graphs drop what cannot share an object with it; the symbolic evaluation judges the rest.
import type { ProgramFacts, Region, Regions } from '../program/facts';
import type { PointState, Relation } from '../symbolic/api';
import { symbolicOf } from '../symbolic/engine';
import { candidatesAt, keyOf, type Candidate } from './candidates';
import { commonOrigin, OriginFinder } from './flow/origins';
import { bare } from './pointers';
import type { Alias } from './results';
import type { Subject } from './subject';
import { conditionOf, trailBetween } from './trails';

/** The candidates that one question hands to the symbolic evaluation; the rest keep the graphs' verdict. */
const MAX_JUDGED = 48;

export interface Found {
  readonly alias: Alias;
  readonly candidate: Candidate;
  /** These two are dear, so they are worked out only for the aliases that are shown. */
  when(): Pick<Alias, 'condition' | 'caller'>;
  trail(): NonNullable<Alias['trail']>;
}

interface FunctionAliases {
  readonly found: readonly Found[];
  /** Absent for a variable at file scope, which is answered for all time, and when told not to `evaluate`. */
  readonly state?: PointState;
}

const KIND_ORDER: readonly Alias['kind'][] = ['must', 'may', 'same-object'];

export function compareAliases(a: Alias, b: Alias): number {
  return Number(b.traced) - Number(a.traced) || KIND_ORDER.indexOf(a.kind) - KIND_ORDER.indexOf(b.kind);
}

export function functionAliases(program: ProgramFacts, subject: Subject, evaluate: boolean): FunctionAliases {
  const { procedure, point, value, size, expression } = subject;
  const regions = program.regions(procedure);
  const region = regions.valueAt(point, value);
  const object = regions.shift(region, 0, 1);
  const inFunction = procedure.ir.definition.kind === 'function';
  const state = inFunction && evaluate ? symbolicOf(program).at(procedure, point, expression.first) : undefined;
  const own = keyOf(expression);
  const isItself = ({ key, base, expression: other }: Candidate): boolean => {
    if (subject.kind === 'pointer') return key === own || base === own;
    const inner = bare(other);
    return inner.kind === 'address' ? areNested(keyOf(inner.operand), own) : inner.type.kind === 'array' && areNested(key, own);
  };

  const near = candidatesAt(program, procedure, point, expression.first).flatMap((candidate) => {
    const other = isItself(candidate) ? undefined : regions.valueAt(point, candidate.value);
    return other && regions.mayOverlap(object, 1, other, candidate.size) ? [{ candidate, other }] : [];
  });
  const finder = new OriginFinder(program);
  const origins = near.length > 0 ? finder.of(procedure, point, value) : undefined;
  const ranked = near
    .map((entry) => ({ ...entry, link: commonOrigin(origins!, finder.of(procedure, point, entry.candidate.value)) }))
    .sort((a, b) => Number(!a.link) - Number(!b.link) || rank(a.candidate) - rank(b.candidate));

  // Two targets or more may be a merged region. At file scope nothing sharper is known.
  const sharesTarget = namedTargetTest(regions, region, inFunction ? 1 : Infinity);
  const found = ranked.flatMap(({ candidate, other, link }, index): Found[] => {
    const judged = state && index < MAX_JUDGED ? state : undefined;
    const relation: Relation = judged?.relate(value, size, candidate.value, candidate.size) ?? {
      verdict: regions.mayOverlap(region, size, other, candidate.size) ? 'may' : 'no',
      traced: false,
      sameObject: false,
    };
    const kind = relation.verdict !== 'no' ? relation.verdict : relation.sameObject ? 'same-object' : undefined;
    // What has an unknown type is more often a number than a pointer.
    const typed = candidate.expression.type.kind !== 'unknown';
    if (!kind || (kind === 'same-object' && (subject.kind === 'object' || !typed))) return [];
    // What the evaluation could follow and did not trace is two loads of one lvalue at different times.
    const guessed = !relation.traced && link && (link.called || !judged || judged.exhausted) ? link.trail : undefined;
    const alias: Alias = {
      expression: candidate.text,
      kind,
      traced: kind !== 'may' || (typed && (relation.traced || relation.caller !== undefined || guessed !== undefined || sharesTarget(other))),
      location: candidate.location(expression.first),
      ...(inFunction && { function: procedure.name }),
      ...(relation.distance && { distance: relation.distance }),
    };
    const trail = () => trailBetween({ procedure, left: value, right: candidate.value, link: guessed }, relation, judged);
    return [{ alias, candidate, trail, when: () => conditionOf(relation) }];
  });
  return { found: found.sort((a, b) => compareAliases(a.alias, b.alias)), state };
}

/** Whether one lvalue is the other, or a member or an element of it. */
function areNested(a: string, b: string): boolean {
  const [whole, part] = a.length <= b.length ? [a, b] : [b, a];
  return part.startsWith(whole) && /^($|[.[])/.test(part.slice(whole.length));
}

/** Plain names first, then longer paths, then what merely adds to another pointer, then what the user did not write. */
function rank({ text, base, occurrences }: Candidate): number {
  return (occurrences.length > 0 ? 0 : 100) + (base === undefined ? 0 : 50) + Math.min(text.split(/->|[.[(*&]/).length, 49);
}

/** Whether the graphs name an object that both point to, among at most `most` objects each. */
function namedTargetTest(regions: Regions, left: Region, most: number): (right: Region) => boolean {
  const named = (region: Region): string[] => {
    const pointees = regions.pointees(region);
    const closed = pointees.length <= most && pointees.every(({ location }) => location) && pointees.every(({ kind }) => kind !== 'outside');
    return closed ? pointees.map(({ label, location }) => `${label} ${location!.start}`) : [];
  };
  let ours: string[] | undefined;
  return (right) => (ours ??= named(left)).length > 0 && named(right).some((target) => ours!.includes(target));
}
