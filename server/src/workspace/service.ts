// The worker's side of the conversation: takes changes and requests as messages, and posts answers and progress.
import type { TextDocumentContentChangeEvent } from 'vscode-languageserver-textdocument';
import type { At, StatusChange, StatusResult } from '../../../shared/protocol';
import { QueryError } from '../queries/results';
import type { ConfigurationProblem } from './folder';
import { pathOfUri } from './paths';
import type { Configuration, Project } from './project';
import { aliases, graph, hover, relate, state, type AliasQuestion, type Context, type Steps } from './questions';
import { check, configurationProblems, fileStatus, findFunction, statistics, status, survey, warnings } from './reports';
import { Scheduler, type Job, type Urgency } from './scheduler';
import { reportFault, Workspace, type Environment } from './workspace';

/** The disk is polled while idle and before requests, within these shares of the time. */
const POLL_SHARE = { idle: 1 / 200, beforeRequest: 1 / 30 };
const POLL_INTERVAL_MS = 1000;
const PROGRESS_INTERVAL_MS = 100;

const inOneStep = <Params, Result>(answer: (context: Context, params: Params) => Result) =>
  function* (context: Context, params: Params): Steps<Result> {
    yield;
    return answer(context, params);
  };

const ask = <Params, Result>(urgency: Urgency, run: (context: Context, params: Params) => Steps<Result>) => ({ urgency, run });

const REQUESTS = {
  hover: ask('hover', hover),
  aliases: ask('prompt', aliases),
  relate: ask('prompt', relate),
  state: ask('prompt', state),
  graph: ask('prompt', graph),
  search: ask('settled', (context, question: AliasQuestion) => aliases(context, { ...question, scope: 'workspace' })),
  settle: ask('settled', inOneStep<null, StatusResult>(({ workspace }) => status(workspace, true))),
  check: ask('settled', check),
  survey: ask('settled', inOneStep(survey)),
  statistics: ask('settled', inOneStep(statistics)),
  findFunction: ask('settled', inOneStep(findFunction)),
  fileStatus: ask('settled', inOneStep(fileStatus)),
  warnings: ask('background', warnings),
  recheck: ask('spare', warnings),
};

/** `status` is answered at once, whatever is under way. */
export type Method = keyof typeof REQUESTS | 'status';
export type ParamsOf<M extends Method> = M extends keyof typeof REQUESTS ? Parameters<(typeof REQUESTS)[M]['run']>[1] : null;
export type ResultOf<M extends Method> = M extends keyof typeof REQUESTS
  ? (ReturnType<(typeof REQUESTS)[M]['run']> extends Steps<infer Result> ? Result : never)
  : StatusResult;

export type Change =
  | { kind: 'configure'; configuration: Configuration }
  | { kind: 'open'; uri: string; text: string }
  | { kind: 'edit'; uri: string; changes: TextDocumentContentChangeEvent[] }
  | { kind: 'close'; uri: string }
  | { kind: 'touch'; uris: string[] };

export type ToWorker = Change | { kind: 'request'; id: number; method: Method; params: unknown } | { kind: 'cancel'; id: number };

/** `question`: the user can mend it. `outdated`: its file changed before the answer was ready. `fault`: ours. */
export type FailureCause = 'question' | 'outdated' | 'cancelled' | 'fault';

export type WorkerEvent =
  | { kind: 'status'; status: StatusChange }
  | { kind: 'configured'; problems: ConfigurationProblem[]; provideReferences: boolean }
  | { kind: 'log'; message: string };

export type FromWorker =
  | WorkerEvent
  | { kind: 'answer'; id: number; result: unknown }
  | { kind: 'failure'; id: number; cause: FailureCause; message: string }
  | { kind: 'progress'; id: number; done: number; total: number };

export class Service {
  private readonly scheduler: Scheduler;
  private readonly pending = new Map<number, { job: Job; searchedUri?: string }>();
  private lastPoll = { at: 0, cost: 0 };
  private announced: { revision: number; busyAt: number; project?: Project; failure?: string } = { revision: 0, busyAt: 0 };

  private constructor(
    private readonly workspace: Workspace,
    private readonly environment: Environment,
    private readonly post: (message: FromWorker) => void,
  ) {
    this.scheduler = new Scheduler(workspace, { sliced: () => this.announce(), fault: (error) => reportFault(environment, error) });
  }

  static async create(environment: Omit<Environment, 'log'>, post: (message: FromWorker) => void): Promise<Service> {
    const complete = { ...environment, log: (message: string) => post({ kind: 'log', message }) };
    return new Service(await Workspace.create(complete), complete, post);
  }

  /** Follows the disk, for clients that cannot and for files that they do not watch. */
  watch(): void {
    setInterval(() => this.pollWithin(POLL_SHARE.idle), POLL_INTERVAL_MS);
  }

  receive(message: ToWorker): void {
    if (message.kind === 'request') this.request(message.id, message.method, message.params);
    else if (message.kind === 'cancel') this.drop(message.id, 'cancelled', 'The request was cancelled.');
    else this.scheduler.submit(() => this.apply(message));
  }

  private apply(change: Change): void {
    const { workspace } = this;
    this.environment.monitor.begin({ kind: 'other' });
    switch (change.kind) {
      case 'configure': return workspace.configure(change.configuration);
      case 'open': return workspace.open(change.uri, change.text);
      case 'close': return workspace.close(change.uri);
      case 'touch': return workspace.poll(change.uris.flatMap((uri) => pathOfUri(uri) ?? []));
      case 'edit':
        for (const [id, { job, searchedUri }] of this.pending) {
          if (searchedUri === change.uri && this.scheduler.hasAdmitted(job)) this.drop(id, 'outdated', 'The file changed during the search.');
        }
        return workspace.noteChanges(workspace.files.edit(change.uri, change.changes));
    }
  }

  private request(id: number, method: Method, params: unknown): void {
    const { workspace, environment } = this;
    if (method === 'status') return this.post({ kind: 'answer', id, result: status(workspace, this.scheduler.idle) });
    // References that are switched off do not wait for the workspace.
    const refused = method === 'search' && (params as AliasQuestion).asReferences && workspace.project?.providesReferences() === false;
    if (refused && workspace.isLoadingMuch()) return this.post({ kind: 'answer', id, result: null });
    this.pollWithin(method === 'settle' ? Infinity : POLL_SHARE.beforeRequest);
    const { urgency, run } = REQUESTS[method] as ReturnType<typeof ask<unknown, unknown>>;
    const finish = (message: FromWorker) => this.pending.delete(id) && this.post(message);
    let reportedAt = -Infinity;
    const progress = (done: number, total: number) => {
      if (performance.now() - reportedAt < PROGRESS_INTERVAL_MS) return;
      reportedAt = performance.now();
      if (urgency === 'settled') this.post({ kind: 'progress', id, done, total });
    };
    const job: Job = {
      urgency,
      *start(settled) {
        const result = yield* environment.monitor.during({ kind: 'request', id }, run({ workspace, settled, progress }, params));
        finish({ kind: 'answer', id, result });
      },
      fail(error) {
        if (error instanceof QueryError) finish({ kind: 'failure', id, cause: 'question', message: error.message });
        else finish({ kind: 'failure', id, cause: 'fault', message: reportFault(environment, error) });
      },
    };
    this.pending.set(id, { job, searchedUri: method === 'search' ? (params as At).textDocument.uri : undefined });
    this.scheduler.submit(job);
  }

  private drop(id: number, cause: FailureCause, message: string): void {
    const request = this.pending.get(id);
    if (!request) return;
    this.pending.delete(id);
    this.scheduler.cancel(request.job);
    this.post({ kind: 'failure', id, cause, message });
  }

  private pollWithin(share: number): void {
    if (share !== Infinity && (performance.now() - this.lastPoll.at) * share < this.lastPoll.cost) return;
    this.lastPoll.at = performance.now();
    this.scheduler.submit(() => {
      const started = performance.now();
      this.workspace.poll();
      this.lastPoll = { at: performance.now(), cost: performance.now() - started };
    });
  }

  private announce(): void {
    const { workspace, announced } = this;
    this.environment.monitor.beat();
    const { project, failure } = workspace;
    if (project && (project !== announced.project || failure !== announced.failure)) {
      Object.assign(announced, { project, failure });
      this.post({ kind: 'configured', problems: configurationProblems(workspace), provideReferences: project.providesReferences() });
    }
    if (announced.revision === workspace.revision) return;
    const idle = !this.scheduler.updating;
    if (!idle && performance.now() - announced.busyAt < PROGRESS_INTERVAL_MS) return;
    Object.assign(announced, idle ? { revision: workspace.revision, busyAt: 0 } : { busyAt: performance.now() });
    this.post({ kind: 'status', status: { idle, ...workspace.progress } });
  }
}
