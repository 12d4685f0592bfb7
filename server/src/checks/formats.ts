// What a printf-like call does with its variadic arguments, which only its format tells: each `%s` reads a string.
import type { Event, Term, Trace } from '../symbolic/api';

const CONVERSION = /%(\d+\$)?[-+ #0']*(\*|\d*)(?:\.(\*|\d*))?[hljztqL]*([a-zA-Z%])/g;
/** Project-specific conversions may take any number of arguments, so reading stops at the first one. */
const STANDARD_CONVERSIONS = 'diouxXeEfFgGaAcspn';

/** The reads of one call's `%s` arguments and, for `sprintf` and its kin, that they must not lie in the destination. */
export function formatEvents(trace: Trace, event: Extract<Event, { kind: 'call' }>): Event[] {
  const { call, args, instance } = event;
  const type = call.callee.kind === 'global' ? call.callee.symbol.type : undefined;
  if (type?.kind !== 'function' || !type.variadic || !type.parameters?.length) return [];
  if (call.callee.kind === 'global' && call.callee.symbol.name.includes('scanf')) return [];
  const fixed = type.parameters.length;
  const format = args.length > fixed ? literalAt(trace, args[fixed - 1]) : undefined;
  if (format === undefined) return [];

  const { terms } = trace;
  const size = terms.constant(1n);
  const model = instance?.callee.procedure.model ? instance.callee.procedure.ir.definition : undefined;
  const parameters = model?.kind === 'function' ? model.parameters.map(({ name }) => name) : [];
  const capacity = parameters[1] === 'size' ? args[1] : undefined;
  const guard = capacity ? terms.and(event.guard, terms.less(terms.constant(0n), capacity)) : event.guard;
  const common = { ...event, guard };
  return stringArguments(format, fixed).filter((index) => call.args[index]?.type.kind === 'pointer').flatMap((index): Event[] => {
    const read: Event = { ...common, kind: 'read', address: args[index], size, pointer: call.args[index] };
    if (parameters[0] !== 'destination') return [read];
    return [read, { ...common, kind: 'disjoint', address: args[0], size: capacity ?? size, source: args[index], sourceSize: size }];
  });
}

function literalAt(trace: Trace, address: Term): string | undefined {
  const places = trace.places(address);
  const { storage, offset } = places[0] ?? {};
  return places.length === 1 && storage?.kind === 'string' && trace.constantOf(offset) === 0n ? storage.units : undefined;
}

function stringArguments(format: string, first: number): number[] {
  const indices: number[] = [];
  let next = first;
  for (const [, position, width, precision, conversion] of format.matchAll(CONVERSION)) {
    if (conversion === '%') continue;
    if (position || !STANDARD_CONVERSIONS.includes(conversion)) break;
    next += Number(width === '*') + Number(precision === '*');
    if (conversion === 's' && precision !== '0' && precision !== '') indices.push(next);
    next++;
  }
  return indices;
}
