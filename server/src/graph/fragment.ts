// The graph of one CFG node: how its values derive from each other, and what it stores, passes and returns.
// A fragment names variables by their order of mention and holds no positions, so equal code has an equal fragment.
import type { GlobalSymbol } from '../c/syntax';
import type { CType } from '../c/types';
import type { Block, Call, Instruction, Value, Variable } from '../ir/ir';
import { carriesAddress, copySlots, initialStride, isAbsoluteAddress, scaledIndex, widthOf } from './addresses';
import { ANY_OFFSET, offsetsOf, type Offsets } from './offsets';

/** In place of a value node: a value that holds no address. */
export const NONE = -1;

/** Operands are earlier value nodes of the same fragment. */
export type ValueNode =
  /** A register on entry to the CFG node. */
  | { readonly kind: 'input'; readonly slot: number }
  | { readonly kind: 'object'; readonly slot: number }
  | { readonly kind: 'global'; readonly key: string; readonly stride: number }
  | { readonly kind: 'string' | 'outside' | 'variadic' | 'result' | 'fresh' }
  /** A load of an integer yields `outside`; it gets an edge only if the integer is kept somewhere. */
  | { readonly kind: 'load' | 'integerLoad'; readonly address: number; readonly width: number }
  | { readonly kind: 'shift'; readonly operand: number; readonly by: Offsets }
  | { readonly kind: 'join'; readonly operand: number; readonly other: number }
  /** A pointer made from an integer. */
  | { readonly kind: 'forge'; readonly operand: number };

export type Effect =
  | { readonly kind: 'store'; readonly address: number; readonly width: number; readonly value: number; readonly integer: boolean }
  /** `write` changes bytes without storing an address. `expose` hands a value to the outside. */
  | { readonly kind: 'write' | 'expose' | 'return'; readonly value: number }
  /** A resized block keeps the old one's contents. */
  | { readonly kind: 'resize'; readonly block: number; readonly old: number }
  /** Code that we cannot see runs; `foreign` code may also name external globals. */
  | { readonly kind: 'unknown'; readonly foreign: boolean }
  | CallEffect;

export interface CallEffect {
  readonly kind: 'call';
  /** The instruction's index in its block. */
  readonly index: number;
  /** A symbol key, or the value node of a function pointer. */
  readonly callee: string | number;
  readonly args: readonly number[];
  readonly result: number;
  readonly resultAddress: number;
  /** A `memcpy` whose effect the fragment already holds, field by field. */
  readonly inlined: boolean;
}

export interface Fragment {
  readonly values: readonly ValueNode[];
  readonly effects: readonly Effect[];
  /** Register assignments in order; `index` is the instruction's. */
  readonly assignments: readonly { readonly index: number; readonly slot: number; readonly value: number }[];
  /** The external symbols it names that no system header declares. */
  readonly imports: readonly string[];
}

/** A fragment with the variable that each of its slots stands for. */
export interface BoundFragment {
  readonly fragment: Fragment;
  readonly variables: readonly Variable[];
}

export interface GraphOptions {
  readonly pointerSize: number;
  readonly integersHoldPointers: boolean;
}

const COPY_FUNCTIONS = new Set(['memcpy', 'memmove', '__builtin_memcpy', '__builtin_memmove']);

export function isCopyCall({ callee, args }: Call): boolean {
  return callee.kind === 'global' && COPY_FUNCTIONS.has(callee.symbol.key) && args.length === 3;
}

export function buildFragment(block: Block, options: GraphOptions): BoundFragment {
  const builder = new Builder(options);
  block.instructions.forEach((instruction, index) => builder.instruction(instruction, index));
  if (block.terminator.op === 'return' && block.terminator.value) builder.effect('return', builder.passed(block.terminator.value));
  return builder.finish();
}

/** The graph of one side-effect-free value, and its node. */
export function valueFragment(value: Value, options: GraphOptions): BoundFragment & { readonly node: number } {
  const builder = new Builder(options);
  const node = builder.value(value);
  return { ...builder.finish(), node };
}

class Builder {
  private readonly values: ValueNode[] = [];
  private readonly effects: Effect[] = [];
  private readonly assignments: Fragment['assignments'][number][] = [];
  private readonly imports: string[] = [];
  private readonly variables: Variable[] = [];
  private readonly slots = new Map<Variable, number>();
  /** By slot: a register's present value, or a memory variable's address. */
  private readonly current: (number | undefined)[] = [];

  constructor(private readonly options: GraphOptions) {}

  finish(): BoundFragment {
    const { values, effects, assignments, imports, variables } = this;
    return { fragment: { values, effects, assignments, imports }, variables };
  }

  instruction(instruction: Instruction, index: number): void {
    switch (instruction.op) {
      case 'assign': return this.assign(instruction.variable, this.kept(instruction.value), index);
      case 'store': {
        const { type, bits } = instruction;
        const integer = !carriesAddress(type);
        const address = this.value(instruction.address, true);
        if (integer && !this.options.integersHoldPointers) return this.effect('write', address);
        return this.store(address, widthOf(type, bits), this.kept(instruction.value), integer);
      }
      case 'copy': return this.copy(instruction.to, instruction.from, instruction.size, instruction.type);
      case 'fill': return this.effect('write', this.value(instruction.to));
      case 'call': return this.call(instruction, index);
      case 'intrinsic': {
        const result = this.intrinsic(instruction);
        return instruction.result && this.assign(instruction.result, result, index);
      }
      case 'declare':
      case 'end': return;
    }
  }

  effect(kind: 'write' | 'expose' | 'return', value: number): void {
    if (value !== NONE) this.effects.push({ kind, value });
  }

  /** A value that leaves the function. Integers travel between functions as `outside`. */
  passed(value: Value): number {
    if (carriesAddress(value.type)) return this.value(value);
    if (!this.options.integersHoldPointers) return NONE;
    const node = this.kept(value);
    this.effect('expose', node);
    return node === NONE ? NONE : this.add({ kind: 'outside' });
  }

  /** `accessed`: the value is dereferenced in place, so an index in it stops short of its array's end. */
  value(value: Value, accessed = false): number {
    switch (value.kind) {
      case 'constant': return value.value !== 0n && value.type.kind === 'pointer' ? this.add({ kind: 'outside' }) : NONE;
      case 'any': return NONE;
      case 'read':
      case 'address': {
        const slot = this.slot(value.variable);
        return (this.current[slot] ??= this.add({ kind: value.kind === 'read' ? 'input' : 'object', slot }));
      }
      case 'global': return this.add({ kind: 'global', key: this.mention(value.symbol), stride: initialStride(value.symbol.type) });
      case 'string':
      case 'variadic': return this.add({ kind: value.kind });
      case 'load': {
        const integer = !carriesAddress(value.type);
        if (integer && !this.options.integersHoldPointers) return NONE;
        return this.load(integer ? 'integerLoad' : 'load', this.value(value.address, true), widthOf(value.type, value.bits));
      }
      case 'offset':
        if (value.base.kind === 'constant' && value.bytes !== 0) return value.base.value === 0n && value.field ? NONE : this.add({ kind: 'outside' });
        return this.shift(this.value(value.base, accessed && value.field !== undefined), offsetsOf(value.bytes));
      case 'index': {
        const base = this.value(value.base, accessed && value.length !== undefined);
        // `(char *)0 + n` is a cast in disguise.
        return base === NONE ? this.add({ kind: 'forge', operand: this.value(value.index) }) : this.shift(base, scaledIndex(value, accessed));
      }
      case 'difference': return this.value(value.right) === NONE ? this.shift(this.value(value.left), ANY_OFFSET) : NONE;
      case 'unary': return value.operator === '!' ? NONE : this.shift(this.value(value.operand), ANY_OFFSET);
      case 'binary':
        if (isComparison(value.operator)) return NONE;
        return this.shift(this.join(this.value(value.left), this.value(value.right)), ANY_OFFSET);
      case 'convert': return this.convert(value.operand, value.type, accessed);
      case 'select': return this.join(this.value(value.then), this.value(value.otherwise));
    }
  }

  private convert(operand: Value, to: CType, accessed: boolean): number {
    if (to.kind === 'integer' && to.name === '_Bool') return NONE;
    if (!carriesAddress(to)) return this.value(operand);
    if (carriesAddress(operand.type)) return this.value(operand, accessed);
    if (operand.kind === 'constant' && operand.value === 0n) return NONE;
    const forged = this.add({ kind: 'forge', operand: this.value(operand) });
    return to.kind === 'pointer' ? forged : this.shift(forged, ANY_OFFSET);
  }

  /** A value that is assigned somewhere: a large constant may be an address kept as an integer. */
  private kept(value: Value): number {
    return isAbsoluteAddress(value, this.options.pointerSize) ? this.add({ kind: 'outside' }) : this.value(value);
  }

  private call(call: Call, index: number): void {
    const { callee, args, result } = call;
    const key = callee.kind === 'global' && callee.symbol.type.kind === 'function' ? this.mention(callee.symbol) : undefined;
    const inlined = isCopyCall(call);
    if (inlined) this.copy(args[0], args[1], args[2]);
    // The byte may be part of an address. Only the caller can tell that it is a constant, so this is not left to the model.
    if (key === 'memset' && args.length === 3 && this.options.integersHoldPointers) {
      this.store(this.value(args[0]), args[2].kind === 'constant' ? Number(args[2].value) : Infinity, this.value(args[1]), true);
    }
    const effect: CallEffect = {
      kind: 'call',
      index,
      callee: key ?? this.value(callee),
      args: args.map((argument) => this.passed(argument)),
      result: result ? this.received(result.type) : NONE,
      resultAddress: call.resultAddress ? this.value(call.resultAddress) : NONE,
      inlined,
    };
    this.effects.push(effect);
    if (result) this.assign(result, inlined ? effect.args[0] : effect.result, index);
  }

  private received(type: CType): number {
    if (carriesAddress(type)) return this.add({ kind: 'result' });
    return this.options.integersHoldPointers ? this.add({ kind: 'outside' }) : NONE;
  }

  private intrinsic({ name, args, reason }: Extract<Instruction, { op: 'intrinsic' }>): number {
    switch (name) {
      case 'allocate':
      case 'alloca': return this.add({ kind: 'fresh' });
      case 'reallocate': {
        const old = this.value(args[0]);
        const block = this.add({ kind: 'fresh' });
        if (old !== NONE) this.effects.push({ kind: 'resize', block, old });
        return this.join(block, old);
      }
      case 'free':
      case 'write':
        this.effect('write', this.value(args[0]));
        return NONE;
      case 'unknown':
      case 'synchronize':
        for (const argument of args) this.effect('expose', this.value(argument));
        this.effects.push({ kind: 'unknown', foreign: reason !== undefined });
        return this.add({ kind: 'outside' });
      case 'outside': return this.add({ kind: 'outside' });
      case 'read':
      case 'length':
      case 'disjoint':
      case 'unordered':
      case 'resume': return NONE;
    }
  }

  private copy(to: Value, from: Value, size: Value, type?: CType): void {
    const destination = this.value(to);
    const source = this.value(from);
    for (const { at, width } of copySlots(to, size, type, this.options.pointerSize)) {
      this.store(this.shift(destination, at), width, this.load('load', this.shift(source, at), width), false);
    }
  }

  private store(address: number, width: number, value: number, integer: boolean): void {
    if (value === NONE) this.effect('write', address);
    else this.effects.push({ kind: 'store', address: address === NONE ? this.add({ kind: 'outside' }) : address, width, value, integer });
  }

  /** Where address 0 is real memory, it is outside the program. */
  private load(kind: 'load' | 'integerLoad', address: number, width: number): number {
    return this.add(address === NONE ? { kind: 'outside' } : { kind, address, width });
  }

  private assign(variable: Variable, value: number, index: number): void {
    const slot = this.slot(variable);
    this.current[slot] = value;
    this.assignments.push({ index, slot, value });
  }

  private shift(operand: number, by: Offsets): number {
    return operand === NONE || (by.stride === 0 && by.offset === 0) ? operand : this.add({ kind: 'shift', operand, by });
  }

  private join(operand: number, other: number): number {
    if (operand === NONE || other === NONE) return operand === NONE ? other : operand;
    return this.add({ kind: 'join', operand, other });
  }

  private mention({ key, external, system }: GlobalSymbol): string {
    if (external && !system) this.imports.push(key);
    return key;
  }

  private slot(variable: Variable): number {
    let slot = this.slots.get(variable);
    if (slot === undefined) this.slots.set(variable, (slot = this.variables.push(variable) - 1));
    return slot;
  }

  private add(node: ValueNode): number {
    return this.values.push(node) - 1;
  }
}

function isComparison(operator: string): boolean {
  return operator === '==' || operator === '!=' || operator === '<' || operator === '<=' || operator === '>' || operator === '>=';
}
