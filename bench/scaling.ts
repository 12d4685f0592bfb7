// Time and memory at 1× and 10× on generated programs of the shapes that tend to make pointer analyses quadratic.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { coldStart, duration, markdownTable, megabytes, note, times, whole } from './measure';

const SIZE = 1000;
const PRELUDE = 'struct node { struct node *next; int *data; };\n';

const repeat = (count: number, line: (index: number) => string): string => Array.from({ length: count }, (_, index) => line(index)).join('\n');

/** `size` functions, each of which calls the one that `callee` names. */
function calling(size: number, callee: (index: number) => number | undefined): string {
  const head = (index: number) => `struct node *f${index}(struct node *n, int *p)`;
  const tail = (index: number) => (callee(index) === undefined ? 'n' : `f${callee(index)}(m, p)`);
  return `${repeat(size, (i) => `${head(i)};`)}
${repeat(size, (i) => `${head(i)} { struct node *m = n->next; n->data = p; if (!m) return n; return ${tail(i)}; }`)}
int main(void) { int x; struct node b = { 0, 0 }, a = { &b, 0 }; return f0(&a, &x) == &b; }`;
}

const SHAPES: Record<string, (size: number) => string> = {
  'Many globals': (size) => `${repeat(size, (i) => `int v${i}; struct node g${i};`)}
${repeat(size, (i) => `void f${i}(int *p) { g${i}.data = p; g${i}.next = &g${(i * 7 + 1) % size}; }`)}
${repeat(size / 10, (i) => `void group${i}(void) { ${repeat(10, (j) => `f${10 * i + j}(&v${10 * i + j});`)} }`)}
int main(void) { ${repeat(size / 10, (i) => `group${i}();`)} return 0; }`,
  'Deep call chain': (size) => calling(size, (index) => (index + 1 < size ? index + 1 : undefined)),
  'One recursive cycle': (size) => calling(size, (index) => (index + 1) % size),
  'One giant function': (size) => `int main(int argc, char **argv) { struct node first = { 0, 0 }, *p0 = &first;
${repeat(size, (i) => `int v${i}; struct node n${i} = { p${i}, &v${i} }, *p${i + 1} = &n${i}; if (argv[argc > ${i}]) p${i + 1} = p${i + 1}->next;`)}
return p${size} == p0; }`,
};

async function run(source: string): Promise<{ milliseconds: number; memory: number }> {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), 'aliaslens-scaling-'));
  try {
    const file = path.join(root, 'generated.c');
    fs.writeFileSync(file, `${PRELUDE}${source}\n`);
    const { client, status, milliseconds } = await coldStart({ root, files: [{ path: file, flags: [] }] });
    const memory = megabytes(client, 'peak');
    await client.stop();
    if (status.functions === 0 || status.skipped.length > 0) throw new Error(`The generated program was not analysed: ${JSON.stringify(status)}`);
    return { milliseconds, memory };
  } finally {
    fs.rmSync(root, { recursive: true, force: true });
  }
}

export async function scaling(): Promise<string> {
  // It is subtracted from every figure, so its noise counts most: the middle one of three runs.
  const nothing = 'int main(void) { return 0; }';
  const empty = [await run(nothing), await run(nothing), await run(nothing)].sort((a, b) => a.milliseconds - b.milliseconds)[1];
  const columns = (measure: string) => [`${measure} at ${whole(SIZE)}`, `at ${whole(10 * SIZE)}`, 'Growth'];
  const rows = [['Shape', ...columns('Time'), ...columns('Memory')]];
  for (const [name, generate] of Object.entries(SHAPES)) {
    note(name);
    const [small, large] = [await run(generate(SIZE)), await run(generate(10 * SIZE))];
    const cells = (key: keyof typeof empty, print: (value: number) => string) =>
      [print(small[key]), print(large[key]), times((large[key] - empty[key]) / (small[key] - empty[key]))];
    rows.push([name, ...cells('milliseconds', duration), ...cells('memory', (value) => `${whole(value)} MB`)]);
  }
  return `${markdownTable(rows)}\n\nGrowth is counted above an empty program's ${duration(empty.milliseconds)} and ${whole(empty.memory)} MB.`;
}
