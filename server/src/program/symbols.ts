// Which definitions a name stands for. A workspace may hold several programs, so one name can have several.
import type { Interface } from '../graph/function-graph';

/** All that linking knows of a procedure: the same object for as long as none of it changes. */
export interface Linkable {
  readonly id: string;
  readonly key: string;
  readonly unit: string;
  readonly isFunction: boolean;
  readonly external: boolean;
  readonly root: boolean;
  readonly replaceable: boolean;
  readonly model: boolean;
  /** Read only for the models that the program uses. */
  readonly interface: Interface;
}

export function isExternalKey(key: string): boolean {
  return !key.includes('@');
}

export class Symbols {
  private readonly aliases = new Map<string, string>();
  private readonly defined = new Map<string, Linkable[]>();
  /** Canonical keys of static entities that have an external alias. */
  private readonly published = new Set<string>();

  constructor(linkables: readonly Linkable[], aliases: readonly (readonly [string, string])[]) {
    for (const [alias, target] of aliases) {
      const [from, to] = [this.canonical(alias), this.canonical(target)];
      if (from !== to) this.aliases.set(from, to);
    }
    for (const alias of this.aliases.keys()) if (isExternalKey(alias)) this.published.add(this.canonical(alias));
    for (const linkable of linkables) {
      const key = this.canonical(linkable.key);
      const known = this.defined.get(key);
      if (known) known.push(linkable);
      else this.defined.set(key, [linkable]);
    }
  }

  canonical(key: string): string {
    for (let next = this.aliases.get(key); next !== undefined; next = this.aliases.get(key)) key = next;
    return key;
  }

  isExternal(key: string): boolean {
    return isExternalKey(key) || this.published.has(key);
  }

  definitions(key: string): readonly Linkable[] {
    return this.defined.get(this.canonical(key)) ?? [];
  }

  /** The functions that a direct call in `caller` may run. */
  called(key: string, caller: Linkable): readonly Linkable[] {
    const all = this.definitions(key);
    if (all.length === 1 && all[0].isFunction) return all;
    const functions = all.filter((linkable) => linkable.isFunction);
    const own = functions.filter((linkable) => linkable.unit === caller.unit && !linkable.replaceable);
    if (own.length > 0) return own;
    // A name that the user both declares and defines is not the library's.
    const users = functions.filter((linkable) => !linkable.model);
    return users.length > 0 && !caller.model && caller.interface.imports.includes(key) ? users : functions;
  }
}
