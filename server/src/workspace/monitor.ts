// What the worker is doing, in memory that the main thread can still read after the worker has died or hung.

/** Reading one source file, linking one program, or answering one request. */
export type Activity =
  | { kind: 'file'; path: string }
  | { kind: 'link'; program: string }
  | { kind: 'request'; id: number }
  | { kind: 'other' };

const HEADER_WORDS = 2;
const [BEATS, LENGTH] = [0, 1];
/** Holds the longest path that a file system allows. */
const ACTIVITY_BYTES = 32 * 1024;

export class Monitor {
  private readonly header: Int32Array;
  private readonly bytes: Buffer;
  private current?: Activity;

  constructor(readonly memory = new SharedArrayBuffer(4 * HEADER_WORDS + ACTIVITY_BYTES)) {
    this.header = new Int32Array(memory, 0, HEADER_WORDS);
    this.bytes = Buffer.from(memory, 4 * HEADER_WORDS);
  }

  /** Runs `steps`, and names `activity` as the culprit should one of them never end. */
  *during<Yield, Result>(activity: Activity, steps: Generator<Yield, Result>): Generator<Yield, Result> {
    for (;;) {
      if (this.current !== activity) this.begin(activity);
      const step = steps.next();
      if (step.done) return step.value;
      yield step.value;
    }
  }

  begin(activity: Activity): void {
    this.current = activity;
    this.header[LENGTH] = this.bytes.write(JSON.stringify(activity));
  }

  /** The worker's event loop has turned. */
  beat(): void {
    Atomics.add(this.header, BEATS, 1);
  }

  beats(): number {
    return Atomics.load(this.header, BEATS);
  }

  activity(): Activity {
    try {
      return JSON.parse(this.bytes.toString('utf8', 0, this.header[LENGTH])) as Activity;
    } catch {
      return { kind: 'other' };
    }
  }
}
