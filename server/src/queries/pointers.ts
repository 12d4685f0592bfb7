// What the syntax says about a pointer expression: how much it points to, and what it is derived from.
import type { Expression } from '../c/syntax';
import type { CType } from '../c/types';
import { hasKnownSize } from '../c/typing/construct';
import { withoutConversions } from '../ir/survey';

/** What has an unknown type may be a pointer. */
export function isPointerLike({ kind }: CType): boolean {
  return kind === 'pointer' || kind === 'array' || kind === 'unknown';
}

/** The bytes of an object. `void` and incomplete types count as one; a size that we cannot know has no end. */
export function extentOf(type: CType): number {
  if (hasKnownSize(type)) return type.size || 1;
  const incomplete = type.kind === 'record' ? !type.record.fields : type.kind === 'array' && type.length === undefined && !type.variable;
  return incomplete ? 1 : Infinity;
}

export function pointeeSize(type: CType): number {
  return type.kind === 'pointer' ? extentOf(type.to) : type.kind === 'array' ? extentOf(type.element) : type.kind === 'unknown' ? Infinity : 1;
}

/** The variable that an lvalue is a part of; undefined when it is reached through a pointer. */
export function rootOf(lvalue: Expression): Expression | undefined {
  if (lvalue.kind === 'local' || lvalue.kind === 'global') return lvalue;
  if (lvalue.kind === 'member') return rootOf(lvalue.object);
  if (lvalue.kind !== 'dereference') return undefined;
  const array = withoutConversions(lvalue.pointer.kind === 'binary' ? lvalue.pointer.left : lvalue.pointer);
  return array.type.kind === 'array' ? rootOf(array) : undefined;
}

/** The pointer inside casts, and inside the `(check, pointer)` of accessor macros. */
export function bare(pointer: Expression): Expression {
  const inner = withoutConversions(pointer);
  return inner.kind === 'comma' ? bare(inner.right) : inner;
}

/** The pointer or array that `pointer` merely adds to: `p` for `p + 1`, `&p->next`, `&p[i]` and the array `p->name`. */
export function baseOf(pointer: Expression): Expression | undefined {
  const outer = bare(pointer);
  let inner = outer.kind === 'binary' && outer.type.kind === 'pointer' ? outer.left : undefined;
  if (outer.kind === 'address' || outer.type.kind === 'array') {
    let place = outer.kind === 'address' ? outer.operand : outer;
    while (place.kind === 'member' && (place === outer || place.type.kind !== 'array')) place = place.object;
    inner = place.kind === 'dereference' ? place.pointer : place !== outer && place.type.kind === 'array' ? place : undefined;
  }
  return inner && (baseOf(inner) ?? bare(inner));
}
