// The entry point of the worker thread, in which all analysis runs.
import { parentPort, workerData } from 'node:worker_threads';
import type { WorkerData } from './workspace/host';
import { Monitor } from './workspace/monitor';
import { Service, type ToWorker } from './workspace/service';

/** Tells the watchdog that an idle worker is alive. */
const HEARTBEAT_MS = 500;

const port = parentPort!;
const { installation, memory, culprits } = workerData as WorkerData;
const monitor = new Monitor(memory);
setInterval(() => monitor.beat(), HEARTBEAT_MS);

void Service.create({ installation, monitor, culprits }, (message) => port.postMessage(message)).then((service) => {
  port.on('message', (message: ToWorker) => service.receive(message));
  service.watch();
});
