// How pointers travel through one function, as written: from assignments, loads and objects to assignments, memory,
// arguments and the result. It explains aliases and finds them across functions; it never proves two pointers apart.
import type { Expression } from '../../c/syntax';
import type { CType } from '../../c/types';
import type { Call, FunctionIR, Instruction, Point, Terminator, Value } from '../../ir/ir';
import { reachingAssignments, type Assignment } from '../../ir/reaching';
import { forEachValue, valuesOf } from '../../ir/walk';
import { carriersOf, cellOf, holdsAddress, isLoad, isWide, loadOf, memberKey, type Carrier, type Cell, type Load, type Source } from './carriers';

type Sink =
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

export function append<Key, Item>(map: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = map.get(key);
  if (list) list.push(item);
  else map.set(key, [item]);
}

class LocalFlow {
  /** By the lvalue that they read. */
  readonly loads = new Map<Expression, Load>();
  readonly stores: Move[] = [];
  readonly parameters: Assignment[] = [];
  readonly results = new Map<Call, Assignment>();
  /** Cells whose address is passed on, so that a plain dereference may reach them. */
  readonly exposed: Cell[] = [];
  /** The members of the structs that it copies whole. */
  readonly copied = new Set<Cell['key']>();
  /** The keys of the globals that it names. */
  readonly globals = new Set<string>();
  private readonly moves: Move[] = [];
  private uses?: Map<Source, { move: Move; carrier: Carrier }[]>;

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
  usesOf(source: Source): readonly { move: Move; carrier: Carrier }[] {
    if (!this.uses) {
      this.uses = new Map();
      for (const move of this.moves) {
        for (const carrier of this.carriers(move.value, move.point)) append(this.uses, carrier.source, { move, carrier });
      }
    }
    return this.uses.get(source) ?? [];
  }

  /** A load is the same source wherever its value turns up. */
  carriers(value: Value, point: Point): Carrier[] {
    return carriersOf(this.ir, value, point).map((carrier) => {
      const known = isLoad(carrier.source) && carrier.source.value.origin && this.loads.get(carrier.source.value.origin);
      return known ? { ...carrier, source: known } : carrier;
    });
  }

  private read(step: Instruction | Terminator, point: Point): void {
    for (const value of valuesOf(step)) {
      forEachValue(value, (part) => {
        if (part.kind === 'global') this.globals.add(part.symbol.key);
        if (part.kind === 'load' && part.origin && holdsAddress(part.type)) this.loads.set(part.origin, loadOf(part, point));
      });
    }
    if (step.op === 'store' && holdsAddress(step.type)) this.move({ kind: 'memory', cell: cellOf(step.address, step.type) }, step.value, point, step);
    else if (step.op === 'copy' && step.type) this.copy(step.type);
    else if (step.op === 'return' && step.value) this.move({ kind: 'result' }, step.value, point, step);
    else if (step.op === 'call') step.args.forEach((argument, index) => this.move({ kind: 'argument', call: step, index }, argument, point, step));
  }

  private copy(type: CType): void {
    if (type.kind === 'array') this.copy(type.element);
    for (const field of (type.kind === 'record' && type.record.fields) || []) {
      const member = field.type.kind === 'array' ? field.type.element : field.type;
      if (member.kind === 'pointer') this.copied.add(memberKey(field, member));
      else this.copy(member);
    }
  }

  private move(sink: Sink, value: Value, point: Point, instruction: Instruction | Terminator): void {
    if (!holdsAddress(value.type) && (sink.kind !== 'register' || !isWide(this.ir, value.type))) return;
    const move = { sink, value, point, instruction };
    this.moves.push(move);
    if (sink.kind === 'memory') this.stores.push(move);
    const type = value.origin?.type;
    if (type?.kind === 'pointer' && type.to.kind === 'pointer') this.exposed.push(cellOf(value, type.to));
  }
}

const cache = new WeakMap<FunctionIR, LocalFlow>();

export function localFlow(ir: FunctionIR): LocalFlow {
  let flow = cache.get(ir);
  if (!flow) cache.set(ir, (flow = new LocalFlow(ir)));
  return flow;
}
