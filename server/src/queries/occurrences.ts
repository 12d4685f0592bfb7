// Find All Aliases: the answer at the point, then every place in the workspace that the pointer's value is traced to,
// then the expressions that the graphs could not tell apart from it.
import type { Expression } from '../c/syntax';
import { sitesOf, type Site } from '../ir/sites';
import type { Procedure, ProgramFacts } from '../program/facts';
import { aliasesOf, type Answer } from './aliases';
import { holdsSameValue, keyOf, pointerSites } from './candidates';
import { Accesses } from './flow/access';
import { localFlow } from './flow/local-flow';
import { MemoryIndex } from './flow/memory-index';
import { fits, FlowSearch, passagesTo, sharingWith, type Reached, type SharingTest } from './flow/search';
import { compareAliases } from './function-aliases';
import { bare, baseOf, pointeeSize } from './pointers';
import type { Alias, Aliases, SearchProgress, Step } from './results';
import { rangeOf, spellingOf, stepsOf } from './wording';

/** More than anyone reads, and few enough for a tree view. The rest are counted. */
const MAX_TRACED = 3000;
const MAX_UNTRACED = 500;
/** A longer trail keeps its two ends. */
const MAX_TRAIL = 16;

/** Another use of the subject, while it keeps its value. */
const ITSELF: Omit<Alias, 'expression' | 'location'> = { kind: 'must', traced: true, trail: [] };

/** Without `everywhere`: the traced places of the subject's own function, quickly enough to follow the cursor. */
export function* findOccurrences(program: ProgramFacts, answer: Answer, everywhere: boolean): Generator<SearchProgress, Aliases> {
  const procedures = everywhere ? writtenProcedures(program, answer) : answer.subjects.map(({ procedure }) => procedure);
  const total = 2 * procedures.length;
  const memory = new MemoryIndex();
  for (const [done, procedure] of procedures.entries()) {
    yield { done, total };
    memory.add(procedure);
  }
  const tests = answer.subjects.map(({ procedure, point, value }) => sharingWith(program, procedure, point, value));
  const mayShare: SharingTest = (procedure, point, value) => tests.some((shares) => shares(procedure, point, value));
  const search = new FlowSearch(program, memory, mayShare);
  yield* search.run(answer.subjects, { done: procedures.length, total });

  const result = aliasesOf(answer);
  const list = new AliasList(new Accesses(program, everywhere), answer, result.aliases, everywhere ? mayShare : () => false);
  const nearestFirst = new Set([...[...search.reached.keys()].filter(({ model }) => !model), ...procedures]);
  let done = procedures.length;
  for (const procedure of nearestFirst) {
    yield { done: Math.min(done++, total), total };
    if (!list.isFull(search.reached.has(procedure))) list.addFrom(procedure, search.reached.get(procedure));
  }
  const aliases = list.aliases.filter(({ traced }) => traced || everywhere).sort(compareAliases);
  return { ...result, aliases, caveats: [...result.caveats, ...list.caveats()] };
}

/** The functions, and the initialisers in their files. */
function writtenProcedures(program: ProgramFacts, { subjects }: Answer): Procedure[] {
  const functions = [...subjects.map(({ procedure }) => procedure), ...program.functions()];
  const files = new Set(functions.map(({ placed }) => placed.source.range.file));
  return [...new Set([...functions, ...[...files].flatMap((file) => program.proceduresIn(file))])];
}

class AliasList {
  private readonly places = new Set<string>();
  private readonly counts = { traced: 0, untraced: 0 };
  private readonly trails = new Map<Reached, Step[]>();
  /** The aliases at the subject's point, by the key of their expression. */
  private readonly atPoint: ReadonlyMap<string, Alias>;

  constructor(
    private readonly accesses: Accesses,
    private readonly answer: Answer,
    readonly aliases: Alias[],
    private readonly mayShare: SharingTest,
  ) {
    this.atPoint = new Map(answer.found.map(({ candidate }, index) => [candidate.key, aliases[index]]));
    this.places.add(placeOf(answer.range));
  }

  isFull(traced: boolean): boolean {
    return this.counts.untraced > MAX_UNTRACED && (!traced || this.counts.traced > MAX_TRACED);
  }

  caveats(): string[] {
    return [
      ...(this.counts.traced > MAX_TRACED ? [`Only the nearest ${MAX_TRACED} traced aliases are listed.`] : []),
      ...(this.counts.untraced > MAX_UNTRACED ? [`Only ${MAX_UNTRACED} of the expressions that could not be ruled out are listed.`] : []),
    ];
  }

  addFrom(procedure: Procedure, reached: ReadonlyMap<unknown, readonly Reached[]> | undefined): void {
    const subject = this.answer.subjects.find((each) => each.procedure === procedure);
    const flow = localFlow(procedure.ir);
    const stores = new Map(flow.stores.map((move) => [move.instruction.op === 'store' ? move.instruction.target : undefined, move]));
    const untraced = new Map<string, Site>();
    const traced = new Set<string>();
    let accesses: Map<Expression, Alias['access']> | undefined;
    const accessAt = (expression: Expression): Alias['access'] => (accesses ??= this.accesses.in(procedure)).get(expression);

    for (const site of pointerSites(sitesOf(procedure.ir, false))) {
      const { expression, point } = site;
      // What merely adds to a pointer is listed as that pointer.
      if (baseOf(expression) || spellingOf(procedure, expression) === undefined) continue;
      if (expression !== bare(expression) && spellingOf(procedure, bare(expression)) !== undefined) continue;
      const key = keyOf(expression);
      const location = rangeOf(procedure, expression);
      const known = subject && this.atPoint.get(key);
      if (known && placeOf(known.location) === placeOf(location)) {
        const access = accessAt(expression);
        if (access) known.access = access;
        this.places.add(placeOf(location));
        continue;
      }
      const same = known ?? (subject?.kind === 'pointer' && key === keyOf(subject.expression) ? ITSELF : undefined);
      if (same && subject && holdsSameValue(procedure.ir, expression, subject.point, point) && !this.places.has(placeOf(location))) {
        const { kind, traced, condition, caller, distance, trail } = same;
        if (traced) this.add(procedure, expression, { kind, traced, condition, caller, distance, trail, access: accessAt(expression) });
        continue;
      }
      const stored = stores.get(expression);
      const carriers = reached ? flow.carriers(stored?.value ?? site.value, stored?.point ?? point) : [];
      const hits = carriers.flatMap((carrier) =>
        (reached?.get(carrier.source) ?? []).filter((hit) => fits(hit, carrier)).map((hit) => ({ hit, ...carrier })));
      if (hits.length === 0) {
        const wanted = !known && !site.written && !untraced.has(key) && this.counts.untraced <= MAX_UNTRACED;
        if (wanted && this.mayShare(procedure, point, site.value)) untraced.set(key, site);
        continue;
      }
      traced.add(key);
      if (this.places.has(placeOf(location)) || ++this.counts.traced > MAX_TRACED) continue;
      const distances = new Set(hits.map(({ hit, added }) => (hit.distance === undefined || added === undefined ? undefined : hit.distance + added)));
      const [distance] = distances.size === 1 ? distances : [];
      const apart = distance !== undefined && (distance >= this.answer.subjects[0].size || -distance >= pointeeSize(expression.type));
      this.add(procedure, expression, {
        kind: apart ? 'same-object' : 'may',
        traced: true,
        distance: distance || undefined,
        access: accessAt(expression),
        trail: this.trailTo(hits[0].hit),
      });
    }
    for (const [key, { expression }] of untraced) {
      if (traced.has(key) || this.places.has(placeOf(rangeOf(procedure, expression))) || ++this.counts.untraced > MAX_UNTRACED) continue;
      this.add(procedure, expression, { kind: 'may', traced: false, access: accessAt(expression) });
    }
  }

  private add(procedure: Procedure, expression: Expression, rest: Omit<Alias, 'expression' | 'location'>): void {
    const location = rangeOf(procedure, expression);
    this.places.add(placeOf(location));
    const inFunction = procedure.ir.definition.kind === 'function';
    this.aliases.push({ expression: spellingOf(procedure, expression)!, ...rest, location, ...(inFunction && { function: procedure.name }) });
  }

  private trailTo(reached: Reached): Step[] {
    let trail = this.trails.get(reached);
    if (!trail) {
      const passages = passagesTo(reached);
      if (passages.length > MAX_TRAIL) passages.splice(MAX_TRAIL / 2, passages.length - MAX_TRAIL);
      this.trails.set(reached, (trail = stepsOf(passages)));
    }
    return trail;
  }
}

function placeOf({ file, start, end }: Alias['location']): string {
  return `${start} ${end} ${file}`;
}
