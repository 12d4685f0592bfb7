// Files that are read as part of others: headers, and .c files that another file includes.
import type { Files } from '../c/source';
import type { TranslationUnit } from '../c/syntax';
import { includeLines } from './guess';
import { basename, extname, nearest } from './paths';

/** A file that includes this many sources builds the program as one unit. A test includes just the one or two that it tests. */
const UNITY_BUILD_SOURCES = 3;

const stem = (path: string): string => basename(path, extname(path));

/** The sources that are not compiled on their own: parts of a unity build, and included files that do not stand alone. */
export function fragments(units: ReadonlyMap<string, TranslationUnit>, files: Files, isListed: (path: string) => boolean): Set<string> {
  const found = new Set<string>();
  for (const includer of units.values()) {
    const included = includedSources(includer).filter((path) => units.has(path));
    for (const path of included) {
      const own = units.get(path)!;
      if (isListed(path) || own.dependencies.has(includer.path)) continue;
      const standsAlone = own.problems.every(({ kind }) => kind === 'missing-header') && includeLines(files.read(path) ?? '').length > 0;
      if (!standsAlone || included.length >= UNITY_BUILD_SOURCES) found.add(path);
    }
  }
  return found;
}

const includedByUnit = new WeakMap<TranslationUnit, string[]>();

function includedSources(unit: TranslationUnit): string[] {
  if (!includedByUnit.has(unit)) includedByUnit.set(unit, [...unit.dependencies].filter((path) => path.endsWith('.c') && path !== unit.path));
  return includedByUnit.get(unit)!;
}

/** The source to read `header` through: its namesake, else the nearest. */
export function bestIncluder(header: string, includers: readonly string[]): string | undefined {
  return nearest(header, includers.filter((path) => stem(path) === stem(header))) ?? nearest(header, includers);
}

/** Judges by the text alone, for when the sources have not been read. */
export function likelyIncluder(header: string, sources: readonly string[], files: Files): string | undefined {
  const includes = (source: string) => includeLines(files.read(source) ?? '').some((line) => basename(line.slice(1)) === basename(header));
  return bestIncluder(header, sources.filter((source) => source !== header && includes(source)));
}
