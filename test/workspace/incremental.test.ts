import assert from 'node:assert/strict';
import { Client } from '../support/client';
import { scratch } from '../support/scratch';

const NOTHING = { cfgNodes: 0, functions: 0, callEdges: 0 };
const TREE = {
  'list.h': '#define FIRST(a, b) (a)\n#define UNUSED 1\nint *pick(int *a, int *b);\nint *relay(int *a, int *b);\n',
  'list.c': `#include "list.h"
int *pick(int *a, int *b) {
  int *chosen = FIRST(a, b);
  int *spare = a;
  return chosen;
}
int *relay(int *a, int *b) { return pick(a, b); }
void unrelated(int **slot, int *value) { *slot = value; }
`,
  'main.c': `#include "list.h"
void unrelated(int **, int *);
int main(void) {
  int x, y, *z, *p = relay(&x, &y);
  unrelated(&z, &y);
  return p == &x;
}
`,
};

describe('what an edit recomputes', () => {
  let client;
  before(async () => (client = await new Client([]).initialize()));
  after(() => client.stop());
  beforeEach(async () => {
    client.switchTo([scratch(TREE)]);
    for (const file of Object.keys(TREE)) client.open(file);
    await client.settled();
  });

  const change = async (file, before, after) => (client.replace(file, before, after), (await client.settled()).lastChange);
  const pointsAt = (object) => client.verdict('main.c', 'return', 'p', object);

  it('nothing for a comment, white space or moved code', async () => {
    assert.deepEqual(await change('list.c', '  int *spare', '\n  /* why */\n\tint  *spare'), NOTHING);
    const moved = 'void unrelated(int **slot, int *value) { *slot = value; }\n';
    const text = client.text('list.c');
    assert.deepEqual(await change('list.c', text, text.replace(moved, '').replace('int *pick', `${moved}int *pick`)), NOTHING);
  });

  it('nothing for a macro that no function uses', async () => {
    assert.deepEqual(await change('list.h', 'UNUSED 1', 'UNUSED 2'), NOTHING);
  });

  it('one node of one function while its interface stays', async () => {
    assert.deepEqual(await change('list.c', 'spare = a', 'spare = b'), { cfgNodes: 1, functions: 1, callEdges: 0 });
  });

  it('the call edges that a changed interface reaches, and no others', async () => {
    assert.equal(await pointsAt('&y'), 'no');
    const { cfgNodes, callEdges } = await change('list.h', '(a, b) (a)', '(a, b) (b)');
    assert.equal(cfgNodes, 1);
    assert.ok(callEdges >= 2 && callEdges <= 3, `${callEdges} call edges`);
    assert.deepEqual([await pointsAt('&x'), await pointsAt('&y')], ['no', 'must']);
  });

  it('keeps the counts of the last edit through a save', async () => {
    const counts = await change('list.c', 'spare = a', 'spare = b');
    client.notify('textDocument/didSave', { textDocument: { uri: client.uri('list.c') } });
    assert.deepEqual((await client.settled()).lastChange, counts);
  });

  it('answers each of a burst of requests for the text that it was sent for', async () => {
    const answers = [];
    for (const [before, after] of [['&x, &y', '&y, &x'], ['&y, &x', '\n&x, &y'], ['\n&x, &y', '&y, &y']]) {
      client.replace('main.c', before, after);
      answers.push(pointsAt('&x'));
    }
    assert.deepEqual(await Promise.all(answers), ['no', 'must', 'no']);
  });
});
