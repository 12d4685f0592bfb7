// A function's graph as the user sees it: its pointer variables, and the storage they reach, named by declared types.
import type { GraphEdge, GraphNode, GraphResult, GraphStage } from '../../../shared/protocol';
import type { SourceRange } from '../c/source';
import type { CType } from '../c/types';
import { carriesAddress } from '../graph/addresses';
import type { Origins } from '../graph/flow';
import { callOfResult } from '../graph/function-graph';
import { OUTSIDE, type Cell, type Edge } from '../graph/graph';
import { ZERO } from '../graph/offsets';
import { controlFlow } from '../ir/dominators';
import type { Variable } from '../ir/ir';
import { forEachValue, valuesOf } from '../ir/walk';
import type { Body } from '../program/body';
import type { Program } from '../program/program';
import { stageOf, type Stage } from '../program/stages';
import { memberAt } from './graph-fields';
import { subjectsAt } from './subject';
import { rangeOf, shorten, textOf } from './wording';

/** The shared graph that a linked function reaches can be as large as the program; the nearest nodes are kept. */
const MAX_STORAGE_NODES = 1000;
const MAX_EXPRESSION_LENGTH = 40;

/** One way to read a node: `offset` bytes in lies an object of `type`, which `pointer` points to or `object` names. */
interface Reading {
  readonly offset: number;
  readonly type: CType;
  readonly pointer?: string;
  readonly object?: string;
  /** Where the variable is that the expression starts from. */
  readonly location?: SourceRange;
}

export function graphAt(program: Program, file: string, offset: number, stage: GraphStage): GraphResult<SourceRange> | null {
  const body = program.proceduresIn(file).find(({ linkable, placed: { source: { range } } }) => linkable.isFunction && range.start <= offset && offset <= range.end);
  if (!body) return null;
  const linked = program.linked(body);
  const drawing = new Drawing(body, stageOf(linked, body, stage), linked.options.pointerSize);
  drawing.addVariables(stage === 'interface');
  if (stage === 'interface') drawing.addArguments();
  drawing.addObjects();
  drawing.follow();
  const { nameToken } = body.definition;
  const focus = focusOf(program, body, drawing, file, offset);
  return { function: body.name, stage, location: rangeOf(body, { first: nameToken, last: nameToken }), nodes: drawing.nodes, edges: drawing.edges, focus };
}

/** The pointer variable under the cursor, or the node of the variable that the expression there starts from. */
function focusOf(program: Program, body: Body, drawing: Drawing, file: string, offset: number): number | undefined {
  const subject = subjectsAt(program, file, offset).find(({ procedure }) => procedure === body);
  let focus: number | undefined;
  if (!subject) return undefined;
  forEachValue(subject.value, (value) => {
    if (value.kind === 'read' || value.kind === 'address') focus ??= drawing.named.get(value.variable);
    else if (value.kind === 'global') focus ??= drawing.named.get(value.symbol.key);
  });
  return focus;
}

class Drawing {
  readonly nodes: GraphNode<SourceRange>[] = [];
  readonly edges: GraphEdge[] = [];
  /** The node of each variable and global. */
  readonly named = new Map<Variable | string, number>();
  private readonly storage = new Map<number, { id: number; edges: readonly Edge[]; readings: Reading[] }>();

  constructor(private readonly body: Body, private readonly stage: Stage, private readonly pointerSize: number) {}

  /** The pointer registers, and the result. */
  addVariables(parametersOnly: boolean): void {
    const { body } = this;
    const { flow } = body.graph;
    const held = new Map(body.ir.parameters.map((variable, index) => [variable, [flow.parameter(index)]]));
    const returned: Origins[] = [];
    for (const block of controlFlow(body.ir).order) {
      const { fragment, variables } = flow.fragments.bound[block];
      for (const effect of fragment.effects) if (effect.kind === 'return') returned.push(flow.at(block, effect.value));
      for (const { slot, value } of parametersOnly ? [] : fragment.assignments) {
        if (held.get(variables[slot])?.push(flow.at(block, value)) === undefined) held.set(variables[slot], [flow.at(block, value)]);
      }
    }
    for (const [variable, origins] of held) {
      const { local, type } = variable;
      if (!local || !carriesAddress(type)) continue;
      const name = { first: local.token, last: local.token };
      // A macro's own variables are nothing that the user could recognise.
      if (body.placed.source.spelling(name) !== undefined) this.named.set(variable, this.addValue(local.name, type, origins.flat(), rangeOf(body, name)));
    }
    const { definition } = body;
    if (definition.kind === 'function' && returned.length > 0 && carriesAddress(definition.type.returns)) this.addValue('return', definition.type.returns, returned.flat());
  }

  addArguments(): void {
    const { body } = this;
    for (const { call: { origin, args, result }, point, effect } of body.graph.calls) {
      if (origin?.kind !== 'call') continue;
      const callee = textOf(body, origin.callee);
      const add = (name: string, type: CType, node: number): void => {
        const origins = body.graph.flow.at(point.block, node);
        if (carriesAddress(type) && origins.length > 0) this.addValue(name, type, origins, rangeOf(body, origin), false);
      };
      args.forEach(({ type }, index) => add(`${callee}: argument ${index + 1}`, type, effect.args[index]));
      if (result) add(`${callee}(…)`, result.type, effect.result);
    }
  }

  /** The variables in memory and the globals that hold or receive a pointer. */
  addObjects(): void {
    const { flow } = this.body.graph;
    const types = new Map<string, CType>();
    for (const { instructions, terminator } of this.body.ir.blocks) {
      for (const operand of [...instructions, terminator].flatMap((step) => valuesOf(step))) {
        forEachValue(operand, (value) => void (value.kind === 'global' && types.set(value.symbol.key, value.symbol.type)));
      }
    }
    flow.roots.forEach((root, index) => {
      if (root.kind !== 'global' && !(root.kind === 'object' && root.variable.local)) return;
      const [name, object, type] = root.kind === 'global'
        ? [root.key, root.key.split('@')[0], types.get(root.key)!]
        : [root.variable, root.variable.local!.name, root.variable.type];
      for (const { node, offset } of this.stage.cells([{ root: index, offsets: ZERO }])) {
        if (!this.storage.has(node) && (node === OUTSIDE || !carriesAddress(type) || this.stage.node(node).edges.length === 0)) continue;
        this.named.set(name, this.reach(node, { offset, type, object }));
      }
    });
  }

  /** Adds the edges of the storage reached so far, and the storage that they reach. */
  follow(): void {
    for (const { id, edges, readings } of this.storage.values()) {
      const seen = new Set<string>();
      for (const { bytes, target, added, assigned } of edges) {
        const offset = bytes.stride > 0 && !Number.isFinite(bytes.low) ? bytes.phase : Number.isFinite(bytes.low) ? bytes.low : 0;
        const span = bytes.stride > 0 ? bytes.width : bytes.high - bytes.low;
        const stride = bytes.stride || (Number.isFinite(span) ? undefined : this.pointerSize);
        const [found] = readings.flatMap((reading) => {
          const member = memberAt(reading.type, offset - reading.offset, stride !== undefined || span > this.pointerSize);
          return member ? { reading, member } : [];
        }).sort((a, b) => Number(carriesAddress(b.member.type)) - Number(carriesAddress(a.member.type)));
        // Numbers lead to the outside, in case they hold an address: true, but no part of the picture.
        if (target === OUTSIDE && found && !carriesAddress(found.member.type)) continue;
        if (!this.storage.has(target) && this.storage.size >= MAX_STORAGE_NODES) continue;
        const to = this.reach(target, found?.member.type.kind === 'pointer'
          ? { offset: added, type: found.member.type.to, pointer: access(found.reading, found.member.path), location: found.reading.location }
          : undefined);
        if (seen.has(`${to} ${offset}`)) continue;
        seen.add(`${to} ${offset}`);
        const width = Number.isFinite(span) ? span : this.pointerSize;
        this.edges.push({ from: id, to, offset, width, stride, added, field: found?.member.path || undefined, mode: assigned ? 'assigned' : 'induced' });
      }
    }
  }

  private addValue(name: string, type: CType, origins: Origins, location?: SourceRange, isExpression = true): number {
    const from = this.nodes.push({ id: this.nodes.length, kind: 'value', labels: [name], location }) - 1;
    const isInput = origins.every(({ root }) => this.body.graph.flow.roots[root].kind === 'parameter') && this.body.ir.parameters.some(({ local }) => local?.name === name);
    const cells = new Map<string, Cell & { root: number }>();
    for (const origin of origins) for (const cell of this.stage.cells([origin])) cells.set(`${cell.node} ${cell.node === OUTSIDE || cell.offset}`, { ...cell, root: origin.root });
    for (const { node, offset, root } of cells.values()) {
      // A variable with several targets names none of them better than the call that made it does.
      const pointer = (cells.size > 1 ? this.resultName(root) : undefined) ?? (isExpression && name !== 'return' ? name : undefined);
      const to = this.reach(node, type.kind === 'pointer' ? { offset, type: type.to, pointer, location } : undefined);
      this.edges.push({ from, to, offset: 0, width: this.pointerSize, added: node === OUTSIDE ? 0 : offset, mode: isInput ? 'induced' : 'assigned' });
    }
    return from;
  }

  private resultName(root: number): string | undefined {
    const { flow, calls } = this.body.graph;
    if (flow.roots[root].kind !== 'result') return undefined;
    const { origin } = calls[callOfResult(this.body.graph, root)].call;
    return origin?.kind === 'call' ? `${textOf(this.body, origin.callee)}(…)` : undefined;
  }

  private reach(node: number, reading?: Reading): number {
    let known = this.storage.get(node);
    if (!known) {
      const id = this.nodes.length;
      const { stride, edges, objects } = node === OUTSIDE ? { stride: 0, edges: [], objects: [] } : this.stage.node(node);
      const labels = [...new Set(objects.map(({ label }) => label))];
      const location = objects.find((object) => object.location)?.location;
      this.nodes.push({ id, kind: node === OUTSIDE ? 'outside' : 'storage', labels, stride: stride || undefined, location });
      this.storage.set(node, (known = { id, edges, readings: [] }));
    }
    if (reading && node !== OUTSIDE) {
      const drawn = this.nodes[known.id];
      const { labels } = drawn;
      drawn.location ??= reading.location;
      if (labels.length === 0 && reading.pointer) labels.push(shorten(`*${reading.pointer}`, MAX_EXPRESSION_LENGTH));
      if (!known.readings.some(({ type, offset }) => type === reading.type && offset === reading.offset)) known.readings.push(reading);
    }
    return known.id;
  }
}

/** The expression for a member of what `reading` describes. */
function access({ pointer, object }: Reading, path: string): string | undefined {
  const subscript = path === '' || path.startsWith('[');
  if (object) return subscript ? object + path : `${object}.${path}`;
  if (!pointer || pointer.length > MAX_EXPRESSION_LENGTH) return undefined;
  if (path === '') return `*${pointer}`;
  return `${pointer.startsWith('*') ? `(${pointer})` : pointer}${subscript ? '' : '->'}${path}`;
}
