import assert from 'node:assert/strict';
import fs from 'node:fs';
import { CancellationTokenSource, ErrorCodes, LSPErrorCodes } from 'vscode-languageserver';
import { Notifications, Requests } from '../../shared/protocol';
import { Client } from '../support/client';
import { scratch, write } from '../support/scratch';

const TREE = {
  'main.c': `#include <stdlib.h>
#include <string.h>
void finish(char *text);
int main(void) {
  char *block = malloc(8), *cursor = block;
  if (!block) return 1;
  strcpy(block, "abcdef");
  memcpy(cursor + 1, block, 4);
  finish(block);
  return cursor[0];
}
`,
  'finish.c': '#include <stdlib.h>\nvoid finish(char *text) { text[0] = 0; }\n',
};
const codes = (diagnostics) => diagnostics.map(({ code }) => code);

describe('language server', () => {
  describe('with a client that declares nothing', () => {
    let client, root;
    before(async () => {
      client = await new Client([(root = scratch(TREE))], { capabilities: {} }).initialize();
      client.open('main.c');
    });
    after(async () => assert.equal(await client.stop(), 0));
    const published = (test) => client.take('textDocument/publishDiagnostics', ({ uri, diagnostics }) => uri === client.uri('main.c') && test(codes(diagnostics)));

    it('hovers in plain text, and only on pointers and functions', async () => {
      assert.match(await client.hover('main.c', 'cursor[0]'), /^char \*cursor → heap block from malloc \(main\.c:5\).*\n\nMust alias: block/);
      assert.match(await client.hover('main.c', 'finish(block)'), /Writes: /);
      assert.equal(await client.hover('main.c', 'return 1'), undefined);
    });

    it('pushes warnings, follows a change on disk in another file, and clears them on close', async () => {
      await published((found) => found.join() === 'overlapping-copy');
      write(root, { 'finish.c': TREE['finish.c'].replace('text[0] = 0', 'free(text)') });
      await published((found) => found.includes('use-after-free'));
      client.close('main.c');
      await published((found) => found.length === 0);
    });

    it('gives aliases as references and highlights only when asked to', async () => {
      const ask = (method) => client.request(`textDocument/${method}`, { ...client.at('main.c', 'cursor[0]'), context: { includeDeclaration: true } });
      assert.deepEqual([await ask('references'), await ask('documentHighlight')], [null, null]);
      client.notify('workspace/didChangeConfiguration', { settings: { aliaslens: { provideReferences: true } } });
      assert.ok((await ask('references')).some(({ uri }) => uri === client.uri('finish.c')));
      assert.ok((await ask('documentHighlight')).length > 1);
    });

    it('names what is wrong with a request, and goes on', async () => {
      const at = client.at('main.c', 'return cursor');
      const refused = (method, params, code, message) => assert.rejects(client.request(method, params), { code, message });
      await refused('textDocument/hover', {}, ErrorCodes.InvalidParams, /textDocument\.uri/);
      await refused(Requests.aliases, { ...at, position: { line: -1 } }, ErrorCodes.InvalidParams, /position/);
      await refused(Requests.aliases, { ...at, scope: 'all' }, ErrorCodes.InvalidParams, /function, occurrences, workspace/);
      await refused(Requests.relate, { ...at, left: 'block' }, ErrorCodes.InvalidParams, /right/);
      await refused(Requests.relate, { ...at, left: 'block', right: 'nothing' }, LSPErrorCodes.RequestFailed, /nothing/);
      await refused(Requests.state, { ...at, textDocument: { uri: client.uri('gone.c') } }, LSPErrorCodes.RequestFailed, /gone\.c does not exist/);
      client.notify('textDocument/didChange', { textDocument: { uri: client.uri('never-opened.c') }, contentChanges: [{ text: '' }] });
      assert.equal(await client.request('textDocument/hover', { ...at, position: { line: 1e9, character: 1e9 } }), null);
      assert.equal(await client.verdict('main.c', 'finish(block)', 'block', 'cursor'), 'must');
    });

    it('has asked nothing of it', () => {
      assert.deepEqual(client.received.filter(({ method }) => !/publishDiagnostics|logMessage/.test(method)), []);
    });
  });

  describe('with a client that declares much', () => {
    let client;
    before(async () => {
      const dynamic = { dynamicRegistration: true };
      const capabilities = {
        textDocument: { hover: { contentFormat: ['markdown'] }, diagnostic: {}, references: dynamic, documentHighlight: dynamic },
        workspace: { configuration: true, didChangeWatchedFiles: dynamic, diagnostics: { refreshSupport: true } },
      };
      client = await new Client([scratch(TREE)], { capabilities, initializationOptions: { commandLinks: true, statusNotifications: true } }).initialize();
      client.open('main.c');
      client.open('finish.c');
    });
    after(() => client.stop());
    const configure = (settings) => ((client.settings = settings), client.notify('workspace/didChangeConfiguration', { settings: null }));
    const registered = (method) => client.take('client/registerCapability', ({ registrations }) => registrations[0].method === method);

    it('links places and commands in a hover', async () => {
      const hover = await client.hover('main.c', 'cursor[0]');
      assert.ok(hover.includes(`(${client.uri('main.c')}#L5,`), hover);
      const argument = /\[Why\?\]\(command:aliaslens\.why\?([^)]*)\)/.exec(hover)[1];
      assert.deepEqual(JSON.parse(decodeURIComponent(argument)), [client.at('main.c', 'cursor[0]')]);
    });

    it('links each warning to its section of the shipped manual', async () => {
      const [{ source, severity, codeDescription }] = await client.diagnostics('main.c');
      assert.deepEqual([source, severity], ['aliaslens', 2]);
      const link = new URL(codeDescription.href);
      assert.match(fs.readFileSync(link, 'utf8'), new RegExp(`^#+ \`?${link.hash.slice(1)}\`?$`, 'm'));
    });

    it('takes severities from the settings', async () => {
      configure({ rules: { 'overlapping-copy': 'error' } });
      assert.equal((await client.diagnostics('main.c'))[0].severity, 1);
      configure({ rules: { 'overlapping-copy': 'off' } });
      assert.deepEqual(await client.diagnostics('main.c'), []);
      configure(null);
    });

    it('offers fixes that remove the warning', async () => {
      const original = client.text('main.c');
      const diagnostics = await client.diagnostics('main.c');
      const actions = await client.request('textDocument/codeAction', { ...client.at('main.c', 0), range: diagnostics[0].range, context: { diagnostics } });
      assert.deepEqual(actions.map(({ isPreferred }) => isPreferred), [true, false]);
      for (const { edit } of actions) {
        const [{ range, newText }] = edit.changes[client.uri('main.c')];
        client.notify('textDocument/didChange', { textDocument: { uri: client.uri('main.c') }, contentChanges: [{ range, text: newText }] });
        assert.deepEqual(await client.diagnostics('main.c'), []);
        client.open('main.c', original);
      }
    });

    it('asks for a new pull after an edit in another file, and answers a hover ahead of it', async () => {
      await client.settled();
      client.received = client.received.filter(({ method }) => method === 'client/registerCapability');
      client.replace('finish.c', 'text[0] = 0', 'free(text)');
      const [pull, hover] = [client.diagnostics('main.c'), client.hover('main.c', 'cursor[0]')];
      assert.equal(await Promise.race([pull.then(() => 'pull'), hover.then(() => 'hover')]), 'hover');
      assert.ok((await pull).find(({ code }) => code === 'use-after-free').relatedInformation.length > 0);
      await client.take(Notifications.statusChanged, ({ idle }) => idle);
      await client.take('workspace/diagnostic/refresh');
    });

    it('registers its watchers, and references only while they are on', async () => {
      assert.equal(client.initializeResult.capabilities.referencesProvider, undefined);
      await registered('workspace/didChangeWatchedFiles');
      configure({ provideReferences: true });
      await registered('textDocument/references');
      configure(null);
      await client.take('client/unregisterCapability');
    });

    it('reports the progress of a search', async () => {
      await client.request(Requests.aliases, { ...client.at('main.c', 'cursor[0]'), scope: 'workspace', workDoneToken: 'search' });
      for (const kind of ['begin', 'end']) await client.take('$/progress', ({ token, value }) => token === 'search' && value.kind === kind);
    });
  });

  describe('while a large workspace loads', () => {
    const filler = (file) => Array.from({ length: 200 }, (_, index) => `int *f${file}_${index}(int **a, int *b) { if (*b) *a = b; return *a; }\n`).join('');
    const files = Object.fromEntries(Array.from({ length: 30 }, (_, file) => [`filler${file}.c`, filler(file)]));

    it('answers soundly from the open file, with a caveat, and lets a search be cancelled', async () => {
      const root = scratch({
        ...files,
        'main.c': 'int pair(int *p, int *q) {\n  return *p + *q;\n}\nint main(void) { int x = 0, y = 0; return pair(&x, &y); }\n',
        'other.c': 'int pair(int *, int *);\nint main(void) { int x = 0; return pair(&x, &x); }\n',
      });
      const client = await new Client([root]).initialize();
      try {
        client.open('main.c');
        const source = new CancellationTokenSource();
        const search = client.request(Requests.aliases, { ...client.at('main.c', 'p + '), scope: 'workspace' }, source.token);
        const [hover, verdict] = await Promise.all([client.hover('main.c', 'p + '), client.verdict('main.c', 'return', 'p', 'q')]);
        assert.match(hover, /still being analysed/);
        assert.equal(verdict, 'may');
        source.cancel();
        await assert.rejects(search, { code: LSPErrorCodes.RequestCancelled });
        assert.equal((await client.request(Requests.status, {})).idle, false);
        assert.equal((await client.settled()).functions, 6003);
        assert.doesNotMatch(await client.hover('main.c', 'p + '), /still being analysed/);
      } finally {
        await client.stop();
      }
    });
  });
});
