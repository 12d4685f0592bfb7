// What each command does: load the project in the worker, ask one question, print the answer.
import { toDot } from '../../../shared/graph/dot';
import { toFig } from '../../../shared/graph/fig';
import type { GraphStage } from '../../../shared/protocol';
import type { Settings } from '../../../shared/settings';
import { FileStore } from '../workspace/file-store';
import type { ConfigurationProblem } from '../workspace/folder';
import type { Host } from '../workspace/host';
import { resolvePath, uriOfPath } from '../workspace/paths';
import type { Survey } from '../workspace/reports';
import { counted, describeProgress } from '../workspace/wording';
import { existingPath, findRoot, isFolder, parseFunction, parsePlace, UsageError } from './arguments';
import { toSarif } from './sarif';
import { asJson, fileName, print, printNote, showProgress } from './terminal';
import { aliasesText, findingsText, problemText, relateText, skippedText, stateText, statisticsText, surveyText } from './text';

/** `aliaslens stats` lists the rest. */
const MAX_NOTES = 8;

export interface Options {
  format: string;
  root?: string;
  I?: string[];
  D?: string[];
  compileCommands?: string;
  workspace?: boolean;
  stage?: GraphStage;
}

export class Actions {
  private readonly files = new FileStore();

  constructor(private readonly host: Host, private readonly options: Options) {}

  async aliases(place: string): Promise<void> {
    const { path, ...at } = parsePlace(place, this.files, 'required');
    await this.load([path]);
    const progress = (done: number, total: number) => showProgress(`Searching function ${done} of ${total}`);
    const result = await this.host.request(this.options.workspace ? 'search' : 'aliases', at, { progress });
    const inactive = !result && (await this.host.request('hover', at))?.kind === 'inactive';
    const nothing = inactive ? `${place} is left out by #if with the current flags.` : `There is no pointer expression at ${place}.`;
    this.print(result, () => (result ? aliasesText(result) : nothing));
  }

  async relate(place: string, left: string, right: string): Promise<void> {
    const { path, ...at } = parsePlace(place, this.files, 'optional');
    await this.load([path]);
    const result = await this.host.request('relate', { ...at, left, right });
    this.print(result, () => relateText(result, left, right));
  }

  async state(place: string, expressions: string[]): Promise<void> {
    const { path, ...at } = parsePlace(place, this.files, 'optional');
    await this.load([path]);
    const result = await this.host.request('state', { ...at, expressions: expressions.length > 0 ? expressions : undefined });
    this.print(result, () => stateText(result));
  }

  async graph(target: string): Promise<void> {
    const { path, name } = parseFunction(target, this.files);
    await this.load([path]);
    const { uri, range } = await this.host.request('findFunction', { uri: uriOfPath(path), name });
    const graph = await this.host.request('graph', { textDocument: { uri }, position: range.start, stage: this.options.stage });
    if (!graph) throw new UsageError(`${name} has no graph`);
    if (this.options.format === 'svg') print((await import('../../../shared/graph/svg')).toSvg(graph));
    else if (this.options.format === 'dot') print(toDot(graph));
    else this.print(graph, () => toFig(graph, (location) => `${fileName(location.uri)}:${location.range.start.line + 1}`));
  }

  async check(written: string[]): Promise<void> {
    const paths = this.paths(written);
    const root = await this.load(paths);
    const survey = this.nonEmpty(await this.host.request('survey', { paths }), paths);
    const progress = (done: number, total: number) => showProgress(`Checking file ${done + 1} of ${total}`);
    const warnings = await this.host.request('check', { paths }, { progress });
    if (this.options.format === 'sarif') print(JSON.stringify(toSarif(warnings, survey, root), null, 2));
    else this.print({ warnings, ...survey }, () => findingsText(warnings, this.files));

    if (this.options.format === 'text') {
      const notes = [...survey.problems.filter(({ kind }) => kind !== 'configuration').map(problemText), ...survey.skipped.map(skippedText)];
      for (const note of notes.slice(0, MAX_NOTES)) printNote(note);
      if (notes.length > MAX_NOTES) printNote(`${notes.length - MAX_NOTES} more such notes; "aliaslens stats" lists them`);
      printNote(`${warnings.length === 0 ? 'no warnings' : counted(warnings.length, 'warning')}; checked ${surveyText(survey)}`);
    }
    if (warnings.some(({ severity }) => severity === 'error' || severity === 'warning')) process.exitCode = 1;
  }

  async stats(written: string | undefined): Promise<void> {
    const paths = this.paths(written === undefined ? [] : [written]);
    await this.load(paths);
    const statistics = this.nonEmpty(await this.host.request('statistics', { paths }), paths);
    this.print(statistics, () => statisticsText(statistics));
  }

  private paths(written: readonly string[]): string[] {
    return (written.length > 0 ? written : [this.options.root ?? '.']).map((path) => existingPath(path, this.files, 'either'));
  }

  private nonEmpty<Result extends Survey>(survey: Result, paths: readonly string[]): Result {
    if (survey.files > 0) return survey;
    if (survey.skipped.length > 0) throw new UsageError(survey.skipped.map(skippedText).join('\n'));
    throw new UsageError(`no C files in ${paths.join(', ')} (those that .gitignore or the "exclude" setting names are left out)`);
  }

  private print(result: unknown, asText: () => string): void {
    print(this.options.format === 'json' ? asJson(result) : asText());
  }

  /** Analyses the project around `paths`, and returns its root. */
  private async load(paths: readonly string[]): Promise<string> {
    const { host, options, files } = this;
    const { root, shallow } = options.root === undefined
      ? findRoot(paths, files)
      : { root: existingPath(options.root, files, 'folder'), shallow: false };
    const settings: Partial<Settings> = {
      includePaths: options.I?.map((folder) => resolvePath(folder)),
      defines: options.D,
      compileCommands: options.compileCommands && existingPath(options.compileCommands, files, 'either'),
      exclude: shallow ? ['/*/**/*.c'] : [],
    };
    let problems: ConfigurationProblem[] = [];
    host.onEvent = (event) => {
      if (event.kind === 'log') printNote(event.message);
      else if (event.kind === 'configured') problems = event.problems;
      else showProgress(describeProgress(event.status));
    };
    host.change({ kind: 'configure', configuration: { folders: [{ path: root, settings }], settings } });
    for (const path of paths) if (!isFolder(path)) host.change({ kind: 'open', uri: uriOfPath(path), text: files.read(path)! });
    await host.request('settle', null);

    const fatal = problems.filter((problem) => problem.fatal);
    if (fatal.length > 0) throw new UsageError(fatal.map(({ message }) => message).join('\n'));
    for (const { message } of problems) printNote(message);
    return root;
  }
}
