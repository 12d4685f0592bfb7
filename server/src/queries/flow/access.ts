// What a function does through each pointer expression: read, write or free, by itself or by handing it to a callee.
import type { Expression } from '../../c/syntax';
import type { Instruction, Point, Terminator, Value } from '../../ir/ir';
import { forEachValue, valuesOf } from '../../ir/walk';
import type { Procedure, ProgramFacts } from '../../program/facts';
import type { Alias } from '../results';
import { isAssignment, type Source } from './carriers';
import { localFlow } from './local-flow';

type Access = NonNullable<Alias['access']>;

const STRENGTH: readonly (Access | undefined)[] = [undefined, 'read', 'write', 'free'];

/** Wrappers of `free` and `memcpy` are seldom nested deeper. */
const MAX_CALL_DEPTH = 4;

function stronger(a: Access | undefined, b: Access | undefined): Access | undefined {
  return STRENGTH.indexOf(a) < STRENGTH.indexOf(b) ? b : a;
}

export class Accesses {
  /** By the depth of calls that may still be followed. */
  private readonly parameters = Array.from({ length: MAX_CALL_DEPTH }, () => new Map<Procedure, (Access | undefined)[]>());

  /** Unless `thorough`, it looks only into the function's own callees. */
  constructor(private readonly program: ProgramFacts, private readonly thorough: boolean) {}

  in(procedure: Procedure): Map<Expression, Access> {
    const accesses = new Map<Expression, Access>();
    this.forEach(procedure, this.thorough ? MAX_CALL_DEPTH : 1, (pointer, access) => {
      for (let part: Value | undefined = pointer; part; part = 'base' in part ? part.base : part.kind === 'convert' ? part.operand : undefined) {
        for (let origin = part.origin; origin; origin = innerPointer(origin)) accesses.set(origin, stronger(accesses.get(origin), access)!);
      }
    });
    return accesses;
  }

  private forEach(procedure: Procedure, depth: number, visit: (pointer: Value, access: Access, point: Point) => void): void {
    procedure.ir.blocks.forEach(({ instructions, terminator }, block) => {
      [...instructions, terminator].forEach((step, index) => {
        this.inStep(procedure, step, depth, (pointer, access) => visit(pointer, access, { block, index }));
      });
    });
  }

  private inStep(procedure: Procedure, step: Instruction | Terminator, depth: number, visit: (pointer: Value, access: Access) => void): void {
    for (const value of valuesOf(step)) forEachValue(value, (part) => part.kind === 'load' && visit(part.address, 'read'));
    if (step.op === 'store') visit(step.address, 'write');
    if (step.op === 'copy') visit(step.from, 'read');
    if (step.op === 'copy' || step.op === 'fill') visit(step.to, 'write');
    if (step.op === 'intrinsic') {
      const { name } = step;
      if (name === 'read' || name === 'write' || name === 'free') visit(step.args[0], name);
      else if (name === 'length' || name === 'reallocate') visit(step.args[0], name === 'length' ? 'read' : 'free');
    }
    if (step.op !== 'call' || depth === 0) return;
    for (const callee of this.program.callees(procedure, step).procedures) {
      this.ofParameters(callee, depth - 1).forEach((access, index) => access && step.args[index] && visit(step.args[index], access));
    }
  }

  private ofParameters(procedure: Procedure, depth: number): (Access | undefined)[] {
    const known = this.parameters[depth].get(procedure);
    if (known) return known;
    const flow = localFlow(procedure.ir);
    const bySource = new Map<Source, Access | undefined>();
    const mark = (pointer: Value, access: Access, point: Point): void => {
      const pending = [{ pointer, point }];
      for (const next of pending) {
        for (const { source } of flow.carriers(next.pointer, next.point)) {
          if (!isAssignment(source) || stronger(bySource.get(source), access) === bySource.get(source)) continue;
          bySource.set(source, access);
          if (source.instruction?.op === 'assign') pending.push({ pointer: source.instruction.value, point: source.point });
        }
      }
    };
    this.forEach(procedure, depth, mark);
    const accesses = flow.parameters.map((parameter) => bySource.get(parameter));
    this.parameters[depth].set(procedure, accesses);
    return accesses;
  }
}

/** The expression that gives `pointer` its value: `p` in `(char *)p` and in `p++`. */
function innerPointer(pointer: Expression): Expression | undefined {
  return pointer.kind === 'convert' ? pointer.operand : pointer.kind === 'update' || pointer.kind === 'assign' ? pointer.target : undefined;
}
