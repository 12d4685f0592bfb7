// The extension's entry point: starts the server and wires each command to its view. Every answer comes from the server.
import * as vscode from 'vscode';
import { ClientCommands, type At } from '../../shared/protocol';
import { AnswerView } from './answer-view';
import { findAllAliases } from './find-aliases';
import { GraphPanel } from './graph-panel';
import { GraphText } from './graph-text';
import { Highlighter } from './highlighter';
import { reportFailure } from './messages';
import { cursor, isC } from './places';
import { relate, showState, why } from './questions';
import { Server } from './server';
import { StatusItems } from './status-items';
import { showFlags, showProblems } from './status-menus';

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel('AliasLens', { log: true });
  const server = new Server(context.asAbsolutePath('dist/aliaslens.js'), log);
  const answers = new AnswerView();
  const graphText = new GraphText(server);
  const graphPanel = new GraphPanel(server, context.extensionUri, graphText);
  const highlighter = new Highlighter(server, context.workspaceState);

  // A hover link passes its position. A menu passes the document's URI, and the palette nothing: both mean the cursor.
  const placeOf = (argument: unknown): At => (argument && typeof argument === 'object' && 'position' in argument ? argument as At : cursor());
  const commands: Record<string, (argument: unknown) => unknown> = {
    [ClientCommands.findAllAliases]: (argument) => findAllAliases(server, placeOf(argument)),
    [ClientCommands.why]: (argument) => why(server, answers, argument, () => placeOf(argument)),
    [ClientCommands.showGraph]: (argument) => graphPanel.show(placeOf(argument)),
    'aliaslens.showGraphText': (argument) => graphText.ask(placeOf(argument)),
    'aliaslens.relate': () => relate(server, answers),
    'aliaslens.showState': () => showState(server, answers),
    'aliaslens.toggleHighlighting': () => highlighter.toggle(),
    'aliaslens.showFlags': () => showFlags(server),
    'aliaslens.showProblems': () => showProblems(server),
    'aliaslens.restart': () => server.restart(),
    'aliaslens.showLog': () => log.show(true),
  };
  context.subscriptions.push(log, answers, graphText, graphPanel, highlighter, new StatusItems(server));
  for (const [name, run] of Object.entries(commands)) {
    context.subscriptions.push(vscode.commands.registerCommand(name, (argument) => reportFailure(() => run(argument))));
  }

  // C++ activates the extension for the sake of .h files. Until there is C to read, no server runs.
  const startFor = (documents: readonly vscode.TextDocument[]): void => {
    if (!server.wanted && documents.some(isC)) void server.restart();
  };
  context.subscriptions.push(vscode.workspace.onDidOpenTextDocument((document) => startFor([document])));
  startFor(vscode.workspace.textDocuments);
  running = server;
}

export function deactivate(): Promise<void> | undefined {
  return running?.stop();
}
