// What the second layer tells queries and checks. `symbolicOf(program)` in engine.ts implements it.
// Verdicts hold for every run that is free of undefined behaviour. Nothing here may be kept across an update of the program.
import type { TokenSpan } from '../c/source';
import type { Expression, GlobalSymbol } from '../c/syntax';
import type { CType } from '../c/types';
import type { Call, Instruction, Point, Terminator, Value, Variable } from '../ir/ir';
import type { CallSite, Procedure } from '../program/facts';
import type { Term } from './term';

/** An integer, an address or a condition. Within one `Trace`, equal terms are the same object. */
export type { Term };

export interface Symbolic {
  /** `token` is where the user asks: conditions use the names in scope there. Without it, those of the next instruction. */
  at(procedure: Procedure, point: Point, token?: number): PointState;
  /** Undefined when the function is past the budget. */
  trace(procedure: Procedure): Trace | undefined;
}

/** A place in some function's body. */
export interface Site {
  readonly procedure: Procedure;
  readonly point: Point;
  readonly span: TokenSpan;
}

/** An object that the evaluation knows by name. Each allocation on a path is its own object. */
export type Storage =
  | { readonly kind: 'local'; readonly procedure: Procedure; readonly variable: Variable }
  | { readonly kind: 'global'; readonly symbol: GlobalSymbol }
  | { readonly kind: 'string'; readonly units: string; readonly size: number }
  /** `calls` leads from the evaluated function to the allocation, outermost first. */
  | { readonly kind: 'heap' | 'alloca'; readonly calls: readonly CallSite[] };

export interface Relation {
  readonly verdict: 'must' | 'may' | 'no';
  /** For `may`: they overlap only when this holds. C text over what is in scope at the point, read there. Worked out when read. */
  readonly condition?: string;
  /** For `may`: a call whose arguments make them overlap. */
  readonly caller?: CallSite;
  /** Assignments and calls lead both to one object, at least on some path. */
  readonly traced: boolean;
  /** Unless one is null, both always point into one object. */
  readonly sameObject: boolean;
  /** Bytes from left to right, when constant. */
  readonly distance?: number;
}

export interface Target {
  /** `unknown`: ask the graphs. */
  readonly storage: Storage | 'null' | 'undefined' | 'unknown';
  readonly offset?: number;
  readonly condition?: string;
}

/** An assignment, store, copy, call or return that a value came through. */
export interface Definition extends Site {
  readonly instruction: Instruction | Terminator;
}

/** All that is known just before one point. Values are over the function's variables. */
export interface PointState {
  /** A budget ran out, so the answers lean on the graphs more than usual. */
  readonly exhausted: boolean;
  /** False when no run gets here; `relate` then gives the graphs' verdict. */
  readonly reachable: boolean;
  /** Never weaker than the graphs. Sizes are in bytes. */
  relate(left: Value, leftSize: number, right: Value, rightSize: number): Relation;
  targets(pointer: Value): Target[];
  /** The definitions that reach `value`, also through aliases and callees, earliest first; with `other`, where the two overlap. */
  trail(value: Value, other?: Value): Definition[];
  /** One text per value in each context. Parameters' names stand for their values on entry. */
  contexts(values: readonly Value[]): { contexts: { condition: string; values: string[] }[]; exact: boolean };
}

/** A loop of one `Trace`. Its events are those of an arbitrary round; what follows the loop sees the last round. */
export interface Loop {
  /** The rounds completed before this one. */
  readonly counter: Term;
}

interface Access {
  readonly address: Term;
  readonly size: Term;
  /** The scalar or record type accessed; absent for plain bytes. */
  readonly type?: CType;
  /** The lvalue, and the IR's address, both of the event's own `procedure`. */
  readonly origin?: Expression;
  readonly pointer: Value;
}

export type EventForm =
  /** `value` is present for scalars. */
  | ({ readonly kind: 'read'; readonly value?: Term } & Access)
  | ({ readonly kind: 'write'; readonly value?: Term; readonly initializes: boolean } & Access)
  /** A named register is read while it may be undefined. */
  | { readonly kind: 'use'; readonly variable: Variable; readonly value: Term; readonly origin?: Expression }
  | { readonly kind: 'allocate'; readonly address: Term; readonly size: Term }
  | { readonly kind: 'free'; readonly address: Term }
  | { readonly kind: 'reallocate'; readonly address: Term; readonly result: Term; readonly size: Term }
  /** A variable in memory goes out of scope, other than by a return. */
  | { readonly kind: 'end'; readonly address: Term; readonly variable: Variable }
  | { readonly kind: 'disjoint'; readonly address: Term; readonly size: Term; readonly source: Term; readonly sourceSize: Term }
  /** Comes before the callee's events. One per described target; without `instance`, only the graphs know what it does. */
  | {
    readonly kind: 'call';
    readonly call: Call;
    readonly args: readonly Term[];
    /** The targets that this event stands for; none for unknown code. */
    readonly callees: readonly Procedure[];
    readonly result?: Term;
    readonly instance?: Instance;
  }
  /** Callees' returns too: those have a `chain`. */
  | { readonly kind: 'return'; readonly value?: Term };

export type Event = EventForm & Site & {
  /** It happens exactly when this holds. Two events lie on one run when both guards hold. */
  readonly guard: Term;
  /** The calls from the traced function down to `procedure`, outermost first. */
  readonly chain: readonly CallSite[];
  /** The enclosing loops, callees' too, outermost first. */
  readonly loops: readonly Loop[];
};

/** A callee's description, applied at one call. */
export interface Instance {
  /** In terms of the callee's own inputs. */
  readonly callee: Trace;
  term(calleeTerm: Term): Term;
  event(calleeEvent: Event): Event;
}

/** One way for an address to come about: under `condition` it is `base + offset`. */
export interface Place {
  readonly condition: Term;
  /** The address of a known object, or a pointer of unknown value; absent for null and for plain numbers. */
  readonly base?: Term;
  readonly offset: Term;
  readonly storage?: Storage;
  /** `base` is this parameter's value on entry. */
  readonly parameter?: number;
  /** `base` is what was read from this address; `input` when it was there on entry. */
  readonly loadedFrom?: Term;
  readonly input: boolean;
}

/** Builds terms of one `Trace`. Arithmetic is on unbounded integers. */
interface Algebra {
  readonly true: Term;
  readonly false: Term;
  constant(value: bigint): Term;
  add(left: Term, right: Term): Term;
  subtract(left: Term, right: Term): Term;
  equal(left: Term, right: Term): Term;
  less(left: Term, right: Term): Term;
  not(condition: Term): Term;
  and(...conditions: Term[]): Term;
  or(...conditions: Term[]): Term;
}

/** One function evaluated for arbitrary inputs. It presumes that unrelated pointers are apart, so it proves nothing. */
export interface Trace {
  readonly procedure: Procedure;
  readonly terms: Algebra;
  /** In an order that every run follows, with the described callees' events in place. */
  events(): readonly Event[];
  /** `no` is a contradiction; `yes` means that the solver finished without a contradiction; `unknown` that it gave up. */
  feasible(...conditions: Term[]): 'yes' | 'no' | 'unknown';
  /** Whether the condition depends on a value that the evaluation gave up on, which may hide a correlation. */
  isApproximate(condition: Term): boolean;
  constantOf(term: Term): bigint | undefined;
  places(address: Term): readonly Place[];
  /** When they have the same base and the byte ranges meet. */
  overlap(left: Term, leftSize: Term, right: Term, rightSize: Term): Term;
  /** When the value is, or is computed from, one that was never set. */
  undefinedWhen(value: Term): Term;
  /** The pointer that `address` holds just before `event`. */
  pointerAt(event: Event, address: Term): Term;
  /** A value of the event's own `procedure`, just before the event. */
  valueAt(event: Event, value: Value): Term;
  addressOf(symbol: GlobalSymbol): Term;
  /** Applies the trace of any of a call's targets, described or not. Its unknowns are new ones. */
  apply(call: Event, callee: Procedure): Instance | undefined;
  /** The same event in some earlier round of one of its loops. */
  earlier(event: Event, loop: Loop): Event;
  /** The same event in the first round of one of its loops. */
  firstRound(event: Event, loop: Loop): Event;
  /** Short C text for `condition` where `given` holds; undefined when it is always true or the user's names cannot say it. */
  describe(condition: Term, given?: Term): string | undefined;
  /** The definitions that reach a value of the event's own `procedure` there, earliest first. */
  trail(event: Event, value: Value): Definition[];
}
