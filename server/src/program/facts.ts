// What the first layer tells the layers above it. Every answer holds for every run.
import type { SourceRange } from '../c/source';
import type { GlobalSymbol, PlacedDefinition, TranslationUnit } from '../c/syntax';
import type { Call, FunctionIR, Point, Value, Variable } from '../ir/ir';

/** A function, or a global's initialiser. A new object whenever its tokens change; `placed` follows moves. */
export interface Procedure {
  /** Unique in the program and stable across edits. */
  readonly id: string;
  readonly name: string;
  readonly ir: FunctionIR;
  readonly placed: PlacedDefinition;
  readonly unit: TranslationUnit;
  /** It describes a library function. */
  readonly model: boolean;
}

export interface CallSite {
  readonly caller: Procedure;
  readonly call: Call;
  readonly point: Point;
}

export interface Callees {
  readonly procedures: readonly Procedure[];
  /** It may also run code that we cannot see. */
  readonly unknown: boolean;
}

declare const regionBrand: unique symbol;
/** A set of addresses. It means something only to the `Regions` that made it. */
export interface Region { readonly [regionBrand]: true }

export interface Pointee {
  readonly kind: 'variable' | 'heap' | 'string' | 'function' | 'input' | 'outside' | 'more';
  /** In the user's terms: `buffer`, `heap block from xmalloc`. */
  readonly label: string;
  readonly location?: SourceRange;
}

/** Addresses as one activation of one function sees them, over all of its callers. */
export interface Regions {
  /** Overlaps everything. */
  readonly anything: Region;
  /** The empty set. */
  readonly nothing: Region;
  /** Where `value` (any value over this function's variables, integers included) may point when evaluated at `point`. */
  valueAt(point: Point, value: Value): Region;
  /** Where this function's call may leave its result pointing. */
  resultOf(call: Call): Region;
  /** Where the argument for parameter `index` may point. */
  parameter(index: number): Region;
  variable(variable: Variable): Region;
  global(symbol: GlobalSymbol): Region;
  /** Where a pointer stored at `address`, at any time and by any function, may point. */
  load(address: Region): Region;
  /** Adds `bytes`, plus any multiple of `stride`. */
  shift(region: Region, bytes: number, stride?: number): Region;
  union(left: Region, right: Region): Region;
  /** Sizes are in bytes and may be `Infinity`. */
  mayOverlap(left: Region, leftSize: number, right: Region, rightSize: number): boolean;
  /** Whether one of this function's calls, callees included, may write or free any of these bytes. */
  callMayWrite(call: Call, region: Region, size: number): boolean;
  /** Whether unknown code, another thread or a signal handler can reach it. */
  isShared(region: Region): boolean;
  pointees(region: Region): Pointee[];
  /** Why this region is wider than the program makes it: this function's undefined callees, assembly and unknown callers. */
  caveats(region: Region): string[];
  /** The undefined functions anywhere in the program that may have widened it: for when `caveats` finds no cause nearby. */
  distantCaveats(region: Region): string[];
}

export interface ProgramFacts {
  /** Changes whenever any procedure does. */
  readonly version: number;
  /** Changes only when some interface, call edge or write effect does: until then, other functions' `Regions` stand. */
  readonly linkVersion: number;
  /** Function definitions, without models and initialisers, in a fixed order. */
  functions(): readonly Procedure[];
  /** Functions and initialisers whose text is in `file`. A header's function appears once per unit that uses it. */
  proceduresIn(file: string): readonly Procedure[];
  /** The definitions of a function, or the initialisers of an object; none when it is defined elsewhere. */
  definitions(symbol: GlobalSymbol): readonly Procedure[];
  /** Equal for two symbols exactly when they name one entity. */
  canonicalKey(symbol: GlobalSymbol): string;
  callees(caller: Procedure, call: Call): Callees;
  /** Calls from models included. */
  callers(callee: Procedure): readonly CallSite[];
  /** Code that we cannot see may call it, or nothing does: `callers` is not the whole story. */
  isEntry(procedure: Procedure): boolean;
  /** It is a `main` that nothing calls and no code runs before, so globals hold their initial values on entry. */
  startsProgram(procedure: Procedure): boolean;
  /** It returns null or a block allocated during the call (or resized by it), and nothing else. */
  isAllocator(procedure: Procedure): boolean;
  /** Some function stores, passes or returns the address of this object. */
  isAddressTaken(symbol: GlobalSymbol): boolean;
  regions(procedure: Procedure): Regions;
  /** Tells whether a region of any function, in any activation, may point into an object that this one points into. */
  sharesObjectWith(procedure: Procedure, region: Region): (other: Procedure, region: Region) => boolean;
}
