// Evaluates the expanded tokens of an `#if` by precedence climbing, in 64 bits with C's signed and unsigned rules.
import { MAX_NESTING, Refusal } from './limits';
import { kindOf, spell, TokenKind } from './tokens';
import { Flag, STRIDE, type WordList } from './words';

interface Integer {
  readonly value: bigint;
  readonly unsigned: boolean;
}

const PRECEDENCE = new Map(
  [',', '?', '||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %']
    .flatMap((level, index) => level.split(' ').map((operator) => [operator, index + 1] as const)),
);
const UNARY_PRECEDENCE = 13;
const INTEGER = /^(0[xX][\da-fA-F]+|0[bB][01]+|0[0-7]*|[1-9]\d*)([uU]?(?:ll?|LL?|wb|WB|i64)?[uU]?)$/;
const CHARACTER = /\\([0-7]{1,3})|\\[xuU]([\da-fA-F]+)|\\(.)|(.)/gsu;
const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };

const wrap = (value: bigint, unsigned: boolean): Integer => ({ value: unsigned ? BigInt.asUintN(64, value) : BigInt.asIntN(64, value), unsigned });
const truth = (holds: boolean): Integer => ({ value: holds ? 1n : 0n, unsigned: false });
const invalid = (what: string): Refusal => new Refusal('preprocessor', `The condition ${what}.`);

/** `trueIsKeyword` as in C23. Throws a Refusal. */
export function evaluateCondition(line: WordList, trueIsKeyword: () => boolean): boolean {
  let at = 0;
  const peek = (): string => (at < line.length ? spell(line[at] & Flag.Token) : '');
  const unexpected = (): Refusal => invalid(at < line.length ? `cannot be read at "${peek()}"` : 'is incomplete');
  const expect = (spelling: string): void => {
    if (peek() !== spelling) throw unexpected();
    at += STRIDE;
  };

  /** An operand that is not `live` is not evaluated, so it may divide by zero. */
  function expression(least: number, live: boolean, depth: number): Integer {
    if (depth > MAX_NESTING) throw new Refusal('limit', `The condition is nested more than ${MAX_NESTING} deep.`);
    let left = operand(live, depth);
    for (let precedence; (precedence = PRECEDENCE.get(peek()) ?? 0) >= least;) {
      const operator = peek();
      const holds = left.value !== 0n;
      at += STRIDE;
      if (operator === '?') {
        const then = expression(1, live && holds, depth + 1);
        expect(':');
        const otherwise = expression(precedence, live && !holds, depth + 1);
        left = wrap((holds ? then : otherwise).value, then.unsigned || otherwise.unsigned);
      } else {
        const skipped = operator === (holds ? '||' : '&&');
        left = combine(operator, left, expression(precedence + 1, live && !skipped, depth + 1), live);
      }
    }
    return left;
  }

  function operand(live: boolean, depth: number): Integer {
    const spelling = peek();
    const kind = at < line.length ? kindOf(line[at] & Flag.Token) : TokenKind.Other;
    if (kind === TokenKind.String || kind === TokenKind.Other || (kind === TokenKind.Punctuator && !/^[-+~!(]$/.test(spelling))) throw unexpected();
    at += STRIDE;
    if (kind === TokenKind.Number) return integerLiteral(spelling);
    if (kind === TokenKind.Character) return characterLiteral(spelling);
    if (kind === TokenKind.Identifier) {
      if (peek() === '(') throw invalid(`calls ${spelling}, which is not a macro: a header may be missing`);
      return truth(spelling === 'true' && trueIsKeyword());
    }
    const inner = expression(spelling === '(' ? 1 : UNARY_PRECEDENCE, live, depth + 1);
    if (spelling === '(') expect(')');
    if (spelling === '!') return truth(inner.value === 0n);
    return wrap(spelling === '-' ? -inner.value : spelling === '~' ? ~inner.value : inner.value, inner.unsigned);
  }

  const result = expression(1, true, 0);
  if (at < line.length) throw unexpected();
  return result.value !== 0n;
}

function combine(operator: string, left: Integer, right: Integer, live: boolean): Integer {
  if (operator === ',') return right;
  if (operator === '<<' || operator === '>>') {
    const leftwards = operator === '<<' ? right.value : -right.value;
    return wrap(left.value << (leftwards > 64n ? 64n : leftwards < -64n ? -64n : leftwards), left.unsigned);
  }
  const unsigned = left.unsigned || right.unsigned;
  const a = wrap(left.value, unsigned).value;
  const b = wrap(right.value, unsigned).value;
  switch (operator) {
    case '||': return truth(a !== 0n || b !== 0n);
    case '&&': return truth(a !== 0n && b !== 0n);
    case '==': return truth(a === b);
    case '!=': return truth(a !== b);
    case '<': return truth(a < b);
    case '>': return truth(a > b);
    case '<=': return truth(a <= b);
    case '>=': return truth(a >= b);
    case '|': return wrap(a | b, unsigned);
    case '^': return wrap(a ^ b, unsigned);
    case '&': return wrap(a & b, unsigned);
    case '+': return wrap(a + b, unsigned);
    case '-': return wrap(a - b, unsigned);
    case '*': return wrap(a * b, unsigned);
    default:
      if (b === 0n && live) throw invalid('divides by zero');
      return wrap(b === 0n ? 0n : operator === '/' ? a / b : a % b, unsigned);
  }
}

function integerLiteral(spelling: string): Integer {
  const match = INTEGER.exec(spelling.replaceAll("'", ''));
  if (!match) throw invalid(`holds ${spelling}, which is not an integer`);
  const value = BigInt(match[1].replace(/^0(?=\d)/, '0o'));
  return wrap(value, /u/i.test(match[2]) || value >= 1n << 63n);
}

function characterLiteral(spelling: string): Integer {
  const open = spelling.indexOf("'");
  const codes = [...spelling.slice(open + 1, -1).matchAll(CHARACTER)].map(([, octal, hex, escaped, plain]) => {
    if (octal || hex) return BigInt(octal ? `0o${octal}` : `0x${hex}`);
    return BigInt(plain ? plain.codePointAt(0)! : ESCAPES[escaped] ?? escaped.codePointAt(0));
  });
  if (codes.length === 0) throw invalid('holds an empty character constant');
  if (open > 0) return spelling[0] === 'L' ? wrap(BigInt.asIntN(32, codes[0]), false) : wrap(codes[0], true);
  const packed = codes.reduce((sum, code) => (sum << 8n) | (code & 0xffn), 0n);
  return wrap(BigInt.asIntN(codes.length === 1 ? 8 : 32, packed), false);
}
