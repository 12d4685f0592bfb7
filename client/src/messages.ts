// Notifications: what went wrong, and what is taking a while.
import * as vscode from 'vscode';

/** A quick answer shows no progress, which would only flicker. */
const PROGRESS_AFTER_MS = 400;

/** Notifications and view messages turn `[text](target)` into a link and `$(name)` into an icon. Source text must stay text. */
export function inert(text: string): string {
  return text.replace(/([\]$])\(/g, '$1\u200b(');
}

/** Runs a command's action and shows the cause if it fails. */
export async function reportFailure<T>(action: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await action();
  } catch (error) {
    if (error instanceof vscode.CancellationError) return undefined;
    void vscode.window.showWarningMessage(inert(`AliasLens: ${error instanceof Error ? error.message : String(error)}`));
    return undefined;
  }
}

export type Report = (percentage: number, message?: string) => void;

/** Runs `work` with a progress notification and a Cancel button. Rejects with `CancellationError` when that is pressed. */
export async function withProgress<T>(title: string, work: (token: vscode.CancellationToken, report: Report) => Promise<T>): Promise<T> {
  const source = new vscode.CancellationTokenSource();
  let report: Report | undefined;
  const result = new Promise<T>((resolve, reject) => {
    source.token.onCancellationRequested(() => reject(new vscode.CancellationError()));
    work(source.token, (percentage, message) => report?.(percentage, message)).then(resolve, reject);
  });
  const timer = setTimeout(() => {
    void vscode.window.withProgress({ location: vscode.ProgressLocation.Notification, title, cancellable: true }, (progress, token) => {
      let shown = 0;
      report = (percentage, message) => {
        progress.report({ increment: percentage - shown, message });
        shown = percentage;
      };
      token.onCancellationRequested(() => source.cancel());
      return Promise.allSettled([result]);
    });
  }, PROGRESS_AFTER_MS);
  try {
    return await result;
  } finally {
    clearTimeout(timer);
    source.dispose();
  }
}
