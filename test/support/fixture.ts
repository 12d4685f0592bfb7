// Runs the front end and the graphs in process, on texts or on files.
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { FrontEnd } from '../../server/src/c/front-end';
import { Program } from '../../server/src/program/program';

const MODELS = resolve(__dirname, '../../server/models');
const WASM = {
  runtime: require.resolve('web-tree-sitter/web-tree-sitter.wasm'),
  grammar: require.resolve('tree-sitter-c/tree-sitter-c.wasm'),
};
const SETTINGS = { target: 'LP64', callers: 'workspace', integersHoldPointers: true, callPathSensitive: true };

/** The texts of all fixtures, and of the files read so far. One front end serves them all, so the models are read once. */
const texts = new Map();
let frontEnd;
let fixtures = 0;

function read(path) {
  if (!texts.has(path)) {
    try {
      texts.set(path, readFileSync(path, 'utf8'));
    } catch {
      return undefined;
    }
  }
  return texts.get(path);
}

export function compileOptions(more = {}) {
  return { target: 'LP64', macros: [], quotePaths: [], includePaths: [], systemPaths: [join(MODELS, 'include')], forcedIncludes: [], ...more };
}

async function start(overrides) {
  const front = await (frontEnd ??= FrontEnd.create({ read }, WASM));
  const settings = { ...SETTINGS, ...overrides };
  const options = compileOptions({ target: settings.target });
  const models = readdirSync(join(MODELS, 'library')).filter((name) => name.endsWith('.c')).map((name) => front.unit(join(MODELS, 'library', name), options));
  const program = new Program();
  const run = (units) => void [...program.update({ units, models, settings, partial: overrides?.partial })];
  return { front, options, models, settings, program, run };
}

/** `sources` maps file names to texts. `update` changes some of them; undefined removes a file. `dispose` frees the texts. */
export async function analyse(sources, settings?) {
  const { front, options, program, run, ...rest } = await start(settings);
  const folder = `/fixture${++fixtures}`;
  const names = new Set();
  const path = (name) => `${folder}/${name}`;
  const fixture = {
    ...rest,
    program,
    units: [],
    path,
    text: (name) => texts.get(path(name)),
    read,
    update(changes) {
      for (const [name, text] of Object.entries(changes)) {
        if (text === undefined) {
          names.delete(name);
          texts.delete(path(name));
          front.forget(path(name));
        } else {
          names.add(name);
          texts.set(path(name), text);
        }
      }
      fixture.units = [...names].filter((name) => name.endsWith('.c')).map((name) => front.unit(path(name), options));
      run(fixture.units);
    },
    dispose: () => fixture.update(Object.fromEntries([...names].map((name) => [name, undefined]))),
  };
  fixture.update(sources);
  return fixture;
}

/** `options` are compile options that replace the defaults, or a function from a path to them. */
export async function analyseFiles(paths, options = {}, settings?) {
  const { front, program, run, models } = await start(settings);
  const units = paths.map((path) => front.unit(path, compileOptions(typeof options === 'function' ? options(path) : options)));
  run(units);
  return { program, units, models, read, text: read, path: (name) => paths.find((path) => path.endsWith(`/${name}`)) };
}
