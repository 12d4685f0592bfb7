// The lists behind the status items: the flags in use, and each problem with its fix.
import { resolve } from 'node:path';
import * as vscode from 'vscode';
import type { FileProblem, Location } from '../../shared/protocol';
import { SETTINGS_SECTION } from '../../shared/settings';
import { inert } from './messages';
import { activeCEditor, fileName, requireCEditor, reveal } from './places';
import { placeName } from './rows';
import type { Server } from './server';
import { describeOrigin, fetchStatuses } from './status-items';

interface Choice extends vscode.QuickPickItem { run?(): unknown }

const separator = (label: string): Choice => ({ label, kind: vscode.QuickPickItemKind.Separator });
const open = (uri: string): unknown => vscode.window.showTextDocument(vscode.Uri.parse(uri));
const openSettings = (): unknown => vscode.commands.executeCommand('workbench.action.openSettings', `${SETTINGS_SECTION}.`);

async function offer(title: string, choices: Choice[]): Promise<void> {
  const choice = await vscode.window.showQuickPick(choices, { title, matchOnDetail: true });
  await choice?.run?.();
}

export async function showFlags(server: Server): Promise<void> {
  const name = fileName(requireCEditor().document.uri.toString());
  const { file } = await fetchStatuses(server);
  if (!file) throw new Error(`${name} is not analysed. See the setting aliaslens.exclude.`);
  const { originUri, flags } = file;
  await offer(`${name}: ${describeOrigin(file)}`, [
    ...(originUri ? [{ label: `$(go-to-file) Open ${inert(fileName(originUri))}`, run: () => open(originUri) }] : []),
    { label: '$(gear) Change include paths, macros or the compilation database', run: () => openSettings() },
    separator('flags in use'),
    ...flags.map((flag) => ({ label: inert(flag) })),
  ]);
}

/** In the folder's settings the path is relative, so that they can be shared. */
async function addIncludePath(document: vscode.Uri, directory: vscode.Uri): Promise<void> {
  const folder = vscode.workspace.getWorkspaceFolder(document);
  const inside = folder !== undefined && vscode.workspace.getWorkspaceFolder(directory) === folder;
  const path = inside ? directory.path.slice(folder.uri.path.length + 1) || '.' : directory.fsPath;
  const settings = vscode.workspace.getConfiguration(SETTINGS_SECTION, document);
  const { WorkspaceFolder, Global } = vscode.ConfigurationTarget;
  await settings.update('includePaths', [...new Set([...settings.get<string[]>('includePaths', []), path])], folder ? WorkspaceFolder : Global);
}

function headerFix(document: vscode.Uri, { header, includePath }: FileProblem): Pick<Choice, 'detail' | 'run'> {
  if (includePath !== undefined) {
    const folder = vscode.workspace.getWorkspaceFolder(document)?.uri ?? vscode.Uri.joinPath(document, '..');
    const directory = vscode.Uri.file(resolve(folder.fsPath, includePath));
    return { detail: `Fix: add ${inert(fileName(directory.toString()))} to the include paths`, run: () => addIncludePath(document, directory) };
  }
  const run = async (): Promise<void> => {
    const chosen = await vscode.window.showOpenDialog({ title: `The folder that has ${header}`, canSelectFolders: true, canSelectFiles: false });
    if (chosen) await addIncludePath(document, chosen[0]);
  };
  return { detail: 'Fix: choose the folder that has it', run };
}

export async function showProblems(server: Server): Promise<void> {
  const document = activeCEditor()?.document.uri;
  const { workspace, file } = await fetchStatuses(server);
  const linked = (location?: Location): Pick<Choice, 'description' | 'run'> =>
    (location ? { description: inert(placeName(location, fileName)), run: () => reveal(location) } : { run: () => openSettings() });
  const problems = (file?.problems ?? []).map((problem): Choice => ({
    label: `$(warning) ${inert(problem.message)}`,
    ...linked(problem.location),
    ...(document && problem.kind === 'missing-header' ? headerFix(document, problem) : {}),
  }));
  const skipped = workspace.skipped.map(({ name, reason, location }): Choice => ({
    label: `$(debug-step-over) ${inert(name)}`, detail: inert(reason), ...linked(location),
  }));
  if (problems.length + skipped.length === 0) {
    void vscode.window.showInformationMessage('AliasLens: no header of this file is missing, and no function was skipped.');
    return;
  }
  await offer('What makes answers wider than they need be', [separator('this file'), ...problems, separator('skipped functions'), ...skipped]);
}
