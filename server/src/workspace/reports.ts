// The questions about whole files and the whole workspace: warnings, status and statistics.
import type { FileProblem, FileStatusResult, Location, SkippedFunction, StatisticsResult, StatusResult } from '../../../shared/protocol';
import type { Severity } from '../../../shared/settings';
import type { Problem, SourceRange } from '../c/source';
import { RULES } from '../checks/rules';
import type { Warning } from '../checks/warning';
import type { Procedure } from '../program/facts';
import { QueryError } from '../queries/results';
import { describeOptions } from './flags';
import type { ConfigurationProblem } from './folder';
import { located, type Located } from './located';
import { basename, isInside } from './paths';
import { whyUnread, type Context, type Steps } from './questions';
import type { View, Workspace } from './workspace';

export type Finding = Located<Warning> & { severity: Exclude<Severity, 'off'> };

export type Survey = Omit<StatisticsResult, 'milliseconds' | 'sizes'>;

interface InFile { uri: string }

const startOf = (file: string): SourceRange => ({ file, start: 0, end: 0 });

function viewOf(workspace: Workspace, uri: string): View | undefined {
  const path = workspace.files.pathOf(uri);
  return path === undefined ? undefined : workspace.view(path);
}

function* findingsIn(workspace: Workspace, { engine, file, unit }: View, hasty = false): Steps<Finding[]> {
  const project = workspace.project!;
  const { rules } = project.folderOf(unit.path).settings;
  const allowed: Partial<Record<Warning['rule'], Severity>> = project.flagsFor(unit.path).flags.punning ? { 'strict-aliasing': 'off' } : {};
  return (yield* engine.checker.warnings(file, { hasty })).flatMap((warning) => {
    const severity = rules[warning.rule] ?? allowed[warning.rule] ?? RULES[warning.rule].severity;
    return severity === 'off' ? [] : [{ ...located(warning, workspace.files), severity }];
  });
}

/** `hasty`: only the functions that can see the last edits are checked again, which nearly always gives the same list. */
export function* warnings({ workspace }: Context, { uri, hasty }: InFile & { hasty?: boolean }): Steps<Finding[]> {
  const view = viewOf(workspace, uri);
  return view ? yield* findingsIn(workspace, view, hasty) : [];
}

/** The warnings of every file at or under `paths` that holds analysed code. */
export function* check({ workspace, progress }: Context, { paths }: { paths: string[] }): Steps<Finding[]> {
  const holders = workspace.allEngines().flatMap(({ program }) => program.functions().map(({ placed }) => placed.source.range.file));
  const chosen = [...new Set(holders)].filter((file) => isUnder(workspace, paths, file)).sort();
  const byReal = [...new Map(chosen.map((file) => [workspace.files.real(file), file])).values()];
  const findings: Finding[] = [];
  for (const [done, file] of byReal.entries()) {
    progress(done, byReal.length);
    findings.push(...(yield* findingsIn(workspace, workspace.view(file)!)));
  }
  return findings;
}

/** No paths means everything. */
function isUnder({ files }: Workspace, paths: readonly string[], file: string): boolean {
  return paths.length === 0 || paths.some((path) => isInside(path, file) || isInside(files.real(path), files.real(file)));
}

function skippedFunctions(workspace: Workspace): SkippedFunction<SourceRange>[] {
  const refused = [...workspace.refusals].sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([path, { reason }]) => ({ name: basename(path), location: startOf(path), reason }));
  return [...workspace.allEngines().flatMap(({ program }) => program.skipped()), ...refused];
}

function analysedFunctions(workspace: Workspace): Procedure[] {
  const functions = workspace.allEngines().flatMap(({ program }) => program.functions());
  return functions.filter(({ definition, failure }) => failure === undefined && definition.kind === 'function' && definition.skipped === undefined);
}

export function status(workspace: Workspace, idle: boolean): StatusResult {
  const engines = workspace.allEngines();
  return {
    idle,
    files: engines.reduce((sum, { units }) => sum + units.length, 0),
    functions: analysedFunctions(workspace).length,
    skipped: located(skippedFunctions(workspace), workspace.files),
    lastChange: workspace.lastChange,
  };
}

export function configurationProblems(workspace: Workspace): ConfigurationProblem[] {
  const { project, failure } = workspace;
  const gaps = project?.gaps.map((message) => ({ message, fatal: false })) ?? [];
  return [...(project?.problems ?? []), ...gaps, ...(failure === undefined ? [] : [{ message: failure, fatal: true }])];
}

function problemsOf(workspace: Workspace, units: readonly View['unit'][]): FileProblem[] {
  const project = workspace.project!;
  const seen = new Set<string>();
  const isNew = ({ location, message }: Problem) => seen.size < seen.add(`${location.file} ${location.start} ${message}`).size;
  const problems: FileProblem<SourceRange>[] = [
    ...configurationProblems(workspace).map(({ message, file }) =>
      ({ kind: 'configuration' as const, message, location: file === undefined ? undefined : startOf(file) })),
    ...units.flatMap((unit) => unit.problems.filter(isNew).map((problem) => ({
      ...problem,
      includePath: problem.header === undefined ? undefined : project.folderOf(unit.path).includePathFor(problem.header, unit.path),
    }))),
  ];
  return located(problems, workspace.files);
}

export function fileStatus({ workspace }: Context, { uri }: InFile): FileStatusResult | null {
  const { files, project } = workspace;
  const path = files.pathOf(uri);
  const view = viewOf(workspace, uri);
  if (path === undefined || !project || !(view || files.names(path).some((name) => workspace.refusals.has(name)))) return null;
  const source = view?.unit.path ?? path;
  const { options, origin, originPath } = project.flagsFor(source);
  return {
    flags: describeOptions(options),
    origin,
    originUri: originPath && files.uriOf(originPath),
    readThrough: view && view.file !== source ? files.uriOf(source) : undefined,
    problems: problemsOf(workspace, view ? [view.unit] : []),
    skipped: located(skippedFunctions(workspace).filter(({ location }) => files.real(location.file) === files.real(path)), files),
  };
}

/** What was analysed at or under `paths`, and what stood in the way. */
export function survey({ workspace }: Context, { paths }: { paths: string[] }): Survey {
  const engines = workspace.allEngines();
  const units = engines.flatMap((engine) => engine.units)
    .filter((unit) => isUnder(workspace, paths, unit.path) || paths.some((path) => unit.dependencies.has(path)));
  const chosen = new Set(units);
  const skipped = skippedFunctions(workspace).filter(({ location }) => isUnder(workspace, paths, location.file));
  const lineCount = (file: string) => workspace.files.locate({ file, start: 0, end: Infinity }).range.end.line;
  return {
    files: units.length,
    lines: units.reduce((sum, unit) => sum + lineCount(unit.path), 0),
    functions: analysedFunctions(workspace).filter(({ unit }) => chosen.has(unit)).length,
    skipped: located(skipped, workspace.files),
    problems: problemsOf(workspace, units),
  };
}

export function statistics(context: Context, params: { paths: string[] }): StatisticsResult {
  const { workspace } = context;
  return { ...survey(context, params), milliseconds: workspace.milliseconds, sizes: workspace.allEngines()[0]?.program.statistics() ?? {} };
}

/** Where the definition of the function `name` starts. */
export function findFunction({ workspace }: Context, { uri, name }: InFile & { name: string }): Location {
  const view = viewOf(workspace, uri);
  if (!view) throw new QueryError(whyUnread(workspace, uri));
  const functions = view.engine.program.proceduresIn(view.file).filter(({ placed }) => placed.definition.kind === 'function');
  const found = functions.find((procedure) => procedure.name === name);
  if (found) return workspace.files.locate(found.placed.source.range);
  const elsewhere = view.engine.program.functions().find((procedure) => procedure.name === name);
  const hint = elsewhere ? `; it is in ${elsewhere.placed.source.range.file}` : '';
  throw new QueryError(`${basename(view.file)} defines no function ${name}${hint}.`);
}
