// Typed syntax: names resolved, conversions explicit, initialisers flattened, and no positions but token indices.
import type { Problem, SourceMap, SourceRange, TokenSpan } from './source';
import type { CType, Field, FunctionType } from './types';

/** A function or an object with static storage. */
export interface GlobalSymbol {
  /** Equal for the same entity: `name` with external linkage, `name@unit` for a static, `name@function@unit` (made unique) for a static local. */
  readonly key: string;
  readonly name: string;
  readonly type: CType;
  readonly external: boolean;
  /** Declared in a system header. */
  readonly system?: true;
  readonly noReturn?: true;
  readonly returnsTwice?: true;
}

/** A parameter or an automatic variable. */
export interface Local {
  readonly name: string;
  readonly type: CType;
  /** Its name in the declarator. */
  readonly token: number;
  /** The last token of its scope. */
  readonly scopeEnd: number;
  /** From `__attribute__((cleanup))`. */
  readonly cleanup?: GlobalSymbol;
}

export type BinaryOperator = '+' | '-' | '*' | '/' | '%' | '&' | '|' | '^' | '<<' | '>>' | '==' | '!=' | '<' | '<=' | '>' | '>=';

/**
 * One scalar, whole record or string, at a byte offset of the object. Later ones win; what none covers is zero.
 * One of unknown type has no known place: it may lie anywhere in the object, and overrides nothing.
 */
export interface Initializer {
  readonly offset: number;
  readonly type: CType;
  readonly bits?: Field['bits'];
  readonly value: Expression;
}

type ExpressionForm =
  /** Literals, enumerators, `sizeof` and `offsetof`. */
  | { readonly kind: 'integer'; readonly value: bigint }
  /** `units` leaves out the terminator. */
  | { readonly kind: 'string'; readonly units: string }
  | { readonly kind: 'local'; readonly local: Local }
  | { readonly kind: 'global'; readonly symbol: GlobalSymbol }
  /** `p->f` is a member of `*p`. `field.offset` counts from `object`, through anonymous members. No `field`: the layout is unknown. */
  | { readonly kind: 'member'; readonly object: Expression; readonly name: string; readonly field?: Field }
  /** `a[i]` is `*(a + i)`. */
  | { readonly kind: 'dereference'; readonly pointer: Expression }
  | { readonly kind: 'address'; readonly operand: Expression }
  /** Every cast and implicit conversion, array and function decay included. Reading an lvalue has no node. */
  | { readonly kind: 'convert'; readonly operand: Expression; readonly explicit: boolean }
  | { readonly kind: 'unary'; readonly operator: '-' | '~' | '!'; readonly operand: Expression }
  /** In pointer arithmetic the pointer is on the left, and the index is unscaled. */
  | { readonly kind: 'binary'; readonly operator: BinaryOperator; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'logical'; readonly operator: '&&' | '||'; readonly left: Expression; readonly right: Expression }
  /** No `then`: GNU's `a ?: b`. */
  | { readonly kind: 'conditional'; readonly condition: Expression; readonly then?: Expression; readonly otherwise: Expression }
  | { readonly kind: 'assign'; readonly target: Expression; readonly value: Expression }
  /** `+=` and kin, `++` and `--`. The target is converted to `computed`, combined with `value` and converted back. */
  | { readonly kind: 'update'; readonly operator: BinaryOperator; readonly target: Expression; readonly value: Expression; readonly computed: CType; readonly postfix: boolean }
  /** `callee` is a pointer. Builtins are calls of globals with their own names and right result types. */
  | { readonly kind: 'call'; readonly callee: Expression; readonly args: readonly Expression[] }
  | { readonly kind: 'comma'; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'compound'; readonly initializers: readonly Initializer[] }
  | { readonly kind: 'statements'; readonly body: readonly Statement[]; readonly result?: Expression }
  | { readonly kind: 'vaArg'; readonly list: Expression }
  | { readonly kind: 'label'; readonly name: string }
  /** A number that is not computed: a floating literal, the size of a variable-length array. Operands are evaluated. */
  | { readonly kind: 'opaque'; readonly operands: readonly Expression[] };

/**
 * The span of a parenthesised expression leaves the parentheses out, and `parentheses` counts the pairs around it.
 * An implicit conversion has its operand's span. The `*p` of `p->f` and the sum of `a[i]` have the span of the whole.
 */
export type Expression = ExpressionForm & TokenSpan & { readonly type: CType; readonly parentheses?: number };

type StatementForm =
  | { readonly kind: 'expression'; readonly expression: Expression }
  /** One declarator; the span is the whole declaration's. `sizes` are the lengths of variable-length arrays. */
  | { readonly kind: 'declare'; readonly local: Local; readonly initializers?: readonly Initializer[]; readonly sizes?: readonly Expression[] }
  /** Also stands for an empty statement and for a declaration that runs no code. */
  | { readonly kind: 'block'; readonly body: readonly Statement[] }
  | { readonly kind: 'if'; readonly condition: Expression; readonly then: Statement; readonly otherwise?: Statement }
  /** `while` too. */
  | { readonly kind: 'for'; readonly init: readonly Statement[]; readonly condition?: Expression; readonly step?: Expression; readonly body: Statement }
  | { readonly kind: 'do'; readonly body: Statement; readonly condition: Expression }
  | { readonly kind: 'switch'; readonly value: Expression; readonly body: Statement }
  /** Labels stand alone, ahead of what they label. No `range`: `default`. An `unknown` range may match any value. */
  | { readonly kind: 'case'; readonly range?: readonly [bigint, bigint] | 'unknown' }
  /** `addressTaken`: `&&name` may occur in the function, so a computed goto may come here. */
  | { readonly kind: 'label'; readonly name: string; readonly addressTaken?: true }
  | { readonly kind: 'goto'; readonly name: string }
  | { readonly kind: 'computedGoto'; readonly target: Expression }
  | { readonly kind: 'break' }
  | { readonly kind: 'continue' }
  | { readonly kind: 'return'; readonly value?: Expression }
  /** Inline assembly or a half-typed statement: it may do anything with its operands, and jump to any of `labels`. */
  | { readonly kind: 'unknown'; readonly reason: string; readonly operands: readonly Expression[]; readonly labels: readonly string[] };

export type Statement = StatementForm & TokenSpan;

export interface FunctionDefinition {
  readonly kind: 'function';
  readonly symbol: GlobalSymbol;
  readonly type: FunctionType;
  readonly nameToken: number;
  readonly parameters: readonly Local[];
  /** When `skipped`, one `unknown` statement over the parameters and every global the text names. */
  readonly body: Statement;
  /** Why the body was not analysed. */
  readonly skipped?: string;
  /** Run without a call: `constructor`, `destructor`, `used`. */
  readonly root?: true;
  /** Another definition may replace it: `weak`, or C99 `inline`. */
  readonly replaceable?: true;
}

/** An object with static storage that this unit defines, tentatively or not; static locals too. */
export interface VariableDefinition {
  readonly kind: 'variable';
  readonly symbol: GlobalSymbol;
  readonly nameToken: number;
  readonly initializers: readonly Initializer[];
}

/** The same object for as long as its tokens, and the declarations they use, are unchanged. */
export type Definition = FunctionDefinition | VariableDefinition;

export interface PlacedDefinition<D extends Definition = Definition> {
  readonly definition: D;
  readonly source: SourceMap;
  /** Reads `text`, macros expanded, in the scope of the token at index `token`. Spans in the result mean nothing. */
  parseExpression(text: string, token: number): Expression | { readonly kind: 'error'; readonly message: string };
}

export interface TranslationUnit {
  readonly path: string;
  /** All of the main file's, and those in headers that they use. */
  readonly definitions: readonly PlacedDefinition[];
  /** Pairs of symbol keys that name one entity: `__attribute__((alias))`, `#pragma weak`. */
  readonly aliases: readonly (readonly [alias: string, target: string])[];
  /** Symbols named by top-level text that could not be read: unknown code may use them. */
  readonly exposed: readonly GlobalSymbol[];
  readonly problems: readonly Problem[];
  /** Every path read or looked for: a change to one of them may change the unit. */
  readonly dependencies: ReadonlySet<string>;
  /** What `#if` left out. */
  readonly inactive: readonly SourceRange[];
}
