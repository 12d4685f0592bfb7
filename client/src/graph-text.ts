// Shows a graph as a read-only .fig document.
import * as vscode from 'vscode';
import { toFig } from '../../shared/graph/fig';
import type { At, GraphResult } from '../../shared/protocol';
import { withProgress } from './messages';
import { fileName } from './places';
import { placeName } from './rows';
import type { Server } from './server';

const SCHEME = 'aliaslens-graph';

export const NOT_IN_A_FUNCTION = 'the cursor is not in a function that has been analysed.';

export class GraphText implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly texts = new Map<string, string>();
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  private readonly registration = vscode.workspace.registerTextDocumentContentProvider(SCHEME, this);

  constructor(private readonly server: Server) {}

  provideTextDocumentContent(uri: vscode.Uri): string {
    return this.texts.get(uri.path) ?? '# Run "AliasLens: Show Interface Graph as Text" again to see this graph.\n';
  }

  async ask(at: At): Promise<void> {
    const graph = await withProgress('Building the graph', (token) => this.server.ask('graph', { ...at, stage: 'full' }, token));
    if (!graph) throw new Error(NOT_IN_A_FUNCTION);
    await this.show(graph, vscode.ViewColumn.Beside);
  }

  async show(graph: GraphResult, viewColumn?: vscode.ViewColumn): Promise<void> {
    const uri = vscode.Uri.from({ scheme: SCHEME, path: `/${graph.function}.${graph.stage}.fig` });
    this.texts.set(uri.path, toFig(graph, (location) => placeName(location, fileName)));
    this.changed.fire(uri);
    await vscode.window.showTextDocument(uri, { viewColumn });
  }

  dispose(): void {
    this.registration.dispose();
  }
}
