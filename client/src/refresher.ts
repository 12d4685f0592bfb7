// Keeps a live view current: waits for a pause in the events that outdate it, and drops the request that a newer one replaces.
import * as vscode from 'vscode';

/** Longer than the gap between the repeats of a held arrow key. */
const PAUSE_MS = 120;

export class Refresher<T> implements vscode.Disposable {
  private timer?: NodeJS.Timeout;
  private source?: vscode.CancellationTokenSource;

  constructor(
    private readonly fetch: (token: vscode.CancellationToken) => Promise<T>,
    private readonly show: (answer: T) => void,
    private readonly fail: (cause: string) => void,
  ) {}

  schedule(): void {
    this.dispose();
    const { token } = this.source = new vscode.CancellationTokenSource();
    this.timer = setTimeout(async () => {
      try {
        const answer = await this.fetch(token);
        if (!token.isCancellationRequested) this.show(answer);
      } catch (error) {
        if (!token.isCancellationRequested) this.fail(error instanceof Error ? error.message : String(error));
      }
    }, PAUSE_MS);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.source?.cancel();
  }
}
