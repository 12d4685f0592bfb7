// An evaluation as checks read it: its events in order, with those of its described callees instantiated in place.
import type { GlobalSymbol } from '../c/syntax';
import type { CType } from '../c/types';
import type { Value } from '../ir/ir';
import type { Procedure } from '../program/facts';
import type { Definition, Event, EventForm, Instance, Loop, Place, Trace } from './api';
import type { CallRecord } from './calls';
import { describe } from './describe';
import type { Evaluation } from './evaluation';
import type { Evaluations } from './evaluations';
import { Instantiation } from './instantiation';
import { read, type Source } from './memory';
import { inputNames } from './names';
import { substitution } from './operators';
import { MOST_FACTS, type Path } from './path';
import { leavesOf, storageOf } from './places';
import { rangesMeet } from './relation';
import type { Round } from './state';
import { conjuncts, Contains, type Term } from './term';
import type { Terms } from './terms';
import { outward, outwardMemory, outwardValue, reachingDefinitions } from './trail';
import { once, remembered, WIDENED, type Universe } from './universe';

/** Steps of reading back for one question, and for instantiating the events of one call. */
const QUESTION_STEPS = 5000;
const NONE: readonly never[] = [];
const POINTER: CType = { kind: 'pointer', to: { kind: 'void', size: 0, align: 1 }, size: 8, align: 8 };

/** An event with the step that it comes from. */
type Sourced = Event & { readonly from: Source; readonly application?: CallRecord['application'] };

const traces = new WeakMap<Evaluation, Trace>();

export function traceOf(evaluations: Evaluations, evaluation: Evaluation): Trace {
  return remembered(traces, evaluation, () => new EvaluationTrace(evaluations, evaluation));
}

type KeysOf<Union> = Union extends unknown ? keyof Union : never;
type FieldOf<Union, Key> = Union extends unknown ? (Key extends keyof Union ? Union[Key] : undefined) : never;
/** The fields of all kinds of event. Events are many, so they are all given this one shape. */
type Fields<Union> = { [Key in KeysOf<Union>]: FieldOf<Union, Key> };
type Setting = Pick<Sourced, 'procedure' | 'point' | 'span' | 'guard' | 'chain' | 'loops' | 'from'>;

function eventOf(
  form: EventForm,
  map: (term: Term) => Term,
  { procedure, point, span, guard, chain, loops, from }: Setting,
  instance?: Instance,
): Sourced {
  const {
    kind,
    address,
    size,
    value,
    source,
    sourceSize,
    result,
    args,
    type,
    origin,
    pointer,
    initializes,
    variable,
    call,
    callees,
    application,
  } = form as Fields<Sourced>;
  const event: Fields<Sourced> = {
    kind, procedure, point, span, guard, chain, loops, from, type, origin, pointer, initializes, variable, call, callees, application, instance,
    address: address && map(address),
    size: size && map(size),
    value: value && map(value),
    source: source && map(source),
    sourceSize: sourceSize && map(sourceSize),
    result: result && map(result),
    args: args?.map(map),
  };
  return event as Sourced;
}

const instanceOf = (event: Event): Instance | undefined => (event.kind === 'call' ? event.instance : undefined);

/** The same event with other terms. */
function mapped(event: Event, map: (term: Term) => Term, guard: Term): Event {
  return eventOf(event, map, { ...(event as Sourced), guard }, instanceOf(event));
}

class EvaluationTrace implements Trace {
  readonly procedure: Procedure;
  readonly terms: Terms;
  readonly events = once(() => this.collect());
  private readonly universe: Universe;
  private readonly names = once(() => inputNames(this.evaluation));
  private readonly guards = new Map<Path, Term>();
  private readonly firstRounds = new Map<Loop, (term: Term) => Term>();
  private readonly earlierRounds = new Map<Loop, (term: Term) => Term>();

  constructor(private readonly evaluations: Evaluations, private readonly evaluation: Evaluation) {
    this.procedure = evaluation.procedure;
    this.universe = evaluation.universe;
    this.terms = this.universe.terms;
  }

  private guardOf(path: Path): Term {
    return remembered(this.guards, path, () => {
      const conditions: Term[] = [];
      let at: Path | undefined = path;
      for (; at && !this.guards.has(at); at = at.parent) conditions.push(at.condition);
      const older = at ? this.guards.get(at)! : this.terms.true;
      return this.terms.and(older.args.length > MOST_FACTS ? this.universe.flip(WIDENED, older.time) : older, ...conditions);
    });
  }

  private collect(): Event[] {
    const { procedure } = this;
    const events: Event[] = [];
    for (const { event, step, path } of this.evaluation.occurrences) {
      const guard = this.guardOf(path);
      if (guard === this.terms.false) continue;
      const setting = {
        procedure,
        point: step.point,
        span: step.instruction.span,
        guard,
        chain: NONE,
        loops: step.rounds,
        from: { step, via: NONE },
      };
      const instance = event.kind === 'call' && event.instantiation ? this.instance(setting, [event.instantiation]) : undefined;
      events.push(eventOf(event, (term) => term, setting, instance));
      if (!instance) continue;
      this.universe.allow(QUESTION_STEPS);
      for (const inner of instance.callee.events()) {
        if (instance.term(inner.guard) === this.terms.false) continue;
        const outer = instance.event(inner);
        if (outer.guard !== this.terms.false) events.push(outer);
      }
    }
    return events;
  }

  /** `levels` leads from this function to the callee, and ends with the instantiation at `call`. */
  private instance(call: Pick<Event, 'guard' | 'chain' | 'loops'>, levels: readonly Instantiation[]): Instance {
    const { callee, application } = levels[levels.length - 1];
    const term = levels.length === 1 ? levels[0].term : (inner: Term): Term => outward(levels, inner);
    const guards = new Map<Term, Term>();
    const chain = [...call.chain, application!.site];
    const event = (inner: Event): Event => {
      const { procedure, point, span, from } = inner as Sourced;
      const nested = instanceOf(inner);
      const setting = {
        procedure,
        point,
        span,
        guard: remembered(guards, inner.guard, () => this.terms.and(call.guard, term(inner.guard))),
        chain: inner.chain.length === 0 ? chain : [...chain, ...inner.chain],
        loops:
          inner.loops.length === 0
            ? call.loops
            : [...call.loops, ...inner.loops.map((loop) => levels.reduceRight((round, level) => level.round(round), loop as Round))],
        from: { step: from.step, via: from.via.length === 0 ? levels : [...levels, ...from.via] },
      };
      return eventOf(inner, term, setting, nested && composed(nested, { term, event }));
    };
    return { callee: traceOf(this.evaluations, callee), term, event };
  }

  apply(call: Event, callee: Procedure): Instance | undefined {
    const { from: { step, via }, application } = call as Sourced;
    const evaluation = application && this.evaluations.whole(callee);
    if (!evaluation) return undefined;
    // The call is applied in the function that makes it, and carried outwards from there.
    const { universe } = via.at(-1)?.callee ?? this.evaluation;
    universe.allow(QUESTION_STEPS);
    this.universe.allow(QUESTION_STEPS);
    return this.instance(call, [...via, new Instantiation(universe, evaluation, step.state.memory, application(callee))]);
  }

  feasible(...conditions: Term[]): 'yes' | 'no' | 'unknown' {
    return this.universe.solver.consistent([this.terms.and(...conditions)]);
  }

  isApproximate(condition: Term): boolean {
    return (condition.contains & Contains.widened) !== 0;
  }

  constantOf(term: Term): bigint | undefined {
    return term.kind === 'constant' ? term.value : undefined;
  }

  places(address: Term): readonly Place[] {
    return leavesOf(this.universe, address).map(({ condition, address: value, base }) => {
      const meaning = base?.atom!.meaning;
      return {
        condition,
        base,
        offset: base ? this.terms.subtract(value, base) : value,
        storage: storageOf(base),
        parameter: meaning?.kind === 'parameter' && meaning.index >= 0 ? meaning.index : undefined,
        loadedFrom: meaning?.kind === 'load' ? meaning.address : undefined,
        input: meaning?.kind === 'parameter' || (meaning?.kind === 'load' && meaning.memory.kind === 'entry'),
      };
    });
  }

  overlap(left: Term, leftSize: Term, right: Term, rightSize: Term): Term {
    const { terms, universe } = this;
    const cases = leavesOf(universe, left).flatMap((one) => leavesOf(universe, right)
      .filter((other) => one.base && one.base === other.base)
      .map((other) => terms.and(one.condition, other.condition, rangesMeet(terms, one.address, leftSize, other.address, rightSize))));
    return cases.length === 0
      ? terms.false
      : terms.and(terms.less(terms.false, leftSize), terms.less(terms.false, rightSize), terms.or(...cases));
  }

  undefinedWhen(value: Term): Term {
    const { terms } = this;
    const done = new Map<Term, Term>();
    const when = (term: Term): Term => (!(term.contains & Contains.undefined) ? terms.false : remembered(done, term, () => {
      if (term.atom) return terms.true;
      if (term.kind !== 'choice') return terms.or(...term.args.map(when));
      return terms.choice(term.args[0], when(term.args[1]), when(term.args[2]));
    }));
    return when(value);
  }

  pointerAt(event: Event, address: Term): Term {
    const { step, via } = (event as Sourced).from;
    const { universe } = this;
    universe.allow(QUESTION_STEPS);
    return read(universe, outwardMemory(via, step.state.memory), address, { ...POINTER, size: this.procedure.ir.target === 'ILP32' ? 4 : 8 });
  }

  valueAt(event: Event, value: Value): Term {
    this.universe.allow(QUESTION_STEPS);
    return outwardValue(this.evaluation, (event as Sourced).from, value);
  }

  addressOf(symbol: GlobalSymbol): Term {
    return this.universe.global(symbol);
  }

  earlier(event: Event, loop: Loop): Event {
    const { terms, universe } = this;
    const { counter, first, last } = loop as Round;
    const rename = remembered(this.earlierRounds, loop, () => {
      const map = substitution(terms, (atom): Term => {
        const { meaning } = atom.atom!;
        if (atom.time > last) return atom;
        return universe.copy(atom, meaning.kind === 'load' ? { meaning: { ...meaning, address: map(meaning.address) } } : {});
      }, first);
      return map;
    });
    return mapped(event, rename, terms.and(rename(event.guard), terms.less(rename(counter), counter)));
  }

  firstRound(event: Event, loop: Loop): Event {
    const { terms, universe } = this;
    const { counter, first, last } = loop as Round;
    universe.allow(QUESTION_STEPS);
    const start = remembered(this.firstRounds, loop, () => {
      const map = substitution(terms, (atom): Term => {
        const { meaning, initial } = atom.atom!;
        if (atom === counter) return terms.false;
        if (initial && atom.time === first) return initial();
        if (meaning.kind !== 'load' || atom.time > last) return atom;
        const { memory, type } = meaning;
        const address = map(meaning.address);
        if (memory.kind === 'havoc' && memory.time === first) return read(universe, memory.previous, address, type);
        const again = address === meaning.address ? atom : read(universe, memory, address, type);
        return again.atom?.meaning.kind === 'load' && again.atom.meaning.memory.time === first ? map(again) : again;
      }, first);
      return map;
    });
    return mapped(event, start, start(event.guard));
  }

  describe(condition: Term, given?: Term): string | undefined {
    return describe(this.universe, condition, given ? conjuncts(given) : [], this.names());
  }

  trail(event: Event, value: Value): Definition[] {
    this.universe.allow(QUESTION_STEPS);
    return reachingDefinitions(this.evaluation, (event as Sourced).from, value, conjuncts(event.guard));
  }
}

/** An instance in a callee, as that callee's caller sees it. */
function composed(inner: Instance, outer: Omit<Instance, 'callee'>): Instance {
  return { callee: inner.callee, term: (term) => outer.term(inner.term(term)), event: (event) => outer.event(inner.event(event)) };
}
