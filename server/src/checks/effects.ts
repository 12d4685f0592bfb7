// What a function does to the memory that its caller can name, as plain data that outlives its trace. The rules use it to see
// through callees too large to evaluate in place, and the hover on a function's name shows it.
import type { GlobalSymbol } from '../c/syntax';
import type { CType } from '../c/types';
import type { Procedure } from '../program/facts';
import type { Frame } from './timeline';

/** A pointer as the caller can compute it: start from a parameter's value or a global's address, and load at each offset. */
export interface Path {
  readonly root: number | GlobalSymbol;
  readonly loads: readonly number[];
  /** Added last; undefined when it varies. */
  readonly offset: number | undefined;
}

/** A parameter is, or is not, a constant. */
export interface Test {
  readonly parameter: number;
  readonly equal: boolean;
  readonly value: bigint;
}

export interface Condition {
  readonly tests: readonly Test[];
  /** It also depends on something that the tests cannot say. */
  readonly doubtful: boolean;
  readonly frames: readonly Frame[];
}

export interface Effect extends Condition {
  readonly kind: 'read' | 'write' | 'free' | 'reallocate' | 'keep';
  readonly path: Path;
  /** Of a scalar that is read or written. */
  readonly type?: CType;
  /** For `keep`: where the pointer is left. */
  readonly into?: Path;
  /** For `free` and `reallocate`: accesses through other names that follow it. */
  readonly followedBy?: readonly Effect[];
}

/** A call of a function that was not evaluated in place. */
export interface Pass extends Condition {
  readonly callee: Procedure;
  readonly args: readonly (Path | bigint | undefined)[];
  /** By argument: the contents of what it points to decide whether the call is made, as a reference count does. */
  readonly decidedBy: readonly boolean[];
}

export interface OwnEffects {
  readonly effects: readonly Effect[];
  readonly passes: readonly Pass[];
  /** No unknown code runs, and no budget ran out. */
  readonly complete: boolean;
}

/** Longer paths rarely survive the calls between, and every summary would list a whole data structure. */
export const MAX_LOADS = 2;
/** Per kind of effect, the shortest paths first. */
const MAX_PER_KIND = 16;

export function pathKey({ root, loads, offset }: Path): string {
  return `${typeof root === 'number' ? root : root.key}/${loads.join('/')}+${offset ?? '?'}`;
}

export function effectKey({ kind, path, into, tests, doubtful, type, followedBy }: Effect): string {
  const condition = tests.map(({ parameter, equal, value }) => `${parameter}${equal ? '=' : '!'}${value}`).join();
  const typeKey = type && (type.kind === 'integer' || type.kind === 'float' ? type.name : type.kind);
  return [kind, pathKey(path), into && pathKey(into), condition, doubtful, typeKey, followedBy?.map(effectKey)].join(' ');
}

/** A function's own effects, and those of the functions it passes its inputs on to. */
export function combine(own: OwnEffects, effectsOf: (callee: Procedure) => readonly Effect[]): Effect[] {
  const passed = own.passes.flatMap((pass) => effectsOf(pass.callee).flatMap((effect) => throughPass(effect, pass) ?? []));
  return trim([...own.effects, ...passed]);
}

export function trim(effects: readonly Effect[]): Effect[] {
  const rank = ({ path, doubtful }: Effect): number => path.loads.length * 4 + (typeof path.root === 'number' ? 0 : 2) + Number(doubtful);
  const seen = new Set<string>();
  const counts = new Map<Effect['kind'], number>();
  return [...effects].sort((a, b) => rank(a) - rank(b)).filter((effect) => {
    const count = counts.get(effect.kind) ?? 0;
    if (count === MAX_PER_KIND || seen.size === seen.add(effectKey(effect)).size) return false;
    counts.set(effect.kind, count + 1);
    return true;
  });
}

function throughPass(effect: Effect, pass: Pass): Effect | undefined {
  const path = substitute(effect.path, pass);
  const into = effect.into && substitute(effect.into, pass);
  if (!path || (effect.into && !into)) return undefined;
  const { root, loads } = effect.path;
  if (effect.kind === 'free' && typeof root === 'number' && loads.length === 0 && pass.decidedBy[root]) return undefined;
  if ((effect.kind === 'read' || effect.kind === 'write') && path.loads.length === MAX_LOADS) return undefined;
  const tests = [...pass.tests];
  let doubtful = effect.doubtful || pass.doubtful;
  for (const test of effect.tests) {
    const argument = pass.args[test.parameter];
    if (typeof argument === 'bigint') {
      if ((argument === test.value) !== test.equal) return undefined;
    } else if (argument && typeof argument.root === 'number' && argument.loads.length === 0 && argument.offset === 0) {
      const parameter = argument.root;
      const same = tests.find((other) => other.parameter === parameter && other.value === test.value);
      if (same && same.equal !== test.equal) return undefined;
      if (!same) tests.push({ ...test, parameter });
    } else if (test.equal) {
      // A value that is not known is seldom one particular constant.
      return undefined;
    } else {
      doubtful ||= test.parameter !== root;
    }
  }
  const followedBy = effect.followedBy?.flatMap((access) => throughPass(access, pass) ?? []);
  return { ...effect, path, into, tests, doubtful, followedBy, frames: [...pass.frames, ...effect.frames] };
}

function substitute(path: Path, { args }: Pass): Path | undefined {
  if (typeof path.root !== 'number') return path;
  const argument = args[path.root];
  if (typeof argument !== 'object') return undefined;
  const { root, loads, offset } = argument;
  if (path.loads.length === 0) {
    return { root, loads, offset: offset === undefined || path.offset === undefined ? undefined : offset + path.offset };
  }
  if (offset === undefined || loads.length + path.loads.length > MAX_LOADS) return undefined;
  return { root, loads: [...loads, offset + path.loads[0], ...path.loads.slice(1)], offset: path.offset };
}
