// One client's connection to the worker. Changes and requests reach the worker in the order they came, and none before
// the settings that the client has announced.
import {
  DidChangeConfigurationNotification, DidChangeWatchedFilesNotification, ErrorCodes, LSPErrorCodes, ResponseError, WatchKind,
  type CancellationToken, type ClientCapabilities, type Connection, type InitializeParams,
} from 'vscode-languageserver';
import type { InitializationOptions } from '../../../shared/protocol';
import { SETTINGS_SECTION } from '../../../shared/settings';
import { RequestFailure, type Host, type RequestOptions } from '../workspace/host';
import { pathOfUri, resolvePath, uriOfPath } from '../workspace/paths';
import type { Change, FailureCause, Method, ParamsOf, ResultOf } from '../workspace/service';

/** A client that does not answer for its settings must not stall the server. */
const SETTINGS_PATIENCE_MS = 3000;
/** Creations and deletions come for everything, since a moved folder is reported by its own name only. */
const WATCHERS = [
  { globPattern: '**/*.{c,h,inc,def,inl,json,txt,rsp}' },
  { globPattern: '**/.gitignore' },
  { globPattern: '**/*', kind: WatchKind.Create | WatchKind.Delete },
];

const ERROR_CODES: Record<FailureCause, number> = {
  question: LSPErrorCodes.RequestFailed,
  outdated: LSPErrorCodes.ContentModified,
  cancelled: LSPErrorCodes.RequestCancelled,
  fault: ErrorCodes.InternalError,
};

export class Session {
  capabilities: ClientCapabilities = {};
  options: InitializationOptions = {};
  private folderUris: string[] = [];
  /** From a client that sends its settings instead of being asked. */
  private sentSettings: unknown;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(readonly connection: Connection, readonly host: Host) {}

  initialize({ capabilities, initializationOptions, workspaceFolders, rootUri, rootPath }: InitializeParams): void {
    this.capabilities = capabilities ?? {};
    this.options = (initializationOptions as InitializationOptions | null) ?? {};
    this.sentSettings = this.options.settings;
    const root = rootUri ?? (rootPath ? uriOfPath(resolvePath(rootPath)) : undefined);
    this.folderUris = workspaceFolders?.length ? workspaceFolders.map(({ uri }) => uri) : root ? [root] : [];
    // Nothing may be asked of the client before it says `initialized`.
    if (!this.capabilities.workspace?.configuration) this.configure();
  }

  initialized(): void {
    const { connection } = this;
    const { workspace } = this.capabilities;
    if (workspace?.configuration) this.configure();
    if (workspace?.didChangeConfiguration?.dynamicRegistration) {
      this.unawaited(connection.client.register(DidChangeConfigurationNotification.type, { section: SETTINGS_SECTION }));
    }
    if (workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      this.unawaited(connection.client.register(DidChangeWatchedFilesNotification.type, { watchers: WATCHERS }));
    }
    // Not through `connection.workspace`, which refuses clients that did not declare folders.
    connection.onNotification('workspace/didChangeWorkspaceFolders', ({ event }: { event: Record<'added' | 'removed', { uri: string }[]> }) => {
      const removed = event.removed.map(({ uri }) => pathOfUri(uri));
      this.folderUris = [...this.folderUris.filter((uri) => !removed.includes(pathOfUri(uri))), ...event.added.map(({ uri }) => uri)];
      this.configure();
    });
    connection.onDidChangeConfiguration((params) => {
      this.sentSettings = (params?.settings as Record<string, unknown> | null)?.[SETTINGS_SECTION] ?? this.sentSettings;
      this.configure();
    });
  }

  change(change: Change): void {
    this.unawaited(this.turn.then(() => this.host.change(change)));
  }

  /** Rejects with a `ResponseError`. */
  async request<M extends Method>(
    method: M, params: ParamsOf<M>, token?: CancellationToken, progress?: RequestOptions['progress'],
  ): Promise<ResultOf<M>> {
    const abort = new AbortController();
    const listener = token?.onCancellationRequested(() => abort.abort());
    if (token?.isCancellationRequested) abort.abort();
    try {
      return await this.turn.then(() => this.host.request(method, params, { signal: abort.signal, progress }));
    } catch (error) {
      throw error instanceof RequestFailure ? new ResponseError(ERROR_CODES[error.cause], error.message) : error;
    } finally {
      listener?.dispose();
    }
  }

  /** For what nobody waits for: its failure goes to the log. */
  unawaited(promise: Promise<unknown>): void {
    promise.catch((error: Error) => console.error(error.message));
  }

  private configure(): void {
    const folders = this.folderUris.filter((uri) => pathOfUri(uri) !== undefined);
    const sent = this.sentSettings;
    const apply = (answers: readonly unknown[] | null) => {
      const [general, ...own] = [undefined, ...folders].map((_, index) => answers?.[index] ?? sent);
      const specs = folders.map((uri, index) => ({ path: pathOfUri(uri)!, settings: own[index] }));
      this.host.change({ kind: 'configure', configuration: { settings: general, folders: specs } });
    };
    this.turn = this.turn.then(() => new Promise<void>((resolve) => {
      if (!this.capabilities.workspace?.configuration) return resolve(apply(null));
      const timer = setTimeout(() => resolve(apply(null)), SETTINGS_PATIENCE_MS);
      void this.connection.workspace.getConfiguration([undefined, ...folders].map((scopeUri) => ({ scopeUri, section: SETTINGS_SECTION })))
        .catch(() => null)
        .then((answers) => resolve(apply(answers)))
        .finally(() => clearTimeout(timer));
    }));
  }
}
