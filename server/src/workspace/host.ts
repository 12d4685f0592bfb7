// The main thread's handle on the worker. When the worker runs out of memory or hangs, a new one takes over with the same
// open files and without whatever the old one was working on.
import { Worker } from 'node:worker_threads';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Installation } from './installation';
import { Monitor, type Activity } from './monitor';
import type { Change, FailureCause, FromWorker, Method, ParamsOf, ResultOf, ToWorker, WorkerEvent } from './service';

const LIMITS = {
  /** Deeply nested C is walked by recursion. */
  stackSizeMb: 256,
  maxOldGenerationSizeMb: 4096,
  maxYoungGenerationSizeMb: 48,
};
/** Steps take milliseconds; one that takes this many seconds will not end. */
const HANG_SECONDS = 60;
/** Each restart leaves a culprit out, so only a broken installation fails this often in a row. */
const MAX_RESTARTS = 8;

export interface WorkerData {
  readonly installation: Installation;
  readonly memory: SharedArrayBuffer;
  readonly culprits: readonly Activity[];
  /** It serves an editor for hours: it follows the disk, and spends some time to save memory. */
  readonly interactive: boolean;
}

export class RequestFailure extends Error {
  constructor(override readonly cause: FailureCause, message: string) {
    super(message);
  }
}

export interface RequestOptions {
  readonly signal?: AbortSignal;
  progress?(done: number, total: number): void;
}

interface Pending extends RequestOptions {
  readonly message: ToWorker & { kind: 'request' };
  /** How many edits had been sent before it. */
  readonly edits: number;
  resolve(result: unknown): void;
  reject(failure: RequestFailure): void;
}

export class Host {
  onEvent: (event: WorkerEvent) => void = () => undefined;
  private worker?: Worker;
  private watchdog?: NodeJS.Timeout;
  private readonly pending = new Map<number, Pending>();
  private readonly documents = new Map<string, TextDocument>();
  private readonly culprits: Activity[] = [];
  private configuration?: Change;
  private nextId = 1;
  private edits = 0;
  private restarts = 0;
  private lastFault = 'The analysis has stopped.';

  constructor(
    readonly installation: Installation,
    private readonly purpose: 'editor' | 'command',
    private readonly limits = { ...LIMITS, hangSeconds: HANG_SECONDS },
  ) {
    this.start();
  }

  change(change: Change): void {
    this.worker?.postMessage(change);
    if (change.kind === 'configure') this.configuration = change;
    else if (change.kind === 'open') this.documents.set(change.uri, TextDocument.create(change.uri, 'c', 0, change.text));
    else if (change.kind === 'close') this.documents.delete(change.uri);
    else if (change.kind === 'edit' && this.documents.has(change.uri)) {
      TextDocument.update(this.documents.get(change.uri)!, change.changes, 0);
      this.edits++;
    }
  }

  /** Rejects with a `RequestFailure`. */
  request<M extends Method>(method: M, params: ParamsOf<M>, options: RequestOptions = {}): Promise<ResultOf<M>> {
    return new Promise((resolve, reject) => {
      if (!this.worker) throw new RequestFailure('fault', this.lastFault);
      if (options.signal?.aborted) throw new RequestFailure('cancelled', 'The request was cancelled.');
      const message = { kind: 'request' as const, id: this.nextId++, method, params };
      this.pending.set(message.id, { ...options, message, edits: this.edits, resolve: resolve as Pending['resolve'], reject });
      this.worker.postMessage(message);
      options.signal?.addEventListener('abort', () => this.worker?.postMessage({ kind: 'cancel', id: message.id }), { once: true });
    });
  }

  stop(): void {
    clearInterval(this.watchdog);
    this.worker?.removeAllListeners().on('error', () => undefined);
    void this.worker?.terminate();
    this.worker = undefined;
  }

  private start(): void {
    const monitor = new Monitor();
    const { installation, culprits } = this;
    const workerData: WorkerData = { installation, memory: monitor.memory, culprits, interactive: this.purpose === 'editor' };
    const { hangSeconds, ...resourceLimits } = this.limits;
    // Standard output may carry the protocol, so nothing that the worker prints may land there.
    this.worker = new Worker(this.installation.worker, { workerData, resourceLimits, stdout: true });
    this.worker.stdout.pipe(process.stderr);
    this.worker.on('message', (message: FromWorker) => this.receive(message));
    this.worker.on('error', (error: Error) => this.restart(monitor.activity(), error.message));
    this.worker.on('exit', (code) => this.restart(monitor.activity(), `it exited with code ${code}`));

    // Ticks are counted, not the clock, so that a laptop's sleep is no hang.
    let [beats, silence] = [0, 0];
    this.watchdog = setInterval(() => {
      silence = monitor.beats() === beats ? silence + 1 : 0;
      beats = monitor.beats();
      if (silence >= hangSeconds) this.restart(monitor.activity(), `one step took over ${hangSeconds} seconds`);
    }, 1000);
  }

  private receive(message: FromWorker): void {
    if (!('id' in message)) {
      if (message.kind === 'status' && message.status.idle) this.restarts = 0;
      return this.onEvent(message);
    }
    const request = this.pending.get(message.id);
    if (message.kind === 'progress') return request?.progress?.(message.done, message.total);
    this.pending.delete(message.id);
    if (message.kind === 'answer') request?.resolve(message.result);
    else request?.reject(new RequestFailure(message.cause, message.message));
  }

  private restart(culprit: Activity, cause: string): void {
    this.stop();
    this.lastFault = `The analysis stopped${culprit.kind === 'file' ? ` in ${culprit.path}` : ''}: ${cause}.`;
    this.onEvent({ kind: 'log', message: this.lastFault });
    this.culprits.push(culprit);
    if (++this.restarts <= MAX_RESTARTS) this.start();

    if (this.configuration) this.worker?.postMessage(this.configuration);
    for (const [uri, document] of this.documents) this.worker?.postMessage({ kind: 'open', uri, text: document.getText() });
    for (const [id, { message, edits, signal }] of this.pending) {
      const fail = (failure: FailureCause, text: string) => this.receive({ kind: 'failure', id, cause: failure, message: text });
      if (!this.worker || (culprit.kind === 'request' && culprit.id === id)) fail('fault', this.lastFault);
      else if (signal?.aborted) fail('cancelled', 'The request was cancelled.');
      else if (edits !== this.edits && message.params !== null && 'position' in (message.params as object)) fail('outdated', 'The file has changed.');
      else this.worker.postMessage(message);
    }
  }
}
