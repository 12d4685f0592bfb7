// The outermost catch around one top-level declaration: whatever goes wrong in it becomes a problem of that declaration.
import type { Reader } from '../parser/reader';
import { Unanalysable, Unreadable } from '../unreadable';

export function guarded<T>(r: Reader, read: () => T, recover: (problem: Unreadable) => T): T {
  return r.attempt(() => {
    try {
      return read();
    } catch (error) {
      if (error instanceof Unreadable) throw error;
      if (error instanceof Unanalysable) throw error.cause;
      const token = Math.max(0, Math.min(r.at, r.count - 1));
      if (error instanceof RangeError) {
        throw new Unreadable(`this declaration is too large or too deeply nested (${error.message})`, token, 'limit');
      }
      throw new Unreadable(`internal error, please report it: ${String(error)}`, token);
    }
  }, recover);
}
