// The AliasLens panel: shows the answer to the last question, as a tree whose rows link to the source.
import * as vscode from 'vscode';
import { inert } from './messages';
import { RowTree } from './row-tree';
import type { Row } from './rows';

const VIEW = 'aliaslens.answer';

export class AnswerView implements vscode.Disposable {
  private readonly tree = new RowTree();
  private readonly view = vscode.window.createTreeView(VIEW, { treeDataProvider: this.tree, showCollapseAll: true });

  async show(heading: string, rows: readonly Row[]): Promise<void> {
    this.view.message = inert(heading);
    this.tree.show(rows);
    await vscode.commands.executeCommand('setContext', 'aliaslens.hasAnswer', true);
    await vscode.commands.executeCommand(`${VIEW}.focus`, { preserveFocus: true });
  }

  dispose(): void {
    this.view.dispose();
  }
}
