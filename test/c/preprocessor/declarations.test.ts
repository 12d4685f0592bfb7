import assert from 'node:assert/strict';
import { spell } from '../../../server/src/c/preprocessor/tokens';
import { declarations, preprocess, spelled } from './support';

const shapes = (text) => preprocess(text).runs.map(({ run }) => (run.damaged ? 'damaged' : run.body >= 0 ? 'function' : 'other'));

describe('preprocessor: cutting into declarations', () => {
  const FUNCTIONS = [
    'int f(void) { return 0; }', 'struct s *f(void) { }', 'struct s { int a; } f(void) { }', 'int (*f(int a))[3] { }', 'f() { }',
    'static int\nf(a, b)\nint a;\nstruct s *b;\n{\n}', 'int (*f(a, b))() int a; void (*b)(); { }', 'int f(a) register a; { }',
    'static\n__attribute__((cold))\nint\nf(void) { }', 'int f(void) {\nint x;\nx = ({ 1; });\nlabel:\nif (x) {\n}\n}',
    'void f(void) {\n  int nested(void) { return 1; }\n}', 'void f(struct { int a; } *p) { }',
  ];
  const OTHERS = [
    'int a[] = { 1, { 2 } }, b;', 'struct __attribute__((packed)) { int a; } s;', 'typedef struct s { int (*f)(void); } t;', 'enum e : long { A };',
    'int *p = (int[]){ 1 };', 'int f(size_t) __attribute__((pure));', 'int f(size_t), g(size_t);', 'char a[sizeof(struct { int b; })];', ';',
  ];
  for (const [texts, shape] of [[FUNCTIONS, 'function'], [OTHERS, 'other']]) {
    for (const text of texts) it(`reads ${JSON.stringify(text)} as one`,
      () => assert.deepEqual(shapes(`int before;\n${text}\nint after;`), ['other', shape, 'other']));
  }

  it('cuts inside one macro call', () => {
    assert.deepEqual(shapes('#define PAIR(n) int n; int get_##n(void) { return n; }\nPAIR(a) PAIR(b)'), ['other', 'function', 'other', 'function']);
  });

  it('confines any half-typed function', () => {
    const whole = 'static int broken(int *p, int n)\n{\n  if (n > 0) {\n    int x = CALL(p[0], "s");\n    return x;\n  }\n  return 0;\n}\n';
    const before = '#define CALL(a, b) g(a, b)\nint first(void) { return 1; }\n';
    const after = 'struct s { int a; };\nint global;\nstatic char *\nsecond(void)\n{\n  return 0;\n}\nint third(void) { return 3; }\n';
    const intact = preprocess(before + after).runs.map(({ run }) => run);
    const bodyStart = whole.indexOf('{');
    const variants = [];
    for (let at = bodyStart; at < whole.length - 1; at++) {
      variants.push(whole.slice(0, at) + whole.slice(at + 1), `${whole.slice(0, at + 1)}\n}\n`);
      if (at > bodyStart) variants.push(...[...'{}()";'].map((extra) => whole.slice(0, at) + extra + whole.slice(at)));
    }
    for (const variant of variants) {
      const runs = preprocess(before + variant + after).runs.map(({ run }) => run);
      assert.deepEqual([runs[0], ...runs.slice(-4)].map(({ tokens }) => spelled(tokens)), intact.map(({ tokens }) => spelled(tokens)), variant);
    }
  });

  it('gives an extra brace to its function', () => {
    assert.deepEqual(shapes('int f(int n)\n{\n  if (n)\n    n++;\n  }\n  int local = 1;\n  return n;\n}\nint after;'), ['damaged', 'other']);
  });

  it('ends a half-typed header or declaration at the next function', () => {
    for (const start of ['int f(int a,', 'int a[] = { 1,', 'struct s { int a; }', 'int f(void)', 'int a =', 'M(a,', 'int f(void) { M(a; }']) {
      assert.deepEqual(shapes(`#define M(a, b) a\n${start}\nint g(void) { }`).slice(1), ['function'], start);
    }
  });

  it('lets whole declarations and lone braces be arguments', () => {
    assert.deepEqual(shapes('#define ID(x) x\nID(\nint f(void) {\n}\nint g(void) {\n}\n)\nint h(void) { ID( } )'),
      ['function', 'function', 'function']);
  });

  it('records #pragma pack, and keeps #pragma weak', () => {
    const unit = preprocess('#pragma pack(push, 2)\nint a;\n#pragma pack(push, x, 1)\n#pragma pack(push, 4)\n#pragma pack(pop, x)\n'
      + 'int _Pragma("pack(pop)") b;\nint c;\n#pragma weak d = c');
    assert.deepEqual(unit.runs.map(({ run }) => run.packing), [[0, 2], [0, 2, 1, 0], []]);
    assert.deepEqual(unit.pragmas.map(spelled), ['weak d = c']);
  });

  it('leaves __LINE__ open only as the argument of a call', () => {
    const text = 'int a = __LINE__;\nvoid f(void) { g(__LINE__, (__LINE__)); char b[__LINE__]; switch (a) case (__LINE__): a = __LINE__; }';
    assert.deepEqual(declarations(preprocess(text)),
      ['int a = 1 ;', 'void f ( void ) { g ( __LINE__ , ( __LINE__ ) ) ; char b [ 2 ] ; switch ( a ) case ( 2 ) : a = 2 ; }']);
  });
});

describe('preprocessor: source map', () => {
  const text = '#define G(L) (L->g)\n#define ID(x) x\n#define TWICE(x) x + x\n#define DROP(x) 0\n#define N 4\n'
    + 'int f(void) { G(s)->top; ID(p)->next; TWICE(G( t /* c */ )->n); DROP(q); a[N];\n#define LATE 1\nend; }';
  const [placed] = preprocess(text).runs;
  const tokens = Array.from(placed.run.tokens, spell);
  const span = (words) => {
    const wanted = words.split(' ');
    const first = tokens.findIndex((_, at) => wanted.every((word, index) => tokens[at + index] === word));
    return { first, last: first + wanted.length - 1 };
  };
  const located = (words) => text.slice(placed.locate(span(words)).start, placed.locate(span(words)).end);
  const at = (needle) => placed.tokensAt(text.lastIndexOf(needle)).map(({ first, last }) => tokens.slice(first, last + 1).join(' '));

  it("spells tokens in the user's words", () => {
    const spellings = ['( s -> g ) -> top', 's', 'p -> next', 'p', '( t -> g ) -> n', 'a [ 4 ]'].map((words) => placed.spelling(span(words)));
    assert.deepEqual(spellings, ['G(s)->top', 's', 'ID(p)->next', 'p', 'G( t )->n', 'a[N]']);
  });

  it("places a part of a macro's body at the call, with no spelling", () => {
    assert.deepEqual([located('s -> g'), located('+'), placed.spelling(span('s -> g'))], ['G(s)', 'TWICE(G( t /* c */ )->n)', undefined]);
  });

  it('finds the tokens at an offset', () => {
    assert.deepEqual([at('top'), at('G(s'), at('t /*'), at('G( t'), at('ID('), at('N]'), at('q)')],
      [['top'], ['( s -> g )'], ['t', 't'], ['( t -> g )', '( t -> g )'], ['p'], ['4'], []]);
  });

  it('expands a query with the macros in force at a token', () => {
    const expand = (words) => spelled(placed.expand('G(x)[LATE]', span(words).first));
    assert.deepEqual([expand('top'), expand('end')], ['( x -> g ) [ LATE ]', '( x -> g ) [ 1 ]']);
    assert.match(placed.expand('G(1, 2)', 0).error, /G takes 1 argument, not 2/);
  });
});
