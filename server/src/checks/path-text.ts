// Paths as C expressions over a function's parameters and the globals.
import type { CType } from '../c/types';
import type { Procedure } from '../program/facts';
import type { Path } from './effects';
import { membersAt } from './members';

/** An object: `text` itself or, when `indirect`, what `text` points to. */
interface Holder {
  readonly text: string;
  readonly type: CType | undefined;
  readonly indirect: boolean;
}

/** The pointer, without its offset: `e->name`. */
export function pointerPathText(procedure: Procedure, path: Path): string {
  const { text, indirect } = holderOf(procedure, path);
  return indirect ? text : `&${text}`;
}

/** What it points to: `out->re`, or `row[]` where the offset varies. With `whole`, no member is singled out. */
export function objectPathText(procedure: Procedure, path: Path, whole: boolean): string {
  const holder = holderOf(procedure, path);
  if (path.offset !== undefined && !whole) return memberOf(holder, path.offset).text;
  if (!holder.indirect) return holder.text;
  return path.offset === 0 || holder.type?.kind === 'record' ? `*${holder.text}` : `${operand(holder.text)}[]`;
}

function holderOf({ ir: { definition } }: Procedure, { root, loads }: Path): Holder {
  const parameter = typeof root === 'number' && definition.kind === 'function' ? definition.parameters[root] : undefined;
  let holder: Holder = typeof root !== 'number'
    ? { text: root.name, type: root.type, indirect: false }
    : pointee(parameter?.name ?? 'the result', parameter?.type);
  for (const offset of loads) {
    const member = memberOf(holder, offset);
    holder = pointee(member.text, member.type);
  }
  return holder;
}

/** A record parameter is handed over by address, but the user knows it by value. */
function pointee(text: string, type: CType | undefined): Holder {
  if (type?.kind === 'record') return { text, type, indirect: false };
  return { text, type: type?.kind === 'pointer' ? type.to : undefined, indirect: true };
}

function memberOf({ text, type, indirect }: Holder, offset: number): { text: string; type: CType | undefined } {
  if (!type || type.size === 0) return { text: !indirect ? text : offset === 0 ? `*${text}` : `${operand(text)}[]`, type: undefined };
  const index = Math.floor(offset / type.size);
  const members = membersAt(type, offset - index * type.size);
  const selectors = members.map(({ selector }) => selector).join('');
  const member = members.at(-1)!.type;
  if (!indirect) return { text: text + selectors, type: member };
  if (index !== 0) return { text: `${operand(text)}[${index}]${selectors}`, type: member };
  if (selectors.startsWith('.')) return { text: `${operand(text)}->${selectors.slice(1)}`, type: member };
  return { text: selectors ? `(*${text})${selectors}` : `*${text}`, type: member };
}

function operand(text: string): string {
  return text.startsWith('*') ? `(${text})` : text;
}
