import { notices } from '../state/notices.svelte.ts';
import { isSelfContained } from './this-page.ts';

/** A new version waits to be asked for, since it takes away the parts that this one has yet to load. */
function offerUpdate(waiting: ServiceWorker): void {
  function run(): void {
    navigator.serviceWorker.addEventListener('controllerchange', () => location.reload());
    waiting.postMessage({ type: 'SKIP_WAITING' });
  }
  notices.warn('A new version of Sigmapad is ready.', { label: 'Reload', run });
}

/** Has the browser keep the whole app, so that later visits need no network. */
export async function keepForOffline(): Promise<void> {
  if (import.meta.env.DEV || isSelfContained || !('serviceWorker' in navigator)) return;
  try {
    const registration = await navigator.serviceWorker.register('./sw.js');
    const check = (): void => {
      if (registration.waiting && navigator.serviceWorker.controller)
        offerUpdate(registration.waiting);
    };
    registration.addEventListener('updatefound', () => {
      registration.installing?.addEventListener('statechange', check);
    });
    check();
  } catch {
    // A private window may refuse. The app then needs the network, and works as well.
  }
}
