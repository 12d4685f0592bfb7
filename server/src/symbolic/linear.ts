// Conjunctions of linear constraints over the integers. Equations are solved exactly, which decides congruences; inequalities
// go by Fourier-Motzkin elimination with rounding, which covers intervals and differences. Back-substitution builds a model.
import { abs, ceilDivide, floorDivide, gcd } from './integers';

/** A linear form. Its variables are in ascending order. */
export interface Row {
  readonly variables: readonly number[];
  readonly coefficients: readonly bigint[];
  readonly constant: bigint;
}

/** A variable that is absent is zero. */
export type Model = Map<number, bigint>;

export interface Budget { steps: number }

export type Outcome =
  | { readonly kind: 'contradiction' | 'unknown' }
  | { readonly kind: 'model'; readonly model: Model }
  /** The rational solution found has no integer one beside it: try `row` below, at and above zero. */
  | { readonly kind: 'split'; readonly row: Row };

const PAST_LAST = 0x3fffffff;
const CONTRADICTION: Outcome = { kind: 'contradiction' };
const UNKNOWN: Outcome = { kind: 'unknown' };

export const constantRow = (constant: bigint): Row => ({ variables: [], coefficients: [], constant });
export const variableRow = (variable: number, coefficient = 1n, constant = 0n): Row => ({
  variables: [variable],
  coefficients: [coefficient],
  constant,
});

/** `leftFactor * left + rightFactor * right` */
export function combine(left: Row, leftFactor: bigint, right: Row, rightFactor: bigint): Row {
  const variables: number[] = [];
  const coefficients: bigint[] = [];
  for (let first = 0, second = 0; first < left.variables.length || second < right.variables.length; ) {
    const one = first < left.variables.length ? left.variables[first] : PAST_LAST;
    const other = second < right.variables.length ? right.variables[second] : PAST_LAST;
    const variable = one < other ? one : other;
    let total = 0n;
    if (one === variable) total = leftFactor * left.coefficients[first++];
    if (other === variable) total += rightFactor * right.coefficients[second++];
    if (total === 0n) continue;
    variables.push(variable);
    coefficients.push(total);
  }
  return { variables, coefficients, constant: leftFactor * left.constant + rightFactor * right.constant };
}

export function valueIn(model: Model, row: Row): bigint {
  let total = row.constant;
  for (let index = 0; index < row.variables.length; index++) total += row.coefficients[index] * (model.get(row.variables[index]) ?? 0n);
  return total;
}

function coefficientOf({ variables, coefficients }: Row, variable: number): bigint {
  for (let index = 0; index < variables.length; index++) if (variables[index] === variable) return coefficients[index];
  return 0n;
}

/** Divides by the coefficients' common factor, rounding as `row <= 0` allows. */
function tightened(row: Row): Row {
  if (row.coefficients.length === 0 || row.coefficients[0] === 1n || row.coefficients[0] === -1n) return row;
  const divisor = row.coefficients.reduce(gcd, 0n);
  if (divisor === 1n) return row;
  return {
    variables: row.variables,
    coefficients: row.coefficients.map((factor) => factor / divisor),
    constant: ceilDivide(row.constant, divisor),
  };
}

/** `variable` becomes `variable + change`. */
interface Rewrite { readonly variable: number; readonly change: Row }

function rewritten(row: Row, { variable, change }: Rewrite): Row {
  const coefficient = coefficientOf(row, variable);
  return coefficient === 0n ? row : combine(row, 1n, change, coefficient);
}

/** Solves `equations == 0` and `inequalities <= 0`. */
export function solveLinear(equations: readonly Row[], inequalities: readonly Row[], budget: Budget): Outcome {
  const rewrites: Rewrite[] = [];
  let pending = [...equations];
  let rows = inequalities;
  for (let given = pending.pop(); given; given = pending.pop()) {
    if ((budget.steps -= 1 + pending.length + (rows.length >> 2)) < 0) return UNKNOWN;
    const divisor = given.coefficients.reduce(gcd, 0n);
    if (divisor === 0n ? given.constant !== 0n : given.constant % divisor !== 0n) return CONTRADICTION;
    if (divisor === 0n) continue;
    const equation = tightened(given);
    const rewrite = pivot(equation);
    rewrites.push(rewrite);
    if (!equation.coefficients.some((factor) => factor === 1n || factor === -1n)) pending.push(equation);
    pending = pending.map((row) => rewritten(row, rewrite));
    rows = rows.map((row) => rewritten(row, rewrite));
  }
  const outcome = solveInequalities(rows, budget);
  if (outcome.kind === 'model') {
    const { model } = outcome;
    for (const { variable, change } of rewrites.reverse()) model.set(variable, (model.get(variable) ?? 0n) + valueIn(model, change));
  } else if (outcome.kind === 'split') {
    // The row speaks of rewritten variables. An eliminated one is not among them, and the other rewrites can be undone.
    const undo = (row: Row, { variable, change }: Rewrite): Row => rewritten(row, { variable, change: combine(change, -1n, change, 0n) });
    return { kind: 'split', row: rewrites.reduceRight(undo, outcome.row) };
  }
  return outcome;
}

/** Eliminates a variable with a unit coefficient, or else takes a step of Euclid's algorithm towards one. */
function pivot(equation: Row): Rewrite {
  const { variables, coefficients } = equation;
  const at = coefficients.reduce((best, factor, index) => (abs(factor) <= abs(coefficients[best]) ? index : best), 0);
  const least = coefficients[at];
  if (abs(least) === 1n) return { variable: variables[at], change: combine(equation, -least, equation, 0n) };
  const quotients = { variables, coefficients: coefficients.map((factor, index) => (index === at ? 0n : -(factor / least))), constant: 0n };
  return { variable: variables[at], change: combine(quotients, 1n, constantRow(0n), 0n) };
}

class Inequalities {
  readonly lower = new Map<number, bigint>();
  readonly upper = new Map<number, bigint>();
  /** Those with several variables. */
  rows: Row[] = [];

  /** False on a contradiction. */
  add(given: Row): boolean {
    const row = tightened(given);
    const { variables, coefficients, constant } = row;
    if (variables.length === 0) return constant <= 0n;
    if (variables.length > 1) {
      const parallel = this.rows.findIndex((other) => other.variables.length === variables.length
        && other.variables.every((variable, index) => variable === variables[index] && other.coefficients[index] === coefficients[index]));
      if (parallel < 0) this.rows.push(row);
      else if (this.rows[parallel].constant < constant) this.rows[parallel] = row;
      return true;
    }
    const [variable] = variables;
    if (coefficients[0] > 0n) {
      if (-constant < (this.upper.get(variable) ?? Infinity)) this.upper.set(variable, -constant);
    } else if (constant > (this.lower.get(variable) ?? -Infinity)) this.lower.set(variable, constant);
    return (this.lower.get(variable) ?? -Infinity) <= (this.upper.get(variable) ?? Infinity);
  }

  /** The variable whose elimination makes the fewest rows; one that loses no integer precision comes first. */
  cheapest(): number {
    const tallies = new Map<number, { above: number; below: number; inexact: number }>();
    for (const { variables, coefficients } of this.rows) {
      variables.forEach((variable, index) => {
        let tally = tallies.get(variable);
        if (!tally) tallies.set(variable, (tally = { above: 1, below: 1, inexact: 0 }));
        const factor = coefficients[index];
        if (factor > 0n) tally.above++;
        else tally.below++;
        if (factor !== 1n && factor !== -1n) tally.inexact = 1000;
      });
    }
    let best = 0;
    let bestCost = Infinity;
    for (const [variable, { above, below, inexact }] of tallies) {
      const cost = this.lower.has(variable) && this.lower.get(variable) === this.upper.get(variable) ? 0 : above * below + inexact;
      if (cost < bestCost) [best, bestCost] = [variable, cost];
    }
    return best;
  }

  /** Removes and returns all that mention `variable`. */
  take(variable: number): Row[] {
    const taken = this.rows.filter((row) => row.variables.includes(variable));
    this.rows = this.rows.filter((row) => !row.variables.includes(variable));
    const low = this.lower.get(variable);
    const high = this.upper.get(variable);
    if (low !== undefined) taken.push(variableRow(variable, -1n, low));
    if (high !== undefined) taken.push(variableRow(variable, 1n, -high));
    this.lower.delete(variable);
    this.upper.delete(variable);
    return taken;
  }
}

function solveInequalities(given: readonly Row[], budget: Budget): Outcome {
  const system = new Inequalities();
  budget.steps -= given.length >> 2;
  if (!given.every((row) => system.add(row))) return CONTRADICTION;
  const eliminated: { variable: number; rows: Row[] }[] = [];
  while (system.rows.length > 0) {
    const variable = system.cheapest();
    const rows = system.take(variable);
    eliminated.push({ variable, rows });
    for (const above of rows) {
      const up = coefficientOf(above, variable);
      if (up < 0n) continue;
      for (const below of rows) {
        const down = coefficientOf(below, variable);
        if (down > 0n) continue;
        if ((budget.steps -= 1 + (system.rows.length >> 3)) < 0) return UNKNOWN;
        if (!system.add(combine(above, -down, below, up))) return CONTRADICTION;
      }
    }
  }
  const model: Model = new Map();
  for (const [variable, low] of system.lower) if (low > 0n) model.set(variable, low);
  for (const [variable, high] of system.upper) if (high < 0n) model.set(variable, high);
  for (const { variable, rows } of eliminated.reverse()) {
    let value = 0n;
    for (const row of rows) {
      const factor = coefficientOf(row, variable);
      const rest = valueIn(model, row);
      if (factor * value + rest > 0n) value = factor > 0n ? floorDivide(-rest, factor) : ceilDivide(rest, -factor);
    }
    model.set(variable, value);
    const violated = rows.find((row) => valueIn(model, row) > 0n);
    if (!violated) continue;
    // Between rational bounds with no integer between them: splitting on the variable itself removes the gap.
    return { kind: 'split', row: variableRow(variable, 1n, -value) };
  }
  return { kind: 'model', model };
}
