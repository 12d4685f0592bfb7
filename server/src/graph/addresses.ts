// What C's types say about where addresses can be. Types only choose how finely bytes are divided: no answer assumes
// that storage is used with its declared type.
import type { CType, Field } from '../c/types';
import type { Value } from '../ir/ir';
import { add, ANY_OFFSET, multiples, offsetsOf, ZERO, type Offsets } from './offsets';

/** No system maps its first page, so smaller constants are plain numbers. */
const LOWEST_ADDRESS = 4096n;
/** A copy is divided into about this many pieces at most; each costs two edges. */
const MAX_SLOTS = 48;
/** The elements of a longer array share one set of edges. */
const MAX_SEPARATE_ELEMENTS = 32;

export function carriesAddress(type: CType): boolean {
  return type.kind !== 'integer' && type.kind !== 'float';
}

export function isAbsoluteAddress(value: Value, pointerSize: number): boolean {
  return value.kind === 'constant' && value.value >= LOWEST_ADDRESS && value.type.size >= pointerSize;
}

export function widthOf(type: CType, bits?: Field['bits']): number {
  if (bits) return Math.ceil((bits.start + bits.width) / 8);
  return type.kind === 'unknown' || type.size === 0 ? Infinity : type.size;
}

/** The stride with which an object's node starts. */
export function initialStride(type: CType): number {
  if (type.kind !== 'array') return 0;
  let element: CType = type;
  while (element.kind === 'array') element = element.element;
  return type.size > element.size * MAX_SEPARATE_ELEMENTS ? element.size : 0;
}

export function scaledIndex({ index, scale, length }: Extract<Value, { kind: 'index' }>, accessed: boolean): Offsets {
  if (scale === 0) return ANY_OFFSET;
  if (index.kind === 'constant') return offsetsOf(Number(index.value) * scale);
  if (length === undefined || length === 0 || scale < 0) return offsetsOf(0, scale);
  return multiples(scale, (accessed ? length - 1 : length) * scale);
}

export interface Slot {
  readonly at: Offsets;
  readonly width: number;
}

/** Divides a copy into pieces. Any division is sound; one along the pointers keeps them apart. */
export function copySlots(to: Value, size: Value, type: CType | undefined, pointerSize: number): Slot[] {
  const bytes = size.kind === 'constant' && type?.kind !== 'unknown' ? Number(size.value) || Infinity : Infinity;
  const element = type ?? elementOf(to);
  if (element && element.size > 0 && (element.size > 1 || type)) {
    const repeat = bytes <= element.size ? ZERO : multiples(element.size, Math.ceil(bytes / element.size - 1) * element.size);
    const count = Math.ceil(bytes / element.size);
    const cuts = new Set([0]);
    const separate = count <= MAX_SEPARATE_ELEMENTS ? count : 1;
    for (let index = 0; index < separate; index++) cutAtPointers(element, index * element.size, cuts);
    if (count <= MAX_SEPARATE_ELEMENTS) return slotsBetween(cuts, bytes, ZERO);
    return slotsBetween(cuts, element.size, repeat);
  }
  const count = bytes <= MAX_SLOTS * pointerSize ? Math.ceil(bytes / pointerSize) : 1;
  return slotsBetween(new Set(Array.from({ length: count }, (_, index) => index * pointerSize)), bytes, ZERO);
}

function slotsBetween(cuts: Set<number>, end: number, repeat: Offsets): Slot[] {
  const starts = [...cuts].filter((cut) => cut < end).sort((a, b) => a - b);
  return starts.map((start, index) => ({ at: add(repeat, offsetsOf(start)), width: (starts[index + 1] ?? end) - start }));
}

function cutAtPointers(type: CType, offset: number, cuts: Set<number>): void {
  if (cuts.size > MAX_SLOTS) return;
  if (type.kind === 'pointer') {
    cuts.add(offset).add(offset + type.size);
  } else if (type.kind === 'record') {
    for (const field of type.record.fields ?? []) cutAtPointers(field.type, offset + field.offset, cuts);
  } else if (type.kind === 'array' && (type.length ?? Infinity) <= MAX_SEPARATE_ELEMENTS && carriesAddress(type.element)) {
    for (let index = 0; index < type.length!; index++) cutAtPointers(type.element, offset + index * type.element.size, cuts);
  }
}

/** What a pointer pointed to before it was converted to `void *`. */
function elementOf(pointer: Value): CType | undefined {
  let expression = pointer.origin;
  while (expression?.kind === 'convert' && expression.operand.type.kind === 'pointer') expression = expression.operand;
  const type = expression?.type ?? pointer.type;
  return type.kind === 'pointer' ? type.to : undefined;
}
