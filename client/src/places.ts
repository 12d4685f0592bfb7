// Converts between the protocol's places and the editor's, and knows which documents are C.
import fs from 'node:fs';
import * as vscode from 'vscode';
import type { At, Location, Range } from '../../shared/protocol';

/** VS Code takes a .h file for C++. */
export const C_DOCUMENTS = [
  { language: 'c', scheme: 'file' },
  { language: 'c', scheme: 'untitled' },
  { language: 'cpp', scheme: 'file', pattern: '**/*.h' },
];

export function isC(document: vscode.TextDocument): boolean {
  return vscode.languages.match(C_DOCUMENTS, document) > 0;
}

export function activeCEditor(): vscode.TextEditor | undefined {
  const editor = vscode.window.activeTextEditor;
  return editor && isC(editor.document) ? editor : undefined;
}

export function requireCEditor(): vscode.TextEditor {
  const editor = activeCEditor();
  if (!editor) throw new Error('put the cursor in a C file first.');
  return editor;
}

export function toAt(uri: vscode.Uri, { line, character }: vscode.Position): At {
  return { textDocument: { uri: uri.toString() }, position: { line, character } };
}

/** A selection counts by its last character, which in `s->next` is the field and so means the whole expression. */
export function cursor({ document, selection }: vscode.TextEditor = requireCEditor()): At {
  const { end, isEmpty } = selection;
  return toAt(document.uri, isEmpty || end.character === 0 ? selection.start : end.translate(0, -1));
}

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

export function toLocation({ uri, range }: Location): vscode.Location {
  return new vscode.Location(vscode.Uri.parse(uri), toRange(range));
}

/** A warning links to its section of docs/rules.md. VS Code opens a file at a line but not at a heading, so this finds the line. */
export function parseUri(text: string): vscode.Uri {
  const uri = vscode.Uri.parse(text);
  if (uri.fragment === '' || !uri.path.endsWith('.md') || !fs.existsSync(uri.fsPath)) return uri;
  const line = fs.readFileSync(uri.fsPath, 'utf8').split(/\r?\n/).indexOf(`## ${uri.fragment}`);
  return line < 0 ? uri : uri.with({ fragment: `L${line + 1}` });
}

export function fileName(uri: string): string {
  return vscode.workspace.asRelativePath(vscode.Uri.parse(uri));
}

/** Opens a place in the editor group that already shows its file, if there is one. */
export async function reveal(location: Location, otherwise?: vscode.ViewColumn): Promise<void> {
  const { uri, range } = toLocation(location);
  const showing = vscode.window.visibleTextEditors.find((editor) => editor.document.uri.toString() === uri.toString());
  await vscode.window.showTextDocument(uri, { selection: range, viewColumn: showing?.viewColumn ?? otherwise });
}
