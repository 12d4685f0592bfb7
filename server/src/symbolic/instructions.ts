// The effect of one instruction, other than a call, on a state.
import type { CType } from '../c/types';
import type { Call, Instruction, Value, Variable } from '../ir/ir';
import type { Region } from '../program/facts';
import type { EventForm } from './api';
import { callClobber, sharedClobber } from './calls';
import { EVERYTHING, read, STRING_LENGTH, WHOLE_OBJECT, type Damage, type Memory, type Source } from './memory';
import type { State, Step } from './state';
import type { Term } from './term';
import { FREE, type Universe } from './universe';
import { bitFieldBytes, type Values } from './values';

type Of<Op extends Instruction['op']> = Extract<Instruction, { op: Op }>;

/** After this, other threads and unknown code may have written whatever they can reach. */
export function synchronize(universe: Universe, state: State): State {
  const damage = { extents: [], clobbers: [sharedClobber(universe)] };
  return { ...state, memory: { kind: 'havoc', previous: state.memory, since: Infinity, time: universe.tick(), damage: () => damage } };
}

export class InstructionEvaluator {
  private readonly state: State;

  constructor(
    private readonly universe: Universe,
    private readonly step: Step,
    private readonly values: Values,
    private readonly record: (event: EventForm) => void,
  ) {
    this.state = step.state;
  }

  run(instruction: Exclude<Instruction, Call>): State {
    const { universe, values, state } = this;
    switch (instruction.op) {
      case 'assign': return this.assign(state, instruction.variable, values.as(instruction.value, instruction.variable.type));
      case 'store': return this.store(instruction);
      case 'copy': {
        const { type, target: origin } = instruction;
        const [address, from, size] = [instruction.to, instruction.from, instruction.size].map((value) => values.of(value));
        this.record({ kind: 'read', address: from, size, type, pointer: instruction.from });
        this.record({ kind: 'write', address, size, type, origin, pointer: instruction.to, initializes: instruction.initializes === true });
        const extent = type ? values.extent(instruction.to, address, size) : { address, size };
        return this.with({ kind: 'copy', previous: state.memory, time: universe.tick(), extent, source: this.source(), from });
      }
      case 'fill': {
        const [address, byte, size] = [instruction.to, instruction.byte, instruction.size].map((value) => values.of(value));
        this.record({ kind: 'write', address, size, pointer: instruction.to, initializes: instruction.initializes === true });
        return this.with({ kind: 'fill', previous: state.memory, time: universe.tick(), extent: { address, size }, source: this.source(), byte });
      }
      case 'declare': {
        const { variable } = instruction;
        if (!variable.inMemory) return this.assign(state, variable, universe.fresh({ kind: 'undefined' }, variable.type));
        return this.with({ kind: 'birth', previous: state.memory, time: universe.tick(), object: universe.local(variable) });
      }
      case 'end':
        this.record({ kind: 'end', address: universe.local(instruction.variable), variable: instruction.variable });
        return state;
      case 'intrinsic': return this.intrinsic(instruction);
    }
  }

  private source(): Source {
    return { step: this.step, via: [] };
  }

  private with(memory: Memory): State {
    return { registers: this.state.registers, memory, path: this.state.path };
  }

  private assign({ registers, memory, path }: State, variable: Variable | undefined, value: Term): State {
    return { registers: variable ? { kind: 'assign', previous: registers, variable, value, step: this.step } : registers, memory, path };
  }

  private scramble(address: Term, size: Term): State {
    const damage: Damage = { extents: [{ address, size }], clobbers: [] };
    return this.with({
      kind: 'havoc',
      previous: this.state.memory,
      since: Infinity,
      time: this.universe.tick(),
      damage: () => damage,
      source: this.source(),
    });
  }

  private store(instruction: Of<'store'>): State {
    const { universe, values } = this;
    const { type, bits } = instruction;
    const address = values.of(instruction.address);
    const value = values.as(instruction.value, type);
    const bytes = (bits ? bitFieldBytes(bits) : type).size;
    const size = bytes > 0 ? universe.terms.constant(BigInt(bytes)) : universe.number(FREE, 1n, WHOLE_OBJECT);
    const initializes = instruction.initializes === true;
    this.record({ kind: 'write', address, size, type, origin: instruction.target, pointer: instruction.address, value, initializes });
    if (bits || bytes === 0) return this.scramble(address, size);
    const extent = values.extent(instruction.address, address, size);
    return this.with({
      kind: 'store',
      previous: this.state.memory,
      time: universe.tick(),
      extent,
      source: this.source(),
      value: () => value,
      type,
    });
  }

  private intrinsic({ name, args, result, rivals = [] }: Of<'intrinsic'>): State {
    const { universe, state } = this;
    const { terms } = universe;
    const [first, second, third, fourth] = args.map((argument) => this.values.of(argument));
    const { block, index } = this.step.point;
    const resultValue = (variable: Variable): Value => ({ kind: 'read', variable, type: variable.type });
    const region = result && ((): Region => universe.regions.valueAt({ block, index: index + 1 }, resultValue(result)));
    const unknownResult = (after: State, type: CType | undefined = result?.type): State =>
      type ? this.assign(after, result, universe.fresh(FREE, type, region)) : after;
    switch (name) {
      case 'allocate':
      case 'alloca':
      case 'reallocate': {
        const size = name === 'reallocate' ? second : first;
        const storage = { kind: name === 'alloca' ? 'alloca' : 'heap', calls: [] } as const;
        const replaces = name === 'reallocate' ? [first] : undefined;
        const object = universe.object({ kind: 'object', storage, replaces }, universe.tick(), region);
        let memory: Memory = { kind: 'birth', previous: state.memory, time: object.time, object };
        if (replaces) {
          const extent = { address: object, size: terms.constant(WHOLE_OBJECT) };
          memory = { kind: 'copy', previous: memory, time: object.time, extent, source: this.source(), from: first };
        }
        this.record(replaces ? { kind: 'reallocate', address: first, result: object, size } : { kind: 'allocate', address: object, size });
        return this.assign(this.with(memory), result, object);
      }
      case 'free':
        this.record({ kind: 'free', address: first });
        return state;
      case 'read':
        this.record({ kind: 'read', address: first, size: second, pointer: args[0] });
        return state;
      case 'write':
        this.record({ kind: 'write', address: first, size: second, pointer: args[0], initializes: false });
        return this.scramble(first, second);
      case 'length': {
        const length = read(universe, state.memory, first, STRING_LENGTH);
        this.record({ kind: 'read', address: first, size: terms.plus(length, 1n), pointer: args[0] });
        return this.assign(state, result, length);
      }
      case 'disjoint':
        this.record({ kind: 'disjoint', address: first, size: second, source: third, sourceSize: fourth });
        return state;
      case 'resume':
        return this.with({ kind: 'havoc', previous: state.memory, since: Infinity, time: universe.tick(), damage: () => EVERYTHING });
      case 'unordered': {
        if (universe.presumesApart || rivals.length === 0) return state;
        const damage = { extents: [], clobbers: rivals.map((call) => callClobber(universe, call)) };
        return this.with({ kind: 'havoc', previous: state.memory, since: Infinity, time: universe.tick(), damage: () => damage });
      }
      case 'outside': return unknownResult(state);
      case 'unknown':
      case 'synchronize': return unknownResult(synchronize(universe, state));
    }
  }
}
