// What a pointer points to: the objects that the symbolic evaluation can name, and the graphs' for the rest.
import { describeString } from '../c/describe';
import { declaredName } from '../ir/lower-statement';
import type { CallSite, Pointee, ProgramFacts } from '../program/facts';
import type { PointState, Storage } from '../symbolic/api';
import { keyOf } from './candidates';
import { OriginFinder } from './flow/origins';
import { provenanceOf } from './flow/provenance';
import type { Aliases } from './results';
import type { Subject } from './subject';
import { rangeOf, shorten, spellingOf } from './wording';

const MAX_LITERAL_LENGTH = 24;
/** Follows targets that are only examples. */
export const OTHERS = 'possibly others';
const UNIDENTIFIED = 'an object that could not be identified';
const NO_OBJECT = ['null', 'an unset value'];

type Label = Aliases['pointsTo'][number];

export interface Targets {
  readonly labels: Label[];
  /** Bytes into the only object, when constant. */
  readonly offset?: number;
  /** It may point to storage that code we cannot see has reached. */
  readonly open: boolean;
}

export function targetsOf(program: ProgramFacts, subject: Subject, state: PointState | undefined): Targets {
  const known = state?.reachable ? state.targets(subject.value) : [];
  const approximate = known.length === 0 || known.some(({ storage }) => storage === 'unknown');
  const objects = known.flatMap(({ storage, offset }) => (typeof storage === 'string' ? [] : [{ storage, offset }]));
  const labels = objects.map(({ storage }) => labelOf(program, subject, storage));
  const regions = program.regions(subject.procedure);
  const pointees = approximate ? regions.pointees(regions.valueAt(subject.point, subject.value)) : [];
  const vague = pointees.filter(({ kind }) => kind === 'outside' || kind === 'input' || kind === 'more');
  const examples = vague.length > 0 ? provenanceOf(program, subject) : [];

  // The graphs may name one block by an inner call of its allocation.
  const allocations = objects.flatMap(({ storage }) => ('calls' in storage ? storage.calls : []))
    .map(({ caller, call }) => rangeOf(caller, call.span));
  for (const { label, location } of [...pointees.filter((pointee) => !vague.includes(pointee)), ...examples]) {
    if (!allocations.some(({ file, start }) => file === location?.file && start === location.start)) labels.push({ label, location });
  }
  const reworded = ({ kind, label, location }: Pointee): Label =>
    (kind === 'outside' && !location ? unnamedTarget(program, subject) : { label, location });
  if (labels.length > 0 && vague.length > 0) labels.push({ label: OTHERS });
  else labels.push(...vague.map(reworded));
  if (known.some(({ storage }) => storage === 'null') || (labels.length === 0 && approximate)) labels.push({ label: 'null' });
  if (known.some(({ storage }) => storage === 'undefined')) labels.push({ label: 'an unset value' });
  const offset = !approximate && objects.length === 1 ? objects[0].offset : undefined;
  return { labels: distinctLabels(labels), offset, open: vague.some(({ kind }) => kind === 'outside') };
}

/** With no object to name, the memory that the pointer was read from is the best description. */
function unnamedTarget(program: ProgramFacts, { procedure, point, value, expression }: Subject): Label {
  const loads = [...new OriginFinder(program).of(procedure, point, value).values()].flatMap(({ load }) => load ?? []);
  const text = loads.length === 1 && keyOf(loads[0]) !== keyOf(expression) ? spellingOf(procedure, loads[0]) : undefined;
  if (text) return { label: `what ${text} points to`, location: rangeOf(procedure, loads[0]) };
  const foreign = expression.kind === 'global' && program.definitions(expression.symbol).every(({ model }) => model);
  return { label: foreign ? 'storage outside the program' : UNIDENTIFIED };
}

/** Each once: the objects, then null, then the word that there may be more. */
export function distinctLabels(labels: readonly Label[]): Label[] {
  const named = labels.some(({ label }) => label !== UNIDENTIFIED && !NO_OBJECT.includes(label));
  const worded = labels.map((each) => (named && each.label === UNIDENTIFIED ? { label: OTHERS } : each));
  const rank = ({ label }: Label): number => (label === OTHERS ? 2 : Number(NO_OBJECT.includes(label)));
  const distinct = new Map(worded.map((each) => [`${each.label} ${each.location?.file} ${each.location?.start}`, each]));
  return [...distinct.values()].sort((a, b) => rank(a) - rank(b));
}

function labelOf(program: ProgramFacts, subject: Subject, storage: Storage): Label {
  switch (storage.kind) {
    case 'local': {
      const { procedure, variable: { local } } = storage;
      if (!local || procedure.model) return { label: 'an unnamed object' };
      const label = procedure === subject.procedure ? local.name : `${local.name} in ${procedure.name}`;
      return { label, location: rangeOf(procedure, declaredName(local)) };
    }
    case 'global': {
      const [owner] = program.definitions(storage.symbol);
      const label = storage.symbol.name;
      if (owner?.model && storage.symbol.type.kind !== 'function' && !storage.symbol.external) return { label: 'a static buffer of the C library' };
      if (!owner || owner.model) return { label };
      const { nameToken } = owner.ir.definition;
      return { label, location: rangeOf(owner, { first: nameToken, last: nameToken }) };
    }
    case 'string': return { label: describeString(shorten(storage.units, MAX_LITERAL_LENGTH)).replace('\\u2026', '…') };
    case 'heap':
    case 'alloca': {
      const site = allocationSite(program, storage.calls);
      const what = storage.kind === 'heap' ? 'heap block' : 'stack block';
      if (!site) return { label: what };
      const { callee, span } = site.call;
      const label = graphsLabel(program, site) ?? (callee.kind === 'global' ? `${what} from ${callee.symbol.name}` : what);
      return { label: label.replace('heap block', what), location: rangeOf(site.caller, span) };
    }
  }
}

/** The outermost call of an allocator: `xmalloc(n)` says more than the `malloc` inside it. */
function allocationSite(program: ProgramFacts, calls: readonly CallSite[]): CallSite | undefined {
  const written = calls.filter(({ caller }) => !caller.model);
  return written.find((site) => graphsLabel(program, site) !== undefined) ?? written.at(-1);
}

/** What the graphs call the block that this very call returns, if they take it for an allocation. */
function graphsLabel(program: ProgramFacts, { caller, call }: CallSite): string | undefined {
  const regions = program.regions(caller);
  const { start } = rangeOf(caller, call.span);
  return call.result && regions.pointees(regions.resultOf(call)).find(({ kind, location }) => kind === 'heap' && location?.start === start)?.label;
}
