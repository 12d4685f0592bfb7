// What generated code may do where. No pointer ever dangles, because an object's address is kept only if
//   - it is static or on the heap, or belongs to a function after whose return nothing more runs; or
//   - it belongs to a sealed scope, whose code sees no older place that can hold a pointer.
import { SORTS } from './sorts';
import type { Node } from './tree';

export interface Variable {
  readonly name: string;
  readonly sort: string;
  readonly writable: boolean;
  readonly addressable: boolean;
  readonly static: boolean;
  /** The only file that can name it. */
  readonly file?: number;
}

export interface Scope {
  readonly parent?: Scope;
  readonly variables: Variable[];
  /** Where new variables are declared. The scope of a rule's own variables has none. */
  readonly declarations?: Node;
  readonly addressable: boolean;
  readonly sealed: boolean;
  readonly volatile?: boolean;
}

export interface GeneratedFunction {
  readonly name: string;
  readonly file: number;
  readonly external: boolean;
  readonly result?: string;
  readonly parameters: readonly string[];
  /** It sees no static place that can hold a pointer, so a sealed scope may call it. */
  readonly sealed: boolean;
  /** Only hidden code names it, which makes it an entry point even where `main` is visible. */
  readonly calledFromHidden: boolean;
  finished: boolean;
}

export interface Context {
  readonly scope: Scope;
  readonly file: number;
  /** `probe`: no effects and nothing new. `initial`: an initialiser. `constant`: one of a static object. */
  readonly mode: 'code' | 'probe' | 'initial' | 'constant';
  /** How many more levels of rules an expression may have. */
  readonly fuel: number;
  /** Of statements. */
  readonly nesting: number;
  /** The statement stands directly in the block of `scope`, so a compound literal in it lasts as long as its variables. */
  readonly outermost: boolean;
  readonly inLoop: boolean;
  /** The statement that leaves the function, where that is allowed. */
  readonly exit?: string;
  /** In a function that runs with nothing left to do after it. */
  readonly final: boolean;
  /** The variable being initialised, if its address may be kept. */
  readonly self?: string;
}

export type Need = 'read' | 'write' | 'address';

export function isSealed(scope: Scope | undefined): boolean {
  return scope !== undefined && (scope.sealed || isSealed(scope.parent));
}

/** What a sealed scope may do with an older variable. */
function passesSeal(sort: string, need: Need): boolean {
  const { leaf, shape } = SORTS[sort];
  return leaf === true && (need === 'read' || shape === 'number' || shape === 'array');
}

/** The scopes in sight, innermost first, whose variables of `sort` may be used for `need`. */
export function scopesFor(context: Context, sort: string, need: Need): Scope[] {
  const scopes: Scope[] = [];
  for (let scope: Scope | undefined = context.scope; scope; scope = scope.parent) {
    scopes.push(scope);
    if (scope.sealed && !passesSeal(sort, need)) break;
  }
  return scopes;
}

export function variablesFor(context: Context, sort: string, need: Need): Variable[] {
  const allowed = (variable: Variable) => need === 'read' || (need === 'write' ? variable.writable : variable.addressable);
  return scopesFor(context, sort, need).flatMap((scope) => scope.variables).filter((variable) =>
    variable.sort === sort && allowed(variable) && (variable.file ?? context.file) === context.file && (variable.static || context.mode !== 'constant'));
}
