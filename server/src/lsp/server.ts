// The language server: declares its capabilities and maps each message to the worker. It analyses nothing itself.
import {
  CodeActionKind, createConnection, DocumentDiagnosticReportKind, DocumentHighlightKind, TextDocumentSyncKind,
  type CancellationToken, type ClientCapabilities, type ServerCapabilities, type TextDocumentContentChangeEvent, type WorkDoneProgressReporter,
} from 'vscode-languageserver/node';
import { version } from '../../../package.json';
import {
  Requests, type AliasesParams, type FileStatusParams, type GraphParams, type RelateParams, type StateParams, type StatusParams,
} from '../../../shared/protocol';
import type { Host } from '../workspace/host';
import type { AliasQuestion } from '../workspace/questions';
import { Announcer } from './announcer';
import { SOURCE } from './diagnostics';
import { renderHover } from './hover';
import { MARKDOWN, PLAIN_TEXT } from './markup';
import { atOf, choiceOf, expect, isPosition, uriOf } from './parameters';
import { Session } from './session';
import { Warnings } from './warnings';

const HIGHLIGHTS = { read: DocumentHighlightKind.Read, write: DocumentHighlightKind.Write, free: DocumentHighlightKind.Write };

function capabilitiesFor({ textDocument }: ClientCapabilities): ServerCapabilities {
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    hoverProvider: true,
    codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
    diagnosticProvider: { identifier: SOURCE, interFileDependencies: true, workspaceDiagnostics: false },
    // The settings are not known yet. A client that allows it gets these two only while `provideReferences` is on.
    referencesProvider: textDocument?.references?.dynamicRegistration ? undefined : { workDoneProgress: true },
    documentHighlightProvider: !textDocument?.documentHighlight?.dynamicRegistration,
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  };
}

function followDocuments(session: Session, warnings: Warnings): void {
  const { connection } = session;
  const isChange = (change: TextDocumentContentChangeEvent) =>
    typeof change.text === 'string' && (!('range' in change) || !change.range || (isPosition(change.range.start) && isPosition(change.range.end)));
  connection.onDidOpenTextDocument((params) => {
    expect(typeof params.textDocument.text === 'string', '"textDocument.text" must be a string.');
    session.change({ kind: 'open', uri: uriOf(params), text: params.textDocument.text });
    warnings.opened(uriOf(params));
  });
  connection.onDidChangeTextDocument((params) => {
    expect(params.contentChanges.every(isChange), 'Each of "contentChanges" must have a "text", and may have a "range".');
    const changes = params.contentChanges.map((change) =>
      ('range' in change && change.range ? { range: change.range, text: change.text } : { text: change.text }));
    session.change({ kind: 'edit', uri: uriOf(params), changes });
    warnings.edited();
  });
  connection.onDidCloseTextDocument((params) => {
    session.change({ kind: 'close', uri: uriOf(params) });
    warnings.closed(uriOf(params));
  });
  connection.onDidSaveTextDocument((params) => session.change({ kind: 'touch', uris: [uriOf(params)] }));
  connection.onDidChangeWatchedFiles(({ changes }) => session.change({ kind: 'touch', uris: changes.map(({ uri }) => String(uri)) }));
}

async function search(session: Session, at: AliasQuestion, token: CancellationToken, reporter: WorkDoneProgressReporter) {
  reporter.begin('Finding aliases', 0);
  try {
    return await session.request('search', at, token, (done, total) => reporter.report(Math.floor((100 * done) / Math.max(1, total))));
  } finally {
    reporter.done();
  }
}

function serveStandardRequests(session: Session, announcer: Announcer, warnings: Warnings): void {
  const { connection } = session;
  connection.onHover(async (params, token) => {
    const at = atOf(params);
    const answer = await session.request('hover', at, token);
    const markup = session.capabilities.textDocument?.hover?.contentFormat?.includes('markdown') ? MARKDOWN : PLAIN_TEXT;
    return answer && renderHover(answer, markup, session.options.commandLinks ? at : undefined);
  });
  connection.languages.diagnostics.on(async (params, token) =>
    ({ kind: DocumentDiagnosticReportKind.Full, items: await warnings.pull(uriOf(params), token) }));
  connection.onCodeAction(async (params, token) => {
    const { only, diagnostics = [] } = params.context ?? {};
    // Editors ask at every move of the cursor and wait for every server, so this one does not make them wait for nothing.
    const worthWaiting = announcer.idle || diagnostics.some(({ source }) => source === SOURCE);
    if (!worthWaiting || (only && !only.includes(CodeActionKind.QuickFix))) return [];
    return warnings.fixes(uriOf(params), params.range, token);
  });
  connection.onReferences(async (params, token, reporter) => {
    const at = atOf(params);
    const result = await search(session, { ...at, asReferences: true }, token, reporter);
    return result && [{ uri: at.textDocument.uri, range: result.range }, ...result.aliases.map(({ location }) => location)];
  });
  connection.onDocumentHighlight(async (params, token) => {
    const at = atOf(params);
    const result = await session.request('aliases', { ...at, scope: 'occurrences', asReferences: true }, token);
    const here = result?.aliases.filter(({ traced, location }) => traced && location.uri === at.textDocument.uri) ?? [];
    return result && [{ range: result.range }, ...here.map(({ location, access }) => ({ range: location.range, kind: access && HIGHLIGHTS[access] }))];
  });
}

function serveCustomRequests(session: Session): void {
  const { connection } = session;
  connection.onRequest(Requests.aliases, (params: AliasesParams, token: CancellationToken) => {
    const at = atOf(params);
    const scope = choiceOf('scope', params.scope, ['function', 'occurrences', 'workspace']);
    if (scope !== 'workspace') return session.request('aliases', { ...at, scope }, token);
    return search(session, at, token, connection.window.attachWorkDoneProgress(params.workDoneToken));
  });
  connection.onRequest(Requests.relate, (params: RelateParams, token: CancellationToken) => {
    const at = atOf(params);
    expect(typeof params.left === 'string' && typeof params.right === 'string', '"left" and "right" must be C expressions, as strings.');
    return session.request('relate', { ...at, left: params.left, right: params.right }, token);
  });
  connection.onRequest(Requests.state, (params: StateParams, token: CancellationToken) => {
    const at = atOf(params);
    const expressions = params.expressions ?? undefined;
    const valid = !expressions || (Array.isArray(expressions) && expressions.every((text) => typeof text === 'string'));
    expect(valid, '"expressions" must be a list of strings.');
    return session.request('state', { ...at, expressions }, token);
  });
  connection.onRequest(Requests.graph, (params: GraphParams, token: CancellationToken) =>
    session.request('graph', { ...atOf(params), stage: choiceOf('stage', params.stage, ['full', 'interface', 'linked']) }, token));
  // Without parameters, the library passes the token first.
  connection.onRequest(Requests.status, (params: StatusParams | null, token?: CancellationToken) =>
    session.request(params?.wait ? 'settle' : 'status', null, token));
  connection.onRequest(Requests.statistics, () => session.request('statistics', { paths: [] }));
  connection.onRequest(Requests.fileStatus, (params: FileStatusParams, token: CancellationToken) =>
    session.request('fileStatus', { uri: uriOf(params) }, token));
}

export function serve(host: Host): void {
  const session = new Session(createConnection(process.stdin, process.stdout), host);
  const warnings = new Warnings(session);
  const announcer = new Announcer(session, warnings);
  const { connection } = session;
  host.onEvent = (event) => announcer.receive(event);
  process.on('unhandledRejection', (reason) => console.error(reason));

  connection.onInitialize((params) => {
    session.initialize(params);
    return { capabilities: capabilitiesFor(session.capabilities), serverInfo: { name: 'AliasLens', version } };
  });
  connection.onInitialized(() => session.initialized());
  connection.onShutdown(() => host.stop());
  followDocuments(session, warnings);
  serveStandardRequests(session, announcer, warnings);
  serveCustomRequests(session);
  connection.listen();
}
