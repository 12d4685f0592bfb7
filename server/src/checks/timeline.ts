// One function's events as the rules read them: numbered, tied to the calls they happen under, and indexed by the object they touch.
import type { TokenSpan } from '../c/source';
import type { Expression } from '../c/syntax';
import type { Value } from '../ir/ir';
import type { Procedure, ProgramFacts } from '../program/facts';
import type { Event, Instance, Place, Term, Trace } from '../symbolic/api';
import { atomsOf, conjuncts } from '../symbolic/term';
import { remembered } from '../symbolic/universe';
import { formatEvents } from './formats';
import { hooksOf } from './hooks';

export type EventOf<K extends Event['kind']> = Extract<Event, { kind: K }>;
export type CallEvent = EventOf<'call'>;
export type AccessEvent = EventOf<'read' | 'write'>;

/** One level of the way to an event, in the user's code. It holds no terms, so it may outlive its trace. */
export interface Frame {
  readonly procedure: Procedure;
  readonly span: TokenSpan;
  /** The pointer that leads to the object at this level, where there is one. */
  readonly pointer?: Value;
  /** The lvalue accessed, when this level is the access itself. */
  readonly lvalue?: Expression;
  /** The function called, when this level is a call. */
  readonly callee?: string;
}

export interface Moment<E extends Event = Event> {
  readonly event: E;
  /** Every run meets its events in this order, except between the rounds of a loop. */
  readonly order: number;
  /** The calls it happens under, outermost first. */
  readonly calls: readonly CallEvent[];
  /** For an event taken from the summary of a large callee: the way on from the last of `calls`. */
  readonly beyond?: readonly Frame[];
  /** The summary lost a part of its condition. */
  readonly doubtful?: boolean;
  /** For a call of a large callee whose arguments may clash: its description, without its events in place. */
  readonly applied?: Instance;
}

/** An event, on the paths where its address lies in one particular object. */
export interface Touch<E extends Event = Event> extends Moment<E> {
  readonly place: Place;
  readonly base: Term;
}

export class Timeline {
  readonly procedure: Procedure;
  private readonly byKind = new Map<Event['kind'], Moment[]>();
  private returnFacts?: Set<Term>;
  private accessIndex?: Map<Term, Touch<AccessEvent>[]>;

  constructor(readonly program: ProgramFacts, readonly trace: Trace, readonly moments: readonly Moment[] = momentsOf(program, trace)) {
    this.procedure = trace.procedure;
    for (const moment of moments) {
      const list = this.byKind.get(moment.event.kind);
      if (list) list.push(moment);
      else this.byKind.set(moment.event.kind, [moment]);
    }
  }

  all<K extends Event['kind']>(...kinds: K[]): readonly Moment<EventOf<K>>[] {
    const lists = kinds.map((kind) => this.byKind.get(kind) ?? []);
    return (lists.length === 1 ? lists[0] : lists.flat().sort((a, b) => a.order - b.order)) as Moment<EventOf<K>>[];
  }

  get returnsPointer(): boolean {
    const { definition } = this.procedure.ir;
    return definition.kind === 'function' && definition.type.returns.kind === 'pointer';
  }

  /** The function's own returns. */
  returns(): Moment<EventOf<'return'>>[] {
    return this.all('return').filter(({ calls }) => calls.length === 0);
  }

  touches<E extends Event>({ event, order, calls, beyond, doubtful }: Moment<E>, address: Term): Touch<E>[] {
    const touches: Touch<E>[] = [];
    for (const place of this.trace.places(address)) {
      if (place.base) touches.push({ event, order, calls, beyond, doubtful, place, base: place.base });
    }
    return touches;
  }

  /** Reads and writes by object, in order. */
  accesses(): ReadonlyMap<Term, readonly Touch<AccessEvent>[]> {
    if (!this.accessIndex) {
      this.accessIndex = new Map();
      for (const moment of this.all('read', 'write')) {
        for (const touch of this.touches(moment, moment.event.address)) {
          const list = this.accessIndex.get(touch.base);
          if (list) list.push(touch);
          else this.accessIndex.set(touch.base, [touch]);
        }
      }
    }
    return this.accessIndex;
  }

  /** A part of a guard that only says that some callee came back, as against a test that the code makes. */
  isReturnOfCallee(part: Term): boolean {
    this.returnFacts ??= new Set(this.all('call').flatMap(({ event: { instance, guard } }) => {
      if (!instance) return [];
      const known = conjuncts(guard);
      return conjuncts(instance.term(returnCondition(instance.callee))).filter((fact) => !known.includes(fact));
    }));
    return this.returnFacts.has(part);
  }

  inFirstRounds<E extends Event>(event: E): E {
    return event.loops.reduceRight((earliest, loop) => this.trace.firstRound(earliest, loop) as E, event);
  }

  pointsInto(address: Term, base: Term): boolean {
    return this.trace.places(address).some((place) => place.base === base);
  }

  /** Whether a term depends on something that was read from the object at `base`. */
  restsOnContents(term: Term, base: Term): boolean {
    return atomsOf(term).some(({ atom }) => atom!.meaning.kind === 'load' && this.pointsInto(atom!.meaning.address, base));
  }

  /** From this function down to the event, without the levels inside library models. */
  frames({ event, calls, beyond }: Moment, base: Term | undefined): Frame[] {
    const frames = calls.filter((call) => !call.procedure.model).map((call) => this.callFrame(call, base));
    if (beyond) return [...frames, ...beyond];
    if (event.procedure.model || (calls.length > 0 && calls[calls.length - 1].chain === event.chain)) return frames;
    if (event.kind === 'call') return [...frames, this.callFrame(event, base)];
    const access = event.kind === 'read' || event.kind === 'write' ? event : undefined;
    const lvalue = event.kind === 'use' ? event.origin : access?.origin;
    const { terminator } = event.procedure.ir.blocks[event.point.block];
    const pointer = event.kind === 'return' && terminator.op === 'return' ? terminator.value : access?.pointer;
    return [...frames, { procedure: event.procedure, span: lvalue ?? event.span, pointer, lvalue }];
  }

  /** The two arguments of a call that `first` and `second`, both addresses in the object at `base`, come from. */
  argumentPair({ call, args }: CallEvent, base: Term, first: Term, second: Term): (Value | undefined)[] {
    const leading = args.flatMap((term, index) => (call.args[index].type.kind === 'pointer' && this.pointsInto(term, base) ? [index] : []));
    const left = leading.find((index) => args[index] === first) ?? leading.find((index) => args[index] !== second) ?? leading[0];
    const rest = leading.filter((index) => index !== left);
    return [call.args[left], call.args[rest.find((index) => args[index] === second) ?? rest[0] ?? left]];
  }

  private callFrame({ procedure, span, call, args, instance }: CallEvent, base: Term | undefined): Frame {
    const pointer = call.args.find((argument, index) => base && argument.type.kind !== 'integer' && this.pointsInto(args[index], base));
    const callee = call.callee.kind === 'global' ? call.callee.symbol.name : instance?.callee.procedure.name;
    return { procedure, span: call.origin ?? span, pointer, callee: callee ?? 'a function pointer' };
  }
}

function momentsOf(program: ProgramFacts, trace: Trace): Moment[] {
  const moments: Moment[] = [];
  const stacks: (readonly CallEvent[])[] = [[]];
  let skippedBelow = Infinity;
  for (const reported of trace.events()) {
    const depth = reported.chain.length;
    if (depth > skippedBelow) continue;
    const event = reported.kind === 'call' ? withTracedCallee(program, trace, reported) : reported;
    skippedBelow = event === reported ? Infinity : depth;
    moments.push({ event, order: moments.length, calls: stacks[depth] });
    if (event.kind !== 'call') continue;
    const calls = (stacks[depth + 1] = [...stacks[depth], event]);
    for (const implied of formatEvents(trace, event)) moments.push({ event: implied, order: moments.length, calls });
  }
  return moments;
}

const returnConditions = new WeakMap<Trace, Term>();

function returnCondition(trace: Trace): Term {
  return remembered(returnConditions, trace, () =>
    trace.terms.or(...trace.events().filter(({ kind, chain }) => kind === 'return' && chain.length === 0).map(({ guard }) => guard)));
}

/** Of several targets of a function pointer, any one may be meant for other data, unless the path or the program's tables pick it. */
function withTracedCallee(program: ProgramFacts, trace: Trace, event: CallEvent): CallEvent {
  const { procedure, call, callees } = event;
  if (call.callee.kind === 'global' || program.callees(procedure, call).procedures.length < 2) return event;
  if (trace.places(trace.valueAt(event, call.callee)).every(({ base, storage }) => !base || storage)) return event;
  const hook = hooksOf(program).target(call);
  if (hook && callees.length === 1 && callees[0] === hook) return event;
  return { ...event, callees: hook && callees.includes(hook) ? [hook] : [], instance: undefined };
}

/** The event of the function's own that a moment is, or happens under. */
export function ownEvent({ event, calls }: Moment): Event {
  return calls[0] ?? event;
}
