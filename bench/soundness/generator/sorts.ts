// The generator's kinds of value. A sort is a C type plus an invariant that every value of it keeps at all times
// ("points to at least four live ints"), so any rule may be applied in any state and the program stays well defined.

export const FEATURES = [
  'arrays', 'indirection', 'structs', 'lists', 'nulls', 'void pointers', 'unions', 'bit-fields', 'anonymous members', 'flexible arrays',
  'variable-length arrays', 'compound literals', 'container_of', 'integers', 'bytewise copies', 'variadics', 'longjmp',
  'function pointers', 'recursion', 'loops', 'gotos', 'heap', 'realloc', 'library', 'strings', 'callbacks', 'threads', 'signals',
  'GNU C', 'atomics', 'K&R', 'several files', 'unknown code', 'entry points', 'wrap-around', 'side effects', 'scopes',
  'missing header', 'typing errors',
] as const;

export type Feature = (typeof FEATURES)[number];

export interface Sort {
  /** Declares `%`. Sorts without it have values but no variables. */
  readonly declarator?: string;
  /** Initialisers; they are constant when their holes are. `$self` is the variable being declared. */
  readonly initial?: readonly string[];
  readonly needs?: readonly Feature[];
  /** `array`s can be neither assigned nor passed. */
  readonly shape: 'number' | 'pointer' | 'record' | 'array' | 'opaque';
  /** No pointer can be stored in it or through it, so it may be shared with a scope whose objects die early. */
  readonly leaf?: true;
  /** For a function pointer: the sorts of its result and parameters. */
  readonly signature?: readonly [result: string | undefined, ...parameters: string[]];
}

const number = (type: string, needs: Feature[], ...initial: string[]): Sort => ({ declarator: `${type} %`, initial, needs, shape: 'number', leaf: true });
const holder = (shape: Sort['shape']) => (declarator: string, needs: Feature[], ...initial: string[]): Sort => ({ declarator, initial, needs, shape });
const [pointer, record, array, opaque] = [holder('pointer'), holder('record'), holder('array'), holder('opaque')];
const leaf = (sort: Sort): Sort => ({ ...sort, leaf: true });
const callable = (declarator: string, needs: Feature[], ...signature: NonNullable<Sort['signature']>): Sort =>
  ({ declarator, needs: ['function pointers', ...needs], shape: 'opaque', signature });

export const SORTS: Readonly<Record<string, Sort>> = {
  int: number('int', [], '0', '1', '2', '3', '-1', '7'),
  uchar: number('unsigned char', ['wrap-around'], '0', '1', '254', '255'),
  schar: number('signed char', ['wrap-around'], '-128', '-1', '127', '2'),
  ushort: number('unsigned short', ['wrap-around'], '65535', '0', '256'),
  uint: number('unsigned', ['wrap-around'], '0', '1', '4294967295u', '2147483648u'),
  ulong: number('unsigned long', ['wrap-around'], '0', '4294967296ul', '18446744073709551615ul'),
  /** From 0 to 3. */
  index: { shape: 'number', leaf: true, initial: ['0', '1', '2', '3'] },
  /** 0 or 1. */
  bit: { shape: 'number', leaf: true, initial: ['0', '1'] },
  condition: { shape: 'number', leaf: true },

  ints: leaf(array('int %[8]', ['arrays'], '{ 0 }', '{ 1, 2, 3, [6] = 1 }')),
  grid: leaf(array('int %[4][4]', ['arrays'], '{ { 0 }, { 1, 2 } }')),
  cells: array('int *%[4]', ['arrays', 'indirection'], '{ @cell, @cell, @cell, @cell }', '{ [2] = @cell, @cell, [0] = @cell, @cell }'),
  chars: leaf(array('char %[8]', ['strings'], '"a,b,c12"', '"12,ab,c"')),

  /** Points to an int. */
  cell: leaf(pointer('int *%', [], '&@&int', '&@&int', '&@&int', '&@&ints[@index]', '&@&nodeValue.key')),
  maybe: leaf(pointer('int *%', ['nulls'], '0', '&@&int')),
  /** Points to four ints of one array. */
  row: leaf(pointer('int *%', ['arrays'], '@&ints', '@&ints + @index', '@&grid[@index]')),
  rows: leaf(pointer('int (*%)[4]', ['arrays'], '@&grid', '@&grid + 2')),
  slot: pointer('int **%', ['indirection'], '&@&cell', '&@&cell', '&@&pairValue.second', '&@&cells[@index]'),
  /** Points to four cells of one array. */
  slots: pointer('int **%', ['arrays', 'indirection'], '@&cells', '@&boxValue.refs'),
  handle: pointer('int ***%', ['indirection'], '&@&slot'),
  /** A cell, converted. */
  voidCell: leaf(pointer('void *%', ['void pointers'], '&@&int')),
  voidPair: pointer('void *%', ['void pointers', 'structs'], '&@&pairValue'),
  /** Points to any byte of any object; never written through. */
  byte: leaf(pointer('const char *%', ['void pointers'], '(char *)&@&int + @index', '"xyz"')),
  /** Points into a terminated string. */
  text: leaf(pointer('const char *%', ['strings'], '@&chars', '"a,b,c12"', '"c12"')),
  word: leaf(opaque('uintptr_t %', ['integers'], '(uintptr_t)&@&int')),
  atomicCell: leaf(opaque('int *_Atomic %', ['atomics'], '&@&int')),

  pairValue: record('struct pair %', ['structs'], '{ @cell, @cell }', '{ .second = @cell, .first = @cell }'),
  pair: pointer('struct pair *%', ['structs'], '&@&pairValue', '&@&pairs[@bit]'),
  pairs: array('struct pair %[2]', ['structs', 'arrays'], '{ { @cell, @cell }, { @cell, @cell } }', '{ @cell, @cell, @cell, @cell }'),
  boxValue: record('struct box %', ['structs', 'arrays'], '{ 1, { 0 }, { @cell, @cell, @cell, @cell }, @pairValue, 2 }'),
  box: pointer('struct box *%', ['structs', 'arrays'], '&@&boxValue'),
  nodeValue: record('struct node %', ['lists'], '{ @int, { @cell }, @cell, &$self }', '{ @int, { @cell }, @cell, @node }'),
  node: pointer('struct node *%', ['lists'], '&@&nodeValue'),
  /** Points to the `link` of a node. */
  link: pointer('struct link *%', ['container_of'], '&@&nodeValue.link'),
  unionValue: record('union view %', ['unions'], '{ @cell }', '{ .raw = @cell }'),
  union: pointer('union view *%', ['unions'], '&@&unionValue'),
  flagsValue: record('struct flags %', ['bit-fields'], '{ 5, -3, 300, @cell, 1 }', '{ .to = @cell }'),
  flags: pointer('struct flags *%', ['bit-fields'], '&@&flagsValue'),
  nestValue: record('struct nest %', ['anonymous members'], '{ 1, { @cell, { @cell } } }', '{ .twin = @cell, .inner = @cell }'),
  nest: pointer('struct nest *%', ['anonymous members'], '&@&nestValue'),
  packedValue: record('struct tight %', ['GNU C'], '{ 1, @cell, 2, @cell }'),
  /** Has four items. */
  flex: pointer('struct flex *%', ['flexible arrays'], '^new_flex(@cell, @cell)'),

  picker: callable('int *(*%)(int, int *, int *)', [], 'cell', 'cell', 'cell'),
  setter: callable('void (*%)(int, int **, int *)', ['indirection'], undefined, 'slot', 'cell'),
  walker: callable('struct node *(*%)(int, struct node *)', ['lists'], 'node', 'node'),
  mixer: callable('struct pair (*%)(int, struct pair)', ['structs'], 'pairValue', 'pairValue'),
  tableValue: record('struct table %', ['function pointers'], '{ { @picker, @picker }, @cell }'),
};

/** What a feature's rules need in order to apply. */
export const IMPLIED: Partial<Record<Feature, readonly Feature[]>> = {
  container_of: ['lists'],
  'flexible arrays': ['heap', 'arrays', 'indirection'],
  'variable-length arrays': ['arrays', 'scopes'],
  'compound literals': ['structs'],
  realloc: ['heap'],
  unions: ['void pointers'],
  integers: ['unions'],
  'bytewise copies': ['indirection', 'unions'],
  library: ['indirection', 'nulls'],
  callbacks: ['arrays', 'indirection'],
  'unknown code': ['several files'],
  'entry points': ['several files'],
  'missing header': ['structs'],
};

/** Each is written into the files that mention its key. A type comes after those that it uses. */
export const PREAMBLE: readonly (readonly [mention: RegExp, line: string])[] = [
  [/\b(pthread_\w+)\b/, '#include <pthread.h>'],
  [/\bsched_yield\b/, '#include <sched.h>'],
  [/\bsem_\w+\b/, '#include <semaphore.h>'],
  [/\b(\w*jmp|jmp_buf)\b/, '#include <setjmp.h>'],
  [/\b(signal|sigaction|raise)\b/, '#include <signal.h>'],
  [/\bva_list\b/, '#include <stdarg.h>'],
  [/\batomic_\w+\b/, '#include <stdatomic.h>'],
  [/\b(offsetof|size_t|ptrdiff_t)\b/, '#include <stddef.h>'],
  [/\buintptr_t\b/, '#include <stdint.h>'],
  [/\b(s?s?n?printf|sscanf)\b/, '#include <stdio.h>'],
  [/\b(rand|[mc]alloc|realloc|free|exit|atexit|qsort|bsearch|strtol|alloca|posix_memalign|aligned_alloc)\b/, '#include <stdlib.h>'],
  [/\b(mem(cpy|move|set|chr|cmp|ccpy)|str(r?chr|str|len|dup|n?cpy|cat|tok|tok_r|pbrk|sep|c?spn)|stpcpy)\b/, '#include <string.h>'],
  // Only the analysis sees the error: gcc is given an empty TYPO.
  [/\bTYPO\b/, '#ifndef TYPO\n#define TYPO = =\n#endif'],
  [/\bstruct (pair|box)\b/, 'struct pair { int *first, *second; };'],
  [/\bstruct box\b/, 'struct box { int head; int items[4]; int *refs[4]; struct pair pair; int tail; };'],
  [/\bstruct (link|node)\b/, 'struct link { int *ref; };'],
  [/\bstruct (link|node)\b/, 'struct node { int key; struct link link; int *data; struct node *next; };'],
  [/\bunion view\b/, 'union view { int *to; void *raw; unsigned long bits; struct { unsigned low, high; } half; unsigned char bytes[8]; int *one[1]; };'],
  [/\bstruct flags\b/, 'struct flags { unsigned a : 3; signed b : 5; unsigned c : 9; int *to; unsigned d : 1; };'],
  [/\bstruct nest\b/, 'struct nest { int count; struct { int *inner; union { int *other; int *twin; }; }; };'],
  [/\bstruct tight\b/, 'struct __attribute__((packed)) tight { char tag; int *one; short gap; int *two; };'],
  [/\bstruct flex\b/, 'struct flex { int count; int *items[]; };'],
  [/\bstruct table\b/, 'struct table { int *(*pick[2])(int, int *, int *); int *context; };'],
  [/\bstruct pool\b/, 'struct pool { void *(*get)(void *, void *, unsigned long); void *state; };'],
];
