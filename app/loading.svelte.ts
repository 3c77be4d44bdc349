// Code that the first paint does not need arrives later. The page is busy until it has.
import { untrack } from 'svelte';
import { notices } from './state/notices.svelte.ts';

let pending = $state(0);

export const isLoading = (): boolean => pending > 0;

/** Starts to load when `current` is first read, which is undefined until then, and reactive. */
export function lazy<Module>(load: () => Promise<Module>): { readonly current?: Module } {
  let loaded = $state.raw<Module>();
  let started = false;

  async function start(): Promise<void> {
    pending++;
    try {
      loaded = await load();
    } catch {
      const reload = { label: 'Reload', run: () => location.reload() };
      notices.warn('A part of the page could not be loaded. Check the connection.', reload);
    }
    pending--;
  }

  return {
    get current() {
      // State may not change while a template is being read.
      if (!started) queueMicrotask(() => void untrack(start));
      started = true;
      return loaded;
    },
  };
}
