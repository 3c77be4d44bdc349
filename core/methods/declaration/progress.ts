import type { ConicOptions } from '../../conic/index.ts';
import type { Progress } from './method.ts';

/** The cone solver's `onIteration`, reporting to a method's context. */
export function reportTo(
  { progress }: { progress: (progress: Progress) => void },
  stage: string,
): ConicOptions['onIteration'] {
  return ({ iteration, fraction }) => progress({ stage, iteration, fraction });
}

/** The share of its digits that an error has gained, on its way from 1 down to the tolerance. */
export function shareOfDigits(error: number, tolerance: number): number {
  return Math.min(1, Math.max(0, Math.log(error) / Math.log(tolerance)));
}
