// The language status items, behind the `{}` in the status bar: the server's progress, the open file's flags, and whatever
// makes its answers wider than they need be. Each has the command that deals with it.
import * as vscode from 'vscode';
import type { FileStatusResult, StatusResult } from '../../shared/protocol';
import { inert } from './messages';
import { C_DOCUMENTS, activeCEditor, fileName } from './places';
import { Refresher } from './refresher';
import { count } from './rows';
import type { Server } from './server';

const { Error: ERROR, Warning: WARNING, Information: INFORMATION } = vscode.LanguageStatusSeverity;

interface Statuses { workspace: StatusResult; file: FileStatusResult | null }

export async function fetchStatuses(server: Server, token?: vscode.CancellationToken): Promise<Statuses> {
  const uri = activeCEditor()?.document.uri.toString();
  const [workspace, file] = await Promise.all([
    server.ask('status', {}, token),
    uri === undefined ? null : server.ask('fileStatus', { textDocument: { uri } }, token),
  ]);
  return { workspace, file };
}

export function describeOrigin({ origin, originUri }: FileStatusResult): string {
  if (origin === 'guessed') return 'Flags guessed from the folder layout';
  const source = originUri ? fileName(originUri) : 'compile_commands.json';
  return origin === 'neighbour' ? `Flags borrowed from a nearby file in ${source}` : `Flags from ${originUri ? source : origin}`;
}

function createItem(id: string, name: string): vscode.LanguageStatusItem {
  return Object.assign(vscode.languages.createLanguageStatusItem(`aliaslens.${id}`, []), { name });
}

export class StatusItems implements vscode.Disposable {
  private readonly progress = createItem('1-server', 'AliasLens');
  private readonly flags = createItem('2-flags', 'AliasLens: Compile Flags');
  private readonly problems = createItem('3-problems', 'AliasLens: Analysis Problems');
  private readonly resources: vscode.Disposable;

  constructor(private readonly server: Server) {
    const refresher = new Refresher((token) => fetchStatuses(server, token), (statuses) => this.showStatuses(statuses), () => this.hideDetails());
    this.progress.selector = C_DOCUMENTS;
    this.flags.command = { title: 'Show flags', command: 'aliaslens.showFlags' };
    this.problems.command = { title: 'Fix…', command: 'aliaslens.showProblems' };
    this.resources = vscode.Disposable.from(
      this.progress, this.flags, this.problems, refresher,
      server.onDidChangeState(() => this.showProgress()),
      server.onDidSettle(() => refresher.schedule()),
      vscode.window.onDidChangeActiveTextEditor(() => refresher.schedule()),
    );
    this.showProgress();
  }

  dispose(): void {
    this.resources.dispose();
  }

  private showProgress(): void {
    const { state } = this.server;
    const stopped = state === 'stopped';
    this.progress.text = 'AliasLens';
    this.progress.severity = stopped ? ERROR : INFORMATION;
    this.progress.command = stopped ? { title: 'Restart', command: 'aliaslens.restart' } : { title: 'Show log', command: 'aliaslens.showLog' };
    // The work on one keystroke is too short to be worth a spinner.
    this.progress.busy = state === 'starting' || (!stopped && !state.idle && state.done < state.total);
    if (typeof state === 'string') {
      this.progress.detail = stopped ? 'the server has stopped' : 'starting';
      this.hideDetails();
    } else if (!state.idle) {
      this.progress.detail = state.done < state.total ? `read ${state.done} of ${count(state.total, 'file')}` : 'analysing';
    }
  }

  private hideDetails(): void {
    this.flags.selector = this.problems.selector = [];
  }

  private showStatuses({ workspace, file }: Statuses): void {
    if (workspace.idle) this.progress.detail = `${count(workspace.functions, 'function')} in ${count(workspace.files, 'file')}`;
    if (!file) return this.hideDetails();
    this.flags.selector = C_DOCUMENTS;
    this.flags.text = inert(describeOrigin(file));
    this.flags.detail = inert(file.readThrough ? `read through ${fileName(file.readThrough)}` : count(file.flags.length, 'flag'));

    const missing = file.problems.filter(({ kind }) => kind === 'missing-header').length;
    const amounts = { 'missing header': missing, 'problem': file.problems.length - missing, 'skipped function': workspace.skipped.length };
    const summary = Object.entries(amounts).filter(([, amount]) => amount > 0).map(([what, amount]) => count(amount, what));
    this.problems.selector = summary.length > 0 ? C_DOCUMENTS : [];
    this.problems.text = summary.join(', ');
    this.problems.detail = 'answers are wider than they need be';
    this.problems.severity = file.problems.length + file.skipped.length > 0 ? WARNING : INFORMATION;
  }
}
