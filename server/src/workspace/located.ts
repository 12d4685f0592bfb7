// Turns the engine's file offsets into URIs and positions, wherever they stand in a result.
import type { Alias, Location } from '../../../shared/protocol';
import type { SourceRange } from '../c/source';
import type { FileStore } from './file-store';
import { basename } from './paths';

export type Located<T> = T extends SourceRange ? Location
  : T extends readonly (infer Item)[] ? Located<Item>[]
  : T extends object ? { -readonly [Key in keyof T]: Located<T[Key]> }
  : T;

const isSourceRange = (value: object): value is SourceRange => 'file' in value && typeof (value as SourceRange).start === 'number';

/** `result` must be plain data. */
export function located<T>(result: T, files: FileStore): Located<T> {
  const convert = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map(convert);
    if (isSourceRange(value)) return files.locate(value);
    const converted = Object.fromEntries(Object.entries(value).filter(([, item]) => item !== undefined).map(([key, item]) => [key, convert(item)]));
    // The engine knows no lines, so it is here that a condition learns to name its call.
    const { caller, condition } = value as Partial<Alias<SourceRange>>;
    if (caller && condition) {
      const call = `${basename(caller.file)}:${files.locate(caller).range.start.line + 1}`;
      converted.condition = condition.replace(/called from [^\s,]+/, () => `called from ${call}`);
    }
    return converted;
  };
  return convert(result) as Located<T>;
}
