// Reads declaration specifiers: storage class, qualifiers and the base type.
// An undeclared name here comes from a header we lack. It is an unknown type, or a macro such as `API` beside a real type.
import type { CType } from '../types';
import { qualify, Qualifier, unqualified, vary } from '../typing/construct';
import type { Machine } from '../typing/machine';
import { Attributes, readAlignment, readAttributes, Trait } from './attributes';
import { readTypeName, startsTypeName } from './declarators';
import { readConstant, readExpression } from './expressions';
import type { Reader } from './reader';
import { readTagged } from './tags';
import { isQualifier, isSpecifier, isTypeKeyword, Word } from './words';

export interface Specifiers {
  readonly type: CType;
  /** `Typedef`, `Extern`, `Static`, `Auto`, or `End` for none. */
  readonly storage: Word;
  readonly attributes: Attributes;
  /** No type was written: it is `int`, or that of the initialiser. */
  readonly implicit: boolean;
  readonly inferred: boolean;
}

export function qualifierOf(word: Word): Qualifier {
  return 1 << (word - Word.Const);
}

/** `named`: a declarator with a name must follow, so a lone undeclared name is that name and not a type. */
export function readSpecifiers(r: Reader, named: boolean): Specifiers {
  const attributes = new Attributes();
  let storage: Word = Word.End;
  let qualifiers = 0;
  let keywords = 0;
  let inferred = false;
  let type: CType | undefined;
  for (;;) {
    const word = r.peek();
    if (word === Word.Name) {
      const complex = keywords === bit(Word.Complex);
      if (type || inferred || (keywords && !complex)) break;
      const binding = r.bindingAt(r.at);
      if (binding?.kind === 'type') type = binding.type;
      else if (binding || complex) break;
      else if (skipUnknownMacro(r)) continue;
      else if (skipMacroArguments(r)) type = r.machine.unknown;
      else if (named && !precedesDeclarator(r, r.at)) break;
      else type = declareUnknownType(r);
      r.at++;
    } else if (r.isAnnotation(r.at)) {
      readAttributes(r, attributes);
    } else if (!isSpecifier(word)) {
      break;
    } else if (word >= Word.Struct && word !== Word.AutoType) {
      type = word === Word.Typeof ? readTypeof(r) : word === Word.BitInt ? readBitInt(r) : readTagged(r, attributes);
    } else if (word === Word.Atomic && r.peek(1) === Word.OpenParen) {
      type = qualify(readTypeof(r), Qualifier.Atomic);
    } else {
      r.at++;
      if (word === Word.AutoType) inferred = true;
      else if (word >= Word.Void) keywords |= word === Word.Long && keywords & bit(word) ? bit(Word.Int64) : bit(word);
      else if (word >= Word.Const) qualifiers |= qualifierOf(word);
      else if (word === Word.Alignas) readAlignment(r, attributes);
      else if (word >= Word.ThreadLocal) attributes.traits |= traitOf(word);
      else if (word !== Word.Register && (word !== Word.Auto || storage === Word.End)) storage = word;
    }
  }
  const implicit = !type && !keywords;
  if (type && keywords & bit(Word.Complex)) type = r.machine.complex(type);
  if (attributes.traits & Trait.Constexpr) qualifiers |= Qualifier.Const;
  inferred ||= implicit && storage === Word.Auto && !r.machine.c89;
  return { type: qualify(type ?? basicType(r.machine, keywords), qualifiers), storage, attributes, implicit, inferred };
}

function traitOf(word: Word): number {
  return word === Word.Inline ? Trait.Inline : word === Word.Noreturn ? Trait.NoReturn : word === Word.Constexpr ? Trait.Constexpr : 0;
}

function bit(word: Word): number {
  return 1 << (word - Word.Void);
}

function basicType(m: Machine, keywords: number): CType {
  if (keywords === bit(Word.Int)) return m.int;
  const has = (word: Word) => (keywords & bit(word)) !== 0;
  if (has(Word.Complex)) return m.complex(keywords === bit(Word.Complex) ? m.double : basicType(m, keywords & ~bit(Word.Complex)));
  if (has(Word.Void)) return m.void;
  if (has(Word.Bool)) return m.bool;
  if (has(Word.Float)) return m.float;
  if (has(Word.Double)) return has(Word.Long) ? m.longDouble : m.double;
  if (has(Word.Char) && has(Word.Signed)) return m.integer('signed char');
  const name = has(Word.Char) ? 'char' : has(Word.Short) ? 'short' : has(Word.Int128) ? '__int128' : has(Word.Int64) ? 'long long'
    : has(Word.Long) ? 'long' : 'int';
  return m.integer(has(Word.Unsigned) ? `unsigned ${name}` : name);
}

/** Steps over `API` or `API(...)` when the type is still to come. */
function skipUnknownMacro(r: Reader): boolean {
  let next = r.peek(1) === Word.OpenParen ? r.after(r.at + 1) : r.at + 1;
  const end = next;
  for (next = r.afterAnnotations(next); isSpecifier(r.words[next]) && !isTypeKeyword(r.words[next]);) next = r.afterAnnotations(next + 1);
  const typeFollows = isTypeKeyword(r.words[next]) || r.bindingAt(next)?.kind === 'type' || startsWithUnknownType(r, next);
  // In `f(a) int a; {` the type is a parameter's.
  if (!typeFollows || (end > r.at + 1 && isOldStyleHead(r))) return false;
  r.at = end;
  return true;
}

/** `T *x` or `T x`, but neither `x UNUSED` nor `WINAPI f`. */
function startsWithUnknownType(r: Reader, at: number): boolean {
  if (!r.isUndeclared(at)) return false;
  if (r.words[at + 1] !== Word.Name) return r.words[at + 1] === Word.Star;
  return !isMacroName(r.text(at + 1)) && (isMacroName(r.text(r.at)) || !isMacroName(r.text(at)));
}

/** Whether the text is the head of a definition with parameter declarations after the list. */
export function isOldStyleHead(r: Reader): boolean {
  return r.run.body === r.count && r.words[r.count - 1] === Word.Semicolon;
}

/** Moves to the `)` of a macro that makes a type, as in `EXPORT(int) f` or `LIST_HEAD(name, item) list`. */
function skipMacroArguments(r: Reader): boolean {
  const end = r.after(r.at + 1);
  const declares = r.words[end] === Word.Name || r.words[end] === Word.Star;
  if (r.peek(1) !== Word.OpenParen || !declares || !isMacroName(r.text(r.at)) || isOldStyleHead(r)) return false;
  r.at = end - 1;
  return true;
}

export function isMacroName(name: string): boolean {
  return /^[A-Z_][A-Z\d_]+$/.test(name);
}

/** Whether the name at `at` is followed by what can only be a declarator with a name in it. */
export function precedesDeclarator(r: Reader, at: number): boolean {
  const start = r.afterAnnotations(at + 1);
  const next: Word = r.words[start];
  if (next !== Word.OpenParen) return next === Word.Name || next === Word.Star || isQualifier(next) || isSpecifier(next);
  const following: Word = r.words[r.after(start)];
  return following === Word.OpenParen || following === Word.OpenBracket;
}

/** Within a function the name is a type from here on, which settles later casts. */
function declareUnknownType(r: Reader): CType {
  const type = vary(r.machine.unknown, { alias: r.text(r.at) });
  if (r.function) r.declare(r.tokens[r.at], { kind: 'type', type }, r.at);
  return type;
}

function readTypeof(r: Reader): CType {
  const keyword = r.text(r.at++);
  const close = r.enter();
  const type = startsTypeName(r, r.at) ? readTypeName(r) : readExpression(r).type;
  r.leave(close);
  return keyword.includes('unqual') ? unqualified(type) : type;
}

/** Arithmetic at odd widths is not followed, so these count among the types whose values are never computed. */
function readBitInt(r: Reader): CType {
  r.at++;
  const close = r.enter();
  const width = Number(readConstant(r) ?? 0);
  r.leave(close);
  const { size, align } = r.machine.integerOfSize(Math.min(width, 64) / 8, true);
  return vary(r.machine.float, { name: `_BitInt(${width})`, size: width > 64 ? Math.ceil(width / 64) * 8 : size, align });
}
