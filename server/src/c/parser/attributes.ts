// Reads `__attribute__`, `[[...]]`, `__declspec` and `_Alignas`, and keeps what bears on layout, linkage or control flow.
import type { CType } from '../types';
import { evaluate } from '../typing/constants';
import { hasKnownSize, qualify, Qualifier } from '../typing/construct';
import { stringUnits } from '../typing/literals';
import { readTypeName, startsTypeName } from './declarators';
import { readConstant, readOperand } from './expressions';
import type { Reader } from './reader';
import { Word } from './words';

export const enum Trait {
  Packed = 1, MayAlias = 2, Weak = 4, Root = 8, NoReturn = 16, ReturnsTwice = 32, Inline = 64, Constexpr = 128,
  /** An alignment, width or member could not be read. */
  Guessed = 512,
  MicrosoftLayout = 1024, GccLayout = 2048,
}

const TRAITS = new Map(Object.entries({
  packed: Trait.Packed, may_alias: Trait.MayAlias, weak: Trait.Weak, weakref: Trait.Weak, selectany: Trait.Weak,
  constructor: Trait.Root, destructor: Trait.Root, used: Trait.Root, section: Trait.Root, interrupt: Trait.Root,
  noreturn: Trait.NoReturn, _Noreturn: Trait.NoReturn, returns_twice: Trait.ReturnsTwice,
  ms_struct: Trait.MicrosoftLayout, gcc_struct: Trait.GccLayout,
}));
const MODE_SIZES = new Map(Object.entries({ QI: 1, byte: 1, HI: 2, SI: 4, DI: 8, TI: 16, SF: 4, DF: 8, XF: 16, TF: 16 }));
/** What `aligned` means without a number. */
const LARGEST_ALIGNMENT = 16;

export class Attributes {
  traits = 0;
  aligned = 0;
  vectorSize = 0;
  mode = 0;
  /** The index of the function's name, or 0. */
  cleanup = 0;
  /** The symbol that this one is another name of. */
  alias: string | undefined = undefined;
  /** From `ifunc`: the function that the loader calls. */
  resolver: string | undefined = undefined;
  /** From `asm("name")`: the name that the linker sees. */
  label: string | undefined = undefined;

  copy(): Attributes {
    return Object.assign(new Attributes(), this);
  }
}

/** Reads any number of attributes. */
export function readAttributes(r: Reader, into: Attributes): void {
  while (r.isAnnotation(r.at)) {
    const word = r.peek();
    if (word === Word.Attribute || word === Word.Declspec) r.at++;
    const end = r.after(r.at);
    if (word === Word.Declspec) readList(r, r.at + 1, end - 1, into);
    else if (word === Word.Attribute || word === Word.OpenBracket) readList(r, r.at + 2, end - 2, into);
    r.at = end;
  }
}

function plainName(r: Reader, at: number): string {
  const name = r.text(at);
  return name.startsWith('__') && name.endsWith('__') ? name.slice(2, -2) : name;
}

function readList(r: Reader, start: number, end: number, into: Attributes): void {
  for (let at = start; at < end; at = r.after(at)) {
    const name = plainName(r, at);
    into.traits |= TRAITS.get(name) ?? 0;
    r.at = at + 1;
    if (r.peek() === Word.OpenParen) readArgument(r, name, into);
    else if (name === 'aligned') into.aligned = Math.max(into.aligned, LARGEST_ALIGNMENT);
  }
}

function readArgument(r: Reader, name: string, into: Attributes): void {
  switch (name) {
    case 'align':
    case 'aligned': return readAlignment(r, into);
    case 'cleanup': into.cleanup = r.at + 1; break;
    case 'alias':
    case 'weakref': into.alias = readQuotedName(r); break;
    case 'ifunc': into.resolver = readQuotedName(r); break;
    case 'mode': into.mode = MODE_SIZES.get(plainName(r, r.at + 1)) ?? r.machine.pointerSize; break;
    case 'vector_size':
      r.at++;
      into.vectorSize = Number(readConstant(r) ?? 0);
  }
}

/** Reads `(N)` or `(type)`. */
export function readAlignment(r: Reader, into: Attributes): void {
  const close = r.enter();
  let align: number | undefined;
  if (startsTypeName(r, r.at)) {
    const type = readTypeName(r);
    align = hasKnownSize(type) ? type.align : undefined;
  } else {
    const value = evaluate(readOperand(r));
    align = value === undefined ? undefined : Number(value);
  }
  r.leave(close);
  if (align === undefined) into.traits |= Trait.Guessed;
  else into.aligned = Math.max(into.aligned, align);
}

/** Reads `("a" "b")`. */
export function readQuotedName(r: Reader): string {
  const close = r.enter();
  let name = '';
  while (r.peek() === Word.String) name += stringUnits(r.text(r.at++), 1);
  r.leave(close);
  return name;
}

/** The type that a declarator starts from, after the attributes that change it. */
export function applyToBase(r: Reader, base: CType, { mode, vectorSize }: Attributes): CType {
  let type = base;
  if (mode && type.kind === 'integer') type = r.machine.integerOfSize(mode, type.signed);
  else if (mode && type.kind === 'float') type = mode === 4 ? r.machine.float : mode === 8 ? r.machine.double : r.machine.longDouble;
  if (vectorSize > 0) type = r.machine.vector(type, vectorSize);
  return type === base ? base : qualify(type, (base.const ? Qualifier.Const : 0) | (base.volatile ? Qualifier.Volatile : 0));
}
