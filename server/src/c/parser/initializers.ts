// Flattens an initialiser into values at byte offsets. A stack of cursors stands for C's "current object":
// designators set it, and a value that is no aggregate itself descends into one (brace elision).
import { MAX_RANGE_COPIES } from '../limits';
import type { Expression, Initializer } from '../syntax';
import type { CType, Field } from '../types';
import { compatibleValues } from '../typing/compare';
import { evaluate } from '../typing/constants';
import { arrayOf, componentOf, hasKnownSize, isVector, layoutOf, vary } from '../typing/construct';
import { convertTo, decay } from '../typing/operators';
import { Unreadable } from '../unreadable';
import { readConstant, readOperand } from './expressions';
import type { Reader } from './reader';
import { Word } from './words';

/** The next member or element of an aggregate that lies at `offset`. */
interface Cursor {
  readonly type: CType;
  readonly offset: number;
  index: number;
}

/** A range designator: the value is read for its last element, and copied to `count` elements before that. */
interface Repeat {
  readonly count: number;
  readonly stride: number;
}

/** Reads a braced list or an expression. The result's type has the length that an array without one gets from it. */
export function readInitializer(r: Reader, type: CType): { type: CType; initializers: Initializer[] } {
  const flattener = new Flattener(r, false);
  return { type: flattener.read(type), initializers: flattener.initializers.slice() };
}

/** The type that `readInitializer` would give. Only the values that bear on the length are read. */
export function measureInitializer(r: Reader, type: CType): CType {
  return new Flattener(r, true).read(type);
}

function isAggregate(type: CType): boolean {
  return type.kind === 'array' || type.kind === 'record' || isVector(type);
}

/** Whether `value` initialises all of an object of `type`, and not just its first scalar. */
function fills(type: CType, value: Expression): boolean {
  if (type.kind === 'array') {
    return type.element.kind === 'integer' ? value.kind === 'string' : value.kind === 'compound' && compatibleValues(type, value.type);
  }
  return !isAggregate(type) || compatibleValues(type, value.type);
}

class Flattener {
  initializers: Initializer[] = [];
  /** The end of the furthest value so far: only below it can an earlier value be overridden. */
  private reach = 0;
  /** The offsets of the first `indexed` values. */
  private starts: Set<number> | undefined;
  private indexed = 0;
  private copies = 0;
  /** For each union type and offset, the member that was designated last. */
  private unions: Map<readonly Field[], Map<number, number>> | undefined;
  /** A designator could not be placed, so the length of the outermost array is not known. */
  private lost = false;

  constructor(private readonly r: Reader, private readonly measuring: boolean) {}

  read(type: CType): CType {
    const length = this.r.peek() === Word.OpenBrace ? this.readList(type, 0, undefined) : this.emit(type, 0, undefined, readOperand(this.r));
    if (type.kind !== 'array' || type.length !== undefined || type.variable) return type;
    return this.lost ? vary(type, { variable: true }) : arrayOf(type.element, length);
  }

  /** Gives the number of elements, for an array. */
  private emit(type: CType, offset: number, bits: Field['bits'], value: Expression): number {
    const m = this.r.machine;
    if (type.kind !== 'array') {
      this.initializers.push({ offset, type, bits, value: convertTo(m, value, type) });
      this.reach = Math.max(this.reach, offset + type.size);
      return 1;
    }
    if (value.type.kind !== 'array') {
      if (value.type.kind !== 'unknown' && value.kind !== 'convert') throw new Unreadable('an array needs braces or a string', value.first);
      this.emitAnywhere(offset, value);
      return 0;
    }
    const length = value.type.length ?? 0;
    const sized = type.length === undefined ? arrayOf(type.element, length) : type;
    this.initializers.push({ offset, type: sized, bits, value });
    this.reach = Math.max(this.reach, offset + sized.size);
    return length;
  }

  /** A value whose place in the object at `offset` is not known. */
  private emitAnywhere(offset: number, value: Expression): void {
    this.lost = true;
    this.initializers.push({ offset, type: this.r.machine.unknown, bits: undefined, value: decay(this.r.machine, value) });
  }

  /** Gives the number of elements, for an array. */
  private readList(type: CType, offset: number, bits: Field['bits']): number {
    const { r } = this;
    const close = r.enter(Word.OpenBrace);
    const root: Cursor = { type, offset, index: 0 };
    const cursors = [root];
    let placed = type.kind !== 'unknown' && (type.kind !== 'record' || layoutOf(type).fields !== undefined);
    let length = 0;
    while (r.at < close) {
      const repeats: Repeat[] = [];
      if (this.atDesignator()) placed = this.readDesignators(cursors, repeats);
      while (cursors.length > 1 && !this.target(cursors[cursors.length - 1])) {
        cursors.pop();
        advance(cursors[cursors.length - 1]);
      }
      if (!placed || (isAggregate(type) && !this.target(root) && !hasKnownSize(type))) {
        this.readUnplaced(offset);
      } else if (!isAggregate(type)) {
        if (root.index++ > 0) this.skipElement(close);
        else if (r.peek() === Word.OpenBrace) this.readList(type, offset, bits);
        else this.emit(type, offset, bits, readOperand(r));
      } else if (type.kind === 'array' && type.element.kind === 'integer' && root.index === 0 && this.atString()) {
        length = this.readCharacters(root);
      } else if (this.target(cursors[cursors.length - 1])) {
        length = Math.max(length, root.index + 1);
        const start = this.initializers.length;
        this.readElement(cursors, close);
        for (const repeat of repeats) this.repeat(start, repeat);
      } else {
        this.skipElement(close);
      }
      if (r.at < close) r.expect(Word.Comma, '`,` or `}`');
    }
    r.leave(close);
    return length;
  }

  private atDesignator(): boolean {
    const { r } = this;
    return r.peek() === Word.Dot || r.peek() === Word.OpenBracket || (r.peek() === Word.Name && r.peek(1) === Word.Colon);
  }

  private atString(): boolean {
    let { at } = this.r;
    while (this.r.words[at] === Word.OpenParen) at++;
    return this.r.words[at] === Word.String;
  }

  /** `{ "text" }`, or a first element such as `"text"[0]`. */
  private readCharacters(root: Cursor): number {
    const value = readOperand(this.r);
    if (value.type.kind !== 'integer') {
      root.index = Infinity;
      return this.emit(root.type, root.offset, undefined, value);
    }
    this.emit(elementOf(root.type), root.offset, undefined, value);
    return (root.index = 1);
  }

  private skipElement(close: number): void {
    this.r.at = this.r.find(this.r.at, close, Word.Comma);
  }

  private readUnplaced(offset: number): void {
    if (this.r.peek() === Word.OpenBrace) this.readList(this.r.machine.unknown, offset, undefined);
    else this.emitAnywhere(offset, readOperand(this.r));
  }

  /** What the cursor is at; undefined past the end. */
  private target({ type, offset, index }: Cursor): Field | undefined {
    if (type.kind === 'record') {
      const field = layoutOf(type).fields?.[index];
      return field && { type: field.type, offset: offset + field.offset, bits: field.bits };
    }
    const element = elementOf(type);
    const length = type.kind === 'array' ? type.length ?? Infinity : type.size / element.size;
    return index < length ? { type: element, offset: offset + index * element.size, bits: undefined } : undefined;
  }

  private readElement(cursors: Cursor[], close: number): void {
    const { r } = this;
    let target = this.target(cursors[cursors.length - 1])!;
    if (this.measuring && (r.peek() === Word.OpenBrace || !isAggregate(target.type))) {
      this.skipElement(close);
    } else if (r.peek() === Word.OpenBrace) {
      this.clear(target);
      this.readList(target.type, target.offset, target.bits);
    } else {
      const value = readOperand(r);
      while (!fills(target.type, value)) {
        // A value of unknown type may be the whole aggregate or its first scalar, which moves all that follow.
        if (value.type.kind === 'unknown' && value.kind !== 'global') {
          throw new Unreadable('a value of unknown type initialises an aggregate', value.first);
        }
        const cursor = { type: target.type, offset: target.offset, index: 0 };
        const inner = this.target(cursor);
        if (!inner && !hasKnownSize(target.type)) this.emitAnywhere(target.offset, value);
        if (!inner) return advance(cursors[cursors.length - 1]);
        if (cursor.type.kind === 'array' && cursor.type.variable) this.lost = true;
        cursors.push(cursor);
        target = inner;
      }
      this.emit(target.type, target.offset, target.bits, value);
    }
    advance(cursors[cursors.length - 1]);
  }

  /** Braces initialise all of a subobject anew. */
  private clear({ type, offset, bits }: Field): void {
    if (offset >= this.reach || bits || !hasKnownSize(type)) return;
    const end = offset + type.size;
    if (type.size < this.initializers.length && !this.startsWithin(offset, end)) return;
    this.initializers = this.initializers.filter((earlier) => earlier.offset < offset || earlier.offset + earlier.type.size > end
      || earlier.type.kind === 'unknown');
    this.indexed = 0;
  }

  /** Whether a value may start in the range. It spares a table that is designated out of order a search per row. */
  private startsWithin(start: number, end: number): boolean {
    const starts = (this.starts ??= new Set());
    while (this.indexed < this.initializers.length) starts.add(this.initializers[this.indexed++].offset);
    for (let offset = start; offset < end; offset++) if (starts.has(offset)) return true;
    return false;
  }

  /** A union forgets the value of one member when another is designated. */
  private chooseMember({ type, offset, index }: Cursor, members: readonly Field[]): void {
    let chosen = (this.unions ??= new Map()).get(members);
    if (!chosen) this.unions.set(members, (chosen = new Map()));
    if ((chosen.get(offset) ?? 0) !== index) this.clear({ type, offset });
    chosen.set(offset, index);
  }

  private repeat(start: number, { count, stride }: Repeat): void {
    const values = this.initializers.slice(start).filter(({ value }) => start > 0 || evaluate(value) !== 0n);
    if (this.r.function && values.some(({ value }) => this.mayHaveEffects(value))) {
      throw new Unreadable('a value with side effects under a range designator is not analysed', this.r.at - 1);
    }
    if ((this.copies += count * values.length) > MAX_RANGE_COPIES) {
      throw new Unreadable(`range designators stand for more than ${MAX_RANGE_COPIES} values`, this.r.at - 1, 'limit');
    }
    for (const { offset, type, bits, value } of values) {
      for (let back = 1; back <= count; back++) this.initializers.push({ offset: offset - back * stride, type, bits, value });
    }
  }

  /** Copies of a value are evaluated once each, but GNU C evaluates it once in all. */
  private mayHaveEffects({ first, last }: Expression): boolean {
    return this.r.words.subarray(first, last + 1).some((word, at, words) =>
      word === Word.Step || word === Word.Assign || word === Word.Update || (word === Word.OpenParen && words[at - 1] === Word.Name));
  }

  /** Gives false when the place is not known. */
  private readDesignators(cursors: Cursor[], repeats: Repeat[]): boolean {
    const { r } = this;
    cursors.length = 1;
    let placed = true;
    for (let first = true; first || r.peek() === Word.Dot || r.peek() === Word.OpenBracket; first = false) {
      const outer: Field | undefined = first || !placed ? undefined : this.target(cursors[cursors.length - 1]);
      if (outer) cursors.push({ type: outer.type, offset: outer.offset, index: 0 });
      const found = r.peek() === Word.OpenBracket ? this.readIndex(cursors[cursors.length - 1], repeats) : this.readMember(cursors);
      placed &&= found && (first || outer !== undefined);
    }
    r.accept(Word.Assign);
    return placed;
  }

  private readIndex(cursor: Cursor, repeats: Repeat[]): boolean {
    const { r } = this;
    const close = r.enter(Word.OpenBracket);
    const low = readConstant(r);
    const high = r.accept(Word.Ellipsis) ? readConstant(r) : low;
    r.leave(close);
    if (cursor.type.kind !== 'array' || low === undefined || high === undefined || low < 0n || high < low) return false;
    cursor.index = Number(high);
    if (high > low) repeats.unshift({ count: Number(high - low), stride: cursor.type.element.size });
    return true;
  }

  /** `.name`, or GNU's older `name:`. */
  private readMember(cursors: Cursor[]): boolean {
    const { r } = this;
    const dotted = r.accept(Word.Dot);
    const name = r.text(r.expect(Word.Name, "a member's name"));
    if (!dotted) r.at++;
    for (;;) {
      const cursor = cursors[cursors.length - 1];
      const fields = (cursor.type.kind === 'record' && layoutOf(cursor.type).fields) || [];
      const index = fields.findIndex(({ name: own, type }) =>
        (own ?? (type.kind === 'record' && layoutOf(type).member(name)?.name)) === name);
      if (index < 0) return false;
      cursor.index = index;
      if (cursor.type.kind === 'record' && cursor.type.record.union) this.chooseMember(cursor, fields);
      if (fields[index].name === name) return true;
      cursors.push({ type: fields[index].type, offset: cursor.offset + fields[index].offset, index: 0 });
    }
  }
}

function elementOf(type: CType): CType {
  return type.kind === 'array' ? type.element : componentOf(type) ?? type;
}

function advance(cursor: Cursor): void {
  cursor.index = cursor.type.kind === 'record' && cursor.type.record.union ? Infinity : cursor.index + 1;
}
