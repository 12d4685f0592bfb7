// Struct members that the program only ever sets to one function, like the `free` slot of an allocator's table. Once such a table
// has escaped, the graphs must allow any function of a fitting type; for a warning, the one that the program names is the trace.
import type { Definition, Expression, GlobalSymbol } from '../c/syntax';
import type { CType } from '../c/types';
import type { Call } from '../ir/ir';
import { withoutConversions } from '../ir/survey';
import type { Procedure, ProgramFacts } from '../program/facts';
import { remembered } from '../symbolic/universe';
import { membersAt } from './members';

/** Undefined for a value that is not a function's name. */
type Setting = readonly [member: string, target: GlobalSymbol | undefined];

export interface Hooks {
  /** Equal for two versions of a program exactly when their hooks are. */
  readonly key: string;
  target(call: Call): Procedure | undefined;
}

const settings = new WeakMap<Definition, readonly Setting[]>();
const indexes = new WeakMap<ProgramFacts, Hooks & { version: number }>();

export function hooksOf(program: ProgramFacts): Hooks {
  const known = indexes.get(program);
  if (known?.version === program.version) return known;
  const targets = new Map<string, GlobalSymbol | undefined>();
  const functions = program.functions();
  const tables = [...new Set(functions.map(({ unit }) => unit))].flatMap(({ definitions }) => definitions.map(({ definition }) => definition));
  const all = [
    ...functions.flatMap((procedure) => remembered(settings, procedure.ir.definition, () => stored(procedure))),
    ...tables.flatMap((definition) => (definition.kind === 'variable' ? remembered(settings, definition, () => initialized(definition)) : [])),
  ];
  const keyOf = (symbol: GlobalSymbol | undefined): string | undefined => symbol && program.canonicalKey(symbol);
  for (const [member, target] of all) {
    const agrees = !targets.has(member) || keyOf(targets.get(member)) === keyOf(target);
    targets.set(member, agrees ? target : undefined);
  }
  const hooks = {
    version: program.version,
    key: [...targets].flatMap(([member, target]) => (target ? `${member}=${target.key}` : [])).join(),
    target: ({ callee }: Call): Procedure | undefined => {
      const symbol = targets.get(memberKey(callee.origin) ?? '');
      const definitions = symbol ? program.definitions(symbol) : [];
      return definitions.length === 1 ? definitions[0] : undefined;
    },
  };
  indexes.set(program, hooks);
  return hooks;
}

function stored({ ir }: Procedure): Setting[] {
  return ir.blocks.flatMap(({ instructions }) => instructions.flatMap((instruction): Setting[] => {
    if (instruction.op !== 'store' || !isFunctionPointer(instruction.type) || instruction.value.kind === 'constant') return [];
    const { target, value, address } = instruction;
    // A local table's initialiser stores by offset.
    const base = address.kind === 'offset' ? address.base : address;
    const member = base.kind === 'address' && !target
      ? keyAt(base.variable.type, address.kind === 'offset' ? address.bytes : 0)
      : memberKey(target);
    return member && member !== memberKey(value.origin) ? [[member, functionNamed(value.origin)]] : [];
  }));
}

function initialized({ symbol, initializers }: Extract<Definition, { kind: 'variable' }>): Setting[] {
  return initializers.flatMap(({ type, offset, value }): Setting[] => {
    const member = isFunctionPointer(type) && withoutConversions(value).kind !== 'integer' ? keyAt(symbol.type, offset) : undefined;
    return member ? [[member, functionNamed(value)]] : [];
  });
}

function isFunctionPointer(type: CType): boolean {
  return type.kind === 'pointer' && type.to.kind === 'function';
}

function functionNamed(expression: Expression | undefined): GlobalSymbol | undefined {
  const named = expression && withoutConversions(expression);
  if (named?.kind === 'address') return functionNamed(named.operand);
  return named?.kind === 'global' && named.symbol.type.kind === 'function' ? named.symbol : undefined;
}

function memberKey(expression: Expression | undefined): string | undefined {
  const member = expression && withoutConversions(expression);
  if (member?.kind === 'dereference' && member.type.kind === 'function') return memberKey(member.pointer);
  return member?.kind === 'member' ? `${recordName(member.object.type)}.${member.name}` : undefined;
}

function keyAt(type: CType, offset: number): string | undefined {
  const [holder, member] = membersAt(type, offset).slice(-2);
  return member && holder.type.kind === 'record' ? recordName(holder.type) + member.selector : undefined;
}

/** Units share no types, so a struct goes by its tag or, without one, by its members. */
function recordName(type: CType): string | undefined {
  return type.kind === 'record' ? type.record.tag ?? type.record.fields?.map(({ name }) => name).join() : undefined;
}
