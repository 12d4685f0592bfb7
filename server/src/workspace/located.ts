// Turns the engine's file offsets into URIs and positions, wherever they stand in a result.
import type { Location } from '../../../shared/protocol';
import type { SourceRange } from '../c/source';
import type { FileStore } from './file-store';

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
    return Object.fromEntries(Object.entries(value).filter(([, item]) => item !== undefined).map(([key, item]) => [key, convert(item)]));
  };
  return convert(result) as Located<T>;
}
