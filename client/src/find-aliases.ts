// Find All Aliases: searches the workspace and hands the results, as a tree, to VS Code's own References view,
// which adds history, refresh and F4.
import * as vscode from 'vscode';
import type { AliasesResult, At } from '../../shared/protocol';
import { inert, reportFailure, withProgress } from './messages';
import { fileName, toAt, toLocation } from './places';
import { RowTree } from './row-tree';
import { searchRows, searchSummary } from './rows';
import type { Server } from './server';

/** The part of the API of the built-in extension `vscode.references-view` that is used here. */
interface ReferencesView { setInput(input: Search): void }

export const NOT_A_POINTER = 'there is no pointer at the cursor. Put it on a pointer, an array, or a variable whose address is taken.';

class Search {
  readonly contextValue = 'aliaslens';
  readonly title = 'Aliases';

  constructor(private readonly server: Server, readonly location: vscode.Location) {}

  with(location: vscode.Location): Search {
    return new Search(this.server, location);
  }

  run(): Promise<AliasesResult | undefined> {
    const at = toAt(this.location.uri, this.location.range.start);
    return reportFailure(async () => {
      const result = await withProgress('Finding aliases', (token, report) => this.server.searchWorkspace(at, token, report));
      if (!result) throw new Error(NOT_A_POINTER);
      return result;
    });
  }

  async resolve(): Promise<{ provider: RowTree; navigation: RowTree; message: string } | undefined> {
    const result = await this.run();
    if (!result) return undefined;
    const tree = new RowTree().show(searchRows(result, this.location.uri.toString(), fileName));
    return { provider: tree, navigation: tree, message: inert(searchSummary(result)) };
  }
}

export async function findAllAliases(server: Server, { textDocument: { uri }, position }: At): Promise<void> {
  const search = new Search(server, toLocation({ uri, range: { start: position, end: position } }));
  const view = await vscode.extensions.getExtension<ReferencesView>('vscode.references-view')?.activate();
  if (view) return view.setInput(search);

  // The user has disabled the References view: peek instead.
  const places = (await search.run())?.aliases.map((alias) => toLocation(alias.location));
  if (places) await vscode.commands.executeCommand('editor.action.showReferences', search.location.uri, search.location.range.start, places);
}
