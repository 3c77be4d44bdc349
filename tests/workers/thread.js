// The real worker, on a thread of Node.
import { workerData } from 'node:worker_threads';
import { register } from 'tsx/esm/api';

register();
const { exposeServices } = await import('../../workers/expose.ts');
exposeServices(workerData);
