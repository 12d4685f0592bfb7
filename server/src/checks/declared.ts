// The declared type of the object that an access falls in.
import type { CType } from '../c/types';
import type { Place } from '../symbolic/api';
import { constantPart, forEachSummand } from '../symbolic/term';
import type { Note } from './finding';
import { membersAt, type Member } from './members';
import type { Timeline } from './timeline';

export function declaredType({ storage }: Place): CType | undefined {
  return storage?.kind === 'local' ? storage.variable.type : storage?.kind === 'global' ? storage.symbol.type : undefined;
}

/** The members around the place, as far down as its variable offsets are whole elements of the arrays on the way. */
export function declaredMembers(place: Place): Member[] {
  const type = declaredType(place);
  const offset = Number(constantPart(place.offset));
  if (!type || offset < 0 || (type.size > 0 && offset >= type.size)) return [];
  const members = membersAt(type, offset);
  const stepsThroughArray = (step: number): boolean => members.some(({ type: array }, depth) =>
    array.kind === 'array' && step % (array.element.size || 1) === 0 && (depth === 0 || step < array.size));
  let explained = true;
  forEachSummand(place.offset, (_, coefficient) => {
    explained &&= stepsThroughArray(Math.abs(Number(coefficient)));
  });
  return explained ? members : members.slice(0, 1);
}

/** Where the object is declared, for a trail. */
export function declaration({ program }: Timeline, { storage }: Place, what: string): Note[] {
  if (storage?.kind === 'local' && storage.variable.local) {
    const { token, name } = storage.variable.local;
    return [{ procedure: storage.procedure, span: { first: token, last: token }, message: `'${name}' is declared ${what}` }];
  }
  if (storage?.kind !== 'global') return [];
  return program.definitions(storage.symbol).slice(0, 1).filter(({ model }) => !model).map((procedure) => {
    const token = procedure.ir.definition.nameToken;
    return { procedure, span: { first: token, last: token }, message: `'${storage.symbol.name}' is declared ${what}` };
  });
}
