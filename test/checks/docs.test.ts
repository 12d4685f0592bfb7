// docs/rules.md has a section for each rule, whose example warns in `bad` and nowhere else.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { RULE_NAMES } from '../../server/src/checks/rules';
import { checked } from './support';

const sections = readFileSync(join(__dirname, '../../docs/rules.md'), 'utf8').split(/^## /m);

describe('the examples in docs/rules.md', () => {
  for (const rule of RULE_NAMES) {
    it(rule, async () => {
      const [, code] = /```c\r?\n(.*?)```/s.exec(sections.find((section) => section.split(/\r?\n/)[0] === rule));
      assert.match(code, / good\(/);
      const { warnings } = await checked({ 'example.c': code });
      assert.deepEqual(warnings('example.c').map((warning) => [warning.function, warning.rule]), [['bad', rule]]);
    });
  }
});
