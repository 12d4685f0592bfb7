// A string literal, or an object defined `const`, is written. Casting `const` away from a pointer to a mutable object is fine.
import type { CType } from '../../c/types';
import { declaration, declaredMembers, declaredType } from '../declared';
import { bothHappen, leadsTo } from '../evidence';
import { finding, Scene, storageText, when, type Finding } from '../finding';
import { isScalar } from '../members';
import type { AccessEvent, Timeline, Touch } from '../timeline';

export function writeToConst(timeline: Timeline): Finding[] {
  const { trace } = timeline;
  const { terms } = trace;
  const findings: Finding[] = [];
  for (const touches of timeline.accesses().values()) {
    if (!touches[0].place.storage) continue;
    // A const object that stands in for "none" holds flags that keep writers away from it.
    const guardsItself = ({ event, base, place }: Touch): boolean => place.storage?.kind !== 'string' && timeline.restsOnContents(event.guard, base);
    const write = touches.filter((touch) => touch.event.kind === 'write' && isConstant(touch) && !guardsItself(touch)).find(({ event, base, doubtful }) =>
      event.kind === 'write' && !event.initializes && !doubtful
      && bothHappen(timeline, leadsTo(trace, event.address, base, true), event.guard, terms.less(terms.constant(0n), event.size)));
    if (!write) continue;
    const scene = new Scene(timeline, write, write.base);
    const storage = write.place.storage!;
    const object = storage.kind === 'string' ? `the string literal ${quoted(storage.units)}` : `${isConstType(declaredType(write.place)!) ? 'the const object' : 'a const member of'} ${storageText(storage)}`;
    const message = `${object} is written through ${scene.name}${scene.within}`;
    const trail = [...declaration(timeline, write.place, 'here'), ...scene.aliasSteps(), ...scene.steps('written')];
    findings.push(finding('write-to-const', [scene], message + when(timeline, leadsTo(trace, write.event.address, write.base, true), write.event.guard), trail));
  }
  return findings;
}

/** A const member counts when it is written as such, not when its whole struct is filled or copied. */
function isConstant({ place, event }: Touch<AccessEvent>): boolean {
  const type = declaredType(place);
  if (!type) return place.storage?.kind === 'string';
  return isConstType(type) || (event.type !== undefined && isScalar(event.type) && declaredMembers(place).some((member) => member.type.const));
}

function isConstType(type: CType): boolean {
  return type.const === true || (type.kind === 'array' && isConstType(type.element));
}

function quoted(units: string): string {
  return JSON.stringify(units.length > 24 ? `${units.slice(0, 21)}...` : units);
}
