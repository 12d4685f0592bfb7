// Reads struct, union and enum specifiers. A member that cannot be read makes the layout a guess and spares the others.
import type { CType, IntegerType, RecordType } from '../types';
import { wrap } from '../typing/constants';
import { hasKnownSize, layoutOf, newRecord, vary } from '../typing/construct';
import { layOut, type Member } from '../typing/layout';
import { Attributes, readAttributes, Trait } from './attributes';
import { readDeclarator } from './declarators';
import { readConstant } from './expressions';
import { tagKey, type Reader } from './reader';
import { readSpecifiers } from './specifiers';
import { isTagKeyword, isTypeKeyword, Word } from './words';

/** `leading` are the attributes before the keyword, of which Microsoft's compiler gives the alignment to the record. */
export function readTagged(r: Reader, leading: Attributes): CType {
  const keyword: Word = r.words[r.at++];
  const attributes = new Attributes();
  if (r.machine.target === 'LLP64') attributes.aligned = leading.aligned;
  readAttributes(r, attributes);
  // `struct PACKED header {` with a macro we lack.
  if (r.peek() === Word.Name && r.peek(1) === Word.Name && r.peek(2) === Word.OpenBrace) {
    attributes.traits |= Trait.Guessed;
    r.at++;
  }
  const name = r.peek() === Word.Name ? r.at++ : -1;
  if (keyword === Word.Enum) return readEnum(r, name, attributes);
  const union = keyword === Word.Union;
  if (r.peek() !== Word.OpenBrace) return name < 0 ? r.expected('a tag or `{`') : mentionRecord(r, union, name);
  const earlier = name < 0 ? undefined : r.lookupHere(tagKey(r.tokens[name]));
  const awaited = earlier?.kind === 'type' && earlier.type.kind === 'record' && layoutOf(earlier.type).definable ? earlier.type : undefined;
  const type = awaited ?? declareRecord(r, union, name);
  readRecordBody(r, type, attributes);
  return type;
}

function declareRecord(r: Reader, union: boolean, name: number): RecordType {
  const type = newRecord(union, name < 0 ? undefined : r.text(name), true);
  if (name >= 0) r.declare(tagKey(r.tokens[name]), { kind: 'type', type }, name);
  return type;
}

function mentionRecord(r: Reader, union: boolean, name: number): CType {
  const key = tagKey(r.tokens[name]);
  const alone = r.level > 0 && r.peek() === Word.Semicolon;
  const known = alone ? r.lookupHere(key) : r.lookup(key);
  const definedLater = r.level > 0 && (!known || known === r.used.get(key)) && isDefinedLater(r, name);
  if (!known && definedLater) return declareRecord(r, union, name);
  // The file's own definition of the tag counts only if it comes first, which is not known here.
  return known?.kind === 'type' && !definedLater ? known.type : r.machine.undefinedRecord(union, r.text(name));
}

function isDefinedLater(r: Reader, name: number): boolean {
  return (r.lastBeforeBrace().get(r.tokens[name]) ?? 0) > name;
}

function readRecordBody(r: Reader, type: RecordType, attributes: Attributes): void {
  const close = r.enter(Word.OpenBrace);
  const members: Member[] = [];
  while (r.at < close) {
    const end = r.find(r.at, close, Word.Semicolon);
    if (r.at < end && r.peek() !== Word.StaticAssert) {
      r.attempt(() => readMembers(r, end, members, attributes), () => (attributes.traits |= Trait.Guessed));
    }
    r.at = Math.min(end + 1, close);
  }
  r.leave(close);
  readAttributes(r, attributes);
  // `} PACKED;` or `} PACKED name;` with a macro we lack.
  if (r.surroundings.incomplete && r.peek() === Word.Name && /pack|align/i.test(r.text(r.at)) && !/[a-z]/.test(r.text(r.at))) {
    attributes.traits |= Trait.Guessed;
  }
  const { traits, aligned } = attributes;
  const microsoft = traits & Trait.MicrosoftLayout ? true : r.machine.target === 'LLP64' && !(traits & Trait.GccLayout);
  const rules = { union: type.record.union, packed: (traits & Trait.Packed) !== 0, aligned, limit: packingAt(r, close), microsoft };
  const { fields, size, align } = layOut(members, rules);
  layoutOf(type).complete(fields, size, align, (traits & Trait.Guessed) !== 0 || close === r.count, (traits & Trait.MayAlias) !== 0);
}

function packingAt({ run: { packing } }: Reader, token: number): number {
  let limit = 0;
  for (let i = 0; i < packing.length && packing[i] <= token; i += 2) limit = packing[i + 1];
  return limit;
}

/** One member declaration, up to `end`. */
function readMembers(r: Reader, end: number, members: Member[], record: Attributes): number {
  const specifiers = readSpecifiers(r, true);
  if (specifiers.implicit && r.peek(1) !== Word.Colon) r.expected("a member's type");
  const add = (name: string | undefined, type: CType, width: number | undefined, { traits, aligned }: Attributes) => {
    const flexible = type.kind === 'array' && type.length === undefined && !type.variable;
    if (!hasKnownSize(flexible ? type.element : type) || traits & Trait.Guessed) record.traits |= Trait.Guessed;
    members.push({ name, type, width, packed: (traits & Trait.Packed) !== 0, aligned });
  };
  if (r.at === end) {
    // Only Microsoft's dialect takes a tag or a typedef name for an anonymous member.
    const { type } = specifiers;
    const anonymous = type.kind === 'record' && (r.machine.target === 'LLP64' || (!type.record.tag && !type.alias));
    if (anonymous) add(undefined, type, undefined, specifiers.attributes);
    return end;
  }
  do {
    const { name, type, attributes } = readDeclarator(r, specifiers, false);
    let width: number | undefined;
    if (r.accept(Word.Colon)) {
      const value = readConstant(r);
      if (value === undefined || value < 0n || value > type.size * 8) record.traits |= Trait.Guessed;
      else width = Number(value);
      readAttributes(r, attributes);
    } else if (name < 0) {
      r.expected("a member's name");
    }
    add(name < 0 ? undefined : r.text(name), type, width, attributes);
  } while (r.accept(Word.Comma));
  return r.at === end ? end : r.expected('`;`');
}

function readEnum(r: Reader, name: number, attributes: Attributes): CType {
  const m = r.machine;
  const hasBase = r.peek() === Word.Colon
    && ((isTypeKeyword(r.peek(1)) && !isTagKeyword(r.peek(1))) || r.bindingAt(r.at + 1)?.kind === 'type');
  const fixed = hasBase && r.accept(Word.Colon) ? readSpecifiers(r, false).type : undefined;
  const named = (type: CType, enumerators?: bigint[]) => vary(type, { alias: name < 0 ? undefined : `enum ${r.text(name)}`, enumerators });
  if (r.peek() !== Word.OpenBrace) {
    const known = name < 0 ? r.expected('a tag or `{`') : r.lookup(tagKey(r.tokens[name]));
    return known?.kind === 'type' ? known.type : named(fixed ?? m.integer('unsigned int'));
  }
  const all = readEnumerators(r, fixed);
  const values = all.filter((value) => value !== undefined);
  readAttributes(r, attributes);
  const low = values.reduce((least, value) => (value < least ? value : least), 0n);
  const high = values.reduce((most, value) => (value > most ? value : most), 0n);
  const underlying = fixed ?? smallestHolding(r, low, high, attributes.mode || (attributes.traits & Trait.Packed ? 1 : 4), low < 0n);
  const type = named(underlying, values.length === all.length ? values : undefined);
  if (name >= 0) r.declare(tagKey(r.tokens[name]), { kind: 'type', type }, name);
  return type;
}

function smallestHolding(r: Reader, low: bigint, high: bigint, least: number, signed: boolean): IntegerType {
  for (let size = least; ; size *= 2) {
    const type = r.machine.integerOfSize(size, signed);
    if (size >= 8 || (wrap(low, type) === low && wrap(high, type) === high)) return type;
  }
}

/** Declares the enumerators and gives their values, where known. */
function readEnumerators(r: Reader, fixed: CType | undefined): (bigint | undefined)[] {
  const close = r.enter(Word.OpenBrace);
  const values: (bigint | undefined)[] = [];
  let value: bigint | undefined = -1n;
  while (r.at < close) {
    const name = r.at;
    const end = r.find(name, close, Word.Comma);
    const next: bigint | undefined = value === undefined ? undefined : value + 1n;
    value = r.attempt<bigint | undefined>(() => {
      r.expect(Word.Name, 'an enumerator');
      r.at = r.afterAnnotations(r.at);
      const given: bigint | undefined = r.accept(Word.Assign) ? readConstant(r) : next;
      return r.at === end ? given : r.expected('`,`');
    }, () => undefined);
    values.push(value);
    const fits = value === undefined || wrap(value, r.machine.int) === value;
    const type = fixed ?? (value === undefined || fits ? r.machine.int : smallestHolding(r, value, value, 4, value < 0n));
    if (r.words[name] === Word.Name) r.declare(r.tokens[name], { kind: 'constant', type, value }, name);
    r.at = Math.min(end + 1, close);
  }
  r.leave(close);
  return values;
}
