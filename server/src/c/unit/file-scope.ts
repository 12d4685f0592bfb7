// What each name means at file scope, for function bodies and initialisers: all of the unit's declarations of it, merged.
// In valid C a name has one meaning in the whole file, so the answer does not depend on who asks.
import { Trait } from '../parser/attributes';
import type { Binding, NameKey, Surroundings } from '../parser/reader';
import type { Grammar } from '../parser/shapes';
import type { Entity } from '../parser/top-level';
import { Word } from '../parser/words';
import type { PlacedRun } from '../preprocessor/output';
import { intern, spell } from '../preprocessor/tokens';
import type { CType } from '../types';
import { composite } from '../typing/compare';
import { arrayOf } from '../typing/construct';
import type { Machine } from '../typing/machine';
import { symbol } from '../typing/nodes';
import { Declarations, type Dialect, type Slot } from './declarations';

export interface Meaning {
  readonly binding: Binding | undefined;
  /** Those of all its declarations. */
  readonly traits: number;
  /** The declarations that give it a body or a value; without any, its first tentative definition. */
  readonly definers: readonly Slot[];
}

/** Functions of the C library that never return, for where their declaration does not say so. */
const NO_RETURN = new Set(['exit', '_exit', '_Exit', 'quick_exit', 'abort', 'longjmp', '_longjmp', 'siglongjmp'].map(intern));

export class FileScope implements Surroundings {
  readonly grammar: Grammar;
  readonly machine: Machine;
  readonly incomplete: boolean;
  readonly declarations: Declarations;
  private readonly system: readonly boolean[];
  private readonly meanings = new Map<NameKey, Meaning>();

  /** `weak` are the names that a pragma makes so. */
  constructor(readonly path: string, runs: readonly PlacedRun[], readonly dialect: Dialect, private readonly weak: ReadonlySet<NameKey>) {
    ({ grammar: this.grammar, machine: this.machine, incomplete: this.incomplete } = dialect);
    this.declarations = new Declarations(runs.map(({ run }) => run), dialect);
    this.system = runs.map(({ system }) => system);
  }

  lookup(key: NameKey): Binding | undefined {
    return this.meaning(key).binding;
  }

  meaning(key: NameKey): Meaning {
    let meaning = this.meanings.get(key);
    if (!meaning) this.meanings.set(key, (meaning = this.merge(key)));
    return meaning;
  }

  meaningOf(name: string): Meaning {
    return this.meaning(intern(name));
  }

  /** The key of the symbol that the linker knows as `name`. */
  keyOf(name: string): string {
    const { binding } = this.meaningOf(name);
    return binding?.kind === 'global' ? binding.symbol.key : name;
  }

  private merge(key: NameKey): Meaning {
    const entities: Entity[] = [];
    const definers: Slot[] = [];
    let tentative: Slot | undefined;
    let system = false;
    for (const slot of this.declarations.named(key)) {
      const reading = this.declarations.read(slot);
      const binding = reading.bindings.get(key);
      if (binding && entities.length === 0) return { binding, traits: 0, definers };
      for (const entity of reading.entitiesNamed(key)) {
        entities.push(entity);
        system ||= this.system[slot.position];
        if (entity.parameters || entity.initializer) definers.push(slot);
        else if (isTentative(entity)) tentative ??= slot;
      }
    }
    if (entities.length === 0) return { binding: undefined, traits: 0, definers };
    const name = spell(key);
    const traits = entities.reduce((all, { attributes }) => all | attributes.traits, this.weak.has(key) ? Trait.Weak : 0);
    const external = entities.every(({ storage }) => storage !== Word.Static);
    let type: CType = entities.map((entity) => entity.type).reduce(composite);
    if (tentative && definers.length === 0) {
      definers.push(tentative);
      if (type.kind === 'array' && type.length === undefined && !type.variable) type = arrayOf(type.element, 1);
    }
    // The C library renames `scanf` and `fopen` for the linker, and the models know them by their plain names.
    const label = system ? undefined : entities.find(({ attributes }) => attributes.label)?.attributes.label;
    const noReturn = (traits & Trait.NoReturn) !== 0 || (external && definers.length === 0 && type.kind === 'function' && NO_RETURN.has(key));
    const flags = { system, noReturn, returnsTwice: (traits & Trait.ReturnsTwice) !== 0 };
    const linked = external ? label ?? name : `${name}@${this.path}`;
    return { binding: { kind: 'global', symbol: symbol(linked, name, type, external, flags) }, traits, definers };
  }
}

export function isTentative({ type, storage, initializer, attributes }: Entity): boolean {
  return type.kind !== 'function' && storage !== Word.Extern && !initializer && attributes.alias === undefined;
}
