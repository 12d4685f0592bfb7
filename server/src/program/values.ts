// Where a function's values point, as terms over the bases of `storage.ts`. Roots that the graph left out are worked out
// here, when first asked for: loads that nothing keeps, and results that follow from a call's arguments.
import { RESULT_POINTER, type Origins } from '../graph/flow';
import { valueFragment, type GraphOptions, type ValueNode } from '../graph/fragment';
import { callOfResult, type GraphCall } from '../graph/function-graph';
import type { Cell } from '../graph/graph';
import { offsetsOf, ZERO } from '../graph/offsets';
import type { Point, Value, Variable } from '../ir/ir';
import type { Behaviour } from './behaviour';
import type { Body } from './body';
import type { CallNode } from './call-graph';
import type { Link } from './link';
import { OUTSIDE_PLACE } from './places';
import { ANYTHING, shift, unite, type Base, type Storage, type Terms } from './storage';
import { stronglyConnected } from './strongly-connected';

/** How to compute a root from the roots in `inputs`. */
interface Rule {
  readonly inputs: readonly Origins[];
  readonly compute: () => Terms;
}

const NOTHING: Terms = [];

export class Values {
  private readonly roots: (Terms | undefined)[];
  private readonly named = new Map<Variable | string, Terms>();

  constructor(
    private readonly body: Body,
    private readonly node: CallNode,
    private readonly link: Link,
    private readonly behaviour: Behaviour,
    private readonly storage: Storage,
    private readonly options: GraphOptions,
  ) {
    this.roots = new Array(body.graph.flow.roots.length);
  }

  at(point: Point, value: Value): Terms {
    if (value.kind === 'read') return this.register(value.variable, point);
    const { fragment, variables, node } = valueFragment(value, this.options);
    if (fragment.imports.some((key) => this.link.isUnaccountedFor(key))) return ANYTHING;
    const terms: Terms[] = [];
    for (const step of fragment.values) terms.push(this.evaluate(step, terms, variables, point));
    return terms[node] ?? NOTHING;
  }

  of(origins: Origins): Terms {
    this.solve(origins);
    return this.known(origins);
  }

  /** An argument of a call, by the index of the parameter it goes to. */
  argument({ point, effect }: GraphCall, index: number): Origins {
    const node = index === RESULT_POINTER ? effect.resultAddress : effect.args[index];
    return node === undefined ? [] : this.body.graph.flow.at(point.block, node);
  }

  variable(variable: Variable): Terms {
    const { flow, cells } = this.body.graph;
    return this.once(variable, () => ({ kind: 'variable', variable, cell: cells[flow.object(variable) ?? -1] }));
  }

  global(name: string): Terms {
    const key = this.link.symbols.canonical(name);
    return this.once(key, () => ({ kind: 'global', key, hidden: this.storage.world.isHidden(key) }));
  }

  private once(name: Variable | string, base: () => Base): Terms {
    let terms = this.named.get(name);
    if (!terms) this.named.set(name, (terms = only(base())));
    return terms;
  }

  private register(variable: Variable, point: Point): Terms {
    const origins = this.body.graph.flow.register(variable, point);
    return origins ? this.of(origins) : ANYTHING;
  }

  private get outside(): Terms {
    return this.storage.at({ node: OUTSIDE_PLACE, offset: 0 });
  }

  private evaluate(step: ValueNode, terms: readonly Terms[], variables: readonly Variable[], point: Point): Terms {
    switch (step.kind) {
      case 'input': return this.register(variables[step.slot], point);
      case 'object': return this.variable(variables[step.slot]);
      case 'global': return this.global(step.key);
      case 'string': return only({ kind: 'string' });
      case 'outside': return this.outside;
      case 'load': return this.storage.load(terms[step.address], step.width);
      case 'integerLoad': return unite(this.outside, this.storage.load(terms[step.address], step.width));
      case 'shift': return shift(terms[step.operand], step.by);
      case 'join': return unite(terms[step.operand], terms[step.other]);
      case 'forge': return terms[step.operand]?.length ? terms[step.operand] : this.outside;
      case 'variadic': {
        const { variadic } = this.body.linkable.interface.ports;
        return variadic ? this.placed(variadic) : ANYTHING;
      }
      case 'result':
      case 'fresh': return ANYTHING;
    }
  }

  private known(origins: Origins): Terms {
    let terms = NOTHING;
    for (const { root, offsets } of origins) terms = unite(terms, shift(this.roots[root] ?? NOTHING, offsets));
    return terms;
  }

  private solve(origins: Origins): void {
    const rules = new Map<number, Rule>();
    const wanted = origins.filter(({ root }) => !this.roots[root]).map(({ root }) => root);
    for (let root = wanted.pop(); root !== undefined; root = wanted.pop()) {
      if (this.roots[root] || rules.has(root)) continue;
      const rule = this.ruleOf(root);
      rules.set(root, rule);
      for (const input of rule.inputs) for (const origin of input) wanted.push(origin.root);
    }
    if (rules.size > 0) solveInOrder(rules, this.roots);
  }

  private ruleOf(index: number): Rule {
    const { flow, cells } = this.body.graph;
    const [root, cell] = [flow.roots[index], cells[index]];
    switch (root.kind) {
      case 'outside': return given(this.outside);
      case 'object': return given(this.variable(root.variable));
      case 'global': return given(this.global(root.key));
      case 'string': return given(only({ kind: 'string' }));
      case 'parameter': return given(only({ kind: 'input', index: root.index, cell: cell! }));
      case 'fresh': return given(only({ kind: 'fresh', call: undefined, cell: cell! }));
      case 'variadic': return given(this.placed(cell!));
      case 'result': return this.resultRule(index, cell!);
      case 'merge': {
        if (cell) return given(this.placed(cell));
        const inputs = root.operands.map((operand) => flow.of(operand));
        return { inputs, compute: () => inputs.reduce((all, input) => unite(all, this.known(input)), NOTHING) };
      }
      case 'load':
      case 'integerLoad': {
        if (cell) return given(this.placed(cell));
        const address = flow.of(root.address);
        return { inputs: [address], compute: () => unite(root.kind === 'load' ? NOTHING : this.outside, this.storage.load(this.known(address), root.width)) };
      }
    }
  }

  private resultRule(root: number, cell: Cell): Rule {
    const index = callOfResult(this.body.graph, root);
    const call = this.body.graph.calls[index];
    const sources = this.behaviour.result(this.node.sites[index]);
    if (sources.some(({ kind }) => kind === 'other')) {
      const { node: place, offset } = this.storage.locate(cell);
      return given([{ base: { kind: 'place', place, call }, offsets: offsetsOf(offset) }]);
    }
    const fresh = only({ kind: 'fresh', call, cell });
    return {
      inputs: sources.flatMap((source) => (source.kind === 'parameter' ? [this.argument(call, source.index)] : [])),
      compute: () => sources.reduce((all, source) => {
        if (source.kind === 'parameter') return unite(all, shift(this.known(this.argument(call, source.index)), source.offsets));
        return unite(all, source.kind === 'global' ? shift(this.global(source.key), source.offsets) : fresh);
      }, NOTHING),
    };
  }

  private placed(cell: Cell): Terms {
    return this.storage.at(this.storage.locate(cell));
  }
}

function only(base: Base): Terms {
  return [{ base, offsets: ZERO }];
}

function given(terms: Terms): Rule {
  return { inputs: [], compute: () => terms };
}

/** Inputs first, and a cycle always from its lowest root, so that no result depends on what was asked before. */
function solveInOrder(rules: ReadonlyMap<number, Rule>, results: (Terms | undefined)[]): void {
  const inputsOf = (root: number): number[] => rules.get(root)!.inputs.flatMap((input) => input.map((origin) => origin.root));
  for (const group of stronglyConnected([...rules.keys()].sort((a, b) => a - b), inputsOf)) {
    const cyclic = group.length > 1 || inputsOf(group[0]).includes(group[0]);
    for (let changed = true; changed; changed &&= cyclic) {
      changed = false;
      for (const root of group) {
        const next = unite(results[root] ?? NOTHING, rules.get(root)!.compute(), true);
        changed ||= next !== results[root];
        results[root] = next;
      }
    }
  }
}
