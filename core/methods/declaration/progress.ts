import type { ConicOptions } from '../../conic/index.ts';
import type { Progress } from './method.ts';

/** The cone solver's `onIteration`, reporting to a method's context. */
export function reportTo(
  { progress }: { progress: (progress: Progress) => void },
  stage: string,
): ConicOptions['onIteration'] {
  return ({ iteration, fraction }) => progress({ stage, iteration, fraction });
}
