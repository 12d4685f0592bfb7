// Asks the analysis everything that a run can contradict at a probe: the graphs alone, `relate`, alias lists and `state`.
import type { Point } from '../../server/src/ir/ir';
import { lowerQuery, sitesOf } from '../../server/src/ir/sites';
import type { Procedure, ProgramFacts } from '../../server/src/program/facts';
import { Analysis } from '../../server/src/queries/analysis';
import { pointeeSize } from '../../server/src/queries/pointers';
import { QueryError } from '../../server/src/queries/results';
import { subjectPath, type Analysed } from './analyser';
import type { Experiment } from './execute';
import { entryCopies, stateAssertion } from './state';
import { isDamaged, probesOf, type Probe, type Subject } from './subject';

/** Who makes a claim. `relate` and the two after it have the symbolic layer on. */
export type Source = 'graphs' | 'relate' | 'aliases' | 'state';

export type Claim =
  /** `left < right` are positions among the probe's pointers. An alias list says `no` of whatever it leaves out. */
  | { readonly kind: 'no' | 'must'; readonly source: Source; readonly left: number; readonly right: number }
  /** `assertion` is C that holds at the probe if the claim is true. */
  | { readonly kind: 'condition' | 'value'; readonly source: Source; readonly assertion: string; readonly says: string }
  | { readonly kind: 'crash'; readonly source: Source; readonly says: string };

export interface Inquiry extends Experiment {
  /** One list per watch. Those with an assertion are in the order of the watch's assertions. */
  readonly claims: readonly (readonly Claim[])[];
  /** One per watch: the pairs that `relate` was asked about. */
  readonly related: NonNullable<Questions['pairs']>;
  readonly complaints: readonly string[];
}

export type Pair = [left: number, right: number];

export function pairsOf(count: number): Pair[] {
  return Array.from({ length: count }, (_, right) => Array.from({ length: right }, (_, left): Pair => [left, right])).flat();
}

interface Place {
  readonly procedure: Procedure;
  readonly point: Point;
  readonly token: number;
}

/** Just before the statement that starts at `offset`. */
function placeAt(facts: ProgramFacts, file: string, offset: number): Place {
  for (const procedure of facts.proceduresIn(file)) {
    const { source } = procedure.placed;
    if (offset < source.range.start || offset >= source.range.end) continue;
    const token = source.tokensAt(offset)[0]?.first;
    for (const [statement, point] of sitesOf(procedure.ir).statements) if (statement.first === token) return { procedure, point, token };
  }
  throw new QueryError('No statement starts at the probe.');
}

function graphClaims(facts: ProgramFacts, { procedure, point, token }: Place, { pointers }: Probe): Claim[] {
  const regions = facts.regions(procedure);
  const read = pointers.map((text) => {
    const expression = procedure.placed.parseExpression(text, token);
    if (expression.kind === 'error') throw new QueryError(`Cannot read \`${text}\`: ${expression.message}`);
    const value = lowerQuery(procedure.ir, expression);
    if (!value) throw new QueryError(`\`${text}\` has no value without side effects.`);
    return { region: regions.valueAt(point, value), size: pointeeSize(expression.type) };
  });
  return pairsOf(pointers.length)
    .filter(([left, right]) => !regions.mayOverlap(read[left].region, read[left].size, read[right].region, read[right].size))
    .map(([left, right]) => ({ kind: 'no', source: 'graphs', left, right }));
}

function verdictClaims(source: Source, probe: Probe, [left, right]: Pair, verdict: string, condition?: string): Claim[] {
  if (verdict === 'no' || verdict === 'must') return [{ kind: verdict, source, left, right }];
  if (!condition || condition.startsWith('called from')) return [];
  const overlap = `oracle_overlap(oracle_at[${left}], oracle_size[${left}], oracle_at[${right}], oracle_size[${right}])`;
  const says = `\`${probe.pointers[left]}\` and \`${probe.pointers[right]}\` alias only when \`${condition}\``;
  return [{ kind: 'condition', source, assertion: `!${overlap} || (${condition})`, says }];
}

/** A list costs as much as dozens of pairs. */
const LISTS_PER_PROBE = 4;
const NAMED_PLACE = /^[*&]*\w+(->\w+|\.\w+|\[\w+\])*$/;
const isPartOf = (address: string, pointer: string) => ['[', '->'].some((step) => address.startsWith(`&${pointer}${step}`));
/** A list gives one of the spellings that the function has for a place. */
const normalised = (text: string) => text.replace(/\s+/g, '')
  .replace(/\(\*(\w+)\)\./g, '$1->')
  .replace(/\*\((\w+)\+(\w+)\)/g, '$1[$2]')
  // The parentheses of `(&a[1])[2]` are needed, and it names another place than `&a[1][2]`.
  .replace(/\((&[^()]*)\)\[/g, '{$1}[')
  .replace(/[()]/g, '');

/** Where the probe's statement evaluates its pointers, the list of each must have every other that names a place. */
function listClaims(analysis: Analysis, probe: Probe): Claim[] {
  const starts = probe.pointers.map((text) => (NAMED_PLACE.test(text) ? probe.statement.indexOf(`(void)(${text});`) : -1));
  return probe.pointers.flatMap((text, index) => {
    if (starts[index] < 0 || index >= LISTS_PER_PROBE) return [];
    const start = probe.offset + starts[index] + '(void)('.length;
    const result = analysis.aliases(subjectPath(probe.file), /^[*&]/.test(text) ? start : start + text.length - 1);
    if (!result) throw new QueryError(`No alias list for \`${text}\`.`);
    if (normalised(result.expression) !== text) return [];
    return probe.pointers.flatMap((other, otherIndex) => {
      // A list leaves out the expression itself, and what merely adds to it.
      if (otherIndex === index || starts[otherIndex] < 0 || isPartOf(other, text)) return [];
      const alias = result.aliases.find(({ expression }) => normalised(expression) === other);
      const pair: Pair = [Math.min(index, otherIndex), Math.max(index, otherIndex)];
      return verdictClaims('aliases', probe, pair, !alias || alias.kind === 'same-object' ? 'no' : alias.kind, alias?.condition);
    });
  });
}

/** Where the source is damaged, refusing a question is a sound answer. */
function guarded(source: Source, ask: () => Claim[], damaged: boolean): Claim[] {
  try {
    return ask();
  } catch (error) {
    if (damaged && error instanceof QueryError) return [];
    return [{ kind: 'crash', source, says: String((error as Error).stack).split('\n').slice(0, 4).join('\n') }];
  }
}

export interface Questions {
  readonly sources?: readonly Source[];
  /** For each probe, the pairs to `relate`, or undefined to skip it. Without this, everything is asked. */
  readonly pairs?: readonly (readonly Pair[] | undefined)[];
}

export function inquire(subject: Subject, { facts, complaints }: Analysed, questions: Questions): Inquiry {
  const { sources = ['graphs', 'relate', 'aliases', 'state'] } = questions;
  const analysis = new Analysis(facts);
  const probes = probesOf(subject);
  const damaged = isDamaged(subject);
  const insertions = new Map<Procedure, NonNullable<Experiment['insertions']>[number]>();
  const related = probes.map((probe, index) => (questions.pairs ? questions.pairs[index] : pairsOf(probe.pointers.length)));
  const claims = probes.map((probe, index) => {
    const pairs = related[index];
    if (!pairs) return [];
    const file = subjectPath(probe.file);
    const askers: Record<Source, () => Claim[]> = {
      graphs: () => graphClaims(facts, placeAt(facts, file, probe.offset), probe),
      relate: () => pairs.flatMap((pair) => {
        const { verdict, condition } = analysis.relate(file, probe.offset, probe.pointers[pair[0]], probe.pointers[pair[1]]);
        return verdictClaims('relate', probe, pair, verdict, condition);
      }),
      aliases: () => listClaims(analysis, probe),
      state: () => {
        if (probe.values.length === 0) return [];
        const { procedure, token } = placeAt(facts, file, probe.offset);
        const expressions = [...probe.values, ...probe.pointers.slice(0, 1)];
        const { contexts } = analysis.state(file, probe.offset, expressions);
        insertions.set(procedure, entryCopies(procedure, subject.files.find(({ name }) => name === probe.file)!));
        const assertion = stateAssertion(procedure, token, expressions, contexts);
        return assertion === undefined ? [] : [{ kind: 'value', source: 'state', assertion, says: `the state is ${JSON.stringify(contexts)}` }];
      },
    };
    return sources.flatMap((source) => guarded(source, askers[source], damaged));
  });
  const assertionsAt = (index: number) => claims[index].flatMap((claim) => ('assertion' in claim ? [claim.assertion] : []));
  const watches = probes.map((probe, index) => ({ probe, assertions: assertionsAt(index) }));
  return { subject, watches, claims, related, complaints: damaged ? [] : complaints, insertions: [...insertions.values()] };
}
