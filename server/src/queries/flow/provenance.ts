// Where the graphs only know that a pointer leads into shared storage, a short walk back along its assignments, arguments,
// results and stored members often finds the objects that it was made from. What it finds are examples, never all targets.
import type { CType } from '../../c/types';
import type { Call, FunctionIR, Point, Value, Variable } from '../../ir/ir';
import type { CallSite, Pointee, Procedure, ProgramFacts } from '../../program/facts';
import { perVersion } from '../per-version';
import { carriersOf, cellOf, isAssignment, isLoad, returnedValues, type Cell, type Load } from './carriers';
import { append } from './local-flow';
import { structAt, typeKey } from './shapes';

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
  /** Once cast to this struct, it is no longer followed through memory: a `void *` or a union member holds too many things. */
  readonly cast?: CType;
}

export function provenanceOf(program: ProgramFacts, start: Sighting): Pointee[] {
  const found: Pointee[] = [];
  const seen = new Set<unknown>();
  const leads: Lead[] = [{ ...justStored(start), calls: [] }];
  const shares = program.sharesObjectWith(start.procedure, program.regions(start.procedure).valueAt(start.point, start.value));
  const name = ({ procedure, point, value }: Sighting): Pointee[] => {
    const regions = program.regions(procedure);
    const region = regions.valueAt(point, value);
    return shares(procedure, region) ? regions.pointees(region) : [];
  };

  for (let next = 0; next < Math.min(leads.length, MAX_VALUES) && found.length < MAX_OBJECTS; next++) {
    const lead = leads[next];
    const { procedure, calls } = lead;
    if (procedure !== start.procedure && procedure.ir.blocks.length > MAX_BLOCKS) continue;
    for (const carrier of carriersOf(procedure.ir, lead.value, lead.point)) {
      const { source } = carrier;
      const cast = lead.cast ?? carrier.cast;
      const identity = isLoad(source) ? source.cell.key : source;
      if (seen.has(identity)) continue;
      seen.add(identity);
      const follow = (to: Sighting, through = calls): void => {
        // A `void *` becomes a pointer to a struct with no cast written.
        const silently = isAssignment(source) && typeKey(to.value.type) === '*void' ? structAt(source.variable.type) : undefined;
        leads.push({ ...to, calls: through, cast: cast ?? silently });
      };

      if (isLoad(source)) {
        if (!cast || typeof source.cell.key !== 'string') for (const store of storesTo(program, procedure, source)) follow(store, []);
      } else if (!isAssignment(source)) {
        const variable = typeof source !== 'string' && 'inMemory' in source ? source : undefined;
        if (procedure.model || (cast && (!variable || typeKey(variable.type) !== typeKey(cast)))) continue;
        const objects = name(variable ? { ...lead, value: { kind: 'address', variable, type: lead.value.type } } : lead).filter(isObject);
        found.push(...objects.map((object) => inFunction(object, variable, procedure, start.procedure)));
      } else if (source.instruction?.op === 'assign') {
        follow({ procedure, point: source.point, value: source.instruction.value });
      } else if (source.instruction?.op === 'call') {
        const { variable, point, instruction: call } = source;
        const result = { procedure, point: { ...point, index: point.index + 1 }, value: { kind: 'read', variable, type: variable.type } as const };
        const made = procedure.model ? [] : name(result);
        if (made.length > 0 && made.every(({ kind }) => kind === 'heap')) found.push(...made);
        else for (const returned of returnsOf(program, procedure, call)) follow(returned, [...calls, { caller: procedure, call, point }]);
      } else if (!source.instruction) {
        const index = procedure.ir.parameters.indexOf(source.variable);
        for (const { caller, call, point } of calls.length > 0 ? calls.slice(-1) : program.callers(procedure).slice(0, MAX_BRANCHES)) {
          if (call.args[index]) follow({ procedure: caller, point, value: call.args[index] }, calls.slice(0, -1));
        }
      }
    }
  }
  return found;
}

/** The target of an assignment is what was assigned, not all that its member ever holds. */
function justStored(start: Sighting): Sighting {
  const { procedure, point: { block, index }, value } = start;
  const previous = procedure.ir.blocks[block].instructions[index - 1];
  return previous?.op === 'store' && previous.target === value.origin ? { procedure, point: { block, index: index - 1 }, value: previous.value } : start;
}

function isObject({ kind }: Pointee): boolean {
  return kind === 'variable' || kind === 'string' || kind === 'function';
}

function inFunction(object: Pointee, variable: Variable | undefined, owner: Procedure, viewer: Procedure): Pointee {
  return variable && owner !== viewer ? { ...object, label: `${object.label} in ${owner.name}` } : object;
}

function returnsOf(program: ProgramFacts, caller: Procedure, call: Call): Sighting[] {
  return program.callees(caller, call).procedures.slice(0, MAX_BRANCHES).flatMap((procedure) =>
    returnedValues(procedure.ir).map(({ point, value }) => ({ procedure, point, value })));
}

function storesTo(program: ProgramFacts, reader: Procedure, { cell: { key, generic } }: Load): Sighting[] {
  if (key === generic || generic === '**void') return [];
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
