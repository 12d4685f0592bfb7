// Each `// case:` of the files in programs/ is a test: the lines marked `// warn: RULE [words of the message]` warn, and no others.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checked } from './support';

const FOLDER = join(__dirname, 'programs');
const read = (name) => readFileSync(join(FOLDER, name), 'utf8');

for (const name of readdirSync(FOLDER).filter((file) => !file.startsWith('helpers'))) {
  describe(`warnings in ${name}`, () => {
    const lines = read(name).split('\n');
    const starts = lines.flatMap((line, index) => (line.startsWith('// case: ') ? [index] : []));
    let warnings;
    let inHelpers;
    before(async () => {
      const program = await checked({ [name]: read(name), 'helpers.c': read('helpers.c'), 'helpers.h': read('helpers.h') });
      assert.deepEqual(program.fixture.units.flatMap((unit) => unit.problems), []);
      warnings = program.warnings(name);
      inHelpers = program.warnings('helpers.c');
    });

    it('leaves the helpers, which are correct by themselves, alone', () => assert.deepEqual(inHelpers, []));

    starts.forEach((start, index) => it(lines[start].slice('// case: '.length), () => {
      const end = starts[index + 1] ?? lines.length;
      const expected = lines.slice(start, end).flatMap((line, at) => {
        const [, rule, words] = /\/\/ warn: (\S+) ?(.*)/.exec(line) ?? [];
        return rule ? [{ line: start + at + 1, rule, words }] : [];
      });
      const found = warnings.filter(({ line }) => start < line && line <= end);
      const brief = ({ line, rule }) => `${line} ${rule}`;
      assert.deepEqual(found.map(brief), expected.map(brief),
        `expected ${expected.map(brief)}; got ${found.map((w) => `${brief(w)}: ${w.message}`)}`);
      expected.forEach(({ words }, at) => assert.ok(found[at].message.includes(words), found[at].message));
      for (const { trail } of found) assert.ok(trail.length > 0);
    }));
  });
}
