// Draws charts in slices, so that many pictures at once never block the page.
import { whileLoading } from '../loading.svelte.ts';
import type * as Draw from './draw.ts';

type Job = (draw: typeof Draw) => void;

/** In milliseconds: how long one task may go on drawing. */
const SLICE = 12;

const waiting = new Map<object, { job: Job; visible: boolean }>();
let draw: typeof Draw | undefined;
let draining = false;

async function drain(): Promise<void> {
  draining = true;
  // Waiting even for a loaded module lets all the charts of one update join the queue.
  draw = await (draw ?? whileLoading(import('./draw.ts')));
  let started = performance.now();
  while (draw && waiting.size > 0) {
    const jobs = [...waiting];
    const [chart, { job }] = jobs.find(([, { visible }]) => visible) ?? jobs[0];
    waiting.delete(chart);
    job(draw);
    if (performance.now() - started < SLICE) continue;
    await new Promise((resolve) => setTimeout(resolve));
    started = performance.now();
  }
  draining = false;
}

/** A chart's newest job replaces its older one, and charts in view go first. A job must not throw. */
export function schedule(chart: object, visible: boolean, job: Job): void {
  waiting.set(chart, { job, visible });
  if (!draining) void drain();
}

export function unschedule(chart: object): void {
  waiting.delete(chart);
}
