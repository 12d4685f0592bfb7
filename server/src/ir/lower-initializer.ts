// Initialisers become stores and copies, after a fill with zeros of whatever they leave out.
import type { TokenSpan } from '../c/source';
import type { Expression, Initializer } from '../c/syntax';
import type { CType, Field } from '../c/types';
import { hasKnownSize } from '../c/typing/construct';
import type { Builder } from './builder';
import type { Value } from './ir';
import { lowerAs, lowerValue } from './lower-expression';
import { withoutConversions } from './survey';
import { anywhereIn, constant, INT } from './values';

/** Writes an object's initial value. `target` names the object where the source has an expression for it. */
export function initialize(b: Builder, object: Value, type: CType, initializers: readonly Initializer[], span: TokenSpan, target?: Expression): void {
  if (!coversAll(initializers, type)) b.emit({ op: 'fill', to: object, byte: constant(0n, INT), size: b.sizeOf(type), span, initializes: true });
  for (const { offset, type: part, bits, value: source } of initializers) {
    const whole = initializers.length === 1 && offset === 0 && part.kind === type.kind;
    const address = whole ? object
      : !hasKnownSize(type) || part.kind === 'unknown' ? anywhereIn(object, object.type)
      : partAt(object, offset, part.kind === 'pointer' ? pointerMemberAt(type, offset) : undefined);
    const [at, named] = whole ? [span, target] : [source, undefined];
    if (part.kind === 'array') {
      const array = withoutConversions(source);
      const size = b.sizeOf(array.type.size < part.size || part.size === 0 ? array.type : part);
      b.emit({ op: 'copy', to: address, from: lowerValue(b, array), size, type: undefined, target: named, span: at, initializes: true });
    } else if (part.kind === 'record') {
      const from = lowerAs(b, source, part);
      b.emit({ op: 'copy', to: address, from, size: b.sizeOf(part), type: part, target: named, span: at, initializes: true });
    } else {
      b.emit({ op: 'store', address, value: lowerAs(b, source, part), type: part, bits, target: named, span: at, initializes: true });
    }
  }
}

function partAt(object: Value, offset: number, field: Field | undefined): Value {
  const plus = (base: Value, bytes: number, member?: Field): Value =>
    ({ kind: 'offset', base, bytes, field: member, type: object.type, origin: undefined });
  return field ? plus(offset === field.offset ? object : plus(object, offset - field.offset), field.offset, field) : plus(object, offset);
}

/** The member that an initialiser sets, so that graphs and trails can name it. */
function pointerMemberAt(type: CType, offset: number): Field | undefined {
  if (type.kind === 'array') return pointerMemberAt(type.element, offset % type.element.size);
  for (const field of (type.kind === 'record' && type.record.fields) || []) {
    if (offset < field.offset || offset >= field.offset + field.type.size) continue;
    const found = field.type.kind === 'pointer' ? field : pointerMemberAt(field.type, offset - field.offset);
    if (found) return found;
  }
  return undefined;
}

function coversAll(initializers: readonly Initializer[], type: CType): boolean {
  let end = 0;
  for (const { offset, type: part, bits, value } of initializers) {
    if (offset !== end || bits || (part.kind === 'unknown' && type.kind !== 'unknown')) return false;
    end += part.kind === 'array' ? Math.min(part.size, withoutConversions(value).type.size) : part.size;
  }
  return initializers.length > 0 && end >= type.size;
}
