// The entry point of the worker thread, in which all analysis runs.
import { parentPort, workerData } from 'node:worker_threads';
import type { WorkerData } from './workspace/host';
import { Monitor } from './workspace/monitor';
import { Service, type FromWorker, type ToWorker } from './workspace/service';
import { tuneForEditing, tuneForLoading } from './workspace/tuning';

/** Tells the watchdog that an idle worker is alive. */
const HEARTBEAT_MS = 500;

const port = parentPort!;
const { installation, memory, culprits, interactive } = workerData as WorkerData;
const monitor = new Monitor(memory);
setInterval(() => monitor.beat(), HEARTBEAT_MS);
tuneForLoading(interactive);

function post(message: FromWorker): void {
  port.postMessage(message);
  if (interactive && message.kind === 'status' && message.status.idle) tuneForEditing();
}

void Service.create({ installation, monitor, culprits }, post).then((service) => {
  port.on('message', (message: ToWorker) => service.receive(message));
  if (interactive) service.watch();
});
