// Reads what a top-level declaration declares, leaving function bodies and initialisers for later.
import type { CType } from '../types';
import * as node from '../typing/nodes';
import { decay } from '../typing/operators';
import { Unreadable } from '../unreadable';
import { Trait, type Attributes } from './attributes';
import { adjustParameter, readDeclarator, typedefType, type Declarator, type Parameter } from './declarators';
import { readOperand } from './expressions';
import { measureInitializer } from './initializers';
import { declareConstant, inferredType } from './locals';
import type { Reader } from './reader';
import { readSpecifiers, type Specifiers } from './specifiers';
import { Word } from './words';

/** One declarator of a function or an object. */
export interface Entity {
  /** The index of its name. */
  readonly name: number;
  readonly type: CType;
  /** `Extern`, `Static`, or anything else for neither. */
  readonly storage: Word;
  readonly attributes: Attributes;
  /** The index of its initialiser, or 0. */
  readonly initializer: number;
  /** Only for a function definition. */
  readonly parameters: readonly Parameter[] | undefined;
}

/** Typedefs, tags and enumerators are declared in the reader. What was found before an error stays in `entities`. */
export function readTopLevel(r: Reader, entities: Entity[]): void {
  const keyword: Word = r.words[r.afterAnnotations(0)];
  if (keyword === Word.StaticAssert || keyword === Word.Asm) r.at = r.find(0, r.count, Word.Semicolon);
  else readDeclarators(r, entities);
  if (r.run.body >= 0 && entities.at(-1)?.parameters) return;
  r.expect(Word.Semicolon, '`;`');
  if (r.at < r.run.tokens.length) throw new Unreadable('the brackets from here on do not balance', Math.min(r.at, r.count - 1));
}

function readDeclarators(r: Reader, entities: Entity[]): void {
  const specifiers = readSpecifiers(r, true);
  if (r.peek() === Word.Semicolon) return;
  const bare = r.at === 0;
  do {
    const declarator = readDeclarator(r, specifiers, false);
    const { name } = declarator;
    if (name < 0) r.expected('a name');
    if (specifiers.storage === Word.Typedef) r.declare(r.tokens[name], { kind: 'type', type: typedefType(r, declarator) }, name);
    else if (r.run.body >= 0) return readFunctionHead(r, specifiers, declarator, entities);
    else if (bare && isMacroCall(r, declarator)) throw new Unreadable(`\`${r.text(name)}\` is used like a macro, but is not defined`, name);
    else readObject(r, specifiers, declarator, entities);
  } while (r.accept(Word.Comma));
}

/** `REGISTER(handler);` has no specifiers and declares nothing. */
function isMacroCall(r: Reader, { type, parameters = [] }: Declarator): boolean {
  return parameters.length > 0 && type.kind === 'function' && (r.surroundings.incomplete || !type.parameters);
}

function readObject(r: Reader, { storage, inferred }: Specifiers, declarator: Declarator, entities: Entity[]): void {
  const { name, attributes } = declarator;
  let { type } = declarator;
  if (r.at < r.count && r.peek() !== Word.Assign && r.peek() !== Word.Comma && r.peek() !== Word.Semicolon) r.expected('`;`');
  const initializer = r.accept(Word.Assign) ? r.at : 0;
  if (initializer) {
    const end = r.find(initializer, r.count, Word.Comma, Word.Semicolon);
    if (inferred || (attributes.traits & Trait.Constexpr && type.kind === 'integer')) {
      const value = decay(r.machine, readOperand(r));
      if (inferred) type = inferredType(value, type);
      if (attributes.traits & Trait.Constexpr && declareConstant(r, name, type, node.convert(value, false, type, name, name))) return;
    } else if (type.kind === 'array' && type.length === undefined) {
      // Errors are reported when the values are read.
      const known = r.problems.length;
      type = r.attempt(() => measureInitializer(r, declarator.type), () => declarator.type);
      r.problems.length = known;
    }
    r.at = end;
  }
  const constant = (attributes.traits & Trait.Constexpr) !== 0;
  entities.push({ name, type, storage: constant ? Word.Static : storage, attributes, initializer, parameters: undefined });
  // Later declarators may ask for its size.
  if (r.peek() === Word.Comma) {
    r.declare(r.tokens[name], { kind: 'global', symbol: node.symbol(r.text(name), r.text(name), type, false) }, name);
  }
}

function readFunctionHead(
  r: Reader, { storage }: Specifiers, { name, type, attributes, parameters = [] }: Declarator, entities: Entity[],
): void {
  if (type.kind !== 'function') r.expected('`;`');
  // A missing header may hide the type of a lone parameter, so without its declaration an old-style one is not surely an `int`.
  const doubtful = !type.parameters && r.surroundings.incomplete;
  const declared = parameters.map((parameter) => (doubtful ? { name: parameter.name, type: r.machine.unknown } : parameter));
  entities.push({ name, type, storage, attributes, initializer: 0, parameters: declared });
  r.openScope(r.count);
  while (r.at < r.count) readOldStyleParameters(r, declared);
  r.closeScope();
}

/** One of the declarations between an old-style parameter list and the body. */
function readOldStyleParameters(r: Reader, parameters: Parameter[]): void {
  const specifiers = readSpecifiers(r, true);
  do {
    const declarator = readDeclarator(r, specifiers, false);
    const index = parameters.findIndex(({ name }) => declarator.name >= 0 && r.tokens[name] === r.tokens[declarator.name]);
    if (index < 0) r.expected('`{`');
    parameters[index] = { name: declarator.name, type: adjustParameter(r, declarator) };
  } while (r.accept(Word.Comma));
  r.expect(Word.Semicolon, '`;`');
}
