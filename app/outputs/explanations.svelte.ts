// One search for each unsolved design, shared by its card and its figures.
import type { Unsolved } from '../../core/language/outputs.ts';
import { sameData } from '../../core/notebook/index.ts';
import type { Findings, Host } from '../host.ts';
import { messageOf } from '../state/notices.svelte.ts';

/** So many are remembered, so that an undo finds its answer waiting. */
const MOST_KEPT = 24;

export class Explanation {
  state = $state<'unasked' | 'searching' | 'stopped' | 'done'>('unasked');
  findings = $state.raw<Findings>();
  failure = $state<string>();

  private watchers = 0;
  private search?: AbortController;

  constructor(readonly design: Unsolved) {}

  async start(host: Host): Promise<void> {
    if (this.state === 'searching' || this.state === 'done') return;
    const { signal } = (this.search = new AbortController());
    this.state = 'searching';
    this.findings = this.failure = undefined;
    try {
      await host.explain(this.design, (findings) => (this.findings = findings), signal);
      this.state = 'done';
    } catch (error) {
      if (signal.aborted) return;
      this.failure = messageOf(error);
      this.state = 'stopped';
    }
  }

  stop(state: 'unasked' | 'stopped' = 'stopped'): void {
    if (this.state !== 'searching') return;
    this.search?.abort();
    this.state = state;
  }

  /** The search ends when the last of its watchers calls the returned function. */
  watch(): () => void {
    this.watchers++;
    return () => {
      this.watchers--;
      // An effect that runs again leaves and comes back at once.
      queueMicrotask(() => this.watchers === 0 && this.stop('unasked'));
    };
  }
}

let recent: Explanation[] = [];

export function explanationOf(design: Unsolved): Explanation {
  const found = recent.find((other) => sameData(other.design, design)) ?? new Explanation(design);
  recent = [found, ...recent.filter((other) => other !== found)].slice(0, MOST_KEPT);
  return found;
}
