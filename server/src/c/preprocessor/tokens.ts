// Tokens are integers: each spelling is interned once per process, in a hash table that reads straight from source text.

/** Equal spellings are equal tokens. Tokens are small and dense, so they index arrays. Zero is no token. */
export type Token = number;

export const enum TokenKind {
  /** Keywords too. */
  Identifier = 1,
  /** A preprocessing number: `1`, `0x1p-3f`, `1'000`. */
  Number,
  /** With its prefix and quotes, escapes as written. */
  Character,
  /** With its prefix and quotes, escapes as written. Neighbours are not joined. */
  String,
  Punctuator,
  /** A stray character or an unterminated literal. */
  Other,
}

const spellings: string[] = [''];
let kinds = new Uint8Array(1 << 14);
let hashes = new Int32Array(1 << 14);
let buckets = new Int32Array(1 << 15);

export function spell(token: Token): string {
  return spellings[token];
}

export function kindOf(token: Token): TokenKind {
  return kinds[token];
}

/** Every token is below this number. It grows as text is read. */
export function tokenCount(): number {
  return spellings.length;
}

/** The token spelled `text`. */
export function intern(text: string): Token {
  return internSlice(text, 0, text.length);
}

export function internSlice(text: string, start: number, end: number): Token {
  let hash = 0;
  for (let i = start; i < end; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0;
  return internHashed(text, start, end, hash);
}

/** For a caller that has folded the characters already, as `internSlice` does. */
export function internHashed(text: string, start: number, end: number, hash: number): Token {
  const mask = buckets.length - 1;
  const length = end - start;
  for (let bucket = scatter(hash) & mask; ; bucket = (bucket + 1) & mask) {
    const token = buckets[bucket];
    if (token === 0) return add(detach(text.slice(start, end)), hash, bucket);
    if (hashes[token] !== hash) continue;
    const known = spellings[token];
    if (known.length !== length) continue;
    let i = 0;
    while (i < length && known.charCodeAt(i) === text.charCodeAt(start + i)) i++;
    if (i === length) return token;
  }
}

/** A copy of `slice` that does not keep the text it was cut from alive, as V8's substrings do. */
function detach(slice: string): string {
  return slice.length < 13 ? slice : (' ' + slice).slice(1);
}

function scatter(hash: number): number {
  return Math.imul(hash, 0x9e3779b1) >>> 7;
}

function add(spelling: string, hash: number, bucket: number): Token {
  const token = spellings.push(spelling) - 1;
  kinds[token] = classify(spelling);
  hashes[token] = hash;
  buckets[bucket] = token;
  if (spellings.length === kinds.length) grow();
  return token;
}

function grow(): void {
  const [oldKinds, oldHashes] = [kinds, hashes];
  (kinds = new Uint8Array(oldKinds.length * 2)).set(oldKinds);
  (hashes = new Int32Array(oldHashes.length * 2)).set(oldHashes);
  buckets = new Int32Array(buckets.length * 2);
  const mask = buckets.length - 1;
  for (let token = 1; token < spellings.length; token++) {
    let bucket = scatter(hashes[token]) & mask;
    while (buckets[bucket] !== 0) bucket = (bucket + 1) & mask;
    buckets[bucket] = token;
  }
}

const IDENTIFIER = /^[A-Za-z_$\u0080-\uffff][\w$\u0080-\uffff]*$/;
const PUNCTUATOR = /^(?:[[\](){}.~?:;,#]|[-+*/%&|^!=<>]=?|<<=?|>>=?|->|\+\+|--|&&|\|\||\.\.\.|##|<:|:>|<%|%>|%:|%:%:)$/;
const LITERAL_START = /^(?:u8|[uUL])?(["'])/;

function classify(spelling: string): TokenKind {
  if (IDENTIFIER.test(spelling)) return TokenKind.Identifier;
  if (/^\.?\d/.test(spelling)) return TokenKind.Number;
  const literal = LITERAL_START.exec(spelling);
  if (!literal) return PUNCTUATOR.test(spelling) ? TokenKind.Punctuator : TokenKind.Other;
  let at = literal[0].length;
  while (at < spelling.length && spelling[at] !== literal[1]) at += spelling[at] === '\\' ? 2 : 1;
  if (at !== spelling.length - 1) return TokenKind.Other;
  return literal[1] === '"' ? TokenKind.String : TokenKind.Character;
}
