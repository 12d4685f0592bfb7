// The objects that a node stands for: they name it in a hover, and find it again in other functions. Labels are strings so that equal ones compare equal.

export type Label = string;

export type LabelParts =
  | { readonly kind: 'variable'; readonly owner: string; readonly name: string }
  /** `call` counts the owner's calls. */
  | { readonly kind: 'heap'; readonly owner: string; readonly call: number };

/** A block that a library model allocates: each caller renames it after its own call. */
export const NEW_BLOCK: Label = 'h';

/** An unnamed object has the empty name. */
export function variableLabel(owner: string, name: string): Label {
  return `v${name} ${owner}`;
}

export function heapLabel(owner: string, call: number): Label {
  return `h${call} ${owner}`;
}

export function isHeapLabel(label: Label): boolean {
  return label.startsWith('h');
}

export function readLabel(label: Label): LabelParts | undefined {
  const space = label.indexOf(' ');
  if (space < 0) return undefined;
  const [name, owner] = [label.slice(1, space), label.slice(space + 1)];
  return isHeapLabel(label) ? { kind: 'heap', owner, call: Number(name) } : { kind: 'variable', owner, name };
}
