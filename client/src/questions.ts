// Why?, Do These Alias? and Show Symbolic State: each gathers its question from the editor and shows the answer in the panel.
import * as vscode from 'vscode';
import type { At } from '../../shared/protocol';
import type { AnswerView } from './answer-view';
import { NOT_A_POINTER } from './find-aliases';
import { withProgress } from './messages';
import { cursor, fileName, requireCEditor, toAt } from './places';
import { findingRow, relationRows, stateRows, whyRows, type Row } from './rows';
import type { Server } from './server';

const lineOf = ({ textDocument, position }: At): string => `${fileName(textDocument.uri)}:${position.line + 1}`;

/** In source order. */
function selectedExpressions({ document, selections }: vscode.TextEditor): { text: string; start: vscode.Position }[] {
  return selections
    .map((selection) => ({ text: document.getText(selection).trim().replace(/\s*\n\s*/g, ' '), start: selection.start }))
    .filter(({ text }) => text !== '')
    .sort((a, b) => a.start.compareTo(b.start));
}

async function askForExpression(title: string, value?: string): Promise<string> {
  const text = await vscode.window.showInputBox({
    title,
    value,
    prompt: 'A pointer expression without side effects, evaluated just before the statement at the cursor',
    placeHolder: 'p, s->next, &a[i]',
    validateInput: (typed) => (typed.trim() === '' ? 'Type a C expression.' : undefined),
  });
  if (text === undefined) throw new vscode.CancellationError();
  return text.trim();
}

/** `argument` is a row when the question is about one result of Find All Aliases. */
export async function why(server: Server, view: AnswerView, argument: unknown, place: () => At): Promise<void> {
  const finding = (argument as Row | undefined)?.finding;
  if (finding) return view.show(`Why? ${finding.subject.declaration}`, [findingRow(finding, fileName)]);

  const at = place();
  const result = await withProgress('Tracing aliases', (token) => server.ask('aliases', at, token));
  if (!result) throw new Error(NOT_A_POINTER);
  await view.show(`Why? ${result.declaration} at ${lineOf(at)}`, whyRows(result, fileName));
}

/** Two selections are compared at the later one, where both are most likely in scope. What is not selected is typed. */
export async function relate(server: Server, view: AnswerView): Promise<void> {
  const editor = requireCEditor();
  const selected = selectedExpressions(editor);
  if (selected.length > 2) throw new Error(`select at most two expressions, not ${selected.length}.`);
  const at = toAt(editor.document.uri, selected.at(-1)?.start ?? editor.selection.active);
  const word = editor.document.getWordRangeAtPosition(editor.selection.active);
  const left = selected.at(0)?.text ?? await askForExpression('Do These Alias? The first expression', word && editor.document.getText(word));
  const right = selected.at(1)?.text ?? await askForExpression(`Does ${left} alias…`);
  const relation = await withProgress('Comparing', (token) => server.ask('relate', { ...at, left, right }, token));
  await view.show(`Just before the statement at ${lineOf(at)}`, relationRows(left, right, relation, fileName));
}

/** Shows the selected expressions, or else the variables in scope. */
export async function showState(server: Server, view: AnswerView): Promise<void> {
  const selected = selectedExpressions(requireCEditor()).map(({ text }) => text);
  const at = cursor();
  const expressions = selected.length > 0 ? selected : undefined;
  const state = await withProgress('Evaluating', (token) => server.ask('state', { ...at, expressions }, token));
  await view.show(`Symbolic state just before the statement at ${lineOf(at)}`, stateRows(state));
}
