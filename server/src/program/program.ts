// The whole workspace's graphs, kept up to date. An update goes only as far as a change does: a changed definition gets a
// new `Body`, and the program is linked again only if some interface came out different.
import type { ChangeCounts } from '../../../shared/protocol';
import type { SourceRange, Target } from '../c/source';
import type { GlobalSymbol, TranslationUnit } from '../c/syntax';
import { equal } from '../graph/equal';
import type { Call } from '../ir/ir';
import { Body, type BodyOptions } from './body';
import type { Callees, CallSite, Procedure, ProgramFacts, Region, Regions } from './facts';
import { link, type ComponentCache, type Link, type LinkOptions, type Links } from './link';
import { Linked } from './linked';
import { shareAnObject } from './objects';
import { UNLINKED } from './regions';
import { statisticsOf } from './statistics';
import { Symbols, type Aliases, type Linkable } from './symbols';

export interface ProgramSettings {
  readonly target: Target;
  readonly callers: 'workspace' | 'any';
  readonly integersHoldPointers: boolean;
  readonly callPathSensitive: boolean;
}

export interface ProgramInput {
  readonly units: readonly TranslationUnit[];
  readonly models: readonly TranslationUnit[];
  readonly settings: ProgramSettings;
  /** More files are still to come, and they may call or name anything external. */
  readonly partial?: boolean;
}

export interface SkippedFunction {
  readonly name: string;
  readonly location: SourceRange;
  readonly reason: string;
}

/** A unit's procedures, in the order of its definitions. */
interface UnitBodies {
  readonly unit: TranslationUnit;
  readonly bodies: readonly Body[];
}

/** All that linking depends on besides the interfaces. */
interface ProgramOptions extends LinkOptions {
  readonly aliases: Aliases;
  readonly modelOrder: readonly string[];
}

const BODIES_PER_STEP = 20;

export class Program implements ProgramFacts {
  version = 0;
  linkVersion = 0;
  lastChange: ChangeCounts = { cfgNodes: 0, functions: 0, callEdges: 0 };
  private options: BodyOptions = { target: 'LP64', pointerSize: 8, integersHoldPointers: true };
  private linkOptions: ProgramOptions | undefined;
  private units = new Map<string, UnitBodies>();
  private readonly bodies = new Map<string, Body>();
  private currentLinks: Links | undefined;
  private answers = new Map<Link, Linked>();
  private views: { functions?: Body[]; byFile?: Map<string, Body[]>; callers: Map<Body, CallSite[]> } = { callers: new Map() };
  private readonly components: ComponentCache = { whole: new Map(), mainRun: new Map() };
  /** The work since the last finished update. An abandoned update leaves it here for the next one. */
  private work = newWork(this.options);
  private readonly times = { graphs: 0, link: 0 };

  /** Yields between short steps. It may be abandoned: nothing visible changes before its last step. */
  *update({ units, models, settings, partial = false }: ProgramInput): Generator<void> {
    const options = { target: settings.target, pointerSize: settings.target === 'ILP32' ? 4 : 8, integersHoldPointers: settings.integersHoldPointers };
    if (!equal(options, this.work.options)) this.work = newWork(options);
    const reusable = equal(options, this.options);
    const next = new Map<string, UnitBodies>();
    for (const [list, model] of [[units, false], [models, true]] as const) {
      for (const unit of list.toSorted((a, b) => compare(a.path, b.path))) {
        const name = `${model ? 'model ' : ''}${unit.path}`;
        const known = reusable ? this.units.get(name) : undefined;
        next.set(name, known?.unit === unit ? known : { unit, bodies: yield* this.timed('graphs', this.bodiesOf(unit, name, model, reusable)) });
      }
    }

    const changed = [...next].filter(([name, entry]) => this.units.get(name) !== entry).map(([, entry]) => entry);
    const added = changed.flatMap(({ bodies }) => bodies.filter((body) => this.bodies.get(body.id) !== body));
    const all = [...next.values()];
    const count = all.reduce((sum, { bodies }) => sum + bodies.length, 0);
    const linkOptions: ProgramOptions = {
      anyCaller: partial || settings.callers === 'any',
      callPathSensitive: settings.callPathSensitive,
      aliases: all.flatMap(({ unit }) => unit.aliases),
      exposed: all.flatMap(exposedBy),
      modelOrder: models.map(({ path }) => path),
    };
    const sameProcedures = count === this.bodies.size && equal(linkOptions, this.linkOptions) && added.every(({ id }) => this.bodies.has(id));
    const edited = new Map(sameProcedures ? added.map(({ id, linkable }) => [this.bodies.get(id)!.linkable, linkable]) : []);
    const sameInterfaces = sameProcedures && [...edited].every(([old, linkable]) => old === linkable);
    if (sameInterfaces && changed.length === 0 && next.size === this.units.size) return;
    const relinked = sameInterfaces ? undefined : yield* this.timed('link', this.link(all, linkOptions, sameProcedures ? edited : undefined));
    const sameEffects = sameInterfaces && added.every((body) => equal(body.effects, this.bodies.get(body.id)!.effects));

    if (!sameProcedures) this.bodies.clear();
    for (const body of sameProcedures ? added : all.flatMap(({ bodies }) => bodies)) this.bodies.set(body.id, body);
    for (const { unit, bodies } of changed) {
      bodies.forEach((body, index) => {
        body.unit = unit;
        body.placed = unit.definitions[index];
      });
    }
    if (!sameEffects) {
      this.currentLinks = relinked ?? this.links;
      this.answers = new Map();
      this.linkVersion++;
    }
    this.units = next;
    this.options = options;
    this.linkOptions = linkOptions;
    this.views = { callers: new Map() };
    this.version++;
    this.lastChange = { cfgNodes: this.work.cfgNodes, functions: this.work.functions.size, callEdges: this.work.callEdges };
    this.work = newWork(options);
  }

  /** The link that answers for a procedure. */
  linked(procedure: Procedure): Linked {
    const own = this.links.of((procedure as Body).linkable);
    let linked = this.answers.get(own);
    if (!linked) this.answers.set(own, (linked = new Linked(own, this.options, (id) => this.bodies.get(id))));
    return linked;
  }

  functions(): readonly Body[] {
    return (this.views.functions ??= this.userBodies().filter((body) => body.linkable.isFunction));
  }

  proceduresIn(file: string): readonly Body[] {
    if (!this.views.byFile) {
      const byFile = (this.views.byFile = new Map<string, Body[]>());
      for (const body of this.userBodies()) {
        const own = body.placed.source.range.file;
        if (byFile.get(own)?.push(body) === undefined) byFile.set(own, [body]);
      }
    }
    return this.views.byFile.get(file) ?? [];
  }

  definitions(symbol: GlobalSymbol): readonly Procedure[] {
    return this.links.whole.symbols.definitions(symbol.key).map(({ id }) => this.bodies.get(id)!);
  }

  canonicalKey(symbol: GlobalSymbol): string {
    return this.links.whole.symbols.canonical(symbol.key);
  }

  callees(caller: Procedure, call: Call): Callees {
    return this.linked(caller).callees(caller as Body, call);
  }

  callers(callee: Procedure): readonly CallSite[] {
    let sites = this.views.callers.get(callee as Body);
    if (!sites) this.views.callers.set(callee as Body, (sites = this.linked(callee).callers(callee as Body)));
    return sites;
  }

  isEntry(procedure: Procedure): boolean {
    const node = this.linked(procedure).node(procedure as Body);
    return !node || node.entry !== undefined || node.callers.length === 0;
  }

  startsProgram(procedure: Procedure): boolean {
    const node = this.linked(procedure).node(procedure as Body);
    if (node?.linkable.key !== 'main' || node.entry !== 'start' || node.callers.length > 0) return false;
    return this.links.run !== undefined && !this.functions().some(({ linkable }) => linkable.root);
  }

  isAllocator(procedure: Procedure): boolean {
    const node = this.linked(procedure).node(procedure as Body);
    const sources = node ? this.linked(procedure).behaviour.returns(node) : [];
    return sources.length > 0 && sources.every(({ kind }) => kind === 'fresh');
  }

  regions(procedure: Procedure): Regions {
    return this.linked(procedure).regionsOf(procedure as Body) ?? UNLINKED;
  }

  isAddressTaken(symbol: GlobalSymbol): boolean {
    return this.links.whole.contexts.world.taken.has(this.canonicalKey(symbol));
  }

  sharesObjectWith(procedure: Procedure, region: Region): (other: Procedure, region: Region) => boolean {
    const own = this.linked(procedure);
    const objects = own.objectsOf(procedure as Body, region);
    return (other, theirs) => {
      const linked = this.linked(other);
      return shareAnObject(objects, linked.objectsOf(other as Body, theirs), linked === own);
    };
  }

  skipped(): SkippedFunction[] {
    return this.functions().flatMap(({ name, definition, failure, placed }) => {
      const reason = failure ?? (definition.kind === 'function' ? definition.skipped : undefined);
      return reason === undefined ? [] : { name, reason, location: placed.source.locate({ first: definition.nameToken, last: definition.nameToken }) };
    });
  }

  /** Sizes of the graphs, and the milliseconds spent on them so far. */
  statistics(): Record<string, number> {
    return { ...statisticsOf(this.functions(), this.links.whole), graphMilliseconds: Math.round(this.times.graphs), linkMilliseconds: Math.round(this.times.link) };
  }

  private get links(): Links {
    if (!this.currentLinks) throw new Error('The program has not been analysed yet.');
    return this.currentLinks;
  }

  private userBodies(): Body[] {
    return [...this.units.values()].flatMap(({ bodies }) => (bodies[0]?.model ? [] : bodies));
  }

  private *bodiesOf(unit: TranslationUnit, name: string, model: boolean, reusable: boolean): Generator<void, Body[]> {
    const { work } = this;
    const bodies: Body[] = [];
    const known = reusable ? this.units.get(name)?.bodies : undefined;
    const sameNames = known?.length === unit.definitions.length
      && unit.definitions.every(({ definition }, index) => definition.symbol.key === known[index].linkable.key);
    const ids = sameNames ? known.map(({ id }) => id) : idsOf(unit, name);
    for (const placed of unit.definitions) {
      const id = ids[bodies.length];
      const previous = sameNames ? known[bodies.length] : reusable ? this.bodies.get(id) : undefined;
      let body = previous?.definition === placed.definition ? previous : work.bodies.get(id);
      if (body?.definition !== placed.definition) {
        work.bodies.set(id, (body = new Body(id, placed, unit, model, work.options, previous)));
        if (!model) work.cfgNodes += body.graph.flow.fragments.built;
        if (!model && body.linkable.isFunction) work.functions.add(id);
        if (work.bodies.size % BODIES_PER_STEP === 0) yield;
      }
      bodies.push(body);
    }
    return bodies;
  }

  private link(units: readonly UnitBodies[], options: ProgramOptions, edited?: ReadonlyMap<Linkable, Linkable>): Generator<void, Links> {
    const symbols = (edited && this.links.whole.symbols.replacing(edited))
      ?? Symbols.of(units.flatMap(({ bodies }) => bodies.map((body) => body.linkable)), options.aliases, options.modelOrder);
    return link(symbols, options, this.components, (members, component) => {
      for (const { linkable } of members) if (linkable.isFunction && !linkable.model) this.work.functions.add(linkable.id);
      this.work.callEdges += component.callEdges;
    });
  }

  private *timed<Result>(phase: keyof Program['times'], steps: Generator<void, Result>): Generator<void, Result> {
    for (;;) {
      const start = performance.now();
      const step = steps.next();
      this.times[phase] += performance.now() - start;
      if (step.done) return step.value;
      yield;
    }
  }
}

function newWork(options: BodyOptions): { options: BodyOptions; bodies: Map<string, Body>; functions: Set<string>; cfgNodes: number; callEdges: number } {
  return { options, bodies: new Map(), functions: new Set(), cfgNodes: 0, callEdges: 0 };
}

function idsOf(unit: TranslationUnit, name: string): string[] {
  const ids = new Set<string>();
  for (const { definition } of unit.definitions) {
    let id = `${definition.symbol.key} ${name}`;
    while (ids.has(id)) id += '+';
    ids.add(id);
  }
  return [...ids];
}

/** A procedure whose analysis failed may use anything that its unit defines. */
function exposedBy({ unit, bodies }: UnitBodies): string[] {
  const failed = bodies.some((body) => body.failure !== undefined && !body.model);
  return [...unit.exposed.map(({ key }) => key), ...(failed ? bodies.map((body) => body.linkable.key) : [])];
}

function compare(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
