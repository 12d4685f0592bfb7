// How pointers travel through one function, as written: from assignments, loads and objects to assignments, memory,
// arguments and the result. It explains aliases and finds them across functions; it never proves two pointers apart.
import type { Expression } from '../../c/syntax';
import type { CType } from '../../c/types';
import type { Call, FunctionIR, Instruction, Point, Terminator, Value, Variable } from '../../ir/ir';
import { reachingAssignments, type Assignment } from '../../ir/reaching';
import { forEachValue, valuesOf } from '../../ir/walk';

/** A kind of place in memory: one variable, one member of every struct that has it, or whatever has a type. */
export interface Cell {
  readonly key: string | Variable;
  /** The key of the cell that a plain dereference of this type reads. */
  readonly generic: string;
}

/** A pointer read from memory. */
export interface Load {
  readonly cell: Cell;
  readonly value: Value;
  readonly point: Point;
}

/** Where a pointer's value comes from: a register, memory, a variable's address, a global's (by its key), or a literal's. */
export type Source = Assignment | Load | Variable | string | Expression;

/** The value is that of `source`, plus `added` bytes when they are known. */
export interface Carrier {
  readonly source: Source;
  readonly added: number | undefined;
}

export type Sink =
  | { readonly kind: 'register'; readonly assignment: Assignment }
  | { readonly kind: 'memory'; readonly cell: Cell }
  | { readonly kind: 'argument'; readonly call: Call; readonly index: number }
  | { readonly kind: 'result' };

/** One instruction takes `value` to a sink. */
export interface Move {
  readonly sink: Sink;
  readonly value: Value;
  readonly point: Point;
  readonly instruction: Instruction | Terminator;
}

export function isAssignment(source: Source): source is Assignment {
  return typeof source !== 'string' && 'variable' in source;
}

export function isLoad(source: Source): source is Load {
  return typeof source !== 'string' && 'cell' in source;
}

function holdsAddress({ kind }: CType): boolean {
  return kind === 'pointer' || kind === 'unknown';
}

export function append<Key, Item>(map: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = map.get(key);
  if (list) list.push(item);
  else map.set(key, [item]);
}

export class LocalFlow {
  /** By the lvalue that they read. */
  readonly loads = new Map<Expression, Load>();
  readonly stores: Move[] = [];
  readonly returns: Move[] = [];
  readonly parameters: Assignment[] = [];
  readonly results = new Map<Call, Assignment>();
  /** Cells whose address is passed on, so that a plain dereference may reach them. */
  readonly exposed: Cell[] = [];
  /** The keys of the globals that it names. */
  readonly globals = new Set<string>();
  private readonly moves: Move[] = [];
  private uses?: Map<Source, { move: Move; added: number | undefined }[]>;

  constructor(private readonly ir: FunctionIR) {
    ir.blocks.forEach(({ instructions, terminator }, block) => {
      instructions.forEach((instruction, index) => this.read(instruction, { block, index }));
      this.read(terminator, { block, index: instructions.length });
    });
    for (const assignment of reachingAssignments(ir).all) {
      const { instruction, point } = assignment;
      if (!instruction) this.parameters.push(assignment);
      else if (instruction.op === 'call') this.results.set(instruction, assignment);
      else if (instruction.op === 'assign') this.move({ kind: 'register', assignment }, instruction.value, point, instruction);
    }
  }

  /** The moves that take a source's value on. */
  usesOf(source: Source): readonly { move: Move; added: number | undefined }[] {
    if (!this.uses) {
      this.uses = new Map();
      for (const move of this.moves) for (const { source: from, added } of this.carriers(move.value, move.point)) append(this.uses, from, { move, added });
    }
    return this.uses.get(source) ?? [];
  }

  carriers(value: Value, point: Point): Carrier[] {
    const found: Carrier[] = [];
    const visit = (part: Value, added: number | undefined): void => {
      switch (part.kind) {
        case 'read':
          for (const source of reachingAssignments(this.ir).at(part.variable, point)) found.push({ source, added });
          return;
        case 'load':
          if (holdsAddress(part.type)) found.push({ source: (part.origin && this.loads.get(part.origin)) ?? loadOf(part, point), added });
          return;
        case 'address': return void found.push({ source: part.variable, added });
        case 'global': return void found.push({ source: part.symbol.key, added });
        case 'string': return void (part.origin && found.push({ source: part.origin.kind === 'convert' ? part.origin.operand : part.origin, added }));
        case 'offset': return visit(part.base, added === undefined ? added : added + part.bytes);
        case 'index': return visit(part.base, undefined);
        case 'convert': return visit(part.operand, added);
        case 'select':
          visit(part.then, added);
          return visit(part.otherwise, added);
        case 'binary':
          if (part.type.size < this.pointerSize) return;
          visit(part.left, undefined);
          return visit(part.right, undefined);
      }
    };
    visit(value, 0);
    return found;
  }

  private get pointerSize(): number {
    return this.ir.target === 'ILP32' ? 4 : 8;
  }

  private read(step: Instruction | Terminator, point: Point): void {
    for (const value of valuesOf(step)) {
      forEachValue(value, (part) => {
        if (part.kind === 'global') this.globals.add(part.symbol.key);
        if (part.kind === 'load' && part.origin && holdsAddress(part.type)) this.loads.set(part.origin, loadOf(part, point));
      });
    }
    if (step.op === 'store' && holdsAddress(step.type)) this.move({ kind: 'memory', cell: cellOf(step.address, step.type) }, step.value, point, step);
    else if (step.op === 'return' && step.value) this.move({ kind: 'result' }, step.value, point, step);
    else if (step.op === 'call') step.args.forEach((argument, index) => this.move({ kind: 'argument', call: step, index }, argument, point, step));
  }

  private move(sink: Sink, value: Value, point: Point, instruction: Instruction | Terminator): void {
    if (!holdsAddress(value.type) && (sink.kind !== 'register' || value.type.size < this.pointerSize)) return;
    const move = { sink, value, point, instruction };
    this.moves.push(move);
    if (sink.kind === 'memory') this.stores.push(move);
    if (sink.kind === 'result') this.returns.push(move);
    const type = value.origin?.type;
    if (type?.kind === 'pointer' && type.to.kind === 'pointer') this.exposed.push(cellOf(value, type.to));
  }
}

function loadOf(value: Extract<Value, { kind: 'load' }>, point: Point): Load {
  return { cell: cellOf(value.address, value.type), value, point };
}

function typeKey(type: CType): string {
  if (type.kind === 'pointer') return `*${typeKey(type.to)}`;
  return type.kind === 'record' ? type.record.tag ?? String(type.size) : type.kind === 'integer' ? String(type.size) : type.kind;
}

function cellOf(address: Value, type: CType): Cell {
  const generic = `*${typeKey(type)}`;
  for (let place = address; ; ) {
    if (place.kind === 'address') return { key: place.variable, generic };
    if (place.kind === 'global') return { key: `=${place.symbol.key}`, generic };
    if (place.kind === 'offset' && place.field) return { key: `.${place.field.name} ${place.field.offset} ${generic}`, generic };
    if (place.kind === 'offset' || place.kind === 'index') place = place.base;
    else if (place.kind === 'convert') place = place.operand;
    else return { key: generic, generic };
  }
}

const cache = new WeakMap<FunctionIR, LocalFlow>();

export function localFlow(ir: FunctionIR): LocalFlow {
  let flow = cache.get(ir);
  if (!flow) cache.set(ir, (flow = new LocalFlow(ir)));
  return flow;
}
