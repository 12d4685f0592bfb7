// The preprocessor's entry point. It keeps each file's segments (segments.ts) for all units to share, and each unit's last result.
import type { CompileOptions, Files } from '../source';
import { HeaderSearch } from './headers';
import type { PreprocessedUnit } from './output';
import { SegmentCache } from './segments';
import { UnitWalk } from './unit';

interface Result {
  readonly unit: PreprocessedUnit;
  readonly options: string;
  readonly texts: ReadonlyMap<string, string | undefined>;
}

/** Distinct sets of predefined macros and `-D` flags that are kept; scanning one again takes under a millisecond. */
const MAX_FLAG_SETS = 64;

export class Preprocessor {
  private readonly results = new Map<string, Result>();
  private readonly fileCaches = new Map<string, SegmentCache>();
  private readonly flagCaches = new Map<string, SegmentCache>();

  constructor(private readonly files: Files) {}

  /** Yields about every millisecond, and may be abandoned. The result is the same object while nothing it read has changed. */
  *steps(path: string, options: CompileOptions): Generator<void, PreprocessedUnit> {
    const optionsKey = JSON.stringify(options);
    const known = this.results.get(path);
    if (known?.options === optionsKey && this.isCurrent(known)) return known.unit;
    const headers = new HeaderSearch(this.files, options);
    const cacheFor = (text: string, file?: string): SegmentCache => (file === undefined ? this.flagCache(text) : this.fileCache(file, text));
    const unit = yield* new UnitWalk(path, options, headers, cacheFor).steps();
    this.results.set(path, { unit, options: optionsKey, texts: headers.texts });
    return unit;
  }

  unit(path: string, options: CompileOptions): PreprocessedUnit {
    const steps = this.steps(path, options);
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
    }
  }

  /** Drops the unit, and the files that no other unit uses. */
  forget(path: string): void {
    const dependencies = this.results.get(path)?.unit.dependencies ?? [path];
    this.results.delete(path);
    const others = [...this.results.values()];
    for (const file of dependencies) {
      if (this.fileCaches.has(file) && !others.some(({ texts }) => texts.has(file))) this.fileCaches.delete(file);
    }
  }

  private isCurrent({ texts }: Result): boolean {
    for (const [path, text] of texts) if (this.files.read(path) !== text) return false;
    return true;
  }

  private fileCache(path: string, text: string): SegmentCache {
    const known = this.fileCaches.get(path);
    if (known?.text === text) return known;
    const cache = known ? known.edited(text) : new SegmentCache(text);
    this.fileCaches.set(path, cache);
    return cache;
  }

  private flagCache(text: string): SegmentCache {
    let cache = this.flagCaches.get(text);
    if (!cache) {
      if (this.flagCaches.size >= MAX_FLAG_SETS) this.flagCaches.clear();
      this.flagCaches.set(text, cache = new SegmentCache(text));
    }
    return cache;
  }
}
