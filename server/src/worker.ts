// The entry point of the worker thread, in which all analysis runs.
import v8 from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import type { WorkerData } from './workspace/host';
import { Monitor } from './workspace/monitor';
import { Service, type ToWorker } from './workspace/service';

/** Tells the watchdog that an idle worker is alive. */
const HEARTBEAT_MS = 500;

/** Set here and not before the thread starts, since changed flags make Node.js compile its own modules anew. */
const ENGINE_FLAGS = [
  // The work is spread over thousands of functions. With inlining, compiling them costs more than it gains.
  '--no-turbo-inlining',
  // The parser sees little text, so optimising it never pays.
  '--no-wasm-dynamic-tiering',
  '--no-wasm-tier-up',
  // Under a high limit, the heap would grow to four times its live size between collections.
  '--heap-growing-percent=50',
];
for (const flag of ENGINE_FLAGS) v8.setFlagsFromString(flag);

const port = parentPort!;
const { installation, memory, culprits } = workerData as WorkerData;
const monitor = new Monitor(memory);
setInterval(() => monitor.beat(), HEARTBEAT_MS);

void Service.create({ installation, monitor, culprits }, (message) => port.postMessage(message)).then((service) => {
  port.on('message', (message: ToWorker) => service.receive(message));
  service.watch();
});
