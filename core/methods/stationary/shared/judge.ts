import { NoSolutionError } from '../../../control/index.ts';
import { type ComplexVector, NumericalError } from '../../../linalg/index.ts';
import { type Check, Refusal, allPassed, stalled } from '../../declaration/index.ts';
import { type Disk, growthOf } from './disk.ts';

/** Gives `growthOf` the poles, if that is negative. */
export function requireStable(poles: ComplexVector, disk: Disk): number {
  const growth = growthOf(poles, disk);
  if (growth < 0) return growth;
  throw stalled(
    'The loop that was found is not strictly stable. Widen the disk, but keep it off the stability boundary.',
  );
}

/** The result, or undefined if rounding or an equation without a solution ends the computation. */
export function attempt<Result>(compute: () => Result): Result | undefined {
  try {
    return compute();
  } catch (error) {
    const kinds = [Refusal, NoSolutionError, NumericalError];
    if (kinds.some((kind) => error instanceof kind)) return undefined;
    throw error;
  }
}

export interface Judge<Design, Result> {
  /** Whether every check passes. */
  accepts: (design: Design) => boolean;
  /** Undefined if the design's loop is unstable, or too ill-conditioned to be evaluated. */
  resultOf: (design: Design) => Result | undefined;
}

/** Lets a search ask about its designs without seeing the checks. Each is evaluated once. */
export function judgeBy<Design extends object, Result extends { checks: Check[] }>(
  evaluate: (design: Design) => Result,
): Judge<Design, Result> {
  const known = new WeakMap<Design, Result | undefined>();
  function resultOf(design: Design): Result | undefined {
    if (!known.has(design)) {
      const result = attempt(() => evaluate(design));
      known.set(design, result);
    }
    return known.get(design);
  }
  function accepts(design: Design): boolean {
    const result = resultOf(design);
    return result !== undefined && allPassed(result.checks);
  }
  return { accepts, resultOf };
}
