import assert from 'node:assert/strict';
import { expanded, messages, preprocess } from './support';

const table = (cases) => {
  for (const [title, text, expected] of cases) it(title, () => assert.equal(expanded(text), expected));
};

describe('preprocessor: tokens', () => table([
  ['takes the longest token', 'a+++b<<=c...d..e 1e+5-1 0x1p-3 .5f', 'a ++ + b <<= c ... d . . e 1e+5 - 1 0x1p-3 .5f'],
  ['keeps literals whole', `L"a\\"/*" u8"b" '\\'' U'"' x"y" 1'000`, `L"a\\"/*" u8"b" '\\'' U'"' x "y" 1'000`],
  ['splices lines inside any token', 'in\\\nt "a\\\r\nb" -\\\n> 1\\ \n2 .\\\n.\\\n. L\\\n"w"', 'int "ab" -> 12 ... L"w"'],
  ['splices lines in comments', 'a /\\\n* x *\\\n/ b // c \\\r\n d\ne /*/ f */ g', 'a b e g'],
  ['replaces digraphs', '%:define P(a, b) a %:%: b\nP(x, y)<:1:> = <% 0 %>', 'xy [ 1 ] = { 0 }'],
  ['reads names in any script', '#define größe 1\ngr\\u00f6ße 名前 a$b 𝒳', '1 名前 a$b 𝒳'],
  ['reads every line ending and a byte order mark', '\ufeff#define A 1\r#define B 2\r\nA B', '1 2'],
  ['lets a comment span lines within a directive', '#define A 1 /* x\n */ + 2\n/* y */ # define B 3\nA B', '1 + 2 3'],
]));

describe('preprocessor: macros', () => {
  table([
    ['never expands a macro inside itself', '#define a b a\n#define b a b\n#define id(x) x\na id(id(b))', 'a b a b a b'],
    ['takes arguments from after an expansion', '#define f(x) x * g\n#define g(x) f(x)\nf(2)(9)', '2 * 9 * g'],
    ['needs a parenthesis for a call', '#define f(x) [x]\n#define g (x)\nf + f\n/* */ (1) g', 'f + [ 1 ] ( x )'],
    ['splits arguments at outer commas', '#define f(a, b) b a\nf((1, 2), g(3, 4)) f(,)', 'g ( 3 , 4 ) ( 1 , 2 )'],
    ['stringifies with folded space', '#define s(x) #x\ns(  a  +b /**/ "c\\n" \'"\' ) s()', '"a +b \\"c\\\\n\\" \'\\"\'" ""'],
    ['expands arguments except beside # and ##', '#define V 1\n#define f(x) x #x x##2 a##x\nf(V)', '1 "V" V2 aV'],
    ['pastes empty arguments', '#define p(a, b, c) a ## b ## c\np(1,,3) p(,,) p(,x,) p(<,<,=)', '13 x <<='],
    ['rescans what it pasted', '#define ab 7\n#define p(a, b) a ## b\n#define H # ## #\np(a, b) p(L, "w") H', '7 L"w" ##'],
    ['passes variadic arguments', '#define f(a, ...) a(__VA_ARGS__) #__VA_ARGS__\n#define g(r...) r\nf(x, 1,2) g(3, 4)', 'x ( 1 , 2 ) "1,2" 3 , 4'],
    ["drops GNU's comma only for omitted arguments", '#define f(a, ...) (a, ## __VA_ARGS__)\nf(1) f(1,) f(1, 2)', '( 1 ) ( 1 , ) ( 1 , 2 )'],
    ['decides __VA_OPT__ after expansion', '#define E\n#define f(a, ...) a __VA_OPT__((a), __VA_ARGS__)\nf(1) f(2, E) f(3, 4)', '1 2 3 ( 3 ) , 4'],
    ['pastes and stringifies __VA_OPT__', '#define f(x, ...) __VA_OPT__(a x ## x) ## b #__VA_OPT__(x  y)\nf(, 1) f(z)', 'a b "y" b ""'],
    ['runs directives among arguments', '#define f(x) [x]\nf(\n#ifdef f\n1\n#else\n2\n#endif\n)', '[ 1 ]'],
    ['follows #undef and redefinition', '#define A 1\nA\n#define A 2\nA\n#undef A\nA', '1 2 A'],
    ['pushes and pops macros', '#define A 1\n#pragma push_macro("A")\n#undef A\nA\n_Pragma("pop_macro(\\"A\\")") A', 'A 1'],
    ['counts and numbers', '__COUNTER__ __COUNTER__ __LINE__\n__FILE__\n#line 40 "y.c"\n__LINE__ __FILE__', '0 1 1 "/main.c" 40 "y.c"'],
  ]);

  it('says what is wrong with a definition or a call', () => {
    const text = '#define a(x, x) 1\n#define b(x) #y\n#define c ## 1\n#define\n#define p(x) x ## +\n#define f(x) x\np(q) f(1, 2)\n#frob\n#error stop  here';
    assert.deepEqual(messages(preprocess(text)), [
      'The parameter list of macro a is malformed.', 'In macro b, # is not followed by a parameter.', 'In macro c, ## has no left operand.',
      '#define needs a macro name.', 'In macro p, ## makes "q+", which is not one token.', 'Macro f was not expanded: f takes 1 argument, not 2.',
      '#frob is not a directive.', '#error stop here',
    ]);
  });
});

describe('preprocessor: conditionals', () => {
  const TRUE = [
    '1 + 2 * 3 == 7', '-1 < 0', '-1 > 0u', '(1 ? -1 : 0u) > 0', '0xffffffffffffffff > 0', '-7 / 2 == -3 && -7 % 2 == -1', '1 || 1 / 0',
    '(0 ? 1 / 0 : 2) == 2', '1 << 63 < 0', '-8 >> 1 == -4', '010 == 8 && 0b11 == 3', "'a' == 97 && '\\377' < 0 && '\\n' == 10", 'unknown == 0',
    'defined A && defined(A) && !defined B', 'HAS_A', '~0 == -1', '(1, 2) == 2', '(0 ? 1 : 0 ? 2 : 3) == 3', '!true', '__LINE__ == 3',
    'defined __has_include && !__has_include(<none.h>) && __has_include("main.c")', '__has_attribute(__packed__) && !__has_attribute(frob)',
    '__has_builtin(__builtin_expect) && !__has_builtin(frob)',
  ];
  for (const condition of TRUE) {
    it(`holds ${condition}`, () => {
      const choose = (test) => expanded(`#define A\n#define HAS_A defined(A)\n#if ${test}\nyes\n#else\nno\n#endif`);
      assert.deepEqual([choose(condition), choose(`!(${condition})`)], ['yes', 'no']);
    });
  }

  table([
    ['takes the first true group only', '#if 0\na\n#elifdef X\nb\n#elifndef X\nc\n#elif 1 / 0\nd\n#else\ne\n#endif', 'c'],
    ['skips anything in inactive text', '#if 0\ndon\'t /*\n#if (\n#else\n#frob\n#endif\n"/*"\n/*\n#endif\n*/ x \\\n#endif\n#else\nb\n#endif', 'b'],
  ]);

  it('reports conditionals that cannot be read', () => {
    assert.deepEqual(messages(preprocess('#if 1 +\n#endif\n#if F(2)\n#endif\n#if 1 % 0\n#else\n#else\n#endif\n#endif\n#if 1')), [
      'The condition is incomplete. The #if counts as false.',
      'The condition calls F, which is not a macro: a header may be missing. The #if counts as false.',
      'The condition divides by zero. The #if counts as false.',
      '#else comes after #else.', '#endif has no #if.', 'The file ends inside an #if: an #endif is missing.',
    ]);
  });

  it('lists what no inclusion of a file used', () => {
    const sources = { '/main.c': '#include "a.h"\n#include "a.h"\n#if 0\nmain\n#endif',
      '/a.h': '#ifndef G\n#define G\n#if 0\nheader\n#endif\n#endif' };
    const texts = preprocess(sources).inactive.map(({ file, start, end }) => sources[file].slice(start, end).trim());
    assert.deepEqual(texts, ['main', 'header']);
  });
});

describe('preprocessor: flags', () => {
  it('applies -D and -U in order', () => {
    const macros = [{ name: 'A', value: '1' }, { name: 'F(x)', value: '-x' }, { name: 'A', value: null }, { name: 'linux', value: null }];
    assert.equal(expanded('A F(2) linux', { macros }), 'A - 2 linux');
  });

  it('describes the target', () => {
    const of = (target) => expanded('__SIZEOF_LONG__ __SIZEOF_POINTER__ __SIZE_TYPE__ __INT64_C(1) _WIN32', { target });
    assert.deepEqual(['LP64', 'LLP64', 'ILP32'].map(of),
      ['8 8 unsigned long 1L _WIN32', '4 8 unsigned long long 1LL 1', '4 4 unsigned int 1LL _WIN32']);
  });

  it('describes the standard', () => {
    const of = (standard) => expanded('__STDC_VERSION__ unix\n#if true\nkeyword\n#endif', { standard });
    assert.deepEqual([undefined, 'c89', 'gnu99', 'c11', 'c2x'].map(of),
      ['201710L 1', '__STDC_VERSION__ unix', '199901L 1', '201112L unix', '202311L unix keyword']);
  });
});
