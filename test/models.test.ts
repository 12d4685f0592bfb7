// The fall-back headers and the library models, as a program that uses them sees them.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Analysis } from '../server/src/queries/analysis';
import { analyse } from './support/fixture';

const HEADERS = readdirSync(join(__dirname, '../server/models/include'), { recursive: true }).map(String).filter((name) => name.endsWith('.h'));
const INCLUDE_ALL = HEADERS.map((name) => `#include <${name}>\n`).join('');

describe('fall-back headers and models', () => {
  for (const [target, pointer, long] of [['LP64', 8, 8], ['LLP64', 8, 4], ['ILP32', 4, 4]]) {
    it(`are read without a problem for ${target}, with its sizes`, async () => {
      const text = `${INCLUDE_ALL}char p[sizeof(size_t)], q[sizeof(uintptr_t)], l[sizeof(LONG_MAX)], w[sizeof(INT64_C(1))];`;
      const { units, models } = await analyse({ 'a.c': text }, { target });
      assert.deepEqual([...units, ...models].flatMap(({ problems }) => problems), []);
      assert.deepEqual(units[0].definitions.map(({ definition }) => definition.symbol.type.size), [pointer, pointer, long, 8]);
    });
  }

  it('agree on the parameters and results of each function, which has one model', async () => {
    const { models } = await analyse({});
    const modelled = models.flatMap(({ definitions }) => definitions.map(({ definition }) => definition))
      .filter(({ kind, symbol }) => kind === 'function' && symbol.external);
    assert.equal(new Set(modelled.map(({ symbol }) => symbol.name)).size, modelled.length);

    const uses = modelled.map(({ symbol }, index) => `void *use${index} = ${symbol.name};\n`).join('');
    const { units } = await analyse({ 'a.c': `#define _GNU_SOURCE\n${INCLUDE_ALL}#undef basename\n${uses}` });
    const kinds = ({ returns, parameters }) => [returns, ...parameters].map(({ kind }) => kind).join();
    const mismatches = [];
    let compared = 0;
    units[0].definitions.forEach(({ definition }, index) => {
      let declared = definition.initializers[0].value;
      while (declared.operand) declared = declared.operand;
      if (declared.type.kind !== 'function' || !declared.type.parameters) return;
      // A model may leave out trailing parameters.
      if (!kinds(declared.type).startsWith(kinds(modelled[index].type))) mismatches.push(modelled[index].symbol.name);
      compared++;
    });
    assert.deepEqual(mismatches, []);
    assert.ok(compared > 600, `only ${compared} were compared`);
  });
});

// Each row: what it shows, statements, and the verdicts after them. `alias` accepts may and must.
const SCENARIOS = [
  ['gmtime and localtime may share a buffer', 'struct tm *g = gmtime(&now), *l = localtime(&now);', 'may g, l', 'no g, &when'],
  ['gmtime_r returns its argument', 'struct tm *g = gmtime_r(&now, &when);', 'alias g, &when', 'no g, &a'],
  ['ctime and asctime may share a buffer', 'char *c = ctime(&now), *s = asctime(&when);', 'may c, s', 'no c, text'],
  ['strptime returns a place in its text', 'char *end = strptime(text, "%d", &when);', 'may end, text + 2', 'no end, other'],
  ['dirname returns its argument or a constant', 'char *d = dirname(text), *e = dirname(other);', 'may d, text', 'may d, e', 'no d, other'],
  ['gettext may return its argument', 'char *m = gettext(text);', 'may m, text', 'no m, other'],
  ['the locale has one copy of its strings', 'char *l = localeconv()->decimal_point, *n = nl_langinfo(RADIXCHAR);', 'may l, n', 'no l, text'],
  ['getcwd returns its buffer, or a new one', 'char *c = getcwd(text, 8), *n = getcwd(0, 0);', 'alias c, text', 'no n, text'],
  ['getopt points optarg into an argument', 'char *v[] = { other, text, 0 }; getopt(2, v, "a:");', 'may optarg, text + 2'],
  ['getopt reorders the arguments', 'char *v[] = { 0, other, text }; getopt(3, v, "a"); getopt(3, v, "a");', 'may v[1], text'],
  ['getopt_long sets flags', 'struct option o[2] = { { "x", 0, &a, 1 } }; a = 0; getopt_long(argc, argv, "", o, 0); if (a) p = &b;', 'may p, &b'],
  ['errno changes in any call', 'errno = 0; close(argc); if (errno) p = &b;', 'may p, &b'],
  ['a second lookup may overwrite the first', 'struct passwd *u = getpwuid(0), *v = getpwuid(1);', 'may u, v', 'may u->pw_dir, v->pw_dir',
    'no u->pw_dir, text'],
  ['getpwuid_r fills its buffer', 'struct passwd w, *r; getpwuid_r(0, &w, text, 8, &r);', 'alias r, &w', 'may w.pw_dir, text + 3',
    'no w.pw_dir, other'],
  ['entries of one directory may coincide',
    'DIR *d = opendir("."), *e = opendir("/"); void *x = readdir(d), *y = readdir(d), *z = readdir(e);', 'may x, y', 'no x, z'],
  ['mmap gives fresh memory', 'char *m = mmap(0, 8, 3, 2, -1, 0);', 'no m, text'],
  ['mmap may map at the given place', 'char *m = mmap(0, 8192, 3, 2, -1, 0), *n = mmap(m + 4096, 8, 3, 18, -1, 0);', 'may n, m + 4096'],
  ['iconv advances both pointers', 'char *i = text, *o = other; size_t n = 8, k = 8; iconv(iconv_open("", ""), &i, &n, &o, &k);',
    'may i, text + 2', 'no i, o'],
  ['wide searches stay in their string', 'wchar_t w[4] = L"a", x[4] = L"b", *f = wcsstr(w, x);', 'may f, w + 1', 'no f, x'],
  ['strtoimax sets its end pointer', 'char *end; strtoimax(text, &end, 10);', 'may end, text + 1', 'no end, other'],
  ['a thread may write through its argument', 'pthread_t t; pthread_create(&t, 0, redirect, &p); pthread_join(t, 0);', 'alias p, &shared',
    'no p, &b'],
  ['a thread hands back its result', 'pthread_t t; void *r; pthread_create(&t, 0, redirect, &p); pthread_join(t, &r);', 'alias r, &p'],
  ['thread-specific values are kept', 'pthread_key_t k; pthread_key_create(&k, 0); pthread_setspecific(k, &b); p = pthread_getspecific(k);',
    'alias p, &b'],
  ['pthread_once may run its routine', 'pthread_once_t once = 0; pthread_once(&once, initialise);', 'alias current, &shared'],
  ['a signal handler runs in raise', 'signal(SIGINT, handle); current = &b; raise(SIGINT);', 'alias current, &shared'],
  ['so does one from sigaction', 'struct sigaction s = { .sa_handler = handle }; sigaction(2, &s, 0); current = &b; raise(2);',
    'alias current, &shared'],
  ['outputs are overwritten', 'struct stat s = { 0 }; a = 0; stat("", &s); frexp(1, &a); if (s.st_size && a) p = &b;', 'may p, &b'],
  ['fcntl may fill a lock', 'struct flock l = { 0 }; fcntl(0, F_GETLK, &l); if (l.l_pid) p = &b;', 'may p, &b'],
  ['buffers do not escape', 'read(0, text, 8); write(1, text, 8); char *e = getenv("A");', 'no e, text'],
  ['an address list is one block', 'struct addrinfo *l; if (getaddrinfo("", 0, 0, &l)) return 1; struct addrinfo *n = l->ai_next, *m = n;',
    'alias n, m', 'no l->ai_addr, text'],
  ['lsearch returns an element', 'int *t[4]; size_t n = 0; int **e = lsearch(&p, t, &n, sizeof p, compare);', 'alias e, t', 'alias *e, &a'],
];

describe('library models', () => {
  const PROLOGUE = `${INCLUDE_ALL}
int shared, *current;
static void *redirect(void *slot) { *(int **)slot = &shared; return slot; }
static void initialise(void) { current = &shared; }
static void handle(int number) { current = &shared; }
static int compare(const void *left, const void *right) { return *(int **)left != *(int **)right; }
int main(int argc, char **argv) {
  int a = 0, b = 0, *p = &a;
  char text[8] = "-ax", other[8] = "y";
  time_t now = 0;
  struct tm when = { 0 };
`;
  for (const [title, statements, ...expectations] of SCENARIOS) {
    it(title, async () => {
      const text = `${PROLOGUE}  ${statements}\n  return 0;\n}\n`;
      const { program, path, dispose } = await analyse({ 'a.c': text });
      const analysis = new Analysis(program);
      const answers = expectations.map((expectation) => {
        const [, expected, left, right] = /^(\w+) (.*), (.*)$/.exec(expectation);
        const { verdict } = analysis.relate(path('a.c'), text.lastIndexOf('return'), left, right);
        return `${expected === 'alias' && verdict !== 'no' ? expected : verdict} ${left}, ${right}`;
      });
      dispose();
      assert.deepEqual(answers, expectations);
    });
  }
});
