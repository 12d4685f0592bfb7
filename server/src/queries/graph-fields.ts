// Names the bytes of a graph's edge by the member that lies there.
import type { CType } from '../c/types';
import { modulo } from '../graph/offsets';

export interface Member {
  /** `next`, `head.next`, `items[i]`; empty for the whole object. */
  readonly path: string;
  readonly type: CType;
}

/** The scalar at `offset` of an array of `type`. In a union a pointer is preferred. */
export function memberAt(type: CType, offset: number, strided: boolean): Member | undefined {
  if (type.size === 0) return type.kind === 'array' ? scalarAt(type, offset, strided) : undefined;
  const member = scalarAt(type, modulo(offset, type.size), strided);
  const index = Math.floor(offset / type.size);
  return member && { ...member, path: index === 0 ? member.path.replace(/^\./, '') : `[${index}]${member.path}` };
}

function scalarAt(type: CType, offset: number, strided: boolean): Member | undefined {
  if (type.kind === 'array') {
    const { element } = type;
    const inner = element.size > 0 ? scalarAt(element, offset % element.size, strided) : undefined;
    return inner && { ...inner, path: `[${strided ? 'i' : Math.floor(offset / element.size)}]${inner.path}` };
  }
  if (type.kind !== 'record') return offset === 0 ? { path: '', type } : undefined;
  const members = (type.record.fields ?? []).flatMap((field) => {
    const inside = offset >= field.offset && (offset < field.offset + field.type.size || field.type.size === 0);
    const inner = inside ? scalarAt(field.type, offset - field.offset, strided) : undefined;
    return inner ? { ...inner, path: (field.name ? `.${field.name}` : '') + inner.path } : [];
  });
  return members.find((member) => member.type.kind === 'pointer') ?? members[0];
}
