// What callers pass in, computed on demand from the callers down. Each call adds a copy of what its arguments reach, so
// `f(&a, &b)` and `f(&b, &a)` leave the parameters apart. Shared storage is not copied: a node lists the shared places it may be.
import { inputsOf } from '../graph/function-graph';
import { OUTSIDE, type Address, type Cell, type Edge } from '../graph/graph';
import type { Label } from '../graph/labels';
import { gcd, offsetsOf, overlap, place as shifted, ZERO, type Footprint, type Offsets } from '../graph/offsets';
import { Unifier } from '../graph/unifier';
import { forEachArgument } from './binding';
import type { Site } from './call-graph';
import type { Component } from './component';
import type { Link } from './link';
import { onDemand } from './on-demand';
import { ANY_SHARED, Level, levelOf, nodeOf, OUTSIDE_PLACE, placeOf } from './places';
import type { World } from './world';

/** Past these, a function's inputs are taken to be anything: they bound the time of a first hover. */
const MAX_CALL_SITES = 400;
const MAX_CONTEXT_NODES = 6000;
/** A node that may be more shared places than this is taken to be any. */
const MAX_SHARED_PLACES = 24;

/** By shared place: where in it the node starts. */
type SharedPlaces = Map<number, Offsets>;

interface Context {
  /** Its first nodes are the component's inputs. */
  readonly graph: Unifier;
  readonly shared: ReadonlyMap<number, SharedPlaces>;
}

export interface PlaceContent {
  readonly stride: number;
  readonly flags: number;
  readonly labels: readonly Label[] | undefined;
  readonly edges: readonly Edge[] | undefined;
  readonly shared?: ReadonlyMap<number, Offsets>;
}

const ANY_SHARED_CONTENT: PlaceContent = { stride: 1, flags: 0, labels: undefined, edges: undefined };

/** Reads the places of linked components. */
export class Contexts {
  private readonly contextOf = onDemand<Component, Context>((component) => new ContextBuilder(this, component).build());

  constructor(readonly link: Link, readonly world: World) {}

  /** The place of an address in a component's graph. */
  locate(component: Component, cell: Cell): Cell {
    if (cell.node < component.graph.shared) return at(Level.Shared, this.world.shared.locate(component, cell));
    if (cell.node >= component.inputs) return at(Level.Component, cell);
    return at(Level.Context, this.contextOf(component).graph.resolve(cell.node - component.graph.shared + 1, cell.offset));
  }

  content(component: Component, place: number): PlaceContent {
    if (place === ANY_SHARED) return ANY_SHARED_CONTENT;
    const [level, node] = [levelOf(place), nodeOf(place)];
    const context = level === Level.Context ? this.contextOf(component) : undefined;
    const { strides, flags, labels, edges } = context?.graph ?? (level === Level.Shared ? this.world.shared.graph : component.graph);
    return { stride: strides[node], flags: flags[node], labels: labels[node], edges: edges[node], shared: context?.shared.get(node) };
  }

  /** Where an edge of `place` leads. */
  follow(component: Component, place: number, { target, added }: Edge): Cell {
    const level = levelOf(place);
    if (level === Level.Component) return this.locate(component, { node: target, offset: added });
    return at(level, (level === Level.Shared ? this.world.shared : this.contextOf(component)).graph.resolve(target, added));
  }

  /** The addresses held in some bytes of a place. */
  load(component: Component, place: number, bytes: Footprint): Cell[] {
    if (place === ANY_SHARED) return [{ node: place, offset: 0 }];
    const edges = this.content(component, place).edges ?? [];
    return edges.filter((edge) => overlap(edge.bytes, bytes)).map((edge) => this.follow(component, place, edge));
  }
}

function at(level: Level, { node, offset }: Cell): Cell {
  return { node: placeOf(level, node), offset };
}

function isInput(component: Component, node: number): boolean {
  return node >= component.graph.shared && node < component.inputs;
}

class ContextBuilder {
  private graph = new Unifier();
  /** Nodes that stand for shared places, before merging. */
  private leaves: { node: number; place: number; offsets: Offsets }[] = [];

  constructor(private readonly contexts: Contexts, private readonly component: Component) {}

  /** Yields each component whose context it is about to read. */
  *build(): Generator<Component, Context> {
    const { component } = this;
    const members = this.contexts.link.members.get(component)!.map((node) => ({ node, ports: component.ports(node.linkable) }));
    const fed = members.filter(({ ports }) => inputsOf(ports).some((port) => isInput(component, port.node)));
    const entersHere = ({ caller }: Site): boolean => caller.component !== component;
    const calls = fed.flatMap(({ node, ports }) => node.callers.filter(entersHere).map((site) => ({ site, ports })));
    this.start();
    let complete = calls.length <= MAX_CALL_SITES;
    for (const { site, ports } of calls) {
      if (!complete) break;
      const passed: [Cell, readonly Address[]][] = [];
      forEachArgument(site.call, ports, (port, addresses) => {
        if (isInput(component, port.node)) passed.push([port, addresses]);
      });
      const copies = new Map<number, number>();
      for (const [port, addresses] of passed) {
        for (const { node, offsets } of addresses) {
          const copy = yield* this.copy(site, { node, offset: offsets.offset }, copies);
          this.graph.gather(this.own(port), [{ node: copy.node, offsets: offsetsOf(copy.offset, offsets.stride) }]);
        }
      }
      complete = this.graph.size <= component.inputs + MAX_CONTEXT_NODES;
    }
    if (!complete) this.start();
    for (const { node, ports } of fed) {
      if (complete && !node.entry) continue;
      for (const port of inputsOf(ports)) {
        if (isInput(component, port.node)) this.leaves.push({ node: this.own(port).node, place: complete ? OUTSIDE_PLACE : ANY_SHARED, offsets: ZERO });
      }
    }
    return { graph: this.graph, shared: this.spreadSharedPlaces() };
  }

  private start(): void {
    const { graph, inputs } = this.component;
    this.graph = new Unifier();
    this.leaves = [];
    for (let node = graph.shared; node < inputs; node++) this.graph.node(graph.strides[node], graph.flags[node], graph.labels[node]);
    for (let node = graph.shared; node < inputs; node++) {
      this.graph.edges[node - graph.shared + 1] = graph.edges[node]?.map((edge) => retarget(edge, this.own({ node: edge.target, offset: edge.added })));
    }
  }

  /** An input or shared address of the component, in the context's graph. */
  private own(cell: Cell): Cell {
    const { shared } = this.component.graph;
    return cell.node < shared ? this.leaf(this.contexts.locate(this.component, cell)) : { node: cell.node - shared + 1, offset: cell.offset };
  }

  private leaf({ node: place, offset }: Cell): Cell {
    const node = this.graph.node();
    this.leaves.push({ node, place, offsets: offsetsOf(offset) });
    return { node, offset: 0 };
  }

  /** Copies an address of the caller's interface, and all that it reaches short of shared storage. */
  private *copy({ caller }: Site, cell: Cell, copies: Map<number, number>): Generator<Component, Cell> {
    const { contexts, graph } = this;
    const from = caller.component!;
    const pending: [number, readonly Edge[]][] = [];
    const copyOf = (address: Cell): Cell => {
      if (levelOf(address.node) === Level.Shared) return this.leaf(address);
      let node = copies.get(address.node);
      if (node === undefined) {
        const { stride, flags, labels, edges, shared } = contexts.content(from, address.node);
        copies.set(address.node, (node = graph.node(stride, flags, labels)));
        for (const [place, offsets] of shared ?? []) this.leaves.push({ node, place, offsets });
        if (edges) pending.push([address.node, edges]);
      }
      return { node, offset: address.offset };
    };
    const start = from.locate(caller.linkable, cell);
    if (isInput(from, start.node)) yield from;
    const result = copyOf(contexts.locate(from, start));
    for (const [place, edges] of pending) {
      if (levelOf(place) === Level.Component && edges.some((edge) => isInput(from, edge.target))) yield from;
      graph.edges[copies.get(place)!] = edges.map((edge) => retarget(edge, copyOf(contexts.follow(from, place, edge))));
    }
    return result;
  }

  /** When a node may be a shared place, what it points to may be what that place points to. */
  private spreadSharedPlaces(): Map<number, SharedPlaces> {
    const { graph } = this;
    const shared = new Map<number, SharedPlaces>();
    const pending = new Set<number>();
    const note = (cell: Cell, place: number, { offset, stride }: Offsets): void => {
      let places = shared.get(cell.node);
      if (!places) shared.set(cell.node, (places = new Map()));
      if (places.has(ANY_SHARED)) return;
      const start = offset - cell.offset;
      const known = places.get(place);
      const step = gcd(gcd(stride, graph.strides[cell.node]), known ? gcd(known.stride, known.offset - start) : 0);
      if (known?.stride === step) return;
      if (place === ANY_SHARED || (!known && places.size >= MAX_SHARED_PLACES)) shared.set(cell.node, new Map([[ANY_SHARED, ZERO]]));
      else places.set(place, offsetsOf(start, nodeOf(place) === OUTSIDE ? 1 : step));
      pending.add(cell.node);
    };
    for (const { node, place, offsets } of this.leaves) note(graph.resolve(node, 0), place, offsets);
    for (const node of pending) {
      pending.delete(node);
      for (const edge of graph.edges[node] ?? []) {
        const target = graph.resolve(edge.target, edge.added);
        for (const [place, { offset, stride }] of [...shared.get(node)!]) {
          for (const held of this.contexts.load(this.component, place, shifted(edge.bytes, offset, stride))) note(target, held.node, offsetsOf(held.offset));
        }
      }
    }
    return shared;
  }
}

function retarget(edge: Edge, { node, offset }: Cell): Edge {
  return { bytes: edge.bytes, target: node, added: offset, assigned: edge.assigned };
}
