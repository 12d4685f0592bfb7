// What a compiler cannot check for us: the form of the typed syntax, symbols and linkage, and expressions typed by the user.
import assert from 'node:assert/strict';
import { describeExpression, describeType } from '../../server/src/c/describe';
import { definition, expressions, messages, open, parse, placed, statements } from './front-end';

const keys = (unit) => unit.definitions.map(({ definition }) => definition.symbol.key);

describe('typed syntax', () => {
  it('keeps the address under a cast to a typedef name', async () => {
    const unit = await parse('typedef int *ref; ref f(int a) { return (ref)&a; }');
    assert.deepEqual(expressions(unit, 'f').map(({ kind }) => kind), ['convert', 'address', 'local']);
  });

  it('writes out decay and conversions, and puts the pointer on the left', async () => {
    const unit = await parse('double f(char c) { int row[2]; return c[row]; }');
    const forms = expressions(unit, 'f').map((e) => `${e.kind} ${describeType(e.type)}`);
    assert.deepEqual(forms, ['convert double', 'dereference int', 'binary int *', 'convert int *', 'local int [2]', 'convert int',
      'local char']);
  });

  it('gives spans without their parentheses', async () => {
    const unit = await parse('int f(int *p) { return ((*p)) + 1; }');
    const [sum, load] = expressions(unit, 'f');
    const { source } = placed(unit, 'f');
    assert.deepEqual([source.spelling(sum), source.spelling(load), load.parentheses], ['((*p)) + 1', '*p', 2]);
  });

  it('counts member offsets through anonymous members, and passes qualifiers on', async () => {
    const unit = await parse('struct s { int a; union { struct { int b, c; }; }; }; int f(const struct s *p) { return p->c; }');
    const [member] = expressions(unit, 'f');
    assert.deepEqual([member.field.offset, describeType(member.type)], [8, 'const int']);
  });

  it('tells local labels apart, and marks those whose address is taken', async () => {
    const unit = await parse('void f(void) { { __label__ a; a: goto a; } { __label__ a; a: goto a; } b: goto *&&b; }');
    const named = (kind) => statements(unit, 'f').filter((s) => s.kind === kind);
    assert.deepEqual(named('goto').map(({ name }) => name), named('label').slice(0, 2).map(({ name }) => name));
    assert.equal(new Set(named('label').map(({ name }) => name)).size, 3);
    assert.deepEqual(named('label').map(({ addressTaken }) => addressTaken), [undefined, undefined, true]);
  });

  it('keeps the values of an enumeration on its type, but not on arithmetic', async () => {
    const unit = await parse('typedef enum { A, B = 5 } kind; int f(const kind k) { return k + k; }');
    assert.deepEqual(expressions(unit, 'f').map(({ type }) => type.enumerators), [undefined, undefined, [0n, 5n], [0n, 5n]]);
  });

  it('converts case labels to the type of their switch', async () => {
    const unit = await parse('void f(unsigned u, char c) { switch (u) { case 1: switch (c) { case -1:; } case -2 ... -1:; } }');
    const ranges = statements(unit, 'f').filter(({ kind }) => kind === 'case').map(({ range }) => range);
    assert.deepEqual(ranges, [[1n, 1n], [-1n, -1n], [0xfffffffen, 0xffffffffn]]);
  });

  it("does not take a file's later struct for one that a block is about to define", async () => {
    const unit = await parse('void f(void) { struct a { struct b *p; } a; struct b { int x, y; }; a.p->y; } struct b { int y; };');
    assert.notEqual(expressions(unit, 'f')[0].field?.offset, 0);
  });

  it('reads inline assembly as unknown code', async () => {
    const unit = await parse('void f(int *p, int x) { asm goto("" : "=r"(p) : "r"(&x) : : out); __asm { mov eax, p } out:; }');
    const found = statements(unit, 'f').filter(({ kind }) => kind === 'unknown')
      .map((s) => [s.reason, s.operands.map(describeExpression), s.labels]);
    assert.deepEqual(found, [['inline assembly', ['p', '&x'], ['out']], ['inline assembly', ['p'], []]]);
    assert.deepEqual(messages(unit), []);
  });

  it('accepts C23', async () => {
    const unit = await parse(`
      constexpr int N = 3; enum small : unsigned char { A [[deprecated]] = 1'0 }; static_assert(true);
      [[noreturn]] void die(); alignas(16) thread_local static bool flags[N + A]; struct [[gnu::packed]] s { char c; _BitInt(24) i; };
      void f(int, const char *text) {
        auto p = text; typeof_unqual(*p) c = u8'c'; constexpr auto M = N * 2; int row[M] = {}; typeof(p) q = nullptr;
        switch (c) { case N: [[fallthrough]]; default: [[likely]] if (c) die(); label: int after; end: }
      }`, { standard: 'c23' });
    assert.deepEqual(messages(unit), []);
    const locals = statements(unit, 'f').filter(({ kind }) => kind === 'declare').map(({ local }) => describeType(local.type, local.name));
    assert.deepEqual(locals, ['const char *p', 'char c', 'const int M', 'int row[6]', 'const char *q', 'int after']);
    assert.equal(describeType(definition(unit, 'flags').symbol.type), 'bool [13]');
    assert.ok(expressions(unit, 'f').some((e) => e.kind === 'global' && e.symbol.noReturn));
  });

  it("accepts Microsoft's keywords", async () => {
    const unit = await parse(`
      typedef int (__stdcall *callback)(void *__ptr64); struct base { int id; }; struct __declspec(align(16)) derived { struct base; __int8 b; };
      __declspec(dllexport) __forceinline unsigned __int64 __cdecl f(struct derived __unaligned *__restrict d) { return d->id + sizeof *d + 1ui64; }`,
    { target: 'LLP64' });
    assert.deepEqual(messages(unit), []);
    assert.equal(describeExpression(expressions(unit, 'f')[0]), 'd->id + 16 + 1');
    assert.equal(describeType(definition(unit, 'f').type.returns), 'unsigned long long');
  });
});

describe('symbols', () => {
  it('have keys by linkage', async () => {
    const unit = await parse(`
      static int hidden(void); int shown, renamed asm("other"), shown = 1; extern int absent;
      int hidden(void) { static int n; { static int n; extern int shown; return n + shown; } }`);
    assert.deepEqual(keys(unit), ['other', 'shown', 'hidden@/src/a.c', 'n@hidden@/src/a.c', 'n.1@hidden@/src/a.c']);
    assert.equal(definition(unit, 'shown').initializers.length, 1);
  });

  it('take attributes from every declaration', async () => {
    const unit = await parse(`
      static void start(void) __attribute__((constructor)); static void start(void) {}
      void hook(void) {} void hook(void) __attribute__((weak)); inline void quick(void) {}
      static void target(void) {} void twin(void) __attribute__((alias("target")));
      void soft(void) {}
      #pragma weak soft
      #pragma weak second = hook`);
    assert.equal(definition(unit, 'start').root, true);
    assert.deepEqual(['hook', 'quick', 'soft', 'target'].map((name) => definition(unit, name).replaceable), [true, true, true, undefined]);
    assert.deepEqual(unit.aliases, [['second', 'hook'], ['twin', 'target@/src/a.c']]);
  });

  it('keep restrict from whichever declaration has it', async () => {
    const unit = await parse('void f(); void f(char *, int); void f(char *restrict, int); void f(char *p, const int n) {}');
    assert.equal(describeType(definition(unit, 'f').symbol.type, 'f'), 'void f(char *restrict, int)');
  });

  it('are found under every form of declarator in a header', async () => {
    const { unit } = await open({
      'h.h': 'typedef int T; T (a)(void), (*b)[2]; T (c); extern T *const (*d(int))(T); struct { enum { e } m; } f; T __attribute__((pure)) g(T (*)(T));',
      'a.c': '#include "h.h"\nvoid use(void) { a, b, c, d, e, f, g; }',
    });
    assert.deepEqual(expressions(unit(), 'use').filter(({ type }) => type.kind === 'unknown'), []);
    assert.deepEqual(keys(unit()), ['b', 'c', 'f', 'use']);
  });

  it("bring in a header's definitions only when they are used, external or kept", async () => {
    const { unit } = await open({
      'h.h': 'static int a(void) { return 1; } static int b(void) { return a(); } static int c(void) { return syntax error; } int d = 1;',
      'a.c': '#include "h.h"\nint main(void) { return b(); }',
    });
    const names = ({ definitions }) => definitions.map(({ definition }) => definition.symbol.name).join(' ');
    assert.deepEqual([names(unit()), messages(unit())], ['a b d main', []]);
    assert.equal(names(unit('a.c', { keep: ['/src/h.h'] })), 'a b c d main');
  });

  it('read a long chain of header types without deep recursion', async () => {
    const chain = Array.from({ length: 3000 }, (_, i) => `typedef struct s${i + 1} { t${i} inner; struct s${i + 2} *next; } t${i + 1};`)
      .join('\n');
    const { unit } = await open({ 'h.h': `typedef long t0;\n${chain}`, 'a.c': '#include "h.h"\nt3000 last; t1 first;' });
    assert.deepEqual([messages(unit()), definition(unit(), 'last').symbol.type.size], [[], 8 * 3001]);
  });
});

describe("a user's expression", () => {
  const text = '#define NEXT(n) (n)->next\nstruct n { struct n *next; } *p; void f(void) { p; { typedef char T; int *p; p; } }';

  it('is read in the scope of a token, with macros', async () => {
    const unit = await parse(text);
    const [outer, inner] = statements(unit, 'f').filter(({ kind }) => kind === 'expression').map(({ first }) => first);
    const typeAt = (source, token) => describeType(placed(unit, 'f').parseExpression(source, token).type);
    assert.deepEqual([typeAt('NEXT(p)', outer), typeAt('p', inner), typeAt('(T *)p + 1', inner)], ['struct n *', 'int *', 'T *']);
  });

  it('is refused with the cause', async () => {
    const f = placed(await parse(text), 'f');
    const refusal = (source) => f.parseExpression(source, 6).message;
    assert.deepEqual(['q', 'p->prev', 'p p', 'p +', '', '(p'].map(refusal), [
      '`q` is not declared here', '`struct n` has no member `prev`', 'expected an operator before `p`', 'expected an expression at the end',
      'expected an expression at the end', 'this `(` is not closed',
    ]);
  });
});

describe('C text', () => {
  it('of types reads as it was declared', async () => {
    for (const text of ['int (*x)[3]', 'char *const *x', 'int (*(*x)(void))(char *, ...)', 'const struct s *x[2][3]',
      'unsigned long (*x)()']) {
      assert.equal(describeType(definition(await parse(`${text};`), 'x').symbol.type, 'x'), text);
    }
  });

  it('of expressions has only the parentheses it needs', async () => {
    for (const text of ['(*p)[1].n', 'a - (a - 1) * -(-a)', 'p[0]->n++', '(a, a) ? a = 1 : (long)&a', '*"a\\n\\"" || f(a, (a, 2))']) {
      const unit = await parse(`struct s { int n; } **p; int a, f(); void g(void) { (${text}); }`);
      assert.equal(describeExpression(expressions(unit, 'g')[0]), text);
    }
  });
});
