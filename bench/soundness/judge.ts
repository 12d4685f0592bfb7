// Holds the analysis's claims against what the runs saw.
import type { Analyser } from './analyser';
import { inquire, pairsOf, type Claim, type Inquiry, type Source } from './claims';
import { execute, type Execution } from './execute';
import type { Subject } from './subject';

export interface Finding {
  /**
   * The kind of claim that a run contradicted, or: `crash` of the analysis, `unread` source, `unreadable` text that the analysis
   * gave as C, `ill-defined` subject.
   */
  readonly kind: Claim['kind'] | 'unread' | 'unreadable' | 'ill-defined';
  readonly source?: Source;
  readonly message: string;
  /** Its position among the subject's probes. */
  readonly probe?: number;
}

/** Counts over the probes that some run reached. */
export class Tally {
  programs = 0;
  probes = 0;
  overlapping = 0;
  apart = 0;
  /** Of the pairs that were always apart: those with at least one side that is not a constant address such as `&a` or `&s.f`. */
  apartVariable = 0;
  readonly checked = new Map<string, number>();

  count(what: string): void {
    this.checked.set(what, this.of(what) + 1);
  }

  of(what: string): number {
    return this.checked.get(what) ?? 0;
  }

  summary(): string {
    const share = (part: number, whole: number) => `${((100 * part) / Math.max(whole, 1)).toFixed(1)}%`;
    const proved = (source: Source) =>
      `${share(this.of(`${source} no`), this.apart)} (${share(this.of(`${source} no, variable`), this.apartVariable)} without pairs of constant addresses)`;
    return [
      `${this.probes} probes reached; ${this.overlapping} pairs overlapped and ${this.apart} never did`,
      `claims checked: ${[...this.checked].filter(([what]) => !what.includes(',')).sort().map(([what, count]) => `${what} ${count}`).join(', ')}`,
      `never-overlapping pairs that get "no" from the graphs: ${proved('graphs')}`,
      `with the symbolic layer: ${proved('relate')}`,
    ].join('\n');
  }
}

const isConstantAddress = (text: string) => /^(\([\w ]+\*+\))?\(?&\w+(\.\w+|\[\d\])*\)?$|^\w*(ints|cells|chars|pairs|grid)\d+( [-+] \d)*$/.test(text);

function judge({ watches, claims, complaints }: Inquiry, { failure, sightings }: Execution, tally: Tally): Finding[] {
  if (failure) return [{ kind: 'ill-defined', message: failure }];
  tally.programs++;
  const findings: Finding[] = complaints.map((message) => ({ kind: 'unread', message }));
  for (const [index, { probe }] of watches.entries()) {
    const seen = sightings[index];
    const isVariable = (...pair: number[]) => pair.some((side) => !isConstantAddress(probe.pointers[side]));
    const report = (kind: Finding['kind'], source: Source, message: string) =>
      findings.push({ kind, source, probe: index, message: `${probe.file}:${probe.line + 1}: ${message}` });
    if (seen.reached) tally.probes++;
    for (const pair of seen.reached ? pairsOf(probe.pointers.length) : []) {
      if (seen.overlapped(...pair)) tally.overlapping++;
      else tally.apart++;
      if (!seen.overlapped(...pair) && isVariable(...pair)) tally.apartVariable++;
    }
    let assertions = 0;
    for (const claim of claims[index]) {
      if (seen.reached) tally.count(`${claim.source} ${claim.kind}`);
      if (claim.kind === 'crash') {
        report('crash', claim.source, claim.says);
      } else if ('assertion' in claim) {
        const outcome = seen.outcome(assertions++);
        if (outcome === 'failed') report(claim.kind, claim.source, `${claim.source} says that ${claim.says}, but a run showed otherwise`);
        if (outcome === 'invalid') report('unreadable', claim.source, `${claim.source} says that ${claim.says}, which gcc cannot read there`);
      } else if (seen.reached) {
        const { kind, source, left, right } = claim;
        if (kind === 'no' && isVariable(left, right)) tally.count(`${source} no, variable`);
        if (kind === 'no' ? seen.overlapped(left, right) : seen.differed(left, right)) {
          report(kind, source, `${source} says ${kind} for \`${probe.pointers[left]}\` and \`${probe.pointers[right]}\`, but they ${kind === 'no' ? 'overlapped' : 'differed'}`);
        }
      }
    }
  }
  return findings;
}

export interface CheckOptions {
  readonly tally?: Tally;
  readonly sanitize?: boolean;
  readonly sources?: readonly Source[];
}

function inquireSafely(analyser: Analyser, subject: Subject, sources?: readonly Source[]): Inquiry | Finding {
  try {
    return inquire(subject, analyser.subject(subject), sources);
  } catch (error) {
    return { kind: 'crash', message: String((error as Error).stack).split('\n').slice(0, 4).join('\n') };
  }
}

/** Analyses, compiles and runs the subjects, and gives each one's findings. */
export function check(analyser: Analyser, subjects: readonly Subject[], { tally = new Tally(), sanitize, sources }: CheckOptions = {}): Finding[][] {
  const answers = subjects.map((subject) => inquireSafely(analyser, subject, sources));
  const inquiries = answers.filter((answer) => 'claims' in answer);
  const executions = inquiries.length > 0 ? execute(inquiries, sanitize) : [];
  return answers.map((answer) => ('claims' in answer ? judge(answer, executions[inquiries.indexOf(answer)], tally) : [answer]));
}
