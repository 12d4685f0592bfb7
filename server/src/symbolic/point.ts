// The answers at one point of one function. Each is the graphs' answer, sharpened by the states in which runs reach the point.
import type { CType } from '../c/types';
import type { Point, Value } from '../ir/ir';
import type { Procedure } from '../program/facts';
import type { Definition, PointState, Relation, Target } from './api';
import { Callers, type CallersVerdict } from './callers';
import { contextsOf, UNKNOWN, type Contexts } from './contexts';
import { describe } from './describe';
import type { Evaluation } from './evaluation';
import type { Evaluations } from './evaluations';
import { currentNames } from './names';
import { factsOf } from './path';
import { leavesOf, storageOf } from './places';
import { Assumptions, compare, type Comparison, type Side } from './relation';
import type { Step } from './state';
import type { Term } from './term';
import { reachingDefinitions } from './trail';
import { once, remembered } from './universe';
import { Values } from './values';

/** Steps of reading back for one question. */
const QUESTION_STEPS = 5000;

/** One state at the point. */
class Visit {
  readonly assumptions: Assumptions;
  readonly names = once(() => currentNames(this.evaluation, this.step, this.token));
  readonly callers: () => Callers;
  private readonly texts = new Map<Term, string>();
  private readonly terms = new Map<Value, Term>();

  constructor(evaluations: Evaluations, readonly evaluation: Evaluation, readonly step: Step, readonly token: number) {
    this.assumptions = new Assumptions(evaluation.universe, factsOf(step.state.path));
    this.callers = once(() => new Callers(evaluations, evaluation, this.assumptions.facts));
  }

  termOf(value: Value): Term {
    const { universe } = this.evaluation;
    universe.allow(QUESTION_STEPS);
    return remembered(this.terms, value, () => new Values(universe, this.step.state, this.step.point).of(value));
  }

  describe(condition: Term): string | undefined {
    if (condition.kind === 'constant') return undefined;
    return (
      remembered(this.texts, condition, () => describe(this.evaluation.universe, condition, this.assumptions.facts, this.names()) ?? '') ||
      undefined
    );
  }

  /** "`p` may alias `q` when `p == q`" says nothing. */
  describeOverlap(condition: Term, ...sides: Side[]): string | undefined {
    const text = this.describe(condition);
    const isSide = (operand: string): boolean => sides.some(({ address }) => this.names().of(address)?.text === operand);
    return text?.split(/ (?:==|<=?|>=?) /).filter(isSide).length === 2 && !/&&|\|\|/.test(text) ? undefined : text;
  }
}

export class PointAnswers implements PointState {
  readonly exhausted: boolean;
  readonly reachable: boolean;
  private readonly visits: readonly Visit[];
  private readonly evaluated: boolean;

  constructor(private readonly evaluations: Evaluations, private readonly procedure: Procedure, private readonly point: Point, token?: number) {
    const { partial, evaluate } = evaluations.around(procedure, point);
    const evaluation = evaluate();
    const steps = evaluation?.stepsAt(point).filter(({ state }) => evaluation.universe.solver.consistent(factsOf(state.path)) !== 'no') ?? [];
    this.visits = steps.map((step) => new Visit(evaluations, evaluation!, step, token ?? step.instruction.span.first));
    this.evaluated = evaluation !== undefined;
    this.exhausted = !evaluation || evaluation.exhausted || partial;
    this.reachable = !evaluation || steps.length > 0;
  }

  relate(left: Value, leftSize: number, right: Value, rightSize: number): Relation {
    const regions = this.evaluations.program.regions(this.procedure);
    const [leftRegion, rightRegion] = [left, right].map((value) => regions.valueAt(this.point, value));
    const apartInGraphs = !regions.mayOverlap(leftRegion, leftSize, rightRegion, rightSize);
    const relations = this.visits.map((visit) => {
      const first = { address: visit.termOf(left), size: leftSize, region: leftRegion };
      const second = { address: visit.termOf(right), size: rightSize, region: rightRegion };
      const here = compare(visit.assumptions, first, second, apartInGraphs);
      const askCallers = here.verdict === 'may' && here.upToCallers &&
        (here.traced || this.evaluations.scale > 1 || pointAtLikeThings(left.type, right.type));
      return relationOf(here, askCallers ? visit.callers().relate(first, second) : here, () =>
        visit.describeOverlap(here.condition, first, second),
      );
    });
    if (relations.length === 0) return { verdict: apartInGraphs ? 'no' : 'may', traced: false, sameObject: false };
    return relations.length === 1 ? relations[0] : combined(relations);
  }

  targets(pointer: Value): Target[] {
    if (this.visits.length === 0) return [{ storage: 'unknown' }];
    return this.visits.flatMap((visit) => {
      const { assumptions, evaluation: { universe } } = visit;
      const leaves = leavesOf(universe, assumptions.rewrite(visit.termOf(pointer))).filter((leaf) => assumptions.allows(leaf.condition));
      return leaves.map(({ address, base, condition }): Target => {
        const storage =
          address === universe.terms.false
            ? 'null'
            : base?.atom!.meaning.kind === 'undefined'
              ? 'undefined'
              : (storageOf(base) ?? 'unknown');
        const offset =
          typeof storage === 'string'
            ? undefined
            : universe.solver.constantOf(universe.terms, universe.terms.subtract(address, base!), assumptions.facts);
        return {
          storage,
          offset: offset === undefined ? undefined : Number(offset),
          condition: leaves.length > 1 && this.visits.length === 1 ? visit.describe(condition) : undefined,
        };
      });
    });
  }

  trail(value: Value, other?: Value): Definition[] {
    const trails = this.visits.map((visit) => {
      const { assumptions, evaluation, step } = visit;
      const side = (pointer: Value): Side => ({
        address: visit.termOf(pointer),
        size: (pointer.type.kind === 'pointer' && pointer.type.to.size) || 1,
      });
      const overlap = other && compare(assumptions, side(value), side(other), false);
      const facts = overlap && overlap.verdict !== 'no' ? [overlap.condition, ...assumptions.facts] : assumptions.facts;
      return reachingDefinitions(evaluation, { step, via: [] }, value, facts);
    });
    return trails.flat().filter((definition, index, all) => all.findIndex(({ instruction }) => instruction === definition.instruction) === index);
  }

  contexts(values: readonly Value[]): Contexts {
    if (!this.evaluated) return { contexts: [{ condition: 'true', values: values.map(() => UNKNOWN) }], exact: false };
    const all = this.visits.map((visit) =>
      contextsOf(
        visit.evaluation,
        visit.step,
        visit.token,
        values.map((value) => ({ value, term: visit.termOf(value) })),
      ),
    );
    return { contexts: all.flatMap(({ contexts }) => contexts), exact: !this.exhausted && all.every(({ exact }) => exact) };
  }
}

/** Callers are costly to evaluate, and hardly ever tie or part pointers to unlike things where the graphs could not. */
function pointAtLikeThings(left: CType, right: CType): boolean {
  if (left.kind !== 'pointer' || right.kind !== 'pointer') return true;
  const [one, other] = [innermost(left.to), innermost(right.to)];
  if (one.kind === 'void' || other.kind === 'void') return true;
  return one.kind === 'record' && other.kind === 'record'
    ? one.record.tag === other.record.tag
    : one.kind !== 'record' && other.kind !== 'record';
}

const innermost = (type: CType): CType => (type.kind === 'array' ? innermost(type.element) : type);

function relationOf({ verdict, traced, sameObject, distance }: Comparison, outer: CallersVerdict, condition: () => string | undefined): Relation {
  if (verdict !== 'may') return { verdict, traced, sameObject, distance };
  if (outer.verdict === 'no') return { verdict: 'no', traced: false, sameObject, distance };
  if (outer.verdict === 'must')
    return { verdict: 'must', traced: true, sameObject: true, distance: 0, caller: traced ? undefined : outer.caller };
  return {
    verdict,
    traced: traced || outer.caller !== undefined,
    sameObject,
    distance,
    caller: traced ? undefined : outer.caller,
    get condition() {
      return condition();
    },
  };
}

/** What holds in all of several states. */
function combined(relations: readonly Relation[]): Relation {
  const shared = <Key extends keyof Relation>(key: Key, among = relations): Relation[Key] | undefined =>
    (among.length > 0 && among.every((relation) => relation[key] === among[0][key]) ? among[0][key] : undefined);
  return {
    verdict: shared('verdict') ?? 'may',
    condition: shared('condition', relations.filter(({ verdict }) => verdict !== 'no')),
    caller: relations.find(({ caller }) => caller)?.caller,
    traced: relations.some(({ traced }) => traced),
    sameObject: shared('sameObject') ?? false,
    distance: shared('distance'),
  };
}
