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

/** What a procedure's names stand for, as indices into `Symbols.linkables`. */
export interface References {
  /** By call: the functions that it names. */
  readonly called: readonly (readonly number[])[];
  /** The other definitions that it needs. */
  readonly used: readonly number[];
  /** It runs, loads or uses code that we cannot see and that may name the program's external globals. */
  readonly foreign: boolean;
}

export type Aliases = readonly (readonly [alias: string, target: string])[];

/** Depends on which procedures there are and not on their bodies, so it outlives most edits. */
interface Table {
  readonly aliases: Map<string, string>;
  /** Canonical keys of static entities that have an external alias. */
  readonly published: Set<string>;
  readonly defined: Map<string, number[]>;
  readonly references: WeakMap<Linkable, References>;
}

const LOADERS = new Set(['dlopen', 'dlmopen', 'dlsym']);
const NONE: readonly number[] = [];

export class Symbols {
  private constructor(readonly linkables: readonly Linkable[], private readonly table: Table) {}

  /** `preferred` orders the units of models: the first to define a name describes it. */
  static of(unsorted: readonly Linkable[], aliases: Aliases, preferred: readonly string[]): Symbols {
    // Sorting makes every later result independent of the order of the text.
    const linkables = unsorted.toSorted((a, b) => (a.id < b.id ? -1 : 1));
    const table: Table = { aliases: new Map(), published: new Set(), defined: new Map(), references: new WeakMap() };
    const symbols = new Symbols(linkables, table);
    for (const [alias, target] of aliases) {
      const [from, to] = [symbols.canonical(alias), symbols.canonical(target)];
      if (from !== to) table.aliases.set(from, to);
    }
    for (const alias of table.aliases.keys()) if (isExternalKey(alias)) table.published.add(symbols.canonical(alias));
    linkables.forEach(({ key, model, unit }, index) => {
      const known = table.defined.get(symbols.canonical(key));
      const rival = model && known ? known.findIndex((other) => linkables[other].model) : -1;
      if (!known) table.defined.set(symbols.canonical(key), [index]);
      else if (rival < 0) known.push(index);
      else if (preferred.indexOf(unit) < preferred.indexOf(linkables[known[rival]].unit)) known[rival] = index;
    });
    return symbols;
  }

  /** The same symbols with some procedures edited; undefined when an edit changed more than a body. */
  replacing(edited: ReadonlyMap<Linkable, Linkable>): Symbols | undefined {
    for (const [old, next] of edited) if (old.isFunction !== next.isFunction || old.replaceable !== next.replaceable) return undefined;
    return new Symbols(this.linkables.map((linkable) => edited.get(linkable) ?? linkable), this.table);
  }

  canonical(key: string): string {
    const { aliases } = this.table;
    if (aliases.size > 0) for (let next = aliases.get(key); next !== undefined; next = aliases.get(key)) key = next;
    return key;
  }

  isExternal(key: string): boolean {
    return isExternalKey(key) || this.table.published.has(key);
  }

  isDefined(key: string): boolean {
    return this.indicesOf(key).length > 0;
  }

  definitions(key: string): readonly Linkable[] {
    return this.indicesOf(key).map((index) => this.linkables[index]);
  }

  /** The functions that a direct call in `caller` may run. */
  called(key: string, caller: Linkable): readonly number[] {
    const { linkables } = this;
    const all = this.indicesOf(key);
    if (all.length === 1 && linkables[all[0]].isFunction) return all;
    const functions = all.filter((index) => linkables[index].isFunction);
    const own = functions.filter((index) => linkables[index].unit === caller.unit && !linkables[index].replaceable);
    if (own.length > 0) return own;
    // A name that the user both declares and defines is not the library's.
    const users = functions.filter((index) => !linkables[index].model);
    return users.length > 0 && !caller.model && caller.interface.imports.includes(key) ? users : functions;
  }

  references(linkable: Linkable): References {
    let found = this.table.references.get(linkable);
    if (!found) {
      const { calls, graph, imports, foreign } = linkable.interface;
      const loads = calls.some(({ callee }) => typeof callee === 'string' && LOADERS.has(callee));
      found = {
        called: calls.map(({ callee }) => (typeof callee === 'string' ? this.called(callee, linkable) : NONE)),
        used: graph.anchors.flatMap(({ name }) => this.indicesOf(name)),
        foreign: foreign || loads || (!linkable.model && !imports.every((key) => this.isDefined(key))),
      };
      this.table.references.set(linkable, found);
    }
    return found;
  }

  private indicesOf(key: string): readonly number[] {
    return this.table.defined.get(this.canonical(key)) ?? NONE;
  }
}

function isExternalKey(key: string): boolean {
  return !key.includes('@');
}
