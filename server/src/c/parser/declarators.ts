// Reads declarators and type names, inside out: the suffixes after a parenthesised declarator apply before what is in it.
import { MAX_DEPTH } from '../limits';
import type { CType } from '../types';
import { evaluate } from '../typing/constants';
import { arrayOf, derivationsIn, functionOf, hasKnownSize, qualify, Qualifier, rebase, unqualified, vary } from '../typing/construct';
import { Unreadable } from '../unreadable';
import { applyToBase, readAttributes, readQuotedName, Trait, type Attributes } from './attributes';
import { readOperand } from './expressions';
import type { Reader } from './reader';
import { isMacroName, isOldStyleHead, qualifierOf, readSpecifiers, type Specifiers } from './specifiers';
import { isQualifier, isSpecifier, Word } from './words';

export interface Parameter {
  /** The index of its name, or -1. */
  readonly name: number;
  readonly type: CType;
}

export interface Declarator {
  /** The index of the name, or -1. */
  name: number;
  type: CType;
  readonly attributes: Attributes;
  /** Those of the function that the name declares. In an old-style list each is an `int` so far. */
  parameters: readonly Parameter[] | undefined;
  /** The qualifiers between the outermost array's brackets. */
  arrayQualifiers: number;
}

/** `abstract`: the name may be missing, as in a parameter or a type name. */
export function readDeclarator(r: Reader, specifiers: Specifiers, abstract: boolean): Declarator {
  const attributes = specifiers.attributes.copy();
  const declarator: Declarator = { name: -1, type: specifiers.type, attributes, parameters: undefined, arrayQualifiers: 0 };
  readLevel(r, declarator, abstract);
  readTrailer(r, declarator);
  if (derivationsIn(declarator.type) > MAX_DEPTH) throw tooManyDerivations(r.at - 1);
  if (attributes.mode || attributes.vectorSize) {
    // These change the base type, and may come to light only after the declarator.
    declarator.type = rebase(declarator.type, specifiers.type, applyToBase(r, specifiers.type, attributes));
  }
  return declarator;
}

function readTrailer(r: Reader, declarator: Declarator): void {
  const { name, attributes } = declarator;
  for (;;) {
    readAttributes(r, attributes);
    if (r.peek() === Word.Asm && r.peek(1) === Word.OpenParen) {
      r.at++;
      attributes.label = readQuotedName(r);
    } else if (name >= 0 && isUnknownMacro(r, r.at) && (r.nesting > 0 || !isOldStyleHead(r))) {
      // `f OF((int))` is a prototype for compilers that have them.
      if (r.peek(2) === Word.OpenParen && /^_*(OF|P|PARAMS|PROTO|ARGS)_*$/.test(r.text(r.at))) {
        declarator.type = r.at === name + 1 ? functionOf(declarator.type, undefined, false) : r.machine.unknown;
      }
      attributes.traits |= Trait.Guessed;
      r.at = r.peek(1) === Word.OpenParen ? r.after(r.at + 1) : r.at + 1;
    } else {
      return;
    }
  }
}

/** Whether the token at `at` looks like an attribute macro from a header we lack. */
function isUnknownMacro(r: Reader, at: number): boolean {
  return r.words[at] === Word.Name && r.surroundings.incomplete && /^(__\w+|[A-Z_][A-Z\d_]+)$/.test(r.text(at)) && r.isUndeclared(at);
}

function tooManyDerivations(token: number): Unreadable {
  return new Unreadable(`a type has more than ${MAX_DEPTH} pointers, arrays or functions in it`, token, 'limit');
}

function readLevel(r: Reader, declarator: Declarator, abstract: boolean): void {
  readPointers(r, declarator);
  if (r.peek() !== Word.OpenParen || !opensDeclarator(r, r.at, abstract)) {
    if (r.peek() === Word.Name) declarator.name = r.at++;
    declarator.type = readSuffixes(r, declarator, 0);
    return;
  }
  const close = r.enter();
  const inner = r.at;
  r.at = close + 1;
  declarator.type = readSuffixes(r, declarator, 0);
  const end = r.at;
  r.at = inner;
  readLevel(r, declarator, abstract);
  readAttributes(r, declarator.attributes);
  r.leave(close);
  r.at = end;
}

function readPointers(r: Reader, declarator: Declarator): void {
  for (;;) {
    const word = r.peek();
    if (word === Word.Star) {
      declarator.type = r.machine.pointer(declarator.type);
    } else if (isQualifier(word)) {
      declarator.type = qualify(declarator.type, qualifierOf(word));
    } else if (r.isAnnotation(r.at)) {
      readAttributes(r, declarator.attributes);
      continue;
    } else if (word !== Word.Name || !isCallingConvention(r, r.at)) {
      return;
    }
    r.at++;
  }
}

/** `WINAPI` in `int WINAPI f(void)` or `char FAR *p`, when its header is missing. */
function isCallingConvention(r: Reader, at: number): boolean {
  const next: Word = r.words[at + 1];
  return (next === Word.Star || (next === Word.Name && !isMacroName(r.text(at + 1)))) && isUnknownMacro(r, at);
}

/** Whether the parenthesis at `open` holds a declarator, not parameters. */
function opensDeclarator(r: Reader, open: number, abstract: boolean): boolean {
  if (!abstract) return true;
  const at = r.afterAnnotations(open + 1);
  const word: Word = r.words[at];
  if (word !== Word.Name) return word === Word.Star || word === Word.OpenParen || word === Word.OpenBracket;
  const next: Word = r.words[at + 1];
  const following: Word = r.words[r.after(open)];
  if (next === Word.Star) return following === Word.OpenParen && isUnknownMacro(r, at);
  return r.bindingAt(at)?.kind !== 'type' && (next === Word.CloseParen || next === Word.OpenParen || next === Word.OpenBracket);
}

function readSuffixes(r: Reader, declarator: Declarator, count: number): CType {
  if (count > MAX_DEPTH) throw tooManyDerivations(r.at);
  if (r.peek() === Word.OpenParen) {
    const { parameters, prototype, variadic } = readParameters(r);
    const returns = readSuffixes(r, declarator, count + 1);
    declarator.parameters = parameters;
    return functionOf(returns, prototype ? parameters.map(typeForCallers) : undefined, variadic);
  }
  if (r.peek() !== Word.OpenBracket) return declarator.type;
  if (r.peek(1) === Word.OpenBracket) {
    readAttributes(r, declarator.attributes);
    return readSuffixes(r, declarator, count + 1);
  }
  const close = r.enter(Word.OpenBracket);
  let qualifiers = 0;
  for (; isQualifier(r.peek()) || r.peek() === Word.Static; r.at++) if (r.peek() !== Word.Static) qualifiers |= qualifierOf(r.peek());
  const unspecified = r.at + 1 === close && r.accept(Word.Star);
  const size = r.at < close ? readOperand(r) : undefined;
  r.leave(close);
  const value = size && evaluate(size);
  if (size && value === undefined) r.sizes.push(size);
  const element = readSuffixes(r, declarator, count + 1);
  declarator.arrayQualifiers = qualifiers;
  const length = value === undefined || value < 0n ? undefined : Number(value);
  // An array of elements without a size has no size either. Asking also reads a record's definition that was put off.
  const variableElement = !hasKnownSize(element) && element.kind === 'array' && element.variable === true;
  return arrayOf(element, length, unspecified || (size !== undefined && length === undefined) || variableElement);
}

/** Of a parameter's own qualifiers, only `restrict` tells a caller anything. */
function typeForCallers({ type }: Parameter): CType {
  return type.restrict ? type : unqualified(type);
}

function readParameters(r: Reader): { parameters: Parameter[]; prototype: boolean; variadic: boolean } {
  const close = r.enter();
  const parameters: Parameter[] = [];
  const prototype = !isNameList(r, close);
  const { sizes } = r;
  let variadic = false;
  r.sizes = [];
  r.openScope(close);
  while (r.at < close) {
    const start = r.at;
    const end = r.find(start, close, Word.Comma);
    if (!prototype) parameters.push({ name: start, type: r.machine.int });
    else if (r.peek() === Word.Ellipsis) variadic = true;
    else parameters.push(r.attempt(() => readParameter(r, end), () => unreadableParameter(r, start, end)));
    r.at = Math.min(end + 1, close);
  }
  r.closeScope();
  r.sizes = sizes;
  r.leave(close);
  if (parameters.length === 1 && parameters[0].type.kind === 'void') parameters.pop();
  return { parameters, prototype, variadic };
}

/** `()` or `(a, b)`: an old-style list. */
function isNameList(r: Reader, close: number): boolean {
  for (let at = r.at; at < close; at += 2) {
    if (r.words[at] !== Word.Name || (at + 1 < close && r.words[at + 1] !== Word.Comma) || r.bindingAt(at)?.kind === 'type') return false;
  }
  return true;
}

function readParameter(r: Reader, end: number): Parameter {
  const specifiers = readSpecifiers(r, false);
  const declarator = readDeclarator(r, specifiers, true);
  if (r.at !== end) r.expected('`,` or `)`');
  const { name } = declarator;
  const type = adjustParameter(r, declarator);
  if (name >= 0) r.declare(r.tokens[name], { kind: 'local', local: { name: r.text(name), type, token: name, scopeEnd: r.scopeEnd } }, name);
  return { name, type };
}

function unreadableParameter(r: Reader, start: number, end: number): Parameter {
  return { name: r.words.subarray(start, end).includes(Word.Name) ? r.words.lastIndexOf(Word.Name, end - 1) : -1, type: r.machine.unknown };
}

/** A parameter that is declared as an array or a function is a pointer. */
export function adjustParameter(r: Reader, { type, arrayQualifiers }: Declarator): CType {
  if (type.kind === 'array') return qualify(r.machine.pointer(type.element), arrayQualifiers);
  return type.kind === 'function' ? r.machine.pointer(type) : type;
}

export function readTypeName(r: Reader): CType {
  const start = r.at;
  const specifiers = readSpecifiers(r, false);
  if (specifiers.storage !== Word.End || r.at === start) throw new Unreadable('expected a type with no storage class', start);
  const { name, type, attributes } = readDeclarator(r, specifiers, true);
  if (name >= 0) throw new Unreadable(`expected a type, not the name \`${r.text(name)}\``, name);
  return attributes.traits & Trait.MayAlias ? mayAliasThroughout(r, type) : type;
}

/** `may_alias` among the specifiers of a pointer type is meant for what it points to. */
function mayAliasThroughout(r: Reader, type: CType): CType {
  return qualify(type.kind === 'pointer' ? vary(type, { to: mayAliasThroughout(r, type.to) }) : type, Qualifier.MayAlias);
}

/** Whether a type name starts at `at`. An undeclared name counts when what follows it cannot continue an expression. */
export function startsTypeName(r: Reader, at: number): boolean {
  const word: Word = r.words[at];
  if (word !== Word.Name) return isSpecifier(word) || (r.isAnnotation(at) && startsTypeName(r, r.afterAnnotations(at)));
  const binding = r.lookup(r.tokens[at]);
  if (binding) return binding.kind === 'type';
  let next = at + 1;
  while (r.words[next] === Word.Star) next++;
  const following: Word = r.words[next];
  if (isSpecifier(following) || (next === at + 1 && following === Word.Name && r.words[next + 1] !== Word.String)) return true;
  if (following === Word.OpenParen) return r.words[next + 1] === Word.Star && r.words[next + 2] === Word.CloseParen;
  return next > at + 1 && (following === Word.CloseParen || following === Word.Comma || following === Word.Colon);
}

/** The type that a typedef declares. */
export function typedefType(r: Reader, { name, type, attributes: { aligned, traits } }: Declarator): CType {
  // An alignment stands in for a record's own, so that must be known first.
  if (aligned) hasKnownSize(type);
  return vary(traits & Trait.MayAlias ? mayAliasThroughout(r, type) : type, { alias: r.text(name), align: aligned || type.align });
}
