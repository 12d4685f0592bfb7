// The `__atomic_`, `__c11_atomic_` and `__sync_` builtins. They are generic over types, so no model in C can describe them.
import type { CType } from '../c/types';
import type { Builder, Label } from './builder';
import type { Value } from './ir';
import type { CallExpression } from './lower-call';
import { lowerValue } from './lower-expression';
import { any, anywhereIn, binary, constant, convert, INT, isAggregate, read } from './values';

interface Operation {
  readonly kind: 'load' | 'store' | 'exchange' | 'compare' | 'swap' | 'modify' | 'set';
  /** The arguments that matter; memory orders follow them. */
  readonly arity: number;
}

const OPERATIONS: readonly (readonly [RegExp, Operation])[] = [
  [/^load(_n)?$/, { kind: 'load', arity: 1 }],
  [/^(store(_n)?|init)$/, { kind: 'store', arity: 2 }],
  [/^(exchange(_n)?|lock_test_and_set)$/, { kind: 'exchange', arity: 2 }],
  [/^compare_exchange(_n|_strong|_weak)?$/, { kind: 'compare', arity: 3 }],
  [/^(bool|val)_compare_and_swap$/, { kind: 'swap', arity: 3 }],
  [/^(fetch_\w+|\w+_fetch)$/, { kind: 'modify', arity: 2 }],
  [/^(test_and_set|clear|lock_release)$/, { kind: 'set', arity: 1 }],
];

/** Undefined when `callee` is no atomic builtin. */
export function lowerAtomic(b: Builder, node: CallExpression, callee: string): Value | undefined {
  const name = /^__(?:atomic|c11_atomic|sync)_(\w+)$/.exec(callee)?.[1];
  if (name === undefined) return undefined;
  const nothing = any(node.type.kind === 'void' ? INT : node.type, node);
  const synchronize = (): void => b.emit({ op: 'intrinsic', name: 'synchronize', args: [], span: node });
  if (name.endsWith('lock_free')) return nothing;
  if (name.endsWith('_fence') || name === 'synchronize') {
    synchronize();
    return nothing;
  }
  const operation = OPERATIONS.find(([pattern]) => pattern.test(name))?.[1];
  const pointer = node.args[0]?.type;
  if (!operation || node.args.length < operation.arity || pointer.kind !== 'pointer' || isAggregate(pointer.to)) return undefined;
  // GNU's forms without `_n` pass and return their values through pointers.
  const indirect = callee.startsWith('__atomic_') && /^(load|store|exchange|compare_exchange)$/.test(name);
  if (indirect && node.args.length <= operation.arity) return undefined;

  const type: CType = pointer.to.kind === 'void' ? INT : pointer.to;
  const [object, second, third] = node.args.map((argument) => b.freeze(lowerValue(b, argument), argument));
  const operand = (value: Value): Value => (indirect ? { kind: 'load', address: value, type } : convert(value, type));
  const store = (address: Value, value: Value): void => b.emit({ op: 'store', address, value, type, span: node });
  const load = (): Value => b.freeze({ kind: 'load', address: object, type: { ...type, atomic: true } }, node, node);
  const give = (value: Value, output: Value): Value => {
    if (indirect) store(output, value);
    return indirect ? nothing : value;
  };
  const eitherWay = (success: () => void, failure?: () => void): Value => {
    const variable = b.newVariable(nothing.type);
    const arms: Label[] = [{}, {}], done: Label = {};
    b.choose(arms, node);
    [failure, success].forEach((act, outcome) => {
      b.resume(arms[outcome], node);
      act?.();
      b.emit({ op: 'assign', variable, value: constant(BigInt(outcome), variable.type), span: node });
      b.jump(done, node);
    });
    b.resume(done, node);
    return read(variable, node);
  };

  const perform = (): Value => {
    if (operation.kind === 'store' || operation.kind === 'set') {
      store(object, operation.kind === 'store' ? operand(second) : name === 'test_and_set' ? any(type) : constant(0n, type));
      return nothing;
    }
    const old = load();
    switch (operation.kind) {
      case 'load': return give(old, second);
      case 'exchange':
        store(object, operand(second));
        return give(old, third);
      case 'compare': return eitherWay(() => store(object, operand(third)), () => store(second, old));
      case 'swap': {
        const swapped = eitherWay(() => store(object, operand(third)));
        return name.startsWith('val') ? old : swapped;
      }
      case 'modify': {
        const mixed = type.kind === 'pointer' ? anywhereIn(old, type) : binary('^', binary('^', old, operand(second), type), any(type), type);
        const updated = b.freeze(mixed, node, node);
        store(object, updated);
        return name.startsWith('fetch') ? old : updated;
      }
    }
  };
  const result = perform();
  synchronize();
  return result;
}
