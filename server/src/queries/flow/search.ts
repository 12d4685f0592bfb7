// Follows one pointer through the workspace: back to where its value is made, then forward to wherever that value goes.
// Values that enter a call come back only to that call. Memory is matched by member and by variable, and the graphs veto
// every step that cannot reach the pointer's object.
import type { CType, RecordType } from '../../c/types';
import type { Call, Point, Value } from '../../ir/ir';
import type { Procedure, ProgramFacts } from '../../program/facts';
import type { SearchProgress } from '../results';
import type { Subject } from '../subject';
import type { Passage } from '../wording';
import { calleesCarrying, makesObjects } from './callees';
import { isAssignment, isLoad, pointerTypeOf, returnedValues, type Carrier, type Cell, type Source } from './carriers';
import { append, localFlow, type Move } from './local-flow';
import type { MemoryIndex } from './memory-index';
import { fullerStruct, isPun, structAt } from './shapes';

/** Sources visited between two chances to cancel. */
const SLICE = 20;
/** The objects that are told apart for one cell; past them, the cell is followed in every object. */
const MAX_HOLDERS = 8;
/** Types no longer guide the search after a pun, so it soon goes astray. */
const MAX_LOADS_AFTER_PUN = 1;

export type SharingTest = (procedure: Procedure, point: Point, value: Value) => boolean;

/** Tells which pointers of the workspace may point into an object that this one points into. */
export function sharingWith(program: ProgramFacts, procedure: Procedure, point: Point, pointer: Value): SharingTest {
  const shares = program.sharesObjectWith(procedure, program.regions(procedure).valueAt(point, pointer));
  return (other, at, value) => other.model || shares(other, program.regions(other).valueAt(at, value));
}

/** How the search came into a function: by memory or from nowhere, by its result, or by the parameter with this index. */
type Entry = 'free' | 'result' | number;

export interface Reached {
  readonly procedure: Procedure;
  readonly source: Source;
  readonly entry: Entry;
  /** Bytes from the subject's value to this one, when constant. */
  distance: number | undefined;
  /** It flows into the subject. */
  upstream: boolean;
  readonly from?: Reached;
  readonly via: readonly Passage[];
  /** The fullest struct that the way here has seen at this address. */
  shape?: RecordType;
  /** The way here leads through memory. */
  stored?: boolean;
  /** How often it has been loaded since it changed between a struct and plain data; undefined until it does. */
  loadsSincePun?: number;
}

/** A call that the search went into, and the state in which it left the caller. */
interface Visit {
  readonly call: Call;
  readonly point: Point;
  readonly from: Reached;
}

interface Crossing {
  readonly visits: Visit[];
  /** What came out at the other end: parameters when going back, returns when going forward. */
  readonly exits: { readonly reached: Reached; readonly move?: Move; readonly added?: number }[];
}

const typeOf = ({ origin, type }: Value): CType => origin?.type ?? type;
const plus = (a: number | undefined, b: number | undefined): number | undefined => (a === undefined || b === undefined ? undefined : a + b);
const minus = (a: number | undefined, b: number | undefined): number | undefined => (a === undefined || b === undefined ? undefined : a - b);

export class FlowSearch {
  /** In the order found, nearest first. */
  readonly reached = new Map<Procedure, Map<Source, Reached[]>>();
  private readonly queue: Reached[] = [];
  private readonly crossings = new Map<Procedure, Map<Entry, Crossing>>();
  /** Cells and globals already followed, with the distance that they were followed with. */
  private readonly followed = { back: new Map<Cell['key'], number | undefined>(), forward: new Map<Cell['key'], number | undefined>() };

  /** By cell: the objects in which the pointer has been seen there. `b->data` is followed only in those. */
  private readonly holders = new Map<Cell['key'], SharingTest[]>();

  constructor(
    private readonly program: ProgramFacts,
    private readonly memory: MemoryIndex,
    private readonly mayShare: SharingTest,
  ) {}

  *run(subjects: readonly Subject[], progress: SearchProgress): Generator<SearchProgress, void> {
    for (const { procedure, point, value } of subjects) {
      for (const { source, added, view } of localFlow(procedure.ir).carriers(value, point)) {
        this.reach({ procedure, source, entry: 'free', distance: minus(0, added), upstream: true, via: [], shape: view }, added);
      }
    }
    for (let next = 0; next < this.queue.length; next++) {
      if (next % SLICE === SLICE - 1) yield progress;
      const reached = this.queue[next];
      if (reached.upstream) this.back(reached);
      this.forward(reached);
    }
  }

  /** The search stays within the functions that are indexed, and the library. */
  private covers(procedure: Procedure): boolean {
    return procedure.model || this.memory.procedures.has(procedure);
  }

  /** `added`: what the last step adds to the address. */
  private reach(found: Reached, added: number | undefined): void {
    const { source, from } = found;
    if (!this.covers(found.procedure)) return;
    const type = pointerTypeOf(source);
    const own = found.shape ?? (type && structAt(type));
    const earlier = added === 0 ? from?.shape : undefined;
    const fuller = own && earlier && fullerStruct(own, earlier);
    found.stored = from?.stored || isLoad(source);
    if (own && earlier && !fuller && found.stored) return;
    found.shape = fuller ?? own ?? earlier;
    const earlierType = from && pointerTypeOf(from.source);
    const punned = added === 0 && type !== undefined && earlierType !== undefined && isPun(type, earlierType);
    const loads = from?.loadsSincePun ?? (punned ? 0 : undefined);
    found.loadsSincePun = loads === undefined ? undefined : loads + Number(isLoad(source));
    // A byte pointer in memory is given all kinds of object: going back from one, a struct is most likely a stranger.
    if ((found.loadsSincePun ?? 0) > MAX_LOADS_AFTER_PUN || (punned && found.upstream && from?.stored && own)) return;

    let sources = this.reached.get(found.procedure);
    if (!sources) this.reached.set(found.procedure, (sources = new Map()));
    const known = sources.get(source)?.find(({ entry }) => entry === found.entry);
    if (!known) {
      append(sources, source, found);
      this.queue.push(found);
      return;
    }
    const widens = known.distance !== undefined && known.distance !== found.distance;
    if (widens) known.distance = undefined;
    if (widens || (found.upstream && !known.upstream)) this.queue.push(known);
    known.upstream ||= found.upstream;
  }

  /** Goes on to the sources of a value that flows into `from`. */
  private reachSources(procedure: Procedure, point: Point, value: Value, entry: Entry, from: Reached, via: readonly Passage[]): void {
    if (!this.covers(procedure) || !this.mayShare(procedure, point, value)) return;
    for (const { source, added, view } of localFlow(procedure.ir).carriers(value, point)) {
      this.reach({ procedure, source, entry, distance: minus(from.distance, added), upstream: true, from, via, shape: view }, added);
    }
  }

  private isNew(direction: 'back' | 'forward', key: Cell['key'], distance: number | undefined): boolean {
    const followed = this.followed[direction];
    if (followed.has(key) && (followed.get(key) === distance || followed.get(key) === undefined)) return false;
    followed.set(key, followed.has(key) ? undefined : distance);
    return true;
  }

  private isHolder(key: Cell['key'], procedure: Procedure, point: Point, address: Value): boolean {
    const holders = this.holders.get(key) ?? [];
    return holders.length > MAX_HOLDERS || holders.some((shares) => shares(procedure, point, address));
  }

  private addHolder(key: Cell['key'], procedure: Procedure, point: Point, address: Value): void {
    if (this.isHolder(key, procedure, point, address)) return;
    append(this.holders, key, sharingWith(this.program, procedure, point, address));
    this.followed.back.delete(key);
    this.followed.forward.delete(key);
  }

  private back(reached: Reached): void {
    const { procedure, source, entry, distance } = reached;
    if (typeof source === 'string') {
      if (!this.isNew('back', source, distance)) return;
      for (const other of this.memory.procedures) {
        if (!localFlow(other.ir).globals.has(source)) continue;
        this.reach({ procedure: other, source, entry: 'free', distance, upstream: false, from: reached, via: [] }, 0);
      }
    } else if (isLoad(source)) {
      for (const key of this.memory.matches(source.cell)) {
        this.addHolder(key, procedure, source.point, source.value.address);
        if (!this.isNew('back', key, distance)) continue;
        for (const { procedure: writer, move: { point, value, instruction } } of this.memory.stores.get(key) ?? []) {
          if (instruction.op !== 'store' || !(this.isHolder(key, writer, point, instruction.address) || this.memory.isCopied(source))) continue;
          this.reachSources(writer, point, value, writer === procedure ? entry : 'free', reached, [{ procedure: writer, instruction }]);
        }
        // Nothing that we can see may have stored it, and still two loads of one cell give the same pointer.
        if (key === source.cell.key) this.reachLoads(key, reached, 0, []);
      }
    } else if (isAssignment(source)) {
      const { instruction, point } = source;
      if (!instruction) this.backToCallers(reached);
      else if (instruction.op === 'assign') this.reachSources(procedure, point, instruction.value, entry, reached, [{ procedure, instruction }]);
      else if (instruction.op === 'call') this.backIntoCallees({ call: instruction, point, from: reached });
    }
  }

  private backIntoCallees(visit: Visit): void {
    const { call, from } = visit;
    const called = { procedure: from.procedure, instruction: call };
    for (const callee of calleesCarrying(this.program, from.procedure, call, call.result!.type)) {
      if (makesObjects(this.program, callee)) continue;
      const crossing = this.crossing(callee, 'result');
      crossing.visits.push(visit);
      for (const { reached } of crossing.exits) this.backToArgument(reached, visit);
      for (const { point, value, instruction } of returnedValues(callee.ir)) {
        this.reachSources(callee, point, value, 'result', from, [called, { procedure: callee, instruction }]);
      }
    }
  }

  private backToCallers(parameter: Reached): void {
    const { procedure, entry } = parameter;
    if (entry === 'result') {
      const crossing = this.crossing(procedure, entry);
      crossing.exits.push({ reached: parameter });
      for (const visit of crossing.visits) this.backToArgument(parameter, visit);
    } else {
      for (const { caller, call, point } of this.program.callers(procedure)) {
        this.backToArgument(parameter, { call, point, from: { ...parameter, procedure: caller } });
      }
    }
  }

  private backToArgument(parameter: Reached, { call, point, from: { procedure, entry } }: Visit): void {
    const argument = call.args[localFlow(parameter.procedure.ir).parameters.findIndex((each) => each === parameter.source)];
    if (!argument) return;
    this.reachSources(procedure, point, argument, typeof entry === 'number' ? 'free' : entry, parameter, [{ procedure, instruction: call }]);
  }

  private forward(reached: Reached): void {
    const { procedure, entry } = reached;
    for (const { move, carrier } of localFlow(procedure.ir).usesOf(reached.source)) {
      if (!fits(reached, carrier)) continue;
      const { added } = carrier;
      const { sink, instruction } = move;
      const distance = plus(reached.distance, added);
      const via = [{ procedure, instruction }];
      switch (sink.kind) {
        case 'register':
          // The way back to the subject says nothing new about distances.
          if (reached.from?.source !== sink.assignment || !reached.upstream) {
            this.reach({ procedure, source: sink.assignment, entry, distance, upstream: false, from: reached, via }, added);
          }
          break;
        case 'memory':
          for (const key of this.memory.matches(sink.cell)) {
            if (instruction.op === 'store') this.addHolder(key, procedure, move.point, instruction.address);
            this.reachLoads(key, reached, added, via);
          }
          break;
        case 'argument':
          this.forwardIntoCallees({ call: sink.call, point: move.point, from: reached }, sink.index, added);
          break;
        case 'result':
          this.forwardToCallers(reached, move, added);
      }
    }
  }

  private reachLoads(key: Cell['key'], from: Reached, added: number | undefined, via: readonly Passage[]): void {
    if (!this.isNew('forward', key, plus(from.distance, added))) return;
    for (const { procedure, load } of this.memory.loads.get(key) ?? []) {
      const entry = procedure === from.procedure && typeof key !== 'string' ? from.entry : 'free';
      if (!this.mayShare(procedure, load.point, load.value)) continue;
      // A struct that is copied takes its members along, to an object that the search has not seen.
      if (!this.isHolder(key, procedure, load.point, load.value.address) && !this.memory.isCopied(load)) continue;
      this.reach({ procedure, source: load, entry, distance: plus(from.distance, added), upstream: false, from, via }, added);
    }
  }

  private forwardIntoCallees(visit: Visit, index: number, added: number | undefined): void {
    const { call, from } = visit;
    const distance = plus(from.distance, added);
    for (const callee of calleesCarrying(this.program, from.procedure, call, typeOf(call.args[index]))) {
      const source = this.covers(callee) ? localFlow(callee.ir).parameters[index] : undefined;
      if (!source) continue;
      const crossing = this.crossing(callee, index);
      crossing.visits.push(visit);
      const via = [{ procedure: from.procedure, instruction: call }];
      this.reach({ procedure: callee, source, entry: index, distance, upstream: false, from, via }, added);
      for (const exit of crossing.exits) this.forwardToResult(exit.reached, exit.move!, exit.added, call, from.procedure, from.entry);
    }
  }

  private forwardToCallers(reached: Reached, move: Move, added: number | undefined): void {
    const { procedure, entry } = reached;
    if (entry === 'free') {
      // A block that a pool hands out again is another object.
      if (reached.stored && makesObjects(this.program, procedure)) return;
      for (const { caller, call } of this.program.callers(procedure)) this.forwardToResult(reached, move, added, call, caller, 'free');
    } else if (entry !== 'result') {
      const crossing = this.crossing(procedure, entry);
      crossing.exits.push({ reached, move, added });
      for (const { call, from } of crossing.visits) this.forwardToResult(reached, move, added, call, from.procedure, from.entry);
    }
  }

  private forwardToResult(from: Reached, move: Move, added: number | undefined, call: Call, procedure: Procedure, entry: Entry): void {
    const source = this.covers(procedure) ? localFlow(procedure.ir).results.get(call) : undefined;
    if (!source) return;
    const { variable, point: { block, index } } = source;
    if (!this.mayShare(procedure, { block, index: index + 1 }, { kind: 'read', variable, type: variable.type })) return;
    const via = [{ procedure: from.procedure, instruction: move.instruction }, { procedure, instruction: call }];
    this.reach({ procedure, source, entry, distance: plus(from.distance, added), upstream: false, from, via }, added);
  }

  private crossing(procedure: Procedure, entry: Entry): Crossing {
    let byEntry = this.crossings.get(procedure);
    if (!byEntry) this.crossings.set(procedure, (byEntry = new Map()));
    let crossing = byEntry.get(entry);
    if (!crossing) byEntry.set(entry, (crossing = { visits: [], exits: [] }));
    return crossing;
  }
}

/** Whether a use takes what was reached for the kind of object that it is. */
export function fits({ shape, stored }: Reached, { view }: Carrier): boolean {
  return !stored || !shape || !view || fullerStruct(shape, view) !== undefined;
}

/** From the subject to what was reached. */
export function passagesTo(reached: Reached): Passage[] {
  const passages: Passage[] = [];
  for (let step: Reached | undefined = reached; step; step = step.from) passages.unshift(...step.via);
  return passages;
}
