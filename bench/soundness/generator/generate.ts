// Grows a random, well-defined C program from a seed by filling in rules. Variables and functions are made when a hole first
// needs them. A hole that cannot be filled where it stands throws `DEAD_END`, and the nearest choice above it tries another rule.
import { HELPERS } from './helpers';
import { Plan } from './plan';
import { Random } from './random';
import type { Rule } from './rule';
import { isSealed, scopesFor, variablesFor, type Context, type GeneratedFunction, type Need, type Scope, type Variable } from './scope';
import { SORTS, type Feature } from './sorts';
import { CALLBACKS, FIXED_OBJECTS } from './statements';
import { copyOf, pointersIn, type Entity, type Node, type Part, type ProgramTree } from './tree';

const DEAD_END = new Error('No rule fits here.');
const HOLE = /(@[=&!]?[a-zA-Z]+|@\{[^}]*\}|@\[[^\]]*\]|@\([^)]*\)|\$[a-z]+|\^[a-z_]+)/;

/** Sizes that keep a program near a hundred lines. */
const MAX_FUNCTIONS = 4;
const MAX_STATEMENTS = 26;
const MAX_NESTING = 2;
const EXPRESSION_FUEL = 2;

/** `feature` is added to those that the seed chooses. */
export function generate(seed: number, feature?: Feature): ProgramTree {
  return new Generator(seed, feature).program();
}

const declare = (sort: string, name: string) => SORTS[sort].declarator!.replace('%', name);
const list = (parts: Part[] = []): Node => ({ kind: 'list', parts });
const statement = (...parts: Part[]): Node => ({ kind: 'statement', parts });
const bound = (name: string, sort: string): Variable => ({ name, sort, writable: false, addressable: false, static: false });

class Generator {
  private readonly random: Random;
  private readonly plan: Plan;
  private readonly globals: Scope = { variables: [], addressable: true, sealed: false };
  private readonly entities: Entity[] = [];
  private readonly functions: GeneratedFunction[] = [];
  private readonly helperFiles = new Map<string, number | undefined>();
  private readonly staticsIn = [0, 0, 0];
  private names = 0;
  private statements = 0;

  constructor(private readonly seed: number, feature?: Feature) {
    this.random = new Random(seed);
    this.plan = new Plan(this.random, feature);
  }

  program(): ProgramTree {
    for (const [name, [declaration, initial]] of Object.entries(FIXED_OBJECTS)) {
      const definition = statement(declaration, initial ? ` = ${initial};` : ';');
      this.entities.push({ name, file: this.anyFile(), external: true, isFunction: false, declaration, definition });
    }
    const context = this.enter(0, { addressable: true, sealed: false }, [bound('argc', 'int')], true);
    const body = this.plan.has('signals') ? [this.fill('statement', 'signal(SIGUSR1, @!handler);', context)] : [];
    body.push(...this.body(context, this.random.between(5, 9)).parts as Node[]);
    const parts = ['int main(int argc, char **argv)\n{\n', context.scope.declarations!, list(body), ...this.ending(context), '}'];
    this.entities.push({ name: 'main', file: 0, external: true, isFunction: true, declaration: 'int main(int, char **)', definition: statement(...parts) });
    const { files, settings } = this.plan;
    return { name: `seed ${this.seed}`, files, entities: this.entities, typesHidden: this.plan.has('missing header'), settings };
  }

  private attempt<T>(tries: number, make: () => T): T | undefined {
    for (let attempt = 0; attempt < tries; attempt++) {
      try {
        return make();
      } catch (error) {
        if (error !== DEAD_END) throw error;
      }
    }
    return undefined;
  }

  private pick<T>(items: readonly T[]): T {
    if (items.length === 0) throw DEAD_END;
    return this.random.pick(items);
  }

  private anyFile(): number {
    return this.random.between(0, this.plan.files.length - 1);
  }

  /** Statics are numbered per file, so that different files use the same names. */
  private nameIn(file: number, external: boolean, stem: string): string {
    return external ? `${stem}${++this.names}` : `s_${stem}${++this.staticsIn[file]}`;
  }

  private apply(kind: Node['kind'], rules: readonly Rule[], context: Context, sort?: string, need?: Need): Node {
    const fits = (rule: Rule) => rule.traits.every((trait) => {
      switch (trait) {
        case 'effect': return context.mode === 'code';
        case 'shared': return !isSealed(context.scope);
        case 'lasting': return context.outermost && context.scope.addressable;
        case 'once': return context.outermost && context.final && !isSealed(context.scope);
        case 'loop': case 'counted': return true;
      }
    });
    const fitting = rules.filter(fits);
    if (fitting.length === 0) throw DEAD_END;
    const rule = this.random.weighted(fitting, (candidate) => candidate.weight * (candidate.needs.length > 0 ? 2 : 1));
    const inner = kind === 'statement' ? { ...context, outermost: false, inLoop: context.inLoop || rule.traits.includes('loop') } : context;
    return { ...this.fill(kind, rule.text, inner, sort, need), rule };
  }

  /** `need` is what the place being built is wanted for, which passes to the place that it is a member of. */
  private fill(kind: Node['kind'], text: string, context: Context, sort?: string, need: Need = 'write'): Node {
    const names = new Map<string, string>(context.self ? [['self', context.self]] : []);
    const nameOf = (stem: string) => names.get(stem) ?? names.set(stem, `${stem}${++this.names}`).get(stem)!;
    const inner = kind === 'statement' ? context : { ...context, fuel: context.fuel - 1 };
    const parts = text.split(HOLE).map((piece, index): Part => {
      if (index % 2 === 0) return piece;
      if (piece[0] === '$') return nameOf(piece.slice(1));
      if (piece[0] === '^') return this.helper(piece.slice(1), context);
      if (piece[1] === '=') return this.place(piece.slice(2), need, inner);
      if (piece[1] === '&') return this.place(piece.slice(2), 'address', inner);
      if (piece[1] === '!') return this.functionName(piece.slice(2), context);
      if (/\w/.test(piece[1])) return this.value(piece.slice(1), inner);
      const variables = [...piece.matchAll(/(\w+):(\w+)/g)].map(([, stem, variableSort]) => bound(nameOf(stem), variableSort));
      return this.nested(piece[1], variables, context);
    });
    return { kind, parts: parts.filter((part) => part !== ''), sort, binds: [...names.values()] };
  }

  private value(sort: string, context: Context): Node {
    const { declarator, initial, shape, signature } = SORTS[sort];
    if (context.mode === 'initial' || context.mode === 'constant') {
      const known = context.mode === 'initial' && shape !== 'array' ? variablesFor(context, sort, 'read') : [];
      if (known.length > 0 && this.random.chance(0.3)) return { kind: 'value', sort, parts: [this.pick(known).name] };
      const texts = signature ? [`@!${sort}`] : initial!.filter((text) => this.plan.allows(text) && (context.self || !text.includes('$self')));
      return this.fill('value', this.pick(texts), context, sort);
    }
    return this.attempt(4, () => {
      const rules = this.plan.values(sort);
      if (!declarator && context.fuel <= 0) return this.fill('value', this.pick(initial ?? ['@int & 1']), context, sort);
      if (!declarator || (context.fuel > 0 && rules.length > 0 && this.random.chance(0.5))) return this.apply('value', rules, context, sort);
      return { kind: 'value', sort, parts: [this.place(sort, 'read', context)] } satisfies Node;
    }) ?? this.pick([]);
  }

  private place(sort: string, need: Need, context: Context): Node {
    const rules = this.plan.places(sort);
    const plainly = context.mode === 'initial' || context.mode === 'constant' || context.fuel <= 0 || rules.length === 0;
    const indirect = plainly || this.random.chance(sort === 'int' ? 0.65 : 0.5) ? undefined
      : this.attempt(2, () => this.apply('place', rules, context, sort, need === 'read' ? 'write' : need));
    return indirect ?? { kind: 'place', sort, parts: [this.variable(sort, need, context).name] };
  }

  private variable(sort: string, need: Need, context: Context): Variable {
    const known = variablesFor(context, sort, context.mode === 'probe' && need === 'address' ? 'write' : need);
    const wanted = sort === 'int' || sort === 'cell' ? 4 : SORTS[sort].shape === 'pointer' ? 2 : 1;
    if (context.mode === 'probe' || (known.length > 0 && (context.fuel < -3 || !this.random.chance(known.length < wanted ? 0.5 : 0.05)))) {
      return this.pick(known.flatMap((variable) => (variable.static ? [variable] : [variable, variable])));
    }
    const homes = scopesFor(context, sort, need).filter((scope) => scope.declarations || scope === this.globals);
    const home = this.pick(homes.flatMap((scope) => (scope === this.globals ? [scope] : need === 'address' && !scope.addressable ? [] : [scope, scope, scope])));
    return home === this.globals || context.mode === 'constant' ? this.newStatic(sort, homes, context) : this.newLocal(sort, home, context);
  }

  private newLocal(sort: string, home: Scope, context: Context): Variable {
    const name = `${sort.replace('Value', 'V')}${++this.names}`;
    const isStatic = !isSealed(home) && this.random.chance(0.06);
    const addressable = home.addressable || isStatic;
    const initial = this.value(sort, { ...context, scope: home, mode: isStatic ? 'constant' : 'initial', self: addressable ? name : undefined });
    const declaration = `${isStatic ? 'static ' : ''}${declare(sort, home.volatile && !isStatic ? `volatile ${name}` : name)}`;
    home.declarations!.parts.push({ kind: 'declaration', binds: [name], parts: [`${declaration} = `, initial, ';'] });
    const variable = { name, sort, writable: true, addressable, static: isStatic };
    home.variables.push(variable);
    return variable;
  }

  private newStatic(sort: string, homes: readonly Scope[], context: Context): Variable {
    if (!homes.includes(this.globals)) throw DEAD_END;
    const external = this.random.chance(0.5);
    const file = external ? this.anyFile() : context.file;
    const name = this.nameIn(file, external, `${external ? 'g_' : ''}${sort.replace('Value', 'V')}`);
    const initial = this.value(sort, { ...context, scope: this.globals, file, mode: 'constant', self: name });
    const declaration = declare(sort, name);
    const zero = (sort === 'int' || sort === 'maybe') && this.random.chance(0.3);
    this.entities.push({ name, file, external, isFunction: false, declaration, definition: statement(declaration, ...(zero ? [] : [' = ', initial]), ';') });
    const variable = { name, sort, writable: true, addressable: true, static: true, file: external ? undefined : file };
    this.globals.variables.push(variable);
    return variable;
  }

  /** Each helper is either external in one file or static in every file that calls it; hidden code never calls a visible one. */
  private helper(name: string, context: Context): string {
    if (context.mode === 'constant') throw DEAD_END;
    if (!this.helperFiles.has(name)) this.helperFiles.set(name, this.random.chance(0.6) ? this.anyFile() : undefined);
    const home = this.helperFiles.get(name);
    const external = home !== undefined && (this.plan.files[home].hidden || !this.plan.files[context.file].hidden);
    const file = external ? home : context.file;
    if (!this.entities.some((entity) => entity.name === name && entity.file === file)) {
      const head = HELPERS[name].split('\n')[0];
      const declaration = name.startsWith('old_') ? head.replace(/\(.*/, '()').replace(/^old_/, 'int old_') : head;
      const definition = this.fill('statement', HELPERS[name], { ...context, file });
      this.entities.push({ name, file, external, isFunction: true, declaration, definition });
    }
    return name;
  }

  private enter(file: number, kind: Pick<Scope, 'addressable' | 'sealed' | 'volatile'>, variables: Variable[], ownDepth: boolean): Context {
    const declarations = list(ownDepth ? [{ kind: 'declaration', binds: ['depth'], parts: ['int depth = 2;'] }] : []);
    const scope = { ...kind, parent: this.globals, variables, declarations };
    return { scope, file, mode: 'code', fuel: EXPRESSION_FUEL, nesting: 0, outermost: true, inLoop: false, final: kind.addressable };
  }

  private body(context: Context, length: number): Node {
    const parts: Node[] = [];
    for (let count = 0; count < length && (count === 0 || this.statements < MAX_STATEMENTS); count++) {
      this.statements++;
      const made = this.attempt(6, () => this.statement(context));
      if (made) parts.push(made);
      if (count < length - 1 && this.random.chance(0.15)) parts.push(...this.probe(context, parts));
    }
    if (context.nesting === 0 || this.random.chance(context.scope.variables.length > 0 ? 0.7 : 0.3)) parts.push(...this.probe(context, parts));
    return list(parts);
  }

  private nested(bracket: string, variables: Variable[], outer: Context): Node {
    const sealed = bracket === '(';
    const scope: Scope = { parent: outer.scope, variables, addressable: sealed, sealed, declarations: sealed ? list() : undefined };
    const jumps = bracket === '{' ? {} : { inLoop: false, exit: undefined };
    const context = { ...outer, ...jumps, scope, nesting: outer.nesting + 1, outermost: sealed };
    const body = this.body(context, this.random.between(1, 2) + (sealed ? 2 : 0));
    return sealed ? { ...statement('{\n', scope.declarations!, body, '}'), binds: [] } : body;
  }

  private statement(context: Context): Node {
    const { random, plan } = this;
    if (context.nesting < MAX_NESTING && random.chance(0.4)) return this.apply('statement', plan.statements, context);
    if (random.chance(0.25)) return this.call(context);
    const jumps = [...(context.inLoop ? ['break;', 'continue;'] : []), ...(context.exit ? [context.exit] : [])];
    if (jumps.length > 0 && random.chance(0.1)) {
      return this.fill('statement', `if (@condition) ${random.pick(jumps)}`, { ...context, outermost: false });
    }
    if (plan.has('longjmp') && random.chance(0.15)) {
      return this.apply('statement', plan.statements.filter((rule) => rule.text.includes('longjmp')), context);
    }
    const sort = this.someSort(['cell', 'cell', 'cell', 'int']);
    return this.fill('statement', `@=${sort} = @${sort};`, context);
  }

  /** One that can be assigned and passed. */
  private someSort(favourites: readonly string[]): string {
    const sorts = this.plan.sorts.filter((sort) => SORTS[sort].declarator && SORTS[sort].shape !== 'array' && sort !== 'atomicCell');
    return this.random.pick(this.random.chance(0.4) ? favourites : sorts);
  }

  /** It looks at the enclosing rule's variables, at what the statements `before` it wrote and read, and at a few random pointers. */
  private probe(outer: Context, before: readonly Node[]): Node[] {
    if (this.plan.files[outer.file].hidden) return [];
    const context: Context = { ...outer, mode: 'probe' };
    const shaped = (shape: string) => this.plan.sorts.filter((sort) => SORTS[sort].shape === shape && SORTS[sort].declarator);
    const own = context.scope.variables.filter((variable) => !variable.writable && SORTS[variable.sort].shape === 'pointer');
    const parts: Node[] = own.slice(0, 3).map(({ name, sort }) => ({ kind: 'value', sort, parts: [name] }));
    const recent = before.slice(-3).flatMap(pointersIn);
    for (let count = Math.min(recent.length, 3); count > 0; count--) parts.push(copyOf(this.random.pick(recent)));
    const add = (sort: string) => parts.push(...[this.attempt(3, () => this.value(sort, context)) ?? []].flat());
    const other = this.random.pick(shaped('pointer'));
    for (const sort of ['cell', other, 'cell', other, 'cell'].slice(0, Math.max(1, 5 - parts.length))) add(sort);
    if (this.random.chance(0.4)) parts.push(...[this.attempt(2, () => this.place(this.random.pick(shaped('number')), 'read', context)) ?? []].flat());
    // More of the sort that most statements are about, so that a wrong value is likely to meet the right one.
    for (const text of ['@=cell', '@=cell', '@=cell', '@=cell', '&@&int', '&@&int']) {
      parts.push(...[this.attempt(2, () => this.fill('value', text, context, 'cell')) ?? []].flat());
    }
    // A pointer to an incomplete type counts as one byte, and the runtime knows better.
    const sized = parts.filter(({ sort }) => !this.plan.has('missing header') || !/struct|union/.test(SORTS[sort!].declarator ?? ''));
    return sized.length > 1 ? [{ kind: 'probe', parts: sized, spoken: this.random.chance(0.12) }] : [];
  }

  private callText(callee: GeneratedFunction, depth: string): string {
    return `${callee.name}(${[...(this.plan.counted ? [depth] : []), ...callee.parameters.map((sort) => `@${sort}`)].join(', ')})`;
  }

  private call(context: Context): Node {
    if (this.plan.has('longjmp') && !isSealed(context.scope) && !this.helperFiles.has('guard')) {
      this.helperFiles.set('guard', context.file);
      return statement(`${this.callback('guard', context)}(depth);`);
    }
    const known = this.nameable(context).filter((callee) => callee.finished || this.plan.has('recursion'));
    const fresh = this.functions.length < MAX_FUNCTIONS && this.random.chance(known.length > 0 ? 0.35 : 1);
    const parameters = Array.from({ length: this.random.between(1, 3) }, () => this.someSort(['cell', 'cell', 'int']));
    const result = this.random.chance(0.7) ? this.random.pick(['cell', ...parameters]) : undefined;
    const callee = fresh ? this.newFunction(context, result, parameters) : this.pick(known);
    const call = this.callText(callee, callee.finished ? 'depth' : 'depth - 1');
    const guard = callee.finished ? '' : 'if (depth > 0) ';
    const inner = { ...context, outermost: context.outermost && callee.finished };
    if (!callee.result) return this.fill('statement', `${guard}${call};`, inner);
    if (this.random.chance(0.6)) {
      const target = this.place(callee.result, 'write', { ...context, fuel: 0 });
      return statement(guard, target, ...this.fill('statement', ` = ${call};`, inner).parts);
    }
    // The call may change what the place depends on, and C does not say which comes first.
    return this.fill('statement', `${guard}{\n${declare(callee.result, '$r')} = ${call};\n@=${callee.result} = $r;\n}`, { ...context, outermost: false });
  }

  /** Hidden code may call by name what a visible `main` reaches only under `callers: any`. */
  private isLimited(context: Context): boolean {
    return this.plan.files[context.file].hidden && !this.plan.files[0].hidden && this.plan.settings.callers === 'workspace';
  }

  private nameable(context: Context): GeneratedFunction[] {
    return this.functions.filter((callee) => (callee.external || callee.file === context.file) && (callee.sealed || !isSealed(context.scope))
      && (this.plan.files[callee.file].hidden || callee.calledFromHidden === this.isLimited(context)));
  }

  private functionName(kind: string, context: Context): string {
    if (kind in CALLBACKS) return this.callback(kind, context);
    const [result, ...parameters] = SORTS[kind].signature!;
    const known = this.nameable(context).filter((callee) => callee.result === result && callee.parameters.join() === parameters.join());
    const fresh = context.mode !== 'probe' && this.functions.length <= MAX_FUNCTIONS && this.random.chance(1 / (known.length + 1));
    return (fresh ? this.newFunction(context, result, parameters) : this.pick(known)).name;
  }

  private callback(kind: string, outer: Context): string {
    const name = this.nameIn(outer.file, false, kind);
    const [head, rest] = CALLBACKS[kind].replace('%', name).split(/\n\{\n(.*)/s);
    const context = this.enter(outer.file, { addressable: false, sealed: false, volatile: kind === 'guard' }, [], kind !== 'guard');
    const body = this.attempt(20, () => this.fill('statement', rest, { ...context, outermost: false })) ?? this.pick([]);
    const definition = statement(`${head}\n{\n`, context.scope.declarations!, ...body.parts);
    this.entities.push({ name, file: outer.file, external: false, isFunction: true, declaration: head, definition });
    return name;
  }

  /** A `final` function is called last, so its variables may be pointed at from anywhere. */
  private newFunction(outer: Context, result: string | undefined, parameters: readonly string[], final = false): GeneratedFunction {
    const external = this.random.chance(0.6);
    const file = external ? this.anyFile() : outer.file;
    const name = this.nameIn(file, external, final ? 'last' : 'f');
    const sealed = !final && (isSealed(outer.scope) || (!SORTS[result ?? 'int'].signature && this.random.chance(0.3)));
    const made = { name, file, external, result, parameters, sealed, calledFromHidden: this.isLimited(outer), finished: false };
    if (!final) this.functions.push(made);

    const variables = parameters.map((sort) => ({ ...bound(`${sort.replace('Value', 'V')}${++this.names}`, sort), writable: true, addressable: final }));
    const exit = final ? undefined : result ? `return @${result};` : 'return;';
    const context = { ...this.enter(file, { addressable: final, sealed }, [...variables], false), exit };
    const body = this.body(context, this.random.between(1, final ? 6 : 4));
    const last = result ? [this.attempt(100, () => this.fill('statement', exit!, { ...context, outermost: false }))!] : [];

    const formals = [...(this.plan.counted ? [bound('depth', 'int')] : []), ...variables];
    const head = (inside: string) => (result ? declare(result, `${name}(${inside})`) : `void ${name}(${inside})`);
    const typed = formals.map((formal) => declare(formal.sort, formal.name));
    const old = this.plan.has('K&R') && !SORTS[result ?? 'int'].declarator!.includes('(')
      && formals.every(({ sort }) => SORTS[sort].shape !== 'number' || sort === 'int');
    const opening = old ? `${head(formals.map((formal) => formal.name).join(', '))}\n${typed.join('; ')};` : head(typed.join(', '));
    const ending = final ? this.ending(context, made) : last;
    const definition = statement(`${opening}\n{\n`, context.scope.declarations!, body, ...ending, '}');
    this.entities.push({ name, file, external, isFunction: true, declaration: head(old ? '' : typed.join(', ')), definition });
    made.finished = true;
    return made;
  }

  /** The last thing a final function does: perhaps call itself or another. Exit handlers must find every variable alive. */
  private ending(context: Context, self?: GeneratedFunction): Part[] {
    const call = this.attempt(3, () => {
      if (self) {
        const again = this.plan.has('recursion') && !this.plan.files[self.file].hidden && !self.calledFromHidden;
        return again ? this.fill('statement', `if (depth > 0) ${this.callText(self, 'depth - 1')};`, { ...context, outermost: false }) : undefined;
      }
      if (!this.random.chance(this.plan.has('recursion') || this.plan.has('entry points') ? 0.7 : 0.25)) return undefined;
      this.statements -= 6;
      const next = this.newFunction(context, undefined, [this.someSort(['cell']), this.someSort(['cell'])], true);
      return this.fill('statement', `${this.callText(next, 'depth')};`, context);
    });
    return [list(call ? [call] : []), this.plan.has('callbacks') ? 'exit(0);\n' : self ? '' : 'return 0;\n'];
  }
}
