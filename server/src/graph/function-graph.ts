// Merges a function's CFG nodes into one graph and reduces it to its interface: what callers, callees and globals reach.
// A load gets an edge only when its value is stored, passed, returned or stored through. The rest change nothing that
// another function can see, and are answered on demand.
import type { Call, Point } from '../ir/ir';
import { controlFlow } from '../ir/dominators';
import { initialStride } from './addresses';
import { RESULT_POINTER, type Flow, type Origins, type Root } from './flow';
import type { CallEffect, Effect } from './fragment';
import { Freezer } from './freeze';
import { Flag, OUTSIDE, OUTSIDE_CELL, type Address, type Cell, type Graph } from './graph';
import { NEW_BLOCK, variableLabel } from './labels';
import { add, footprint, join, offsetsOf, ZERO } from './offsets';
import { Unifier } from './unifier';

/** Where a function meets its callers. A missing cell holds no address. */
export interface Ports {
  readonly parameters: readonly (Cell | undefined)[];
  readonly variadic: Cell | undefined;
  readonly resultPointer: Cell | undefined;
  readonly returned: Cell | undefined;
}

/** An argument keeps all its addresses: they are merged only if the callee does something with them. */
export interface InterfaceCall {
  /** A symbol key, or what a function pointer holds. */
  readonly callee: string | readonly Address[];
  readonly args: readonly (readonly Address[])[];
  readonly resultAddress: readonly Address[];
  readonly result: Cell | undefined;
  readonly inlined: boolean;
}

/** Plain data without positions: while it is unchanged, no other function's graph is. */
export interface Interface {
  readonly graph: Graph;
  readonly ports: Ports;
  readonly calls: readonly InterfaceCall[];
  /** The globals whose address it stores, passes or returns. */
  readonly taken: readonly string[];
  /** The external symbols it names that no system header declares. */
  readonly imports: readonly string[];
  /** It runs code that we cannot see and that may name external globals. */
  readonly foreign: boolean;
}

export interface GraphCall {
  readonly call: Call;
  readonly point: Point;
  readonly effect: CallEffect;
}

export interface FunctionGraph {
  readonly flow: Flow;
  readonly interface: Interface;
  /** Its first nodes are the interface's. */
  readonly full: Graph;
  /** By root; undefined for one that the graph does not need. */
  readonly cells: readonly (Cell | undefined)[];
  /** In the order of the interface's. */
  readonly calls: readonly GraphCall[];
}

const NO_ADDRESSES: readonly Address[] = [];
const OUTSIDE_ADDRESS: readonly Address[] = [{ node: OUTSIDE, offsets: ZERO }];
const NEW_BLOCK_LABELS = [NEW_BLOCK];

/** `owner` names the function in labels. With `everyPointer`, which is for pictures, each pointer that is read gets its edge. */
export function buildFunctionGraph(flow: Flow, owner: string, everyPointer = false): FunctionGraph {
  return new Builder(flow, owner).build(everyPointer);
}

const callsByResult = new WeakMap<FunctionGraph, ReadonlyMap<number | undefined, number>>();

/** The index of the call that a `result` root comes from. */
export function callOfResult(graph: FunctionGraph, root: number): number {
  let indices = callsByResult.get(graph);
  if (!indices) {
    indices = new Map(graph.calls.map(({ point, effect }, index) => [graph.flow.at(point.block, effect.result)[0]?.root, index]));
    callsByResult.set(graph, indices);
  }
  return indices.get(root)!;
}

export function mapPorts({ parameters, variadic, resultPointer, returned }: Ports, map: (cell: Cell) => Cell | undefined): Ports {
  return {
    parameters: parameters.map((cell) => cell && map(cell)),
    variadic: variadic && map(variadic),
    resultPointer: resultPointer && map(resultPointer),
    returned: returned && map(returned),
  };
}

/** The ports through which addresses come in. */
export function inputsOf({ parameters, variadic, resultPointer }: Ports): Cell[] {
  return [...parameters, variadic, resultPointer].filter((cell) => cell !== undefined);
}

export function cellsOf(ports: Ports): Cell[] {
  return ports.returned ? [...inputsOf(ports), ports.returned] : inputsOf(ports);
}

class Builder {
  private readonly graph = new Unifier();
  /** By root; -1 until it is needed. */
  private readonly nodes: number[];
  /** Roots that have a node but not yet their edges. */
  private readonly pending: number[] = [];
  private readonly taken = new Set<string>();
  private readonly calls: GraphCall[] = [];
  private readonly sites: InterfaceCall[] = [];
  private returned: Cell | undefined;
  private foreign = false;

  constructor(private readonly flow: Flow, private readonly owner: string) {
    this.nodes = flow.roots.map(() => -1);
  }

  build(everyPointer: boolean): FunctionGraph {
    const { flow, graph } = this;
    const { ir, bound } = flow.fragments;
    const imports = new Set<string>();
    for (const block of controlFlow(ir).order) {
      const { fragment } = bound[block];
      for (const effect of fragment.effects) this.apply(effect, block);
      for (const key of fragment.imports) imports.add(key);
    }
    let variadic: Cell | undefined;
    flow.roots.forEach(({ kind }, root) => {
      if (kind === 'variadic') variadic = { node: this.need(root), offset: 0 };
      else if (kind === 'object' || kind === 'fresh' || (everyPointer && kind !== 'integerLoad')) this.need(root);
    });
    const parameters = ir.parameters.map((_, index) => this.single(flow.parameter(index)));
    const ports = { parameters, variadic, resultPointer: this.single(flow.parameter(RESULT_POINTER)), returned: this.returned };
    for (let root = this.pending.pop(); root !== undefined; root = this.pending.pop()) this.connect(flow.roots[root], this.nodes[root]);

    const freezer = new Freezer(graph);
    const reduced = {
      ports: mapPorts(ports, (cell) => freezer.keep(cell)),
      calls: this.sites.map((site) => keepCall(site, freezer)),
      graph: freezer.finish(),
      taken: [...this.taken].sort(),
      imports: [...imports].sort(),
      foreign: this.foreign,
    };
    const cells = this.nodes.map((node) => (node < 0 ? undefined : freezer.keep({ node, offset: 0 })));
    const full = freezer.close() === reduced.graph.strides.length ? reduced.graph : freezer.finish();
    return { flow, interface: reduced, full, cells, calls: this.calls };
  }

  private apply(effect: Effect, block: number): void {
    const { flow, graph } = this;
    switch (effect.kind) {
      case 'store': {
        const value = this.single(flow.at(block, effect.value), effect.integer ? OUTSIDE_CELL : undefined);
        return value && this.link(flow.at(block, effect.address), effect.width, value, true);
      }
      case 'expose': return graph.gather(OUTSIDE_CELL, this.addresses(flow.at(block, effect.value)));
      case 'return':
        this.returned = this.single(flow.at(block, effect.value), this.returned) ?? this.returned;
        return;
      case 'resize': return graph.gather(this.single(flow.at(block, effect.block))!, this.addresses(flow.at(block, effect.old)));
      case 'unknown':
        this.foreign ||= effect.foreign;
        return;
      case 'call': return this.call(effect, block);
      case 'write': return;
    }
  }

  private call(effect: CallEffect, block: number): void {
    const { callee, index, inlined } = effect;
    const addresses = (node: number): readonly Address[] => this.addresses(this.flow.at(block, node));
    this.calls.push({ call: this.flow.fragments.ir.blocks[block].instructions[index] as Call, point: { block, index }, effect });
    this.sites.push({
      callee: typeof callee === 'string' ? callee : addresses(callee),
      args: effect.args.map(addresses),
      resultAddress: addresses(effect.resultAddress),
      result: this.single(this.flow.at(block, effect.result)),
      inlined,
    });
  }

  /** The addresses of a value that leaves the registers. */
  private addresses(origins: Origins): readonly Address[] {
    if (origins.length === 0) return NO_ADDRESSES;
    return origins.map(({ root, offsets }) => {
      const source = this.flow.roots[root];
      if (source.kind === 'global') this.taken.add(source.key);
      return { node: this.need(root), offsets };
    });
  }

  /** Merges a value's addresses with each other and with `into`. */
  private single(origins: Origins, into?: Cell): Cell | undefined {
    if (origins.length === 0) return undefined;
    const addresses = this.addresses(origins);
    const cell = into ?? { node: addresses[0].node, offset: addresses[0].offsets.offset };
    this.graph.gather(cell, addresses);
    return cell;
  }

  private link(address: Origins, width: number, to: Cell, assigned: boolean): void {
    if (address.length === 0 && assigned) this.graph.unify(to, OUTSIDE_CELL);
    for (const { root, offsets } of address) this.graph.link(this.need(root), footprint(offsets, width), to, assigned);
  }

  private need(root: number): number {
    if (this.nodes[root] < 0) {
      this.nodes[root] = this.create(this.flow.roots[root]);
      this.pending.push(root);
    }
    return this.nodes[root];
  }

  private create(root: Root): number {
    const { graph, owner } = this;
    switch (root.kind) {
      case 'outside':
      case 'integerLoad': return OUTSIDE;
      case 'object': {
        const { local, type } = root.variable;
        return graph.node(initialStride(type), 0, [variableLabel(owner, local?.name ?? '')]);
      }
      case 'global': {
        const { node } = graph.anchor(root.key);
        graph.fold(node, root.stride);
        return node;
      }
      case 'string': return graph.node(0, Flag.String);
      case 'fresh': return graph.node(0, 0, NEW_BLOCK_LABELS);
      default: return graph.node();
    }
  }

  private connect(root: Root, node: number): void {
    const cell = { node, offset: 0 };
    if (root.kind === 'load' || root.kind === 'integerLoad') this.link(this.flow.of(root.address), root.width, cell, false);
    else if (root.kind === 'merge') for (const operand of root.operands) this.single(this.flow.of(operand), cell);
  }
}

function keepCall({ callee, args, resultAddress, result, inlined }: InterfaceCall, freezer: Freezer): InterfaceCall {
  const keep = (addresses: readonly Address[]): readonly Address[] => {
    if (addresses.length === 0) return addresses;
    const kept: Address[] = [];
    for (const address of addresses) {
      const { node, offset } = freezer.keep({ node: address.node, offset: address.offsets.offset });
      const offsets = node === OUTSIDE ? ZERO : add(address.offsets, offsetsOf(offset - address.offsets.offset));
      const index = kept.findIndex((known) => known.node === node);
      if (index < 0) kept.push({ node, offsets });
      else kept[index] = { node, offsets: join(kept[index].offsets, offsets) };
    }
    return kept.length === 1 && kept[0].node === OUTSIDE ? OUTSIDE_ADDRESS : kept;
  };
  return {
    callee: typeof callee === 'string' ? callee : keep(callee),
    args: args.map(keep),
    resultAddress: keep(resultAddress),
    result: result && freezer.keep(result),
    inlined,
  };
}
