// A headless Neovim, set up by the very snippet in docs/editors.md, with the built command on its PATH.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { ROOT, createScratch, find, run } from './project';

describe('in Neovim', function () {
  this.timeout(600_000);
  let scratch, answers;

  before(() => {
    scratch = createScratch();
    const inScratch = (name) => path.join(scratch.folder, name);
    const snippets = [...fs.readFileSync(path.join(ROOT, 'docs/editors.md'), 'utf8').matchAll(/```lua\n(.*?)```/gs)].map((match) => match[1]);
    fs.writeFileSync(inScratch('init.lua'), snippets.find((snippet) => snippet.includes('start_client')));
    fs.symlinkSync(path.join(ROOT, 'dist/aliaslens.js'), inScratch('aliaslens'));
    run('nvim', ['--headless', '-n', '-i', 'NONE', '-u', inScratch('init.lua'), 'buffer.c', '-c', 'lua dofile(vim.env.SCRIPT)'], {
      cwd: scratch.examples,
      env: {
        HOME: scratch.folder, PATH: `${scratch.folder}:${process.env.PATH}`,
        ANSWERS: inScratch('answers.json'), SCRIPT: path.join(__dirname, 'neovim.lua'),
      },
    });
    answers = JSON.parse(fs.readFileSync(inScratch('answers.json'), 'utf8'));
    assert.equal(answers.failure, undefined);
  });

  after(() => scratch?.remove());

  it('hover shows aliases, without links to commands that only VS Code has', () => {
    assert.match(answers.hover, /Must alias.*gap/);
    assert.doesNotMatch(answers.hover, /command:/);
  });

  it('references are aliases, in other files too', () => {
    assert.ok(answers.references.some(({ file, text }) => file === 'buffer.c' && text.startsWith('gap')), JSON.stringify(answers.references));
    assert.ok(answers.references.some(({ file }) => file === 'main.c'), JSON.stringify(answers.references));
  });

  it('diagnostics arrive on the right line', () => {
    const { line } = find(path.join(scratch.examples, 'mistakes.c'), 'puts(word)');
    const found = answers.diagnostics.filter(({ lnum }) => lnum + 1 === line).map(({ source, code }) => [source, code]);
    assert.deepEqual(found, [['aliaslens', 'use-after-free']]);
  });
});
