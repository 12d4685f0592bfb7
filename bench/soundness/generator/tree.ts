// A generated program as a tree of text, which the shrinker can cut without making the program ill defined.
import type { Settings } from '../subject';
import type { Rule } from './rule';
import { SORTS } from './sorts';

export type Part = string | Node;

export interface Node {
  /** The parts of a `list` are statements and declarations; those of a `probe` are its pointers and values. */
  readonly kind: 'value' | 'place' | 'statement' | 'declaration' | 'list' | 'probe';
  parts: Part[];
  readonly sort?: string;
  readonly rule?: Rule;
  /** The names that it declares. */
  readonly binds?: readonly string[];
  /** For a probe: the analysed text evaluates its pointers, so that they can be hovered. */
  readonly spoken?: boolean;
}

/** A function or an object with static storage. */
export interface Entity {
  readonly name: string;
  readonly file: number;
  readonly external: boolean;
  readonly isFunction: boolean;
  /** Without a storage class or a semicolon. */
  readonly declaration: string;
  readonly definition: Node;
}

export interface ProgramTree {
  readonly name: string;
  readonly files: readonly { readonly name: string; readonly hidden: boolean }[];
  /** An object comes after those that its initialiser names. */
  readonly entities: readonly Entity[];
  /** The structs are defined in a header that the analysis does not get. */
  readonly typesHidden: boolean;
  settings: Settings;
}

export const isNode = (part: Part): part is Node => typeof part !== 'string';

export function* descendants(node: Node): Generator<Node> {
  for (const child of node.parts.filter(isNode)) {
    yield child;
    yield* descendants(child);
  }
}

export const copyOf = (node: Node): Node => ({ ...node, parts: node.parts.map((part) => (isNode(part) ? copyOf(part) : part)) });

/** The pointer expressions without effects that stand directly in a statement: they can be evaluated again after it. */
export function pointersIn(node: Node): Node[] {
  const hasEffect = (part: Node) => [part, ...descendants(part)].some(({ rule }) => rule?.traits.includes('effect'));
  return node.parts.filter(isNode).filter(({ kind }) => kind === 'value' || kind === 'place')
    .flatMap((part) => (SORTS[part.sort!].shape === 'pointer' && !hasEffect(part) ? [part] : pointersIn(part)));
}
