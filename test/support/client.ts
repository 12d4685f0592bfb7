// Drives the bundled language server over stdio, for tests and benchmarks.
import { spawn, type ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  createMessageConnection, StreamMessageReader, StreamMessageWriter,
  type CancellationToken, type ClientCapabilities, type Diagnostic, type InitializeResult, type MarkupContent, type MessageConnection,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Requests, type At, type InitializationOptions, type RelateResult, type StatusResult } from '../../shared/protocol';

export const COMMAND = path.resolve(__dirname, '../../dist/aliaslens.js');

export interface ClientOptions {
  readonly capabilities?: ClientCapabilities;
  readonly initializationOptions?: InitializationOptions;
  readonly nodeArguments?: readonly string[];
}

export interface Message { readonly method: string; readonly params: unknown }

const USUAL_CAPABILITIES: ClientCapabilities = { textDocument: { hover: { contentFormat: ['markdown'] }, diagnostic: {} } };

/** Files are named by absolute path, by path from the first folder, or by URI. */
export class Client {
  /** Every request and notification from the server. */
  received: Message[] = [];
  /** The answer to `workspace/configuration`. */
  settings: unknown = null;
  initializeResult!: InitializeResult;
  readonly process: ChildProcess;
  private readonly connection: MessageConnection;
  private readonly documents = new Map<string, TextDocument>();
  private onMessage = () => {};

  constructor(private folders: readonly string[], private readonly options: ClientOptions = {}) {
    this.process = spawn(process.execPath, [...(options.nodeArguments ?? []), COMMAND, 'lsp', '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
    this.connection = createMessageConnection(new StreamMessageReader(this.process.stdout!), new StreamMessageWriter(this.process.stdin!));
    const record = (method: string, params: unknown) => {
      this.received.push({ method, params });
      this.onMessage();
    };
    this.connection.onNotification(record);
    this.connection.onUnhandledProgress((params) => record('$/progress', params));
    this.connection.onRequest((method, params) => {
      record(method, params);
      return method === 'workspace/configuration' ? (params as { items: unknown[] }).items.map(() => this.settings) : null;
    });
    this.process.on('exit', () => this.connection.dispose());
    this.connection.listen();
  }

  async initialize(): Promise<this> {
    this.initializeResult = await this.request('initialize', {
      processId: process.pid,
      rootUri: null,
      workspaceFolders: this.describe(this.folders),
      capabilities: this.options.capabilities ?? USUAL_CAPABILITIES,
      initializationOptions: this.options.initializationOptions,
    });
    this.notify('initialized', {});
    return this;
  }

  /** Closes every file and replaces the workspace folders. */
  switchTo(folders: readonly string[]): void {
    for (const uri of [...this.documents.keys()]) this.close(uri);
    const event = { removed: this.describe(this.folders), added: this.describe(folders) };
    this.folders = folders;
    this.notify('workspace/didChangeWorkspaceFolders', { event });
  }

  uri(file: string): string {
    return /^\w\w+:/.test(file) ? file : pathToFileURL(path.resolve(this.folders[0] ?? '.', file)).href;
  }

  request<Result>(method: string, params: object, token?: CancellationToken): Promise<Result> {
    return token ? this.connection.sendRequest(method, params, token) : this.connection.sendRequest(method, params);
  }

  notify(method: string, params: object): void {
    void this.connection.sendNotification(method, params).catch(() => undefined);
  }

  /** The parameters of the next message, or of one already received, that has this method and passes the test. */
  async take<Params>(method: string, test: (params: Params) => boolean = () => true): Promise<Params> {
    for (;;) {
      const index = this.received.findIndex((message) => message.method === method && test(message.params as Params));
      if (index >= 0) return this.received.splice(index, 1)[0].params as Params;
      await new Promise<void>((resolve) => (this.onMessage = resolve));
    }
  }

  open(file: string, text = this.text(file)): void {
    this.documents.set(this.uri(file), TextDocument.create(this.uri(file), 'c', 1, text));
    this.notify('textDocument/didOpen', { textDocument: { uri: this.uri(file), languageId: 'c', version: 1, text } });
  }

  close(file: string): void {
    this.documents.delete(this.uri(file));
    this.notify('textDocument/didClose', { textDocument: { uri: this.uri(file) } });
  }

  text(file: string): string {
    return this.document(file).getText();
  }

  splice(file: string, start: number, end: number, text: string): void {
    const document = this.document(file);
    const contentChanges = [{ range: { start: document.positionAt(start), end: document.positionAt(end) }, text }];
    TextDocument.update(document, contentChanges, document.version + 1);
    this.notify('textDocument/didChange', { textDocument: { uri: document.uri, version: document.version }, contentChanges });
  }

  replace(file: string, before: string, after: string): void {
    const start = this.offsetOf(file, before);
    this.splice(file, start, start + before.length, after);
  }

  /** `where` is an offset, or the text that starts there. */
  at(file: string, where: number | string): At {
    const document = this.document(file);
    return { textDocument: { uri: document.uri }, position: document.positionAt(typeof where === 'string' ? this.offsetOf(file, where) : where) };
  }

  async hover(file: string, where: number | string): Promise<string | undefined> {
    return (await this.request<{ contents: MarkupContent } | null>('textDocument/hover', this.at(file, where)))?.contents.value;
  }

  async verdict(file: string, where: number | string, left: string, right: string): Promise<RelateResult['verdict']> {
    return (await this.request<RelateResult>(Requests.relate, { ...this.at(file, where), left, right })).verdict;
  }

  async diagnostics(file: string): Promise<Diagnostic[]> {
    return (await this.request<{ items: Diagnostic[] }>('textDocument/diagnostic', { textDocument: { uri: this.uri(file) } })).items;
  }

  settled(): Promise<StatusResult> {
    return this.request(Requests.status, { wait: true });
  }

  /** Shuts the server down as the protocol has it, and returns its exit code. */
  async stop(): Promise<number | null> {
    if (this.process.exitCode !== null || this.process.signalCode !== null) return this.process.exitCode;
    const exit = new Promise<number | null>((resolve) => this.process.on('exit', resolve));
    await this.connection.sendRequest('shutdown').catch(() => this.process.kill());
    await this.connection.sendNotification('exit').catch(() => undefined);
    return exit;
  }

  private describe(folders: readonly string[]): { uri: string; name: string }[] {
    return folders.map((folder) => ({ uri: this.uri(folder), name: path.basename(folder) }));
  }

  private offsetOf(file: string, text: string): number {
    const offset = this.text(file).indexOf(text);
    if (offset < 0) throw new Error(`${file} does not hold "${text}"`);
    return offset;
  }

  private document(file: string): TextDocument {
    const uri = this.uri(file);
    return this.documents.get(uri) ?? TextDocument.create(uri, 'c', 0, fs.readFileSync(new URL(uri), 'utf8'));
  }
}
