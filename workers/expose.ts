import { type Endpoint, expose } from 'comlink';
import type { CellHost } from '../core/language/job.ts';
import type { News, WorkerApi } from './protocol.ts';
import { services } from './services.ts';

const PROGRESS_INTERVAL_MS = 80;

/** A quick call reports no progress at all. */
function hostFor(endpoint: Endpoint): CellHost {
  const post = (news: News): void => endpoint.postMessage(news);
  let postedAt = performance.now();
  return {
    progress(progress) {
      if (performance.now() - postedAt < PROGRESS_INTERVAL_MS) return;
      postedAt = performance.now();
      post({ progress });
    },
    partial: (partial) => post({ partial }),
  };
}

export function exposeServices(endpoint: Endpoint): void {
  const api: WorkerApi = {
    ready: () => undefined,
    serve: (service, input) => services[service](input as never, hostFor(endpoint)),
  };
  expose(api, endpoint);
}
