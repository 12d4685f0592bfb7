// Shares the worker between changes, the update that follows them, and requests. Work runs in short slices, and between
// two slices new messages are taken in: a change abandons the update and the requests under way, which then start again.
// Changes and requests keep their order, so a position always means the text that it was sent for.
import type { Workspace } from './workspace';

/** Between two looks at the inbox. */
const SLICE_MS = 4;
/** Warnings wait for a pause in typing: each keystroke would only abandon them. */
const QUIET_MS = 120;
/** After this long, a hover is answered from its own file. */
const HOVER_PATIENCE_MS = 1000;

/**
 * `hover` and `prompt` hold back later changes until they are answered. The others let changes pass
 * and wait for the whole workspace, the last two also for a pause. Earlier in this list runs first.
 */
const URGENCIES = ['hover', 'prompt', 'settled', 'background', 'spare'] as const;
export type Urgency = (typeof URGENCIES)[number];

export interface Job {
  readonly urgency: Urgency;
  /** May be called again, after a change. `settled`: the programs are up to date; else only previews may be used. */
  start(settled: boolean): Generator<unknown, void>;
  fail(error: unknown): void;
}

const isPrompt = ({ urgency }: Job): boolean => urgency === 'hover' || urgency === 'prompt';

interface Admitted { readonly job: Job; readonly since: number; steps?: Generator<unknown, void> }

export class Scheduler {
  private inbox: (Job | (() => void))[] = [];
  private jobs: Admitted[] = [];
  private update?: Generator<unknown, void>;
  private revision = 0;
  private changedAt = -Infinity;
  private timer?: NodeJS.Timeout;
  private awake = false;

  /** `observer.sliced` is called after each slice of work, `observer.fault` with what a change or an update throws. */
  constructor(private readonly workspace: Workspace, private readonly observer: { sliced(): void; fault(error: unknown): void }) {}

  get updating(): boolean {
    return this.update !== undefined;
  }

  /** Every change that was submitted has taken effect. */
  get idle(): boolean {
    return !this.update && !this.inbox.some((item) => typeof item === 'function');
  }

  /** The changes submitted before it have been applied. */
  hasAdmitted(job: Job): boolean {
    return this.jobs.some((admitted) => admitted.job === job);
  }

  submit(item: Job | (() => void)): void {
    this.inbox.push(item);
    this.wake();
  }

  cancel(job: Job): void {
    this.inbox = this.inbox.filter((item) => item !== job);
    this.jobs = this.jobs.filter((admitted) => admitted.job !== job);
    this.wake();
  }

  private wake(): void {
    if (this.awake) return;
    this.awake = true;
    clearTimeout(this.timer);
    setImmediate(() => {
      this.awake = false;
      this.slice();
      this.observer.sliced();
    });
  }

  private slice(): void {
    this.admit();
    const deadline = performance.now() + SLICE_MS;
    const next = this.nextJob();
    if (next) this.runJob(next, deadline);
    else if (this.update) this.runUpdate(this.update, deadline);
    else {
      if (this.jobs.length > 0) this.timer = setTimeout(() => this.wake(), this.changedAt + QUIET_MS - performance.now());
      return;
    }
    this.wake();
  }

  private admit(): void {
    const holding = () => this.jobs.some(({ job }) => isPrompt(job));
    while (this.inbox.length > 0 && !(typeof this.inbox[0] === 'function' && holding())) {
      const item = this.inbox.shift()!;
      if (typeof item === 'function') this.guarded(item);
      else this.jobs.push({ job: item, since: performance.now() });
    }
    if (this.revision === this.workspace.revision) return;
    this.revision = this.workspace.revision;
    this.changedAt = performance.now();
    this.update = this.workspace.update();
    for (const admitted of this.jobs) admitted.steps = undefined;
  }

  private nextJob(): Admitted | undefined {
    const now = performance.now();
    const isDue = ({ job, since }: Admitted): boolean => {
      if (!this.update) return isPrompt(job) || job.urgency === 'settled' || now - this.changedAt >= QUIET_MS;
      if (!isPrompt(job) || !this.workspace.project) return false;
      return this.workspace.isLoadingMuch() || (job.urgency === 'hover' && now - since >= HOVER_PATIENCE_MS);
    };
    return this.jobs.filter(isDue).sort((a, b) => URGENCIES.indexOf(a.job.urgency) - URGENCIES.indexOf(b.job.urgency))[0];
  }

  private runJob(admitted: Admitted, deadline: number): void {
    try {
      if (!advance((admitted.steps ??= admitted.job.start(!this.update)), deadline)) return;
    } catch (error) {
      admitted.job.fail(error);
    }
    this.jobs = this.jobs.filter((other) => other !== admitted);
  }

  private runUpdate(update: Generator<unknown, void>, deadline: number): void {
    let finished = true;
    this.guarded(() => (finished = advance(update, deadline)));
    if (finished) this.update = undefined;
  }

  private guarded(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.observer.fault(error);
    }
  }
}

/** Tells whether the steps have ended. */
function advance(steps: Generator<unknown, void>, deadline: number): boolean {
  do if (steps.next().done) return true;
  while (performance.now() < deadline);
  return false;
}
