// Closure contexts. A loop's body is first evaluated with an atom for all that it reads at the head (the probe), which gives each
// location's value after a round in terms of those before it. This file solves these recurrences for the round counter k:
// exactly where they are linear, quadratic or geometric, and otherwise by keeping what it can: the object, the stride, the last rounds.
import type { CType } from '../c/types';
import type { Region } from '../program/facts';
import { gcd } from './integers';
import { read, readKey, settled, type Clobber, type Damage, type Extent, type Memory } from './memory';
import { operate, replacing, substitution, wrap } from './operators';
import { factsOf } from './path';
import { alternatives, baseOf, regionOf } from './places';
import { anyOf, type State } from './state';
import { atomsOf, constantPart, Contains, forEachSummand, type Term } from './term';
import { HIGHEST_ADDRESS, remembered, WIDENED, type Universe } from './universe';

/** The alternatives followed in what a round leaves in a location. */
const MOST_UPDATES = 12;
const HEAVIEST_SOLUTION = 100;

/** A register or a memory location. */
export interface Cell {
  /** Its value on entering the loop. */
  readonly initial: Term;
  /** Its value after a round of the probe. */
  readonly next: Term;
}

export interface Probe {
  /** The probe's atoms are born from this time on. */
  readonly time: number;
  readonly entry: State;
  readonly memory: Memory;
  /** The state that goes round again. */
  readonly back: State;
  readonly registerCell: (atom: Term) => Cell | undefined;
}

export class Recurrences {
  readonly counter: Term;
  /** When the values at the head of the real round are born. */
  readonly time: number;
  private readonly cells = new Map<Term, Cell | null>();
  private readonly closedForms = new Map<Term, Term | null>();
  private readonly values = new Map<Term, Term>();
  private readonly drifts = new Map<Term, Term>();
  private readonly pasts: ((term: Term) => Term)[] = [];
  private readonly repeats: readonly Term[];
  private readonly loaded: readonly Term[];

  constructor(private readonly universe: Universe, private readonly probe: Probe) {
    this.time = universe.tick();
    this.counter = universe.number({ kind: 'counter' }, 0n, HIGHEST_ADDRESS, this.time);
    this.repeats = factsOf(probe.back.path, probe.entry.path);
    this.loaded = [...(probe.memory.reads?.values() ?? [])];
  }

  private isInvariant(term: Term): boolean {
    return term.time < this.probe.time;
  }

  /** Whether only the counter varies in it. */
  private isClosed(term: Term): boolean {
    return atomsOf(term).every((atom) => atom === this.counter || this.isInvariant(atom));
  }

  /** Puts in the closed forms that exist. */
  private express(term: Term): Term {
    return substitution(this.universe.terms, (atom) => this.closedForm(atom) ?? atom, this.probe.time)(term);
  }

  private at(term: Term, round: Term): Term {
    return replacing(this.universe.terms, this.counter, round)(term);
  }

  private cell(atom: Term): Cell | undefined {
    const { universe, probe } = this;
    const { meaning } = atom.atom!;
    return remembered(this.cells, atom, () => {
      if (meaning.kind !== 'load' || meaning.memory !== probe.memory) return probe.registerCell(atom) ?? null;
      const address = this.express(meaning.address);
      if (!this.isInvariant(address)) return null;
      return {
        initial: read(universe, probe.entry.memory, address, meaning.type),
        next: read(universe, probe.back.memory, meaning.address, meaning.type),
      };
    }) ?? undefined;
  }

  private closedForm(atom: Term): Term | undefined {
    if (!this.closedForms.has(atom)) {
      this.closedForms.set(atom, null);
      const cell = this.cell(atom);
      this.closedForms.set(atom, (cell && this.solve(atom, cell)) ?? null);
    }
    return this.closedForms.get(atom) ?? undefined;
  }

  private solve(atom: Term, { initial, next: raw }: Cell): Term | undefined {
    const { terms, solver } = this.universe;
    const { counter } = this;
    if (raw === atom) return initial;
    if (raw.weight > HEAVIEST_SOLUTION) return undefined;
    const next = this.express(raw);
    if (next === atom) return initial;
    if (this.isClosed(next)) return terms.choice(terms.zero(counter), initial, this.at(next, terms.plus(counter, -1n)));
    if (next.kind !== 'wrap') return this.solveExactly(atom, initial, next);
    const unwrapped = this.solveExactly(atom, initial, next.args[0]);
    if (!unwrapped) return undefined;
    const neverWraps = raw.kind === 'wrap' && solver.satisfiable(terms.not(terms.equal(raw, raw.args[0])), this.repeats) === 'no';
    // The first value is in the range of the location's type, which a narrower wrap does not cover.
    const wrapped = wrap(terms, unwrapped, next.value, next.low);
    if (neverWraps) return unwrapped;
    return next.low === atom.low && next.high === atom.high ? wrapped : terms.choice(terms.zero(counter), initial, wrapped);
  }

  /** For `next = factor * atom + rest`, where `rest` is invariant, or linear in the counter and the factor is 1. */
  private solveExactly(atom: Term, initial: Term, next: Term): Term | undefined {
    const { terms } = this.universe;
    const { counter } = this;
    const factor = coefficientIn(next, atom);
    const slope = coefficientIn(next, counter);
    const rest = terms.add(terms.add(next, atom, -factor), counter, -slope);
    if (!this.isInvariant(rest) || (atom.atom!.pointer && !isOffset(rest))) return undefined;
    if (factor === 1n) {
      const linear = terms.add(initial, operate(terms, 'multiply', rest, counter));
      if (slope === 0n) return linear;
      const triangle = operate(terms, 'divide', operate(terms, 'multiply', counter, terms.plus(counter, -1n)), terms.constant(2n));
      return terms.add(linear, triangle, slope);
    }
    if (factor < 2n || slope !== 0n) return undefined;
    const power = operate(terms, 'power', terms.constant(factor), counter);
    const series = operate(terms, 'divide', terms.plus(power, -1n), terms.constant(factor - 1n));
    return terms.add(operate(terms, 'multiply', initial, power), operate(terms, 'multiply', rest, series));
  }

  /** What a probe's atom stands for at the head of round k. */
  valueOf(atom: Term): Term {
    const { terms } = this.universe;
    return remembered(this.values, atom, () => {
      const cell = this.cell(atom);
      const unknown = (): Term => this.unknown(atom);
      if (!cell) return unknown();
      const closed = this.closedForm(atom);
      if (closed) return closed;
      const unset = (cell.initial.contains & Contains.undefined) !== 0;
      const drifted = unset ? undefined : this.drift(atom, cell, this.drifts);
      if (drifted) return drifted;
      const accumulates = !unset && !atom.atom!.pointer && atomsOf(cell.next).includes(atom);
      const unrolled = accumulates ? undefined : this.unrolled(atom, cell, 0);
      if (unrolled && unrolled.weight <= HEAVIEST_SOLUTION) return unrolled;
      const later = this.oneOfItsValues(atom) ?? (accumulates ? undefined : unknown());
      return later ? terms.choice(terms.zero(this.counter), cell.initial, later) : unknown();
    });
  }

  /** The value of a memory location at the head of round k. */
  solved(address: Term, type: CType): Term | undefined {
    if (!this.isInvariant(address) || type.size === Infinity) return undefined;
    const wanted = readKey(address, type);
    const atom = this.loaded.find(
      ({ atom }) => atom?.meaning.kind === 'load' && readKey(this.express(atom.meaning.address), atom.meaning.type) === wanted,
    )
      ?? read(this.universe, this.probe.memory, address, type);
    if (!atom.atom || !this.cell(atom)) return undefined;
    const value = this.valueOf(atom);
    return value.atom?.meaning === WIDENED && value.time === this.time ? undefined : value;
  }

  private unknown(atom: Term): Term {
    const cell = this.cell(atom);
    const { universe } = this;
    const region = (): Region => regionOf(universe, { condition: universe.terms.true, address: atom, base: atom });
    return universe.copy(atom, { meaning: WIDENED, time: this.time, region, origin: undefined, initial: cell && (() => cell.initial) });
  }

  /** The initial value plus a multiple of a stride, when every round only adds to it. Cells that move alike share the multiple. */
  private drift(atom: Term, { initial, next }: Cell, multiples: Map<Term, Term>): Term | undefined {
    const { universe } = this;
    const { terms } = universe;
    const updates = alternatives(terms, next, MOST_UPDATES, (choice) => atomsOf(choice).includes(atom));
    if (!updates?.every(({ value }) => coefficientIn(value, atom) === 1n && (!atom.atom!.pointer || baseOf(value) === atom))) return undefined;
    const steps = updates.map(({ value }) => terms.subtract(value, atom));
    let stride = 0n;
    for (const step of steps) {
      stride = gcd(stride, constantPart(step));
      forEachSummand(step, (_, coefficient) => void (stride = gcd(stride, coefficient)));
    }
    if (stride === 0n) return initial;
    const [falls, rises] = [steps.some((step) => step.low < 0n), steps.some((step) => step.high > 0n)];
    const motion = updates.reduce(
      (rest, { condition }, index) => terms.choice(condition, terms.exactQuotient(steps[index], stride)!, rest),
      terms.false,
    );
    const multiple = remembered(multiples, motion, () =>
      universe.number(WIDENED, falls ? -HIGHEST_ADDRESS : 0n, rises ? HIGHEST_ADDRESS : 0n, this.time),
    );
    multiple.atom!.initial = () => terms.false;
    return terms.add(initial, multiple, stride);
  }

  /** The value `ago` rounds before round k, as the round before that left it. Two rounds settle a value that every other round sets. */
  private unrolled(atom: Term, cell: Cell, ago: number): Term {
    const { terms } = this.universe;
    const unset = (cell.initial.contains & Contains.undefined) !== 0;
    const first = terms.equal(this.counter, terms.constant(BigInt(ago)));
    if (ago < (unset ? 2 : 1) && cell.next.weight <= HEAVIEST_SOLUTION) return terms.choice(first, cell.initial, this.past(ago + 1)(cell.next));
    if (unset) return terms.choice(first, cell.initial, this.unknown(atom));
    const any = this.oneOfItsValues(atom) ?? this.unknown(atom);
    return ago === 0 ? terms.choice(first, cell.initial, any) : any;
  }

  /** Turns the probe into the round `ago` rounds before round k. What that round allocated is a separate object. */
  private past(ago: number): (term: Term) => Term {
    const { universe } = this;
    const { terms } = universe;
    return (this.pasts[ago] ??= substitution(terms, (atom) => {
      const closed = this.closedForm(atom);
      if (closed) return this.at(closed, terms.plus(this.counter, BigInt(-ago)));
      const cell = this.cell(atom);
      if (cell) return this.drift(atom, cell, new Map()) ?? this.unrolled(atom, cell, ago);
      const { meaning } = atom.atom!;
      if (meaning.kind !== 'object') return meaning.kind === 'undefined' ? universe.copy(atom, { time: this.time }) : this.unknown(atom);
      return meaning.replaces ? this.unknown(atom) : universe.copy(atom, { time: this.time });
    }, this.probe.time));
  }

  /** When the rounds only copy between cells and assign invariants, or move pointers within their objects: any of those values. */
  private oneOfItsValues(start: Term): Term | undefined {
    const { universe } = this;
    const { terms } = universe;
    const values: Term[] = [];
    let moves = false;
    const reached = new Set([start]);
    for (const atom of reached) {
      const cell = this.cell(atom);
      const updates = cell && alternatives(terms, cell.next, MOST_UPDATES, () => true);
      if (!cell || !updates || cell.initial.contains & Contains.undefined) return undefined;
      values.push(cell.initial);
      for (const { value } of updates) {
        const source = value.atom ? value : start.atom!.pointer ? baseOf(value) : undefined;
        if (this.isInvariant(value)) values.push(value);
        else if (!source) return undefined;
        else {
          moves ||= source !== value;
          if (this.isInvariant(source)) values.push(source);
          else reached.add(source);
        }
      }
    }
    const any = anyOf(universe, values, this.time);
    if (!any || !moves) return any;
    const offset = universe.number(WIDENED, -HIGHEST_ADDRESS, HIGHEST_ADDRESS, this.time);
    const moved = alternatives(terms, any, MOST_UPDATES, () => true)?.map(({ value }) =>
      value === terms.false ? value : terms.add(value, offset),
    );
    return moved && anyOf(universe, moved, this.time);
  }

  private closedRepeats(): Term[] {
    return this.repeats
      .filter((fact) => fact.weight <= HEAVIEST_SOLUTION)
      .map((fact) => this.express(fact))
      .filter((fact) => this.isClosed(fact));
  }

  /** What reaching the head of round k implies: every earlier round went on. */
  invariant(): Term {
    const { terms } = this.universe;
    const { counter } = this;
    const facts = this.closedRepeats().flatMap((fact) => {
      const ends = [this.at(fact, terms.false), this.at(fact, terms.plus(counter, -1n))];
      const stop = fact.kind === 'not' ? this.root(fact.args[0]) : undefined;
      return stop ? [...ends, terms.or(terms.less(stop, terms.false), terms.atMost(counter, stop))] : ends;
    });
    return terms.or(terms.zero(counter), terms.and(...facts));
  }

  /** The round in which an equation that is linear in the counter holds. */
  private root(equation: Term): Term | undefined {
    const { terms } = this.universe;
    if (equation.kind !== 'zero') return undefined;
    const slope = coefficientIn(equation.args[0], this.counter);
    const rest = terms.add(equation.args[0], this.counter, -slope);
    return slope !== 0n && this.isInvariant(rest) ? terms.exactQuotient(rest, -slope) : undefined;
  }

  /** The trip count, for an exit whose path in the last round has these `facts`. */
  tripCount(facts: readonly Term[]): Term | undefined {
    const { terms } = this.universe;
    const repeats = this.closedRepeats();
    for (const fact of facts) {
      const root = this.root(fact);
      if (root) return root;
      const repeat = terms.not(fact);
      const bound = repeat.kind === 'not' ? repeat.args[0] : repeat;
      if (bound.kind !== 'atMostZero' || !repeats.includes(repeat)) continue;
      // The loop goes on while `slope * k + rest <= 0`, and this is the first round in which that fails.
      const form = bound === repeat ? bound.args[0] : terms.subtract(terms.true, bound.args[0]);
      const slope = coefficientIn(form, this.counter);
      const rest = terms.add(form, this.counter, -slope);
      if (slope <= 0n || !this.isInvariant(rest)) continue;
      const rounds = terms.plus(operate(terms, 'divide', terms.scale(rest, -1n), terms.constant(slope)), 1n);
      return terms.choice(terms.atMostZero(rest), rounds, terms.false);
    }
    return undefined;
  }

  /** All that any round may write. Its atoms stand for every round at once, so they are shared with no real one. */
  damage(): Damage {
    const { universe, probe } = this;
    const someRound = universe.copy(this.counter, {});
    const generalize = substitution(universe.terms, (atom) => {
      const closed = this.closedForm(atom);
      const cell = this.cell(atom);
      if (closed) return this.at(closed, someRound);
      return (cell && (this.drift(atom, cell, new Map()) ?? this.oneOfItsValues(atom))) ?? atom;
    }, probe.time);
    const extents: Extent[] = [];
    const clobbers: Clobber[] = [];
    const add = ({ address, size, array }: Extent): void => {
      extents.push({
        address: generalize(address),
        size: generalize(size),
        array: array && { address: generalize(array.address), size: array.size },
      });
    };
    const seen = new Set([probe.back.memory]);
    for (const link of seen) {
      const memory = settled(link);
      if (memory === probe.memory || memory.kind === 'entry') continue;
      if (memory.kind === 'join') for (const arm of memory.arms) seen.add(arm);
      else seen.add(memory.kind === 'call' ? memory.after : memory.previous);
      if ('extent' in memory) add(memory.extent);
      else if (memory.kind === 'havoc') {
        memory.damage().extents.forEach(add);
        clobbers.push(...memory.damage().clobbers);
      }
    }
    return { extents, clobbers };
  }
}

function coefficientIn(form: Term, atom: Term): bigint {
  if (form.kind !== 'sum') return form === atom ? 1n : 0n;
  return form.coefficients[form.args.indexOf(atom)] ?? 0n;
}

/** Adding it leaves a pointer in its object. */
const isOffset = (term: Term): boolean => !(term.kind === 'sum' ? term.args : [term]).some((part) => part.atom?.pointer);
