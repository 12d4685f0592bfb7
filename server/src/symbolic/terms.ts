// The table that shares the terms of one evaluation, and the normal forms of sums, conditions and choices.
// Conditions are in negation normal form; a comparison has coprime coefficients, the first of them positive.
import { ceilDivide, gcd, max, min } from './integers';
import { conjuncts, constantPart, Contains, forEachSummand, isCondition, type Atom, type Term, type TermKind } from './term';

const NONE: readonly never[] = [];
const UNIT = [1n];
/** A comparison is pushed into the arms of a choice only up to this weight, which bounds the work for nested choices. */
const DISTRIBUTED_WEIGHT = 60;

/** A term in its hash bucket. */
type Link = Term & { next: Link | undefined };

export class Terms {
  readonly false: Term;
  readonly true: Term;
  /** How many terms it holds. */
  size = 0;
  private readonly constants = new Map<bigint, Term>();
  private readonly buckets = new Map<number, Link>();

  constructor() {
    this.false = this.constant(0n);
    this.true = this.constant(1n);
  }

  constant(value: bigint): Term {
    let term = this.constants.get(value);
    if (!term) this.constants.set(value, (term = this.create('constant', NONE, NONE, value, value, value, undefined)));
    return term;
  }

  /** A new unknown, distinct from every other. */
  atom(atom: Atom, low: bigint, high: bigint): Term {
    return this.create('atom', NONE, NONE, 0n, low, high, atom);
  }

  /** Shares a term that is already in normal form. */
  intern(kind: TermKind, args: readonly Term[], low: bigint, high: bigint, value = 0n): Term {
    if (low === high) return this.constant(low);
    const hash = hashOf(kind, args, 0);
    for (let term = this.buckets.get(hash); term; term = term.next) {
      if (term.kind === kind && same(term.args, args) && (kind !== 'wrap' || (term.value === value && term.low === low))) return term;
    }
    return this.insert(hash, this.create(kind, args, NONE, value, low, high, undefined));
  }

  private insert(hash: number, term: Link): Term {
    term.next = this.buckets.get(hash);
    this.buckets.set(hash, term);
    return term;
  }

  private create(
    kind: TermKind,
    args: readonly Term[],
    coefficients: readonly bigint[],
    value: bigint,
    low: bigint,
    high: bigint,
    atom: Atom | undefined,
  ): Link {
    let weight = 1;
    let time = 0;
    let contains = kind === 'choice' ? Contains.choice : 0;
    if (atom) {
      time = atom.time;
      if (atom.pointer) contains |= Contains.pointer;
      if (atom.meaning.kind === 'undefined') contains |= Contains.undefined;
      if (atom.meaning.kind === 'counter') contains |= Contains.counter;
      if (atom.meaning.kind === 'widened') contains |= Contains.widened;
    }
    for (const arg of args) {
      weight = Math.min(weight + arg.weight, 1e6);
      if (arg.time > time) time = arg.time;
      contains |= arg.contains;
    }
    if (kind === 'zero' || kind === 'atMostZero') contains &= ~Contains.pointer;
    return {
      id: this.size++,
      kind,
      args,
      coefficients,
      value,
      low,
      high,
      atom,
      weight,
      time,
      contains,
      next: undefined,
      negation: undefined,
      atoms: undefined,
    };
  }

  private sum(parts: readonly Term[], coefficients: readonly bigint[], constant: bigint): Term {
    if (parts.length === 0) return this.constant(constant);
    if (parts.length === 1 && coefficients[0] === 1n && constant === 0n) return parts[0];
    const hash = hashOf('sum', parts, Number(constant));
    for (let term = this.buckets.get(hash); term; term = term.next) {
      if (term.kind === 'sum' && same(term.args, parts) && term.value === constant && same(term.coefficients, coefficients)) return term;
    }
    let low = constant;
    let high = constant;
    for (let index = 0; index < parts.length; index++) {
      const factor = coefficients[index];
      const part = parts[index];
      low += factor === 1n ? part.low : factor * (factor > 0n ? part.low : part.high);
      high += factor === 1n ? part.high : factor * (factor > 0n ? part.high : part.low);
    }
    return this.insert(hash, this.create('sum', parts, coefficients, constant, low, high, undefined));
  }

  plus(term: Term, constant: bigint): Term {
    if (constant === 0n) return term;
    if (term.kind === 'constant') return this.constant(term.value + constant);
    return term.kind === 'sum' ? this.sum(term.args, term.coefficients, term.value + constant) : this.sum([term], UNIT, constant);
  }

  /** `left + factor * right` */
  add(left: Term, right: Term, factor = 1n): Term {
    if (right.kind === 'constant' || factor === 0n) return this.plus(left, right.value * factor);
    if (left.kind === 'constant' && factor === 1n) return this.plus(right, left.value);
    const parts: Term[] = [];
    const coefficients: bigint[] = [];
    const leftParts = left.kind === 'sum' || left.kind === 'constant' ? left.args : [left];
    let at = 0;
    const take = (): bigint => (at++, left.kind === 'sum' ? left.coefficients[at - 1] : 1n);
    const takeBefore = (id: number): void => {
      while (at < leftParts.length && leftParts[at].id < id) {
        parts.push(leftParts[at]);
        coefficients.push(take());
      }
    };
    forEachSummand(right, (part, coefficient) => {
      takeBefore(part.id);
      const total = coefficient * factor + (at < leftParts.length && leftParts[at] === part ? take() : 0n);
      if (total === 0n) return;
      parts.push(part);
      coefficients.push(total);
    });
    takeBefore(Infinity);
    return this.sum(parts, coefficients, constantPart(left) + factor * constantPart(right));
  }

  subtract(left: Term, right: Term): Term {
    return left === right ? this.false : this.add(left, right, -1n);
  }

  scale(term: Term, factor: bigint): Term {
    return factor === 1n ? term : this.add(this.false, term, factor);
  }

  /** `term / divisor`, when that divides every coefficient and the constant. */
  exactQuotient(term: Term, divisor: bigint): Term | undefined {
    if (divisor === 1n) return term;
    if (term.kind !== 'sum' && term.kind !== 'constant') return undefined;
    if (term.value % divisor !== 0n || term.coefficients.some((coefficient) => coefficient % divisor !== 0n)) return undefined;
    return this.sum(term.args, term.coefficients.map((coefficient) => coefficient / divisor), term.value / divisor);
  }

  equal(left: Term, right: Term): Term {
    return this.zero(this.subtract(left, right));
  }

  less(left: Term, right: Term): Term {
    return this.atMostZero(this.plus(this.subtract(left, right), 1n));
  }

  atMost(left: Term, right: Term): Term {
    return this.atMostZero(this.subtract(left, right));
  }

  /** C's truth of a value. */
  truth(term: Term): Term {
    return isCondition(term) ? term : this.not(this.zero(term));
  }

  zero(term: Term): Term {
    if (term.low > 0n || term.high < 0n) return this.false;
    if (term.kind === 'constant') return this.true;
    const distributed = this.distribute(term, (arm) => this.zero(arm));
    if (distributed) return distributed;
    if (term.kind === 'wrap' && term.args[0].low > -term.value && term.args[0].high < term.value) return this.zero(term.args[0]);
    if (term.kind !== 'sum') return this.intern('zero', [term], 0n, 1n);
    const [only] = term.args;
    if (term.args.length === 1 && only.low === 0n && only.high === 1n && term.value === -term.coefficients[0]) return this.not(this.zero(only));
    const divisor = term.coefficients.reduce(gcd, 0n);
    const reduced = this.exactQuotient(term, term.coefficients[0] < 0n ? -divisor : divisor);
    if (!reduced || joinsDistinctObjects(reduced)) return this.false;
    return this.intern('zero', [reduced], 0n, 1n);
  }

  atMostZero(term: Term): Term {
    if (term.high <= 0n) return this.true;
    if (term.low > 0n) return this.false;
    const distributed = this.distribute(term, (arm) => this.atMostZero(arm));
    if (distributed) return distributed;
    if (term.kind === 'sum') {
      if (term.coefficients[0] < 0n) return this.not(this.atMostZero(this.add(this.true, term, -1n)));
      const divisor = term.coefficients.reduce(gcd, 0n);
      if (divisor > 1n) term = this.sum(term.args, term.coefficients.map((factor) => factor / divisor), ceilDivide(term.value, divisor));
    }
    return term.low === 0n ? this.zero(term) : this.intern('atMostZero', [term], 0n, 1n);
  }

  /** Tests the two arms of a choice in `term` apart, when that decides one of them. */
  private distribute(term: Term, test: (arm: Term) => Term): Term | undefined {
    if (isCondition(term)) return this.select(term, test(this.true), test(this.false));
    const parts = term.kind === 'sum' ? term.args : [term];
    const index = parts.findIndex((part) => part.kind === 'choice' || isCondition(part));
    if (index < 0 || term.weight > DISTRIBUTED_WEIGHT || parts.length > 2) return undefined;
    const part = parts[index];
    const factor = term.kind === 'sum' ? term.coefficients[index] : 1n;
    const rest = this.add(term, part, -factor);
    const [condition, then, otherwise] = part.kind === 'choice' ? part.args : [part, this.true, this.false];
    const first = test(this.add(rest, then, factor));
    const second = test(this.add(rest, otherwise, factor));
    return first.kind === 'constant' || second.kind === 'constant' ? this.select(condition, first, second) : undefined;
  }

  private select(condition: Term, then: Term, otherwise: Term): Term {
    return this.or(this.and(condition, then), this.and(this.not(condition), otherwise));
  }

  not(condition: Term): Term {
    if (condition.kind === 'constant') return condition.value === 0n ? this.true : this.false;
    let negation = condition.negation;
    if (!negation) {
      negation = condition.kind === 'and' || condition.kind === 'or'
        ? this.intern(condition.kind === 'and' ? 'or' : 'and', condition.args.map((arg) => this.not(arg)).sort(byId), 0n, 1n)
        : this.intern('not', [condition], 0n, 1n);
      condition.negation = negation;
      negation.negation = condition;
    }
    return negation;
  }

  and(...conditions: Term[]): Term {
    return this.junction('and', conditions);
  }

  or(...conditions: Term[]): Term {
    const any = this.junction('or', conditions);
    if (any.kind !== 'or') return any;
    const common = conjuncts(any.args[0]).filter((part) => any.args.every((arg) => conjuncts(arg).includes(part)));
    if (common.length === 0) return any;
    return this.and(...common, this.or(...any.args.map((arg) => this.and(...conjuncts(arg).filter((part) => !common.includes(part))))));
  }

  private junction(kind: 'and' | 'or', conditions: readonly Term[]): Term {
    const neutral = kind === 'and' ? this.true : this.false;
    const absorbing = kind === 'and' ? this.false : this.true;
    const dual = kind === 'and' ? 'or' : 'and';
    if (conditions.length <= 1) return conditions[0] ?? neutral;
    if (conditions.length === 2) {
      const [first, second] = conditions;
      if (first === absorbing || second === absorbing || first.negation === second) return absorbing;
      if (first === neutral || first === second) return second;
      if (second === neutral) return first;
    }
    const parts = new Set<Term>();
    for (const condition of conditions) {
      if (condition === absorbing) return absorbing;
      if (condition.kind === kind) for (const arg of condition.args) parts.add(arg);
      else if (condition !== neutral) parts.add(condition);
    }
    const opposed = (part: Term): boolean => part.negation !== undefined && parts.has(part.negation);
    const list = [...parts];
    if (list.length <= 1) return list[0] ?? neutral;
    let changed = false;
    for (let index = 0; index < list.length; index++) {
      const part = list[index];
      if (opposed(part)) return absorbing;
      if (part.kind !== dual) continue;
      // a && (a || b) is a, and a && (!a || b) is a && b.
      if (part.args.some((arg) => parts.has(arg))) list[index] = neutral;
      else if (part.args.some(opposed)) list[index] = this.junction(dual, part.args.filter((arg) => !opposed(arg)));
      changed ||= list[index] !== part;
    }
    return changed ? this.junction(kind, list) : this.intern(kind, list.sort(byId), 0n, 1n);
  }

  choice(condition: Term, then: Term, otherwise: Term): Term {
    if (condition.kind === 'constant') return condition.value === 0n ? otherwise : then;
    if (then === otherwise) return then;
    if (condition.kind === 'not') return this.choice(condition.args[0], otherwise, then);
    if (then.kind === 'choice' && then.args[0] === condition) return this.choice(condition, then.args[1], otherwise);
    if (otherwise.kind === 'choice' && otherwise.args[0] === condition) return this.choice(condition, then, otherwise.args[2]);
    if (this.isTruthValue(then) && this.isTruthValue(otherwise)) return this.select(condition, then, otherwise);
    return this.intern('choice', [condition, then, otherwise], min(then.low, otherwise.low), max(then.high, otherwise.high));
  }

  private isTruthValue(term: Term): boolean {
    return term === this.true || term === this.false || isCondition(term);
  }
}

function hashOf(kind: TermKind, args: readonly Term[], value: number): number {
  let hash = kind.length + (value | 0);
  for (let index = 0; index < args.length; index++) hash = (Math.imul(hash, 1_000_003) + args[index].id) & 0x3fffffff;
  return hash;
}

const byId = (left: Term, right: Term): number => left.id - right.id;

function same<T>(left: readonly T[], right: readonly T[]): boolean {
  if (left.length !== right.length) return false;
  for (let index = 0; index < left.length; index++) if (left[index] !== right[index]) return false;
  return true;
}

/** Whether `a - b + k == 0` would put one object inside another. An address just past one object may well be the next one's. */
function joinsDistinctObjects({ args, coefficients, value }: Term): boolean {
  if (args.length !== 2 || coefficients[0] !== 1n || coefficients[1] !== -1n) return false;
  const first = args[0].atom?.meaning;
  const second = args[1].atom?.meaning;
  if (first?.kind !== 'object' || second?.kind !== 'object' || first.replaces || second.replaces) return false;
  if (first.storage.kind === 'string' && second.storage.kind === 'string') return false;
  if (args[0].low === 0n && args[1].low === 0n) return false;
  return value < (first.size ?? 1) && -value < (second.size ?? 1);
}
