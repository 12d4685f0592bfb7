// Reads a declaration in a block: automatic variables, static locals, typedefs, and declarations of outside names.
import type { Expression, GlobalSymbol, Initializer, Local, Statement } from '../syntax';
import type { CType } from '../types';
import { composite } from '../typing/compare';
import { evaluate } from '../typing/constants';
import { qualifiersOf, qualify, unqualified } from '../typing/construct';
import * as node from '../typing/nodes';
import { convertTo, decay } from '../typing/operators';
import { Unanalysable, Unreadable } from '../unreadable';
import { Trait } from './attributes';
import { readDeclarator, typedefType, type Declarator } from './declarators';
import { readOperand } from './expressions';
import { readInitializer } from './initializers';
import type { Reader } from './reader';
import { precedesDeclarator, readSpecifiers, type Specifiers } from './specifiers';
import { unknownStatement } from './unknown';
import { isSpecifier, Word } from './words';

/** A declared name's type is final only once its initialiser is read, and that may mention the name. */
type Unfinished<T> = { -readonly [K in keyof T]: T[K] };

export function startsDeclaration(r: Reader, start: number): boolean {
  const at = r.afterAnnotations(start);
  if (r.words[at] !== Word.Name) return isSpecifier(r.words[at]);
  const binding = r.lookup(r.tokens[at]);
  if (binding) return binding.kind === 'type';
  // `name *x` alone would compute nothing. `name(*p)(x)` and `name(p)[i]` are calls unless a new name is in them.
  if (r.words[at + 1] !== Word.OpenParen) return precedesDeclarator(r, at);
  return precedesDeclarator(r, at) && r.words[at + 2] === Word.Star && r.isUndeclared(at + 3);
}

/** From the position to the semicolon at `last`. */
export function readLocalDeclaration(r: Reader, last: number, into: Statement[]): void {
  const first = r.at;
  const before = into.length;
  r.sizes = [];
  const specifiers = readSpecifiers(r, true);
  if (r.peek() !== Word.Semicolon) {
    do readOneOfSeveral(r, specifiers, first, last, into);
    while (r.accept(Word.Comma));
  }
  if (r.at !== last || !r.accept(Word.Semicolon)) r.expected('`;`');
  if (into.length === before) into.push({ kind: 'block', first, last, body: [] });
}

/** A mistake in one declarator spares those after it, unless it runs into another declaration, whose names they would be. */
function readOneOfSeveral(r: Reader, specifiers: Specifiers, first: number, last: number, into: Statement[]): void {
  const from = r.at;
  const comma = r.find(from, last, Word.Comma);
  let alone = comma === last;
  for (let at = from; at < comma && !alone; at = r.after(at)) alone = isSpecifier(r.words[at]) || r.bindingAt(at)?.kind === 'type';
  if (alone || comma === from) return readOne(r, specifiers, first, last, into);
  r.attempt(() => {
    readOne(r, specifiers, first, last, into);
    if (r.at < comma) r.expected('`,` or `;`');
  }, (problem) => {
    into.push(unknownStatement(r, problem, from, comma - 1));
    r.at = comma;
  });
}

function readOne(r: Reader, specifiers: Specifiers, first: number, last: number, into: Statement[]): void {
  const declarator = readDeclarator(r, specifiers, false);
  const { name, type, attributes } = declarator;
  if (name < 0) r.expected('a name');
  const sizes = r.sizes.length > 0 ? r.sizes.splice(0) : undefined;
  if (specifiers.storage === Word.Typedef) {
    r.declare(r.tokens[name], { kind: 'type', type: typedefType(r, declarator) }, name);
    for (const expression of sizes ?? []) into.push({ kind: 'expression', first, last, expression });
  } else if (type.kind === 'function' || specifiers.storage === Word.Extern) {
    if (r.peek() === Word.OpenBrace) throw new Unanalysable(new Unreadable('functions inside functions are not analysed', name));
    r.declare(r.tokens[name], { kind: 'global', symbol: outsideSymbol(r, declarator) }, name);
  } else if (specifiers.storage === Word.Static) {
    readStatic(r, specifiers, declarator);
  } else {
    const cleanup = attributes.cleanup ? cleanupFunction(r, attributes.cleanup) : undefined;
    const local: Unfinished<Local> = { name: r.text(name), type, token: name, scopeEnd: r.scopeEnd, cleanup };
    const statement: Unfinished<Statement> = { kind: 'declare', first, last, local, initializers: undefined, sizes };
    r.declare(r.tokens[name], { kind: 'local', local }, name);
    into.push(statement);
    if (r.accept(Word.Assign)) statement.initializers = initialize(r, local, specifiers, declarator);
  }
}

/** Reads the initialiser, and completes the type of `object` from it. */
function initialize(r: Reader, object: { type: CType }, { inferred }: Specifiers, { name, attributes }: Declarator): Initializer[] {
  let initializers: Initializer[];
  if (inferred) {
    const value = decay(r.machine, readOperand(r));
    object.type = inferredType(value, object.type);
    initializers = [{ offset: 0, type: object.type, bits: undefined, value: convertTo(r.machine, value, object.type) }];
  } else {
    ({ type: object.type, initializers } = readInitializer(r, object.type));
  }
  if (attributes.traits & Trait.Constexpr) declareConstant(r, name, object.type, initializers[0]?.value);
  return initializers;
}

export function inferredType(value: Expression, written: CType): CType {
  return qualify(unqualified(value.type), qualifiersOf(written));
}

/** An integer `constexpr` is its value from here on, unless its address is wanted. */
export function declareConstant(r: Reader, name: number, type: CType, initializer: Expression | undefined): boolean {
  const value = type.kind === 'integer' && initializer ? evaluate(initializer) : undefined;
  if (value === undefined || r.follows(Word.Ampersand, name)) return false;
  r.declare(r.tokens[name], { kind: 'constant', type: unqualified(type), value }, name);
  return true;
}

function cleanupFunction(r: Reader, at: number): GlobalSymbol {
  const binding = r.bindingAt(at);
  return binding?.kind === 'global' ? binding.symbol : node.symbol(r.text(at), r.text(at), r.machine.unknown, true);
}

function outsideSymbol(r: Reader, { name, type, attributes: { traits, label } }: Declarator): GlobalSymbol {
  const binding = r.lookupOutside(r.tokens[name]);
  const known = binding?.kind === 'global' ? binding.symbol : undefined;
  return node.symbol(known?.key ?? label ?? r.text(name), r.text(name), known ? composite(known.type, type) : type, known?.external ?? true, {
    system: known?.system,
    noReturn: known?.noReturn ?? (traits & Trait.NoReturn) !== 0,
    returnsTwice: known?.returnsTwice ?? (traits & Trait.ReturnsTwice) !== 0,
  });
}

function readStatic(r: Reader, specifiers: Specifiers, declarator: Declarator): void {
  const { statics, keySuffix } = r.function!;
  const name = r.text(declarator.name);
  const namesakes = statics.filter(({ symbol }) => symbol.name === name).length;
  const key = `${name}${namesakes ? `.${namesakes}` : ''}${keySuffix}`;
  const symbol: Unfinished<GlobalSymbol> = node.symbol(key, name, declarator.type, false);
  const definition = { kind: 'variable' as const, symbol, nameToken: declarator.name, initializers: [] as Initializer[] };
  r.declare(r.tokens[declarator.name], { kind: 'global', symbol }, declarator.name);
  statics.push(definition);
  if (r.accept(Word.Assign)) definition.initializers = initialize(r, symbol, specifiers, declarator);
}
