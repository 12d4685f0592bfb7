// The state at the head of an arbitrary round of a loop: from recurrences where the loop is small enough to evaluate twice,
// and otherwise with all that it may change forgotten.
import type { Call, FunctionIR, Instruction, Point, Terminator, Value, Variable } from '../ir/ir';
import { someValue, valuesOf } from '../ir/walk';
import type { Region, Regions } from '../program/facts';
import { EVERYTHING, type Clobber, type Damage, type Memory } from './memory';
import { replacing } from './operators';
import { assume, factsOf } from './path';
import { regionOf } from './places';
import { Recurrences } from './recurrences';
import { lookUp, unknownValue, type Registers, type Round, type State } from './state';
import { assignedIn, type LoopShape } from './structure';
import type { Term } from './term';
import { HIGHEST_ADDRESS, once, remembered, type Universe } from './universe';

export interface Closure {
  readonly head: State;
  readonly round: Round;
  /** A state that leaves the loop, as what follows sees it. */
  readonly leave: (state: State) => State;
}

/** Forgets the registers that the loop assigns, and the memory in `damage`. */
function forget(
  universe: Universe,
  loop: LoopShape,
  entry: State,
  damage: () => Damage,
): { state: State; time: number; variables: Map<Term, Variable> } {
  const time = universe.tick();
  const point: Point = { block: loop.head, index: 0 };
  const atoms = new Map<Variable, Term>();
  const variables = new Map<Term, Variable>();
  const valueOf = (variable: Variable): Term => remembered(atoms, variable, () => {
    const atom = unknownValue(universe, variable, point, time);
    atom.atom!.initial = () => lookUp(universe, entry.registers, variable);
    variables.set(atom, variable);
    return atom;
  });
  const registers: Registers = { kind: 'loop', previous: entry.registers, assigned: assignedIn(universe.procedure.ir, loop.blocks), valueOf };
  const memory: Memory = { kind: 'havoc', previous: entry.memory, since: time, time, damage };
  return { state: { registers, memory, path: entry.path }, time, variables };
}

export function widen(universe: Universe, loop: LoopShape, entry: State): Closure {
  const { state, time } = forget(universe, loop, entry, once(() => ({ extents: [], clobbers: [loopClobber(universe, loop)] })));
  const counter = universe.number({ kind: 'counter' }, 0n, HIGHEST_ADDRESS, time);
  return { head: state, round: { counter, first: time, last: time }, leave: (exit) => exit };
}

/** `goRound` evaluates the body and gives the state that returns to the head. Undefined when none does. */
export function close(universe: Universe, loop: LoopShape, entry: State, goRound: (head: State) => State | undefined): Closure | undefined {
  const { terms } = universe;
  const probe = forget(universe, loop, entry, () => EVERYTHING);
  const back = goRound(probe.state);
  if (!back) return undefined;
  const recurrences = new Recurrences(universe, {
    time: probe.time,
    entry,
    back,
    memory: probe.state.memory,
    registerCell: (atom) => {
      const variable = probe.variables.get(atom);
      return variable && { initial: lookUp(universe, entry.registers, variable), next: lookUp(universe, back.registers, variable) };
    },
  });
  const { counter, time } = recurrences;
  const unsolved = probe.state.registers as Extract<Registers, { kind: 'loop' }>;
  const registers: Registers = { ...unsolved, valueOf: (variable) => recurrences.valueOf(unsolved.valueOf(variable)) };
  const memory: Memory = {
    kind: 'havoc',
    previous: entry.memory,
    since: probe.time,
    time,
    damage: once(() => recurrences.damage()),
    solved: (address, type) => recurrences.solved(address, type),
  };
  const path = assume(terms, entry.path, recurrences.invariant()) ?? entry.path;
  const leave = (exit: State): State => {
    const trips = recurrences.tripCount(factsOf(exit.path, path));
    if (!trips) return exit;
    const finish = replacing(terms, counter, trips);
    return {
      registers: { kind: 'exit', previous: exit.registers, finish },
      memory: { kind: 'exit', previous: exit.memory, finish, time: universe.tick() },
      path: exit.path,
    };
  };
  return { head: { registers, memory, path }, round: { counter, first: time, last: time }, leave };
}

/** What a loop's instructions may write, as far as the IR tells. */
interface Writes {
  readonly calls: Call[];
  readonly stores: { point: Point; pointer: Value; size: number }[];
  synchronizes: boolean;
  resumes: boolean;
  /** Where `stores` may go. Every slice of a large function asks again. */
  readonly regions: WeakMap<Regions, Region[]>;
}

const writesByLoop = new WeakMap<LoopShape, Writes>();

function writesIn(ir: FunctionIR, loop: LoopShape): Writes {
  const writes: Writes = { calls: [], stores: [], synchronizes: false, resumes: false, regions: new WeakMap() };
  for (const block of loop.blocks) {
    const { instructions, terminator } = ir.blocks[block];
    writes.synchronizes ||= synchronizes(terminator) || instructions.some(synchronizes);
    instructions.forEach((instruction, index) => {
      writes.resumes ||= instruction.op === 'intrinsic' && instruction.name === 'resume';
      if (instruction.op === 'call') writes.calls.push(instruction);
      const [pointer, size] = written(instruction) ?? [];
      if (pointer) writes.stores.push({ point: { block, index }, pointer, size: size || Infinity });
    });
  }
  return writes;
}

/** Asks the graphs. */
function loopClobber(universe: Universe, loop: LoopShape): Clobber {
  return (place, size) => {
    const { procedure: { ir }, regions } = universe;
    const writes = remembered(writesByLoop, loop, () => writesIn(ir, loop));
    const { calls, stores, synchronizes, resumes } = writes;
    const targets = remembered(writes.regions, regions, () => []);
    const region = regionOf(universe, place);
    return resumes || (synchronizes && regions.isShared(region)) || calls.some((call) => regions.callMayWrite(call, region, size))
      || stores.some((store, index) =>
        regions.mayOverlap(region, size, (targets[index] ??= regions.valueAt(store.point, store.pointer)), store.size));
  };
}

function synchronizes(step: Instruction | Terminator): boolean {
  if (step.op === 'intrinsic' && (step.name === 'unknown' || step.name === 'synchronize')) return true;
  return valuesOf(step).some((value) => someValue(value, ({ kind, type }) => kind === 'load' && (type.volatile || type.atomic) === true));
}

/** The address that an instruction itself writes to, with the size where that is constant. */
function written(instruction: Instruction): [Value | undefined, number?] | undefined {
  switch (instruction.op) {
    case 'store': return [instruction.address, instruction.bits ? undefined : instruction.type.size];
    case 'copy':
    case 'fill': return [instruction.to, instruction.size.kind === 'constant' ? Number(instruction.size.value) : undefined];
    case 'call': return [instruction.resultAddress];
    case 'intrinsic': return instruction.name === 'write' ? [instruction.args[0]] : undefined;
    default: return undefined;
  }
}
