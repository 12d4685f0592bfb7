// V8's settings for the worker. They are made from inside it: flags changed before it starts make Node.js compile its own modules anew.
import v8 from 'node:v8';

const COMPILER_FLAGS = [
  // The work is spread over thousands of functions. With inlining, compiling them costs more than it gains.
  '--no-turbo-inlining',
  // The parser sees little text, so optimising it never pays.
  '--no-wasm-dynamic-tiering',
  '--no-wasm-tier-up',
];

/** How far the heap may grow between full collections, in percent. V8 by itself would allow 300. */
const GROWTH = {
  /** A command ends soon and frees it all. */
  command: 100,
  /** Most of what is allocated then is kept, so collecting finds little. */
  loading: 40,
  /** Afterwards it goes with the heap's size between these two, since a small heap is cheap to collect often. */
  least: 15,
  most: 60,
  megabytesPerPercent: 8,
};

let growth = 0;

function allowGrowth(percent: number): void {
  if (percent !== growth) v8.setFlagsFromString(`--heap-growing-percent=${(growth = percent)}`);
}

export function tuneForLoading(interactive: boolean): void {
  for (const flag of COMPILER_FLAGS) v8.setFlagsFromString(flag);
  allowGrowth(interactive ? GROWTH.loading : GROWTH.command);
}

export function tuneForEditing(): void {
  const megabytes = v8.getHeapStatistics().used_heap_size / 2 ** 20;
  allowGrowth(Math.round(Math.min(GROWTH.most, Math.max(GROWTH.least, megabytes / GROWTH.megabytesPerPercent))));
}
