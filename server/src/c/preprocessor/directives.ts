// Carries out one directive. A conditional that fails skips its text here, so the scanner only ever sees active lines.
import { evaluateCondition } from './condition';
import { FILE_SLOT, onceSlot, type Environment } from './environment';
import type { Expander } from './expander';
import { headerRequest, type HeaderRequest } from './headers';
import type { Input } from './input';
import { Refusal } from './limits';
import { macroName, parseMacro } from './macros';
import { applyPack, popMacro, pushMacro } from './pragmas';
import { intern, kindOf, spell, TokenKind, type Token } from './tokens';
import { Flag, STRIDE, textOf, unquote, type WordList } from './words';

export interface DirectiveHost {
  readonly environment: Environment;
  readonly expander: Expander;
  readonly input: Input;
  write(slot: Token, value: number): void;
  include(request: HeaderRequest, once: boolean, start: number, end: number): void;
  /** Puts out text that the parser cannot read. */
  emitUnreadable(start: number, end: number): void;
  noteInactive(start: number, end: number): void;
  keepPragma(tokens: readonly Token[]): void;
  useLine(): void;
  report(refusal: Refusal, start: number, end: number): void;
}

const STDC_VERSION = intern('__STDC_VERSION__');
const C17 = 201710;
const OPENERS = new Set(['if', 'ifdef', 'ifndef']);
const ALTERNATIVES = new Set(['elif', 'elifdef', 'elifndef', 'else']);

/** The lexer has just read the `#`; it is left at the end of a line. */
export function runDirective(host: DirectiveHost): void {
  const { lexer } = host.input;
  const start = lexer.start;
  const word = lexer.nextInLine();
  const name = spell(word & Flag.Token);
  if (OPENERS.has(name) || ALTERNATIVES.has(name) || name === 'endif') return conditional(host, name, start);
  const header = name === 'include' || name === 'include_next' || name === 'import' ? lexer.headerName() : undefined;
  const headerEnd = lexer.position;
  const line = lexer.restOfLine();
  const end = line.at(-1) ?? headerEnd;
  try {
    switch (name) {
      case 'define': {
        const macro = parseMacro(line);
        return host.write(macro.name, macro.id);
      }
      case 'undef': return host.write(macroName(line, name), 0);
      case 'include':
      case 'include_next':
      case 'import': {
        const request = headerRequest(header ? spell(header) : textOf(expand(host, line)), name === 'include_next');
        if (!request) throw new Refusal('preprocessor', `#${name} takes "FILE" or <FILE>.`);
        return host.include(request, name === 'import', start, end);
      }
      case 'pragma': return runPragma(host, line);
      case 'line': return renumber(host, expand(host, line));
      case 'error': throw new Refusal('preprocessor', `#error ${textOf(line)}`.trim());
      case 'embed':
        host.emitUnreadable(start, end);
        throw new Refusal('preprocessor', '#embed is not supported: the declaration around it is treated as unknown.');
      case '': case 'warning': case 'ident': case 'sccs': case 'assert': case 'unassert': return;
      default:
        // `# 12 "file.c"`, as in a compiler's output.
        if (kindOf(word & Flag.Token) === TokenKind.Number) return renumber(host, [word, start, end, ...line.slice(0, STRIDE)]);
        throw new Refusal('preprocessor', `#${name} is not a directive.`);
    }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    host.report(error, start, end);
  }
}

function expand(host: DirectiveHost, line: WordList, condition = false): WordList {
  const expanded = host.expander.expandLine(line, condition);
  for (let i = 0; i < expanded.length; i += STRIDE) if (expanded[i] & Flag.Line) host.useLine();
  return expanded;
}

function conditional(host: DirectiveHost, name: string, start: number): void {
  const { input } = host;
  if (OPENERS.has(name)) {
    input.conditions += 'i';
    if (!holds(host, name, start)) skipGroups(host, false);
  } else if (input.conditions === '') {
    input.lexer.restOfLine();
    host.report(new Refusal('preprocessor', `#${name} has no #if.`), start, input.lexer.position);
  } else if (!endGroup(host, name, start, true)) {
    skipGroups(host, true);
  }
}

/** Reads the directive that ends a group of the innermost conditional. True when the text after it is active. */
function endGroup(host: DirectiveHost, name: string, start: number, taken: boolean): boolean {
  const { input } = host;
  const afterElse = input.conditions.endsWith('e');
  if (name === 'endif') input.conditions = input.conditions.slice(0, -1);
  else if (afterElse) host.report(new Refusal('preprocessor', `#${name} comes after #else.`), start, input.lexer.position);
  else if (name === 'else') input.conditions = `${input.conditions.slice(0, -1)}e`;
  else if (!taken) return holds(host, name, start);
  input.lexer.restOfLine();
  return name === 'endif' || !taken;
}

/** Skips to the next active text. `taken`: an earlier group was active, so no later one is. */
function skipGroups(host: DirectiveHost, taken: boolean): void {
  const { lexer } = host.input;
  let from = lexer.position;
  let depth = 0;
  while (lexer.skipToDirective()) {
    const { start } = lexer;
    const name = spell(lexer.nextInLine() & Flag.Token);
    if (OPENERS.has(name)) depth++;
    else if (name === 'endif' && depth > 0) depth--;
    else if (name === 'include') lexer.headerName();
    else if (depth === 0 && (name === 'endif' || ALTERNATIVES.has(name))) {
      host.noteInactive(from, start);
      if (endGroup(host, name, start, taken)) return;
      from = lexer.position;
    }
  }
  host.noteInactive(from, lexer.position);
}

/** A condition that cannot be evaluated is false, as in gcc. */
function holds(host: DirectiveHost, name: string, start: number): boolean {
  const { environment, input: { lexer } } = host;
  const line = lexer.restOfLine();
  try {
    if (name.endsWith('def')) return (environment.read(macroName(line, name)) !== 0) !== name.endsWith('ndef');
    const isC23 = (): boolean => parseInt(spell((environment.macro(STDC_VERSION)?.body[0] ?? 0) & Flag.Token), 10) > C17;
    return evaluateCondition(expand(host, line, true), isC23);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    host.report(new Refusal(error.kind, `${error.message} The #${name} counts as false.`), start, line.at(-1) ?? lexer.position);
    return false;
  }
}

function renumber(host: DirectiveHost, line: WordList): void {
  const digits = line.length > 0 ? spell(line[0] & Flag.Token) : '';
  if (!/^\d{1,10}$/.test(digits)) throw new Refusal('preprocessor', '#line needs a line number.');
  host.input.renumber(Number(digits));
  if (line.length > STRIDE && kindOf(line[STRIDE] & Flag.Token) === TokenKind.String) host.write(FILE_SLOT, line[STRIDE] & Flag.Token);
}

/** Pragmas that do not bear on the analysis are dropped. */
export function runPragma(host: DirectiveHost, line: WordList): void {
  const tokens = line.filter((_, index) => index % STRIDE === 0).map((word) => word & Flag.Token);
  const write = (slot: Token, value: number): void => host.write(slot, value);
  const name = spell(tokens[0] ?? 0);
  switch (name) {
    case 'once': return write(onceSlot(host.input.file.path), 1);
    case 'weak':
    case 'redefine_extname': return host.keepPragma(tokens);
    case 'pack': {
      // Windows headers write the limit as a macro.
      const valueOf = (token: Token): Token => (host.environment.macro(token)?.body[0] ?? token) & Flag.Token;
      const args = tokens.slice(1).filter((token) => kindOf(token) !== TokenKind.Punctuator);
      return applyPack(args.map((token) => spell(valueOf(token))), host.environment, write);
    }
    case 'push_macro':
    case 'pop_macro': {
      const operand = kindOf(tokens[2] ?? 0) === TokenKind.String ? unquote(spell(tokens[2])) : '';
      if (/^[\w$\u0080-\uffff]+$/.test(operand)) (name === 'push_macro' ? pushMacro : popMacro)(operand, host.environment, write);
    }
  }
}
