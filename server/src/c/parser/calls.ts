// Reads a call's arguments, and types the calls that no prototype describes: atomic builtins and undeclared names.
import type { Expression } from '../syntax';
import { unqualified } from '../typing/construct';
import * as node from '../typing/nodes';
import * as operators from '../typing/operators';
import { readTypeName, startsTypeName } from './declarators';
import { readOperand } from './expressions';
import type { Reader } from './reader';
import { isMacroName } from './specifiers';
import { Word } from './words';

const ATOMIC = /^__(atomic|c11_atomic|sync)_/;

/** From the opening parenthesis on. */
export function readCall(r: Reader, callee: Expression, first: number): Expression {
  const m = r.machine;
  const close = r.enter();
  const found: Expression[] = [];
  let macro = false;
  if (r.at < close) {
    do {
      // Only a macro takes a type, and a type holds no address.
      const isType = callee.type.kind === 'unknown' && startsTypeName(r, r.at);
      macro ||= isType;
      if (isType) readTypeName(r);
      else found.push(readOperand(r));
    } while (r.accept(Word.Comma));
  }
  r.leave(close);
  // A copy has no spare room, and there are many calls.
  const args = found.slice();
  if (callee.kind !== 'global') return operators.call(m, callee, args, first, close);

  const { name, type } = callee.symbol;
  if (macro || (type.kind === 'unknown' && r.surroundings.incomplete && isMacroName(name))) {
    // A macro can assign to its arguments, so it gets their addresses too. A function of that name ignores the extra ones.
    for (const argument of found) {
      if (operators.isLvalue(argument) && argument.kind !== 'string') {
        args.push(operators.addressOf(m, argument, argument.first, argument.last));
      }
    }
  }
  if (type.kind === 'function' && type.returns.kind === 'unknown' && ATOMIC.test(name) && args.length > 0) {
    const values = args.map((argument) => operators.decay(m, argument));
    const object = values[0].type;
    return node.call(operators.decay(m, callee), values, object.kind === 'pointer' ? unqualified(object.to) : m.unknown, first, close);
  }
  return operators.call(m, callee, args, first, close);
}
