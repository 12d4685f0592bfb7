// Macro definitions. Equal definitions share one id for the life of the process, so "is this still the same macro?"
// compares two integers, and a definition that merely moved changes nothing.
import { MAX_PARAMETERS, Refusal, withCommas } from './limits';
import { intern, kindOf, spell, TokenKind, type Token } from './tokens';
import { CLOSE_PAREN, COMMA, ELLIPSIS, Flag, HASH, HASH_HASH, meaning, OPEN_PAREN, STRIDE, type WordList } from './words';

/** A body is made of parts: a token or an index in the low bits, then `Flag.Space` and these. */
export const enum Part {
  /** The index is a parameter's. */
  Parameter = 1 << 26,
  /** `__VA_OPT__`; the index is that of the first part after its contents. */
  Optional = 1 << 27,
  /** `#` comes before it. */
  Stringify = 1 << 28,
  /** `##` comes after it. */
  Paste = 1 << 29,
}

/** Names that the expander computes. */
const BUILTINS = [
  '__FILE__', '__FILE_NAME__', '__BASE_FILE__', '__LINE__', '__COUNTER__', '__INCLUDE_LEVEL__', '_Pragma',
  '__has_include', '__has_include_next', '__has_attribute', '__has_c_attribute', '__has_cpp_attribute', '__has_builtin',
] as const;
export type Builtin = (typeof BUILTINS)[number];

export interface Macro {
  /** Never zero. */
  readonly id: number;
  readonly name: Token;
  /** The variadic one included; -1 for an object-like macro. */
  readonly parameters: number;
  readonly variadic: boolean;
  readonly body: readonly number[];
  /** The body is just tokens, to be copied as they are. */
  readonly plain: boolean;
  readonly builtin: Builtin | undefined;
  /** Its expansion is being read. */
  busy: boolean;
}

const VA_ARGS = intern('__VA_ARGS__');
const VA_OPT = intern('__VA_OPT__');
export const DEFINED = intern('defined');

const macros: (Macro | undefined)[] = [undefined];
const macrosByName = new Map<Token, Map<string, Macro>>();

export function macroWithId(id: number): Macro | undefined {
  return macros[id];
}

function internMacro(name: Token, parameters: number, variadic: boolean, body: number[], builtin?: Builtin): Macro {
  let namesakes = macrosByName.get(name);
  if (!namesakes) macrosByName.set(name, namesakes = new Map());
  const key = builtin ?? `${parameters}${variadic ? '+' : ':'}${body.join()}`;
  let macro = namesakes.get(key);
  if (!macro) {
    const plain = body.every((part) => part < Part.Parameter);
    macros.push(macro = { id: macros.length, name, parameters, variadic, body, plain, builtin, busy: false });
    namesakes.set(key, macro);
  }
  return macro;
}

export const BUILTIN_MACROS: readonly Macro[] = BUILTINS.map((name) => {
  const takesArgument = name === '_Pragma' || name.startsWith('__has');
  return internMacro(intern(name), takesArgument ? 1 : -1, takesArgument, [], name);
});

/** The macro name that starts the rest of a directive's line. */
export function macroName(line: WordList, directive: string): Token {
  const name = line.length > 0 ? line[0] & Flag.Token : 0;
  if (kindOf(name) !== TokenKind.Identifier) throw new Refusal('preprocessor', `#${directive} needs a macro name.`);
  return name;
}

/** Reads what follows `#define`. */
export function parseMacro(line: WordList): Macro {
  const name = macroName(line, 'define');
  if (name === DEFINED) throw new Refusal('preprocessor', '"defined" cannot be a macro name.');
  const functionLike = line.length > STRIDE && (line[STRIDE] & Flag.Token) === OPEN_PAREN && !(line[STRIDE] & Flag.Space);
  if (!functionLike) return internMacro(name, -1, false, parseBody(name, line, STRIDE, undefined, false));

  const parameters: Token[] = [];
  let variadic = false;
  let at = 2 * STRIDE;
  const take = (): Token => (at < line.length ? line[(at += STRIDE) - STRIDE] & Flag.Token : 0);
  for (let token = take(); token !== CLOSE_PAREN || parameters.length > 0; token = take()) {
    if (parameters.length === MAX_PARAMETERS) {
      throw new Refusal('limit', `Macro ${spell(name)} has more than ${withCommas(MAX_PARAMETERS)} parameters.`);
    }
    const named = kindOf(token) === TokenKind.Identifier && !parameters.includes(token);
    parameters.push(named ? token : VA_ARGS);
    let after = named ? take() : token;
    variadic = after === ELLIPSIS;
    if (variadic) after = take();
    if (after === CLOSE_PAREN && (named || variadic)) break;
    if (after !== COMMA || variadic || !named) throw new Refusal('preprocessor', `The parameter list of macro ${spell(name)} is malformed.`);
  }
  return internMacro(name, parameters.length, variadic, parseBody(name, line, at, parameters, variadic));
}

function parseBody(name: Token, line: WordList, from: number, parameters: readonly Token[] | undefined, variadic: boolean): number[] {
  const malformed = (what: string): Refusal => new Refusal('preprocessor', `In macro ${spell(name)}, ${what}.`);
  const body: number[] = [];
  /** The part that a `##` would follow, the open `__VA_OPT__` and the parentheses open within it. */
  let operand = -1;
  let optional = -1;
  let depth = 0;
  const checkEnd = (): void => {
    if (operand >= 0 && body[operand] & Part.Paste) throw malformed('## has no right operand');
  };
  for (let at = from; at < line.length; at += STRIDE) {
    let flags = at === from ? 0 : line[at] & Flag.Space;
    if (meaning(line[at]) === HASH_HASH) {
      if (operand < 0) throw malformed('## has no left operand');
      body[operand] |= Part.Paste;
      continue;
    }
    if (parameters && meaning(line[at]) === HASH) {
      flags |= Part.Stringify;
      at += STRIDE;
    }
    const token = at < line.length ? line[at] & Flag.Token : 0;
    const parameter = parameters ? parameters.indexOf(token) : -1;
    if (variadic && token === VA_OPT) {
      at += STRIDE;
      if (optional >= 0 || (line[at] & Flag.Token) !== OPEN_PAREN) throw malformed('__VA_OPT__ is nested or lacks its parentheses');
      optional = body.push(flags | Part.Optional) - 1;
      operand = -1;
    } else if (parameter < 0 && flags & Part.Stringify) {
      throw malformed('# is not followed by a parameter');
    } else if (optional >= 0 && token === CLOSE_PAREN && depth === 0) {
      checkEnd();
      body[operand = optional] |= body.length;
      optional = -1;
    } else {
      if (optional >= 0) depth += token === OPEN_PAREN ? 1 : token === CLOSE_PAREN ? -1 : 0;
      operand = body.push(flags | (parameter < 0 ? token : parameter | Part.Parameter)) - 1;
    }
  }
  if (optional >= 0) throw malformed('__VA_OPT__ is not closed');
  checkEnd();
  return body;
}
