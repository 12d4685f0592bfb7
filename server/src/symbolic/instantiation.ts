// A callee's evaluation, applied at one call: its parameters become the arguments, its chain of stores goes on top of the caller's
// memory, and each read that it could not finish is taken up again there. That is what makes it right for aliased arguments.
import type { CallSite, Region } from '../program/facts';
import type { Storage } from './api';
import type { Evaluation } from './evaluation';
import { EVERYTHING, read, settled, STRING_LENGTH, type Clobber, type Extent, type Memory, type Source } from './memory';
import { substitution } from './operators';
import { accessible, storageOf, type Leaf } from './places';
import type { Round, Step } from './state';
import type { Term } from './term';
import { once, remembered, type Universe } from './universe';

export interface Application {
  readonly site: CallSite;
  readonly step: Step;
  /** By parameter; the result's address is at -1. */
  readonly argument: (index: number) => Term;
  /** What the graphs say the call may write. */
  readonly clobber: Clobber;
}

export class Instantiation {
  readonly term: (calleeTerm: Term) => Term;
  /** What the callee makes is born from this time on. */
  readonly since: number;
  private readonly memories = new Map<Memory, Memory>();
  private rounds: Map<Round, Round> | undefined;
  /** The callee's name for each of its objects. */
  private originals: Map<Term, Term> | undefined;

  /** Without an `application`, the callee is a global's initialiser. */
  constructor(
    private readonly universe: Universe,
    readonly callee: Evaluation,
    private readonly before: Memory,
    readonly application?: Application,
  ) {
    this.since = application ? universe.tick() : 0;
    if (application) universe.clock += callee.duration;
    this.term = substitution(universe.terms, (atom) => this.atom(atom));
  }

  private time(calleeTime: number): number {
    return this.application ? this.since + Math.min(calleeTime, this.callee.duration) : 0;
  }

  private atom(atom: Term): Term {
    const { universe } = this;
    const { meaning, initial } = atom.atom!;
    const changes = { time: this.time(atom.time), region: undefined, origin: undefined };
    universe.steps++;
    switch (meaning.kind) {
      case 'parameter': return this.application!.argument(meaning.index);
      case 'load': return read(universe, this.memory(meaning.memory), this.term(meaning.address), meaning.type);
      case 'length': return read(universe, this.memory(meaning.memory), this.term(meaning.address), STRING_LENGTH);
      case 'object': {
        const { storage } = meaning;
        if (storage.kind === 'string') return universe.literal(storage);
        const own = { ...meaning, storage: this.storage(storage), replaces: meaning.replaces?.map(this.term) };
        const object = storage.kind === 'global' ? universe.global(storage.symbol) : universe.copy(atom, { ...changes, meaning: own });
        (this.originals ??= new Map()).set(object, atom);
        return object;
      }
      default: return universe.copy(atom, { ...changes, initial: initial && (() => this.term(initial())) });
    }
  }

  private storage(storage: Storage): Storage {
    return 'calls' in storage && this.application ? { ...storage, calls: [this.application.site, ...storage.calls] } : storage;
  }

  /** The callee's result. What it makes and returns lies in the region that the graphs give the call. */
  result(region: () => Region): Term {
    const { universe } = this;
    const result = this.term(this.callee.result());
    for (const { address, base } of accessible(universe, result)) {
      if (!base || base.time < this.since || base.atom!.meaning.kind === 'load') continue;
      base.atom!.region ??= address === base ? region : () => universe.regions.shift(region(), 0, 1);
    }
    return result;
  }

  round(round: Round): Round {
    return remembered((this.rounds ??= new Map()), round, () => ({
      counter: this.term(round.counter),
      first: this.time(round.first),
      last: this.time(round.last),
    }));
  }

  memory(memory: Memory): Memory {
    if (memory.kind === 'entry' && memory.time === 0) return this.before;
    return remembered(this.memories, memory, () => ({ kind: 'pending', time: 0, instantiation: this, original: memory, translated: undefined }));
  }

  private extent({ address, size, array }: Extent): Extent {
    return { address: this.term(address), size: this.term(size), array: array && { address: this.term(array.address), size: array.size } };
  }

  private source(source: Source | undefined): Source | undefined {
    return source && { step: source.step, via: [this, ...source.via] };
  }

  translate(memory: Memory): Memory {
    const { term, universe } = this;
    const time = this.time(memory.time);
    universe.steps++;
    if (memory.kind === 'pending') return this.memory(settled(memory));
    // A window starts somewhere inside its function.
    if (memory.kind === 'entry') return { kind: 'havoc', previous: this.before, since: this.since, time, damage: () => EVERYTHING };
    if (memory.kind === 'join') {
      const arms = memory.arms.map((arm) => this.memory(arm));
      return { kind: 'join', arms, gate: (arm) => term(memory.gate(arm)), fork: this.memory(memory.fork), since: this.time(memory.since), time };
    }
    const previous = this.memory(memory.previous);
    switch (memory.kind) {
      case 'store':
        return {
          kind: 'store',
          previous,
          time,
          extent: this.extent(memory.extent),
          source: this.source(memory.source),
          value: () => term(memory.value()),
          type: memory.type,
        };
      case 'copy':
        return {
          kind: 'copy',
          previous,
          time,
          extent: this.extent(memory.extent),
          source: this.source(memory.source),
          from: term(memory.from),
        };
      case 'fill':
        return {
          kind: 'fill',
          previous,
          time,
          extent: this.extent(memory.extent),
          source: this.source(memory.source),
          byte: term(memory.byte),
        };
      case 'birth': return { kind: 'birth', previous, time, object: term(memory.object) };
      case 'exit': return previous;
      case 'call':
        return {
          kind: 'call',
          previous,
          time,
          since: this.time(memory.since),
          clobber: this.clobber([memory.clobber]),
          after: this.memory(memory.after),
        };
      case 'havoc': {
        const damage = once(() => {
          const { extents, clobbers } = memory.damage();
          return { extents: extents.map((extent) => this.extent(extent)), clobbers: clobbers.length > 0 ? [this.clobber(clobbers)] : [] };
        });
        const since = memory.since === Infinity ? Infinity : this.time(memory.since);
        return { kind: 'havoc', previous, time, since, damage, source: this.source(memory.source) };
      }
    }
  }

  /** A place is safe when the whole call spares it, or when the callee has a name for it that its own clobbers spare. */
  private clobber(clobbers: readonly Clobber[]): Clobber {
    return (place, size) => {
      const { base } = place;
      if (!base) return true;
      if (base.time < this.since && !this.application?.clobber(place, size)) return false;
      return this.namesOf(place, base).every((name) => clobbers.some((clobber) => clobber(name, size)));
    };
  }

  private namesOf({ address }: Leaf, base: Term): Leaf[] {
    const { terms } = this.universe;
    const inner = this.callee.universe.terms;
    const original = storageOf(base) && this.originals?.get(base);
    const pairs = original ? [[original, base]] : [];
    this.callee.parameters.forEach(
      (parameter, index) => parameter.atom!.pointer && this.application && pairs.push([parameter, this.application.argument(index)]),
    );
    return pairs.flatMap(([name, value]) => {
      const offset = terms.subtract(address, value);
      return offset.kind === 'constant' ? [{ condition: inner.true, address: inner.plus(name, offset.value), base: name }] : [];
    });
  }
}
