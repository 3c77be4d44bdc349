import { type Matrix, maxAbs, range } from '../../../linalg/index.ts';
import type { Task } from './problem.ts';
import { type Fit, refit } from './refit.ts';

/** The mismatch that dropping a channel may leave. */
const HARMLESS = 1e-7;

export function isClose(fit: Fit | null): boolean {
  return fit !== null && maxAbs(fit.r) <= HARMLESS;
}

/**
 * K without the unused channels, or `null` if it is unstable. One that seems unused may yet stabilise
 * a mode which the noise misses, or hold a small variance, so if not all can go, each is tried alone.
 */
export function pruned(task: Task, K: Matrix, used: Float64Array): Fit | null {
  const { groups } = task.g;
  const atOnce = refit(task, groups.scale(K, used));
  if (isClose(atOnce) || !used.includes(0)) return atOnce;
  let fit = refit(task, K);
  if (!fit || !isClose(fit)) return atOnce ?? fit;

  const all = used.map(() => 1);
  for (const channel of range(used.length).filter((c) => used[c] === 0)) {
    const without: Fit | null = refit(task, groups.scale(fit.K, all.with(channel, 0)));
    if (without && isClose(without)) fit = without;
  }
  return fit;
}
