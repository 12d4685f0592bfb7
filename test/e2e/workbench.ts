// A real VS Code workbench with the packaged extension installed: code-server on loopback, driven through Chromium.
// Nothing here waits for a fixed time. Each action is repeated until its result shows, so a slow machine only takes longer.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { ROOT, find, onPath, run } from './project';

const CODE_SERVER = path.join(ROOT, '.cache/code-server/node_modules/code-server/out/node/entry.js');
const SCREENSHOTS = path.join(ROOT, '.cache/screenshots');

/** How long a result may take to show, and how long one attempt at it. */
const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 120_000);
const ATTEMPT_MS = 15_000;

const USER_SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.editor.enablePreview': false,
  'window.autoDetectColorScheme': true,
  'window.commandCenter': false,
  'workbench.tree.enableStickyScroll': false,
  'editor.hover.above': false,
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'editor.quickSuggestions': { other: 'off' },
  'editor.occurrencesHighlight': 'off',
  'editor.accessibilitySupport': 'off',
  'files.autoSave': 'off',
  'files.hotExit': 'off',
  'security.workspace.trust.startupPrompt': 'never',
  'security.workspace.trust.banner': 'never',
  'telemetry.telemetryLevel': 'off',
  'workbench.enableExperiments': false,
  'json.schemaDownload.enable': false,
  'git.enabled': false,
  'extensions.ignoreRecommendations': true,
  'chat.commandCenter.enabled': false,
};

export async function eventually(attempt, patience = PATIENCE_MS) {
  for (const deadline = Date.now() + patience; ; await sleep(200)) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** The text of all that `locator` finds, one line each. */
export async function textOf(locator) {
  return (await locator.allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim()).join('\n');
}

export async function expectText(locator, pattern, patience = PATIENCE_MS) {
  await eventually(async () => assert.match(await textOf(locator), pattern), patience);
}

function findChromium() {
  const found = process.env.CHROMIUM ?? ['chromium', 'chromium-browser', 'google-chrome'].map(onPath).find(Boolean);
  return found ?? assert.fail('There is no chromium on PATH. Install it, or name a browser in $CHROMIUM.');
}

export class Workbench {
  /** Keeps all its state in `home`. */
  async start(home) {
    const inHome = (name) => path.join(home, name);
    fs.mkdirSync(inHome('data/User'), { recursive: true });
    fs.writeFileSync(inHome('data/User/settings.json'), JSON.stringify(USER_SETTINGS));
    fs.writeFileSync(inHome('config.yaml'), 'auth: none\n');
    this.data = inHome('data');
    this.extensions = inHome('extensions');
    const env = { PATH: process.env.PATH, HOME: home, EXTENSIONS_GALLERY: '{}' };
    const common = [
      CODE_SERVER, '--config', inHome('config.yaml'), '--user-data-dir', this.data, '--extensions-dir', this.extensions,
      '--disable-telemetry', '--disable-update-check',
    ];
    run(process.execPath, [path.join(ROOT, 'scripts/package.mjs'), inHome('aliaslens.vsix')]);
    run(process.execPath, [...common, '--install-extension', inHome('aliaslens.vsix')], { env });

    let output = '';
    this.server = spawn(process.execPath, [...common, '--bind-addr', '127.0.0.1:0', '--disable-proxy'], { env, detached: true });
    for (const stream of [this.server.stdout, this.server.stderr]) stream.on('data', (chunk) => (output += chunk));
    this.host = await eventually(() => /http:\/\/(127\.0\.0\.1:\d+)/.exec(output)?.[1] ?? assert.fail(`code-server did not start:\n${output}`));
    // No name resolves, so whatever works here works offline.
    const args = ['--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
    this.browser = await chromium.launch({ executablePath: findChromium(), args });
    this.page = await this.browser.newPage({ viewport: { width: 1400, height: 860 }, colorScheme: 'dark' });
    this.page.setDefaultTimeout(ATTEMPT_MS);
  }

  async stop() {
    await this.browser?.close();
    if (this.server?.exitCode !== null) return;
    process.kill(-this.server.pid, 'SIGKILL');
    await once(this.server, 'exit');
  }

  async openFolder(folder, file) {
    this.folder = folder;
    const payload = JSON.stringify([['openFile', `vscode-remote://${this.host}${encodeURI(path.join(folder, file))}`]]);
    await this.page.goto(`http://${this.host}/?folder=${encodeURIComponent(folder)}&payload=${encodeURIComponent(payload)}`, { timeout: PATIENCE_MS });
    await this.$('.editor-instance .view-line').first().waitFor({ timeout: PATIENCE_MS });
  }

  $(selector) {
    return this.page.locator(selector).filter({ visible: true });
  }

  /** Closes hovers, menus and lists. A webview may have the keyboard, so this takes it back first. */
  async dismiss() {
    await this.page.evaluate(() => document.activeElement?.tagName === 'IFRAME' && (document.activeElement.blur(), window.focus()));
    // In the editor itself, Escape would drop the selections.
    const open = this.$('.monaco-hover, .quick-input-widget, .context-view > *');
    if (await open.count() > 0) await this.page.keyboard.press('Escape');
  }

  /** Types into Quick Open, goes down to the row called `name` and accepts it. */
  async quickOpen(typed, name) {
    const focused = this.$('.quick-input-list .monaco-list-row.focused .label-name').first();
    await eventually(async () => {
      await this.dismiss();
      await this.page.keyboard.press('F1');
      await this.$('.quick-input-box input').fill(typed);
      await this.$('.quick-input-list').getByText(name, { exact: true }).first().waitFor();
      await eventually(async () => {
        if (await textOf(focused) !== name) await this.page.keyboard.press('ArrowDown');
        assert.equal(await textOf(focused), name);
      }, ATTEMPT_MS);
    });
    await this.page.keyboard.press('Enter');
  }

  async command(title) {
    await this.quickOpen(`>${title}`, title);
  }

  async expectCursor(file, line, column = '') {
    await expectText(this.$('.editor-group-container.active .tab.active .label-name'), new RegExp(`^${file}$`));
    await expectText(this.$('[id="status.editor.selection"]'), new RegExp(`^Ln ${line}, Col ${column}`));
  }

  /** Puts the cursor where `text` starts in the saved file. */
  async goTo(file, text) {
    const { line, column } = find(path.join(this.folder, file), text);
    await this.quickOpen(`${path.join(this.folder, file)}:${line}:${column}`, file);
    await this.expectCursor(file, line, column);
  }

  async cursorPoint() {
    const { x, y, height } = await this.page.locator('.editor-group-container.active .cursors-layer .cursor').first().boundingBox();
    return [x + 5, y + height / 2];
  }

  /** Rests the mouse on the character after the cursor until the hover matches. */
  async hover(pattern) {
    const hover = this.$('.monaco-editor .monaco-hover');
    await eventually(async () => {
      await this.page.mouse.move(0, 0);
      await this.dismiss();
      // VS Code does not ask twice about the same place, even after no answer, until a key is pressed.
      await this.page.keyboard.press('Escape');
      await this.page.mouse.move(...await this.cursorPoint(), { steps: 3 });
      await expectText(hover, pattern, ATTEMPT_MS / 3);
    });
    return hover;
  }

  /** Opens the list behind the `{}` in the status bar until it matches. */
  async languageStatus(pattern) {
    const items = this.$('.hover-language-status');
    await eventually(async () => {
      await this.dismiss();
      await this.$('[id="status.languageStatus"]').click();
      await expectText(items, pattern, ATTEMPT_MS / 5);
    });
    return items;
  }

  /** The rows of the tree in `part`, all unfolded. Only the rows in sight exist, so this walks down them with the keyboard. */
  async readTree(part) {
    const focused = this.$(`${part} .monaco-list-row.focused`);
    const moves = async (key) => {
      const before = await focused.getAttribute('data-index');
      await this.page.keyboard.press(key);
      return await focused.getAttribute('data-index') !== before;
    };
    const rows = [];
    await this.$(`${part} .monaco-list`).focus();
    await this.page.keyboard.press('Home');
    for (;;) {
      rows.push(await textOf(focused));
      // On a group, the right arrow unfolds it, and once its children have come goes to the first.
      if (await focused.getAttribute('aria-expanded') !== null) await eventually(async () => assert.ok(await moves('ArrowRight')));
      else if (!await moves('ArrowDown')) return rows.join('\n');
    }
  }

  async setTheme(colorScheme) {
    await this.page.emulateMedia({ colorScheme });
    await this.$(`.monaco-workbench.${colorScheme === 'dark' ? 'vs-dark' : 'vs'}`).waitFor({ timeout: PATIENCE_MS });
  }

  async screenshot(name, options = {}) {
    await this.page.screenshot({ path: path.join(SCREENSHOTS, `${name}.png`), animations: 'disabled', timeout: PATIENCE_MS, ...options });
  }

  /** What the extension and its host have logged. */
  logs() {
    const files = fs.readdirSync(this.data, { recursive: true }).filter((file) => /(AliasLens|remoteexthost)\.log$/.test(file));
    return files.map((file) => fs.readFileSync(path.join(this.data, file), 'utf8')).join('\n');
  }

  /** The ids of the language servers that run from this workbench's own copy of the extension. */
  languageServers() {
    return run('ps', ['-A', '-ww', '-o', 'pid=,args=']).split('\n')
      .filter((line) => line.includes(this.extensions) && line.includes('aliaslens.js lsp'))
      .map((line) => parseInt(line));
  }
}
