// Terms as C text. Terms are unbounded, so casts are added where C would otherwise compute something else.
import type { CType } from '../c/types';
import { abs } from './integers';
import type { Names } from './names';
import { baseOf } from './places';
import { constantPart, forEachSummand, isCondition, type Operator, type Term } from './term';
import type { Terms } from './terms';

/** How tightly an expression binds. Bitwise operators and shifts are always put in parentheses. */
enum Binding { choice, or, and, comparison, sum, product, unary }

interface Text {
  readonly text: string;
  readonly binding: Binding;
  /** The size of its type, when that is unsigned after promotion. */
  readonly unsigned?: number;
  /** Its type is wider than `int`. */
  readonly wide?: boolean;
}

const SYMBOLS: Record<Exclude<Operator, 'power'>, string> = {
  multiply: '*', divide: '/', remainder: '%', bitAnd: '&', bitOr: '|', bitXor: '^', shiftLeft: '<<', shiftRight: '>>',
};
const CASTS: Record<string, string | undefined> = {
  s8: 'signed char',
  u8: 'unsigned char',
  s16: 'short',
  u16: 'unsigned short',
  s32: 'int',
  u32: 'unsigned',
  s64: 'long long',
  u64: 'unsigned long long',
};

const within = ({ text, binding }: Text, least: Binding): string => (binding >= least ? text : `(${text})`);
const cast = (type: string, operand: Text): string => `(${type})${within(operand, Binding.unary)}`;

/** Made once: capturing a stack costs more than printing does. */
const UNNAMEABLE = new Error('A part of the term has no name.');

/** Undefined when some part of it has no name. */
export function print(terms: Terms, names: Names, term: Term, type?: CType): string | undefined {
  try {
    const printer = new Printer(terms, names);
    if (type && type.kind !== 'pointer' && type.kind !== 'integer') return names.of(term)?.text;
    if (type?.kind !== 'pointer') return printer.value(term).text;
    return term === terms.false ? 'NULL' : printer.pointer(term, type.to).text;
  } catch (error) {
    if (error === UNNAMEABLE) return undefined;
    throw error;
  }
}

class Printer {
  constructor(private readonly terms: Terms, private readonly names: Names) {}

  value(term: Term): Text {
    const name = this.names.of(term);
    if (name) {
      const { type } = name;
      const text = type.kind === 'integer' ? name.text : `(unsigned long long)${name.text}`;
      const size = type.kind === 'integer' ? type.size : 8;
      return {
        text,
        binding: Binding.unary,
        unsigned: size >= 4 && !(type.kind === 'integer' && type.signed) ? size : undefined,
        wide: size > 4,
      };
    }
    if (isCondition(term)) return this.condition(term);
    const { kind, args } = term;
    switch (kind) {
      case 'constant': return { text: String(term.value), binding: Binding.unary, wide: abs(term.value) >= 1n << 31n };
      case 'sum': return this.sum(term, this.needsWidening([term]));
      case 'wrap': return this.wrapped(term);
      case 'choice': {
        const [then, otherwise] = this.alike(args[1], args[2], false);
        return {
          ...widest(then, otherwise),
          text: `${within(this.condition(args[0]), Binding.or)} ? ${then.text} : ${otherwise.text}`,
          binding: Binding.choice,
        };
      }
      case 'power': {
        const bits = args[0].value.toString(2).length - 1;
        if (args[0].value !== 1n << BigInt(bits)) throw UNNAMEABLE;
        return {
          text: `(1LL << ${within(this.value(this.terms.scale(args[1], BigInt(bits))), Binding.product)})`,
          binding: Binding.unary,
          wide: true,
        };
      }
      default: {
        if (!(kind in SYMBOLS)) throw UNNAMEABLE;
        const symbol = SYMBOLS[kind as keyof typeof SYMBOLS];
        const [left, right] = this.alike(args[0], args[1], kind === 'multiply' || kind === 'shiftLeft');
        const text = `${within(left, Binding.product)} ${symbol} ${within(right, Binding.unary)}`;
        return {
          ...widest(left, right),
          ...('*/%'.includes(symbol) ? { text, binding: Binding.product } : { text: `(${text})`, binding: Binding.unary }),
        };
      }
    }
  }

  /** Two operands, such that C's usual conversions change neither. */
  private alike(left: Term, right: Term, grows: boolean): [Text, Text] {
    const signs = left.low < 0n || right.low < 0n;
    const operand = (term: Term): Text => {
      const text = this.value(term);
      return text.unsigned && (signs || (grows && !text.wide)) ? widened(text) : text;
    };
    return [operand(left), operand(right)];
  }

  /** Whether unsigned parts must become signed and wide for these sums, and a comparison of them, to come out exactly. */
  private needsWidening(sums: readonly Term[]): boolean {
    const parts = sums.flatMap((sum) => (sum.kind === 'sum' ? sum.args : [sum]));
    const texts = parts.map((part) => this.value(part));
    const negative = sums.some((sum) => sum.low < 0n) || parts.some((part) => part.low < 0n);
    return texts.some((text) => text.unsigned) && (negative || (!texts.some((text) => text.wide) && sums.some((sum) => sum.high >= 1n << 32n)));
  }

  private sum(term: Term, widen: boolean): Text {
    const summands: { text: Text; coefficient: bigint }[] = [];
    forEachSummand(term, (part, coefficient) => {
      const text = this.value(part);
      summands.push({ text: widen && text.unsigned ? widened(text) : text, coefficient });
    });
    const constant = constantPart(term);
    if (summands.length === 0) return this.value(term);
    if (summands.length === 1 && summands[0].coefficient === 1n && constant === 0n) return summands[0].text;
    summands.sort((left, right) => Number(left.coefficient < 0n) - Number(right.coefficient < 0n) || (left.text.text < right.text.text ? -1 : 1));
    const pieces = summands.map(({ text, coefficient }): [boolean, string] =>
      [coefficient < 0n, abs(coefficient) === 1n ? within(text, Binding.product) : `${abs(coefficient)} * ${within(text, Binding.unary)}`]);
    if (constant !== 0n) pieces.splice(constant > 0n && pieces[0][0] ? 0 : pieces.length, 0, [constant < 0n, String(abs(constant))]);
    const text = pieces.map(([negative, piece], index) => (index === 0 ? (negative ? '-' : '') : negative ? ' - ' : ' + ') + piece).join('');
    return { ...widest(...summands.map((summand) => summand.text)), text, binding: pieces.length > 1 ? Binding.sum : Binding.product };
  }

  private wrapped(term: Term): Text {
    const bits = term.value.toString(2).length - 1;
    const inner = this.sum(term.args[0], false);
    const signed = term.low < 0n;
    if (!signed && inner.unsigned === bits / 8) return inner;
    const type = CASTS[`${signed ? 's' : 'u'}${bits}`];
    if (type) return { text: cast(type, inner), binding: Binding.unary, unsigned: !signed && bits >= 32 ? bits / 8 : undefined, wide: bits > 32 };
    if (signed) throw UNNAMEABLE;
    return { ...inner, text: `(${within(inner, Binding.unary)} & ${term.value - 1n})`, binding: Binding.unary };
  }

  /** `target` is the type that the reader expects it to point to. */
  pointer(term: Term, target?: CType): Text {
    const { terms } = this;
    if (term.kind === 'constant') return { text: `(void *)${term.value}`, binding: Binding.unary };
    const base = this.names.of(term) ? term : baseOf(term);
    const name = base && this.names.of(base);
    if (name?.type.kind !== 'pointer') throw UNNAMEABLE;
    const { to } = name.type;
    const offset = terms.subtract(term, base!);
    const path = offset.kind === 'constant' ? pathInto(to, Number(offset.value), target) : undefined;
    if (path) {
      const text = name.text.startsWith('&')
        ? name.text + path
        : `&${/^[*(]/.test(name.text) ? `(${name.text})` : name.text}${path.replace(/^\./, '->').replace(/^\[/, '[0][')}`;
      return { text, binding: Binding.unary };
    }
    if (offset === terms.false) return { text: name.text, binding: Binding.unary };
    const index = to.size > 0 ? terms.exactQuotient(offset, BigInt(to.size)) : undefined;
    const steps = index ?? offset;
    const backwards = steps.high <= 0n;
    const amount = within(this.value(backwards ? terms.scale(steps, -1n) : steps), Binding.product);
    return { text: `${index ? '' : '(char *)'}${name.text} ${backwards ? '-' : '+'} ${amount}`, binding: Binding.sum };
  }

  private condition(term: Term): Text {
    const { kind, args } = term;
    if (kind === 'and' || kind === 'or') {
      const parts = args.map((arg) => within(this.condition(arg), Binding.comparison)).sort();
      return { text: parts.join(kind === 'and' ? ' && ' : ' || '), binding: kind === 'and' ? Binding.and : Binding.or };
    }
    const negated = kind === 'not';
    const comparison = negated ? args[0] : term;
    return { text: this.comparison(comparison.args[0], comparison.kind === 'zero', negated), binding: Binding.comparison };
  }

  /** `form == 0` or `form <= 0`, or its negation, with each side a sum of positive terms. */
  private comparison(form: Term, equality: boolean, negated: boolean): string {
    const { terms } = this;
    let left = terms.false;
    forEachSummand(form, (part, coefficient) => void (coefficient > 0n && (left = terms.add(left, part, coefficient))));
    let right = terms.subtract(left, form);
    let operator = equality ? (negated ? '!=' : '==') : negated ? '>' : '<=';
    const constant = constantPart(right);
    if (!equality && constant === -1n) [right, operator] = [terms.plus(right, 1n), negated ? '>=' : '<'];
    const isPointer = (side: Term): boolean => this.names.of(baseOf(side) ?? side)?.type.kind === 'pointer';
    if (form.kind === 'wrap' && form.value === 2n && equality && !this.names.of(form))
      return negated ? this.value(form).text : `!${this.value(form).text}`;
    if (isPointer(left) && right === terms.false && equality) return `${negated ? '' : '!'}${within(this.pointer(left), Binding.unary)}`;
    if (constantPart(right) < 0n && right.kind !== 'constant') [left, right] = [terms.plus(left, -constant), terms.plus(right, -constant)];
    if (isPointer(left) && isPointer(right)) return `${this.pointer(left).text} ${operator} ${this.pointer(right).text}`;
    const widen = this.needsWidening([left, right]);
    const [first, second] = [left, right].map((side) => within(this.sum(side, widen), Binding.sum));
    // Two reads of one place at different times have the same name.
    if (first === second) throw UNNAMEABLE;
    const mirrored = right.kind !== 'constant' && second < first;
    return mirrored ? `${second} ${operator.replace(/[<>]/, (sign) => (sign === '<' ? '>' : '<'))} ${first}` : `${first} ${operator} ${second}`;
  }
}

/** The members and indices that lead `offset` bytes into an object, to a part of the type `target` where there is one. */
function pathInto(type: CType, offset: number, target: CType | undefined): string | undefined {
  const fits = !target || target.size === 0 || (target.kind === type.kind && target.size === type.size);
  if (offset === 0 && fits) return '';
  if (offset < 0 || offset >= type.size) return undefined;
  if (type.kind === 'array') {
    const rest = pathInto(type.element, offset % type.element.size, target);
    return rest === undefined ? undefined : `[${Math.floor(offset / type.element.size)}]${rest}`;
  }
  for (const field of type.kind === 'record' && !type.record.guessed ? type.record.fields ?? [] : []) {
    const rest = field.bits ? undefined : pathInto(field.type, offset - field.offset, target);
    if (rest !== undefined) return field.name ? `.${field.name}${rest}` : rest || undefined;
  }
  return undefined;
}

const widened = (text: Text): Text => ({ text: cast('long long', text), binding: Binding.unary, wide: true });

/** The type that C's usual conversions give. */
function widest(...texts: Text[]): Pick<Text, 'unsigned' | 'wide'> {
  const wide = texts.some((text) => text.wide);
  return { wide, unsigned: texts.find((text) => text.unsigned === (wide ? 8 : 4))?.unsigned };
}
