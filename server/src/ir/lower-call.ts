// Calls: ordinary ones, those that return twice, the models' intrinsics, and the compiler's builtins.
import type { Expression, GlobalSymbol } from '../c/syntax';
import type { Builder, Label } from './builder';
import type { IntrinsicName, Value } from './ir';
import { lowerAtomic } from './lower-atomic';
import { lowerAddress, lowerEffects, lowerValue } from './lower-expression';
import { lowerUnordered } from './lower-order';
import { calledSymbol, isSetjmp, returnsTwice, withoutConversions } from './survey';
import { any, binary, constant, convert, INT, read } from './values';

export type CallExpression = Extract<Expression, { kind: 'call' }>;

/** Each intrinsic with the number of arguments that it needs. */
const INTRINSICS: Record<Exclude<IntrinsicName, 'unordered'>, number> = {
  allocate: 1, alloca: 1, reallocate: 2, free: 1, read: 2, write: 2, length: 1, disjoint: 4, unknown: 0, outside: 0, synchronize: 0, resume: 0,
};

/** Builtins that touch no memory, whatever they are given. */
const INERT = /^(constant_p|(dynamic_)?object_size|classify_type|prefetch|assume|va_end|nan[sfl]*|cpu_supports|cpu_is|LINE)$/;

export function lowerCall(b: Builder, node: CallExpression, used: boolean): Value {
  let symbol = calledSymbol(node.callee);
  if (symbol?.name.startsWith('__')) {
    const { name } = symbol;
    const special = name.startsWith('__aliaslens_') ? lowerIntrinsic(b, node, name.slice('__aliaslens_'.length))
      : name.startsWith('__builtin_') ? lowerBuiltin(b, node, name.slice('__builtin_'.length))
      : lowerAtomic(b, node, name);
    if (special) return special;
    if (name.startsWith('__builtin_')) symbol = libraryFunction(symbol);
  }
  const { type } = node;
  const args = lowerArguments(b, symbol ? node.args : [node.callee, ...node.args]);
  const callee: Value = symbol ? { kind: 'global', symbol, type: node.callee.type, origin: node.callee } : args.shift()!;
  b.open();
  if (symbol) b.listener?.expression(withoutConversions(node.callee), b.point, callee, false);
  const resultAddress = type.kind === 'record' ? b.newObject(type, node, node) : undefined;
  const twice = symbol !== undefined && returnsTwice(symbol);
  const result = (used || twice) && !resultAddress && type.kind !== 'void' ? b.newVariable(type) : undefined;
  b.emit({ op: 'call', callee, args, result, resultAddress, origin: node, span: node });
  if (symbol?.type.kind === 'function' && symbol.type.variadic) writeCounts(b, node, args, symbol.type.parameters?.length ?? 0);
  if (symbol?.noReturn) b.terminate({ op: 'unreachable', span: node });
  const value = resultAddress ?? (result ? read(result, node) : any(INT, node));
  return twice ? returnAgain(b, node, value, isSetjmp(symbol!)) : value;
}

/** The models of `printf` and its kin leave the variadic arguments alone, so a `%n` in a literal format is honoured here. */
function writeCounts(b: Builder, node: CallExpression, args: readonly Value[], fixed: number): void {
  const format = fixed > 0 && fixed < node.args.length ? withoutConversions(node.args[fixed - 1]) : undefined;
  if (format?.kind !== 'string' || !/%[-+ #\d.*$hljzt]*n/.test(format.units.replaceAll('%%', ''))) return;
  node.args.forEach(({ type }, index) => {
    if (index >= fixed && type.kind === 'unknown') b.emit({ op: 'intrinsic', name: 'write', args: [args[index], any(b.types.size)], span: node });
    if (index < fixed || type.kind !== 'pointer' || type.to.kind !== 'integer' || type.to.const) return;
    if (type.to.size > 1 || /hhn/.test(format.units)) b.emit({ op: 'intrinsic', name: 'write', args: [args[index], b.sizeOf(type.to)], span: node });
  });
}

function lowerArguments(b: Builder, nodes: readonly Expression[]): Value[] {
  return lowerUnordered(b, nodes, (node) => {
    const { type } = node;
    const value = lowerValue(b, node);
    if (type.kind !== 'record') return value;
    const copy = b.newObject(type, node, node);
    b.emit({ op: 'copy', to: copy, from: value, size: b.sizeOf(type), type, span: node, initializes: true });
    return copy;
  });
}

/** One edge stands for every `longjmp` that leads here: on it, memory holds whatever the rest of the run may have left. */
function returnAgain(b: Builder, node: CallExpression, first: Value, zeroFirst: boolean): Value {
  const variable = b.newVariable(first.type);
  const direct: Label = {}, again: Label = {}, never: Label = {}, done: Label = {};
  b.choose([direct, again], node);
  b.resume(direct, node);
  b.emit({ op: 'assign', variable, value: zeroFirst ? constant(0n, first.type) : first, span: node });
  b.jump(done, node);
  b.resume(again, node);
  b.emit({ op: 'intrinsic', name: 'resume', args: [], span: node });
  b.emit({ op: 'assign', variable, value: any(first.type), span: node });
  if (zeroFirst) {
    b.branch(read(variable), done, never, node);
    b.resume(never, node);
    b.terminate({ op: 'unreachable', span: node });
  }
  b.resume(done, node);
  return read(variable, node);
}

/** Undefined when the name or the arguments are not an intrinsic's: the call is then one of an undefined function. */
function lowerIntrinsic(b: Builder, node: CallExpression, name: string): Value | undefined {
  const { type } = node;
  if (name === 'any') return any(type, node);
  if ((name === 'copy' || name === 'fill') && node.args.length === 3) {
    const [to, source, size] = lowerArguments(b, node.args);
    b.emit(name === 'copy' ? { op: 'copy', to, from: source, size, span: node } : { op: 'fill', to, byte: source, size, span: node });
    return any(INT, node);
  }
  if (!Object.hasOwn(INTRINSICS, name) || node.args.length < INTRINSICS[name as keyof typeof INTRINSICS]) return undefined;
  const args = lowerArguments(b, node.args);
  const result = type.kind === 'void' ? undefined : b.newVariable(type);
  b.emit({ op: 'intrinsic', name: name as IntrinsicName, args, result, span: node });
  return result ? read(result, node) : any(INT, node);
}

function lowerBuiltin(b: Builder, node: CallExpression, name: string): Value | undefined {
  const { args } = node;
  const type = node.type.kind === 'void' ? INT : node.type;
  if (name === 'unreachable' || name === 'trap') {
    b.terminate({ op: 'unreachable', span: node });
    return any(type, node);
  }
  if (INERT.test(name)) {
    if (name === 'prefetch') for (const argument of args) lowerEffects(b, argument);
    return any(type, node);
  }
  if (name === 'va_arg_pack') return { kind: 'variadic', type: b.types.address, origin: node };
  if (args.length === 0) return type.kind === 'float' ? any(type, node) : undefined;
  if (/^(expect|expect_with_probability|assume_aligned|unpredictable|extract_return_addr|launder)$/.test(name)) {
    return convert(lowerArguments(b, args)[0], type, node);
  }
  if (name.startsWith('alloca')) return lowerIntrinsic(b, node, 'alloca');
  if (name === 'frame_address' || name === 'return_address') return lowerIntrinsic(b, node, 'outside');
  if (name === 'va_start' || name === 'c23_va_start' || (name === 'va_copy' && args.length === 2)) {
    const value: Value = name === 'va_copy' ? lowerValue(b, args[1]) : { kind: 'variadic', type: b.types.address };
    const target = withoutConversions(args[0]);
    b.emit({ op: 'store', address: listAddress(b, target), value, type: target.type, target, span: node });
    return any(type, node);
  }
  const output = args[2]?.type;
  if (/^[su]?(add|sub|mul)l*_overflow$/.test(name) && output?.kind === 'pointer') {
    const [left, right, address] = lowerArguments(b, args);
    const operator = name.includes('add') ? '+' : name.includes('sub') ? '-' : '*';
    const mixed = binary('^', binary(operator, convert(left, output.to), convert(right, output.to), output.to), any(output.to), output.to);
    b.emit({ op: 'store', address, value: mixed, type: output.to, span: node });
    return any(type, node);
  }
  const isNumber = ({ type: { kind } }: Expression): boolean => kind === 'integer' || kind === 'float';
  if (!isNumber(node) || !args.every(isNumber)) return undefined;
  // Bit counts, byte swaps and mathematics: an unknown number that may keep the bits of an address.
  return lowerArguments(b, args).reduce((mixed, value) => binary('^', mixed, convert(value, type), type, node), any(type));
}

/** `__builtin_memcpy` and `__builtin___memcpy_chk` are the library's `memcpy` and `__memcpy_chk`. */
function libraryFunction(builtin: GlobalSymbol): GlobalSymbol {
  const name = builtin.name.slice('__builtin_'.length);
  return { ...builtin, key: name, name, external: true, system: true };
}

function listAddress(b: Builder, list: Expression): Value {
  return list.kind === 'address' ? lowerValue(b, list) : lowerAddress(b, list);
}

export function lowerVaArg(b: Builder, node: Extract<Expression, { kind: 'vaArg' }>): Value {
  const address = listAddress(b, withoutConversions(node.list));
  // A record was passed as the address of a copy.
  const type = node.type.kind === 'record' ? b.types.address : node.type;
  const variable = b.newVariable(type);
  b.emit({ op: 'assign', variable, value: { kind: 'load', address, type: { ...type, volatile: true }, origin: node }, span: node });
  return read(variable, node);
}
