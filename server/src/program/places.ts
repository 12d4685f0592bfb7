// One numbering for the nodes that a function's activation can see. Each lives in the innermost graph that says all there
// is to say about it: the function's own, its component's, the component's calling context, or the shared graph.
import { OUTSIDE } from '../graph/graph';

export const enum Level { Shared, Context, Component, Function }

const LEVELS = 4;

export function placeOf(level: Level, node: number): number {
  return node * LEVELS + level;
}

export function levelOf(place: number): Level {
  return place & (LEVELS - 1);
}

export function nodeOf(place: number): number {
  return Math.floor(place / LEVELS);
}

export const OUTSIDE_PLACE = placeOf(Level.Shared, OUTSIDE);
/** Any shared storage whose address is taken, or storage of callers that were too many to follow. */
export const ANY_SHARED = placeOf(Level.Shared, -1);
/** Every string literal, since literals may share storage. */
export const LITERALS = placeOf(Level.Function, -1);
/** What a pointer holds when no store that we saw reaches it. */
export const UNSET = placeOf(Level.Function, -2);
