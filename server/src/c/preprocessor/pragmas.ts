// The pragmas that keep a stack: `pack`, `push_macro` and `pop_macro`. To fit a slot of the environment, a stack is a token:
// the one spelled by its top entry and the number of the token for the rest. Zero is the empty stack.
import type { Environment } from './environment';
import { intern, spell, type Token } from './tokens';

/** The top entry is the current limit; one that `push` made also has its label. */
export const PACK_SLOT = intern('<pack>');

type Write = (slot: Token, value: number) => void;

interface Entry {
  readonly value: number;
  readonly rest: Token;
  readonly label: string;
}

/** `pop` with a label looks this far down. */
const MAX_LABEL_DEPTH = 1000;

function top(stack: Token): Entry {
  const [value, rest = 0, label = ''] = spell(stack).split(' ');
  return { value: Number(value), rest: Number(rest), label };
}

function stackOf({ value, rest, label }: Entry): Token {
  return intern(`${value} ${rest} ${label}`);
}

/** The alignment limit that a value of the pack slot stands for; 0 for none. */
export function packLimit(stack: Token): number {
  return stack === 0 ? 0 : top(stack).value;
}

/** `args` are the words between the parentheses, without commas. */
export function applyPack(args: readonly string[], environment: Environment, write: Write): void {
  const label = args.slice(1).find((argument) => !/^\d/.test(argument)) ?? '';
  let entry = top(environment.read(PACK_SLOT));
  if (args[0] === 'push') entry = { value: entry.value, rest: stackOf(entry), label };
  if (args[0] === 'pop') {
    let pushed = entry;
    for (let depth = 0; label && pushed.label !== label && pushed.rest !== 0 && depth < MAX_LABEL_DEPTH; depth++) pushed = top(pushed.rest);
    const { rest } = pushed.label === label ? pushed : entry;
    if (rest !== 0) entry = top(rest);
  }
  const value = args.length === 0 ? 0 : Number(args.find((argument) => /^(?:0|1|2|4|8|16)$/.test(argument)) ?? entry.value);
  write(PACK_SLOT, value === 0 && entry.rest === 0 ? 0 : stackOf({ ...entry, value }));
}

export function pushMacro(name: string, environment: Environment, write: Write): void {
  const slot = intern(`<pushed ${name}>`);
  write(slot, stackOf({ value: environment.read(intern(name)), rest: environment.read(slot), label: '' }));
}

export function popMacro(name: string, environment: Environment, write: Write): void {
  const slot = intern(`<pushed ${name}>`);
  if (environment.read(slot) === 0) return;
  const { value, rest } = top(environment.read(slot));
  write(slot, rest);
  write(intern(name), value);
}
