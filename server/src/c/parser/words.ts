// Sorts tokens into the words that the parser tells apart. Other spellings of a keyword are the same word.
import { intern, kindOf, TokenKind, type Token } from '../preprocessor/tokens';

/** The order matters: the predicates below test ranges. */
export const enum Word {
  End, Name, Number, Character, String, Stray,
  OpenParen, OpenBracket, OpenBrace, CloseParen, CloseBracket, CloseBrace,
  Semicolon, Comma, Colon, Question, Ellipsis, Dot, Arrow, Step, Not, Assign, Update,
  Star, Sign, Ampersand, And, Divide, Shift, Order, Equality, Xor, BitOr, Or,
  Sizeof, Alignof, Generic, Part, Asm, StaticAssert, LocalLabel, Try,
  If, Else, While, Do, For, Switch, Case, Default, Goto, Break, Continue, Return,
  Extension, Attribute, Declspec, Convention,
  Typedef, Extern, Static, Auto, Register, ThreadLocal, Constexpr, Inline, Noreturn, Alignas,
  Const, Volatile, Restrict, Atomic,
  Void, Bool, Char, Short, Int, Long, Int64, Int128, Float, Double, Signed, Unsigned, Complex,
  Struct, Union, Enum, Typeof, BitInt, AutoType,
}

const SPELLINGS: readonly (readonly [Word, string])[] = [
  [Word.OpenParen, '('], [Word.OpenBracket, '['], [Word.OpenBrace, '{'],
  [Word.CloseParen, ')'], [Word.CloseBracket, ']'], [Word.CloseBrace, '}'],
  [Word.Semicolon, ';'], [Word.Comma, ','], [Word.Colon, ':'], [Word.Question, '?'],
  [Word.Ellipsis, '...'], [Word.Dot, '.'], [Word.Arrow, '->'],
  [Word.Step, '++ --'], [Word.Not, '! ~'], [Word.Assign, '='], [Word.Update, '+= -= *= /= %= &= |= ^= <<= >>='],
  [Word.Star, '*'], [Word.Sign, '+ -'], [Word.Ampersand, '&'], [Word.And, '&&'], [Word.Divide, '/ %'], [Word.Shift, '<< >>'],
  [Word.Order, '< > <= >='], [Word.Equality, '== !='], [Word.Xor, '^'], [Word.BitOr, '|'], [Word.Or, '||'],
  [Word.Sizeof, 'sizeof'], [Word.Alignof, '_Alignof __alignof __alignof__ alignof'], [Word.Generic, '_Generic'],
  [Word.Part, '__real __real__ __imag __imag__'], [Word.Asm, '__asm __asm__ _asm asm'], [Word.StaticAssert, '_Static_assert static_assert'],
  [Word.LocalLabel, '__label__'], [Word.Try, '__try'],
  [Word.If, 'if'], [Word.Else, 'else'], [Word.While, 'while'], [Word.Do, 'do'],
  [Word.For, 'for'], [Word.Switch, 'switch'], [Word.Case, 'case'],
  [Word.Default, 'default'], [Word.Goto, 'goto'], [Word.Break, 'break'], [Word.Continue, 'continue'], [Word.Return, 'return'],
  [Word.Extension, '__extension__'], [Word.Attribute, '__attribute __attribute__'], [Word.Declspec, '__declspec _declspec __pragma __based'],
  [Word.Convention, '__cdecl _cdecl __stdcall _stdcall __fastcall _fastcall __thiscall __vectorcall __clrcall'],
  [Word.Convention, '__unaligned __ptr32 __ptr64 __sptr __uptr __w64 _Nonnull _Nullable _Null_unspecified __seg_fs __seg_gs'],
  [Word.Typedef, 'typedef'], [Word.Extern, 'extern'], [Word.Static, 'static'], [Word.Auto, 'auto'], [Word.Register, 'register'],
  [Word.ThreadLocal, '_Thread_local __thread thread_local'], [Word.Constexpr, 'constexpr'],
  [Word.Inline, 'inline __inline __inline__ __forceinline'],
  [Word.Noreturn, '_Noreturn'], [Word.Alignas, '_Alignas alignas'],
  [Word.Const, 'const __const __const__'],
  [Word.Volatile, 'volatile __volatile __volatile__'], [Word.Restrict, 'restrict __restrict __restrict__'],
  [Word.Atomic, '_Atomic'], [Word.Void, 'void'], [Word.Bool, '_Bool'], [Word.Char, 'char __int8'], [Word.Short, 'short __int16'],
  [Word.Int, 'int __int32'], [Word.Long, 'long'], [Word.Int64, '__int64'],
  [Word.Int128, '__int128'], [Word.Float, 'float'], [Word.Double, 'double'],
  [Word.Signed, 'signed __signed __signed__'], [Word.Unsigned, 'unsigned'], [Word.Complex, '_Complex __complex __complex__'],
  [Word.Struct, 'struct'], [Word.Union, 'union'], [Word.Enum, 'enum'], [Word.BitInt, '_BitInt'], [Word.AutoType, '__auto_type'],
  [Word.Typeof, 'typeof __typeof __typeof__ typeof_unqual __typeof_unqual __typeof_unqual__'],
];

/** Keywords that older programs use as names. They are keywords only where the next token fits. */
const BEFORE_PARENTHESIS = new Set(['alignof', 'alignas', 'static_assert', 'typeof', 'typeof_unqual'].map(intern));
const BEFORE_WORD = new Set(['thread_local', 'constexpr'].map(intern));
const [ASM, MSVC_ASM, INLINE, RESTRICT] = ['asm', '_asm', 'inline', 'restrict'].map(intern);
const CONTEXTUAL = 0x80;

const BY_KIND: Record<TokenKind, Word> = {
  [TokenKind.Identifier]: Word.Name,
  [TokenKind.Number]: Word.Number,
  [TokenKind.Character]: Word.Character,
  [TokenKind.String]: Word.String,
  [TokenKind.Punctuator]: Word.Stray,
  [TokenKind.Other]: Word.Stray,
};

/** By token; 0 until first asked for. */
let table = new Uint8Array(1 << 14);

function enter(token: Token, word: number): number {
  if (token >= table.length) {
    const known = table;
    (table = new Uint8Array(token * 2)).set(known);
  }
  return (table[token] = word);
}

for (const [word, spellings] of SPELLINGS) for (const spelling of spellings.split(' ')) enter(intern(spelling), word);
for (const token of [...BEFORE_PARENTHESIS, ...BEFORE_WORD, ASM, MSVC_ASM, INLINE, RESTRICT]) table[token] |= CONTEXTUAL;

function entryOf(token: Token): number {
  return (token < table.length && table[token]) || enter(token, BY_KIND[kindOf(token)]);
}

/** The word at index `at`; `End` past the last token. */
export function wordAt(tokens: Int32Array, at: number, c89: boolean): Word {
  if (at >= tokens.length) return Word.End;
  const entry = entryOf(tokens[at]);
  if (entry < CONTEXTUAL) return entry;
  return isKeywordHere(tokens, at, c89) ? entry & ~CONTEXTUAL : Word.Name;
}

function isKeywordHere(tokens: Int32Array, at: number, c89: boolean): boolean {
  const token = tokens[at];
  const plain = (index: number): Word => (index >= 0 && index < tokens.length ? entryOf(tokens[index]) & ~CONTEXTUAL : Word.End);
  const [previous, next] = [plain(at - 1), plain(at + 1)];
  if (previous === Word.Dot || previous === Word.Arrow) return false;
  if (token === RESTRICT) return !c89;
  if (BEFORE_PARENTHESIS.has(token)) return next === Word.OpenParen;
  if (token === ASM || token === MSVC_ASM) return next === Word.OpenParen || next === Word.OpenBrace || isIdentifier(next);
  return isIdentifier(next) || (token === INLINE && next === Word.Star && (previous === Word.Name || isSpecifier(previous)));
}

/** A name or a keyword. */
function isIdentifier(word: Word): boolean {
  return word === Word.Name || word >= Word.Sizeof;
}

export function isOpener(word: Word): boolean {
  return word >= Word.OpenParen && word <= Word.OpenBrace;
}

export function isStatementKeyword(word: Word): boolean {
  return word >= Word.If && word <= Word.Return;
}

/** A keyword that starts a declaration and nothing else. */
export function isSpecifier(word: Word): boolean {
  return word >= Word.Typedef;
}

export function isQualifier(word: Word): boolean {
  return word >= Word.Const && word <= Word.Atomic;
}

/** A keyword that is, or starts, a type specifier. */
export function isTypeKeyword(word: Word): boolean {
  return word >= Word.Void;
}

export function isTagKeyword(word: Word): boolean {
  return word >= Word.Struct && word <= Word.Enum;
}
