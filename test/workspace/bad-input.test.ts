import assert from 'node:assert/strict';
import { Requests } from '../../shared/protocol';
import { Client } from '../support/client';
import { scratch } from '../support/scratch';

const doubling = Array.from({ length: 40 }, (_, level) => `#define B${level + 1} B${level} + B${level}\n`).join('');
const body = (text) => `int *f(int *p, int n) {\n  ${text}\n  return p;\n}\n`;

/** Each with what the user must be told about it, if it is past a limit. */
const INPUTS = {
  'an include cycle': [`#include "bad.c"\n${body('')}`, /nested|deep|cycle/],
  'a macro bomb': [`#define B0 n\n${doubling}${body('p += B40;')}`, /B40|expan/],
  'an expression of 20,000 terms': [body(`p += n${' + n'.repeat(20_000)};`)],
  'deep parentheses': [body(`p = ${'('.repeat(20_000)}p${')'.repeat(20_000)};`), /nest/],
  'deep blocks': [body(`${'{'.repeat(20_000)}p++;${'}'.repeat(20_000)}`), /nest/],
  'a long chain of else if': [body(`${'if (n--) p++; else '.repeat(5000)};`)],
  'a folder as a header': [`#include "."\n${body('')}`, /"\."|'\.'/],
  'an unfinished comment': [`${body('')}/* ${body('')}`, /comment/],
  'noise': [Array.from({ length: 20_000 }, (_, index) => String.fromCharCode(1 + ((index * index * 31) % 251))).join('') + body('')],
};

describe('bad input', () => {
  let client;
  before(async () => (client = await new Client([]).initialize()));
  after(() => client.stop());

  for (const [name, [text, message]] of Object.entries(INPUTS)) {
    it(`${name} costs no other file its answers`, async () => {
      client.switchTo([scratch({ 'bad.c': text, 'good.c': 'static int good(void) { int x, y, *p = &x, *q = &y;\n return p == q; }\n' })]);
      client.open('bad.c');
      await client.hover('bad.c', text.indexOf('return p') + 'return '.length);
      await client.diagnostics('bad.c');
      const { problems, skipped } = await client.request(Requests.fileStatus, { textDocument: { uri: client.uri('bad.c') } });
      if (message) assert.match([...problems.map((problem) => problem.message), ...skipped.map(({ reason }) => reason)].join('\n'), message);
      assert.equal(await client.verdict('good.c', 'return', 'p', 'q'), 'no');
      assert.deepEqual(client.received.splice(0).filter(({ method }) => method === 'window/logMessage'), []);
    });
  }
});
