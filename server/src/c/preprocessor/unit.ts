// Walks one translation unit from segment to segment and into its headers. A cached segment whose reads still hold is
// replayed; any other is scanned. An edit, a changed macro and a header shared by many units are all handled by this alone.
import type { CompileOptions, Problem, SourceRange } from '../source';
import { BASE_FILE_SLOT, Environment, FILE_SLOT, INCLUDE_LEVEL_SLOT, onceSlot } from './environment';
import { missingHeader, refusedInclusion, unreadable, type Complaint, type FoundFile, type HeaderSearch, type OpenFile } from './headers';
import { FILE_START } from './input';
import { MAX_INCLUDE_DEPTH, MAX_PROBLEMS, MAX_UNIT_TOKENS, withCommas } from './limits';
import type { PlacedRun, PreprocessedUnit } from './output';
import { RunPlacement, type Placement } from './placement';
import { commandLineText, predefinedText } from './predefined';
import { Scanner, UNCLOSED_CONDITIONAL } from './scanner';
import type { FileState, Inclusion, Probe, Segment, SegmentCache } from './segments';
import { intern, type Token } from './tokens';
import { quote } from './words';

/** The work between two yields: about a millisecond. */
const TOKENS_PER_STEP = 10_000;
/** Replaying a segment is this many times cheaper than scanning it. */
const REPLAY_SPEEDUP = 50;

/** One inclusion of a file. */
interface Visit extends OpenFile, FileState {
  readonly file: FoundFile;
  readonly cache: SegmentCache;
  readonly inactive: SourceRange[];
  offset: number;
  conditions: string;
  line: number;
  /** The value of `__FILE__`, which `#line` may change. */
  fileName: Token;
}

/** Gives the cache for `text`, which is the current text of the file or, with no path, a list of predefined macros. */
export type CacheSource = (text: string, path?: string) => SegmentCache;

export class UnitWalk {
  private readonly environment = new Environment();
  private readonly stack: Visit[] = [];
  private readonly runs: PlacedRun[] = [];
  private readonly pragmas: (readonly Token[])[] = [];
  private readonly problems = new Map<string, Problem>();
  /** Per file, what each inclusion left out. */
  private readonly inactive = new Map<string, SourceRange[][]>();
  /** The texts of the included files, by their last name in lower case and their path. */
  private readonly namesakes = new Map<string, Map<string, string>>();
  private last: Placement | undefined;
  private inclusions = 0;
  private work = 0;
  private workInStep = 0;
  private expanded = 0;
  /** After one runaway recursion no file is re-entered: with two such includes per file, the ways down are countless. */
  private runaway = false;

  constructor(
    private readonly path: string, private readonly options: CompileOptions,
    private readonly headers: HeaderSearch, private readonly cacheFor: CacheSource,
  ) {}

  *steps(): Generator<void, PreprocessedUnit> {
    const { path, options, headers } = this;
    const top = { file: path, start: 0, end: 0 };
    const main = headers.open(path, -1, false);
    const complaint = main ? unreadable(main) : { kind: 'preprocessor' as const, message: `${path} cannot be read.` };
    if (complaint) this.complain(complaint, top);
    else if (main) {
      this.environment.place(BASE_FILE_SLOT, intern(quote(path)));
      for (const text of [predefinedText(options), commandLineText(options)]) {
        this.enter({ ...main, text }, this.cacheFor(text), []);
        yield* this.walk(top);
      }
      for (const name of options.forcedIncludes) {
        this.include({ request: { name, angled: false, next: false }, once: false, start: 0, end: 0 }, main, top);
        yield* this.walk();
      }
      this.enterFile(main);
      yield* this.walk();
    }
    return makeUnit({
      path, runs: this.runs, pragmas: this.pragmas, problems: [...this.problems.values()],
      dependencies: new Set(headers.texts.keys()), expanded: this.expanded,
    }, this.inactive);
  }

  /** Reads until every open file has ended. Problems in text that is in no file are put at `flagsAt`. */
  private *walk(flagsAt?: SourceRange): Generator<void, void> {
    while (this.stack.length > 0) {
      this.step(this.stack[this.stack.length - 1], flagsAt);
      if (this.workInStep < TOKENS_PER_STEP) continue;
      this.workInStep = 0;
      yield;
    }
  }

  private step(visit: Visit, flagsAt: SourceRange | undefined): void {
    const { file, offset: base } = visit;
    if (base >= file.text.length) return this.leave(visit);
    const exhausted = this.work > MAX_UNIT_TOKENS;
    const segment = exhausted ? new Scanner(this.environment, this.headers, file, base, visit).standInForRest() : this.segmentAt(visit);
    const placement = this.last = { segment, file, base, previous: this.last };
    for (let i = 0; i < segment.runs.length; i++) this.runs.push(new RunPlacement(placement, segment.runs[i]));
    for (const pragma of segment.pragmas) this.pragmas.push(pragma);
    for (const { start, end } of segment.inactive) visit.inactive.push({ file: file.path, start: base + start, end: base + end });
    for (const { start, end, ...complaint } of segment.problems) {
      if (flagsAt) this.complain({ ...complaint, message: `In the compile flags: ${complaint.message}` }, flagsAt);
      else this.complain(complaint, { file: file.path, start: base + start, end: base + end });
    }
    visit.offset += segment.length;
    visit.conditions = segment.conditionsAfter;
    visit.line = segment.lines + (segment.renumbered ? 0 : visit.line);
    this.work += segment.work;

    const { inclusion } = segment;
    if (exhausted) return;
    if (this.work > MAX_UNIT_TOKENS) {
      const message = `The file and its headers expand to more than ${withCommas(MAX_UNIT_TOKENS)} tokens; the rest is treated as unknown code.`;
      this.complain({ kind: 'limit', message }, flagsAt ?? { file: file.path, start: visit.offset, end: visit.offset });
    } else if (inclusion) {
      visit.fileName = this.environment.peek(FILE_SLOT);
      this.include(inclusion, file, { file: file.path, start: base + inclusion.start, end: base + inclusion.end });
    }
  }

  /** Also applies the segment's writes. */
  private segmentAt(visit: Visit): Segment {
    const { environment } = this;
    for (const known of visit.cache.at(visit.offset) ?? []) {
      if (known.conditionsBefore !== visit.conditions || (known.lineBefore ?? visit.line) !== visit.line) continue;
      if (!environment.matches(known.reads) || !this.probesHold(known.probes, visit.file)) continue;
      environment.replay(known.writes);
      this.workInStep += Math.ceil(known.work / REPLAY_SPEEDUP);
      return known;
    }
    const { conditions, line } = visit;
    const segment = new Scanner(environment, this.headers, visit.file, visit.offset, { conditions, line }).scan();
    visit.cache.add(visit.offset, segment);
    this.expanded += segment.runs.length;
    this.workInStep += segment.work;
    return segment;
  }

  private probesHold(probes: readonly Probe[], own: FoundFile): boolean {
    for (const { request, from, found } of probes) {
      const now = this.headers.find(request, from ?? own);
      if (now?.path !== found?.path || now?.nextFolder !== found?.nextFolder || now?.text !== found?.text) return false;
    }
    return true;
  }

  private include({ request, once }: Inclusion, from: FoundFile, location: SourceRange): void {
    const { environment, stack } = this;
    const file = this.headers.find(request, from);
    if (!file) return this.complain(missingHeader(request), location);
    if (this.wasReadOnce(file)) return;
    if (this.runaway && stack.some(({ path }) => path === file.path)) return;
    const complaint = refusedInclusion(file, stack, environment.version, this.inclusions++);
    this.runaway ||= stack.length >= MAX_INCLUDE_DEPTH;
    if (complaint) return this.complain(complaint, location);
    if (once) environment.place(onceSlot(file.path), 1);
    this.enterFile(file);
  }

  /** As in gcc, `#pragma once` also covers the same file under another path: a link, or another case. */
  private wasReadOnce(file: FoundFile): boolean {
    const name = file.path.slice(file.path.lastIndexOf('/') + 1).toLowerCase();
    const namesakes = this.namesakes.get(name) ?? new Map<string, string>();
    this.namesakes.set(name, namesakes.set(file.path, file.text));
    for (const [path, text] of namesakes) if (this.environment.peek(onceSlot(path)) !== 0 && text === file.text) return true;
    return false;
  }

  private enterFile(file: FoundFile): void {
    const inactive: SourceRange[] = [];
    const visits = this.inactive.get(file.path);
    if (visits) visits.push(inactive);
    else this.inactive.set(file.path, [inactive]);
    this.enter(file, this.cacheFor(file.text, file.path), inactive);
  }

  private enter(file: FoundFile, cache: SegmentCache, inactive: SourceRange[]): void {
    const { path } = file;
    const { conditions, line } = FILE_START;
    this.stack.push({ path, file, cache, inactive, version: this.environment.version, offset: 0, conditions, line, fileName: intern(quote(path)) });
    this.resume();
  }

  private leave({ file, conditions, offset }: Visit): void {
    if (conditions !== '' && this.work <= MAX_UNIT_TOKENS) this.complain(UNCLOSED_CONDITIONAL, { file: file.path, start: offset, end: offset });
    this.stack.pop();
    if (this.stack.length > 0) this.resume();
  }

  private resume(): void {
    this.environment.place(FILE_SLOT, this.stack[this.stack.length - 1].fileName);
    this.environment.place(INCLUDE_LEVEL_SLOT, this.stack.length - 1);
  }

  private complain(complaint: Complaint, location: SourceRange): void {
    if (this.problems.size >= MAX_PROBLEMS) return;
    this.problems.set(`${location.file} ${location.start} ${complaint.message}`, { ...complaint, location });
  }
}

function makeUnit(parts: Omit<PreprocessedUnit, 'inactive'>, leftOut: ReadonlyMap<string, SourceRange[][]>): PreprocessedUnit {
  let inactive: SourceRange[] | undefined;
  return {
    ...parts,
    get inactive() {
      return inactive ??= [...leftOut.values()].flatMap((visits) => visits.reduce(intersect));
    },
  };
}

/** Both lists are sorted and free of overlaps. */
function intersect(a: SourceRange[], b: SourceRange[]): SourceRange[] {
  const common: SourceRange[] = [];
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    const [start, end] = [Math.max(a[i].start, b[j].start), Math.min(a[i].end, b[j].end)];
    if (start < end) common.push({ file: a[i].file, start, end });
    if (a[i].end < b[j].end) i++;
    else j++;
  }
  return common;
}
