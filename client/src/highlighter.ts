// Outlines the aliases of the pointer under the cursor while highlighting is on: solid for must, dashed for may, dotted for
// the same object. Those that are merely not ruled out stay unmarked.
import * as vscode from 'vscode';
import type { AliasesResult } from '../../shared/protocol';
import { activeCEditor, cursor, toLocation, toRange } from './places';
import { Refresher } from './refresher';
import { KINDS, kindOf, type Kind } from './rows';
import type { Server } from './server';

const STATE_KEY = 'highlighting';

function outline(kind: Kind, borderStyle: string): [Kind, vscode.TextEditorDecorationType] {
  const colour = new vscode.ThemeColor(KINDS[kind].colour);
  return [kind, vscode.window.createTextEditorDecorationType({
    borderWidth: '1px', borderRadius: '3px', borderStyle, borderColor: colour, overviewRulerColor: colour,
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  })];
}

export class Highlighter implements vscode.Disposable {
  private readonly styles = new Map([outline('must', 'solid'), outline('may', 'dashed'), outline('same-object', 'dotted')]);
  private readonly refresher: Refresher<AliasesResult | null>;
  private readonly resources: vscode.Disposable;

  constructor(server: Server, private readonly memory: vscode.Memento) {
    const fetch = async (token: vscode.CancellationToken): Promise<AliasesResult | null> =>
      (this.enabled && activeCEditor() ? server.ask('aliases', { ...cursor(), scope: 'occurrences' }, token) : null);
    this.refresher = new Refresher(fetch, (result) => this.paint(result), () => this.paint(null));
    const outdated = (): void => {
      if (this.enabled) this.refresher.schedule();
    };
    this.resources = vscode.Disposable.from(
      ...this.styles.values(),
      this.refresher,
      vscode.window.onDidChangeTextEditorSelection(outdated),
      vscode.window.onDidChangeActiveTextEditor(outdated),
      server.onDidSettle(outdated),
    );
  }

  private get enabled(): boolean {
    return this.memory.get(STATE_KEY, false);
  }

  async toggle(): Promise<void> {
    await this.memory.update(STATE_KEY, !this.enabled);
    vscode.window.setStatusBarMessage(`Alias highlighting is ${this.enabled ? 'on' : 'off'}`, 3000);
    this.refresher.schedule();
  }

  dispose(): void {
    this.resources.dispose();
  }

  private paint(result: AliasesResult | null): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const shown = editor === vscode.window.activeTextEditor ? result : null;
      const here = shown?.aliases.filter(({ location }) => toLocation(location).uri.toString() === editor.document.uri.toString()) ?? [];
      for (const [kind, style] of this.styles) {
        const ranges = here.filter((alias) => kindOf(alias) === kind).map((alias) => alias.location.range);
        if (shown && kind === 'must') ranges.push(shown.range);
        editor.setDecorations(style, ranges.map(toRange));
      }
    }
  }
}
