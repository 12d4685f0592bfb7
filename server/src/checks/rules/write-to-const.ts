// A string literal, or an object defined `const`, is written. Casting `const` away from a pointer to a mutable object is fine.
import { describeString } from '../../c/describe';
import type { CType } from '../../c/types';
import { shorten } from '../../queries/wording';
import type { Place } from '../../symbolic/api';
import { declaration, declaredMembers, declaredType } from '../declared';
import { bothHappen, leadsTo } from '../evidence';
import { finding, Scene, storageText, when, type Finding } from '../finding';
import { isScalar } from '../members';
import type { AccessEvent, Timeline, Touch } from '../timeline';

const QUOTED_LENGTH = 24;

export function writeToConst(timeline: Timeline): Finding[] {
  return [...timeline.accesses().values()].flatMap((touches) => {
    const write = touches[0].place.storage && touches.find((touch) => writesConstant(touch) && isShown(timeline, touch));
    if (!write) return [];
    const { event, base, place } = write;
    const scene = new Scene(timeline, write, base);
    const condition = when(timeline, leadsTo(timeline.trace, event.address, base, true), event.guard);
    const trail = [...declaration(timeline, place, 'here'), ...scene.aliasSteps(), ...scene.steps('written')];
    return finding('write-to-const', [scene], `${objectText(place)} is written through ${scene.name}${scene.within}${condition}`, trail);
  });
}

/** A const member counts when it is written as such, not when its whole struct is filled or copied. */
function writesConstant({ place, event }: Touch<AccessEvent>): boolean {
  if (event.kind !== 'write' || event.initializes) return false;
  const type = declaredType(place);
  if (!type) return place.storage?.kind === 'string';
  return isConstType(type) || (event.type !== undefined && isScalar(event.type) && declaredMembers(place).some((member) => member.type.const));
}

function isShown(timeline: Timeline, { event: { address, guard, size }, base, place, doubtful }: Touch<AccessEvent>): boolean {
  const { trace } = timeline;
  // A const object that stands in for "none" holds flags that keep writers away from it.
  if (doubtful || (place.storage?.kind !== 'string' && timeline.restsOnContents(guard, base))) return false;
  return bothHappen(timeline, leadsTo(trace, address, base, true), guard, trace.terms.less(trace.terms.constant(0n), size));
}

function isConstType(type: CType): boolean {
  return type.const === true || (type.kind === 'array' && isConstType(type.element));
}

function objectText(place: Place): string {
  const storage = place.storage!;
  if (storage.kind === 'string') return `the string literal ${shorten(describeString(storage.units), QUOTED_LENGTH)}`;
  return `${isConstType(declaredType(place)!) ? 'the const object' : 'a const member of'} ${storageText(storage)}`;
}
