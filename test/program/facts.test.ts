import assert from 'node:assert/strict';
import { graphAt } from '../../server/src/queries/graph';
import { analyse } from '../support/fixture';
import { regionAt } from './marks';

const at = (fixture, marker, text) => regionAt(fixture, 'a.c', fixture.text('a.c').indexOf(marker), text);

describe('what a call may write', () => {
  it('follows arguments, globals and unknown code', async () => {
    const fixture = await analyse({ 'a.c': `
      static int counter, other; void unknown(void);
      static void set(int *p) { *p = 1; }
      static void first(int *p, int *q) { set(p); counter += *q; }
      static void deep(int **p) { **p = 1; }
      int main(void) { int a, b, *p = &b; first(&a, &b); deep(&p); unknown(); return 0; }` });
    const { procedure } = at(fixture, 'return 0', '&a');
    const calls = procedure.ir.blocks.flatMap((block) => block.instructions).filter(({ op }) => op === 'call');
    const written = calls.map((call) => ['a', 'b', 'counter', 'other'].filter((name) => {
      const { regions, region } = at(fixture, 'return 0', `&${name}`);
      return regions.callMayWrite(call, region, 4);
    }));
    assert.deepEqual(written, [['a', 'counter'], ['b'], ['counter', 'other']]);
  });
});

describe('objects across functions', () => {
  it('are matched through wrappers, arguments and escapes', async () => {
    const fixture = await analyse({ 'a.c': `
      #include <stdlib.h>
      void keep(int *); int *back(void);
      static int *make(void) { int *block = malloc(4); /*make*/ return block; }
      static void use(int *p) { /*use*/ *p = 0; }
      static void later(void) { int *q = back(); /*later*/ *q = 0; }
      int main(void) { int local, *one = make(), *two = make(); use(one); keep(two); later(); /*main*/ return 0; }` });
    const share = (one, other) => {
      const [a, b] = [one, other].map(([marker, text]) => at(fixture, `/*${marker}*/`, text));
      return fixture.program.sharesObjectWith(a.procedure, a.region)(b.procedure, b.region);
    };
    assert.equal(share(['make', 'block'], ['use', 'p']), true);
    assert.equal(share(['make', 'block'], ['later', 'q']), true);
    assert.equal(share(['use', 'p'], ['main', 'one']), true);
    assert.equal(share(['use', 'p'], ['main', 'two']), false);
    assert.equal(share(['use', 'p'], ['later', 'q']), false);
    assert.equal(share(['use', 'p'], ['main', '&local']), false);
  });
});

describe('the picture of a graph', () => {
  const text = `
    struct node { int count; struct node *next; int *item; };
    static void push(struct node *list, int *item) { struct node *second = list->next; list->count++; list->item = item; }
    int main(void) { int value; struct node tail, head = { 0, &tail }; push(&head, &value); }`;
  const draw = async (stage) => {
    const fixture = await analyse({ 'a.c': text });
    const { nodes, edges, focus } = graphAt(fixture.program, fixture.path('a.c'), text.indexOf('list->next'), stage);
    const name = (id) => nodes[id].labels.join('|');
    return { focus: name(focus), edges: edges.map(({ from, to, field, mode }) => `${name(from)} ${field ?? '='} ${name(to)} ${mode}`).sort() };
  };

  it('names fields, and tells stores from reads', async () => {
    assert.deepEqual(await draw('full'), {
      focus: 'list',
      edges: ['*list item *item assigned', '*list next *second induced', 'item = *item induced', 'list = *list induced', 'second = *second assigned'],
    });
  });

  it('leaves out of the interface what no caller sees', async () => {
    assert.deepEqual((await draw('interface')).edges, ['*list item *item assigned', 'item = *item induced', 'list = *list induced']);
  });

  it("shows the callers' objects once linked", async () => {
    const { edges } = await draw('linked');
    assert.ok(edges.includes('head in main next tail in main assigned'), edges.join('\n'));
    assert.ok(edges.includes('item = value in main induced'), edges.join('\n'));
  });
});
