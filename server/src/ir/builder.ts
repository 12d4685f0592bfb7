// The state of one lowering: the blocks and variables so far, the open scopes, and where jumps lead.
import type { Target, TokenSpan } from '../c/source';
import type { Expression, Local, Statement } from '../c/syntax';
import type { CType } from '../c/types';
import { hasKnownSize } from '../c/typing/construct';
import type { Block, Call, Instruction, Point, Terminator, Value, Variable } from './ir';
import type { Survey } from './survey';
import { any, constant, isAggregate, read } from './values';

/** A place to jump to. It gets a block only when something does jump there. */
export interface Label {
  block?: number;
}

/** Where `break` or `continue` leads, and how many variables of `Builder.live` stay alive there. */
export interface Exit extends Label {
  readonly depth: number;
}

export interface SwitchArms {
  readonly cases: { low: bigint; high: bigint; target: number }[];
  readonly unknown: number[];
  otherwise?: number;
}

/** Told where each piece of source lands. Only `sites.ts` listens, so the cold start pays nothing for it. */
export interface Listener {
  expression(expression: Expression, point: Point, value: Value, written: boolean): void;
  statement(statement: Statement, point: Point): void;
  blockEnd(block: Statement, point: Point): void;
}

/** `address` is the type of the addresses that no expression of the user's stands for. */
interface MachineTypes {
  readonly address: CType;
  readonly size: CType;
}

function machineTypes(bytes: number, name: string): MachineTypes {
  return {
    address: { kind: 'pointer', to: { kind: 'void', size: 0, align: 1 }, size: bytes, align: bytes },
    size: { kind: 'integer', name, signed: false, size: bytes, align: bytes },
  };
}

const MACHINE_TYPES: Record<Target, MachineTypes> = {
  LP64: machineTypes(8, 'unsigned long'),
  LLP64: machineTypes(8, 'unsigned long long'),
  ILP32: machineTypes(4, 'unsigned int'),
};

interface OpenBlock {
  readonly instructions: Instruction[];
  terminator: Terminator;
}

const UNFINISHED: Terminator = { op: 'unreachable', span: { first: 0, last: 0 } };

export class Builder {
  readonly types: MachineTypes;
  readonly variables: Variable[] = [];
  /** Variables in memory whose scope is open, each with the block that holds it. */
  readonly live: { readonly variable: Variable; readonly scope: TokenSpan }[] = [];
  readonly labels = new Map<Statement, Label>();
  /** The one block that all computed gotos go through, which keeps an interpreter's edges linear. */
  readonly dispatch: Label = {};
  scope: TokenSpan = UNFINISHED.span;
  breakTo?: Exit;
  continueTo?: Exit;
  arms?: SwitchArms;
  returns?: CType;
  variadic = false;
  resultPointer?: Variable;
  /** A query expression has no instructions: its branches become `select` values. */
  readonly pure: boolean = false;

  private readonly all: OpenBlock[] = [];
  private readonly locals = new Map<Local, Variable>();
  /** Undefined after a jump; code that follows one opens a dead block. */
  /** In the order in which they were emitted. */
  readonly calls: Call[] = [];
  private current?: number = this.newBlock();

  /** `reuse` holds the variables of an earlier lowering of the same definition, so that both speak of the same ones. */
  constructor(target: Target, readonly survey: Survey, readonly listener?: Listener, private readonly reuse?: readonly Variable[]) {
    this.types = MACHINE_TYPES[target];
  }

  get blocks(): readonly Block[] {
    return this.all;
  }

  get point(): Point {
    const block = (this.current ??= this.newBlock());
    return { block, index: this.all[block].instructions.length };
  }

  variable(local: Local): Variable {
    let variable = this.locals.get(local);
    if (!variable) {
      const { type } = local;
      const inMemory = isAggregate(type) || type.volatile === true || type.atomic === true || local.cleanup !== undefined ||
        this.survey.returnsTwice || this.survey.addressTaken.has(local) || this.mayBeArray(local);
      this.locals.set(local, (variable = this.newVariable(type, inMemory, local)));
    }
    return variable;
  }

  mayBeArray(local: Local): boolean {
    return local.type.kind === 'unknown' && !this.survey.assigned.has(local);
  }

  newVariable(type: CType, inMemory = false, local?: Local): Variable {
    const id = this.variables.length;
    return (this.variables[id] = this.reuse?.[id] ?? { id, type, local, inMemory });
  }

  addressOf(variable: Variable, type = this.types.address, origin?: Expression): Value {
    return { kind: 'address', variable, type, origin };
  }

  /** The address of a new unnamed object. */
  newObject(type: CType, span: TokenSpan, origin?: Expression): Value {
    const variable = this.newVariable(type, true);
    this.emit({ op: 'declare', variable, span });
    return this.addressOf(variable, this.types.address, origin);
  }

  sizeOf(type: CType): Value {
    return hasKnownSize(type) ? constant(BigInt(type.size), this.types.size) : any(this.types.size);
  }

  /** Evaluates `value` now, so that later writes do not change it. */
  freeze(value: Value, span: TokenSpan, origin = value.origin): Value {
    if (value.kind === 'constant') return value;
    if (value.kind === 'read' && !value.variable.local) return read(value.variable, origin);
    const variable = this.newVariable(value.type);
    this.emit({ op: 'assign', variable, value, span });
    return read(variable, origin);
  }

  emit(instruction: Instruction): void {
    if (instruction.op === 'call') this.calls.push(instruction);
    this.all[(this.current ??= this.newBlock())].instructions.push(instruction);
  }

  terminate(terminator: Terminator): void {
    this.all[this.current ?? this.newBlock()].terminator = terminator;
    this.current = undefined;
  }

  /** Leaves the present block open; the function returned gives it its terminator. */
  suspend(): (terminator: Terminator) => void {
    const block = this.all[this.point.block];
    this.current = undefined;
    return (terminator) => void (block.terminator = terminator);
  }

  blockOf(label: Label): number {
    return (label.block ??= this.newBlock());
  }

  /** Whether control can fall through to what is lowered next. */
  get isOpen(): boolean {
    return this.current !== undefined;
  }

  jump(label: Label, span: TokenSpan): void {
    if (this.isOpen) this.terminate({ op: 'jump', target: this.blockOf(label), span });
  }

  branch(condition: Value, then: Label, otherwise: Label, span: TokenSpan): void {
    if (condition.kind === 'constant') this.jump(condition.value === 0n ? otherwise : then, span);
    else this.terminate({ op: 'branch', condition, then: this.blockOf(then), otherwise: this.blockOf(otherwise), span });
  }

  choose(labels: readonly Label[], span: TokenSpan): void {
    this.terminate({ op: 'choose', targets: [...new Set(labels.map((label) => this.blockOf(label)))], span });
  }

  /** Continues at a label that only earlier code jumps to. */
  resume(label: Label, span: TokenSpan): void {
    if (label.block !== undefined) this.start(label, span);
  }

  /** Continues at a label that later code may jump to as well. */
  start(label: Label, span: TokenSpan): number {
    this.jump(label, span);
    return (this.current = this.blockOf(label));
  }

  /** Opens a dead block if need be, so that numbering is the same with and without a listener. */
  open(): void {
    this.current ??= this.newBlock();
  }

  private newBlock(): number {
    return this.all.push({ instructions: [], terminator: UNFINISHED }) - 1;
  }
}
