// Runs the front end alone, on texts.
import assert from 'node:assert/strict';
import { diskFiles, FALL_BACK, WASM } from '../../bench/conformance/options';
import { expressionsOf, subexpressions, substatements } from '../../bench/conformance/tree';
import { FrontEnd } from '../../server/src/c/front-end';

const disk = diskFiles();

/** A front end over `texts`, which maps names under `/src` to contents and may be changed between calls of `unit`. */
export async function open(texts, more = {}) {
  const options = { target: 'LP64', macros: [], quotePaths: [], includePaths: [], systemPaths: [FALL_BACK], forcedIncludes: [], ...more };
  const files = { read: (path) => (path.startsWith('/src/') ? texts[path.slice('/src/'.length)] : disk.read(path)) };
  const frontEnd = await FrontEnd.create(files, WASM);
  return { frontEnd, files, options, texts, unit: (name = 'a.c', unitOptions?) => frontEnd.unit(`/src/${name}`, options, unitOptions) };
}

export async function parse(text, more?) {
  return (await open({ 'a.c': text }, more)).unit();
}

export function placed(unit, name) {
  const found = unit.definitions.find(({ definition }) => definition.symbol.name === name);
  assert.ok(found, `${name} is not defined`);
  return found;
}

export const definition = (unit, name) => placed(unit, name).definition;
export const statements = (unit, name) => [...substatements(definition(unit, name).body)];
export const expressions = (unit, name) => statements(unit, name).flatMap(expressionsOf).flatMap((root) => [...subexpressions(root)]);
export const messages = (unit) => unit.problems.filter(({ kind }) => kind !== 'missing-header').map(({ message }) => message);
