// The macros that are defined before a file is read, as the text of `#define` lines. We present ourselves as gcc 12
// on x86, for Linux (LP64, ILP32) or Windows (LLP64), because headers have no branch for a compiler they do not know.
import type { CompileOptions, Target } from '../source';

type Definitions = Record<string, string | number>;

/** `size` in bytes; `suffix` is that of the type's constants. */
interface IntegerKind {
  readonly name: string;
  readonly size: number;
  readonly suffix: string;
}

const VERSIONS: readonly (readonly [RegExp, string | undefined])[] = [
  [/199409$/, '199409L'], [/(?:89|90|ansi)$/, undefined], [/(?:99|9x)$/, '199901L'],
  [/(?:11|1x)$/, '201112L'], [/(?:2[3xy]|2024|latest)$/, '202311L'],
];

const COMMON: Definitions = {
  __STDC__: 1, __STDC_HOSTED__: 1, __GNUC__: 12, __GNUC_MINOR__: 2, __GNUC_PATCHLEVEL__: 0, __VERSION__: '"12.2.0"', __ALIASLENS__: 1,
  // Fixed, so that results do not depend on the clock.
  __DATE__: '"Jan  1 1970"', __TIME__: '"00:00:00"', __TIMESTAMP__: '"Thu Jan  1 00:00:00 1970"',
  __NO_INLINE__: 1, __FINITE_MATH_ONLY__: 0, __USER_LABEL_PREFIX__: '', __REGISTER_PREFIX__: '', __PRAGMA_REDEFINE_EXTNAME: 1,
  __CHAR_BIT__: 8, __BIGGEST_ALIGNMENT__: 16, __SIZEOF_FLOAT__: 4, __SIZEOF_DOUBLE__: 8,
  __ORDER_LITTLE_ENDIAN__: 1234, __ORDER_BIG_ENDIAN__: 4321, __ORDER_PDP_ENDIAN__: 3412,
  __BYTE_ORDER__: '__ORDER_LITTLE_ENDIAN__', __FLOAT_WORD_ORDER__: '__ORDER_LITTLE_ENDIAN__',
  __ATOMIC_RELAXED: 0, __ATOMIC_CONSUME: 1, __ATOMIC_ACQUIRE: 2, __ATOMIC_RELEASE: 3, __ATOMIC_ACQ_REL: 4, __ATOMIC_SEQ_CST: 5,
  __GCC_ATOMIC_TEST_AND_SET_TRUEVAL: 1, __GCC_IEC_559: 2, __GCC_IEC_559_COMPLEX: 2,
  __FLT_RADIX__: 2, __FLT_EVAL_METHOD__: 0, __FLT_EVAL_METHOD_TS_18661_3__: 0, __DECIMAL_DIG__: 21,
};

const LINUX: Definitions = { __linux__: 1, __linux: 1, __gnu_linux__: 1, __unix__: 1, __unix: 1, __ELF__: 1 };
const X86_64: Definitions = { __x86_64__: 1, __x86_64: 1, __amd64__: 1, __amd64: 1, __SIZEOF_INT128__: 16 };
const PLATFORMS: Record<Target, Definitions> = {
  LP64: { ...LINUX, ...X86_64, __LP64__: 1, _LP64: 1, __SIZEOF_LONG_DOUBLE__: 16 },
  LLP64: { ...X86_64, _WIN32: 1, _WIN64: 1, _M_X64: 100, _M_AMD64: 100, __SIZEOF_LONG_DOUBLE__: 8 },
  ILP32: { ...LINUX, __i386__: 1, __i386: 1, __ILP32__: 1, _ILP32: 1, __SIZEOF_LONG_DOUBLE__: 12 },
};

/** IEEE single and double precision, and the x87's extended format. */
const FLOAT_PROPERTIES = ['MANT_DIG', 'DIG', 'DECIMAL_DIG', 'MIN_EXP', 'MAX_EXP', 'MIN_10_EXP', 'MAX_10_EXP', 'MAX', 'MIN', 'EPSILON', 'DENORM_MIN'];
const SINGLE = [24, 6, 9, '(-125)', 128, '(-37)', 38, '0x1.fffffep127F', '0x1p-126F', '0x1p-23F', '0x1p-149F'];
const DOUBLE = [53, 15, 17, '(-1021)', 1024, '(-307)', 308, '0x1.fffffffffffffp1023', '0x1p-1022', '0x1p-52', '0x1p-1074'];
const EXTENDED = [64, 18, 21, '(-16381)', 16384, '(-4931)', 4932, '0x1.fffffffffffffffep16383L', '0x1p-16382L', '0x1p-63L', '0x1p-16445L'];

function floatMacros(target: Target): Definitions {
  const macros: Definitions = {};
  for (const [prefix, values] of Object.entries({ FLT: SINGLE, DBL: DOUBLE, LDBL: target === 'LLP64' ? DOUBLE : EXTENDED })) {
    FLOAT_PROPERTIES.forEach((property, index) => { macros[`__${prefix}_${property}__`] = values[index]; });
    for (const feature of ['DENORM', 'INFINITY', 'QUIET_NAN']) macros[`__${prefix}_HAS_${feature}__`] = 1;
  }
  return macros;
}

function integerMacros(target: Target): Definitions {
  const char = { name: 'char', size: 1, suffix: '' };
  const short = { name: 'short', size: 2, suffix: '' };
  const int = { name: 'int', size: 4, suffix: '' };
  const long = { name: 'long', size: target === 'LP64' ? 8 : 4, suffix: 'L' };
  const longLong = { name: 'long long', size: 8, suffix: 'LL' };
  const int64 = target === 'LP64' ? long : longLong;
  const word = target === 'ILP32' ? int : int64;
  const windows = target === 'LLP64';

  const macros: Definitions = {};
  const describe = (prefix: string, { name, size, suffix }: IntegerKind, unsigned: boolean): void => {
    const fullSuffix = (unsigned && size >= 4 ? 'U' : '') + suffix;
    macros[`__${prefix}_TYPE__`] = `${unsigned ? 'unsigned ' : size === 1 ? 'signed ' : ''}${name}`;
    macros[`__${prefix}_MAX__`] = `0x${unsigned ? 'f' : '7'}${'f'.repeat(2 * size - 1)}${fullSuffix}`;
    macros[`__${prefix}_WIDTH__`] = 8 * size;
    if (/^U?INT(?:\d+|MAX)$/.test(prefix)) macros[`__${prefix}_C(c)`] = fullSuffix ? `c ## ${fullSuffix}` : 'c';
  };
  const signedKinds = { SCHAR: char, SHRT: short, INT: int, LONG: long, LONG_LONG: longLong, PTRDIFF: word, SIG_ATOMIC: int };
  for (const [prefix, kind] of Object.entries(signedKinds)) describe(prefix, kind, false);
  const pairs: Record<string, IntegerKind> = { INTMAX: int64, INTPTR: word };
  for (const kind of [char, short, int, int64]) {
    const bits = 8 * kind.size;
    pairs[`INT${bits}`] = pairs[`INT_LEAST${bits}`] = kind;
    pairs[`INT_FAST${bits}`] = bits === 8 || bits === 64 ? kind : windows ? int : word;
  }
  for (const [prefix, kind] of Object.entries(pairs)) {
    describe(prefix, kind, false);
    describe(`U${prefix}`, kind, true);
  }
  const wide = windows ? short : int;
  describe('SIZE', word, true);
  describe('WCHAR', wide, windows);
  describe('WINT', wide, true);
  describe('CHAR16', short, true);
  describe('CHAR32', int, true);
  const sized = {
    SHORT: short, INT: int, LONG: long, LONG_LONG: longLong, POINTER: word, SIZE_T: word, PTRDIFF_T: word, WCHAR_T: wide, WINT_T: wide,
  };
  for (const [name, kind] of Object.entries(sized)) macros[`__SIZEOF_${name}__`] = kind.size;
  for (const name of 'BOOL CHAR CHAR16_T CHAR32_T WCHAR_T SHORT INT LONG LLONG POINTER'.split(' ')) macros[`__GCC_ATOMIC_${name}_LOCK_FREE`] = 2;
  for (const size of [1, 2, 4, 8]) macros[`__GCC_HAVE_SYNC_COMPARE_AND_SWAP_${size}`] = 1;
  return { ...macros, __WCHAR_MIN__: windows ? 0 : '(-__WCHAR_MAX__ - 1)', __WINT_MIN__: '0U', __SIG_ATOMIC_MIN__: '(-__SIG_ATOMIC_MAX__ - 1)' };
}

function standardMacros(standard: string, target: Target): Definitions {
  const [, version] = VERSIONS.find(([pattern]) => pattern.test(standard)) ?? [undefined, '201710L'];
  const macros: Definitions = { [version && version >= '199901L' ? '__GNUC_STDC_INLINE__' : '__GNUC_GNU_INLINE__']: 1 };
  if (version) macros.__STDC_VERSION__ = version;
  if (version && version >= '201112L') macros.__STDC_UTF_16__ = macros.__STDC_UTF_32__ = 1;
  if (!standard.startsWith('gnu')) macros.__STRICT_ANSI__ = 1;
  else if (target !== 'LLP64') macros.linux = macros.unix = 1;
  return macros;
}

const texts = new Map<string, string>();

export function predefinedText({ target, standard = 'gnu17' }: CompileOptions): string {
  const key = `${target} ${standard}`;
  let text = texts.get(key);
  if (text === undefined) {
    const macros = { ...COMMON, ...PLATFORMS[target], ...integerMacros(target), ...floatMacros(target), ...standardMacros(standard, target) };
    texts.set(key, text = Object.entries(macros).map(([name, value]) => `#define ${name} ${value}\n`).join(''));
  }
  return text;
}

/** `-D` and `-U`. As in gcc, a value ends with its first line; the empty line after it stops a trailing backslash. */
export function commandLineText({ macros }: CompileOptions): string {
  return macros.map(({ name, value }) => `${(value === null ? `#undef ${name}` : `#define ${name} ${value}`).split(/[\r\n]/)[0]}\n\n`).join('');
}
