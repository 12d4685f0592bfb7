// The ways a stranger gets AliasLens: a fresh clone, the tarball, a git URL and the .vsix. All start from a new repository
// that holds this checkout's files and nothing built.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { RULE_NAMES } from '../../server/src/checks/rules';
import { ROOT, createScratch, find, onPath, run } from './project';

describe('the release', function () {
  this.timeout(900_000);
  let scratch, repository, clone;
  // `npm run` puts this checkout's tools on PATH and describes its package in the environment.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)));
  env.PATH = env.PATH.split(path.delimiter).filter((folder) => !folder.includes('node_modules')).join(path.delimiter);
  const npm = (cwd, ...args) => run('npm', args, { cwd, env });

  function folder(name) {
    const made = path.join(scratch.folder, name);
    fs.mkdirSync(made);
    return made;
  }

  before(() => {
    scratch = createScratch();
    repository = folder('repository');
    const files = run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: ROOT }).split('\0');
    for (const file of files) {
      if (file && fs.existsSync(path.join(ROOT, file))) fs.cpSync(path.join(ROOT, file), path.join(repository, file));
    }
    const options = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgSign=false'];
    const git = (...args) => run('git', [...options, ...args], { cwd: repository });
    git('init');
    git('add', '.');
    git('commit', '-m', 'Snapshot');
    clone = path.join(scratch.folder, 'fresh clone');
    git('clone', '.', clone);
  });

  after(() => scratch?.remove());

  /** The use-after-free is only seen with the library models, so this also shows that they were installed. */
  function assertMainJob(command) {
    const { line, column } = find(path.join(scratch.examples, 'buffer.c'), 'cursor = gap');
    const { aliases } = JSON.parse(run(command, ['aliases', `buffer.c:${line}:${column}`, '--format', 'json'], { cwd: scratch.examples, env }));
    assert.ok(aliases.some(({ expression, kind }) => expression === 'gap' && kind === 'must'), JSON.stringify(aliases));
    assert.match(run(command, ['check'], { cwd: scratch.examples, env, status: 1 }), /mistakes\.c.*use-after-free/);
  }

  it('`npm start` sets up a fresh clone and, with no `code` on PATH, prints the answers', () => {
    const withoutCode = folder('path');
    for (const name of ['node', 'npm', 'sh']) fs.symlinkSync(onPath(name), path.join(withoutCode, name));
    const output = run('npm', ['start'], { cwd: clone, env: { ...env, PATH: withoutCode } });
    assert.match(output, /Must alias\s+gap/);
    assert.ok(RULE_NAMES.filter((rule) => output.includes(rule)).length >= 5, output);
    assert.equal(run('git', ['status', '--porcelain'], { cwd: clone }), '');
  });

  it('`npm start` hands the extension and examples/ to `code` where there is one', () => {
    const fake = folder('fake');
    fs.writeFileSync(path.join(fake, 'code'), '#!/bin/sh\nprintf "%s\\n" "$@"\n', { mode: 0o755 });
    const lines = run('npm', ['start'], { cwd: clone, env: { ...env, PATH: `${fake}${path.delimiter}${env.PATH}` } }).split('\n');
    assert.ok(lines.includes(`--extensionDevelopmentPath=${clone}`) && lines.includes(path.join(clone, 'examples')), lines.join('\n'));
  });

  it('`npm run package` writes a .vsix under 5 MB, with the licences of what it bundles', () => {
    npm(clone, 'run', 'package');
    const vsix = fs.readFileSync(path.join(clone, fs.readdirSync(clone).find((name) => name.endsWith('.vsix'))));
    assert.ok(vsix.length < 5_000_000, `${vsix.length} bytes`);
    assert.ok(vsix.includes('extension/dist/THIRD-PARTY-NOTICES.txt'));
    const notices = fs.readFileSync(path.join(clone, 'dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
    for (const name of ['web-tree-sitter', 'tree-sitter-c', 'vscode-languageclient', '@dagrejs/dagre']) assert.ok(notices.includes(`\n${name} `), name);
  });

  it("the command runs when installed from `npm pack`'s tarball", () => {
    const prefix = folder('from tarball');
    const tarball = path.join(clone, npm(clone, 'pack', '--silent').trim());
    npm(prefix, 'install', '--global', '--prefix', prefix, tarball);
    assertMainJob(path.join(prefix, 'bin/aliaslens'));
  });

  it('the command runs when installed into a project from a git URL', () => {
    const project = folder('from git');
    fs.writeFileSync(path.join(project, 'package.json'), '{ "private": true }');
    npm(project, 'install', `git+${pathToFileURL(repository)}`);
    assertMainJob(path.join(project, 'node_modules/.bin/aliaslens'));
  });

  it('the command runs when installed globally from a git URL', () => {
    const prefix = folder('global from git');
    npm(prefix, 'install', '--global', '--prefix', prefix, `git+${pathToFileURL(repository)}`);
    assertMainJob(path.join(prefix, 'bin/aliaslens'));
  });
});
