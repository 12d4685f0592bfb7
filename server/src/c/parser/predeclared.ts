// The names that need no declaration: the compiler's types and builtins, C23's constants, and the models' intrinsics.
// The commonest names of the standard headers are here too, since a header that we lack may have been the one to include those.
// A program's own declaration of any of them comes first.
import { spell, type Token } from '../preprocessor/tokens';
import type { CType, FunctionType } from '../types';
import { functionOf, qualify, Qualifier, vary } from '../typing/construct';
import type { Machine } from '../typing/machine';
import { symbol } from '../typing/nodes';
import type { Binding } from './reader';

/** The result, then the parameters, a letter each (see `typeOfLetter`). A dot stands for further arguments. */
const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [/^__aliaslens_(allocate|alloca)$/, 'pz'],
  [/^__aliaslens_reallocate$/, 'ppz'],
  [/^__aliaslens_free$/, 'vq'],
  [/^__aliaslens_(read|write)$/, 'vqz'],
  [/^__aliaslens_length$/, 'zq'],
  [/^__aliaslens_disjoint$/, 'vqzqz'],
  [/^__aliaslens_copy$/, 'vqqz'],
  [/^__aliaslens_fill$/, 'vqiz'],
  [/^__aliaslens_(unknown|outside)$/, 'p.'],
  [/^__aliaslens_synchronize$/, 'v'],
  [/^__aliaslens_any$/, 'L'],
  [/^__builtin_(va_(start|end|copy)|c23_va_start|prefetch|assume|unreachable|trap|debugtrap|abort|_?exit|longjmp|free|cpu_init)$/, 'v.'],
  [/^__builtin_expect(_with_probability)?$/, 'lll.'],
  [/^__builtin_(alloca\w*|malloc)$/, 'pz.'],
  [/^__builtin_calloc$/, 'pzz'],
  [/^__builtin_realloc$/, 'ppz'],
  [/^__builtin_(__)?mem(cpy|pcpy|move)(_chk)?$/, 'ppqz.'],
  [/^__builtin_(__)?mem(set|chr)(_chk)?$/, 'pqiz.'],
  [/^__builtin_(assume_aligned|frame_address|return_address|extract_return_addr|thread_pointer)$/, 'p.'],
  [/^__builtin_(__)?(st[rp]n?cpy|strn?cat|strr?chr|strstr|strpbrk|strn?dup|FILE|FUNCTION)(_chk)?$/, 's.'],
  [/^__builtin_(strn?len|strc?spn|(dynamic_)?object_size)$/, 'z.'],
  [/^__builtin_[su]?(add|sub|mul)l*_overflow(_p)?$/, 'b.'],
  [/^__builtin_bswap16$/, '22'],
  [/^__builtin_bswap32$/, '44'],
  [/^__builtin_bswap64$/, '88'],
  [/^__builtin_((clz|ctz|clrsb|ffs|popcount|parity)l*|abs|constant_p|classify_type|setjmp|va_arg_pack\w*|cpu_\w+|LINE)$/, 'i.'],
  [/^__builtin_(is\w+|signbit\w*|fpclassify|finite\w*|\w*cmp|\w*printf(_chk)?|puts|putchar)$/, 'i.'],
  [/^__builtin_labs$/, 'll'],
  [/^__builtin_llabs$/, 'LL'],
  [/^__builtin_(huge_val|inf|nans?|fabs|copysign|sqrt|floor|ceil|trunc|round|rint|pow|exp|log|sin|cos|fmod|fmin|fmax)$/, 'd.'],
  [/^__builtin_(huge_val|inf|nans?|fabs|copysign|sqrt|floor|ceil|trunc|round|rint|pow|exp|log|sin|cos|fmod|fmin|fmax)f$/, 'f.'],
  [/^__builtin_(huge_val|inf|nans?|fabs|copysign|sqrt|floor|ceil|trunc|round|rint|pow|exp|log|sin|cos|fmod|fmin|fmax)l$/, 'D.'],
  [/^__(atomic|c11_atomic|sync)_(compare_exchange\w*|bool_compare_and_swap|test_and_set|\w+_lock_free)$/, 'b.'],
  [/^__atomic_(load|exchange)$/, 'v.'],
  [/^__(atomic|c11_atomic|sync)_(store(_n)?|init|clear|lock_release|\w+_fence|synchronize)$/, 'v.'],
  // The result of the remaining atomic builtins is set at each call.
  [/^__(builtin|atomic|c11_atomic|sync)_/, '?.'],
];
const NO_RETURN = /^__builtin_(unreachable|trap|abort|_?exit|longjmp)$/;

function typeOfLetter(letter: string, m: Machine): CType {
  switch (letter) {
    case 'v': return m.void;
    case 'b': return m.bool;
    case 'i': return m.int;
    case 'l': return m.integer('long');
    case 'L': return m.integer('long long');
    case 'z': return m.size;
    case 'f': return m.float;
    case 'd': return m.double;
    case 'D': return m.longDouble;
    case 'p': return m.voidPointer;
    case 'q': return m.pointer(qualify(m.void, Qualifier.Const));
    case 's': return m.pointer(m.char);
    case '?': return m.unknown;
    default: return m.integerOfSize(Number(letter), false);
  }
}

function signature(letters: string, m: Machine): FunctionType {
  const [returns, ...parameters] = [...letters.replace('.', '')].map((letter) => typeOfLetter(letter, m));
  return functionOf(returns, parameters, letters.endsWith('.'));
}

const FLOAT_SIZES = new Map(Object.entries({
  _Float16: 2, __fp16: 2, __bf16: 2, _Float32: 4, _Float64: 8, _Float32x: 8, _Float128: 16, _Decimal32: 4, _Decimal64: 8, _Decimal128: 16,
}));

function typeNamed(name: string, m: Machine): CType | undefined {
  switch (name) {
    case 'bool': return vary(m.bool, { alias: name });
    case 'size_t': return m.size;
    case 'uintptr_t': return vary(m.size, { alias: name });
    case 'ssize_t':
    case 'intptr_t':
    case 'ptrdiff_t': return vary(m.ptrdiff, { alias: name });
    case 'va_list':
    case '__builtin_va_list':
    case '__builtin_ms_va_list': return m.vaList;
    case '__int128_t': return m.integer('__int128');
    case '__uint128_t': return m.integer('unsigned __int128');
    case '__float80': return m.longDouble;
    case '__float128': return m.floating('_Float128', 16);
    case '_Float64x': return m.floating(name, m.longDouble.size);
  }
  const exact = /^(u?)int(8|16|32|64)_t$/.exec(name);
  if (exact) return vary(m.integerOfSize(Number(exact[2]) / 8, !exact[1]), { alias: name });
  const size = FLOAT_SIZES.get(name);
  return size ? m.floating(name, size) : undefined;
}

function bindingNamed(name: string, m: Machine): Binding | undefined {
  if (name === 'true' || name === 'false') return { kind: 'constant', type: m.bool, value: name === 'true' ? 1n : 0n };
  if (/^va_(start|end|copy)$/.test(name)) return bindingNamed(`__builtin_${name}`, m);
  if (name === 'nullptr' || name === 'NULL') return { kind: 'constant', type: m.voidPointer, value: 0n };
  if (name === '__LINE__') return { kind: 'constant', type: m.int, value: undefined };
  const type = typeNamed(name, m);
  if (type) return { kind: 'type', type };
  const letters = name.startsWith('__') && SIGNATURES.find(([pattern]) => pattern.test(name))?.[1];
  if (!letters) return undefined;
  return { kind: 'global', symbol: symbol(name, name, signature(letters, m), true, { system: true, noReturn: NO_RETURN.test(name) }) };
}

const known = new WeakMap<Machine, Map<Token, Binding>>();

export function predeclared(token: Token, machine: Machine): Binding | undefined {
  let bindings = known.get(machine);
  if (!bindings) known.set(machine, (bindings = new Map()));
  const binding = bindings.get(token) ?? bindingNamed(spell(token), machine);
  if (binding) bindings.set(token, binding);
  return binding;
}
