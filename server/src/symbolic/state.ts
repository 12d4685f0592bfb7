// A context: registers, memory and a path condition. States are immutable and share their history.
// Registers are a chain of assignments that is read back on demand, so a join merges only the variables that are used later.
import type { Instruction, Point, Terminator, Variable } from '../ir/ir';
import type { Region } from '../program/facts';
import type { Instantiation } from './instantiation';
import { forkOf, type Memory } from './memory';
import { gated, joinPaths, type Path } from './path';
import { alternatives } from './places';
import type { Term } from './term';
import { remembered, WIDENED, type Universe } from './universe';

/** A heavier merged value keeps its alternatives but loses their conditions; a number becomes an unknown. */
const HEAVIEST_VALUE = 200;
const MOST_ALTERNATIVES = 8;
/** Joins looked through for one variable, which bounds the native stack. */
const DEEPEST_JOIN = 400;

/** The id of the register, in no IR, that a `return` assigns. */
export const RESULT_ID = -1;

export interface State {
  readonly registers: Registers;
  readonly memory: Memory;
  readonly path: Path;
}

/** One loop of one evaluation. The atoms of a round are born from time `first` to `last`. */
export interface Round {
  readonly counter: Term;
  readonly first: number;
  last: number;
}

/** One execution of an instruction, with the state before it. */
export interface Step {
  readonly point: Point;
  readonly instruction: Instruction | Terminator;
  readonly state: State;
  readonly rounds: readonly Round[];
}

export type Registers =
  | { readonly kind: 'entry'; readonly valueOf: (variable: Variable) => Term }
  | {
    readonly kind: 'assign';
    readonly previous: Registers;
    readonly variable: Variable;
    readonly value: Term;
    readonly step: Step;
    readonly callee?: Instantiation;
  }
  | {
    readonly kind: 'join';
    readonly arms: readonly Registers[];
    readonly gates: readonly Term[];
    readonly point: Point;
    readonly time: number;
    readonly merged: Map<Variable, Term>;
  }
  /** A loop's head; `back` is what the round ends with. */
  | {
    readonly kind: 'loop';
    readonly previous: Registers;
    readonly assigned: ReadonlySet<Variable>;
    readonly valueOf: (variable: Variable) => Term;
    back?: Registers;
  }
  /** A loop's exit, where `finish` puts the trip count for the counter. */
  | { readonly kind: 'exit'; readonly previous: Registers; readonly finish: (term: Term) => Term };

export function lookUp(universe: Universe, registers: Registers, variable: Variable, depth = 0): Term {
  for (let at = registers; ; at = at.previous) {
    switch (at.kind) {
      case 'entry': return at.valueOf(variable);
      case 'assign':
        if (at.variable === variable) return at.value;
        break;
      case 'loop':
        if (at.assigned.has(variable)) return at.valueOf(variable);
        break;
      case 'exit':
        return depth < DEEPEST_JOIN
          ? at.finish(lookUp(universe, at.previous, variable, depth + 1))
          : universe.fresh(WIDENED, variable.type);
      case 'join': {
        const { arms, gates, point, time } = at;
        return remembered(at.merged, variable, () => {
          universe.steps++;
          const values = depth < DEEPEST_JOIN ? arms.map((arm) => lookUp(universe, arm, variable, depth + 1)) : undefined;
          const merged = values && (gated(universe.terms, gates, values, HEAVIEST_VALUE) ?? anyOf(universe, values, time));
          return merged ?? unknownValue(universe, variable, point, time);
        });
      }
    }
  }
}

/** One of the alternatives of `values`, under unknown conditions. */
export function anyOf(universe: Universe, values: readonly Term[], time: number): Term | undefined {
  const distinct = new Set<Term>();
  for (const value of new Set(values)) {
    const split = alternatives(universe.terms, value, MOST_ALTERNATIVES, () => true);
    for (const alternative of split ?? []) distinct.add(alternative.value);
    if (!split || distinct.size > MOST_ALTERNATIVES) return undefined;
  }
  const any = [...distinct].reduce((rest, value) => universe.terms.choice(universe.flip(WIDENED, time), value, rest));
  return any.weight > HEAVIEST_VALUE / 2 ? undefined : any;
}

/** What the graphs alone know of a register at `point`. */
export function unknownValue(universe: Universe, variable: Variable, point: Point, time: number): Term {
  const region = (): Region => universe.regions.valueAt(point, { kind: 'read', variable, type: variable.type });
  return universe.fresh(WIDENED, variable.type, variable.id === RESULT_ID ? undefined : region, time);
}

/** Merges the states that meet at `point` into one with guarded values. */
export function join(universe: Universe, states: readonly State[], point: Point): State {
  if (states.length === 1) return states[0];
  const time = universe.tick();
  const { path, gates } = joinPaths(universe, states.map((state) => state.path), time);
  const [first] = states;
  const arms = states.map((state) => state.memory);
  const fork = arms.reduce(forkOf);
  return {
    path,
    registers: states.every((state) => state.registers === first.registers)
      ? first.registers
      : { kind: 'join', arms: states.map((state) => state.registers), gates, point, time, merged: new Map() },
    memory: arms.every((arm) => arm === fork) ? fork : { kind: 'join', arms, gate: (arm) => gates[arm], fork, since: fork.time + 1, time },
  };
}
