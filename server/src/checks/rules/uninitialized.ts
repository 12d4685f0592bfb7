// A scalar is read, directly or through an alias, on a path where no definition reaches it. Each variable gives one warning.
import type { FunctionIR, Instruction, Terminator, Value, Variable } from '../../ir/ir';
import { someValue, valuesOf } from '../../ir/walk';
import { textOf } from '../../queries/wording';
import type { Event, Place, Term } from '../../symbolic/api';
import { atomsOf, conjuncts, Contains } from '../../symbolic/term';
import { declaration, declaredType } from '../declared';
import { bothHappen, implies, isKnown, isParameter, isWidened, residue, tracedCondition, unknownsOf } from '../evidence';
import { finding, Scene, storageText, when, type Finding, type Note } from '../finding';
import type { Moment, Timeline } from '../timeline';

export function uninitialized(timeline: Timeline): Finding[] {
  const { trace, procedure } = timeline;
  const findings: Finding[] = [];
  const reported = new Set<Variable | Term>();
  const loaded = new Set<Term>();
  const report = (moment: Moment, base: Term | undefined, value: Term, unset: Term, subject: (scene: Scene) => string, origin: Note[]): void => {
    for (const atom of undefinedAtoms(value)) reported.add(atom);
    const scene = new Scene(timeline, moment, base);
    const message = `${subject(scene)} before it is set${when(timeline, conditionOf(timeline, moment.event, unset))}`;
    findings.push(finding('uninitialized', [scene], message, [...origin, ...(base ? scene.aliasSteps() : []), ...scene.steps('read')]));
  };

  for (const moment of timeline.all('use', 'read')) {
    const { event } = moment;
    const { value } = event;
    if (!value || !(value.contains & Contains.undefined) || undefinedAtoms(value).every((atom) => reported.has(atom))) continue;
    // What came out of memory was judged where it was read.
    if (event.kind === 'read') for (const atom of undefinedAtoms(value)) loaded.add(atom);
    else if (undefinedAtoms(value).every((atom) => loaded.has(atom))) continue;
    const { instructions, terminator } = event.procedure.ir.blocks[event.point.block];
    if (isNoUse(event.procedure.ir, instructions[event.point.index] ?? terminator)) continue;
    const unset = trace.undefinedWhen(value);
    if (event.kind === 'use') {
      const { variable } = event;
      if (moment.calls.length > 0 || reported.has(variable) || !variable.local || !isShown(timeline, variable, unset, event.guard)) continue;
      const { token, name } = variable.local;
      reported.add(variable);
      report(moment, undefined, value, unset, () => `'${name}' is read`,
        [{ procedure, span: { first: token, last: token }, message: `'${name}' is declared without a value` }]);
      continue;
    }
    for (const { place, base } of timeline.touches(moment, event.address)) {
      const { storage } = place;
      const variable = storage?.kind === 'local' ? storage.variable : undefined;
      if (!storage || reported.has(base) || !isShown(timeline, variable, unset, tracedCondition(trace, place, event.guard))) continue;
      if (dependsOnData(timeline, place, unset, event.guard)) continue;
      // A library function may need only some members of a struct, which its model does not tell apart.
      if (event.procedure.model && declaredType(place)?.kind === 'record') continue;
      reported.add(base);
      report(moment, base, value, unset, (scene) => {
        const lvalue = scene.inner.lvalue && textOf(scene.inner.procedure, scene.inner.lvalue);
        const object = storageText(storage);
        return !lvalue || object === `'${lvalue}'` ? `${object} is read${scene.within}` : `'${lvalue}', in ${object}, is read${scene.within}`;
      }, declaration(timeline, place, 'without a value'));
    }
  }
  return findings;
}

/** `(void)x` and `int x = x` drop the value, and assembly or an undeclared name, which may be a macro, may set its operand. */
function isNoUse(ir: FunctionIR, step: Instruction | Terminator): boolean {
  if (step.op === 'call') return someValue(step.callee, (value) => value.kind === 'global' && value.symbol.type.kind === 'unknown');
  if (step.op === 'intrinsic') return step.name === 'unknown';
  if (step.op === 'assign' && step.value.kind === 'read' && step.value.variable === step.variable) return true;
  if (step.op !== 'assign' || step.variable.local) return false;
  const reads = (root: Value): boolean => someValue(root, (value) => value.kind === 'read' && value.variable === step.variable);
  const users = ir.blocks.flatMap(({ instructions, terminator }) => [...instructions, terminator]).filter((user) => valuesOf(user).some(reads));
  return users.every((user) => user.op !== 'assign' && isNoUse(ir, user));
}

/** In a loop, the condition for its first round where that is enough: later rounds have no short description. */
function conditionOf(timeline: Timeline, event: Event, unset: Term): Term {
  const { terms } = timeline.trace;
  const condition = terms.and(unset, event.guard);
  const { guard } = timeline.inFirstRounds({ ...event, guard: condition });
  return guard === terms.false ? condition : guard;
}

/** How much of a block or an array is filled, and which element is read, depend on the data in ways that only its users know. */
function dependsOnData(timeline: Timeline, place: Place, unset: Term, guard: Term): boolean {
  const { trace } = timeline;
  const { offset, storage } = place;
  if (implies(trace, guard, unset)) return false;
  const decidedBy = residue(timeline, unset, guard).flatMap(unknownsOf);
  if (trace.constantOf(offset) === undefined) return decidedBy.length > 0 || !atomsOf(offset).every((atom) => isKnown(trace, atom, guard));
  return (storage?.kind === 'heap' || declaredType(place)?.kind === 'array') && !decidedBy.every(isParameter);
}

/** That each value of an enumerated type is one of its enumerators. */
function enumeratorsOnly({ trace: { terms }, procedure }: Timeline, condition: Term): Term {
  return terms.and(...atomsOf(condition).map((atom) => {
    const { meaning, origin } = atom.atom!;
    const result = origin && 'op' in origin ? origin.result?.type : undefined;
    const type = meaning.kind === 'parameter' ? procedure.ir.parameters[meaning.index]?.type : meaning.kind === 'load' ? meaning.type : result;
    const values = type?.kind === 'integer' ? type.enumerators : undefined;
    return values ? terms.or(...values.map((value) => terms.equal(atom, terms.constant(value)))) : terms.true;
  }));
}

function undefinedAtoms(value: Term): Term[] {
  return atomsOf(value).filter(({ atom }) => atom!.meaning.kind === 'undefined');
}

function isShown(timeline: Timeline, variable: Variable | undefined, unset: Term, guard: Term): boolean {
  const { terms } = timeline.trace;
  if (unset === terms.false || unknownsOf(unset).some(isWidened)) return false;
  if (timeline.trace.feasible(unset, enumeratorsOnly(timeline, unset)) === 'no') return false;
  // What held where the variable was declared is common to its definitions and its use.
  const token = variable?.local?.token ?? Infinity;
  const declared = timeline.moments.find(({ event, calls }) => calls.length === 0 && event.span.first > token)?.event.guard ?? terms.true;
  return bothHappen(timeline, terms.and(unset, ...conjuncts(declared).filter((part) => conjuncts(guard).includes(part))), guard);
}
