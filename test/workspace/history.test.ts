// Answers depend on the files alone: after any edits, whole or half-typed, they are those of a fresh server, in the same order.
// ALIASLENS_SEED and ALIASLENS_RUNS make a different or a longer run; ALIASLENS_PATH replays a failure.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { Requests } from '../../shared/protocol';
import { Client } from '../support/client';
import { scratch, write } from '../support/scratch';

const SEED = Number(process.env.ALIASLENS_SEED ?? 1999);
const RUNS = Number(process.env.ALIASLENS_RUNS ?? 5);

const TREE = {
  'node.h': `#define NEXT(p) ((p)->next)
typedef struct node { struct node *next; int *data; } node;
void *malloc(unsigned long); void free(void *);
extern node *head;
extern node *(*hook)(node *, node *);
node *make(void), *join(node *p, node *q), *last(node *p, node *q);
`,
  'list.c': `#include "node.h"
node *head;
node *(*hook)(node *, node *) = last;
node *make(void) { return malloc(sizeof(node)); }
node *join(node *p, node *q) {
  node *r = p;
  NEXT(r) = q;
  return r;
}
node *last(node *p, node *q) {
  node *r = q;
  if (p->next) r = last(NEXT(p), q);
  return r;
}
`,
  'main.c': `#include "node.h"
static node a, b;
int main(void) {
  node *p = make(), *q = &a, *r = &b;
  r = join(p, q);
  q = hook(r, &b);
  return p == q;
}
`,
};
const EXTRA = '#include "node.h"\nvoid extra(node *p) { node *q = join(p, p), *r = head; hook = join; q = r; }\n';
const LINES = [
  'p = q;', 'q = r;', 'r = NEXT(p);', 'NEXT(q) = p;', 'head = r;', 'p = head;', 'q = make();', 'r = join(q, p);', 'p = last(r, q);', 'hook = join;',
  'r = hook(p, p);', 'free(p);', 'p = unknown(q);', 'if (p == r) return 0;', 'while (q) q = NEXT(q);', '/* note */', '#if 0', '#endif',
  '#undef NEXT', '#define NEXT(p) (p)', '#include "missing.h"', 'typedef int node;', 'static node *make(void) { return head; }',
];
const HALF_TYPED = ['{', '}', '(', ')', '"', '/*', 'p->', 'node *', ';', '\n', '#', '&'];

const place = { file: fc.constantFrom('list.c', 'list.c', 'main.c', 'main.c', 'node.h'), where: fc.nat(1000) };
const edit = fc.oneof(
  { weight: 6, arbitrary: fc.record({ kind: fc.constant('line'), ...place, text: fc.constantFrom(...LINES) }) },
  { weight: 2, arbitrary: fc.record({ kind: fc.constant('dropLine'), ...place }) },
  { weight: 2, arbitrary: fc.record({ kind: fc.constant('type'), ...place, text: fc.constantFrom(...HALF_TYPED), removed: fc.nat(12) }) },
  { weight: 2, arbitrary: fc.record({ kind: fc.constant('revert'), ...place }) },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant('toggleFile'), ...place }) },
);
/** Without a pause, the next edit abandons the work on this one; questions fill the caches that must be let go. */
const step = fc.tuple(edit, fc.constantFrom('hurry', 'settle', 'ask'));

function apply(client, root, { kind, file, where, text, removed }) {
  const current = client.text(file);
  const offset = where % (current.length + 1);
  const lineStart = current.lastIndexOf('\n', offset - 1) + 1;
  if (kind === 'line') client.splice(file, lineStart, lineStart, `${text}\n`);
  else if (kind === 'dropLine') client.splice(file, lineStart, current.indexOf('\n', lineStart) + 1 || current.length, '');
  else if (kind === 'type') client.splice(file, offset, Math.min(current.length, offset + removed), text);
  else if (kind === 'revert') client.splice(file, 0, current.length, TREE[file]);
  else if (fs.existsSync(path.join(root, 'extra.c'))) fs.rmSync(path.join(root, 'extra.c'));
  else write(root, { 'extra.c': EXTRA });
}

async function answers(client) {
  const { files, functions, skipped } = await client.settled();
  const asked = new Map();
  const ask = (method, params) => asked.set(`${method} ${JSON.stringify(params)}`, client.request(method, params).catch((error) => {
    assert.doesNotMatch(error.message, /internal error/);
    return error.message;
  }));
  for (const file of Object.keys(TREE)) {
    ask('textDocument/diagnostic', { textDocument: { uri: client.uri(file) } });
    ask(Requests.fileStatus, { textDocument: { uri: client.uri(file) } });
    for (const { index } of client.text(file).matchAll(/\b(p|q|r|head|join|last)\b/g)) ask('textDocument/hover', client.at(file, index));
    for (const { index } of client.text(file).matchAll(/\breturn /g)) {
      ask(Requests.aliases, { ...client.at(file, index + 'return '.length), scope: 'workspace' });
      ask(Requests.relate, { ...client.at(file, index), left: 'p', right: 'q' });
      ask(Requests.state, client.at(file, index));
      ask(Requests.graph, { ...client.at(file, index), stage: 'linked' });
    }
  }
  const results = await Promise.all(asked.values());
  assert.deepEqual(client.received.filter(({ method }) => method === 'window/logMessage'), []);
  return new Map([['status', { files, functions, skipped }], ...[...asked.keys()].map((question, index) => [question, results[index]])]);
}

describe('edit history', () => {
  it('leaves no trace in the answers', async function () {
    this.timeout(RUNS * 120_000);
    const veteran = await new Client([]).initialize();
    const property = fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 12, size: 'max' }), async (steps) => {
      const root = scratch(TREE);
      const fresh = new Client([root]);
      try {
        veteran.received.length = 0;
        veteran.switchTo([root]);
        for (const file of Object.keys(TREE)) veteran.open(file);
        await answers(veteran);
        for (const [change, then] of steps) {
          apply(veteran, root, change);
          if (then !== 'hurry') await (then === 'ask' ? answers(veteran) : veteran.settled());
        }
        await fresh.initialize();
        for (const file of Object.keys(TREE)) fresh.open(file, veteran.text(file));
        const [expected, actual] = await Promise.all([answers(fresh), answers(veteran)]);
        for (const [question, answer] of expected) assert.deepEqual({ [question]: actual.get(question) }, { [question]: answer });
      } finally {
        await fresh.stop();
      }
    });
    await fc.assert(property, { seed: SEED, path: process.env.ALIASLENS_PATH, numRuns: RUNS, includeErrorInReport: true }).finally(() => veteran.stop());
  });
});
