import assert from 'node:assert/strict';
import { analyse } from '../support/fixture';
import { assertMarks } from './marks';

const TEXT = `
static int *leaf(int *p, int *q, int n) { if (n > 1) { n = 5; } else { n = 6; } return p; }
static int *middle(int *p, int *q) { return leaf(p, q, 1); }
static int aside(int *p) { return *p; }
static int top(int *p, int *q) { return *middle(p, q); }
int main(void) { int a, b, *r = middle(&a, &b); aside(&a); top(&a, &b);
  // apart: r, &b
  return 0; }`;

async function edited(...replacements) {
  const fixture = await analyse({ 'a.c': TEXT });
  const { linkVersion } = fixture.program;
  fixture.update({ 'a.c': replacements.reduce((text, [from, to]) => text.replace(from, to), TEXT) });
  assertMarks(fixture, ['a.c']);
  return { ...fixture.program.lastChange, relinked: fixture.program.linkVersion !== linkVersion };
}

describe('an edit', () => {
  it('to comments, or one that moves a function, recomputes nothing', async () => {
    const aside = 'static int aside(int *p) { return *p; }';
    assert.deepEqual(await edited([aside, '/* moved */'], ['\n', `${aside}\n`]), { cfgNodes: 0, functions: 0, callEdges: 0, relinked: false });
  });

  it('that keeps the interface rebuilds one CFG node and no other function', async () => {
    assert.deepEqual(await edited(['n = 5', 'n = 7']), { cfgNodes: 1, functions: 1, callEdges: 0, relinked: false });
  });

  it('that changes the interface goes up until a summary is unchanged', async () => {
    const change = await edited(['return p;', 'return q;'], ['apart: r', 'overlap: r']);
    assert.deepEqual(change, { cfgNodes: 1, functions: 4, callEdges: 5, relinked: true });
  });

  it('that changes calls but no summary merges one function again', async () => {
    assert.deepEqual(await edited(['return *middle(p, q);', 'return *middle(p, q) + aside(p);']), { cfgNodes: 1, functions: 1, callEdges: 2, relinked: true });
  });

  it('that removes a file removes its aliases', async () => {
    const main = (mark) => `int a, *slot; int main(void) {\n// ${mark}: slot, &a\nreturn 0; }`;
    const fixture = await analyse({ 'a.c': main('overlap'), 'b.c': 'extern int a; int *slot = &a;' });
    assertMarks(fixture, ['a.c']);
    fixture.update({ 'a.c': main('apart'), 'b.c': undefined });
    assertMarks(fixture, ['a.c']);
  });

  it('whose update is abandoned at any step leaves the earlier answers, and the next update is right', async () => {
    const fixture = await analyse({ 'a.c': TEXT });
    const other = await analyse({ 'b.c': TEXT.replace('return p;', 'return q;') });
    const { program, models, settings } = fixture;
    for (let count = 1; count <= 4; count++) {
      const steps = program.update({ units: other.units, models, settings });
      for (let step = 0; step < count; step++) assert.equal(steps.next().done, false);
      assertMarks(fixture, ['a.c']);
    }
    fixture.update({ 'a.c': TEXT.replace('return p;', 'return q;').replace('apart: r', 'overlap: r') });
    assertMarks(fixture, ['a.c']);
  });
});
