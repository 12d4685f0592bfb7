// Show Interface Graph: a panel beside the editor that follows the cursor and every edit. The drawing is done in webview/.
import * as vscode from 'vscode';
import type { At, GraphResult, GraphStage } from '../../shared/protocol';
import { NOT_IN_A_FUNCTION, type GraphText } from './graph-text';
import { reportFailure } from './messages';
import { cursor, isC, reveal } from './places';
import { Refresher } from './refresher';
import type { Server } from './server';
import type { FromPage, ToPage } from './webview/messages';
import { page } from './webview/page';

export class GraphPanel implements vscode.Disposable {
  private panel?: vscode.WebviewPanel;
  private at?: At;
  private stage: GraphStage = 'full';
  private graph?: GraphResult;
  private sourceColumn?: vscode.ViewColumn;
  /** A click on a node moves the cursor, perhaps into another function. The panel must not follow that move. */
  private revealing = false;
  private readonly refresher: Refresher<GraphResult | null>;

  constructor(private readonly server: Server, private readonly home: vscode.Uri, private readonly text: GraphText) {
    this.refresher = new Refresher(
      async (token) => (this.at ? server.ask('graph', { ...this.at, stage: this.stage }, token) : null),
      (graph) => (graph ? this.draw(graph) : this.notice(NOT_IN_A_FUNCTION)),
      (cause) => this.notice(cause),
    );
  }

  show(at: At): void {
    this.at = at;
    this.sourceColumn = vscode.window.activeTextEditor?.viewColumn;
    if (this.panel) this.panel.reveal(undefined, true);
    else this.panel = this.createPanel();
    this.refresher.schedule();
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private createPanel(): vscode.WebviewPanel {
    const file = (...path: string[]): vscode.Uri => vscode.Uri.joinPath(this.home, ...path);
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const panel = vscode.window.createWebviewPanel('aliaslens.graph', 'Interface Graph', beside, {
      enableScripts: true,
      localResourceRoots: [file('dist'), file('client')],
    });
    const listeners = vscode.Disposable.from(
      this.refresher,
      panel.webview.onDidReceiveMessage((message: FromPage) => reportFailure(() => this.receive(message))),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.follow(textEditor)),
      vscode.window.onDidChangeActiveTextEditor((editor) => this.follow(editor)),
      vscode.workspace.onDidChangeTextDocument((change) => this.track(change)),
      this.server.onDidSettle(() => this.refresh()),
    );
    panel.onDidDispose(() => {
      listeners.dispose();
      this.panel = undefined;
    });
    const address = (...path: string[]): string => panel.webview.asWebviewUri(file(...path)).toString();
    panel.webview.html = page({ script: address('dist', 'webview.js'), style: address('client', 'graph.css') });
    return panel;
  }

  /** A hidden panel loses its page, which says `ready` again when it comes back. */
  private refresh(): void {
    if (this.panel?.visible) this.refresher.schedule();
  }

  private follow(editor?: vscode.TextEditor): void {
    if (this.revealing || !editor || editor !== vscode.window.activeTextEditor || !isC(editor.document)) return;
    this.at = cursor(editor);
    this.sourceColumn = editor.viewColumn;
    this.refresh();
  }

  /** Keeps the place on its line when lines are added or removed above it and the cursor is elsewhere. */
  private track({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (this.at?.textDocument.uri !== document.uri.toString()) return;
    let { line } = this.at.position;
    for (const { range, text } of contentChanges) {
      if (range.end.line < line) line += text.split('\n').length - 1 - (range.end.line - range.start.line);
    }
    this.at = { ...this.at, position: { ...this.at.position, line } };
  }

  private async receive(message: FromPage): Promise<void> {
    switch (message.kind) {
      case 'ready':
        return this.refresher.schedule();
      case 'stage':
        this.stage = message.stage;
        return this.refresher.schedule();
      case 'text':
        return this.graph && this.text.show(this.graph, this.panel?.viewColumn);
      case 'reveal': {
        const location = this.graph?.nodes.find((node) => node.id === message.node)?.location;
        if (!location) return;
        this.revealing = true;
        return reveal(location, this.sourceColumn).finally(() => (this.revealing = false));
      }
    }
  }

  private draw(graph: GraphResult): void {
    this.graph = graph;
    if (this.panel) this.panel.title = `Graph of ${graph.function}`;
    this.post({ kind: 'graph', graph });
  }

  private notice(cause: string): void {
    this.post({ kind: 'notice', text: `No graph: ${cause}` });
  }

  private post(message: ToPage): void {
    void this.panel?.webview.postMessage(message);
  }
}
