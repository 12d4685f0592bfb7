// Finds the CFG nodes that an edit left alone. A node's key spells its code with variables numbered by order of mention and
// without positions or jump targets, so moving code or renumbering dirties nothing.
import type { CType, Field } from '../c/types';
import type { Block, FunctionIR, Instruction, Terminator, Value, Variable } from '../ir/ir';
import { copySlots, initialStride, widthOf } from './addresses';
import { buildFragment, isCopyCall, type BoundFragment, type Fragment, type GraphOptions } from './fragment';

export interface Fragments {
  readonly ir: FunctionIR;
  /** One per block. */
  readonly bound: readonly BoundFragment[];
  /** How many were built anew. */
  readonly built: number;
}

/** The fragments with each key. Their slots are indices into the variables that its key mentions. */
type Reusable = Map<string, { readonly fragment: Fragment; readonly mentions: readonly number[] }[]>;

/** Kept only for functions that have been edited: a cold start computes no keys. */
const reusables = new WeakMap<Fragments, Reusable>();

export function buildFragments(ir: FunctionIR, options: GraphOptions, previous?: Fragments): Fragments {
  if (!previous) return { ir, bound: ir.blocks.map((block) => buildFragment(block, options)), built: ir.blocks.length };
  let known = reusables.get(previous);
  if (!known) {
    known = new Map();
    for (const [index, block] of previous.ir.blocks.entries()) remember(known, new BlockKey(block, options), previous.bound[index]);
  }
  const next: Reusable = new Map();
  const used = new Map<string, number>();
  let built = 0;
  const bound = ir.blocks.map((block) => {
    const key = new BlockKey(block, options);
    const count = used.get(key.text) ?? 0;
    used.set(key.text, count + 1);
    const found = known.get(key.text)?.[count];
    if (!found) built++;
    const variables = [...key.mentions.keys()];
    const result = found ? { fragment: found.fragment, variables: found.mentions.map((index) => variables[index]) } : buildFragment(block, options);
    remember(next, key, result);
    return result;
  });
  const fragments = { ir, bound, built };
  reusables.set(fragments, next);
  return fragments;
}

function remember(table: Reusable, key: BlockKey, { fragment, variables }: BoundFragment): void {
  const entry = { fragment, mentions: variables.map((variable) => key.mentions.get(variable)!) };
  if (table.get(key.text)?.push(entry) === undefined) table.set(key.text, [entry]);
}

/** Spells everything that `buildFragment` reads. */
class BlockKey {
  readonly mentions = new Map<Variable, number>();
  readonly text: string;

  constructor(block: Block, private readonly options: GraphOptions) {
    this.text = [...block.instructions.map((instruction) => this.instruction(instruction)), this.terminator(block.terminator)].join(';');
  }

  private instruction(step: Instruction): string {
    switch (step.op) {
      case 'assign': return `${this.variable(step.variable)}=${this.value(step.value)}`;
      case 'store': return `store ${typeKey(step.type, step.bits)}${this.values([step.address, step.value])}`;
      case 'copy': return `copy${this.values([step.to, step.from, step.size])}${this.slots(step.to, step.size, step.type)}`;
      case 'fill': return `fill${this.values([step.to, step.byte, step.size])}`;
      case 'declare':
      case 'end': return `${step.op}${this.variable(step.variable)}`;
      case 'call': {
        const slots = isCopyCall(step) ? this.slots(step.args[0], step.args[2]) : '';
        return `${this.variable(step.result)}=call${this.values([step.callee, step.resultAddress, ...step.args])}${slots}`;
      }
      case 'intrinsic': return `${this.variable(step.result)}=${step.name}${step.reason === undefined ? '' : '!'}${this.values(step.args)}`;
    }
  }

  private terminator(step: Terminator): string {
    return step.op + this.value(step.op === 'branch' ? step.condition : step.op === 'return' || step.op === 'switch' ? step.value : undefined);
  }

  private value(value: Value | undefined): string {
    return value ? `(${value.kind} ${typeKey(value.type, value.kind === 'load' ? value.bits : undefined)} ${this.operands(value)})` : '()';
  }

  private operands(value: Value): string {
    switch (value.kind) {
      case 'constant': return `${value.value}`;
      case 'any':
      case 'string':
      case 'variadic': return '';
      case 'read':
      case 'address': return this.variable(value.variable);
      case 'global': return JSON.stringify([value.symbol.key, value.symbol.system, value.symbol.type.kind, initialStride(value.symbol.type)]);
      case 'load': return this.value(value.address);
      case 'offset': return `${value.bytes}${value.field ? '.' : ''}${this.value(value.base)}`;
      case 'index': return `${value.scale},${value.length}${this.values([value.base, value.index])}`;
      case 'difference': return this.values([value.left, value.right]);
      case 'unary': return value.operator + this.value(value.operand);
      case 'binary': return value.operator + this.values([value.left, value.right]);
      case 'convert': return this.value(value.operand);
      case 'select': return this.values([value.condition, value.then, value.otherwise]);
    }
  }

  private values(values: readonly (Value | undefined)[]): string {
    return values.map((value) => this.value(value)).join('');
  }

  private slots(to: Value, size: Value, type?: CType): string {
    return JSON.stringify(copySlots(to, size, type, this.options.pointerSize));
  }

  private variable(variable: Variable | undefined): string {
    if (!variable) return '';
    if (!this.mentions.has(variable)) this.mentions.set(variable, this.mentions.size);
    return `%${this.mentions.get(variable)}${variable.local?.name ?? ''}`;
  }
}

function typeKey(type: CType, bits?: Field['bits']): string {
  return `${type.kind === 'integer' ? type.name : type.kind}${widthOf(type, bits)}`;
}
