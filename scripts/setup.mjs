// Installs the development packages when they are missing or out of date, so that every npm script works on a fresh clone.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

function manifest(folder) {
  const file = path.join(root, folder, 'package.json');
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : undefined;
}

/**
 * `npm install --global git+URL` prepares its temporary clone with an inner install that is global too. That links the clone
 * into the global folder, npm unpacks the package through the link and then deletes the clone, which leaves no command.
 * An empty folder in place of the link, as npm expects there, makes the installation whole.
 */
function undoLinkToTemporaryClone() {
  const { _PACOTE_NO_PREPARE_: preparingClone, npm_config_global: global, npm_config_global_prefix: prefix } = process.env;
  if (!preparingClone || global !== 'true' || !prefix) return;
  const link = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', manifest('.').name);
  if (!fs.lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink() || fs.realpathSync(link) !== fs.realpathSync(root)) return;
  fs.unlinkSync(link);
  fs.mkdirSync(link);
}

undoLinkToTemporaryClone();
const wanted = Object.entries(manifest('.').devDependencies);
if (wanted.some(([name, version]) => manifest(`node_modules/${name}`)?.version !== version)) {
  console.error('Installing the development packages…');
  // npm hands its options down to scripts: `--global` or `--omit=dev` on the outer command must not apply here.
  const overrides = '--include=dev --global=false --location=project --dry-run=false --prefix=.';
  const command = `npm install --no-save --ignore-scripts --prefer-offline --no-audit --no-fund ${overrides}`;
  process.exitCode = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', process.stderr, process.stderr] }).status ?? 1;
}
