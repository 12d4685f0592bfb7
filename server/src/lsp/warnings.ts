// Gets warnings to the client and keeps them current. After an edit a hasty list goes out first; the exact one is computed
// when there is nothing else to do, and replaces it if it differs. A client that cannot be corrected gets the exact one.
import { CancellationTokenSource, type CancellationToken, type CodeAction, type Diagnostic, type Range } from 'vscode-languageserver';
import { uriOfPath } from '../workspace/paths';
import type { Finding } from '../workspace/reports';
import { codeActions, toDiagnostic } from './diagnostics';
import type { Session } from './session';

/** A client that pulls diagnostics is asked to pull again once per pause in typing. */
const REFRESH_DELAY_MS = 250;

export class Warnings {
  private readonly rulesUri: string;
  /** The work under way for each open file. */
  private readonly running = new Map<string, CancellationTokenSource>();
  /** Files whose exact list has been computed since the last change. */
  private readonly confirmed = new Set<string>();
  private refreshTimer?: NodeJS.Timeout;

  constructor(private readonly session: Session) {
    this.rulesUri = uriOfPath(session.host.installation.rulesPage);
  }

  async pull(uri: string, token: CancellationToken): Promise<Diagnostic[]> {
    const hasty = this.canRefresh && !this.confirmed.has(uri);
    const findings = await this.session.request('warnings', { uri, hasty }, token);
    if (hasty) this.confirm(uri, findings, this.restart(uri), () => this.refresh());
    return this.toDiagnostics(findings);
  }

  async fixes(uri: string, range: Range, token: CancellationToken): Promise<CodeAction[]> {
    return codeActions(await this.session.request('warnings', { uri, hasty: true }, token), range, this.rulesUri);
  }

  opened(uri: string): void {
    if (this.isPulled) return;
    const token = this.restart(uri);
    this.session.request('warnings', { uri, hasty: true }, token).then((findings) => {
      if (token.isCancellationRequested) return;
      this.push(uri, findings);
      this.confirm(uri, findings, token, (exact) => this.push(uri, exact));
    }, () => undefined);
  }

  closed(uri: string): void {
    this.running.get(uri)?.cancel();
    if (this.running.delete(uri) && !this.isPulled) this.push(uri, []);
  }

  edited(): void {
    this.confirmed.clear();
  }

  /** The workspace has settled after a change, which may matter to any open file. */
  outdated(): void {
    this.confirmed.clear();
    for (const uri of this.running.keys()) this.opened(uri);
    if (this.canRefresh) this.refresh();
  }

  private get isPulled(): boolean {
    return this.session.capabilities.textDocument?.diagnostic !== undefined;
  }

  private get canRefresh(): boolean {
    return this.isPulled && this.session.capabilities.workspace?.diagnostics?.refreshSupport === true;
  }

  private restart(uri: string): CancellationToken {
    this.running.get(uri)?.cancel();
    const source = new CancellationTokenSource();
    this.running.set(uri, source);
    return source.token;
  }

  /** Its failure needs no word: it was superseded, or the worker has logged the fault. */
  private confirm(uri: string, shown: readonly Finding[], token: CancellationToken, correct: (exact: Finding[]) => void): void {
    this.session.request('recheck', { uri }, token).then((exact) => {
      if (token.isCancellationRequested) return;
      this.confirmed.add(uri);
      if (JSON.stringify(exact) !== JSON.stringify(shown)) correct(exact);
    }, () => undefined);
  }

  private refresh(): void {
    const { session } = this;
    clearTimeout(this.refreshTimer);
    this.refreshTimer = setTimeout(() => session.unawaited(session.connection.sendRequest('workspace/diagnostic/refresh')), REFRESH_DELAY_MS);
  }

  private push(uri: string, findings: readonly Finding[]): void {
    this.session.unawaited(this.session.connection.sendDiagnostics({ uri, diagnostics: this.toDiagnostics(findings) }));
  }

  private toDiagnostics(findings: readonly Finding[]): Diagnostic[] {
    return findings.map((finding) => toDiagnostic(finding, this.rulesUri));
  }
}
