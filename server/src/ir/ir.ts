// The normalised form both analysis layers read: a CFG of simple instructions over side-effect-free values.
// Variables may be assigned many times; SSA numbering is a side table (ssa.ts).
import type { Target, TokenSpan } from '../c/source';
import type { BinaryOperator, Definition, Expression, GlobalSymbol, Local } from '../c/syntax';
import type { CType, Field } from '../c/types';

export interface Variable {
  /** Its index in `FunctionIR.variables`. */
  readonly id: number;
  readonly type: CType;
  /** Absent for temporaries and compound literals. */
  readonly local?: Local;
  /**
   * Reached only through `address` values: aggregates, volatiles, variables whose address is taken, and every named
   * variable of a function that calls `setjmp`. The others are registers, reached only by `read` and `assign`.
   */
  readonly inMemory: boolean;
}

type ValueForm =
  /** An integer in its type's range, or an address; null is 0. */
  | { readonly kind: 'constant'; readonly value: bigint }
  /** Any number that holds no address: floating literals, label addresses, `__aliaslens_any()`. */
  | { readonly kind: 'any' }
  | { readonly kind: 'read'; readonly variable: Variable }
  | { readonly kind: 'address'; readonly variable: Variable }
  | { readonly kind: 'global'; readonly symbol: GlobalSymbol }
  /** The address of a string literal. Literals may share storage. */
  | { readonly kind: 'string'; readonly units: string; readonly size: number }
  /** A scalar. Volatile and atomic loads have that qualifier on `type`. */
  | { readonly kind: 'load'; readonly address: Value; readonly bits?: Field['bits'] }
  /** `base` plus a constant number of bytes; `field` when it selects a member. */
  | { readonly kind: 'offset'; readonly base: Value; readonly bytes: number; readonly field?: Field }
  /**
   * `base` plus `index * scale` bytes; `scale` is negative for a subtraction. With `length`, `base` is an array that does
   * not end a struct, indexed in place, so `0 <= index <= length`. An unknown layout is an `any` index of scale 1.
   */
  | { readonly kind: 'index'; readonly base: Value; readonly index: Value; readonly scale: number; readonly length?: number }
  /** The bytes from pointer `right` to pointer `left`, divided by `scale`. */
  | { readonly kind: 'difference'; readonly left: Value; readonly right: Value; readonly scale: number }
  | { readonly kind: 'unary'; readonly operator: '-' | '~' | '!'; readonly operand: Value }
  /** Arithmetic on numbers, or a comparison of numbers or pointers. */
  | { readonly kind: 'binary'; readonly operator: BinaryOperator; readonly left: Value; readonly right: Value }
  | { readonly kind: 'convert'; readonly operand: Value }
  /** In a body `?:`, `&&` and `||` are branches, and this is only an lvalue of unknown type: its contents or, were it an array, its address. */
  | { readonly kind: 'select'; readonly condition: Value; readonly then: Value; readonly otherwise: Value }
  /** Any one of the function's variadic arguments. `va_start` stores it in the list and `va_arg` is a volatile load of it. */
  | { readonly kind: 'variadic' };

/** `type` is a scalar type or unknown. `origin` is the expression whose value this is; for a load or a register, the lvalue. */
export type Value = ValueForm & { readonly type: CType; readonly origin?: Expression };

/** What library models are written in: `__aliaslens_NAME(args)`. A size that is not known is an `any` value. */
export type IntrinsicName =
  /** `(size)`: a fresh, uninitialised heap block; never null. */
  | 'allocate'
  /** `(size)`: a fresh block that lasts until the user's calling function returns. */
  | 'alloca'
  /** `(block, size)`: a block with the old one's contents, perhaps at its address; `block` may be null, the result is not. */
  | 'reallocate'
  /** `(block)` */
  | 'free'
  /** `(pointer, size)`: reads bytes as plain data. */
  | 'read'
  /** `(pointer, size)`: writes arbitrary plain data, no addresses. */
  | 'write'
  /** `(string)`: reads a string and gives its length. */
  | 'length'
  /** `(destination, size, source, size)`: the function requires that these ranges do not overlap. */
  | 'disjoint'
  /** `(values...)`: unknown code runs, with these values. The result is anything that it can reach. */
  | 'unknown'
  /** `()`: a pointer to storage outside the program, or to anything that has escaped. Runs no code. */
  | 'outside'
  /** `()`: other threads or signal handlers may have run. */
  | 'synchronize'
  /** `()`: `setjmp` returns again. All memory, this function's variables included, holds whatever it may hold at any time. */
  | 'resume'
  /** `()`: the calls in `rivals`, which stand in sibling operands, may run at this point instead of their own. */
  | 'unordered';

type InstructionForm =
  | { readonly op: 'assign'; readonly variable: Variable; readonly value: Value }
  /** Stores a scalar of `type`. `target` is the lvalue as the user wrote it. */
  | { readonly op: 'store'; readonly address: Value; readonly value: Value; readonly type: CType; readonly bits?: Field['bits']; readonly target?: Expression }
  /** As `memmove`: struct assignment (with its `type`) and `__aliaslens_copy(to, from, size)`. */
  | { readonly op: 'copy'; readonly to: Value; readonly from: Value; readonly size: Value; readonly type?: CType; readonly target?: Expression }
  /** As `memset`: the zeros of an initialiser, and `__aliaslens_fill(to, byte, size)`. */
  | { readonly op: 'fill'; readonly to: Value; readonly byte: Value; readonly size: Value }
  /** The variable's declaration is reached: its value is indeterminate. */
  | { readonly op: 'declare'; readonly variable: Variable }
  /** A variable in memory goes out of scope. A `return` ends all of them without this. */
  | { readonly op: 'end'; readonly variable: Variable }
  /**
   * A direct call has a `global` callee. A record argument is the address of a temporary copy. A record result is written
   * to `resultAddress`; any other goes to the register `result`. `origin` is absent for a `cleanup` call.
   */
  | { readonly op: 'call'; readonly callee: Value; readonly args: readonly Value[]; readonly result?: Variable; readonly resultAddress?: Value; readonly origin?: Expression }
  /** `reason` is the caveat for an `unknown` that stands for inline assembly or unreadable text. */
  | { readonly op: 'intrinsic'; readonly name: IntrinsicName; readonly args: readonly Value[]; readonly result?: Variable; readonly reason?: string; readonly rivals?: readonly Call[] };

/** `initializes` marks the writes of a declaration's initialiser or of a parameter's home, which may fill a const object. */
export type Instruction = InstructionForm & { readonly span: TokenSpan; readonly initializes?: true };
export type Call = Extract<Instruction, { op: 'call' }>;

type TerminatorForm =
  | { readonly op: 'jump'; readonly target: number }
  | { readonly op: 'branch'; readonly condition: Value; readonly then: number; readonly otherwise: number }
  | { readonly op: 'switch'; readonly value: Value; readonly cases: readonly { readonly low: bigint; readonly high: bigint; readonly target: number }[]; readonly otherwise: number }
  /** Goes to any one of them: a computed goto, an `asm goto`. */
  | { readonly op: 'choose'; readonly targets: readonly number[] }
  | { readonly op: 'return'; readonly value?: Value }
  /** After a call that does not return. */
  | { readonly op: 'unreachable' };

export type Terminator = TerminatorForm & { readonly span: TokenSpan };

/** A CFG node. */
export interface Block {
  readonly instructions: readonly Instruction[];
  readonly terminator: Terminator;
}

/** Just before instruction `index` of a block; the number of instructions means just before the terminator. */
export interface Point {
  readonly block: number;
  readonly index: number;
}

/** A function's body, or the code that initialises a global. */
export interface FunctionIR {
  readonly definition: Definition;
  readonly target: Target;
  readonly variables: readonly Variable[];
  /**
   * Registers that hold the arguments on entry, one per parameter. The entry block moves one that lives in memory
   * to its home; for a record, the register holds the address of the caller's copy.
   */
  readonly parameters: readonly Variable[];
  /** The register that holds the call's `resultAddress`. */
  readonly resultPointer?: Variable;
  /** Block 0 is the entry and has no predecessor. Dead code is kept. */
  readonly blocks: readonly Block[];
}

export function successors(terminator: Terminator): readonly number[] {
  switch (terminator.op) {
    case 'jump': return [terminator.target];
    case 'branch': return [terminator.then, terminator.otherwise];
    case 'switch': return [...new Set([...terminator.cases.map((arm) => arm.target), terminator.otherwise])];
    case 'choose': return terminator.targets;
    case 'return':
    case 'unreachable': return [];
  }
}
