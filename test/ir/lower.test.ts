import assert from 'node:assert/strict';
import { controlFlow } from '../../server/src/ir/dominators';
import { reachingAssignments } from '../../server/src/ir/reaching';
import { sitesOf } from '../../server/src/ir/sites';
import { analyse } from '../support/fixture';
import { printIR, printValue } from './print';

async function irOf(source, name = 'f') {
  const { program, path } = await analyse({ 'a.c': source });
  return program.proceduresIn(path('a.c')).find((procedure) => procedure.name === name).ir;
}

/** Each case: what it shows, a program, and the blocks of its `f`. */
const CASES = [
  ['keeps a variable in a register until its address is taken',
    'void f(int *p) { int *q = p, x = 1; *q = x; int **r = &p; }',
    '0: declare p; [&p] = %1; declare q; q = [&p]; declare x; x = 1; [q] = x; declare r; r = &p; return'],
  ['scales indices, folds constant ones and bounds only inner arrays',
    'struct s { int a[4]; int tail[1]; }; void f(struct s *s, int i) { s->a[i] = s->tail[i] + s[2].a[1]; }',
    '0: [s+0+i*4<=4] = ([s+16+i*4] + [s+40+0+4]); return'],
  ['gives the old value of a postfix update',
    'void f(char *d, char *s) { *d++ = *s++; }',
    '0: %2 = s; s = %2+1; %3 = d; d = %3+1; [%3] = [%2]; return'],
  ['turns && and ?: into branches',
    'int *f(int *p, int *q) { return p && *p ? p : q; }',
    '0: branch p 1 2', '1: branch [p] 3 2', '2: %2 = q; jump 4', '3: %2 = p; jump 4', '4: return %2'],
  ['spends no block on do-while-zero',
    'void f(int *p) { do { *p = 0; } while (0); }',
    '0: [p] = 0; return'],
  ['shares a block between adjacent cases and falls through',
    'void f(int n) { switch (n) { case 1: case 3 ... 5: n = 0; default: n++; } }',
    '0: switch n 1..1:2 3..5:2 else 3', '1: jump 2', '2: n = 0; jump 3', '3: n = (n + 1); return'],
  ['sends a computed goto to the labels whose address is taken',
    'void f(int n) { static void *t[] = { &&a }; goto *t[n]; a: n = 1; goto b; b: n = 2; }',
    '0: %1 = [@t+n*8<=1]; jump 1', '1: choose 2', '2: n = 1; jump 3', '3: n = 2; return'],
  ['ends variables and runs cleanups on every way out',
    'void c(int *); int f(int n) { for (;;) { int x __attribute__((cleanup(c))); if (n) break; return x; } return 0; }',
    '0: jump 1', '1: declare x; branch n 2 3', '2: @c(&x); end x; jump 4', '3: %2 = [&x]; @c(&x); return %2', '4: return 0'],
  ['passes and returns records through copies',
    'struct s { int *p, *q; }; struct s f(struct s a) { return f(a); }',
    '0: declare a; copy &a, %1, 16; declare %3; copy &%3, &a, 16; declare %4; [&%4] = @f(&%3); copy %2, &%4, 16; return'],
  ['zeroes what an initialiser leaves out',
    'struct s { int *p, *q; }; void f(int *p) { struct s a = { .q = p }; char t[4] = "a"; }',
    '0: declare a; fill &a, 0, 16; [&a+8] = p; declare t; fill &t, 0, 4; copy &t, "a", 2; return'],
  ['keeps the value of a statement expression past its scope',
    'int f(void) { return ({ int a[1] = { 2 }; a[0]; }); }',
    '0: declare a; [&a+0] = 2; %1 = [&a+0]; end a; return %1'],
  ['stores bit-fields with their bits',
    'struct s { int a : 3, b : 9; }; int f(struct s *s) { return s->b = 1; }',
    '0: [s+0] = 1; %1 = [s+0]:3:9; return %1'],
  ['takes any offset in an array of variable length',
    'int *f(int n, int (*m)[n]) { return m[1]; }',
    '0: return convert(m+any*1)'],
  ['reads a variadic argument from the list',
    '#include <stdarg.h>\nint *f(int n, ...) { va_list l; va_start(l, n); return va_arg(l, int *); }',
    '0: declare l; [&l] = variadic; %2 = [&l]; return %2'],
  ['lets setjmp return again with all variables in memory',
    '#include <setjmp.h>\njmp_buf j; int f(int n) { return setjmp(j); }',
    '0: declare n; [&n] = %1; %2 = @setjmp(@j); choose 1 2',
    '1: %3 = 0; jump 3',
    '2: resume(); %3 = any; branch %3 3 4',
    '3: return %3',
    '4: unreachable'],
  ['reads an operand before and after a sibling call',
    'int **g, *h(void); void f(void) { *g = h(); }',
    '0: %0 = [@g]; %1 = @h(); %2 = (any ? %0 : [@g]); [%2] = %1; return'],
  ['hands assembly the addresses of its operands',
    'void f(int *p) { __asm__("" : "+r"(p)); }',
    '0: declare p; [&p] = %1; unknown(&p); return'],
  ['lets unreadable text return anything',
    'int *f(int *p) { p = + ; return p; }',
    '0: declare p; [&p] = %1; %2 = unknown(&p); choose 1 2', '1: return [&p]', '2: return convert(%2)'],
  ['takes a member of unknown type for an array too',
    '#include "absent.h"\nchar *f(thing_t *t) { return t->name; }',
    '0: return convert((any ? [t+any*1] : t+any*1))'],
  ['exchanges atomically',
    'int *f(int **p, int *q) { return __atomic_exchange_n(p, q, 5); }',
    '0: %2 = p; %3 = q; %4 = [%2]; [%2] = %3; synchronize(); return %4'],
  ['writes through the argument of %n',
    'int printf(const char *, ...); void f(int *n) { printf("%n", n); }',
    '0: @printf("%n", n); write(n, 4); return'],
  ['stops after a call that does not return',
    '_Noreturn void g(void); void f(void) { g(); }',
    '0: @g(); unreachable'],
];

describe('lowering', () => {
  for (const [title, source, ...blocks] of CASES) {
    it(title, async () => assert.deepEqual(printIR(await irOf(source)).split('\n'), blocks));
  }

  it('places every site in the IR that the analysis reads, dead code included', async () => {
    const ir = await irOf(`void stop(void) __attribute__((noreturn));
      int f(int *p, int n) { switch (n) { n++; case 1: return *p; p++; default: stop(); p--; } while (0) p = 0; return n ? 1 : *p; }`);
    const { expressions, statements } = sitesOf(ir);
    for (const { block, index } of [...statements.values(), ...[...expressions.values()].map(({ point }) => point)]) {
      assert.ok(index <= ir.blocks[block].instructions.length);
    }
    const written = [...expressions.values()].filter((site) => site.written);
    assert.deepEqual(written.map(({ value }) => printValue(value)), ['n', 'p', 'p', 'p']);
    for (const { point, value } of written) assert.equal(ir.blocks[point.block].instructions[point.index - 1].variable, value.variable);
  });

  it('finds the assignments that reach a point, also in a loop with two entries', async () => {
    const ir = await irOf('int *f(int *p, int *q, int n) { if (n) goto in; p = 0; for (;;) { p = q; in: if (n--) return p; } }');
    const block = controlFlow(ir).order.find((each) => ir.blocks[each].terminator.op === 'return');
    const reaching = reachingAssignments(ir).at(ir.parameters[0], { block, index: 0 });
    assert.deepEqual(reaching.map(({ instruction }) => (instruction ? printValue(instruction.value) : 'argument')), ['argument', 'q']);
  });

  it('takes a sum as long, and a chain of `else if` as long, as the front end lets through', async () => {
    const ir = await irOf(`int f(int n) { ${'if (n == 1) n = 2; else '.repeat(900)} n = 3; return n${' + n'.repeat(900)}; }`);
    assert.equal(ir.blocks.filter(({ terminator }) => terminator.op === 'branch').length, 900);
  });
});
