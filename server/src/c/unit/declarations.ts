// The top-level declarations of one unit, each read when one of its names is first asked for.
//
// A reading notes which other readings it saw. It is reused, by a later version of the unit or by another unit, wherever
// those names lead to the same declarations, all the way down. So equal records are one object, and a changed record is a new one.
// A tag means its definition even ahead of it; that definition is put off until its layout is needed, which breaks cycles.
import { Reader, tagKey, type Binding, type NameKey, type Surroundings } from '../parser/reader';
import { readTopLevel, type Entity } from '../parser/top-level';
import type { Run } from '../preprocessor/output';
import { spell } from '../preprocessor/tokens';
import { composite } from '../typing/compare';
import { newRecord, type Layout } from '../typing/construct';
import { symbol } from '../typing/nodes';
import type { Unreadable } from '../unreadable';
import { guarded } from './guard';
import { headLength, summarize } from './summary';

/** What one declaration declares. It holds nothing of the unit it was read for. */
export class Reading {
  /** Typedefs, tags and enumerators. */
  readonly bindings = new Map<NameKey, Binding>();
  readonly entities: Entity[] = [];
  problems: readonly Unreadable[] = [];
  /** It was given up part way. */
  failed = false;
  /** The names it asked for, each with the readings that answered. */
  readonly seen: { readonly key: NameKey; readonly readings: readonly Reading[] }[] = [];
  private byName: Map<NameKey, Entity[]> | undefined;

  constructor(readonly run: Run) {}

  /** Once it is read. */
  entitiesNamed(key: NameKey): readonly Entity[] {
    const { entities, run: { tokens } } = this;
    if (entities.length <= 1) return entities.length === 1 && tokens[entities[0].name] === key ? entities : [];
    if (!this.byName) {
      this.byName = new Map();
      for (const entity of entities) this.byName.set(tokens[entity.name], [...this.byName.get(tokens[entity.name]) ?? [], entity]);
    }
    return this.byName.get(key) ?? [];
  }
}

/** A declaration at its place in the unit. */
export interface Slot {
  readonly run: Run;
  readonly position: number;
  reading: Reading | undefined;
}

/** What units can share readings in: one target and dialect, with all headers found or not. */
export interface Dialect extends Omit<Surroundings, 'lookup'> {
  readonly readings: WeakMap<Run, Reading[]>;
}

/** Kept per declaration. They differ when a struct is complete in one unit and not in the next. */
const READINGS_KEPT = 6;
/** Readings that wait for each other on the stack. Beyond this, everything earlier is read in order, which needs no stack. */
const MAX_WAITING = 64;
const NONE: readonly Slot[] = [];

export class Declarations {
  readonly slots: readonly Slot[];
  private readonly byName = new Map<NameKey, Slot[]>();
  private readonly putOff = new Map<Slot, Reading>();
  /** Readings that are known not to hold in this unit. */
  private readonly stale = new WeakSet<Reading>();
  private waiting = 0;

  constructor(runs: readonly Run[], private readonly dialect: Dialect) {
    this.slots = runs.map((run, position) => {
      const slot: Slot = { run, position, reading: undefined };
      for (const key of summarize(run).names) {
        const others = this.byName.get(key);
        if (!others) this.byName.set(key, [slot]);
        else if (key > 0) others.push(slot);
      }
      return slot;
    });
  }

  /** Takes over what still holds of the unit's last version, ahead of any other unit's readings. */
  inherit(earlier: Declarations): void {
    const readings = new Map<Run, Reading>();
    for (const { run, reading } of earlier.slots) if (reading && !readings.has(run)) readings.set(run, reading);
    for (const slot of this.slots) {
      const reading = slot.reading ? undefined : readings.get(slot.run);
      if (reading) this.adopt(slot, reading);
    }
  }

  /** The declarations that may declare `key`; for a tag, its definition. */
  named(key: NameKey): readonly Slot[] {
    return this.byName.get(key) ?? NONE;
  }

  /** The reading of a declaration, with every record that it leads to complete. */
  read(slot: Slot): Reading {
    const reading = this.readNow(slot);
    if (this.putOff.size > 0) for (const other of this.putOff.keys()) this.readNow(other);
    return reading;
  }

  private visible(key: NameKey, position: number): readonly Slot[] {
    const slots = this.named(key);
    return key < 0 || slots.length === 0 || slots[slots.length - 1].position < position
      ? slots
      : slots.filter((slot) => slot.position < position);
  }

  /** Gives `slot` an existing reading, and the same for all that this one saw; or changes nothing. */
  private adopt(slot: Slot, candidate: Reading): boolean {
    const taken = [slot];
    /** For each slot taken, the index of the one that saw it. */
    const seenBy = [-1];
    slot.reading = candidate;
    for (let index = 0; index < taken.length; index++) {
      const { reading, position } = taken[index];
      const holds = !this.stale.has(reading!) && reading!.seen.every(({ key, readings }) => {
        const slots = this.visible(key, position);
        return slots.length === readings.length && slots.every((other, i) => {
          if (other.reading || other.run !== readings[i].run) return other.reading === readings[i];
          other.reading = readings[i];
          seenBy.push(index);
          return taken.push(other);
        });
      });
      if (holds) continue;
      for (let culprit = index; culprit >= 0; culprit = seenBy[culprit]) this.stale.add(taken[culprit].reading!);
      for (const other of taken) other.reading = undefined;
      return false;
    }
    return true;
  }

  /** The slot's reading, of which only the records may exist so far. */
  private open(slot: Slot): Reading {
    if (slot.reading || this.dialect.readings.get(slot.run)?.some((candidate) => this.adopt(slot, candidate))) return slot.reading!;
    const reading = (slot.reading = new Reading(slot.run));
    for (const { tag, union } of summarize(slot.run).records) {
      const type = newRecord(union, spell(tag), true);
      (type.record as Layout).pending = () => this.readNow(slot);
      reading.bindings.set(tagKey(tag), { kind: 'type', type });
    }
    this.putOff.set(slot, reading);
    return reading;
  }

  private readNow(slot: Slot): Reading {
    const reading = this.open(slot);
    if (!this.putOff.has(slot)) return reading;
    if (this.waiting >= MAX_WAITING) this.readAllBefore(slot);
    if (!this.putOff.delete(slot)) return reading;
    this.waiting++;
    this.parse(slot, reading);
    this.waiting--;
    this.dialect.readings.set(slot.run, [reading, ...(this.dialect.readings.get(slot.run) ?? []).slice(0, READINGS_KEPT - 1)]);
    return reading;
  }

  private readAllBefore({ position }: Slot): void {
    const { waiting } = this;
    this.waiting = 0;
    for (let earlier = 0; earlier < position; earlier++) this.readNow(this.slots[earlier]);
    this.waiting = waiting;
  }

  private parse({ run, position }: Slot, reading: Reading): void {
    const { grammar, machine, incomplete } = this.dialect;
    const r = new Reader(run, headLength(run), { grammar, machine, incomplete, lookup: (key) => this.lookup(key, position, reading) });
    for (const [key, binding] of reading.bindings) {
      if (binding.kind === 'type' && binding.type.kind === 'record') (binding.type.record as Layout).pending = undefined;
      r.declare(key, binding, 0);
    }
    guarded(r, () => readTopLevel(r, reading.entities), () => (reading.failed = true));
    for (const { key, binding, level } of r.declared) {
      if (level === 0 && binding.kind !== 'global' && !reading.bindings.has(key)) reading.bindings.set(key, binding);
    }
    reading.problems = r.problems;
  }

  private lookup(key: NameKey, position: number, asker: Reading): Binding | undefined {
    const slots = this.visible(key, position);
    const isRecord = (slot: Slot) => key < 0 && summarize(slot.run).records.some(({ tag }) => tagKey(tag) === key);
    const readings = slots.map((slot) => (isRecord(slot) ? this.open(slot) : this.readNow(slot)));
    asker.seen.push({ key, readings });
    const bound = readings.find(({ bindings }) => bindings.has(key));
    if (bound || key < 0) return bound?.bindings.get(key);
    // Only its type matters here, in `sizeof` or `typeof`.
    const types = readings.flatMap((reading) => reading.entitiesNamed(key)).map(({ type }) => type);
    return types.length > 0 ? { kind: 'global', symbol: symbol(spell(key), spell(key), types.reduce(composite), true) } : undefined;
  }
}
