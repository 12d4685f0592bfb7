// Finds, without parsing, which names a top-level declaration may declare. That is all that most header declarations ever cost.
// It may list too many, since reading the declaration has the last word, but never too few.
import { Bracketed } from '../parser/brackets';
import { tagKey, type NameKey } from '../parser/reader';
import { isTagKeyword, isTypeKeyword, Word } from '../parser/words';
import type { Run } from '../preprocessor/output';
import { intern, type Token } from '../preprocessor/tokens';

export interface Summary {
  /** Declarators and enumerators, and the tags that are given a body. */
  readonly names: readonly NameKey[];
  /** The structs and unions among those tags. */
  readonly records: readonly { readonly tag: Token; readonly union: boolean }[];
  /** It may define something that counts even if its unit never names it: an external definition, an alias, a constructor. */
  readonly outward: boolean;
}

const OUTWARD_ATTRIBUTES = new Set(['alias', 'weakref', 'ifunc', 'constructor', 'destructor', 'used', 'section']
  .flatMap((name) => [intern(name), intern(`__${name}__`)]));
const NO_RECORDS: Summary['records'] = [];
const summaries = new WeakMap<Run, Summary>();

/** The number of tokens before the function body, or of all when there is none. */
export function headLength(run: Run): number {
  return run.body < 0 ? run.tokens.length : run.body;
}

export function summarize(run: Run): Summary {
  let summary = summaries.get(run);
  if (!summary) summaries.set(run, (summary = scan(run)));
  return summary;
}

function scan(run: Run): Summary {
  const text = new Bracketed(run.tokens, headLength(run), false);
  const { words, tokens, count } = text;
  const names: NameKey[] = [];
  const records = scanTags(text, names);
  let outward = run.damaged;
  let typed = false;
  let storage = 0;
  let defines = run.body >= 0;
  const has = (word: Word) => (storage & (1 << (word - Word.Typedef))) !== 0;
  for (let at = 0; at < count;) {
    const word: Word = words[at];
    let next = at + 1;
    if (text.isAnnotation(at)) {
      next = text.afterAnnotations(at);
      for (let inner = at; inner < next; inner++) outward ||= OUTWARD_ATTRIBUTES.has(tokens[inner]);
    } else if (word === Word.Name) {
      if (typed || mayBeDeclarator(text, at)) {
        names.push(tokens[at]);
        defines ||= words[next] !== Word.OpenParen && words[text.after(next)] !== Word.OpenParen && !has(Word.Extern);
        defines ||= words[at - 1] === Word.Star && words[next] === Word.CloseParen && !has(Word.Extern);
      }
      if (words[next] === Word.OpenParen && !isGrouping(text, next)) next = text.after(next);
      typed = true;
    } else if (isTagKeyword(word)) {
      next = text.afterAnnotations(next);
      if (words[next] === Word.Name) next++;
      typed = true;
    } else if (word === Word.Assign) {
      next = text.find(at, count, Word.Comma);
      defines = true;
    } else if (word === Word.Semicolon && run.body >= 0) {
      break;
    } else if (word === Word.OpenParen) {
      if (at > 0 && takesParentheses(words[at - 1])) next = text.after(at);
    } else {
      next = text.after(at);
      typed ||= isTypeKeyword(word);
      if (word >= Word.Typedef && word <= Word.Inline) storage |= 1 << (word - Word.Typedef);
    }
    at = next;
  }
  outward ||= defines && !has(Word.Typedef) && !has(Word.Static) && (!has(Word.Inline) || has(Word.Extern));
  return { names: [...new Set(names)], records, outward };
}

/** Whether parentheses after this word hold something else than a declarator. */
function takesParentheses(word: Word): boolean {
  return word === Word.CloseParen || word === Word.Typeof || word === Word.Alignas || word === Word.Atomic || word === Word.Asm
    || word === Word.StaticAssert || word === Word.BitInt;
}

/** Of the first name in a declaration without a type keyword before it: it is a typedef name, or has the implicit `int`. */
function mayBeDeclarator(text: Bracketed, at: number): boolean {
  const next: Word = text.words[text.afterAnnotations(at + 1)];
  if (next === Word.OpenParen) return !isGrouping(text, at + 1);
  return next !== Word.Name && next !== Word.Star && next < Word.Typedef;
}

/** Whether the parenthesis at `open`, which follows a name, holds a declarator and not parameters. */
function isGrouping(text: Bracketed, open: number): boolean {
  const inner: Word = text.words[text.afterAnnotations(open + 1)];
  const following: Word = text.words[text.after(open)];
  if (inner === Word.Star || inner === Word.OpenParen || following === Word.OpenParen || following === Word.OpenBracket) return true;
  // `T (x);` and `f(x);` look alike. Only the first is a declaration.
  const lone = text.closers[open] === open + 2 && inner === Word.Name && following !== Word.End;
  return lone && (open < 2 || !(isTypeKeyword(text.words[open - 2]) || text.words[open - 2] === Word.Star
    || text.words[open - 2] === Word.Name))
    && (following === Word.Semicolon || following === Word.Assign || following === Word.Comma);
}

/** Tags and enumerators belong to the file wherever in the declaration they are defined. */
function scanTags(text: Bracketed, names: NameKey[]): Summary['records'] {
  const { words, tokens, count } = text;
  let records = NO_RECORDS;
  for (let at = 0; at < count; at++) {
    const keyword: Word = words[at];
    if (!isTagKeyword(keyword)) continue;
    let name = text.afterAnnotations(at + 1);
    if (words[name] === Word.Name && words[name + 1] === Word.Name && words[name + 2] === Word.OpenBrace) name++;
    let open = words[name] === Word.Name ? name + 1 : name;
    if (keyword === Word.Enum && words[open] === Word.Colon) open = text.find(open, count, Word.OpenBrace, Word.Semicolon);
    if (words[open] !== Word.OpenBrace) continue;
    if (words[name] === Word.Name) {
      names.push(tagKey(tokens[name]));
      if (keyword !== Word.Enum) records = [...records, { tag: tokens[name], union: keyword === Word.Union }];
    }
    if (keyword !== Word.Enum) continue;
    const close = text.closers[open];
    for (let entry = open + 1; entry < close; entry = text.find(entry, close, Word.Comma) + 1) {
      if (words[entry] === Word.Name) names.push(tokens[entry]);
    }
  }
  return records;
}
