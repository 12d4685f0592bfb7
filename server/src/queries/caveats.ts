// Why an answer is wider than the program makes it, and what the user can do about that.
import type { FunctionIR, Point, Value } from '../ir/ir';
import { sitesOf } from '../ir/sites';
import type { Procedure, ProgramFacts } from '../program/facts';
import type { PointState } from '../symbolic/api';

export interface Question {
  readonly procedure: Procedure;
  readonly point: Point;
  readonly values: readonly Value[];
  readonly state?: PointState;
  /** Nothing in the answer is open, so nothing has widened it. */
  readonly settled: boolean;
  /** Also the causes that lie elsewhere in the workspace. They are the same for most pointers, so a hover leaves them out. */
  readonly distant: boolean;
}

export function caveatsOf(program: ProgramFacts, { procedure, point, values, state, settled, distant }: Question): string[] {
  const { definition } = procedure.ir;
  const caveats: string[] = [];
  if (state && !state.reachable) caveats.push('No run reaches this point.');
  if (definition.kind === 'function' && definition.skipped) caveats.push(`${procedure.name} was not analysed: ${definition.skipped}`);
  if (settled) return caveats;

  const regions = program.regions(procedure);
  const asked = values.map((value) => regions.valueAt(point, value));
  const widened = asked.flatMap((region) => regions.caveats(region));
  if (distant && widened.length === 0) widened.push(...asked.flatMap((region) => regions.distantCaveats(region)));
  const { range } = procedure.placed.source;
  const { problems } = procedure.unit;
  const missesDeclarations = problems.length > 0 && (widened.length > 0 || usesUnknownTypes(procedure.ir));
  for (const { kind, message, location } of problems) {
    const inside = location.file === range.file && location.start >= range.start && location.end <= range.end;
    const matters = kind === 'missing-header' ? missesDeclarations : inside;
    if (matters && ![...caveats, ...widened].some((line) => line.includes(message))) caveats.push(message);
  }
  caveats.push(...widened);
  if (state?.exhausted) caveats.push(`${procedure.name} is too large to follow path by path, so some of these may never alias.`);
  return [...new Set(caveats)];
}

function usesUnknownTypes(ir: FunctionIR): boolean {
  for (const { type } of sitesOf(ir).expressions.keys()) if ((type.kind === 'pointer' ? type.to : type).kind === 'unknown') return true;
  return false;
}
