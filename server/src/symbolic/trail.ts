// Symbolic reaching definitions: the assignments, stores, calls and returns that a value came through, on the paths that the
// facts allow. The walk follows the same chains that evaluation built, into described callees and through aliases.
import type { Value, Variable } from '../ir/ir';
import type { Definition } from './api';
import type { Evaluation } from './evaluation';
import type { Instantiation } from './instantiation';
import { missesExtent, settled, type Memory, type Source } from './memory';
import { accessible, type Leaf } from './places';
import type { Registers, Step } from './state';
import type { Term } from './term';
import { remembered } from './universe';
import { Values } from './values';

/** Links followed for one trail, and definitions given: more would not be read. */
const TRAIL_STEPS = 3000;
const LONGEST_TRAIL = 24;

type Via = readonly Instantiation[];

/** A term of the innermost callee of `via`, in the outermost caller. */
export const outward = (via: Via, term: Term): Term => via.reduceRight((inner, instantiation) => instantiation.term(inner), term);
export const outwardMemory = (via: Via, memory: Memory): Memory => via.reduceRight((inner, instantiation) => instantiation.memory(inner), memory);

export function outwardValue(root: Evaluation, { step, via }: Source, value: Value): Term {
  return outward(via, new Values((via.at(-1)?.callee ?? root).universe, step.state, step.point).of(value));
}

export function reachingDefinitions(root: Evaluation, source: Source, value: Value, facts: readonly Term[]): Definition[] {
  const walk = new Walk(root);
  walk.value(source, value, facts);
  return walk.definitions;
}

class Walk {
  readonly definitions: Definition[] = [];
  private steps = 0;
  private readonly visited = new Map<Registers | Memory, Set<unknown>>();

  constructor(private readonly root: Evaluation) {}

  private get spent(): boolean {
    return this.steps++ > TRAIL_STEPS || this.definitions.length >= LONGEST_TRAIL;
  }

  private firstVisit(node: Registers | Memory, subject: unknown): boolean {
    const subjects = remembered(this.visited, node, () => new Set());
    return !subjects.has(subject) && subjects.add(subject).size > 0;
  }

  private allows(condition: Term, facts: readonly Term[]): boolean {
    this.steps += 10;
    return this.root.universe.solver.satisfiable(condition, facts) !== 'no';
  }

  private add({ step: { instruction, point }, via }: Source): void {
    const { procedure } = via.at(-1)?.callee ?? this.root;
    if (procedure.model || this.definitions.some((known) => known.instruction === instruction)) return;
    this.definitions.push({ procedure, point, span: instruction.span, instruction });
  }

  value(source: Source, value: Value, facts: readonly Term[]): void {
    if (this.spent) return;
    switch (value.kind) {
      case 'read': return this.register(source.step.state.registers, value.variable, source.via, facts);
      case 'load': {
        const memory = outwardMemory(source.via, source.step.state.memory);
        return this.contents(memory, outwardValue(this.root, source, value.address), value.type.size || 1, facts);
      }
      case 'offset':
      case 'index': return this.value(source, value.base, facts);
      case 'convert':
      case 'unary': return this.value(source, value.operand, facts);
      case 'binary':
      case 'difference': return [value.left, value.right].forEach((operand) => this.value(source, operand, facts));
      case 'select': return [value.then, value.otherwise].forEach((operand) => this.value(source, operand, facts));
      default:
    }
  }

  private register(start: Registers, variable: Variable, via: Via, facts: readonly Term[]): void {
    for (let at = start; ; at = at.previous) {
      if (at.kind === 'entry') return this.argument(variable, via, facts);
      if (at.kind === 'assign' && at.variable === variable) {
        if (this.firstVisit(at, via.at(-1))) this.assignment(at.step, via, at.callee, facts);
        return;
      }
      if (at.kind === 'join') {
        const { arms, gates } = at;
        if (!this.firstVisit(at, variable) || this.spent) return;
        const differs = at.merged.get(variable)?.kind === 'choice';
        return arms.forEach(
          (arm, index) => (!differs || this.allows(outward(via, gates[index]), facts)) && this.register(arm, variable, via, facts),
        );
      }
      if (at.kind === 'loop' && at.assigned.has(variable)) {
        if (!this.firstVisit(at, variable)) return;
        this.register(at.previous, variable, via, facts);
        // The facts speak of this round, not of the one before.
        return at.back && this.register(at.back, variable, via, []);
      }
    }
  }

  private argument(variable: Variable, via: Via, facts: readonly Term[]): void {
    const innermost = via.at(-1);
    const application = innermost?.application;
    const passed = application?.site.call.args[innermost!.callee.procedure.ir.parameters.indexOf(variable)];
    if (!passed) return;
    const source = { step: application.step, via: via.slice(0, -1) };
    this.value(source, passed, facts);
    this.add(source);
  }

  private assignment(step: Step, via: Via, callee: Instantiation | undefined, facts: readonly Term[]): void {
    const { instruction } = step;
    if ((instruction.op === 'assign' || instruction.op === 'return') && instruction.value) this.value({ step, via }, instruction.value, facts);
    const { exit, resultRegister } = callee?.callee ?? {};
    if (exit && resultRegister) this.register(exit.registers, resultRegister, [...via, callee!], facts);
    if (instruction.op !== 'assign' || instruction.variable.local) this.add({ step, via });
  }

  private contents(memory: Memory, address: Term, size: number, facts: readonly Term[]): void {
    for (const place of accessible(this.root.universe, address)) if (this.allows(place.condition, facts)) this.stored(memory, place, size, facts);
  }

  private stored(start: Memory, place: Leaf, size: number, facts: readonly Term[]): void {
    const { universe } = this.root;
    const { terms } = universe;
    for (let at = settled(start); at.kind !== 'entry' && !this.spent; at = settled(at.kind === 'call' ? at.after : at.previous)) {
      if (at.kind === 'birth' && at.object === place.base) return;
      if (at.kind === 'join') {
        const { arms, gate } = at;
        if (this.firstVisit(at, place.address))
          arms.forEach((arm, index) => this.allows(gate(index), facts) && this.stored(arm, place, size, facts));
        return;
      }
      if (at.kind === 'havoc' && at.back) {
        if (!this.firstVisit(at, place.address)) return;
        this.stored(at.previous, place, size, facts);
        return this.stored(at.back, place, size, []);
      }
      if (!('extent' in at) || !at.source || missesExtent(universe, place, size, at.extent)) continue;
      const targets = accessible(universe, at.extent.address);
      const target = targets.find(({ base, condition }) => base === place.base && this.allows(condition, facts));
      if (!target) continue;
      if (!this.firstVisit(at, place.address)) return;
      const offset = terms.subtract(place.address, target.address);
      const certain = offset.kind === 'constant' && (targets.length === 1 || !this.allows(terms.not(target.condition), facts));
      if (!certain) this.stored(at.previous, place, size, facts);
      const { instruction } = at.source.step;
      if (at.kind === 'copy') this.contents(at.previous, terms.add(at.from, offset), size, facts);
      else if (instruction.op === 'store') this.value(at.source, instruction.value, facts);
      return this.addWrite(at.source);
    }
  }

  /** A write inside a library function is shown as the user's call of it. */
  private addWrite({ step, via }: Source): void {
    const innermost = via.at(-1);
    if (innermost?.callee.procedure.model && innermost.application) this.addWrite({ step: innermost.application.step, via: via.slice(0, -1) });
    else this.add({ step, via });
  }
}
