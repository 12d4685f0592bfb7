// Where the source went in the IR: the point and value of each expression, and the point before each statement.
import type { Expression, Local, Statement } from '../c/syntax';
import { Builder } from './builder';
import type { FunctionIR, Point, Value, Variable } from './ir';
import { replay } from './lower';
import { lowerValue } from './lower-expression';
import { emptySurvey, isPure } from './survey';
import { convert, read } from './values';
import { mapLoads, someValue, type Load } from './walk';

/** An expression, or the name in a declarator. */
export interface Site {
  readonly expression: Expression;
  /** Where it has been evaluated; for what is `written`, just after the write. */
  readonly point: Point;
  /** Its value at `point`: for a record, an array or a function, its address. */
  readonly value: Value;
  /** The target of an assignment, or a declarator. */
  readonly written: boolean;
}

export interface Sites {
  /** In the order of evaluation. */
  readonly expressions: ReadonlyMap<Expression, Site>;
  /** The point before each statement, outer statements first; for a label, the point after it. */
  readonly statements: ReadonlyMap<Statement, Point>;
  /** The point before the closing brace of each block that control can fall out of. */
  readonly blockEnds: ReadonlyMap<Statement, Point>;
}

const cache = new WeakMap<FunctionIR, Sites>();

/** They are as large as the IR itself, so a pass over the whole workspace should not `keep` them. */
export function sitesOf(ir: FunctionIR, keep = true): Sites {
  let sites = cache.get(ir);
  if (!sites) {
    const expressions = new Map<Expression, Site>();
    const statements = new Map<Statement, Point>();
    const blockEnds = new Map<Statement, Point>();
    replay(ir, {
      expression: (expression, point, value, written) => expressions.set(expression, { expression, point, value, written }),
      statement: (statement, point) => statements.set(statement, point),
      blockEnd: (block, point) => blockEnds.set(block, point),
    });
    sites = { expressions, statements, blockEnds };
    if (keep) cache.set(ir, sites);
  }
  return sites;
}

class QueryBuilder extends Builder {
  override readonly pure = true;
  private readonly byToken = new Map<number, Variable>();

  constructor(ir: FunctionIR) {
    super(ir.target, emptySurvey());
    for (const variable of ir.variables) if (variable.local) this.byToken.set(variable.local.token, variable);
  }

  override variable(local: Local): Variable {
    return this.byToken.get(local.token) ?? this.newVariable();
  }

  override newVariable(): never {
    throw new NotAValue();
  }

  override emit(): never {
    throw new NotAValue();
  }
}

class NotAValue extends Error {}

const queryBuilders = new WeakMap<FunctionIR, QueryBuilder>();

/**
 * The value of an expression over this function's variables, good at any point; undefined when it has side effects or
 * reads a part of a register. Unlike a body, it may take the `address` of a register: storage that nothing else points to.
 */
export function lowerQuery(ir: FunctionIR, expression: Expression): Value | undefined {
  if (!isPure(expression)) return undefined;
  let builder = queryBuilders.get(ir);
  if (!builder) queryBuilders.set(ir, (builder = new QueryBuilder(ir)));
  try {
    return mapLoads(lowerValue(builder, expression), readRegisters);
  } catch (error) {
    if (error instanceof NotAValue) return undefined;
    throw error;
  }
}

/** A register is not in memory: `*&p` must become `p`. */
function readRegisters(load: Load): Value {
  const address = mapLoads(load.address, readRegisters);
  if (!someValue(address, (part) => part.kind === 'address' && !part.variable.inMemory)) return { ...load, address };
  const through = (pointer: Value): Value => {
    if (pointer.kind === 'convert') return through(pointer.operand);
    if (pointer.kind === 'offset' && pointer.bytes === 0) return through(pointer.base);
    if (pointer.kind === 'select') return { ...pointer, then: through(pointer.then), otherwise: through(pointer.otherwise), type: load.type };
    if (!someValue(pointer, (part) => part.kind === 'address' && !part.variable.inMemory)) return { ...load, address: pointer };
    const whole = pointer.kind === 'address' && pointer.variable.type.size === load.type.size && !load.bits;
    if (!whole || (pointer.variable.type.kind === 'float') !== (load.type.kind === 'float')) throw new NotAValue();
    return convert(read(pointer.variable, load.origin), load.type);
  };
  return through(address);
}
