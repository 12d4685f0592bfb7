// The macros whose values are computed: `__FILE__`, `__LINE__`, `_Pragma`, `__has_include` and their kin.
import { BASE_FILE_SLOT, COUNTER_SLOT, FILE_SLOT, INCLUDE_LEVEL_SLOT, type Environment } from './environment';
import { headerRequest, type HeaderRequest } from './headers';
import { lex } from './lexer';
import { Refusal } from './limits';
import type { Builtin } from './macros';
import { intern, kindOf, spell, TokenKind, type Token } from './tokens';
import { Flag, quote, STRIDE, textOf, unquote, type Word, type WordList } from './words';

export interface BuiltinHost {
  lineAt(offset: number): number;
  write(slot: Token, value: number): void;
  hasHeader(request: HeaderRequest): boolean;
  pragma(line: WordList): void;
}

/** A file that includes itself up to some level makes progress, though it changes no macro: this slot shows it. */
const LEVEL_SEEN_SLOT = intern('<include level seen>');

/** With the dates that `__has_c_attribute` gives for them. */
const STANDARD_ATTRIBUTES = new Map([['deprecated', 201904], ['fallthrough', 201904], ['maybe_unused', 201904], ['nodiscard', 202003]]);

/** Those of gcc that headers test for. Denying another one only makes a header choose its portable branch. */
const GNU_ATTRIBUTES = new Set(`access alias aligned alloc_align alloc_size always_inline artificial assume_aligned cleanup cold const
  constructor deprecated destructor error externally_visible fallthrough flatten format format_arg gnu_inline hot leaf malloc may_alias
  mode no_instrument_function no_sanitize no_sanitize_address no_sanitize_thread no_sanitize_undefined noclone noinline nonnull nonstring
  noreturn nothrow optimize packed pure returns_nonnull returns_twice section sentinel target transparent_union unavailable unused used
  vector_size visibility warn_unused_result warning weak`.split(/\s+/));

const GNU_BUILTINS = new RegExp(`^__(?:atomic_\\w+|sync_\\w+|builtin_(?:${[
  '(?:add|sub|mul)_overflow(?:_p)?', '[su](?:add|sub|mul)l{0,2}_overflow', '(?:clz|ctz|ffs|popcount|parity|clrsb)l{0,2}', 'bswap(?:16|32|64)',
  'mem(?:chr|cmp|cpy|move|set)', 'str(?:chr|cmp|cpy|len)', 'va_(?:start|end|copy)', '(?:dynamic_)?object_size', '(?:frame|return)_address',
  'alloca', 'assume_aligned', 'choose_expr', 'constant_p', 'expect', 'offsetof', 'prefetch', 'trap', 'types_compatible_p', 'unreachable',
].join('|')}))$`);

const number = (value: number | boolean): Token => intern(String(Number(value)));

/** The word that replaces the builtin, or 0 for none. */
export function evaluateBuiltin(
  builtin: Builtin, argument: WordList, offset: number, environment: Environment, host: BuiltinHost,
  expander: { expandList(list: WordList): WordList },
): Word {
  switch (builtin) {
    case '__FILE__': return environment.read(FILE_SLOT);
    case '__FILE_NAME__': return intern(quote(unquote(spell(environment.read(FILE_SLOT))).replace(/.*\//, '')));
    case '__BASE_FILE__': return environment.read(BASE_FILE_SLOT);
    case '__LINE__': return number(host.lineAt(offset)) | Flag.Line;
    case '__INCLUDE_LEVEL__':
      host.write(LEVEL_SEEN_SLOT, environment.read(INCLUDE_LEVEL_SLOT) + 1);
      return number(environment.read(INCLUDE_LEVEL_SLOT));
    case '__COUNTER__': {
      const count = environment.read(COUNTER_SLOT);
      host.write(COUNTER_SLOT, count + 1);
      return number(count);
    }
    case '_Pragma': {
      const operand = expander.expandList(argument);
      const literal = operand.length === STRIDE ? operand[0] & Flag.Token : 0;
      if (kindOf(literal) !== TokenKind.String) throw new Refusal('preprocessor', '_Pragma takes one string literal');
      host.pragma(lex(unquote(spell(literal))));
      return 0;
    }
    case '__has_include':
    case '__has_include_next': {
      const next = builtin === '__has_include_next';
      const request = headerRequest(textOf(argument), next) ?? headerRequest(textOf(expander.expandList(argument)), next);
      if (!request) throw new Refusal('preprocessor', `${builtin} takes "FILE" or <FILE>`);
      return number(host.hasHeader(request));
    }
    case '__has_builtin': return number(GNU_BUILTINS.test(textOf(argument)));
    case '__has_attribute':
    case '__has_cpp_attribute':
    case '__has_c_attribute': {
      const parts = textOf(expander.expandList(argument)).split(/\s*::\s*/).map((part) => part.replace(/^__(\w+)__$/, '$1'));
      if (parts.length > 1) return number(parts[0] === 'gnu' && GNU_ATTRIBUTES.has(parts[1]));
      return number(STANDARD_ATTRIBUTES.get(parts[0]) ?? (builtin !== '__has_c_attribute' && GNU_ATTRIBUTES.has(parts[0])));
    }
  }
}
