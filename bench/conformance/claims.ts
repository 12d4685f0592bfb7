// Writes what the front end believes about a unit as C that a compiler can check: static assertions on types, offsets and
// constants, and objects whose bytes show where bit-fields and initialisers lie.
import type { Expression, Initializer, PlacedDefinition } from '../../server/src/c/syntax';
import type { CType } from '../../server/src/c/types';
import { evaluate } from '../../server/src/c/typing/constants';
import { hasKnownSize } from '../../server/src/c/typing/construct';

/** An object in the compiler's output: `bytes` follow `marker`. An undefined byte may be anything. */
interface Image {
  readonly marker: string;
  readonly subject: string;
  readonly bytes: readonly (number | undefined)[];
}

/** No type is aligned beyond this, so the object starts right after its marker. */
export const MARKER_SIZE = 128;
/** As `__builtin_classify_type` numbers them. */
const TYPE_CLASSES = { pointer: 5, array: 5, function: 5, record: 12, union: 13 };

export class Claims {
  readonly images: Image[] = [];
  readonly counts = { expressions: 0, constants: 0, records: 0, members: 0, initialisers: 0 };

  /** `text` is the source of `e`. */
  expression(text: string, e: Expression): string {
    const { type } = e;
    const facts: string[] = [];
    const target = e.kind === 'assign' || e.kind === 'update' ? e.target : e.kind === 'comma' ? e.right : e;
    // gcc gives a bit-field a type of its own, which no declaration can name.
    if (target.kind === 'member' && target.field?.bits) return '';
    if (e.kind === 'global' && type.kind === 'function') return '';
    // The implicit conversion of a constant is folded into it, so only its parent shows its type.
    if (e.kind === 'integer' && type.kind === 'integer') return assertion(this.constant(`(${type.name})(${text})`, e.value), text);
    if (type.kind === 'integer' || type.kind === 'float' || type.kind === 'void') {
      const value = type.atomic ? `(0, ${text})` : text;
      facts.push(`__builtin_types_compatible_p(__typeof__(${value}), ${type.kind === 'void' ? 'void' : type.name})`);
    } else if (type.kind !== 'unknown' && !isVaList(type) && (type.kind !== 'record' || type.record.fields)) {
      const kind = type.kind === 'record' && type.record.union ? 'union' : type.kind;
      facts.push(`__builtin_classify_type(*(__typeof__(${text}) *)0) == ${TYPE_CLASSES[kind]}`);
      // We know a type's size even ahead of the declaration that completes it. The compiler does not.
      if (type.size > 0 && hasKnownSize(type) && e.kind !== 'global') facts.push(`sizeof(${text}) == ${type.size}`);
      if (type.kind === 'pointer' && type.to.kind !== 'record' && type.to.size > 0 && hasKnownSize(type.to)) {
        facts.push(`sizeof *(${text}) == ${type.to.size}`);
      }
    }
    if (facts.length > 0) this.counts.expressions++;
    const value = type.kind === 'integer' ? evaluate(e) : undefined;
    if (value !== undefined) facts.push(this.constant(text, value));
    return facts.length > 0 ? assertion(facts.join(' && '), text) : '';
  }

  private constant(text: string, value: bigint): string {
    this.counts.constants++;
    // This form makes clang fold all that it can, as gcc does anyway.
    return `(__builtin_constant_p(1) ? (unsigned long long)(${text}) == ${BigInt.asUintN(64, value)}ULL : 0)`;
  }

  /** About the file-scope name `name`, if it is a type or an enumerator. `scope` is any definition of the unit. */
  name(name: string, scope: PlacedDefinition): string {
    const pointer = scope.parseExpression(`(__typeof__(${name}) *)0`, 0);
    if (pointer.kind === 'error' || pointer.type.kind !== 'pointer') return '';
    const value = scope.parseExpression(name, 0);
    if (value.kind !== 'error') return value.kind === 'integer' ? assertion(this.constant(name, value.value), name) : '';
    const type = pointer.type.to;
    if (type.size === 0 || !hasKnownSize(type)) return '';
    if (type.kind === 'record') this.counts.records++;
    return assertion(`sizeof(${name}) == ${type.size} && _Alignof(${name}) == ${type.align}`, name) + this.members(name, type, '', 0);
  }

  /** Goes into anonymous members, and into members whose type has no name of its own. */
  private members(name: string, type: CType, path: string, base: number): string {
    if (type.kind !== 'record') return '';
    let text = '';
    for (const field of type.record.fields ?? []) {
      const offset = base + field.offset;
      const member = `${path}${field.name}`;
      if (field.name === undefined) {
        text += this.members(name, field.type, path, offset);
        continue;
      }
      this.counts.members++;
      if (field.bits) {
        const ones: Expression = { kind: 'integer', value: -1n, type: field.type, first: 0, last: 0 };
        text += this.image(name, `{ .${member} = -1 }`, offset + Math.ceil((field.bits.start + field.bits.width) / 8),
          [{ ...field, offset, value: ones }]);
        continue;
      }
      const size = field.type.size > 0 ? ` && sizeof(((${name} *)0)->${member}) == ${field.type.size}` : '';
      text += assertion(`__builtin_offsetof(${name}, ${member}) == ${offset}${size}`, `${name}.${member}`);
      if (field.type.kind === 'record' && !field.type.record.tag && !field.type.alias) {
        text += this.members(name, field.type, `${member}.`, offset);
      }
    }
    return text;
  }

  /** About a file-scope variable whose initialiser reads `text`. */
  variable(name: string, type: CType, text: string, initializers: readonly Initializer[]): string {
    // A flexible array member cannot be initialised inside another struct.
    if (initializers.some((part) => part.offset + (part.bits ? 1 : part.type.size) > type.size)) return '';
    this.counts.initialisers++;
    return assertion(`sizeof(${name}) == ${type.size}`, name) + this.image(`__typeof__(${name})`, text, type.size, initializers);
  }

  private image(type: string, initializer: string, size: number, parts: readonly Initializer[]): string {
    const marker = `<claim ${this.images.length}>`;
    const bytes = new Array<number | undefined>(size).fill(0);
    for (const part of parts) write(bytes, part);
    this.images.push({ marker, subject: `${type} = ${initializer.slice(0, 200)}`, bytes });
    return `struct { char marker[${MARKER_SIZE}]; ${type} value; } claim${this.images.length} = { "${marker}", ${initializer} };\n`;
  }
}

/** To us a pointer, to the compiler an array or whatever else the target has. */
function isVaList(type: CType): boolean {
  return type.kind === 'pointer' && (type.size > type.align || isVaList(type.to));
}

function assertion(fact: string, subject: string): string {
  return `_Static_assert(${fact}, ${JSON.stringify(`${subject.slice(0, 150)}: ${fact.slice(-60)}`.replace(/[^ -~]/g, '?'))});\n`;
}

/** Addresses and floating values are not compared. */
function write(bytes: (number | undefined)[], { offset, type, bits, value }: Initializer): void {
  if (type.kind === 'array' && value.kind === 'string') {
    const unit = type.element.size;
    for (let i = 0; i < type.size; i++) bytes[offset + i] = ((value.units.charCodeAt(i / unit) || 0) >> ((i % unit) * 8)) & 0xff;
    return;
  }
  const number = evaluate(value);
  const { start, width } = bits ?? { start: 0, width: type.size * 8 };
  for (let bit = 0; bit < width; bit++) {
    const at = offset + ((start + bit) >> 3);
    const mask = 1 << ((start + bit) & 7);
    bytes[at] = number === undefined ? undefined : ((bytes[at] ?? 0) & ~mask) | ((number >> BigInt(bit)) & 1n ? mask : 0);
  }
}
