import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { Requests } from '../../shared/protocol';
import { Client } from '../support/client';
import { scratch, write } from '../support/scratch';

/** `p` and `q` alias exactly when SAME is defined. */
const chooser = (prelude = '') => `${prelude}
int main(void) {
  int x, y, *p = &x;
#ifdef SAME
  int *q = &x;
#else
  int *q = &y;
#endif
  return p == q;
}
`;
const PAIR = 'int pair(int *p, int *q) {\n  return *p + *q;\n}\n';
const caller = (args) => `int pair(int *, int *);\nint main(void) { int x = 0, y = 0; return pair(${args}); }\n`;
const database = (...entries) => JSON.stringify(entries);

describe('projects', () => {
  let client;
  before(async () => (client = await new Client([]).initialize()));
  after(() => client.stop());

  const enter = (tree) => {
    const root = scratch(tree);
    client.switchTo([root]);
    return root;
  };
  const verdict = async (file = 'main.c') => (await client.settled(), client.verdict(file, 'return', 'p', 'q'));
  const fileStatus = (file) => client.request(Requests.fileStatus, { textDocument: { uri: client.uri(file) } });

  describe('flags', () => {
    it('come from a database in a build folder that git ignores, and follow it as it is created, changed and removed', async () => {
      const root = enter({ 'main.c': chooser(), '.gitignore': 'build/\n' });
      assert.equal(await verdict(), 'no');
      write(root, { 'build/compile_commands.json': database({ directory: '.', file: '../main.c', command: 'cc -DSAME -c ../main.c' }) });
      assert.equal(await verdict(), 'must');
      const { flags, origin, originUri } = await fileStatus('main.c');
      assert.deepEqual([flags[0], origin, originUri], ['-DSAME', 'compile_commands.json', client.uri('build/compile_commands.json')]);
      write(root, { 'build/compile_commands.json': database({ directory: root, file: 'main.c', arguments: ['cc', '@flags.rsp'] }), 'flags.rsp': '-DOTHER' });
      assert.equal(await verdict(), 'no');
      write(root, { 'flags.rsp': '-include same.h', 'same.h': '#define SAME\n' });
      assert.equal(await verdict(), 'must');
      fs.rmSync(path.join(root, 'build'), { recursive: true });
      assert.equal(await verdict(), 'no');
    });

    it("are borrowed from a neighbour's entry", async () => {
      enter({ 'main.c': chooser(), 'old.c': '', 'compile_commands.json': database({ directory: '.', file: 'old.c', command: 'cc -DSAME old.c' }) });
      assert.equal(await verdict(), 'must');
      assert.equal((await fileStatus('main.c')).origin, 'neighbour');
    });

    it('come from the nearest compile_flags.txt', async () => {
      enter({ 'a/main.c': chooser(), 'a/compile_flags.txt': '-Wall\r\n-D SAME\r\n', 'main.c': chooser(), 'compile_flags.txt': '-DOTHER\n' });
      assert.deepEqual([await verdict('a/main.c'), await verdict()], ['must', 'no']);
    });

    it('come from .aliaslens.json', async () => {
      enter({ 'main.c': chooser('#include <pick.h>'), 'b/pick.h': '', 'z/pick.h': '#define SAME\n', '.aliaslens.json': '{ // why\n "includePaths": ["z"], }' });
      assert.equal(await verdict(), 'must');
    });

    it('are guessed from the nearest headers, also through other headers', async () => {
      enter({
        'one/src/main.c': chooser('#include "api.h"'), 'one/include/api.h': '#include <lib/pick.h>\n', 'one/deps/lib/pick.h': '#define SAME\n',
        'two/src/main.c': chooser('#include "api.h"'), 'two/include/api.h': '',
      });
      assert.deepEqual([await verdict('one/src/main.c'), await verdict('two/src/main.c')], ['must', 'no']);
    });

    it("are not guessed so that a port's header hides a standard one", async () => {
      enter({ 'main.c': chooser('#include <port.h>\n#include <stddef.h>'), 'win32/port.h': '', 'win32/stddef.h': '#define SAME\n' });
      assert.deepEqual((await fileStatus('main.c')).problems, []);
      assert.equal(await verdict(), 'no');
    });

    it('set the data model', async () => {
      enter({ 'main.c': 'int main(void) { char a[16], *p = a + sizeof(long), *q = a + 4;\n return 0; }', 'compile_flags.txt': '-m32\n' });
      assert.equal(await verdict(), 'must');
    });

    it('never make the server run a program', async () => {
      const root = enter({ 'main.c': chooser(), 'cc': '#!/bin/sh\ntouch "$(dirname "$0")/ran"\n' });
      fs.chmodSync(path.join(root, 'cc'), 0o755);
      write(root, { 'compile_commands.json': database({ directory: root, file: 'main.c', command: `${root}/cc -DSAME $(${root}/cc) main.c` }) });
      assert.equal(await verdict(), 'must');
      assert.equal(fs.existsSync(path.join(root, 'ran')), false);
    });

    it('are guessed when the database is broken, and the user is told', async () => {
      enter({ 'main.c': chooser(), 'compile_commands.json': '[{"file": ', '.aliaslens.json': '{\n"defines": ["SAME"],\n"target": 64\n}' });
      assert.equal(await verdict(), 'must');
      await client.take('window/showMessage', ({ message }) => /compile_commands\.json: it is not valid JSON/.test(message));
      assert.match((await fileStatus('main.c')).problems[0].message, /\.aliaslens\.json: "target" must be one of/);
    });

    it('name the folder of a header that the database misses, and take up a header that appears', async () => {
      const commands = database({ directory: '.', file: 'main.c', command: 'cc main.c' });
      const root = enter({ 'main.c': chooser('#include "pick.h"'), 'inc/pick.h': '', 'compile_commands.json': commands });
      const [{ kind, header, includePath }] = (await fileStatus('main.c')).problems;
      assert.deepEqual([kind, header, includePath], ['missing-header', 'pick.h', `${root}/inc`]);
      write(root, { 'pick.h': '#define SAME\n' });
      assert.equal(await verdict(), 'must');
      assert.deepEqual((await fileStatus('main.c')).problems, []);
    });
  });

  describe('sources', () => {
    it('leave out what .gitignore and `exclude` name, except while it is open', async () => {
      const same = caller('&x, &x');
      enter({
        'pair.c': PAIR, 'main.c': caller('&x, &y'), 'old/a.c': same, 'sub/b.c': same, 'vendor/c.c': same, 'sub/kept.c': '',
        '.gitignore': 'old/\n', 'sub/.gitignore': '*.c\n!kept.c\n', '.aliaslens.json': '{"exclude": ["vendor"]}',
      });
      assert.deepEqual([await verdict('pair.c'), (await client.settled()).files], ['no', 3]);
      client.open('old/a.c');
      assert.equal(await verdict('pair.c'), 'may');
      client.close('old/a.c');
      assert.equal(await verdict('pair.c'), 'no');
    });

    it('follow files that are created, changed, renamed and removed, with no word from the client', async () => {
      const root = enter({ 'pair.c': PAIR, 'main.c': caller('&x, &y') });
      assert.equal(await verdict('pair.c'), 'no');
      write(root, { 'tools/second.c': caller('&x, &x') });
      assert.equal(await verdict('pair.c'), 'may');
      fs.renameSync(path.join(root, 'tools'), path.join(root, 'moved'));
      assert.deepEqual([await verdict('pair.c'), (await client.settled()).files], ['may', 3]);
      write(root, { 'moved/second.c': caller('&y, &x') });
      assert.equal(await verdict('pair.c'), 'no');
      fs.rmSync(path.join(root, 'moved/second.c'));
      assert.equal((await client.settled()).files, 2);
    });

    it('go back to the disk when an unsaved file is closed', async () => {
      enter({ 'pair.c': PAIR, 'main.c': caller('&x, &y') });
      client.open('main.c', caller('&x, &x'));
      assert.notEqual(await verdict('pair.c'), 'no');
      client.close('main.c');
      assert.equal(await verdict('pair.c'), 'no');
    });

    it('span workspace folders', async () => {
      const [library, program] = [scratch({ 'pair.c': PAIR, 'test.c': caller('&x, &y') }), scratch({ 'main.c': caller('&x, &x') })];
      client.switchTo([library, program]);
      assert.equal(await verdict('pair.c'), 'may');
      client.switchTo([library]);
      assert.equal(await verdict('pair.c'), 'no');
    });

    it('read a .c file that only works when included through its includer', async () => {
      enter({ 'main.c': `typedef int cell;\n#include "part.c"\n${caller('&x, &y')}`, 'part.c': PAIR.replaceAll('int *', 'cell *') });
      assert.deepEqual([await verdict('part.c'), (await client.settled()).files], ['no', 1]);
      assert.equal((await fileStatus('part.c')).readThrough, client.uri('main.c'));
    });

    it('count a file with several names once, survive a cycle of links, and see its unsaved text under each', async () => {
      const root = enter({ 'my code/größe.c': chooser('#include "../link/pick.h"'), 'real/pick.h': '' });
      fs.symlinkSync('real', path.join(root, 'link'));
      fs.symlinkSync('..', path.join(root, 'real/up'));
      fs.symlinkSync('größe.c', path.join(root, 'my code/twin.c'));
      assert.deepEqual([await verdict('my code/größe.c'), (await client.settled()).files], ['no', 1]);
      client.open('real/pick.h', '#define SAME\n');
      assert.deepEqual([await verdict('my code/größe.c'), await verdict('my code/twin.c')], ['must', 'must']);
    });

    it('match a database of real paths when the folder is opened through a link', async () => {
      const real = scratch({ 'main.c': chooser() });
      write(real, { 'compile_commands.json': database({ directory: real, file: `${real}/main.c`, command: 'cc -DSAME main.c' }) });
      const link = path.join(scratch(), 'link');
      fs.symlinkSync(real, link);
      client.switchTo([link]);
      assert.deepEqual([await verdict(), (await client.settled()).files], ['must', 1]);
      const { aliases } = await client.request(Requests.aliases, client.at('main.c', 'p == q'));
      assert.equal(aliases[0].location.uri, client.uri('main.c'));
    });

    it("use the user's models", async () => {
      const main = 'int *first(int *, int *);\nint main(void) { int x, y, *p = first(&x, &y), *q = &y;\n return 0; }\n';
      const root = enter({ 'main.c': main });
      assert.equal(await verdict(), 'may');
      write(root, { 'models/lib.c': 'int *first(int *a, int *b) { return a; }\n', '.aliaslens.json': '{"models": ["models/lib.c"]}' });
      assert.deepEqual([await verdict(), (await client.settled()).files], ['no', 1]);
    });

    it('refuse a binary file, a pipe and a broken link by name, and go on', async () => {
      const root = enter({ 'main.c': chooser(), 'blob.c': Buffer.alloc(64) });
      execFileSync('mkfifo', [path.join(root, 'pipe.c')]);
      fs.symlinkSync('nowhere', path.join(root, 'broken.c'));
      assert.equal(await verdict(), 'no');
      const reasons = (await client.settled()).skipped.map(({ name, reason }) => `${name}: ${reason}`);
      assert.deepEqual(reasons, ['blob.c: it is a binary file, not text', 'broken.c: it does not exist', 'pipe.c: it is not a regular file']);
    });

    it('give the same places for UTF-16 with CRLF as for a clean file', async () => {
      const text = chooser('/* größe 😀 */');
      const answers = [];
      for (const bytes of [text, Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')]) {
        enter({ 'main.c': bytes });
        const { aliases, range } = await client.request(Requests.aliases, { textDocument: { uri: client.uri('main.c') }, position: { line: 8, character: 9 } });
        answers.push([range, aliases.map(({ expression, location }) => [expression, location.range])]);
      }
      assert.deepEqual(answers[1], answers[0]);
    });
  });

  describe('open files', () => {
    const HEADER = 'static inline cell *same(cell *p) {\n  cell *q = p;\n  return q;\n}\n';

    it('read a header through a file that includes it, unused functions too', async () => {
      enter({ 'main.c': 'typedef int cell;\n#include "same.h"\nint main(void) { return 0; }\n', 'same.h': HEADER });
      client.open('same.h');
      assert.equal(await verdict('same.h'), 'must');
      assert.equal((await fileStatus('same.h')).readThrough, client.uri('main.c'));
    });

    it('read a header that nothing includes on its own', async () => {
      enter({ 'same.h': `typedef int cell;\n${HEADER}` });
      client.open('same.h');
      assert.equal(await verdict('same.h'), 'must');
    });

    it('answer with no folder: a lone file with the flags above it, and a lone header', async () => {
      const root = scratch({ 'compile_flags.txt': '-DSAME', 'src/main.c': chooser(), 'src/user.c': 'typedef int cell;\n#include "same.h"\n', 'src/same.h': HEADER });
      client.switchTo([]);
      for (const name of ['main.c', 'same.h']) {
        client.open(`${root}/src/${name}`);
        assert.equal(await verdict(`${root}/src/${name}`), 'must');
      }
    });

    it("answer in an untitled buffer, which sees the folder's headers and changes none of its answers", async () => {
      enter({ 'pair.c': PAIR, 'main.c': caller('&x, &y'), 'inc/pick.h': '#define SAME\n' });
      client.open('untitled:Untitled-1', chooser('#include "pick.h"'));
      client.open('untitled:Untitled-2', caller('&x, &x'));
      assert.deepEqual([await verdict('untitled:Untitled-1'), await verdict('pair.c')], ['must', 'no']);
      assert.match(await client.hover('untitled:Untitled-1', 'p == q'), /untitled:Untitled-1#L/);
    });

    it('say so in an inactive #if', async () => {
      enter({ 'main.c': chooser() });
      assert.match(await client.hover('main.c', 'q = &x'), /#if leaves this code out/);
      await assert.rejects(client.verdict('main.c', 'int *q = &x', 'p', 'p'), /Line 5 of main\.c is left out by #if/);
    });
  });
});
