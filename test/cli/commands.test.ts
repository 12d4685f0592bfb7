import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import Ajv from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import schema from '@microsoft/sarif-matcher-utils/lib/schemas/sarif-2.1.0-rtm.5.json';
import { COMMAND } from '../support/client';
import { scratch } from '../support/scratch';

const root = scratch({
  'src/my list.c': `#include <string.h>
#include "size.h"
void shift(char *text) {
  char *rest = text + SIZE, *same = text;
  memcpy(same, rest, 4);
}
`,
  'src/clean.c': 'int clean(int *p) { return *p; }\n',
  'one/size.h': '#ifndef SIZE\n#define SIZE 1\n#endif\n',
  'two/size.h': '#define SIZE 4\n',
  'data/blob.c': Buffer.alloc(32),
});
const broken = scratch({ 'a.c': '', '.aliaslens.json': '{\n  "defines": ["A"\n}' });

function run(args, env = {}) {
  return spawnSync(process.execPath, [COMMAND, ...args], { cwd: root, encoding: 'utf8', env: { ...process.env, FORCE_COLOR: '', NO_COLOR: '', ...env } });
}
const json = (...args) => JSON.parse(run([...args, '--format', 'json']).stdout);

describe('command line', () => {
  it('lists aliases, with places counted from 1', () => {
    const { stdout, stderr, status } = run(['aliases', 'src/my list.c:5:10']);
    assert.match(stdout, /^char \*same\n[^]*Must alias\n {2}text +src\/my list\.c:\d+:\d+/);
    assert.deepEqual([stderr, status], ['', 0]);
  });

  it('relates two expressions under the given macros', () => {
    assert.equal(json('relate', 'src/my list.c:5', 'same', 'rest').verdict, 'no');
    assert.match(run(['relate', 'src/my list.c:5', 'same', 'rest', '-DSIZE=0']).stdout, /^must: /);
  });

  it('shows state', () => {
    assert.deepEqual(json('state', 'src/my list.c:5', 'rest').contexts.map(({ values }) => values.rest), ['text + 1']);
  });

  it('writes a graph', () => {
    assert.match(run(['graph', 'src/my list.c:shift', '--format', 'svg']).stdout, /<svg[^]*rest[^]*<\/svg>/);
  });

  it('prints a warning as a compiler does, and exits with 1', () => {
    const { stdout, status } = run(['check', 'src']);
    assert.match(stdout, /^src\/my list\.c:5:3: warning: .*\[overlapping-copy\]\n {4}5 \| {3}memcpy\(same, rest, 4\);\n {6}\| {3}\^~+\n/);
    assert.equal(status, 1);
  });

  it('exits with 0 when the given include folder makes the code right', () => {
    const { stdout, stderr, status } = run(['check', 'src', '-I', 'two']);
    assert.deepEqual([stdout, stderr, status], ['', 'aliaslens: no warnings; checked 2 functions in 2 files\n', 0]);
  });

  it('writes SARIF that the schema accepts', () => {
    const log = JSON.parse(run(['check', '--format', 'sarif']).stdout);
    const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
    assert.ok(validate(log), JSON.stringify(validate.errors));
    const [{ ruleId, locations: [{ physicalLocation }], fixes }] = log.runs[0].results;
    assert.deepEqual([ruleId, physicalLocation.artifactLocation.uri, physicalLocation.region.startLine], ['overlapping-copy', 'src/my%20list.c', 5]);
    assert.equal(fixes[0].artifactChanges[0].replacements[0].insertedContent.text, 'memmove');
    delete log.runs[0].tool;
    assert.equal(validate(log), false);
  });

  it('reports sizes and what was skipped, in colour when forced', () => {
    const { stdout } = run(['stats'], { FORCE_COLOR: '1' });
    assert.match(stdout, /^2 functions in 2 files, 7 lines; 1 skipped[^]*data\/blob\.c.*binary file/);
    assert.ok(stdout.includes('\x1b[1mTime'));
  });

  it('has help that names every command', () => {
    const { stdout, status } = run(['--help']);
    for (const command of ['aliases', 'relate', 'state', 'graph', 'check', 'stats', 'lsp']) assert.match(stdout, new RegExp(`^  ${command} `, 'm'));
    assert.equal(status, 0);
  });

  const mistakes = [
    [['chek'], /unknown command 'chek'[^]*Did you mean check/],
    [['check', '--format', 'xml'], /text, json, sarif/],
    [['check', 'gone.c'], /gone\.c: no such file/],
    [['check', 'data/blob.c'], /binary file/],
    [['check', 'one'], /no C files in/],
    [['check', '--root', broken], /\.aliaslens\.json:3: not valid JSON/],
    [['aliases', 'src/clean.c:1'], /expected FILE:LINE:COL/],
    [['aliases', 'src/clean.c:9:1'], /the file ends at line 1/],
    [['relate', 'src/clean.c:1:21', 'p', 'nobody'], /nobody/],
    [['graph', 'src/clean.c:shift'], /clean\.c defines no function shift; it is in .*my list\.c/],
  ];
  for (const [args, message] of mistakes) {
    it(`exits with 2 and names the cause: ${message.source}`, () => {
      const { stdout, stderr, status } = run(args);
      assert.match(stderr, message);
      assert.deepEqual([stdout, status], ['', 2]);
    });
  }
});
