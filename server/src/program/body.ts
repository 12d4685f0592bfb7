// One procedure with everything that is computed from its text alone.
import type { Target } from '../c/source';
import type { Definition, PlacedDefinition, TranslationUnit } from '../c/syntax';
import { effectsOf, type Effects } from '../graph/effects';
import { equal } from '../graph/equal';
import { Flow } from '../graph/flow';
import type { GraphOptions } from '../graph/fragment';
import { buildFunctionGraph, type FunctionGraph } from '../graph/function-graph';
import { buildFragments, type Fragments } from '../graph/reuse';
import type { Call, FunctionIR } from '../ir/ir';
import { lower } from '../ir/lower';
import type { Procedure } from './facts';
import type { Linkable } from './symbols';

export interface BodyOptions extends GraphOptions {
  readonly target: Target;
}

export class Body implements Procedure {
  readonly name: string;
  readonly definition: Definition;
  readonly linkable: Linkable;
  /** The error that stopped its analysis; it then counts as unknown code. */
  failure: string | undefined;
  private built: FunctionGraph | undefined;
  private knownEffects: Effects | undefined;
  private callIndices: Map<Call, number> | undefined;

  /** `previous` is the same procedure before an edit. A model is analysed only once something uses it. */
  constructor(
    readonly id: string,
    public placed: PlacedDefinition,
    public unit: TranslationUnit,
    readonly model: boolean,
    private readonly options: BodyOptions,
    previous?: Body,
  ) {
    const { definition } = placed;
    this.definition = definition;
    this.name = definition.symbol.name;
    const isFunction = definition.kind === 'function';
    const { key, external } = definition.symbol;
    const traits = { id, key, unit: unit.path, isFunction, external, model, root: isFunction && !!definition.root, replaceable: isFunction && !!definition.replaceable };
    if (model) {
      this.linkable = lazyLinkable(traits, () => this.graph);
      return;
    }
    this.built = this.build(previous?.graph.flow.fragments);
    const linkable = { ...traits, interface: this.built.interface };
    this.linkable = previous && equal(previous.linkable, linkable) ? previous.linkable : linkable;
  }

  get graph(): FunctionGraph {
    return (this.built ??= this.build());
  }

  get ir(): FunctionIR {
    return this.graph.flow.fragments.ir;
  }

  get effects(): Effects {
    return (this.knownEffects ??= effectsOf(this.graph));
  }

  /** Undefined for a call in dead code. */
  indexOf(call: Call): number | undefined {
    return (this.callIndices ??= new Map(this.graph.calls.map((own, index) => [own.call, index]))).get(call);
  }

  private build(previous?: Fragments): FunctionGraph {
    const { options } = this;
    const graphOf = (ir: FunctionIR): FunctionGraph => buildFunctionGraph(new Flow(buildFragments(ir, options, previous), options), this.id);
    try {
      return graphOf(lower(this.definition, options.target));
    } catch (error) {
      this.failure = `its analysis failed: ${error instanceof Error ? error.message : String(error)}`;
      return graphOf(opaqueIR(this.definition, options.target, this.failure));
    }
  }
}

function lazyLinkable(traits: Omit<Linkable, 'interface'>, graph: () => FunctionGraph): Linkable {
  return { ...traits, get interface() { return graph().interface; } };
}

/** Hands the parameters to unknown code, and returns what it gives. */
function opaqueIR(definition: Definition, target: Target, reason: string): FunctionIR {
  const type = { kind: 'unknown', size: 0, align: 1 } as const;
  const span = { first: definition.nameToken, last: definition.nameToken };
  const parameters = (definition.kind === 'function' ? definition.parameters : []).map((local, id) => ({ id, type, local, inMemory: false }));
  const [resultPointer, result] = [0, 1].map((index) => ({ id: parameters.length + index, type, inMemory: false }));
  const args = [...[...parameters, resultPointer].map((variable) => ({ kind: 'read', variable, type }) as const), { kind: 'variadic', type } as const];
  return {
    definition,
    target,
    variables: [...parameters, resultPointer, result],
    parameters,
    resultPointer,
    blocks: [{
      instructions: [{ op: 'intrinsic', name: 'unknown', args, result, reason, span }],
      terminator: { op: 'return', value: { kind: 'read', variable: result, type }, span },
    }],
  };
}
