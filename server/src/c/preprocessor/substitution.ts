// Fills a macro's body with its arguments, and applies `#`, `##` and `__VA_OPT__` (C23 6.10.5).
// An empty operand leaves a placemarker, a word without a token, which the expander drops.
import { tokenEnd } from './lexer';
import { MAX_MADE_TOKEN_LENGTH, Refusal, withCommas } from './limits';
import { Part, type Macro } from './macros';
import { intern, kindOf, spell, TokenKind } from './tokens';
import { COMMA, Flag, STRIDE, type Word, type WordList } from './words';

export interface MacroCall {
  readonly macro: Macro;
  /** As written. The variadic one is missing when the call leaves it out. */
  readonly args: readonly WordList[];
  /** The arguments that were expanded so far. */
  readonly expanded: (WordList | undefined)[];
  /** The user's text that the body's own tokens stand for. */
  readonly start: number;
  readonly end: number;
}

export interface SubstitutionHost {
  expandList(list: WordList): WordList;
  spend(tokens: number): void;
  /** The digits of a `__LINE__` went into another token. */
  useLine(): void;
  report(refusal: Refusal, start: number, end: number): void;
}

const NO_WORDS: WordList = [];

export function substitute(host: SubstitutionHost, call: MacroCall, from = 0, to = call.macro.body.length): WordList {
  const { macro, args, start, end } = call;
  const out: WordList = [];
  let pasting = false;
  for (let at = from; at < to;) {
    const part = macro.body[at++];
    const index = part & Flag.Token;
    const mark = out.length;
    if (part & (Part.Parameter | Part.Optional)) {
      let operand: WordList;
      if (part & Part.Optional) {
        operand = expandedArgument(host, call, macro.parameters - 1).length > 0 ? substitute(host, call, at, index) : NO_WORDS;
        at = index;
      } else {
        operand = pasting || part & (Part.Paste | Part.Stringify) ? args[index] ?? NO_WORDS : expandedArgument(host, call, index);
      }
      host.spend(operand.length / STRIDE);
      if (part & Part.Stringify) out.push(stringify(host, operand), start, end);
      else if (operand.length === 0) out.push(0, start, end);
      else for (let i = 0; i < operand.length; i++) out.push(operand[i]);

      if (pasting && isGnuComma(macro, part, out[mark - STRIDE])) {
        if (index >= args.length) out[mark - STRIDE] = 0;
        pasting = false;
      } else {
        out[mark] = (out[mark] & ~Flag.Space) | (part & Flag.Space);
      }
    } else {
      out.push(part & (Flag.Token | Flag.Space), start, end);
    }
    if (pasting) paste(host, call, out, mark);
    pasting = (part & Part.Paste) !== 0;
  }
  return out;
}

/** `, ## __VA_ARGS__` pastes nothing, and drops the comma when the call has no variadic argument. */
function isGnuComma(macro: Macro, part: number, left: Word): boolean {
  const variadicParameter = Part.Parameter | (macro.parameters - 1);
  return macro.variadic && (left & Flag.Token) === COMMA && (part & ~(Flag.Space | Part.Paste)) === variadicParameter;
}

function expandedArgument(host: SubstitutionHost, call: MacroCall, index: number): WordList {
  return call.expanded[index] ??= host.expandList(call.args[index] ?? NO_WORDS);
}

function stringify(host: SubstitutionHost, operand: WordList): Word {
  let text = '';
  let space = 0;
  for (let i = 0; i < operand.length && text.length <= MAX_MADE_TOKEN_LENGTH; i += STRIDE) {
    const token = operand[i] & Flag.Token;
    space |= operand[i] & Flag.Space;
    if (token === 0) continue;
    if (operand[i] & Flag.Line) host.useLine();
    const literal = kindOf(token) === TokenKind.String || kindOf(token) === TokenKind.Character;
    text += (space && text ? ' ' : '') + (literal ? spell(token).replace(/["\\]/g, '\\$&') : spell(token));
    space = 0;
  }
  return makeToken(host, `"${text}"`);
}

/** Joins the word at `mark` to the one before it. */
function paste(host: SubstitutionHost, call: MacroCall, out: WordList, mark: number): void {
  const left = out[mark - STRIDE];
  const right = out[mark];
  if ((left & Flag.Token) === 0) {
    out[mark] = (right & ~Flag.Space) | (left & Flag.Space);
    out.splice(mark - STRIDE, STRIDE);
  } else if ((right & Flag.Token) === 0) {
    out.splice(mark, STRIDE);
  } else {
    if ((left | right) & Flag.Line) host.useLine();
    const text = spell(left & Flag.Token) + spell(right & Flag.Token);
    if (tokenEnd(text, 0) === text.length) {
      out.splice(mark - STRIDE, 2 * STRIDE, makeToken(host, text) | (left & Flag.Space), call.start, call.end);
    } else {
      const message = `In macro ${spell(call.macro.name)}, ## makes "${text.slice(0, 80)}", which is not one token.`;
      host.report(new Refusal('preprocessor', message), call.start, call.end);
    }
  }
}

function makeToken(host: SubstitutionHost, text: string): Word {
  if (text.length > MAX_MADE_TOKEN_LENGTH) {
    throw new Refusal('limit', `it makes a token of more than ${withCommas(MAX_MADE_TOKEN_LENGTH)} characters`);
  }
  host.spend(text.length);
  return intern(text);
}
