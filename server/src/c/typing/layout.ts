// Places the members of a struct or union, as gcc does: System V bit-fields, or Microsoft's on Windows.
import type { CType, Field } from '../types';

export interface Member {
  readonly name: string | undefined;
  readonly type: CType;
  /** Of a bit-field. */
  readonly width: number | undefined;
  readonly packed: boolean;
  /** From `aligned` or `_Alignas`; 0 for none. */
  readonly aligned: number;
}

export interface LayoutRules {
  readonly union: boolean;
  readonly packed: boolean;
  readonly aligned: number;
  /** From `#pragma pack`; 0 for none. */
  readonly limit: number;
  readonly microsoft: boolean;
}

function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

/** Counts in bits. */
class Placer {
  end = 0;
  align = 1;
  /** Microsoft: the size of the open unit of bit-fields (0 for none), and its next free bit. The unit stops at `end`. */
  private unit = 0;
  private free = 0;

  constructor(private readonly rules: LayoutRules) {}

  /** The member's first bit. */
  place(member: Member): number {
    if (member.width !== undefined) {
      return this.rules.microsoft ? this.microsoftBits(member, member.width) : this.systemVBits(member, member.width);
    }
    this.unit = 0;
    return this.allocate(this.alignOf(member), member.type.size * 8);
  }

  private alignOf({ type, packed, aligned }: Member): number {
    return this.limited(Math.max(packed || this.rules.packed ? 1 : type.align, aligned));
  }

  private limited(align: number): number {
    return this.rules.limit ? Math.min(align, this.rules.limit) : align;
  }

  private allocate(align: number, bits: number): number {
    this.align = Math.max(this.align, align);
    return this.occupy(roundUp(this.end, align * 8), bits);
  }

  private occupy(start: number, bits: number): number {
    if (this.rules.union) start = 0;
    this.end = Math.max(this.end, start + bits);
    return start;
  }

  private systemVBits(member: Member, width: number): number {
    const { type, aligned } = member;
    const boundary = type.align * 8;
    if (width === 0) return this.occupy(roundUp(this.end, Math.max(boundary, aligned * 8)), 0);
    let start = aligned ? roundUp(this.end, this.limited(aligned) * 8) : this.end;
    const tight = member.packed || this.rules.packed || this.rules.limit > 0;
    if (!tight && (start % boundary) + width > type.size * 8) start = roundUp(start, boundary);
    if (member.name !== undefined) this.align = Math.max(this.align, this.alignOf(member), this.rules.limit ? this.limited(type.align) : 1);
    return this.occupy(start, width);
  }

  private microsoftBits(member: Member, width: number): number {
    const unit = member.type.size * 8;
    const align = this.alignOf(member);
    if (this.rules.union) {
      if (width > 0 || this.unit > 0) this.occupy(0, unit);
      this.unit = width > 0 ? unit : 0;
      return 0;
    }
    if (width === 0) {
      if (this.unit > 0) this.allocate(align, 0);
      this.unit = 0;
      return this.end;
    }
    if (unit !== this.unit || this.free + width > this.end) this.free = this.allocate(align, unit);
    this.unit = unit;
    this.free += width;
    return this.free - width;
  }
}

/** Unnamed bit-fields take room but are no fields. */
export function layOut(members: readonly Member[], rules: LayoutRules): { fields: Field[]; size: number; align: number } {
  const placer = new Placer(rules);
  const fields: Field[] = [];
  for (const member of members) {
    const { name, type, width } = member;
    const start = placer.place(member);
    if (width !== undefined && name === undefined) continue;
    fields.push({ name, type, offset: Math.floor(start / 8), bits: width === undefined ? undefined : { start: start % 8, width } });
  }
  const align = Math.max(placer.align, rules.aligned);
  return { fields, size: roundUp(placer.end, align * 8) / 8, align };
}
