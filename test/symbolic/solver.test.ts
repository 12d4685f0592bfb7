// Terms and the solver against brute force, over atoms with small ranges.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { operate, substitution, wrap } from '../../server/src/symbolic/operators';
import { Solver } from '../../server/src/symbolic/solver';
import { Terms } from '../../server/src/symbolic/terms';

const RANGES = [[-5n, 6n], [0n, 7n], [-3n, 3n]];
const ASSIGNMENTS = RANGES.reduce((all, [low, high]) =>
  all.flatMap((values) => Array.from({ length: Number(high - low) + 1 }, (_, index) => [...values, low + BigInt(index)])), [[]]);

const modulo = (value, modulus, low) => ((((value - low) % modulus) + modulus) % modulus) + low;
const bit = (truth) => (truth ? 1n : 0n);

/** Each operation on terms, and on numbers. */
const OPERATIONS = {
  add: [(t, a, b) => t.add(a, b), (a, b) => a + b],
  subtract: [(t, a, b) => t.subtract(a, b), (a, b) => a - b],
  scale: [(t, a, b) => operate(t, 'multiply', a, b), (a, b) => a * b],
  divide: [(t, a, b) => operate(t, 'divide', a, b), (a, b) => a / b],
  remainder: [(t, a, b) => operate(t, 'remainder', a, b), (a, b) => a % b],
  shiftRight: [(t, a, b) => operate(t, 'shiftRight', a, b), (a, b) => a >> b],
  shiftLeft: [(t, a, b) => operate(t, 'shiftLeft', a, b), (a, b) => a << b],
  unsigned: [(t, a, b) => wrap(t, a, 1n << b.value, 0n), (a, b) => modulo(a, 1n << b, 0n)],
  signed: [(t, a, b) => wrap(t, a, 2n << b.value, -(1n << b.value)), (a, b) => modulo(a, 2n << b, -(1n << b))],
  multiply: [(t, a, b) => operate(t, 'multiply', a, b), (a, b) => a * b],
  bitAnd: [(t, a, b) => operate(t, 'bitAnd', a, b), (a, b) => a & b],
  bitOr: [(t, a, b) => operate(t, 'bitOr', a, b), (a, b) => a | b],
  bitXor: [(t, a, b) => operate(t, 'bitXor', a, b), (a, b) => a ^ b],
  choice: [(t, c, a, b) => t.choice(c, a, b), (c, a, b) => (c ? a : b)],
  equal: [(t, a, b) => t.equal(a, b), (a, b) => bit(a === b)],
  less: [(t, a, b) => t.less(a, b), (a, b) => bit(a < b)],
  not: [(t, a) => t.not(a), (a) => bit(!a)],
  and: [(t, a, b) => t.and(a, b), (a, b) => bit(a && b)],
  or: [(t, a, b) => t.or(a, b), (a, b) => bit(a || b)],
};

function expressions(linear) {
  const node = (names, ...operands) => fc.tuple(fc.constantFrom(...names), ...operands);
  const depth = { maxDepth: 5, depthSize: 'medium', depthIdentifier: 'term' };
  return fc.letrec((tie) => ({
    number: fc.oneof(
      depth,
      fc.oneof(fc.integer({ min: 0, max: 2 }), fc.integer({ min: 0, max: 2 }), fc.bigInt({ min: -9n, max: 9n })),
      node(['add', 'subtract', ...(linear ? [] : ['multiply', 'bitAnd', 'bitOr', 'bitXor'])], tie('number'), tie('number')),
      node(['scale', 'divide', 'remainder'], tie('number'), fc.constantFrom(-4n, -1n, 2n, 3n, 6n)),
      node(['shiftLeft', 'shiftRight', 'unsigned', 'signed'], tie('number'), fc.constantFrom(1n, 2n, 3n)),
      node(['choice'], tie('condition'), tie('number'), tie('number')),
      node(['add'], tie('condition'), tie('number')),
    ),
    condition: fc.oneof(
      depth,
      node(['equal', 'less'], tie('number'), tie('number')),
      node(['not'], tie('condition')),
      node(['and', 'and', 'or'], tie('condition'), tie('condition')),
    ),
  }));
}

function build(expression) {
  const terms = new Terms();
  const atoms = RANGES.map(([low, high]) => terms.atom({ meaning: { kind: 'free' }, pointer: false, time: 0 }, low, high));
  const term = (part) =>
    typeof part === 'number'
      ? atoms[part]
      : typeof part === 'bigint'
        ? terms.constant(part)
        : OPERATIONS[part[0]][0](terms, ...part.slice(1).map(term));
  return { terms, atoms, term: term(expression) };
}

function compute(part, values) {
  if (typeof part !== 'object') return typeof part === 'number' ? values[part] : part;
  return OPERATIONS[part[0]][1](...part.slice(1).map((operand) => compute(operand, values)));
}

const RUNS = { seed: 1999, numRuns: Number(process.env.SOLVER_RUNS ?? 500) };

describe('terms', () => {
  it('keep their value and their bounds in normal form', () => {
    fc.assert(fc.property(expressions(false).number, (expression) => {
      const { terms, atoms, term } = build(expression);
      for (const values of ASSIGNMENTS.filter((_, index) => index % 29 === 0)) {
        const expected = compute(expression, values);
        assert.equal(substitution(terms, (atom) => terms.constant(values[atoms.indexOf(atom)]))(term), terms.constant(expected));
        assert.ok(term.low <= expected && expected <= term.high);
      }
    }), RUNS);
  });
});

describe('solver', () => {
  const conjunction = (linear) => fc.tuple(fc.constant('and'), expressions(linear).condition, expressions(linear).condition);
  const holdsSomewhere = (expression) => ASSIGNMENTS.some((values) => compute(expression, values));

  it('agrees with brute force on linear conditions, and decides nearly all', () => {
    const answers = { yes: 0, no: 0, unknown: 0 };
    fc.assert(fc.property(conjunction(true), (expression) => {
      const answer = new Solver().satisfiable(build(expression).term);
      answers[answer]++;
      if (answer !== 'unknown') assert.equal(answer === 'yes', holdsSomewhere(expression));
    }), RUNS);
    assert.ok(answers.unknown < RUNS.numRuns / 50 && answers.no > RUNS.numRuns / 10, JSON.stringify(answers));
  });

  it('never refutes a condition that can hold', () => {
    fc.assert(fc.property(conjunction(false), (expression) => {
      if (new Solver().consistent([build(expression).term]) === 'no') assert.ok(!holdsSomewhere(expression));
    }), RUNS);
  });
});
