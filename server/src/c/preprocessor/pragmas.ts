// The pragmas that keep a stack: `pack`, `push_macro` and `pop_macro`. A stack is stored in the environment as the token of its text.
import type { Environment } from './environment';
import { intern, spell, type Token } from './tokens';

/** The current limit, then the pushed ones as `limit:label`, latest first. */
export const PACK_SLOT = intern('<pack>');

type Write = (slot: Token, value: number) => void;

function readStack(environment: Environment, slot: Token): string[] {
  const text = spell(environment.read(slot));
  return text === '' ? [] : text.split(' ');
}

function stackValue(stack: readonly string[]): Token {
  return stack.length === 0 ? 0 : intern(stack.join(' '));
}

/** The alignment limit that a value of the pack slot stands for; 0 for none. */
export function packLimit(value: Token): number {
  return value === 0 ? 0 : parseInt(spell(value), 10);
}

/** `args` are the words between the parentheses, without commas. */
export function applyPack(args: readonly string[], environment: Environment, write: Write): void {
  const [current = '0', ...saved] = readStack(environment, PACK_SLOT);
  const action = args[0];
  const label = args.slice(1).find((argument) => !/^\d/.test(argument)) ?? '';
  let limit = current;
  if (action === 'push') saved.unshift(`${current}:${label}`);
  if (action === 'pop') {
    const depth = Math.max(0, label ? saved.findIndex((entry) => entry.endsWith(`:${label}`)) : 0);
    limit = saved.splice(0, depth + 1).at(-1)?.split(':')[0] ?? current;
  }
  limit = action === undefined ? '0' : args.find((argument) => /^(?:0|1|2|4|8|16)$/.test(argument)) ?? limit;
  write(PACK_SLOT, limit === '0' && saved.length === 0 ? 0 : stackValue([limit, ...saved]));
}

export function pushMacro(name: string, environment: Environment, write: Write): void {
  const slot = intern(`<pushed ${name}>`);
  write(slot, stackValue([String(environment.read(intern(name))), ...readStack(environment, slot)]));
}

export function popMacro(name: string, environment: Environment, write: Write): void {
  const slot = intern(`<pushed ${name}>`);
  const [id, ...rest] = readStack(environment, slot);
  if (id === undefined) return;
  write(slot, stackValue(rest));
  write(intern(name), Number(id));
}
