// Installs the .vsix in a real VS Code and uses every feature on examples/ with mouse and keyboard, as a user would.
// Screenshots go to .cache/screenshots.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { ROOT, createScratch, find } from './project';
import { Workbench, eventually, expectText, textOf } from './workbench';

describe('in VS Code', function () {
  this.timeout(600_000);
  const code = new Workbench();
  let scratch;

  const inExamples = (file) => path.join(scratch.examples, file);
  const lineOf = (file, text) => find(inExamples(file), text).line;
  const results = () => code.$('.part.sidebar .monaco-list-row');
  const answer = () => code.$('.part.panel .monaco-list-row');
  const notifications = () => code.$('.notifications-toasts .notification-list-item');
  const graph = (selector) => code.page.frameLocator('iframe.webview').frameLocator('#active-frame').locator(selector);
  const graphWords = async (selector = '.node') => (await graph(`#picture ${selector} text`).allTextContents()).join('\n');

  async function answerPrompt(title, text) {
    await expectText(code.$('.quick-input-title'), title);
    await code.$('.quick-input-box input').fill(text);
    await code.page.keyboard.press('Enter');
  }

  /** Replaces the word that ends the statement `text`, without saving. */
  async function replaceLastWord(file, text, word) {
    await code.goTo(file, text);
    for (const key of ['End', 'ArrowLeft', 'Control+Shift+ArrowLeft']) await code.page.keyboard.press(key);
    await code.page.keyboard.type(word);
  }

  before(async () => {
    scratch = createScratch();
    fs.mkdirSync(path.join(scratch.folder, 'vendor'));
    await code.start(path.join(scratch.folder, 'home'));
    await code.openFolder(scratch.examples, 'buffer.c');
    await code.languageStatus(/AliasLens.*\d+ functions in 4 files/);
  });

  afterEach(async function () {
    if (this.currentTest.state === 'failed') {
      await code.screenshot(`failed ${this.currentTest.title.replace(/\W+/g, ' ')}`);
      console.log(code.logs());
    }
    await code.dismiss();
    if (await code.$('.tab.dirty').count() > 0) await code.command('File: Revert File');
    if (await code.$('.part.panel').count() > 0) await code.command('View: Toggle Panel Visibility');
    await code.command('View: Close All Editor Groups');
    for (const name of fs.readdirSync(scratch.examples)) {
      if (!fs.existsSync(path.join(ROOT, 'examples', name))) fs.rmSync(inExamples(name), { recursive: true });
    }
  });

  after(async () => {
    await code.stop();
    scratch?.remove();
  });

  it('hover shows the aliases of a pointer, also in Restricted Mode, and follows an unsaved edit', async () => {
    await expectText(code.$('.part.statusbar'), /Restricted Mode/);
    await code.goTo('buffer.c', 'cursor = gap');
    const hover = await code.hover(/char \*cursor.*Must alias gap.*May alias.*start/);
    assert.match(await textOf(hover), /Why\? · Find all aliases · Show graph/);
    await code.screenshot('hover');

    await replaceLastWord('buffer.c', 'cursor = gap', 'end');
    await code.goTo('buffer.c', 'cursor = gap');
    await code.hover(/char \*cursor.*Must alias end/);
  });

  it('Why? on a hover lists the trail, and a step leads to its line', async () => {
    await code.goTo('buffer.c', 'cursor = gap');
    await (await code.hover(/Must alias/)).getByText('Why?').click();
    await expectText(answer(), /gap must alias cursor/);
    await code.screenshot('why');
    await code.goTo('main.c', 'int main');
    await answer().filter({ hasText: 'cursor = gap' }).first().click();
    await code.expectCursor('buffer.c', lineOf('buffer.c', 'cursor = gap'));
  });

  it('Find All Aliases fills the References view from the palette, across files, marking frees', async () => {
    await code.goTo('mistakes.c', 'word = b.data');
    await code.command('AliasLens: Find All Aliases');
    await expectText(code.$('.part.sidebar .message'), /word: \d+ aliases/);
    await expectText(results(), /Must alias.*mistakes\.c.*print_word.*b\.data/s);
    await code.screenshot('find-all-aliases');
    assert.match(await code.readTree('.part.sidebar'), /buffer\.c.*buffer_release.*b->data[^\n]*free/s);
  });

  it('Find All Aliases is in the context menu, and a result leads to its place and to Why?', async () => {
    await code.goTo('buffer.c', 'cursor = gap');
    await eventually(async () => {
      await code.dismiss();
      await code.page.mouse.click(...await code.cursorPoint(), { button: 'right' });
      await code.page.getByRole('menuitem', { name: 'Find All Aliases' }).click({ delay: 200 });
      await expectText(code.$('.part.sidebar .message'), /cursor: \d+ aliases/, 15_000);
    });
    await expectText(results(), /^Must alias.*\nbuffer\.c.*\nbuffer_insert/);
    const result = results().filter({ hasText: /^\s*gap\s*line/ }).first();
    const line = /line (\d+)/.exec(await textOf(result))[1];
    await result.click();
    await code.expectCursor('buffer.c', line);
    await result.hover();
    await result.getByRole('button', { name: 'Why?' }).click();
    await expectText(code.$('.part.panel .message'), /^Why\? char \*cursor$/);
    await expectText(answer(), /^gap must alias cursor.*cursor = gap/s);
  });

  it('a slow search shows progress and can be cancelled', async () => {
    await code.goTo('buffer.c', 'cursor = gap');
    const [server] = code.languageServers();
    process.kill(server, 'SIGSTOP');
    try {
      await code.command('AliasLens: Find All Aliases');
      await expectText(notifications(), /Finding aliases/);
      await notifications().getByRole('button', { name: 'Cancel' }).click();
      await expectText(notifications(), /^$/);
      await expectText(code.$('.part.sidebar .message'), /^No results/);
    } finally {
      process.kill(server, 'SIGCONT');
    }
    await code.hover(/Must alias gap/);
  });

  it('highlighting outlines the aliases of the pointer under the cursor, until it is turned off', async () => {
    const outlines = () => code.$('.view-overlays [class*="TextEditorDecorationType"]')
      .evaluateAll((marks) => marks.map((mark) => getComputedStyle(mark).borderStyle));
    await code.goTo('buffer.c', 'cursor = gap');
    await code.command('AliasLens: Toggle Alias Highlighting');
    await eventually(async () => {
      const styles = await outlines();
      // `gap` alone stands five times in the function.
      assert.ok(styles.filter((style) => style === 'solid').length >= 5 && styles.includes('dashed'), `outlines: ${styles}`);
    });
    await code.screenshot('highlighting');
    await code.command('AliasLens: Toggle Alias Highlighting');
    await eventually(async () => assert.deepEqual(await outlines(), []));
  });

  it('Do These Alias? takes typed expressions, and names the fault in a bad one', async () => {
    const ask = async (left, right) => {
      await code.command('AliasLens: Do These Alias?');
      await answerPrompt(/first expression/, left);
      await answerPrompt(/^Does/, right);
    };
    await code.goTo('main.c', 'puts(message.data)');
    await ask('message.data', 'settings.data');
    await expectText(answer(), /^message\.data and settings\.data do not alias/);
    await ask('message.data', 'nowhere');
    await expectText(notifications(), /AliasLens: .*nowhere/);
    await code.command('Notifications: Clear All Notifications');
  });

  it('Do These Alias? takes two selections', async () => {
    await code.goTo('buffer.c', 'end - gap + 1');
    const second = await code.cursorPoint();
    await code.goTo('buffer.c', 'gap + n');
    await code.page.keyboard.press('Control+d');
    await code.page.keyboard.down('Alt');
    await code.page.mouse.dblclick(...second);
    await code.page.keyboard.up('Alt');
    await code.command('AliasLens: Do These Alias?');
    await expectText(answer(), /^gap and end may alias.*when .*at/);
    await code.screenshot('relate');
  });

  it('Show Symbolic State gives the values under each condition', async () => {
    await code.goTo('config.c', '*link = entry');
    await code.command('AliasLens: Show Symbolic State');
    await expectText(answer(), /^when .*config->last/);
    await code.screenshot('state');
    const rows = await code.readTree('.part.panel');
    for (const pattern of [/^link = &config->first/m, /^link = &config->last->next/m]) assert.match(rows, pattern);
  });

  it('the graph has fields by name and a legend; it zooms, links to source and takes the theme', async () => {
    await code.goTo('config.c', 'link = config->last');
    await code.command('AliasLens: Show Interface Graph');
    await eventually(async () => assert.match(await graphWords('.assigned'), /value/));
    assert.match(await graphWords('.focus'), /link/);
    assert.match(await graph('#legend').textContent(), /assigned.*induced/);
    assert.match(await graph('meta[http-equiv="Content-Security-Policy"]').getAttribute('content'), /^default-src 'none'(; \w+-src 'nonce-[\w-]+')+$/);
    await code.screenshot('graph-dark');

    const ink = () => graph('#picture .node text').first().evaluate((text) => Number(/\d+/.exec(getComputedStyle(text).fill)[0]));
    assert.ok(await ink() > 150);
    await code.setTheme('light');
    await eventually(async () => assert.ok(await ink() < 100));
    await code.screenshot('graph-light');
    await code.setTheme('dark');

    const width = async () => (await graph('#picture').boundingBox()).width;
    await graph('#fit').click();
    const fitted = await width();
    await graph('#zoom-out').click();
    await eventually(async () => assert.ok(await width() < 0.9 * fitted));
    await graph('#picture .node.value').filter({ has: code.page.locator('text', { hasText: /^key$/ }) }).click();
    await code.expectCursor('config.c', lineOf('config.c', 'void config_add'));
  });

  it('the graph follows an edit and the cursor, has three stages, and opens as coloured text', async () => {
    await code.goTo('config.c', 'entry->next = NULL');
    await (await code.hover(/Show graph/)).getByText('Show graph').click();
    await eventually(async () => assert.match(await graphWords('.assigned'), /key/));
    const before = await graphWords('.assigned');
    await replaceLastWord('config.c', 'entry->key = key', 'NULL');
    await eventually(async () => assert.doesNotMatch(await graphWords('.assigned'), /key/));
    await code.command('File: Revert File');
    await eventually(async () => assert.equal(await graphWords('.assigned'), before));

    await code.goTo('config.c', 'entry->key, key) == 0');
    await expectText(graph('#name'), /^config_get$/);
    assert.match(await graphWords('.induced'), /first/);
    for (const stage of ['interface', 'linked']) {
      await graph(`[data-stage="${stage}"]`).click();
      await expectText(graph('[aria-pressed="true"]'), new RegExp(stage, 'i'));
    }
    await graph('#text').click();
    const heading = code.$('.view-line').filter({ hasText: /stage\slinked/ });
    await expectText(heading, /^function "config_get" stage linked/);
    const colours = () => heading.locator('[class^=mtk]').evaluateAll((spans) => new Set(spans.map((span) => span.className)).size);
    await eventually(async () => assert.ok(await colours() >= 4));
    await code.screenshot('fig');

    await code.goTo('main.c', 'puts(');
    await code.command('AliasLens: Show Interface Graph as Text');
    await expectText(code.$('.view-line'), /^function "main" stage full/m);
  });

  it('the graph of a large function shows the neighbourhood of the chosen pointer', async () => {
    const copies = Array.from({ length: 40 }, (_, index) => `    int x${index}, *p${index} = &x${index}; *p${index} = 0;`);
    fs.writeFileSync(inExamples('large.c'), ['void large(void)', '{', ...copies, '}', ''].join('\n'));
    await code.goTo('large.c', 'p33 = 0');
    await code.command('AliasLens: Show Interface Graph');
    await eventually(async () => graph('[data-stage="full"]').click());
    await expectText(graph('#notice'), /^Showing \d+ of \d+ nodes, around p33/);
    assert.match(await graphWords(), /x33/);
    assert.doesNotMatch(await graphWords(), /x20/);
  });

  it('a warning shows with its trail, and its quick fix removes it', async () => {
    await code.goTo('mistakes.c', 'memcpy(option');
    await code.hover(/overlapping-copy/);
    await code.screenshot('warning');
    const warnings = code.$('.squiggly-warning');
    const count = await warnings.count();
    await eventually(async () => {
      await code.dismiss();
      await code.page.keyboard.press('Control+.');
      await expectText(code.$('.action-widget .monaco-list-row.focused'), /memmove/, 5_000);
    });
    await code.page.keyboard.press('Enter');
    await expectText(code.$('.view-line'), /memmove\(option/);
    await eventually(async () => assert.equal(await warnings.count(), count - 1));
  });

  it("a warning's code leads to its section of the rules, and a place in a hover to the source", async () => {
    await code.goTo('mistakes.c', 'puts(word)');
    await (await code.hover(/use-after-free/)).getByText('use-after-free').click();
    await code.expectCursor('rules.md', find(path.join(ROOT, 'docs/rules.md'), '## use-after-free').line);

    await code.goTo('mistakes.c', 'word = b.data');
    const place = (await code.hover(/heap block/)).getByText(/^buffer\.c:\d+$/).first();
    const line = (await place.innerText()).split(':')[1];
    await place.click();
    await code.expectCursor('buffer.c', line);
  });

  it('a header, which VS Code takes for C++, and an unsaved new file get answers too', async () => {
    fs.writeFileSync(inExamples('inline.h'), 'static inline int *same(int *in)\n{\n    int *out = in;\n    return out;\n}\n');
    await code.goTo('inline.h', 'out;');
    await code.hover(/int \*out.*Must alias in/);

    await code.command('File: New Untitled Text File');
    await expectText(code.$('.tab.active'), /Untitled/);
    await code.command('Change Language Mode');
    await eventually(async () => {
      await code.$('.quick-input-box input[placeholder="Select Language Mode"]').fill('(c)');
      await code.$('.quick-input-list .monaco-list-row').filter({ hasText: /^C\s*\(c\)/ }).click();
    });
    await code.page.keyboard.insertText('void f(char *a) { char *b = a; *b = 0; }');
    for (let left = 'b = 0; }'.length; left > 0; left--) await code.page.keyboard.press('ArrowLeft');
    await code.hover(/char \*b.*Must alias a/);
    await code.command('View: Revert and Close Editor');
  });

  it('the status shows the flags and a missing header, whose fix works', async () => {
    fs.writeFileSync(path.join(scratch.folder, 'vendor/extra.h'), 'extern int extra;\n');
    fs.writeFileSync(inExamples('compile_flags.txt'), '-DFROM_THE_FILE\n');
    fs.writeFileSync(inExamples('uses.c'), '#include "extra.h"\nint *address(void) { return &extra; }\n');
    await code.goTo('uses.c', 'address');
    await (await code.languageStatus(/Flags from compile_flags\.txt/)).getByText('Show flags').click();
    await expectText(code.$('.quick-input-list .monaco-list-row'), /-DFROM_THE_FILE/);

    const items = await code.languageStatus(/1 missing header/);
    await code.screenshot('status');
    await items.getByText('Fix…').click();
    await expectText(code.$('.quick-input-list .monaco-list-row.focused'), /extra\.h.*Fix: choose the folder/s);
    await code.page.keyboard.press('Enter');
    await expectText(code.$('.quick-input-title'), /The folder that has extra\.h/);
    await code.$('.quick-input-box input').fill(`${path.join(scratch.folder, 'vendor')}/`);
    await code.$('.quick-input-action').getByText('OK').click();
    await eventually(() => assert.match(fs.readFileSync(inExamples('.vscode/settings.json'), 'utf8'), /includePaths.*vendor/s));
    await code.languageStatus(/^(?!.*missing header).*Flags from/s);
  });

  it('.aliaslens.json is checked against its schema', async () => {
    fs.writeFileSync(inExamples('.aliaslens.json'), '{ "target": "LP65" }\n');
    await code.goTo('.aliaslens.json', 'LP65');
    await code.hover(/Valid values: .*"LLP64"/);
  });

  it('the server comes back after a crash and on Restart Server, and has a log', async () => {
    const replaced = (old) => eventually(() => {
      const servers = code.languageServers();
      assert.ok(servers.length === 1 && servers[0] !== old, `servers: ${servers}`);
      return servers[0];
    });
    await code.goTo('buffer.c', 'cursor = gap');
    const first = await replaced();
    process.kill(first, 'SIGKILL');
    const second = await replaced(first);
    await code.hover(/Must alias gap/);

    await code.command('AliasLens: Restart Server');
    await replaced(second);
    await code.hover(/Must alias gap/);
    await code.command('AliasLens: Show Log');
    await expectText(code.$('.part.panel .view-line'), /The server has crashed/);
  });

  it('a server that keeps crashing is stopped, with an offer to restart it', async () => {
    await code.goTo('buffer.c', 'cursor = gap');
    const offer = notifications().filter({ hasText: 'keeps crashing' });
    await eventually(async () => {
      for (const server of code.languageServers()) process.kill(server, 'SIGKILL');
      assert.equal(await offer.count(), 1);
    });
    assert.equal(await notifications().count(), 1, await textOf(notifications()));
    assert.deepEqual(code.languageServers(), []);
    await offer.getByRole('button', { name: 'Restart' }).click();
    await code.hover(/Must alias gap/);
  });
});
