// The questions about one place in a file. Each is a generator of short steps that ends in plain data.
import type {
  AliasesParams, AliasesResult, At, GraphParams, GraphResult, Range, RelateParams, RelateResult, StateParams, StateResult,
} from '../../../shared/protocol';
import type { FunctionSummary } from '../checks/warning';
import { graphAt } from '../queries/graph';
import { QueryError, type AliasHover } from '../queries/results';
import { located, type Located } from './located';
import { basename } from './paths';
import type { View, Workspace } from './workspace';

export interface Context {
  readonly workspace: Workspace;
  /** The programs are up to date. Until then, answers come from previews. */
  readonly settled: boolean;
  progress(done: number, total: number): void;
}

export type Steps<Result> = Generator<unknown, Result>;

export type HoverAnswer =
  | Located<AliasHover>
  | { kind: 'function'; summary: Located<FunctionSummary> }
  | { kind: 'inactive'; range: Range };

/** `asReferences`: it is answered only while the setting `provideReferences` is on. */
export type AliasQuestion = AliasesParams & { asReferences?: boolean };

interface Place extends View { readonly offset: number }

/** Longer than any name that a person writes. */
const MAX_WORD = 256;
const INACTIVE = 'is left out by #if with the current flags';

function* placeOf({ workspace, settled }: Context, { textDocument, position }: At): Steps<Place | undefined> {
  const path = workspace.files.pathOf(textDocument.uri);
  if (path === undefined || workspace.files.read(path) === undefined || !workspace.project) return undefined;
  const offset = workspace.files.offsetAt(path, position);
  const view = (settled ? workspace.view(path) : undefined) ?? (settled && !workspace.failure ? undefined : yield* workspace.preview(path, offset));
  return view && { ...view, offset };
}

function isInactive({ unit, file, offset }: Place): boolean {
  return unit.inactive.some((range) => range.file === file && range.start <= offset && offset < range.end);
}

/** For the questions that have no empty answer. */
function* statementOf(context: Context, at: At): Steps<Place> {
  const place = yield* placeOf(context, at);
  if (!place) throw new QueryError(whyUnread(context.workspace, at.textDocument.uri));
  if (isInactive(place)) throw new QueryError(`Line ${at.position.line + 1} of ${basename(place.file)} ${INACTIVE}.`);
  return place;
}

export function whyUnread({ files, refusals }: Workspace, uri: string): string {
  const path = files.pathOf(uri);
  if (path === undefined) return `${uri} is not open.`;
  const refusal = files.names(path).map((name) => refusals.get(name)).find((found) => found !== undefined) ?? files.refusal(path);
  if (refusal) return `${path} was not analysed: ${refusal.reason}.`;
  return files.read(path) === undefined ? `${path} does not exist.` : `${path} is not part of the workspace; open it first.`;
}

const withCaveats = <T extends { readonly caveats: readonly string[] }>(result: T, view: View): T => ({
  ...result,
  caveats: [...view.caveats, ...result.caveats],
});

export function* hover(context: Context, at: At): Steps<HoverAnswer | null> {
  const place = yield* placeOf(context, at);
  if (!place) return null;
  const { engine, file, offset } = place;
  const { files } = context.workspace;
  const found = engine.analysis.hover(file, offset);
  if (found) return located(withCaveats(found, place), files);
  const summary = engine.checker.summaryAt(file, offset);
  if (summary) return { kind: 'function', summary: located(summary, files) };
  if (!isInactive(place)) return null;
  const text = files.read(file)!;
  const start = offset - /\w*$/.exec(text.slice(Math.max(0, offset - MAX_WORD), offset))![0].length;
  const word = /^[A-Za-z_]\w*/.exec(text.slice(start, start + MAX_WORD));
  return word && { kind: 'inactive', range: files.locate({ file, start, end: start + word[0].length }).range };
}

export function* aliases(context: Context, params: AliasQuestion): Steps<AliasesResult | null> {
  if (params.asReferences && !context.workspace.project?.providesReferences()) return null;
  const place = yield* placeOf(context, params);
  if (!place) return null;
  const search = place.engine.analysis.aliasSteps(place.file, place.offset, params.scope ?? 'function');
  let step = search.next();
  for (; !step.done; step = search.next()) yield context.progress(step.value.done, step.value.total);
  if (!step.value) return null;
  const result = located(withCaveats(step.value, place), context.workspace.files);
  return { ...result, range: result.range.range };
}

export function* relate(context: Context, params: RelateParams): Steps<RelateResult> {
  const place = yield* statementOf(context, params);
  return located(withCaveats(place.engine.analysis.relate(place.file, place.offset, params.left, params.right), place), context.workspace.files);
}

export function* state(context: Context, params: StateParams): Steps<StateResult> {
  const { engine, file, offset } = yield* statementOf(context, params);
  return engine.analysis.state(file, offset, params.expressions ?? undefined);
}

export function* graph(context: Context, params: GraphParams): Steps<GraphResult | null> {
  const place = yield* placeOf(context, params);
  return place ? located(graphAt(place.engine.program, place.file, place.offset, params.stage ?? 'full'), context.workspace.files) : null;
}
