// What the parts of one evaluation share: its terms, its objects, a clock that orders their births, and its step count.
import type { GlobalSymbol } from '../c/syntax';
import type { CType } from '../c/types';
import type { Call, Variable } from '../ir/ir';
import type { Procedure, ProgramFacts, Region, Regions } from '../program/facts';
import type { Storage } from './api';
import { rangeOf } from './arithmetic';
import type { Memory } from './memory';
import type { Leaf } from './places';
import { Solver } from './solver';
import type { Atom, Meaning, Term } from './term';
import { Terms } from './terms';

/** Inputs and globals are there at time 0, so no input points to a local. */
const LOCALS_BORN = 1;
export const BODY_STARTS = 2;
export const HIGHEST_ADDRESS = (1n << 64n) - 1n;
export const FREE: Meaning = { kind: 'free' };
export const WIDENED: Meaning = { kind: 'widened' };

type ObjectMeaning = Extract<Meaning, { kind: 'object' }>;

export class Universe {
  readonly terms = new Terms();
  readonly solver = new Solver();
  readonly leaves = new Map<Term, readonly Leaf[]>();
  readonly leafRegions = new Map<Term, Region>();
  /** The first call that gave each result. */
  readonly results = new Map<Term, Call>();
  clock = BODY_STARTS;
  steps = 0;
  /** The reads from memory now under way, one within another. */
  nesting = 0;
  /** Some read was cut short by `limit`. */
  exhausted = false;
  private readonly objects = new Map<Variable | Storage | string, Term>();
  private readonly madePointers = new Map<Term, Term>();
  private graphs: Regions | undefined;

  /** Past `limit` steps, reads from memory stop looking back. */
  constructor(
    readonly program: ProgramFacts,
    readonly procedure: Procedure,
    public limit: number,
    /** For finding bugs, not for proofs: pointers from outside that nothing ties together are taken to be apart. */
    readonly presumesApart: boolean,
    /** The memory in which a global holds what its initialiser gives it, where that is known. */
    readonly initialMemory: (global: Term) => Memory | undefined,
  ) {}

  get regions(): Regions {
    return (this.graphs ??= this.program.regions(this.procedure));
  }

  tick(): number {
    return ++this.clock;
  }

  /** Lets a later question take `steps` more. */
  allow(steps: number): void {
    this.limit = this.steps + steps;
  }

  fresh(meaning: Meaning, type: CType, region?: () => Region, time = this.tick()): Term {
    const { low, high } = rangeOf(type);
    const pointer = type.kind === 'pointer' || type.kind === 'unknown';
    return this.terms.atom({ meaning, pointer, time, region: pointer ? region : undefined, origin: undefined, initial: undefined }, low, high);
  }

  number(meaning: Meaning, low: bigint, high: bigint, time = this.tick()): Term {
    return this.terms.atom({ meaning, pointer: false, time, region: undefined, origin: undefined, initial: undefined }, low, high);
  }

  /** A new unknown condition. */
  flip(meaning: Meaning, time = this.tick()): Term {
    return this.terms.zero(this.number(meaning, 0n, 1n, time));
  }

  /** Another unknown like `atom`, which may belong to another universe. */
  copy(atom: Term, changes: Partial<Atom>): Term {
    const { meaning, pointer, time, region, origin, initial } = atom.atom!;
    return this.terms.atom(Object.assign({ meaning, pointer, time, region, origin, initial }, changes), atom.low, atom.high);
  }

  object(meaning: ObjectMeaning, time: number, region?: () => Region, mayBeNull = false): Term {
    return this.terms.atom({ meaning, pointer: true, time, region, origin: undefined, initial: undefined }, mayBeNull ? 0n : 1n, HIGHEST_ADDRESS);
  }

  local(variable: Variable): Term {
    return remembered(this.objects, variable, () => {
      const storage = { kind: 'local', procedure: this.procedure, variable } as const;
      return this.object({ kind: 'object', storage, size: variable.type.size || undefined }, LOCALS_BORN, () => this.regions.variable(variable));
    });
  }

  global(symbol: GlobalSymbol): Term {
    return remembered(this.objects, this.program.canonicalKey(symbol), () => {
      // A symbol without a definition may be a weak one, whose address is null.
      const mayBeNull = !symbol.system && this.program.definitions(symbol).length === 0;
      const meaning = { kind: 'object', storage: { kind: 'global', symbol }, size: symbol.type.size || undefined } as const;
      return this.object(meaning, 0, () => this.regions.global(symbol), mayBeNull);
    });
  }

  literal(storage: Extract<Storage, { kind: 'string' }>, region?: () => Region): Term {
    return remembered(this.objects, storage, () => this.object({ kind: 'object', storage, size: storage.size }, 0, region));
  }

  /** The pointer made from an integer that does not visibly come from one. */
  pointerFrom(integer: Term, type: CType, region?: () => Region): Term {
    return remembered(this.madePointers, integer, () => this.fresh(WIDENED, type, region, integer.time));
  }
}

export function once<T>(compute: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= compute());
}

export function remembered<K, V>(cache: { get(key: K): V | undefined; set(key: K, value: V): unknown }, key: K, compute: () => V): V {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, (value = compute()));
  return value;
}
