// Cuts one block into the items of a skeleton: control keywords with their parentheses, labels, nested blocks,
// and simple statements. It needs no types. Where a semicolon is missing, a statement ends at the next sure sign of another.
import { Unanalysable, Unreadable } from '../unreadable';
import type { Reader } from './reader';
import { Item } from './shapes';
import { isStatementKeyword, isTagKeyword, Word } from './words';

export interface Outline {
  readonly skeleton: string;
  /** The first token of each item, and then the one after the last. An item that completes half-typed text has no tokens. */
  readonly starts: readonly number[];
}

/** The outline of the tokens from the position up to `close`. */
export function outline(r: Reader, close: number): Outline {
  const { words } = r;
  const starts: number[] = [];
  let skeleton = '';
  let item: Item = Item.Simple;
  for (let at = r.at; at < close;) {
    starts.push(at);
    const word: Word = words[at];
    const previous: Item = item;
    let end = at + 1;
    if (word === Word.OpenBrace) {
      item = Item.Block;
      end = r.after(at);
    } else if (word === Word.Else || word === Word.Do) {
      item = word === Word.Else ? Item.Else : Item.Do;
    } else if (word === Word.If || word === Word.While || word === Word.For || word === Word.Switch) {
      end = words[end] === Word.OpenParen && r.closers[end] > 0 ? r.after(end) : endOfSimple(r, at, close);
      // The grammar wants braces after `switch`; to it, any other body is that of a loop.
      const braced = word === Word.Switch && words[end] === Word.OpenBrace;
      item = word === Word.If ? Item.If : word === Word.For ? Item.For : braced ? Item.Switch : Item.While;
    } else if (endOfLabel(r, at, close) > at) {
      item = Item.Labels;
      for (end = at; endOfLabel(r, end, close) > end;) end = endOfLabel(r, end, close);
    } else if (word === Word.Try) {
      throw new Unanalysable(new Unreadable('structured exception handling (`__try`) is not analysed', at));
    } else {
      end = word === Word.Asm && !isGnuAsm(r, at) ? endOfMicrosoftAsm(r, at, close) : endOfSimple(r, at, close);
      // `name(...) {` is a loop macro from a header we lack.
      const isCall = word === Word.Name && words[at + 1] === Word.OpenParen && r.after(at + 1) === end;
      item = isCall && words[end] === Word.OpenBrace ? Item.While : Item.Simple;
    }
    const isBranch = previous !== Item.Simple && previous !== Item.Block && previous !== Item.Labels;
    skeleton += item;
    at = Math.min(end, close);
    // A branch that lacks its semicolon may be meant to include the next statement, so that one may run or not.
    if (item === Item.Simple && isBranch && words[at - 1] !== Word.Semicolon && at < close && words[at] !== Word.Else) {
      skeleton += item = Item.While;
      starts.push(at);
    }
  }
  if (item !== Item.Simple && item !== Item.Block) {
    skeleton += Item.Simple;
    starts.push(close);
  }
  starts.push(close);
  return { skeleton, starts };
}

/** The index after the label at `at`, or after the attributes of a control statement; `at` when there is neither. */
export function endOfLabel(r: Reader, at: number, close: number): number {
  const { words } = r;
  if (at >= close) return at;
  if (r.isAnnotation(at)) {
    const next = r.afterAnnotations(at);
    const labeled = words[next] === Word.Name && words[next + 1] === Word.Colon;
    return labeled || isStatementKeyword(words[next]) || words[next] === Word.OpenBrace ? next : at;
  }
  if (words[at] !== Word.Case) return (words[at] === Word.Name || words[at] === Word.Default) && words[at + 1] === Word.Colon ? at + 2 : at;
  let questions = 0;
  for (let next = at + 1; next < close; next = r.after(next)) {
    const word: Word = words[next];
    if (word === Word.Question) questions++;
    else if (word === Word.Colon && questions-- === 0) return next + 1;
    else if (word === Word.Semicolon || word === Word.OpenBrace || isStatementKeyword(word)) return next;
  }
  return close;
}

function endOfSimple(r: Reader, start: number, close: number): number {
  const { words } = r;
  let tagged = false;
  let previous = start;
  for (let at = start; at < close; previous = at, at = r.after(at)) {
    const word: Word = words[at];
    if (word === Word.Semicolon || word === Word.CloseBrace) return at + 1;
    if (isTagKeyword(word)) tagged = true;
    else if (at > start && isStatementKeyword(word) && !(word === Word.Goto && words[start] === Word.Asm)) return at;
    else if (word === Word.OpenBrace && !belongsToStatement(r, previous, tagged)) return at;
  }
  return close;
}

/** Whether a brace after the token or bracket at `previous` opens an initialiser or a list of members. */
function belongsToStatement({ words }: Reader, previous: number, tagged: boolean): boolean {
  if (words[previous] !== Word.OpenParen) return words[previous] === Word.Assign || tagged;
  const before: Word = words[previous - 1];
  return before !== Word.Name && before !== Word.OpenParen;
}

export function isGnuAsm({ words }: Reader, at: number): boolean {
  const next: Word = words[at + 1];
  return next === Word.OpenParen || next === Word.Volatile || next === Word.Goto || next === Word.Inline;
}

/** Without braces it ends with its line, which tokens do not show: it is taken to run up to the next statement's end. */
function endOfMicrosoftAsm(r: Reader, at: number, close: number): number {
  return r.words[at + 1] === Word.OpenBrace ? r.after(at + 1) : endOfSimple(r, at, close);
}
