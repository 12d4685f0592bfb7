// Holds the analysis's claims against what the runs saw.
import type { Analyser } from './analyser';
import { inquire, pairsOf, type Claim, type Inquiry, type Questions, type Source } from './claims';
import { execute, plainExperiment, type Execution } from './execute';
import { isDamaged, type Subject } from './subject';

export interface Finding {
  /** The kind of claim that a run contradicted, or: a `crash` of the analysis, source that it left `unread`, an `ill-defined` subject. */
  readonly kind: Claim['kind'] | 'unread' | 'ill-defined';
  readonly source?: Source;
  readonly message: string;
}

/** Counts over the probes that some run reached. */
export class Tally {
  programs = 0;
  probes = 0;
  overlapping = 0;
  apart = 0;
  private readonly checked = new Map<string, number>();
  /** The pairs that were always apart and were put to `relate`. */
  readonly sample: { constant: boolean; damaged: boolean; provedBy: Source[] }[] = [];

  count(what: string): void {
    this.checked.set(what, this.of(what) + 1);
  }

  of(what: string): number {
    return this.checked.get(what) ?? 0;
  }

  summary(): string {
    const claims = [...this.checked].sort().map(([what, count]) => `${what} ${count}`);
    return `${this.probes} probes reached; ${this.overlapping} pairs overlapped and ${this.apart} never did\nclaims checked: ${claims.join(', ')}`;
  }

  /** The share of the never-overlapping pairs that get `no`. */
  precision(source: Source): string {
    const share = (pairs: Tally['sample']) =>
      `${((100 * pairs.filter(({ provedBy }) => provedBy.includes(source)).length) / Math.max(pairs.length, 1)).toFixed(1)}% of ${pairs.length}`;
    const without = (trait: 'constant' | 'damaged') => share(this.sample.filter((pair) => !pair[trait]));
    return `${share(this.sample)}; ${without('constant')} without pairs of two constant addresses; ${without('damaged')} without damaged source`;
  }
}

/** Such as `&a`, `&s.f` or `ints3 + 1`. */
const isConstantAddress = (text: string) => /^(\([\w ]+\*+\))?\(?&\w+(\.\w+|\[\d\])*\)?$|^\w*(ints|cells|chars|pairs|grid)\d+( [-+] \d)*$/.test(text);

function judge({ subject, watches, claims, related, complaints }: Inquiry, { failure, sightings }: Execution, tally: Tally): Finding[] {
  if (failure) return [{ kind: 'ill-defined', message: failure }];
  tally.programs++;
  const damaged = isDamaged(subject);
  const findings: Finding[] = complaints.map((message) => ({ kind: 'unread', message }));
  for (const [index, { probe }] of watches.entries()) {
    const seen = sightings[index];
    const report = (kind: Finding['kind'], source: Source, message: string) =>
      findings.push({ kind, source, message: `${probe.file}:${probe.line + 1}: ${message}` });
    if (seen.reached) tally.probes++;
    for (const pair of seen.reached ? pairsOf(probe.pointers.length) : []) {
      if (seen.overlapped(...pair)) tally.overlapping++;
      else tally.apart++;
    }
    for (const [left, right] of seen.reached ? (related[index] ?? []).filter((pair) => !seen.overlapped(...pair)) : []) {
      const provedBy = claims[index].filter((claim) => claim.kind === 'no' && claim.left === left && claim.right === right)
        .map(({ source }) => source);
      tally.sample.push({ constant: [left, right].every((side) => isConstantAddress(probe.pointers[side])), damaged, provedBy });
    }
    let assertions = 0;
    for (const claim of claims[index]) {
      if (seen.reached) tally.count(`${claim.source} ${claim.kind}`);
      if (claim.kind === 'crash') {
        report('crash', claim.source, claim.says);
      } else if ('assertion' in claim) {
        const outcome = seen.outcome(assertions++);
        if (outcome === 'failed') report(claim.kind, claim.source, `${claim.source} says that ${claim.says}, but a run showed otherwise`);
        // It can name a function that the file declares further down.
        if (outcome === 'invalid') tally.count('not checked because gcc cannot read them there');
      } else if (seen.reached) {
        const { kind, source, left, right } = claim;
        if (kind === 'no' ? seen.overlapped(left, right) : seen.differed(left, right)) {
          const pair = `\`${probe.pointers[left]}\` and \`${probe.pointers[right]}\``;
          report(kind, source, `${source} says ${kind} for ${pair}, but they ${kind === 'no' ? 'overlapped' : 'differed'}`);
        }
      }
    }
  }
  return findings;
}

export interface CheckOptions {
  readonly sources?: readonly Source[];
  /**
   * Saves time: a first run finds the pairs that overlap, and `relate` is asked about those and about the others that this picks.
   * Only a wrong `must` can concern the others.
   */
  readonly sampleApart?: (probe: number, left: number, right: number) => boolean;
  readonly tally?: Tally;
  readonly sanitize?: boolean;
}

function inquireSafely(analyser: Analyser, subject: Subject, questions: Questions): Inquiry | Finding {
  try {
    return inquire(subject, analyser.subject(subject), questions);
  } catch (error) {
    return { kind: 'crash', message: String((error as Error).stack).split('\n').slice(0, 4).join('\n') };
  }
}

const withAssertionsOnly = (inquiry: Inquiry) => ({ ...inquiry, watches: inquiry.watches.filter(({ assertions }) => assertions.length > 0) });

/** Analyses, compiles and runs the subjects, and gives each one's findings. */
export function check(analyser: Analyser, subjects: readonly Subject[], options: CheckOptions = {}): Finding[][] {
  const { tally = new Tally(), sanitize, sources, sampleApart } = options;
  if (subjects.length === 0) return [];
  const experiments = subjects.map(plainExperiment);
  const firstRuns = sampleApart && execute(experiments, sanitize);
  const answers = subjects.map((subject, index) => {
    const { failure, sightings } = firstRuns?.[index] ?? {};
    if (failure) return { kind: 'ill-defined', message: failure } satisfies Finding;
    const pairs = sightings?.map((seen, probe) => {
      const all = seen.reached ? pairsOf(experiments[index].watches[probe].probe.pointers.length) : undefined;
      return all?.filter((pair) => seen.overlapped(...pair) || sampleApart!(probe, ...pair));
    });
    return inquireSafely(analyser, subject, { sources, pairs });
  });
  const inquiries = answers.filter((answer) => 'claims' in answer);
  const toRun = firstRuns ? inquiries.map(withAssertionsOnly).filter(({ watches }) => watches.length > 0) : inquiries;
  const runs = toRun.length > 0 ? execute(toRun, sanitize && !firstRuns) : [];
  return answers.map((answer, index) => {
    if (!('claims' in answer)) return [answer];
    const position = toRun.findIndex(({ subject }) => subject === answer.subject);
    const [first, last] = [firstRuns?.[index], runs[position]];
    if (!first || !last || last.failure) return judge(answer, last ?? first, tally);
    const again = (probe: number) => last.sightings[toRun[position].watches.indexOf(answer.watches[probe])];
    const sightings = first.sightings.map((seen, probe) => ({ ...seen, outcome: (again(probe) ?? seen).outcome }));
    return judge(answer, { sightings }, tally);
  });
}
