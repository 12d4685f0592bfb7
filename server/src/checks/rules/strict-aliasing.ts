// A scalar is accessed through an lvalue of an incompatible type (C17 6.5p7). The object's type is the declared one or,
// for memory without a declaration, that of the last store.
import { describeType } from '../../c/describe';
import type { Expression } from '../../c/syntax';
import type { CType } from '../../c/types';
import { declaration, declaredMembers, declaredType } from '../declared';
import { bothHappen, implies, tracedCondition } from '../evidence';
import { finding, Scene, storageText, when, type Finding } from '../finding';
import { isScalar, membersAt } from '../members';
import type { AccessEvent, Timeline, Touch } from '../timeline';

type Access = Touch<AccessEvent>;

export function strictAliasing(timeline: Timeline): Finding[] {
  return [...timeline.accesses().values()].flatMap((touches) =>
    (declaredType(touches[0].place) ? againstDeclaration(timeline, touches) : againstLastStore(timeline, touches)) ?? []);
}

function againstDeclaration(timeline: Timeline, touches: readonly Access[]): Finding | undefined {
  const { trace } = timeline;
  for (const access of touches) {
    const { event, place } = access;
    if (!isTyped(event) || access.doubtful) continue;
    const members = declaredMembers(place);
    const member = members.at(-1);
    if (!member || !isScalar(member.type) || member.bitField || mayAlias(member.type, event.type!)) continue;
    if (followsTag(timeline, access)) continue;
    if (isVariant(event.origin, members[0].type) || !bothHappen(timeline, tracedCondition(trace, place, trace.terms.true), event.guard)) continue;
    const scene = new Scene(timeline, access, access.base);
    const used = event.kind === 'read' ? 'read' : 'written';
    const object = `${members.length > 1 ? 'a part of ' : ''}${storageText(place.storage!)}`;
    const message = `${object} has type '${nameOf(member.type)}' but is ${used} as '${nameOf(event.type!)}' through ${scene.name}${scene.within}`;
    const trail = [...declaration(timeline, place, `as '${describeType(members[0].type)}'`), ...scene.aliasSteps(), ...scene.steps(used)];
    return finding('strict-aliasing', [scene], message + when(timeline, place.condition, event.guard), trail);
  }
  return undefined;
}

function againstLastStore(timeline: Timeline, touches: readonly Access[]): Finding | undefined {
  const { trace } = timeline;
  const stores = new Map<unknown, Access>();
  for (const access of touches) {
    const { event, place } = access;
    if (event.kind === 'write') {
      if (isTyped(event) && !access.beyond) stores.set(place.offset, access);
      else stores.clear();
      continue;
    }
    const store = stores.get(place.offset);
    if (!store || !isTyped(event) || access.beyond || mayAlias(store.event.type!, event.type!)) continue;
    if (followsTag(timeline, access)) continue;
    const reached = tracedCondition(trace, place, event.guard);
    if (trace.feasible(reached) !== 'yes' || !implies(trace, reached, trace.terms.and(store.event.guard, store.place.condition))) continue;
    if (timeline.all('call').some(({ event: call, order }) => !call.instance && order > store.order && order < access.order)) continue;
    const [written, read] = [store, access].map((touch) => new Scene(timeline, touch, access.base));
    const [first, second] = [store.event.type!, event.type!].map(nameOf);
    const message = `a '${first}' stored through ${written.name}${written.within} is read as '${second}' through ${read.name}${read.within}`;
    const trail = [...read.aliasSteps(), ...written.steps(`written as '${first}'`), ...read.steps(`read as '${second}'`)];
    return finding('strict-aliasing', [written, read], message, trail);
  }
  return undefined;
}

/** Code that picks a view by something unknown in the object itself reads a tag, which rules the wrong views out. */
function followsTag(timeline: Timeline, { event, base }: Access): boolean {
  return event.origin?.kind === 'member' && timeline.restsOnContents(event.guard, base);
}

function nameOf(type: CType): string {
  return describeType(type).replace(/^((const|volatile) )+/, '');
}

/** The user's own access of a scalar, where the language asks for a matching type. */
function isTyped({ type, origin, procedure }: AccessEvent): boolean {
  return type !== undefined && origin !== undefined && isScalar(type) && !procedure.model && !isExempt(origin);
}

function isExempt(lvalue: Expression): boolean {
  if (lvalue.type.mayAlias || lvalue.kind === 'vaArg') return true;
  if (lvalue.kind === 'member') {
    const { object, field } = lvalue;
    if (!field || field.bits || object.type.kind !== 'record') return true;
    // The member may belong to an anonymous union.
    return membersAt(object.type, field.offset).some(({ type }) => type.kind === 'record' && type.record.union) || isExempt(object);
  }
  let array = lvalue.kind === 'dereference' ? lvalue.pointer : undefined;
  if (array?.kind === 'binary') array = array.left;
  return array?.kind === 'convert' && array.operand.type.kind === 'array' && isExempt(array.operand);
}

/** Compilers let all pointer types alias `void *`, and programs rely on more, so pointers count as one type. */
function mayAlias(object: CType, access: CType): boolean {
  if (object.mayAlias || isCharacter(object) || isCharacter(access)) return true;
  if (object.kind === 'integer' && access.kind === 'integer') return withoutSign(object.name) === withoutSign(access.name);
  // A complex number or a vector is an array of its elements.
  if (object.kind === 'float' && !/^(float|double|long double)$/.test(object.name)) return true;
  if (access.kind === 'float' && !/^(float|double|long double)$/.test(access.name)) return true;
  return object.kind === 'float' && access.kind === 'float' ? object.name === access.name : object.kind === access.kind;
}

function isCharacter(type: CType): boolean {
  return type.kind === 'integer' && type.size === 1 && type.name !== '_Bool';
}

function withoutSign(name: string): string {
  return name.replace(/^(un)?signed ?/, '') || 'int';
}

/** Structs that open with the same member are views of one tagged record, as the kinds of `sockaddr` are. */
function isVariant(lvalue: Expression | undefined, declared: CType): boolean {
  let whole = lvalue;
  while (whole?.kind === 'member') whole = whole.object;
  if (whole?.type.kind !== 'record' || declared.kind !== 'record') return false;
  const [left, right] = [whole.type, declared].map(({ record }) => record.fields?.[0]?.type);
  return left?.kind === 'integer' && right?.kind === 'integer' && left.name === right.name && left.alias !== undefined
    && left.alias === right.alias;
}
