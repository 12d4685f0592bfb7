// One function, or a window of it, evaluated for arbitrary inputs along its path expression. The result serves three ways: as
// the states at its points, as the events that checks read, and as its description for its callers.
import type { CType } from '../c/types';
import type { Call, Point, Terminator, Variable } from '../ir/ir';
import type { Procedure, ProgramFacts } from '../program/facts';
import type { EventForm } from './api';
import { isComputed } from './arithmetic';
import { CallEvaluator, type CallRecord, type Callees } from './calls';
import { Instantiation } from './instantiation';
import { InstructionEvaluator, synchronize } from './instructions';
import { close, widen, type Closure } from './loops';
import { WHOLE_OBJECT, type Memory } from './memory';
import { assume, emptyPath, type Path } from './path';
import { join, lookUp, RESULT_ID, unknownValue, type Round, type State, type Step } from './state';
import { assignedIn, isWidened, wholeFunction, type Element, type LoopShape, type Window } from './structure';
import type { Term } from './term';
import { BODY_STARTS, FREE, remembered, Universe, WIDENED } from './universe';
import { Values } from './values';

/** Steps granted per instruction. Real functions take about 10; past the grant, reads stop looking back. */
const STEPS_PER_INSTRUCTION = 60;
const BASE_STEPS = 5000;
/** Entries into nested irreducible loops multiply the work. At this multiple of the grant, the evaluation is given up. */
const OVERDRAFT = 3;

export class BudgetExceeded extends Error {}

export interface Environment extends Callees {
  readonly program: ProgramFacts;
  /** The evaluation of a global's only initialiser, if it is small and simple. */
  initializer(global: Term): Evaluation | undefined;
}

interface Occurrence {
  readonly event: Exclude<EventForm, { kind: 'call' }> | CallRecord;
  readonly step: Step;
  readonly path: Path;
}

/** The states that wait at each block. */
type Waiting = Map<number, State[]>;

export class Evaluation {
  readonly universe: Universe;
  readonly parameters: readonly Term[];
  readonly occurrences: Occurrence[] = [];
  /** The state in which it returns, if it can. */
  readonly exit: State | undefined;
  readonly resultType: CType | undefined;
  /** The time on its clock when it ended. */
  readonly duration: number;
  readonly exhausted: boolean;
  /** By block, one list of steps per visit: the part of an irreducible loop that is entered from the side has two. */
  private readonly visits = new Map<number, Step[][]>();
  private readonly returns: State[] = [];
  readonly resultRegister: Variable | undefined;
  private readonly wanted: ReadonlySet<number> | undefined;
  private rounds: readonly Round[] = [];
  private probing = 0;

  constructor(
    private readonly environment: Environment,
    readonly procedure: Procedure,
    readonly weight: number,
    window: Window = wholeFunction(procedure.ir),
  ) {
    const { ir } = procedure;
    const initials = new Map<Term, Memory | null>();
    const initialMemory = (global: Term): Memory | undefined =>
      remembered(initials, global, () => this.initialMemory(global) ?? null) ?? undefined;
    const universe = (this.universe = new Universe(
      environment.program,
      procedure,
      BASE_STEPS + STEPS_PER_INSTRUCTION * weight,
      environment.presumes === 'apart',
      initialMemory,
    ));
    this.parameters = ir.parameters.map(({ type }, index) =>
      universe.fresh({ kind: 'parameter', index }, type, () => universe.regions.parameter(index), 0),
    );
    const returns = ir.definition.kind === 'function' ? ir.definition.type.returns : undefined;
    this.resultType = returns?.kind === 'void' || returns?.kind === 'record' ? undefined : returns;
    this.resultRegister = this.resultType && { id: RESULT_ID, type: this.resultType, inMemory: false };

    this.wanted = window === wholeFunction(ir) ? undefined : new Set(window.blocks);
    const waiting: Waiting = new Map();
    this.visit(window.entry, this.entryState(window), waiting);
    this.run(window.elements(), waiting);
    this.exit = this.returns.length > 0 ? join(universe, this.returns, { block: 0, index: 0 }) : undefined;
    this.duration = universe.tick();
    this.exhausted = universe.exhausted;
  }

  result(): Term {
    return lookUp(this.universe, this.exit!.registers, this.resultRegister!);
  }

  /** One occurrence per visit and target. */
  callsAt(call: Call): (Occurrence & { event: CallRecord })[] {
    return this.occurrences.filter(
      (occurrence): occurrence is Occurrence & { event: CallRecord } => occurrence.event.kind === 'call' && occurrence.event.call === call,
    );
  }

  /** None when no run gets there. */
  stepsAt({ block, index }: Point): Step[] {
    return (this.visits.get(block) ?? []).flatMap((steps) => steps[index] ?? []);
  }

  private entryState({ entry }: Window): State {
    const { universe, procedure } = this;
    const { ir } = procedure;
    const values = new Map<Variable, Term>();
    const reassigned = entry === 0 ? undefined : assignedIn(ir, wholeFunction(ir).blocks);
    ir.parameters.forEach((parameter, index) => reassigned?.has(parameter) || values.set(parameter, this.parameters[index]));
    const valueOf = (variable: Variable): Term => remembered(values, variable, () => {
      if (variable === ir.resultPointer) return universe.fresh({ kind: 'parameter', index: -1 }, variable.type, undefined, 0);
      return entry === 0
        ? universe.fresh({ kind: 'undefined' }, variable.type, undefined, BODY_STARTS)
        : unknownValue(universe, variable, { block: entry, index: 0 }, BODY_STARTS);
    });
    const memory: Memory =
      entry === 0 ? { kind: 'entry', time: 0, pristine: universe.program.startsProgram(procedure) } : { kind: 'entry', time: BODY_STARTS };
    return { registers: { kind: 'entry', valueOf }, memory, path: emptyPath(universe.terms) };
  }

  private initialMemory(global: Term): Memory | undefined {
    const { universe } = this;
    const initializer = this.environment.initializer(global);
    if (!initializer?.exit) return undefined;
    const extent = { address: global, size: universe.terms.constant(WHOLE_OBJECT) };
    const zeros: Memory = { kind: 'fill', previous: { kind: 'entry', time: 0 }, time: 0, extent, byte: universe.terms.false };
    return new Instantiation(universe, initializer, zeros).memory(initializer.exit.memory);
  }

  private take(waiting: Waiting, block: number): State | undefined {
    const states = waiting.get(block);
    waiting.delete(block);
    return states && this.wanted?.has(block) !== false ? join(this.universe, states, { block, index: 0 }) : undefined;
  }

  private run(elements: readonly Element[], waiting: Waiting): void {
    for (const element of elements) {
      if (typeof element !== 'number') this.runLoop(element, waiting);
      else {
        const state = this.take(waiting, element);
        if (state) this.visit(element, state, waiting);
      }
    }
  }

  /**
   * Leaves an irreducible loop with one entry: the states that enter its body run on to its head first. A widened head forgets what
   * the way there changes, so it takes them as they are; those of their runs that stop short of it are returned, to join its round.
   */
  private enterFromTheSide(loop: LoopShape, waiting: Waiting): Waiting {
    const { universe } = this;
    const stoppingShort: Waiting = new Map();
    const sides = waiting.size > Number(waiting.has(loop.head)) ? loop.blocks.filter((block) => block !== loop.head && waiting.has(block)) : [];
    if (sides.length === 0) return stoppingShort;
    if (!isWidened(loop) || this.wanted?.has(loop.head) === false) {
      this.run(loop.body, waiting);
      return stoppingShort;
    }
    const arrives = universe.flip(WIDENED);
    const under = (state: State, condition: Term): State => ({ ...state, path: assume(universe.terms, state.path, condition)! });
    for (const block of sides) {
      for (const state of waiting.get(block)!) {
        send(waiting, loop.head, under(state, arrives));
        send(stoppingShort, block, under(state, universe.terms.not(arrives)));
      }
      waiting.delete(block);
    }
    return stoppingShort;
  }

  private runLoop(loop: LoopShape, waiting: Waiting): void {
    const { universe } = this;
    const stoppingShort = this.enterFromTheSide(loop, waiting);
    const entry = this.take(waiting, loop.head);
    if (!entry) return;
    const goRound = (head: State): { back: State | undefined; exits: Waiting } => {
      const exits: Waiting = new Map(stoppingShort);
      this.visit(loop.head, head, exits);
      this.run(loop.body, exits);
      return { back: this.take(exits, loop.head), exits };
    };
    const probe = (head: State): State | undefined => {
      this.probing++;
      const { back } = goRound(head);
      this.probing--;
      return back;
    };
    const closure: Closure | undefined = isWidened(loop) ? widen(universe, loop, entry) : close(universe, loop, entry, probe);
    const outer = this.rounds;
    if (closure) this.rounds = [...outer, closure.round];
    const { back, exits } = goRound(closure?.head ?? entry);
    this.rounds = outer;
    if (closure) {
      const { registers, memory } = closure.head;
      if (registers.kind === 'loop') registers.back = back?.registers;
      if (memory.kind === 'havoc') memory.back = back?.memory;
      closure.round.last = universe.tick();
    }
    for (const [block, states] of exits) for (const state of states) send(waiting, block, closure ? closure.leave(state) : state);
  }

  private visit(block: number, start: State, waiting: Waiting): void {
    const { universe } = this;
    const { instructions, terminator } = this.procedure.ir.blocks[block];
    if (universe.steps > OVERDRAFT * universe.limit) throw new BudgetExceeded();
    const steps: Step[] = [];
    if (!this.probing) remembered(this.visits, block, () => []).push(steps);
    let state: State | undefined = start;
    for (let index = 0; state; index++) {
      const instruction = instructions[index] ?? terminator;
      const step: Step = { point: { block, index }, instruction, state, rounds: this.rounds };
      steps.push(step);
      universe.steps++;
      const record = (event: Occurrence['event'], path = step.state.path): void =>
        void (this.probing || this.occurrences.push({ event, step, path }));
      const values: Values = new Values(universe, state, step.point, record as (event: EventForm) => void);
      if (index === instructions.length) return this.leave(terminator, step, values, waiting);
      const own = instructions[index];
      state = own.op === 'call'
        ? new CallEvaluator(universe, this.environment, step, own, values, record).run()
        : new InstructionEvaluator(universe, step, values, record as (event: EventForm) => void).run(own);
      if (state && values.synchronized) state = synchronize(universe, state);
    }
  }

  private leave(terminator: Terminator, step: Step, values: Values, waiting: Waiting): void {
    const { universe } = this;
    const { terms } = universe;
    const edges = this.edges(terminator, values);
    let { state } = step;
    if (terminator.op === 'return') {
      const value = terminator.value && this.resultType && values.as(terminator.value, this.resultType);
      this.occurrences.push({ event: { kind: 'return', value }, step, path: state.path });
      if (value) state = { ...state, registers: { kind: 'assign', previous: state.registers, variable: this.resultRegister!, value, step } };
    }
    if (values.synchronized) state = synchronize(universe, state);
    if (terminator.op === 'return') this.returns.push(state);
    for (const [target, condition] of edges) {
      const path = assume(terms, state.path, condition);
      if (path) send(waiting, target, path === state.path ? state : { registers: state.registers, memory: state.memory, path });
    }
  }

  /** The conditions exclude each other. */
  private edges(terminator: Terminator, values: Values): [target: number, condition: Term][] {
    const { universe } = this;
    const { terms } = universe;
    switch (terminator.op) {
      case 'jump': return [[terminator.target, terms.true]];
      case 'branch': {
        const condition = values.condition(terminator.condition);
        return [[terminator.then, condition], [terminator.otherwise, terms.not(condition)]];
      }
      case 'switch': {
        const subject = values.of(terminator.value);
        const value = isComputed(terminator.value.type) ? subject : universe.number(FREE, -WHOLE_OBJECT, WHOLE_OBJECT);
        const between = (low: Term, high: Term): Term =>
          low === high ? terms.equal(value, low) : terms.and(terms.atMost(low, value), terms.atMost(value, high));
        const arms = new Map<number, Term[]>();
        for (const { low, high, target } of terminator.cases)
          remembered(arms, target, () => []).push(between(terms.constant(low), terms.constant(high)));
        const edges = [...arms].map(([target, tests]): [number, Term] => [target, terms.or(...tests)]);
        return [...edges, [terminator.otherwise, terms.and(...edges.map(([, condition]) => terms.not(condition)))]];
      }
      case 'choose': {
        const picked = universe.number(FREE, 0n, BigInt(terminator.targets.length));
        const last = terminator.targets.length - 1;
        return terminator.targets.map((target, index) => {
          const position = terms.constant(BigInt(index));
          return [target, index === last ? terms.atMost(position, picked) : terms.equal(picked, position)];
        });
      }
      case 'return':
      case 'unreachable': return [];
    }
  }
}

function send(waiting: Waiting, block: number, state: State): void {
  remembered(waiting, block, () => []).push(state);
}
