// Where the graphs only know that a pointer leads into shared storage, a short walk back along its assignments, arguments,
// results and stored members often finds the objects that it was made from. What it finds are examples, never all targets.
import type { RecordType } from '../../c/types';
import type { Call, FunctionIR, Point, Value, Variable } from '../../ir/ir';
import { read } from '../../ir/values';
import type { CallSite, Pointee, Procedure, ProgramFacts } from '../../program/facts';
import { perVersion } from '../per-version';
import { rangeOf } from '../wording';
import { calleesCarrying, makesObjects } from './callees';
import { carriersOf, cellOf, isAssignment, isLoad, pointerTypeOf, returnedValues, type Carrier, type Cell, type Load } from './carriers';
import { append } from './local-flow';
import { fullerStruct, structAt, typeKey } from './shapes';

/** The values that one walk looks at, the callers or stores that it takes at one step, and the objects that it names. */
const MAX_VALUES = 80;
const MAX_BRANCHES = 8;
const MAX_OBJECTS = 6;
/** A larger function would have to be put in SSA form for the sake of a hover elsewhere. */
const MAX_BLOCKS = 400;

interface Sighting {
  readonly procedure: Procedure;
  readonly point: Point;
  readonly value: Value;
}

interface Lead extends Sighting {
  /** The calls whose results led here, innermost last. */
  readonly calls: readonly CallSite[];
  /** The struct that is looked for at this address. */
  readonly shape?: RecordType;
  /** It was cast to `shape` out of memory that holds many kinds of object, and nothing has confirmed the kind since. */
  readonly doubtful?: boolean;
}

export function provenanceOf(program: ProgramFacts, start: Sighting): Pointee[] {
  const found: Pointee[] = [];
  const seen = new Set<unknown>();
  const leads: Lead[] = [{ ...justStored(start), calls: [] }];
  const shares = program.sharesObjectWith(start.procedure, program.regions(start.procedure).valueAt(start.point, start.value));
  const name = ({ procedure, point, value }: Sighting): Pointee[] => {
    if (procedure.model) return [];
    const regions = program.regions(procedure);
    const region = regions.valueAt(point, value);
    return shares(procedure, region) ? regions.pointees(region) : [];
  };

  const examine = (lead: Lead, { source, added, view }: Carrier): void => {
    const { procedure, calls } = lead;
    const variable = typeof source !== 'string' && 'inMemory' in source ? source : undefined;
    const type = pointerTypeOf(source);
    const own = variable?.type.kind === 'record' ? variable.type : type && structAt(type);
    const shape = (added === 0 ? lead.shape : undefined) ?? view;
    if (own && shape && !own.record.union && !fullerStruct(own, shape) && added === 0) return;
    const confirmed = own !== undefined && (!shape || own.size >= shape.size);
    const doubtful = !confirmed && (lead.doubtful || (isLoad(source) && (shape !== undefined || typeKey(source.value.type) === '*void')));
    const identity = isLoad(source) ? source.cell.key : source;
    if (seen.has(identity) || (doubtful && !shape)) return;
    seen.add(identity);
    const follow = (to: Sighting, through = calls): void => void leads.push({ ...to, calls: through, shape: confirmed ? own : shape, doubtful });

    if (isLoad(source)) {
      for (const store of storesTo(program, procedure, source)) follow(store, []);
    } else if (!isAssignment(source)) {
      const value: Value = variable ? { kind: 'address', variable, type: lead.value.type } : lead.value;
      const objects = doubtful ? [] : name({ ...lead, value }).filter(isObject);
      found.push(...objects.map((object) => inFunction(object, variable, procedure, start.procedure)));
    } else if (source.instruction?.op === 'assign') {
      follow({ procedure, point: source.point, value: source.instruction.value });
    } else if (source.instruction?.op === 'call') {
      const { variable: result, point, instruction: call } = source;
      const direct = procedure.model || call.callee.kind !== 'global' ? [] : program.callees(procedure, call).procedures;
      const pool = direct.find((callee) => makesObjects(program, callee));
      const named = name({ procedure, point: { ...point, index: point.index + 1 }, value: read(result) });
      const made: Pointee[] = pool && named.some(({ kind }) => kind !== 'heap')
        ? [{ kind: 'heap', label: `heap block from ${pool.name}`, location: rangeOf(procedure, call.span) }]
        : named;
      if (made.length === 0 || made.some(({ kind }) => kind !== 'heap')) {
        for (const returned of returnsOf(program, procedure, call)) follow(returned, [...calls, { caller: procedure, call, point }]);
      } else if (!doubtful) {
        found.push(...made);
      }
    } else if (!source.instruction) {
      const index = procedure.ir.parameters.indexOf(source.variable);
      for (const { caller, call, point } of calls.length > 0 ? calls.slice(-1) : program.callers(procedure).slice(0, MAX_BRANCHES)) {
        if (call.args[index]) follow({ procedure: caller, point, value: call.args[index] }, calls.slice(0, -1));
      }
    }
  };

  for (let next = 0; next < Math.min(leads.length, MAX_VALUES) && found.length < MAX_OBJECTS; next++) {
    const lead = leads[next];
    const { procedure, value, point } = lead;
    if (procedure !== start.procedure && procedure.ir.blocks.length > MAX_BLOCKS) continue;
    for (const carrier of carriersOf(procedure.ir, value, point)) examine(lead, carrier);
  }
  return found;
}

/** The target of an assignment is what was assigned, not all that its member ever holds. */
function justStored(start: Sighting): Sighting {
  const { procedure, point: { block, index }, value } = start;
  const previous = procedure.ir.blocks[block].instructions[index - 1];
  if (previous?.op !== 'store' || previous.target !== value.origin) return start;
  return { procedure, point: { block, index: index - 1 }, value: previous.value };
}

function isObject({ kind }: Pointee): boolean {
  return kind === 'variable' || kind === 'string' || kind === 'function';
}

function inFunction(object: Pointee, variable: Variable | undefined, owner: Procedure, viewer: Procedure): Pointee {
  return variable && owner !== viewer ? { ...object, label: `${object.label} in ${owner.name}` } : object;
}

function returnsOf(program: ProgramFacts, caller: Procedure, call: Call): Sighting[] {
  return calleesCarrying(program, caller, call, call.result!.type).slice(0, MAX_BRANCHES).flatMap((procedure) =>
    returnedValues(procedure.ir).map(({ point, value }) => ({ procedure, point, value })));
}

function storesTo(program: ProgramFacts, reader: Procedure, { cell: { key, generic } }: Load): Sighting[] {
  if (key === generic) return [];
  const { writers, byKey } = storeIndex(program);
  let found = byKey.get(key);
  if (!found) {
    found = [];
    for (const { procedure, stores } of typeof key === 'string' ? writers : [{ procedure: reader, stores: pointerStores(reader.ir) }]) {
      for (const store of stores.get(key) ?? []) if (found.length < 2 * MAX_BRANCHES) found.push({ procedure, ...store });
    }
    byKey.set(key, found);
  }
  return found;
}

const storeIndex = perVersion((program) => ({
  writers: program.functions().map((procedure) => ({ procedure, stores: pointerStores(procedure.ir) })).filter(({ stores }) => stores.size > 0),
  byKey: new Map<Cell['key'], Sighting[]>(),
}));

const storeCache = new WeakMap<FunctionIR, ReadonlyMap<Cell['key'], readonly Omit<Sighting, 'procedure'>[]>>();
const NO_STORES = new Map<Cell['key'], never[]>();

function pointerStores(ir: FunctionIR): ReadonlyMap<Cell['key'], readonly Omit<Sighting, 'procedure'>[]> {
  let stores = storeCache.get(ir);
  if (!stores) {
    const found = new Map<Cell['key'], Omit<Sighting, 'procedure'>[]>();
    ir.blocks.forEach(({ instructions }, block) => instructions.forEach((step, index) => {
      if (step.op !== 'store' || step.type.kind !== 'pointer' || step.value.kind === 'constant') return;
      append(found, cellOf(step.address, step.type).key, { point: { block, index }, value: step.value });
    }));
    storeCache.set(ir, (stores = found.size > 0 ? found : NO_STORES));
  }
  return stores;
}
