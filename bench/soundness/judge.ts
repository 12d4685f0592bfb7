// Holds the analysis's claims against what the runs saw.
import type { Analyser } from './analyser';
import { inquire, pairsOf, type Claim, type Inquiry, type Questions, type Source } from './claims';
import { execute, type Execution } from './execute';
import type { Subject } from './subject';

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
    const claims = [...this.checked].filter(([what]) => !what.includes(',')).sort().map(([what, count]) => `${what} ${count}`);
    return `${this.probes} probes reached; ${this.overlapping} pairs overlapped and ${this.apart} never did\nclaims checked: ${claims.join(', ')}`;
  }

  /** The share of the never-overlapping pairs that get `no`. */
  precision(source: Source): string {
    const share = (part: number, whole: number) => `${((100 * part) / Math.max(whole, 1)).toFixed(1)}%`;
    const variable = share(this.of(`${source} no, variable`), this.apartVariable);
    return `${share(this.of(`${source} no`), this.apart)} (${variable} without the pairs of two constant addresses)`;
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
      findings.push({ kind, source, message: `${probe.file}:${probe.line + 1}: ${message}` });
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
        // It can name a function that the file declares further down.
        if (outcome === 'invalid') tally.count('not checked because gcc cannot read them there');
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

export interface CheckOptions extends Questions {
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

/** Analyses, compiles and runs the subjects, and gives each one's findings. */
export function check(analyser: Analyser, subjects: readonly Subject[], { tally = new Tally(), sanitize, ...questions }: CheckOptions = {}): Finding[][] {
  const answers = subjects.map((subject) => inquireSafely(analyser, subject, questions));
  const inquiries = answers.filter((answer) => 'claims' in answer);
  const executions = inquiries.length > 0 ? execute(inquiries, sanitize) : [];
  return answers.map((answer) => ('claims' in answer ? judge(answer, executions[inquiries.indexOf(answer)], tally) : [answer]));
}
