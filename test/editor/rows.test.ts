// How answers are arranged in the trees.
import assert from 'node:assert/strict';
import { relationRows, searchRows, searchSummary, stateRows, whyRows } from '../../client/src/rows';

const at = (uri, line) => ({ uri, range: { start: { line: line - 1, character: 0 }, end: { line: line - 1, character: 1 } } });
const alias = (expression, kind, location, more = {}) => ({ expression, kind, traced: true, location, function: 'f', ...more });
const answer = (aliases, more = {}) => ({ expression: 'p', range: at('', 6).range, declaration: 'char *p', pointsTo: [], aliases, caveats: [], ...more });
const nameFile = (uri) => uri;

/** Folded rows hide their children, as on screen. */
const outline = (rows, indent = '') => rows.flatMap((row) => [
  `${indent}${row.label}${row.description ? ` (${row.description})` : ''}`,
  ...(row.collapsed ? [] : outline(row.children ?? [], `${indent}  `)),
]);

describe('the rows of Find All Aliases', () => {
  const result = answer([
    alias('other', 'may', at('a.c', 3), { traced: false }),
    alias('block', 'may', at('a.c', 9), { function: 'release', access: 'free' }),
    alias('tail', 'may', at('main.c', 7), { condition: 'n > 0', access: 'write' }),
    alias('global', 'may', at('main.c', 1), { function: undefined }),
    alias('b.data', 'same-object', at('main.c', 5), { distance: -2 }),
    alias('mark', 'must', at('main.c', 6), { access: 'read' }),
  ], { caveats: ['zlib.h was not found'] });

  it('go by kind, file and function, with the searched file first', () => {
    assert.deepEqual(outline(searchRows(result, 'main.c', nameFile)), [
      'Must alias (1)', '  main.c (1)', '    f (1)', '      mark (line 6 · read)',
      'May alias (3)', '  main.c (2)', '    f (1)', '      tail (line 7 · write · when n > 0)', '    global (line 1)',
      '  a.c (1)', '    release (1)', '      block (line 9 · free)',
      'Same object (1)', '  main.c (1)', '    f (1)', '      b.data (line 5 · 2 bytes before)',
      'Not ruled out (1)',
      'zlib.h was not found',
    ]);
    assert.equal(searchSummary(result), 'p: 5 aliases and 1 not ruled out in 2 files');
  });

  it('fold the other files and the functions of a long list', () => {
    const many = answer(Array.from({ length: 100 }, (_, index) => alias('L', 'may', at(index % 2 ? 'a.c' : 'b.c', index + 1))));
    assert.deepEqual(outline(searchRows(many, 'a.c', nameFile)), ['May alias (100)', '  a.c (50)', '    f (50)', '  b.c (50)']);
  });
});

describe('the rows of the other answers', () => {
  const trail = [{ location: at('a.c', 2), message: 'q = p' }];

  it('explain each aliasing expression once', () => {
    const result = answer([
      alias('r', 'may', at('a.c', 4), { traced: false }), alias('q', 'must', at('a.c', 2), { trail }), alias('q', 'must', at('a.c', 5), { trail }),
    ]);
    assert.deepEqual(outline(whyRows(result, nameFile)), ['q must alias p (a.c:2)', '  q = p (a.c:2)', 'Not ruled out, though no assignments link them (1)']);
  });

  it('give a verdict with its condition, trail and caveats', () => {
    const relation = { verdict: 'may', condition: 'n > 0', trail, caveats: ['g is not defined'] };
    assert.deepEqual(outline(relationRows('p', 'q', relation, nameFile)), ['p and q may alias (when n > 0)', '  q = p (a.c:2)', 'g is not defined']);
    assert.deepEqual(outline(relationRows('p', 'q', { verdict: 'no', trail: [], caveats: [] }, nameFile)), ['p and q do not alias']);
  });

  it('list values by condition, and say when a point is unreachable', () => {
    const contexts = [{ condition: 'n > 0', values: { p: '&a' } }, { condition: 'n <= 0', values: { n: 'n', p: '&b' } }];
    assert.deepEqual(outline(stateRows({ contexts, exact: true })), ['when n > 0', '  p = &a', 'when n <= 0', '  p = &b', '  n (no simpler value)']);
    assert.match(outline(stateRows({ contexts, exact: false })).at(-1), /^Not exact/);
    assert.deepEqual(outline(stateRows({ contexts: [], exact: true })), ['No run reaches this point.']);
  });
});
