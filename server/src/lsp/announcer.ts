// What the server tells the client unasked: progress, status, problems with the set-up, and warnings that may have changed.
import {
  CancellationTokenSource, DocumentHighlightRequest, MessageType, ReferencesRequest, ShowMessageNotification,
  type Disposable, type WorkDoneProgressServerReporter,
} from 'vscode-languageserver';
import { Notifications, type StatusChange } from '../../../shared/protocol';
import type { WorkerEvent } from '../workspace/service';
import { toDiagnostic } from './diagnostics';
import type { Session } from './session';

/** Shorter work shows no progress: it would flicker with every keystroke. */
const PROGRESS_DELAY_MS = 400;
/** A client that pulls diagnostics is asked to pull again once per pause in typing. */
const REFRESH_DELAY_MS = 250;

export class Announcer {
  idle = false;
  private providesReferences = false;
  private busySince?: number;
  private progress?: Promise<WorkDoneProgressServerReporter>;
  private refreshTimer?: NodeJS.Timeout;
  private shownProblems = new Set<string>();
  private registrations: Promise<Disposable>[] = [];
  private readonly publishing = new Map<string, CancellationTokenSource>();

  constructor(private readonly session: Session, private readonly rulesUri: string) {}

  receive(event: WorkerEvent): void {
    const { connection } = this.session;
    if (event.kind === 'log') return connection.console.error(event.message);
    if (event.kind === 'status') return this.statusChanged(event.status);
    for (const { message, fatal } of event.problems.filter((problem) => !this.shownProblems.has(problem.message))) {
      if (fatal) this.session.unawaited(connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message: `AliasLens: ${message}` }));
      else connection.console.warn(message);
    }
    this.shownProblems = new Set(event.problems.map(({ message }) => message));
    if (event.provideReferences !== this.providesReferences) this.provideReferences(event.provideReferences);
  }

  /** Sends the warnings of an open file to a client that does not pull them. */
  publish(uri: string): void {
    if (this.session.capabilities.textDocument?.diagnostic) return;
    this.publishing.get(uri)?.cancel();
    const source = new CancellationTokenSource();
    this.publishing.set(uri, source);
    this.session.request('warnings', { uri }, source.token).then((findings) => {
      if (!source.token.isCancellationRequested) this.send(uri, findings.map((finding) => toDiagnostic(finding, this.rulesUri)));
    }, () => undefined);
  }

  retract(uri: string): void {
    this.publishing.get(uri)?.cancel();
    if (this.publishing.delete(uri)) this.send(uri, []);
  }

  private send(uri: string, diagnostics: ReturnType<typeof toDiagnostic>[]): void {
    this.session.unawaited(this.session.connection.sendDiagnostics({ uri, diagnostics }));
  }

  private statusChanged(status: StatusChange): void {
    const { session } = this;
    this.idle = status.idle;
    if (session.options.statusNotifications) session.unawaited(session.connection.sendNotification(Notifications.statusChanged, status));
    this.showProgress(status);
    clearTimeout(this.refreshTimer);
    if (!status.idle) return;
    for (const uri of this.publishing.keys()) this.publish(uri);
    if (!session.capabilities.workspace?.diagnostics?.refreshSupport) return;
    this.refreshTimer = setTimeout(() => session.unawaited(session.connection.sendRequest('workspace/diagnostic/refresh')), REFRESH_DELAY_MS);
  }

  private showProgress({ idle, done, total }: StatusChange): void {
    const { session } = this;
    if (idle) {
      if (this.progress) session.unawaited(this.progress.then((reporter) => reporter.done()));
      this.progress = this.busySince = undefined;
      return;
    }
    this.busySince ??= performance.now();
    if (performance.now() - this.busySince < PROGRESS_DELAY_MS || !session.capabilities.window?.workDoneProgress) return;
    this.progress ??= session.connection.window.createWorkDoneProgress().then((reporter) => (reporter.begin('AliasLens', 0), reporter));
    const message = done < total ? `reading file ${done + 1} of ${total}` : 'linking';
    // Linking counts as one more file.
    session.unawaited(this.progress.then((reporter) => reporter.report(Math.floor((100 * done) / (total + 1)), message)));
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
