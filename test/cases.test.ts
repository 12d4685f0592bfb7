// Holds the engine to the `// expect:` comments in test/cases. Each .c file, and each sub-folder, is one program.
//   no A, B | may A, B | must A, B    the verdict just before the next statement
//   alias A, B                        may or must
//   notmust A, B                      may or no
//   value E, V                        every context gives E the value V
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Analysis } from '../server/src/queries/analysis';
import { analyse } from './support/fixture';

const ACCEPTED = { must: ['must'], may: ['may'], no: ['no'], alias: ['may', 'must'], notmust: ['may', 'no'] };
const EXPECTATION = /^[ \t]*\/\/ expect: (\w+) (.*)$/gm;

function splitAtComma(text) {
  let depth = 0;
  const at = [...text].findIndex((char) => (depth += Number('(['.includes(char)) - Number(')]'.includes(char))) === 0 && char === ',');
  return [text.slice(0, at).trim(), text.slice(at + 1).trim()];
}

function sourcesOf(path) {
  const files = statSync(path).isDirectory() ? readdirSync(path).map((name) => join(path, name)) : [path];
  return Object.fromEntries(files.map((file) => [basename(file), readFileSync(file, 'utf8')]));
}

for (const folder of ['graph', 'c', 'symbolic']) {
  describe(`cases/${folder}`, () => {
    const root = join(__dirname, 'cases', folder);
    for (const entry of readdirSync(root)) {
      it(entry, async () => {
        const sources = sourcesOf(join(root, entry));
        const { program, path } = await analyse(sources);
        const analysis = new Analysis(program);
        const failures = [];
        let checked = 0;
        for (const [name, text] of Object.entries(sources)) {
          for (const { 0: comment, 1: kind, 2: operands, index } of text.matchAll(EXPECTATION)) {
            const [left, right] = splitAtComma(operands);
            const offset = index + /^(\s*\/\/.*)*\s*/.exec(text.slice(index))[0].length;
            const got = kind === 'value'
              ? analysis.state(path(name), offset, [left]).contexts.map(({ values }) => values[left])
              : [analysis.relate(path(name), offset, left, right).verdict];
            const accepted = kind === 'value' ? [right] : ACCEPTED[kind];
            const line = text.slice(0, index).split('\n').length;
            if (got.length === 0 || !got.every((each) => accepted.includes(each))) failures.push(`${name}:${line}: ${comment.trim()}: got ${got}`);
            checked++;
          }
        }
        assert.ok(checked > 0, 'the program expects nothing');
        assert.deepEqual(failures, []);
      });
    }
  });
}
