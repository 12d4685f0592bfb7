// A string literal, or an object defined `const`, is written. Casting `const` away from a pointer to a mutable object is fine.
import type { CType } from '../../c/types';
import type { Place } from '../../symbolic/api';
import { declaration, declaredType } from '../declared';
import { bothHappen, tracedCondition } from '../evidence';
import { finding, Scene, storageText, when, type Finding } from '../finding';
import type { Timeline } from '../timeline';

export function writeToConst(timeline: Timeline): Finding[] {
  const { trace } = timeline;
  const { terms } = trace;
  const findings: Finding[] = [];
  for (const touches of timeline.accesses().values()) {
    if (!isConstant(touches[0].place)) continue;
    const write = touches.find(({ event, place, doubtful }) =>
      event.kind === 'write' && !event.initializes && !doubtful
      && bothHappen(trace, tracedCondition(trace, place, terms.true), event.guard, terms.less(terms.constant(0n), event.size)));
    if (!write) continue;
    const scene = new Scene(timeline, write, write.base);
    const storage = write.place.storage!;
    const object = storage.kind === 'string' ? `the string literal ${quoted(storage.units)}` : `the const object ${storageText(storage)}`;
    const message = `${object} is written through ${scene.name}${scene.within}`;
    const trail = [...declaration(timeline, write.place, 'const'), ...scene.aliasSteps(), ...scene.steps('written')];
    findings.push(finding('write-to-const', [scene], message + when(timeline, write.place.condition, write.event.guard), trail));
  }
  return findings;
}

function isConstant(place: Place): boolean {
  const type = declaredType(place);
  return place.storage?.kind === 'string' || (type !== undefined && isConstType(type));
}

function isConstType(type: CType): boolean {
  return type.const === true || (type.kind === 'array' && isConstType(type.element));
}

function quoted(units: string): string {
  return JSON.stringify(units.length > 24 ? `${units.slice(0, 21)}...` : units);
}
