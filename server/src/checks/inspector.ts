// Runs the rules on one function at a time and remembers the results. A result stands while the functions that its evaluation
// read are unchanged, and the effects of its large callees are the same, so an edit re-checks only what can see it.
import { createHash } from 'node:crypto';
import type { Procedure, ProgramFacts } from '../program/facts';
import { symbolicOf } from '../symbolic/engine';
import { once } from '../symbolic/universe';
import { combine, effectKey, type Effect, type OwnEffects } from './effects';
import type { Finding } from './finding';
import { hooksOf } from './hooks';
import { withLargeCallees } from './large-callees';
import { ownEffects } from './own-effects';
import { aliasedArguments } from './rules/aliased-arguments';
import { danglingStackPointer } from './rules/dangling-stack-pointer';
import { doubleFree } from './rules/double-free';
import { overlappingCopy } from './rules/overlapping-copy';
import { restrictViolation } from './rules/restrict-violation';
import { staleAfterRealloc } from './rules/stale-after-realloc';
import { strictAliasing } from './rules/strict-aliasing';
import { uninitialized } from './rules/uninitialized';
import { useAfterFree } from './rules/use-after-free';
import { writeToConst } from './rules/write-to-const';
import { Timeline } from './timeline';

const CHECKS = [
  restrictViolation, overlappingCopy, aliasedArguments, useAfterFree, doubleFree, staleAfterRealloc,
  danglingStackPointer, strictAliasing, writeToConst, uninitialized,
];

/** How many large functions deep effects are followed. A fixed depth makes the answer the same from wherever a cycle is entered. */
const EFFECT_DEPTH = 4;

const NO_EFFECTS: OwnEffects = { effects: [], passes: [], complete: false };

export interface Known {
  readonly linkVersion: number;
  readonly hooks: string;
  /** The program's version when `reads` was last found current. */
  version: number;
  /** The callees that the evaluation looked at. */
  readonly reads: readonly Procedure[];
  readonly own: OwnEffects;
  checked?: { readonly callees: string; readonly findings: readonly Finding[] };
}

interface Combined {
  readonly effects: readonly Effect[];
  readonly key: string;
  readonly complete: boolean;
}

export class Inspector {
  /** How many times the rules were run on a function. */
  inspections = 0;
  /** By depth, for one version of the program. */
  private combined: Map<Procedure, Combined>[] = [];
  private version = -1;

  /** A `hasty` inspector also takes results from before the graphs last changed. Both kinds share what is `known`. */
  constructor(private readonly program: ProgramFacts, private readonly known: WeakMap<Procedure, Known>, private readonly hasty: boolean) {}

  /** The faults that show in `procedure`, without those that one of its callees shows by itself. */
  *findings(procedure: Procedure): Generator<void, Finding[]> {
    const found: Finding[] = [];
    for (const finding of yield* this.inspect(procedure)) {
      let inherited = found.some(({ cause, span }) => cause === finding.cause && span.first === finding.span.first);
      for (const callee of finding.through) {
        inherited ||= callee !== procedure && (yield* this.inspect(callee)).some(({ cause }) => cause === finding.cause);
      }
      if (!inherited) found.push(finding);
    }
    return found;
  }

  *effects(procedure: Procedure, depth: number): Generator<void, Combined> {
    if (this.version !== this.program.version) {
      this.version = this.program.version;
      this.combined = Array.from({ length: EFFECT_DEPTH + 1 }, () => new Map());
    }
    let result = this.combined[depth].get(procedure);
    if (!result) {
      const { own } = yield* this.know(procedure);
      const callees = yield* this.calleeEffects(depth > 0 ? own : NO_EFFECTS, depth - 1);
      const effects = combine(own, (callee) => callees.get(callee)?.effects ?? []);
      const complete = own.complete && own.passes.every(({ callee }) => callees.get(callee)?.complete);
      this.combined[depth].set(procedure, (result = { effects, key: digest(effects.map(effectKey)), complete }));
    }
    return result;
  }

  timeline(procedure: Procedure): Timeline | undefined {
    const trace = symbolicOf(this.program).trace(procedure);
    return trace && new Timeline(this.program, trace);
  }

  private *inspect(procedure: Procedure): Generator<void, readonly Finding[]> {
    const evaluated = once(() => this.timeline(procedure));
    const known = yield* this.know(procedure, evaluated);
    const callees = yield* this.calleeEffects(known.own, EFFECT_DEPTH - 1);
    const key = digest([...callees.values()].map((callee) => callee.key));
    const { checked } = known;
    const stands = ({ trail }: Finding): boolean => trail.every((note) => this.isCurrent(note.procedure));
    if (checked?.callees === key && checked.findings.every(stands)) return checked.findings;
    const plain = evaluated();
    const timeline = plain && withLargeCallees(plain, (callee) => callees.get(callee)?.effects ?? []);
    const findings = timeline ? CHECKS.flatMap((check) => check(timeline)) : [];
    known.checked = { callees: key, findings };
    this.inspections++;
    yield;
    return findings;
  }

  private *calleeEffects({ passes }: OwnEffects, depth: number): Generator<void, Map<Procedure, Combined>> {
    const effects = new Map<Procedure, Combined>();
    for (const { callee } of passes) if (!effects.has(callee)) effects.set(callee, yield* this.effects(callee, depth));
    return effects;
  }

  private *know(procedure: Procedure, evaluated = () => this.timeline(procedure)): Generator<void, Known> {
    const { version, linkVersion } = this.program;
    const hooks = hooksOf(this.program).key;
    let known = this.known.get(procedure);
    if (known && (this.hasty || (known.linkVersion === linkVersion && known.hooks === hooks))
      && (known.version === version || known.reads.every((read) => this.isCurrent(read)))) {
      known.version = version;
      return known;
    }
    const timeline = evaluated();
    const calls = timeline?.all('call') ?? [];
    const reads = new Set(calls.flatMap(({ event }) => this.program.callees(event.procedure, event.call).procedures));
    known = { linkVersion, hooks, version, reads: [...reads], own: timeline ? ownEffects(timeline) : NO_EFFECTS };
    this.known.set(procedure, known);
    yield;
    return known;
  }

  private isCurrent(procedure: Procedure): boolean {
    return this.program.definitions(procedure.ir.definition.symbol).includes(procedure);
  }
}

/** Kept per function, the texts themselves would take more memory than the effects. */
function digest(lines: readonly string[]): string {
  return lines.length === 0 ? '' : createHash('sha256').update(lines.join('\n')).digest('base64');
}
