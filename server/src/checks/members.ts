// What a declared type holds at a byte offset: the members and elements that enclose it, down to a scalar.
import type { CType } from '../c/types';

export interface Member {
  readonly type: CType;
  /** `.name` or `[2]`; empty for the whole object and for anonymous members. */
  readonly selector: string;
  /** Where the offset falls within this member. */
  readonly offset: number;
  readonly bitField?: true;
}

/** Outermost first. It ends early at a union, in padding, past the end, or where the layout is a guess. */
export function membersAt(type: CType, offset: number): Member[] {
  const members: Member[] = [];
  for (let member: Member | undefined = { type, selector: '', offset }; member; member = inner(member)) members.push(member);
  return members;
}

function inner({ type, offset }: Member): Member | undefined {
  if (offset < 0) return undefined;
  if (type.kind === 'array' && type.element.size > 0) {
    const index = Math.floor(offset / type.element.size);
    return { type: type.element, selector: `[${index}]`, offset: offset % type.element.size };
  }
  if (type.kind !== 'record' || type.record.union || type.record.guessed) return undefined;
  const field = type.record.fields?.find((candidate) => candidate.offset <= offset && offset < candidate.offset + candidate.type.size);
  if (!field) return undefined;
  return { type: field.type, selector: field.name ? `.${field.name}` : '', offset: offset - field.offset, ...(field.bits && { bitField: true }) };
}

export function isScalar(type: CType): boolean {
  return type.kind === 'integer' || type.kind === 'float' || type.kind === 'pointer';
}
