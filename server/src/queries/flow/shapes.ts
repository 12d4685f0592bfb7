// Which structs can start at one address. A tagged union or a `void *` member carries every kind of object, and a
// pointer that is traced through it should come out only as the kind that went in.
import type { CType, RecordType } from '../../c/types';

/** Equal for types that differ only in qualifiers, signedness or the unit that declares them. */
export function typeKey(type: CType): string {
  if (type.kind === 'pointer') return `*${typeKey(type.to)}`;
  return type.kind === 'record' ? type.record.tag ?? String(type.size) : type.kind === 'integer' ? String(type.size) : type.kind;
}

export function structAt(pointer: CType): RecordType | undefined {
  return pointer.kind === 'pointer' && pointer.to.kind === 'record' && !pointer.to.record.union ? pointer.to : undefined;
}

/** The fuller of two structs when the other is its header; undefined when neither is. */
export function fullerStruct(a: RecordType, b: RecordType): RecordType | undefined {
  const [header, whole] = a.size <= b.size ? [a, b] : [b, a];
  return startsWith(whole, header) ? whole : undefined;
}

/** Whether one points to a struct and the other to plain data that the struct does not start with. */
export function isPun(a: CType, b: CType): boolean {
  const [struct, other] = structAt(a) ? [structAt(a), b] : [structAt(b), a];
  if (!struct || other.kind !== 'pointer' || other.to.kind === 'void' || other.to.kind === 'record') return false;
  let first = struct.record.fields?.[0]?.type;
  while (first?.kind === 'array' || first?.kind === 'record') first = first.kind === 'array' ? first.element : first.record.fields?.[0]?.type;
  return first !== undefined && typeKey(first) !== typeKey(other.to);
}

function startsWith(whole: RecordType, header: RecordType): boolean {
  const { fields } = whole.record;
  if (typeKey(whole) === typeKey(header) || !fields || !header.record.fields) return true;
  if (header.record.fields.every(({ name, offset }, index) => fields[index]?.name === name && fields[index].offset === offset)) return true;
  return fields.some(({ offset, type }) => offset === 0 && type.kind === 'record' && startsWith(type, header));
}
