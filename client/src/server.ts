// Owns the language server's process: starts, stops and questions it, and tells the views when its answers may have changed.
// Every start, also after a crash, uses a new language client, so that nothing of the dead connection lingers.
import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { CloseAction, ErrorAction, LanguageClient, RevealOutputChannelOn, TransportKind, WorkDoneProgress } from 'vscode-languageclient/node';
import {
  ClientCommands, Notifications, Requests,
  type AliasesParams, type AliasesResult, type At, type FileStatusParams, type FileStatusResult, type GraphParams, type GraphResult,
  type InitializationOptions, type RelateParams, type RelateResult, type StateParams, type StateResult, type StatusChange,
  type StatusParams, type StatusResult,
} from '../../shared/protocol';
import { SETTINGS_SECTION } from '../../shared/settings';
import type { Report } from './messages';
import { C_DOCUMENTS, parseUri } from './places';

/** A server that crashes this often will do so again: it stays down until the user restarts it. */
const MAX_CRASHES = 5;
const CRASH_WINDOW_MS = 3 * 60_000;

interface Questions {
  aliases: [AliasesParams, AliasesResult | null];
  relate: [RelateParams, RelateResult];
  state: [StateParams, StateResult];
  graph: [GraphParams, GraphResult | null];
  status: [StatusParams, StatusResult];
  fileStatus: [FileStatusParams, FileStatusResult | null];
}

export type ServerState = 'starting' | 'stopped' | StatusChange;

/** Logs its errors without a notification for each: in a run of crashes they would crowd out the one that offers a restart. */
class QuietClient extends LanguageClient {
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}

export class Server {
  private client?: LanguageClient;
  private restarting?: Promise<void>;
  private crashes: number[] = [];
  private current: ServerState = 'starting';
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeState = this.changed.event;

  constructor(private readonly module: string, private readonly log: vscode.LogOutputChannel) {}

  get state(): ServerState {
    return this.current;
  }

  /** It has been asked to start at least once. */
  get wanted(): boolean {
    return this.restarting !== undefined;
  }

  /** Fires when the analysis has caught up with a change. */
  onDidSettle(listener: () => void): vscode.Disposable {
    return this.onDidChangeState(() => typeof this.current === 'object' && this.current.idle && listener());
  }

  restart(): Promise<void> {
    this.restarting = Promise.resolve(this.restarting).then(async () => {
      await this.stop();
      this.client = this.createClient();
      await this.client.start();
    }).catch((error: unknown) => {
      this.log.error(`The server did not start: ${String(error)}`);
      this.enter('stopped');
    });
    return this.restarting;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    this.enter('starting');
    // A server that does not answer the shutdown request in time is killed.
    await client?.dispose().catch((error: unknown) => this.log.warn(`The server did not stop cleanly: ${String(error)}`));
  }

  async ask<Name extends keyof Questions>(name: Name, params: Questions[Name][0], token?: vscode.CancellationToken): Promise<Questions[Name][1]> {
    const client = await this.ready();
    return token ? client.sendRequest(Requests[name], params, token) : client.sendRequest(Requests[name], params);
  }

  async searchWorkspace(at: At, token: vscode.CancellationToken, report: Report): Promise<AliasesResult | null> {
    const workDoneToken = randomUUID();
    const listener = (await this.ready()).onProgress(WorkDoneProgress.type, workDoneToken, (progress) => {
      if (progress.kind !== 'end' && progress.percentage !== undefined) report(progress.percentage, progress.message);
    });
    try {
      return await this.ask('aliases', { ...at, scope: 'workspace', workDoneToken }, token);
    } finally {
      listener.dispose();
    }
  }

  private async ready(): Promise<LanguageClient> {
    await this.restarting;
    if (!this.client || this.current === 'stopped') throw new Error('the server is not running. Run "AliasLens: Restart Server".');
    return this.client;
  }

  private recover(): void {
    this.crashes = [...this.crashes.filter((time) => time > Date.now() - CRASH_WINDOW_MS), Date.now()];
    if (this.crashes.length < MAX_CRASHES) return void this.restart();
    this.crashes = [];
    this.enter('stopped');
    void vscode.window.showErrorMessage('AliasLens: the server keeps crashing, and has been stopped.', 'Restart', 'Show log')
      .then((choice) => (choice === 'Restart' ? this.restart() : choice && this.log.show(true)));
  }

  private enter(state: ServerState): void {
    this.current = state;
    this.changed.fire();
  }

  private createClient(): LanguageClient {
    const client = new QuietClient(SETTINGS_SECTION, 'AliasLens', { module: this.module, args: ['lsp'], transport: TransportKind.stdio }, {
      documentSelector: C_DOCUMENTS,
      outputChannel: this.log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      markdown: { isTrusted: { enabledCommands: Object.values(ClientCommands) } },
      uriConverters: { code2Protocol: (uri) => uri.toString(), protocol2Code: parseUri },
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => {
          // After the client has wound itself up.
          setImmediate(() => client === this.client && this.recover());
          return { action: CloseAction.DoNotRestart, message: 'The server has crashed.', handled: true };
        },
      },
      initializationOptions: { commandLinks: true, statusNotifications: true } satisfies InitializationOptions,
    });
    client.onNotification(Notifications.statusChanged, (status: StatusChange) => {
      if (client === this.client) this.enter(status);
    });
    return client;
  }
}
