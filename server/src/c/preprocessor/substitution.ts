// Fills a macro's body with its arguments, and applies `#`, `##` and `__VA_OPT__` (C23 6.10.5).
// An empty operand leaves a placemarker, a word without a token, which the expander drops.
import type { WordBuffer } from './buffer';
import { tokenEnd } from './lexer';
import { MAX_MADE_TOKEN_LENGTH, Refusal, withCommas } from './limits';
import { Part, type Macro } from './macros';
import { intern, kindOf, spell, TokenKind } from './tokens';
import { COMMA, Flag, STRIDE, type Word } from './words';

export interface MacroCall {
  readonly macro: Macro;
  /** Where each argument starts in the host's `words`, and where the last one ends. The variadic one may be left out. */
  readonly bounds: readonly number[];
  /** Per parameter, where its expansion starts and ends there, once it has been needed. */
  readonly expanded: (number | undefined)[];
  /** The user's text that the body's own tokens stand for. */
  readonly start: number;
  readonly end: number;
}

export interface SubstitutionHost {
  readonly words: WordBuffer;
  /** Appends the expansion of these words to them; false, with nothing appended, if they name no macro. */
  expandRange(from: number, to: number): boolean;
  spend(tokens: number): void;
  /** The digits of a `__LINE__` went into another token. */
  useLine(): void;
  report(refusal: Refusal, start: number, end: number): void;
}

/** Appends the replacement for the parts from `from` to `to` to `out`. */
export function substitute(host: SubstitutionHost, call: MacroCall, out: WordBuffer, from: number, to: number): void {
  const { macro, start, end } = call;
  let pasting = false;
  for (let at = from; at < to;) {
    const part = macro.body[at++];
    const index = part & Flag.Token;
    const mark = out.length;
    if (part & (Part.Parameter | Part.Optional)) {
      if (part & Part.Optional) {
        appendArgument(host, call, macro.parameters - 1, true, out);
        const present = out.length > mark;
        out.length = mark;
        if (present) substitute(host, call, out, at, index);
        at = index;
      } else {
        appendArgument(host, call, index, !pasting && !(part & (Part.Paste | Part.Stringify)), out);
      }
      if (part & Part.Stringify) out.push(stringify(host, out.takeFrom(mark)), start, end);
      else if (out.length === mark) out.push(0, start, end);

      if (pasting && isGnuComma(macro, part, out.data[mark - STRIDE])) {
        if (index + 1 >= call.bounds.length) out.data[mark - STRIDE] = 0;
        pasting = false;
      } else {
        out.data[mark] = (out.data[mark] & ~Flag.Space) | (part & Flag.Space);
      }
    } else {
      out.push(part & (Flag.Token | Flag.Space), start, end);
    }
    if (pasting) paste(host, call, out, mark);
    pasting = (part & Part.Paste) !== 0;
  }
}

/** `, ## __VA_ARGS__` pastes nothing, and drops the comma when the call has no variadic argument. */
function isGnuComma(macro: Macro, part: number, left: Word): boolean {
  const variadicParameter = Part.Parameter | (macro.parameters - 1);
  return macro.variadic && (left & Flag.Token) === COMMA && (part & ~(Flag.Space | Part.Paste)) === variadicParameter;
}

function appendArgument(host: SubstitutionHost, { bounds, expanded }: MacroCall, index: number, expand: boolean, out: WordBuffer): void {
  if (index + 1 >= bounds.length) return;
  const { words } = host;
  let from = bounds[index];
  let to = bounds[index + 1];
  if (expand) {
    if (expanded[2 * index] === undefined) {
      const mark = words.length;
      const changed = host.expandRange(from, to);
      expanded[2 * index] = changed ? mark : from;
      expanded[2 * index + 1] = changed ? words.length : to;
    }
    from = expanded[2 * index]!;
    to = expanded[2 * index + 1]!;
  }
  host.spend((to - from) / STRIDE);
  for (const { data } = words; from < to; from += STRIDE) out.push(data[from], data[from + 1], data[from + 2]);
}

function stringify(host: SubstitutionHost, operand: readonly number[]): Word {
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
function paste(host: SubstitutionHost, call: MacroCall, out: WordBuffer, mark: number): void {
  const left = out.data[mark - STRIDE];
  const right = out.data[mark];
  if ((left & Flag.Token) === 0) {
    out.data[mark] = (right & ~Flag.Space) | (left & Flag.Space);
    out.remove(mark - STRIDE);
  } else if ((right & Flag.Token) === 0) {
    out.remove(mark);
  } else {
    if ((left | right) & Flag.Line) host.useLine();
    const text = spell(left & Flag.Token) + spell(right & Flag.Token);
    if (tokenEnd(text, 0) === text.length) {
      out.data.set([makeToken(host, text) | (left & Flag.Space), call.start, call.end], mark - STRIDE);
      out.remove(mark);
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
