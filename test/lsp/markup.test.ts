import assert from 'node:assert/strict';
import { renderHover } from '../../server/src/lsp/hover';
import { MARKDOWN, PLAIN_TEXT } from '../../server/src/lsp/markup';

const at = (line, uri = 'file:///p/buffer.c') => ({ uri, range: { start: { line, character: 2 }, end: { line, character: 3 } } });
const answer = (fields) =>
  ({ kind: 'pointer', expression: 'cursor', declaration: 'char *cursor', range: at(30), pointsTo: [], moreTargets: 0, aliases: [], moreTraced: 0, untraced: 0, caveats: [], ...fields });
const alias = (expression, kind, fields = {}) => ({ expression, kind, traced: true, location: at(1), ...fields });

describe('hover layout', () => {
  it('gives a line to each kind and condition, and one to the counts', () => {
    const hover = renderHover(answer({
      pointsTo: [{ label: 'heap block from malloc', location: at(20) }],
      offset: 2,
      aliases: [
        alias('mark', 'must'), alias('start', 'must'), alias('tail', 'may', { condition: 'n > 0' }),
        alias('src', 'may', { condition: 'called from parse.c:88', caller: at(87) }), alias('b.data', 'same-object', { distance: -2 }),
      ],
      untraced: 14,
    }), PLAIN_TEXT);
    assert.equal(hover.contents.value, [
      'char *cursor → heap block from malloc (buffer.c:21), +2', '',
      'Must alias: mark, start', 'May alias: tail when n > 0', 'May alias: src when called from parse.c:88', 'Same object: b.data (2 bytes before)',
      '14 more could not be ruled out',
    ].join('\n'));
  });

  it('keeps source text from becoming Markdown', () => {
    assert.equal(MARKDOWN.text('[x](command:run) <b>*_a_b_* `c` &lt; http://e\n# h'), '\\[x\\]\\(command:run) \\<b\\>\\*\\_a_b\\_\\* \\`c\\` \\&lt; http\\://e # h');
    assert.equal(MARKDOWN.code('"`` [x](command:run)\n\n`"'), '``` "`` [x] (command:run) `" ```');
  });

  it('keeps a file name from ending a link, and links to nothing but files', () => {
    assert.equal(MARKDOWN.link('x', at(0, 'file:///a (1).c')), '[x](file:///a%20%281%29.c#L1,3)');
    assert.equal(MARKDOWN.link('x', at(0, 'command:run')), 'x');
  });
});
