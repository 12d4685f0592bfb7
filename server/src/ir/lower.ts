// From typed syntax to the IR. Lowering is deterministic, so `sites.ts` can run it again to learn where the source went.
import type { Target } from '../c/source';
import type { Definition, Expression, FunctionDefinition, Local, VariableDefinition } from '../c/syntax';
import { Builder, type Listener } from './builder';
import type { FunctionIR, Variable } from './ir';
import { lowerValue } from './lower-expression';
import { initialize } from './lower-initializer';
import { declaredName, lowerBody } from './lower-statement';
import { emptySurvey, survey } from './survey';
import { read } from './values';

const cache = new WeakMap<Definition, FunctionIR>();

/** `target` is the one that the definition was read for. */
export function lower(definition: Definition, target: Target = 'LP64'): FunctionIR {
  let ir = cache.get(definition);
  if (!ir) cache.set(definition, (ir = build(definition, target)));
  return ir;
}

export function replay(ir: FunctionIR, listener: Listener): void {
  build(ir.definition, ir.target, listener, ir.variables);
}

function build(definition: Definition, target: Target, listener?: Listener, reuse?: readonly Variable[]): FunctionIR {
  const b = new Builder(target, definition.kind === 'function' ? survey(definition.body) : emptySurvey(), listener, reuse);
  const parameters = definition.kind === 'function' ? lowerFunction(b, definition) : lowerInitializer(b, definition);
  return { definition, target, variables: b.variables, parameters, resultPointer: b.resultPointer, blocks: b.blocks };
}

function lowerFunction(b: Builder, definition: FunctionDefinition): Variable[] {
  const { returns, variadic } = definition.type;
  b.returns = returns;
  b.variadic = variadic;
  const parameters = definition.parameters.map((local) => receive(b, local));
  if (returns.kind === 'record') b.resultPointer = b.newVariable(b.types.address);
  if (b.listener) for (const local of definition.parameters) lowerValue(b, declaredName(local));
  lowerBody(b, definition.body);
  return parameters;
}

/** The register that holds a parameter's argument on entry. */
function receive(b: Builder, local: Local): Variable {
  const { type } = local;
  b.survey.assigned.add(local);
  const home = b.variable(local);
  if (!home.inMemory) return home;
  const target = declaredName(local);
  const incoming = b.newVariable(type.kind === 'record' ? b.types.address : type);
  const [address, value] = [b.addressOf(home), read(incoming, target)];
  b.emit({ op: 'declare', variable: home, span: target });
  b.emit(type.kind === 'record'
    ? { op: 'copy', to: address, from: value, size: b.sizeOf(type), type, target, span: target, initializes: true }
    : { op: 'store', address, value, type, target, span: target, initializes: true });
  return incoming;
}

function lowerInitializer(b: Builder, { symbol, nameToken, initializers }: VariableDefinition): Variable[] {
  const name: Expression = { kind: 'global', symbol, type: symbol.type, first: nameToken, last: nameToken };
  const value = initializers.length === 1 && symbol.type.kind === 'pointer' ? initializers[0].value : undefined;
  const span = value ? { first: nameToken, last: value.last + (value.parentheses ?? 0) } : name;
  initialize(b, { kind: 'global', symbol, type: b.types.address }, symbol.type, initializers, span, name);
  b.listener?.expression(name, b.point, lowerValue(b, name), true);
  b.terminate({ op: 'return', span: name });
  return [];
}
