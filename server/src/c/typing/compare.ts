// When two types are the same: to the language, and to a cache.
import type { CType, FunctionType } from '../types';
import { qualifiersOf, Qualifier } from './construct';

/** Compatible as C defines it within one unit. */
export function compatible(a: CType, b: CType): boolean {
  return ((qualifiersOf(a) ^ qualifiersOf(b)) & ~Qualifier.MayAlias) === 0 && compatibleValues(a, b);
}

/** Compatible but for their outermost qualifiers. */
export function compatibleValues(a: CType, b: CType): boolean {
  if (a === b) return true;
  switch (a.kind) {
    case 'integer':
    case 'float': return b.kind === a.kind && a.name === b.name;
    case 'pointer': return b.kind === 'pointer' && compatible(a.to, b.to);
    case 'record': return b.kind === 'record' && a.record === b.record;
    case 'array':
      return b.kind === 'array' && compatible(a.element, b.element)
        && (a.length === undefined || b.length === undefined || a.length === b.length);
    case 'function':
      if (b.kind !== 'function' || !compatibleValues(a.returns, b.returns)) return false;
      if (!a.parameters || !b.parameters) return !a.variadic && !b.variadic;
      return a.variadic === b.variadic && pairwise(a.parameters, b.parameters, compatibleValues);
    default: return a.kind === b.kind;
  }
}

/** Equal in everything that a later stage can see, typedef names included. */
export function identical(a: CType, b: CType): boolean {
  if (a === b) return true;
  if (a.size !== b.size || a.align !== b.align || a.alias !== b.alias || qualifiersOf(a) !== qualifiersOf(b)) return false;
  switch (a.kind) {
    case 'pointer': return b.kind === 'pointer' && identical(a.to, b.to);
    case 'array': return b.kind === 'array' && a.length === b.length && a.variable === b.variable && identical(a.element, b.element);
    case 'function':
      if (b.kind !== 'function' || a.variadic !== b.variadic || !identical(a.returns, b.returns)) return false;
      return a.parameters && b.parameters ? pairwise(a.parameters, b.parameters, identical) : a.parameters === b.parameters;
    case 'integer': return b.kind === 'integer' && a.name === b.name && pairwise(a.enumerators ?? [], b.enumerators ?? [], Object.is);
    default: return compatibleValues(a, b);
  }
}

export function pairwise<T>(a: readonly T[], b: readonly T[], equal: (a: T, b: T) => boolean): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!equal(a[i], b[i])) return false;
  return true;
}

/** Of two declarations of one name, the type that says more; the earlier one when they say the same. */
export function composite(earlier: CType, later: CType): CType {
  if (earlier.kind === 'array' && later.kind === 'array') return earlier.length === undefined ? later : earlier;
  if (earlier.kind === 'function' && later.kind === 'function') return restricted(later) > restricted(earlier) ? later : earlier;
  return earlier.kind === 'unknown' ? later : earlier;
}

/** How many parameters are `restrict`; -1 without a prototype. */
function restricted({ parameters }: FunctionType): number {
  return parameters?.filter(({ restrict }) => restrict).length ?? -1;
}
