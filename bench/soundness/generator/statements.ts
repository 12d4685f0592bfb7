// The statements that the generator builds bodies from. Plain assignments, calls, returns and probes are in generate.ts.
import { plain, rules, type Rule } from './rule';

const loop = { traits: ['loop'] } as const;
const shared = { traits: ['shared'] } as const;
const once = { traits: ['shared', 'once'], weight: 4 } as const;
const counted = { traits: ['counted'], weight: 3 } as const;

const BRANCHES = [
  ...rules([], ['if (@condition) {\n@{}}', 'if (@condition) {\n@{}} else {\n@{}}'], { weight: 3 }),
  ...plain('{\nint $c = @int;\nif ($c & 1) @=cell = @cell;\n@{c:int}if ($c & 1) {\n@{c:int}}\n}'),
  ...plain('{\nint *$m = @maybe;\nif ($m) {\n@{m:cell}}\n}', '{\nint *$a = @cell, *$b = @cell;\nif ($a == $b) {\n@{a:cell b:cell}} else {\n@{a:cell b:cell}}\n}'),
  ...rules('gotos', [
    'switch (@index) {\ncase 0:\n@{}case 1:\n@{}break;\ndefault:\n@{}}',
    'if (@condition) goto $skip;\n@{}$skip:;',
    '{\nint $n = @index;\nif (@condition) goto $b;\n$a:\n@{n:int}$b:\n@{n:int}if ($n-- > 0) goto $a;\n}',
    '{\nint *$x = @row, *$y = $x + 1, $n = @bit;\nif (@condition) goto $in;\nwhile ($n-- > 0) {\n$x++, $y++;\n$in:\n@[x:cell y:cell]}\n}',
    '{\nint $n = 2;\nswitch (@bit) {\ncase 0: do {\n@[n:int]case 1:\n@[n:int]} while (--$n > 0);\n}\n}',
  ]),
  ...rules('GNU C', [
    'switch (@int) {\ncase -1 ... 1:\n@{}break;\ncase 3 ... 100:\n@{}}',
    '{\nvoid *$to = @condition ? &&$a : &&$b;\ngoto *$to;\n$a:\n@{}$b:\n@{}}',
  ]),
];

const LOOPS = [
  ...rules('loops', [
    'for (int $i = 0; $i < 4; $i++) {\n@{i:index}}',
    'for (int $i = @index; $i >= 0; $i--) {\n@{i:index}}',
    'for (int $i = 0, $n = @index; $i < $n; $i += 2) {\n@{i:index n:index}}',
    '{\nint $n = @index;\ndo {\n@{n:index}} while ($n-- > 0);\n@[n:int]}',
    'for (int $n = 0; $n < 3 && @condition; $n++) {\n@{n:index}}',
    'for (int $k = 1; $k < 9; $k *= 2) {\n@{k:int}}',
    'for (int *$p = @row, *$end = $p + 3; $p < $end; $p++) {\n@{p:cell end:cell}}',
    'for (int *$lo = @row, *$hi = $lo + 2 + @bit; $lo <= $hi; $lo++, $hi--) {\n@{lo:cell hi:cell}}',
    'for (int *$b = @&ints, *$p = $b, *$q = $b + @index, $i = 0; $i < 4; $i++, $p += 2, $q++) {\n@{b:row p:cell q:cell i:index}}',
    'for (int **$s = @slots, $i = 0; $i < 4; $i++, $s++) {\n@{s:slot i:index}}',
    'for (int *$p = @cell, *$q = @cell, *$t, $i = @index; $i > 0; $i--, $t = $p, $p = $q, $q = $t) {\n@{p:cell q:cell}}',
    '{\nstruct node *$at = @node, *$before = $at;\nfor (int $i = 0; $i < 3; $i++, $before = $at, $at = $at->next) {\n@{at:node before:node}}\n@[at:node before:node]}',
  ], loop),
  ...rules('loops', [
    '{\nint *$b = @row, *$p = $b, $i;\nfor ($i = @index; $i > 0; $i--) $p++;\n@{b:row p:cell i:int}}',
    '{\nint *$b = @&ints, $s = 0;\nfor (int $i = 0, $n = @index; $i <= $n; $i++) $s += $i;\nint *$p = $b + $s;\n@{b:row p:cell s:int}}',
    '{\nint **$s = @slots;\nfor (int $i = 0; $i < 3; $i++) $s[$i + 1] = $s[$i];\n}',
  ]),
  ...rules(['loops', 'wrap-around'], [
    'for (unsigned char $c = 254; $c != 2; $c++) {\n@{c:uchar}}',
    'for (unsigned $u = @index; $u < 4; $u--) {\n@{u:uint}}',
    'for (unsigned $u = 536870912; $u; $u *= 2) {\n@{u:uint}}',
    'for (signed char $c = 126; $c > 0; $c++) {\n@{c:schar}}',
  ], loop),
  ...rules(['loops', 'heap'], ['{\nint *$old = @cell;\nfor (int $i = 0; $i < 3; $i++) {\nint *$new = ^new_int();\n@[old:cell new:cell]$old = $new;\n}\n}']),
];

const WRITES = [
  ...plain('^swap(@slot, @slot);', '^bump(@cell);', '{\nint *$r = ^store_both(@slot, @slot, @cell, @cell);\n@{r:cell}}'),
  ...plain('@=int ^= 1;', '@=int &= @int;', '@=uchar++;', '@=uchar -= @int;', '--@=uint;', '@=uint *= @uint;', '@=schar += 100;', '@=ushort <<= @index;', '@=ulong += @int;'),
  ...plain('@flags->a = @int;', '@flags->b = @int;', '@=flagsValue.c += 200;', '@flags->a++;', '@flags->d = @bit;'),
  ...plain('@union->raw = @cell;', '@union->one[0] = @cell;', '@=packedValue.one = @cell;', '@=packedValue.two = @cell;'),
  ...rules('wrap-around', ['((unsigned char *)@cell)[@bit] = @int;', '*(unsigned *)@cell += 4294967295u;']),
  ...rules('side effects', [
    '{\nint *$a, *$b;\n$a = $b = @cell;\n@{a:cell b:cell}}',
    '{\nint *$p = @row, *$q = $p++, *$r = ++$p;\n*$p-- = @int;\n@{p:cell q:cell r:cell}}',
    '{\nint *$p = @cell;\nif (@condition && ($p = @cell) != @cell) {\n@{p:cell}}\n@{p:cell}}',
    '{\nint *$p = @cell;\n(void)(@condition || ($p = @cell));\n(void)sizeof($p = @cell);\n@{p:cell}}',
    '{\nint $i = @bit, *$p = &@row[$i++], *$q = @row + ($i += 1);\n@{i:index p:cell q:cell}}',
    '{\nstruct pair $v;\nint *$p = ($v = @pairValue).second;\n@{p:cell v:pairValue}}',
    '{\nint $v = (@flags->a = @int);\n@{v:int}}',
    '{\nint *$p = @row, *$q = $p + @index;\nint $d = $q - $p;\n@{p:row q:cell d:index}}',
  ]),
  ...rules('K&R', ['^old_store(@slot, @cell);']),
  ...rules('variadics', ['^store_all(@cell, @slot, @slot, (int **)0);']),
  ...rules('GNU C', [
    '{\nint *$p;\n__asm__("" : "=r"($p) : "0"(@cell));\n@{p:cell}}',
    '{\nint **$s = @slot, *$p = @cell;\n__asm__ volatile("" : "+r"($s), "+r"($p) : : "memory");\n*$s = $p;\n}',
    '{\n__auto_type $p = @cell;\n__typeof__($p) $q = ({ int *$t = @cell; if (@condition) $t = $p; $t; });\n@{p:cell q:cell}}',
    '{\nstruct pair *$p __attribute__((cleanup(^put_back))) = @pair;\n@[p:pair]}',
    '__builtin_memmove(@slot, @slot, sizeof(int *));',
    '{\nunsigned $r;\nint $c = __builtin_add_overflow((unsigned)@int, 4294967295u, &$r);\n@{c:int}}',
  ]),
  ...rules('atomics', [
    'atomic_store(&@&atomicCell, @cell);', '@=atomicCell = @cell;', '{\nint *$p = @=atomicCell;\n@{p:cell}}',
    '{\nint *$p = atomic_exchange(&@&atomicCell, @cell);\n@{p:cell}}',
    '{\nint *$p = @cell;\nint $c = atomic_compare_exchange_strong(&@&atomicCell, &$p, @cell);\n@{p:cell c:int}}',
    '{\nint *$p = __atomic_exchange_n(@slot, @cell, __ATOMIC_SEQ_CST);\n@{p:cell}}',
    '{\nint *$p = __sync_val_compare_and_swap(@slot, @cell, @cell);\n@{p:cell}}',
    '{\nint *$p = @row, *$q = __atomic_fetch_add(&$p, sizeof(int), __ATOMIC_RELAXED);\n@{p:cell q:cell}}',
    '{\nint *$p;\n__atomic_load(@slot, &$p, __ATOMIC_ACQUIRE);\n@{p:cell}}',
    '__sync_fetch_and_xor(@cell, 1);',
  ]),
];

const DISGUISES = [
  ...rules('integers', [
    '@union->bits = (uintptr_t)@cell;',
    '{\nuintptr_t $a = (uintptr_t)@cell, $x = $a ^ (uintptr_t)@cell;\n@=cell = (int *)($x ^ $a);\n}',
    '{\nuintptr_t $c = @bit;\n@=cell = (int *)($c * (uintptr_t)@cell + (1 - $c) * (uintptr_t)@cell);\n}',
    '{\nuintptr_t $w = (uintptr_t)@cell;\nunsigned $lo = $w, $hi = $w >> 32;\n@=cell = (int *)((uintptr_t)$hi << 32 | $lo);\n}',
    '{\nunion view $u = @unionValue, $v;\n$v.half.high = $u.half.high;\n$v.half.low = $u.half.low;\n@=cell = $v.to;\n}',
    '{\nuintptr_t $w = (uintptr_t)@cell, $d = (uintptr_t)@cell - $w;\n@=cell = (int *)($w + $d);\n}',
    '{\ndouble $d = (uintptr_t)@cell;\n@=cell = (int *)(uintptr_t)$d;\n}',
    '{\nstruct { unsigned long tag : 2, address : 62; } $t = { 1, (uintptr_t)@cell >> 2 };\n@=cell = (int *)((uintptr_t)$t.address << 2);\n}',
    '{\nint *$p = (int *)(((uintptr_t)(@&ints + 1) + 15) & ~(uintptr_t)15);\n@{p:cell}}',
  ], { weight: 0.7 }),
  ...rules('bytewise copies', [
    '^copy_bytes(@slot, @slot, sizeof(int *));', '^copy_back(@slot, @slot, sizeof(int *));', '^swap_bytes(@slot, @slot, sizeof(int *));',
    '^copy_bytes(@pair, @pair, sizeof(struct pair));', '^swap_bytes(@node, @node, sizeof(struct node));',
    '{\nint *$p = @cell, *$q;\nfor (unsigned $i = 0; $i < sizeof $p; $i++) ((char *)&$q)[$i] = ((char *)&$p)[$i];\n@{p:cell q:cell}}',
    '{\nchar $b[24];\nint *$p = @cell, $i = @index;\nmemcpy($b + $i, &$p, sizeof $p);\n$p = @cell;\nmemcpy(&$p, $b + $i, sizeof $p);\n@{p:cell}}',
    '{\nint *$p = @cell, *$q;\nmemcpy(&$q, &$p, 3);\nmemcpy((char *)&$q + 3, (char *)&$p + 3, sizeof $p - 3);\n@{p:cell q:cell}}',
    '{\nunion view $u = @unionValue, $v;\nfor (int $i = 0; $i < 8; $i++) $v.bytes[$i] = $u.bytes[$i];\n@=unionValue = $v;\n}',
    '{\nint *$p = @cell, *$q;\nstruct $raw { char b[sizeof $p]; } $r;\nmemcpy(&$r, &$p, sizeof $p);\nstruct $raw $s = $r;\nmemcpy(&$q, &$s, sizeof $q);\n@{q:cell}}',
  ]),
];

const STORAGE = [
  ...rules('scopes', ['@()', '@()', 'for (int $i = 0; $i < 2; $i++) {\n@(i:index)}'], { weight: 2 }),
  ...rules('variable-length arrays', [
    '{\nint $n = 4 + @index, $v[$n];\nmemset($v, 0, sizeof $v);\nint *$r = $v + $n - 4, *$b = $v;\n@(r:row b:row)}',
    '{\nint $n = 4 + @bit, $v[3][$n];\nmemset($v, 0, sizeof $v);\nint *$r = $v[@bit], (*$w)[$n] = $v + 1, *$s = $w[@bit], *$t = *++$w;\n@(r:row s:row t:row)}',
    '{\nint $n = 4 + @bit, *$v[$n];\nfor (int $i = 0; $i < $n; $i++) $v[$i] = @cell;\n$v[@index] = @cell;\nint *$p = $v[$n - 1 - @index];\n@{p:cell}}',
    '{\nint *$r = memset(alloca(16), 0, 16), *$s = memset(alloca(16), 0, 16);\n@(r:row s:row)}',
  ], { weight: 2 }),
  ...rules('compound literals', ['{\nstruct pair *$p = &(struct pair){ @cell, @cell };\nint *$r = (int[4]){ 1 };\n@(p:pair r:row)}']),
  ...rules('heap', [
    '{\nint *$p = malloc(sizeof *$p);\nif (!$p) exit(0);\n*$p = @int;\n@=cell = $p;\n@{p:cell}}',
    '{\nint **$s = malloc(sizeof *$s);\n*$s = @cell;\n@(s:slot)free($s);\n}',
    '{\nvoid *$m;\nif (posix_memalign(&$m, 16, 16)) exit(0);\nint *$r = memset($m, 0, 16);\n@{r:row}}',
    '{\nstruct node *$n = malloc(sizeof *$n), *$at = @node;\n*$n = *$at;\n$at->next = $n;\n@{n:node at:node}}',
    '{\nchar *$m = calloc(1, 64);\nint *$p = (int *)($m + 16 * @bit), *$r = (int *)($m + 16);\n@{p:cell r:row}}',
  ]),
  ...rules('realloc', [
    '{\nint **$v = malloc(2 * sizeof *$v);\n$v[0] = @cell;\n$v[1] = @cell;\n$v = realloc($v, (4 + 100 * @bit) * sizeof *$v);\n$v[2] = $v[3] = $v[@bit];\n@{v:slots}}',
    '{\nint **$v = 0;\nfor (int $i = 0; $i < 4; $i++) {\n^grow(&$v, $i + 1);\n$v[$i] = @cell;\n}\n@{v:slots}}',
    '{\nint *$v = calloc(4, sizeof *$v), *$p = $v + @index;\nptrdiff_t $d = $p - $v;\n$v = ^resize(0, $v, 400);\n$p = $v + $d;\n@{v:row p:cell}}',
    '{\nint **$v = ^new_slot(@cell), **$w = realloc($v, @condition ? 64 : (size_t)-1 / 2);\nif (!$w) $w = $v;\n@{w:slot}}',
  ], { weight: 2 }),
];

const LIBRARY = [
  ...rules('library', [
    'memmove(@slot, @slot, sizeof(int *));', 'memmove(@pair, @pair, sizeof(struct pair));', 'memmove(@slots + @bit, @slots, @index * sizeof(int *));',
    'memmove(@slots + 2 * @bit, @pair, sizeof(struct pair));', 'memset(@row, @bit, @index * sizeof(int));', 'memmove(@cell, @cell, sizeof(int));',
    '{\nstruct pair $t;\nmemcpy(&$t, @pair, sizeof $t);\n@{t:pairValue}}', '{\nint *$m = @cell;\nmemset(&$m, 0, sizeof $m);\n@{m:maybe}}',
    'sscanf("2", "%d", @cell);', '{\nchar $b[8];\nsnprintf($b, sizeof $b, "ab%n", @cell);\n}',
  ]),
  ...rules('strings', [
    '{\nconst char *$s = @text;\nchar *$end;\nstrtol($s, &$end, 10);\n@{s:text end:text}}',
    '{\nchar *$b = calloc(1, 32), *$p = strcpy($b, @text), *$q = stpcpy($b + 8, @text);\n@{b:text p:text q:text}}',
    '{\nchar *$b = strdup("a,b,c"), *$p = strtok($b, ","), *$q = strtok(0, ","), *$r = $b + 2;\n@{p:text q:text r:text}}',
    '{\nchar *$b = strdup("a,b,c"), *$at, *$p = strtok_r($b, ",", &$at), *$q = strtok_r(0, ",", &$at);\n@{p:text q:text at:text}}',
    '{\nchar *$b = strdup("a,b"), *$at = $b, *$p = strsep(&$at, ",");\n@{b:text p:text at:text}}',
    '{\nconst char *$s = @text, *$e = $s + strlen($s);\n@{s:text e:text}}',
  ]),
  ...rules('callbacks', [
    'qsort(@slots, 4, sizeof(int *), ^by_value);',
    '{\nint *$key = @cell, **$s = @slots, **$at = bsearch(&$key, $s, 1, sizeof $key, ^by_address);\nif ($at) {\n@{at:slot s:slots}}\n}',
  ], { weight: 3 }),
  ...rules('callbacks', ['atexit(@!plain);'], once),
];

const CONTROL = [
  ...rules('function pointers', [
    'if (depth > 0) {\nint *$r = @picker(depth - 1, @cell, @cell);\n@=cell = $r;\n@{r:cell}}',
    'if (depth > 0) (*@setter)(depth - 1, @slot, @cell);',
    'if (depth > 0) {\nstruct node *$r = @walker(depth - 1, @node);\n@{r:node}}',
    'if (depth > 0) {\nstruct pair $r = @mixer(depth - 1, @pairValue);\n@{r:pairValue}}',
    'if (depth > 0) {\nvoid (*$f)(void) = (void (*)(void))@picker;\nint *$r = ((int *(*)(int, int *, int *))$f)(depth - 1, @cell, @cell);\n@{r:cell}}',
  ], counted),
  ...rules('longjmp', ['if (armed && @condition) longjmp(recovery, 1 + @bit);'], { traits: ['shared'], weight: 5 }),
  ...rules('signals', ['if (signals_left > 0) {\nsignals_left--;\nraise(SIGUSR1);\n}'], { ...shared, weight: 3 }),
  ...rules('threads', [
    '{\npthread_t $t;\nvoid *$v;\npthread_create(&$t, 0, @!thread, @cell);\npthread_join($t, &$v);\nint *$r = $v;\n@{r:cell}}',
    '{\npthread_t $t;\npthread_mutex_lock(&lock);\npthread_create(&$t, 0, @!lockedThread, @cell);\n@[]pthread_mutex_unlock(&lock);\npthread_join($t, 0);\n}',
    '{\npthread_t $t;\nsem_init(&go, 0, 0);\nsem_init(&done, 0, 0);\npthread_create(&$t, 0, @!waitingThread, @cell);\n@[]sem_post(&go);\nsem_wait(&done);\n@[]pthread_join($t, 0);\n}',
    '{\npthread_t $t;\npthread_create(&$t, 0, @!spinningThread, @cell);\n@[]turn = 1;\nwhile (turn) sched_yield();\n@[]pthread_join($t, 0);\n}',
  ], once),
];

const UNREADABLE = rules('typing errors', [
  '@=cell = TYPO @cell;', '@=int TYPO = @int;', '^swap(@slot, TYPO @slot);', '@=pairValue = @pairValue TYPO;', '@=node = @node TYPO;',
  'if (@condition TYPO) {\n@{}}', '{\nint *$p = @cell TYPO, *$q = @cell;\n@{p:cell q:cell}}', 'for (int $i = 0; $i < 2; TYPO $i++) {\n@[i:index]}',
  'if (@condition) TYPO goto $skip;\n@{}$skip:;',
]);

export const STATEMENTS: readonly Rule[] = [...UNREADABLE, ...BRANCHES, ...LOOPS, ...WRITES, ...DISGUISES, ...STORAGE, ...LIBRARY, ...CONTROL];

/** Functions that the library calls. `%` is the name; `@[...]` is the body. */
export const CALLBACKS: Readonly<Record<string, string>> = {
  plain: 'void %(void)\n{\n@[]}',
  handler: 'void %(int number)\n{\n@[]}',
  thread: 'void *%(void *argument)\n{\nint *$p = argument;\n@[p:cell]return @cell;\n}',
  lockedThread: 'void *%(void *argument)\n{\nint *$p = argument;\npthread_mutex_lock(&lock);\n@[p:cell]pthread_mutex_unlock(&lock);\nreturn 0;\n}',
  waitingThread: 'void *%(void *argument)\n{\nint *$p = argument;\nsem_wait(&go);\n@[p:cell]sem_post(&done);\nreturn 0;\n}',
  spinningThread: 'void *%(void *argument)\n{\nint *$p = argument;\nwhile (!turn) sched_yield();\n@[p:cell]turn = 0;\nreturn 0;\n}',
  /** Its variables are volatile, so they keep their values across the jump. */
  guard: 'void %(int depth)\n{\nif (armed) return;\nif (setjmp(recovery) == 0) {\narmed = 1;\n@[]@[]} else {\narmed = 0;\n@[]}\narmed = 0;\n@[]}',
};

/** Objects that rules name outright. */
export const FIXED_OBJECTS: Readonly<Record<string, readonly [declarator: string, initial?: string]>> = {
  armed: ['int armed'],
  recovery: ['jmp_buf recovery'],
  signals_left: ['volatile int signals_left', '3'],
  lock: ['pthread_mutex_t lock', 'PTHREAD_MUTEX_INITIALIZER'],
  go: ['sem_t go'],
  done: ['sem_t done'],
  turn: ['_Atomic int turn'],
};
