// What the server tells the client unasked: progress, status, and problems with the set-up.
import {
  DocumentHighlightRequest, MessageType, ReferencesRequest, ShowMessageNotification,
  type Disposable, type WorkDoneProgressServerReporter,
} from 'vscode-languageserver';
import { Notifications, type StatusChange } from '../../../shared/protocol';
import type { WorkerEvent } from '../workspace/service';
import { describeProgress } from '../workspace/wording';
import type { Session } from './session';
import type { Warnings } from './warnings';

/** Shorter work shows no progress: it would flicker with every keystroke. */
const PROGRESS_DELAY_MS = 400;

export class Announcer {
  idle = false;
  private providesReferences = false;
  private busySince?: number;
  private progress?: Promise<WorkDoneProgressServerReporter>;
  private shownProblems = new Set<string>();
  private registrations: Promise<Disposable>[] = [];

  constructor(private readonly session: Session, private readonly warnings: Warnings) {}

  receive(event: WorkerEvent): void {
    const { connection } = this.session;
    if (event.kind === 'log') return connection.console.error(event.message);
    if (event.kind === 'status') return this.statusChanged(event.status);
    for (const { message, fatal } of event.problems.filter((problem) => !this.shownProblems.has(problem.message))) {
      const shown = { type: MessageType.Warning, message: `AliasLens: ${message}` } as const;
      if (fatal) this.session.unawaited(connection.sendNotification(ShowMessageNotification.type, shown));
      else connection.console.warn(message);
    }
    this.shownProblems = new Set(event.problems.map(({ message }) => message));
    if (event.provideReferences !== this.providesReferences) this.provideReferences(event.provideReferences);
  }

  private statusChanged(status: StatusChange): void {
    const { session } = this;
    this.idle = status.idle;
    if (session.options.statusNotifications) session.unawaited(session.connection.sendNotification(Notifications.statusChanged, status));
    this.showProgress(status);
    if (status.idle) this.warnings.outdated();
  }

  private showProgress(status: StatusChange): void {
    const { idle, done, total } = status;
    const { session } = this;
    if (idle) {
      if (this.progress) session.unawaited(this.progress.then((reporter) => reporter.done()));
      this.progress = this.busySince = undefined;
      return;
    }
    this.busySince ??= performance.now();
    if (performance.now() - this.busySince < PROGRESS_DELAY_MS || !session.capabilities.window?.workDoneProgress) return;
    this.progress ??= session.connection.window.createWorkDoneProgress().then((reporter) => (reporter.begin('AliasLens', 0), reporter));
    // Linking counts as one more file.
    session.unawaited(this.progress.then((reporter) => reporter.report(Math.floor((100 * done) / (total + 1)), describeProgress(status))));
  }

  private provideReferences(on: boolean): void {
    const { session } = this;
    this.providesReferences = on;
    for (const registration of this.registrations) session.unawaited(registration.then((registered) => registered.dispose()));
    const { references, documentHighlight } = session.capabilities.textDocument ?? {};
    const { client } = session.connection;
    this.registrations = [
      ...(on && references?.dynamicRegistration ? [client.register(ReferencesRequest.type, { documentSelector: null })] : []),
      ...(on && documentHighlight?.dynamicRegistration ? [client.register(DocumentHighlightRequest.type, { documentSelector: null })] : []),
    ];
    for (const registration of this.registrations) session.unawaited(registration);
  }
}
