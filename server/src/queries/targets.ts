// What a pointer points to: the objects that the symbolic evaluation can name, and the graphs' for the rest.
import { describeString } from '../c/describe';
import { declaredName } from '../ir/lower-statement';
import type { CallSite, ProgramFacts } from '../program/facts';
import type { PointState, Target } from '../symbolic/api';
import type { Aliases } from './results';
import type { Subject } from './subject';
import { rangeOf, shorten, textOf } from './wording';

const MAX_LITERAL_LENGTH = 24;

type Label = Aliases['pointsTo'][number];

export interface Targets {
  readonly labels: Label[];
  /** Bytes into the only object, when constant. */
  readonly offset?: number;
  /** The graphs had to answer for some of them. */
  readonly approximate: boolean;
}

export function targetsOf(program: ProgramFacts, subject: Subject, state: PointState | undefined): Targets {
  const { procedure, point, value } = subject;
  const known = state?.reachable ? state.targets(value) : [];
  const approximate = known.length === 0 || known.some(({ storage }) => storage === 'unknown');
  const objects = known.filter(({ storage }) => typeof storage !== 'string');
  const labels = objects.map(({ storage }) => labelOf(program, subject, storage));
  if (approximate) {
    const regions = program.regions(procedure);
    labels.push(...regions.pointees(regions.valueAt(point, value)).map(({ label, location }) => (location ? { label, location } : { label })));
  }
  if (known.some(({ storage }) => storage === 'null')) labels.push({ label: 'null' });
  if (known.some(({ storage }) => storage === 'undefined')) labels.push({ label: 'an unset value' });
  if (labels.length === 0) labels.push({ label: 'null' });
  const offset = !approximate && objects.length === 1 ? objects[0].offset : undefined;
  return { labels: distinctLabels(labels), offset, approximate };
}

export function distinctLabels(labels: readonly Label[]): Label[] {
  return [...new Map(labels.map((each) => [`${each.label} ${each.location?.file} ${each.location?.start}`, each])).values()];
}

function labelOf(program: ProgramFacts, subject: Subject, storage: Target['storage']): Label {
  if (typeof storage === 'string') return { label: storage };
  switch (storage.kind) {
    case 'local': {
      const { procedure, variable: { local } } = storage;
      if (!local || procedure.model) return { label: 'an unnamed object' };
      return { label: procedure === subject.procedure ? local.name : `${local.name} in ${procedure.name}`, location: rangeOf(procedure, declaredName(local)) };
    }
    case 'global': {
      const [owner] = program.definitions(storage.symbol);
      const label = storage.symbol.name;
      if (!owner || owner.model) return { label: owner && storage.symbol.type.kind !== 'function' && !storage.symbol.external ? 'a static buffer of the C library' : label };
      const { nameToken } = owner.ir.definition;
      return { label, location: rangeOf(owner, { first: nameToken, last: nameToken }) };
    }
    case 'string': return { label: describeString(shorten(storage.units, MAX_LITERAL_LENGTH)).replace('\\u2026', '…') };
    case 'heap':
    case 'alloca': {
      const site = allocationSite(program, storage.calls);
      const what = storage.kind === 'heap' ? 'heap block' : 'stack block';
      if (!site) return { label: what };
      const { callee } = site.call;
      const name = callee.kind === 'global' ? callee.symbol.name : callee.origin && textOf(site.caller, callee.origin);
      return { label: name ? `${what} from ${name}` : what, location: rangeOf(site.caller, site.call.span) };
    }
  }
}

/** The outermost call of an allocator: `xmalloc(n)` says more than the `malloc` inside it. */
function allocationSite(program: ProgramFacts, calls: readonly CallSite[]): CallSite | undefined {
  const written = calls.filter(({ caller }) => !caller.model);
  return written.find(({ caller, call }) => program.callees(caller, call).procedures.some((callee) => program.isAllocator(callee))) ?? written.at(-1);
}
