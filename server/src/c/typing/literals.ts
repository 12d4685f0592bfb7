// The values and types of number, character and string literals, from their spelling.
import type { CType, IntegerType } from '../types';
import { wrap } from './constants';
import type { Machine } from './machine';

/** A floating literal has a number for its value. */
export interface Literal {
  readonly value: bigint | number;
  readonly type: CType;
}

const INTEGER = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?)(ll|l|z|wb|i8|i16|i32|i64|)(u?)$/;
const FLOATING = /^(0x[\da-f]*\.?[\da-f]*p[-+]?\d+|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)([ij]?)(f\d+x?|d[fdl]|[flqwd]|)([ij]?)$/;
const INTEGER_NAMES = ['int', 'long', 'long long', '__int128'];
const FIRST_NAME: Record<string, number> = { l: 1, z: 1, ll: 2, i64: 2 };

/** Undefined when the spelling is no number of C. */
export function numberLiteral(spelling: string, machine: Machine): Literal | undefined {
  const text = spelling.toLowerCase().replaceAll("'", '');
  const integer = INTEGER.exec(text);
  if (integer) {
    const [, digits, before, length, after] = integer;
    const value = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
    const unsigned = before !== '' || after !== '';
    const signs = unsigned ? ['unsigned '] : digits[0] === '0' ? ['', 'unsigned '] : [''];
    const types = INTEGER_NAMES.slice(FIRST_NAME[length] ?? 0).flatMap((name) => signs.map((sign) => machine.integer(sign + name)));
    const type = types.find((candidate) => wrap(value, candidate) === value);
    return type && { value, type };
  }
  const floating = FLOATING.exec(text);
  if (!floating || !/[.epij]/.test(text)) return undefined;
  const [, digits, before, suffix, after] = floating;
  const real = floatingType(suffix, machine);
  return { value: Number(digits), type: before || after ? machine.complex(real) : real };
}

function floatingType(suffix: string, machine: Machine): CType {
  if (suffix === 'f') return machine.float;
  if (suffix === 'l' || suffix === 'w') return machine.longDouble;
  if (suffix === 'q') return machine.floating('_Float128', 16);
  const bits = /^f(\d+)(x?)$/.exec(suffix);
  return bits ? machine.floating(`_Float${bits[1]}${bits[2]}`, Number(bits[1]) / (bits[2] ? 4 : 8)) : machine.double;
}

/** The element type of a literal that starts with `spelling`. */
export function unitType(spelling: string, machine: Machine): IntegerType {
  if (spelling[0] === 'L') return machine.wchar;
  if (spelling[0] === 'U') return machine.integer('unsigned int');
  return spelling[0] === 'u' && spelling[1] !== '8' ? machine.integer('unsigned short') : machine.char;
}

const ESCAPES: Record<string, number> = { a: 7, b: 8, e: 27, E: 27, f: 12, n: 10, r: 13, t: 9, v: 11 };
const PIECE = /\\x([\da-fA-F]+)|\\([0-7]{1,3})|\\u([\da-fA-F]{4})|\\U([\da-fA-F]{8})|\\(.)|(.)/gsu;
const utf8 = new TextEncoder();

/** The code units between the quotes, for elements of `size` bytes. */
function decode(spelling: string, size: number): number[] {
  const units: number[] = [];
  for (const [, hex, octal, short, long, escaped, plain] of contentOf(spelling).matchAll(PIECE)) {
    if (hex || octal) {
      units.push(Number(BigInt.asUintN(size * 8, BigInt(hex ? `0x${hex}` : `0o${octal}`))));
      continue;
    }
    const point = short || long ? Math.min(parseInt(short ?? long, 16), 0x10ffff) : ESCAPES[escaped] ?? (escaped ?? plain).codePointAt(0);
    const character = String.fromCodePoint(point);
    if (size === 4 || point < 0x80) units.push(point);
    else if (size === 1) units.push(...utf8.encode(character));
    else for (let i = 0; i < character.length; i++) units.push(character.charCodeAt(i));
  }
  return units;
}

function contentOf(spelling: string): string {
  return spelling.slice(spelling.indexOf(spelling[spelling.length - 1]) + 1, -1);
}

/** One character per element. A 32-bit element that does not fit becomes U+FFFD. */
export function stringUnits(spelling: string, size: number): string {
  if (!/[\\\u0080-\uffff]/.test(spelling)) return contentOf(spelling);
  return decode(spelling, size).map((unit) => String.fromCharCode(unit > 0xffff ? 0xfffd : unit)).join('');
}

export function characterLiteral(spelling: string, machine: Machine): Literal | undefined {
  const unit = spelling.startsWith('u8') ? machine.integer('unsigned char') : unitType(spelling, machine);
  const units = decode(spelling, unit.size).map(BigInt);
  if (units.length === 0) return undefined;
  if (unit !== machine.char) return { value: wrap(units[units.length - 1], unit), type: unit };
  return { value: wrap(units.reduce((value, next) => (value << 8n) | next), units.length === 1 ? unit : machine.int), type: machine.int };
}
