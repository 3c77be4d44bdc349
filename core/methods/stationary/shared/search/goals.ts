import { type Matrix, zeros } from '../../../../linalg/index.ts';
import type { Disk } from '../disk.ts';

/** A plant, with all that one certificate must prove of its loop. */
export interface Goals {
  A: Matrix;
  B: Matrix;
  /** G W G' */
  noise: Matrix;
  R: Matrix;
  disk: Disk;
  /** Infinity where a variance has no limit. */
  limits: Matrix;
  /** The plant is A + M F N for any F of norm at most 1. Both are empty if it is certain. */
  M: Matrix;
  N: Matrix;
  /** The peak gain from the noise to `output`·x must be at most 1. It may have no rows. */
  output: Matrix;
}

/** A state feedback, with a matrix that bounds its covariance and proves the other goals. */
export interface Certified {
  K: Matrix;
  SigmaBound: Matrix;
}

/** No uncertainty, and no limit on the peak gain. */
export function nominal(n: number): Pick<Goals, 'M' | 'N' | 'output'> {
  return { M: zeros(n, 0), N: zeros(0, n), output: zeros(0, n) };
}

export const isUncertain = ({ M }: Pick<Goals, 'M'>): boolean => M.columns > 0;

export interface Demand {
  field: string;
  /** As in "this disk and these variance limits". */
  name: string;
  advice: string;
}

/** What is asked besides the disk. With none of it, a plant whose poles can be moved has a design. */
export function demandsOf(goals: Goals): Demand[] {
  const limits = {
    field: 'maxVariance',
    name: 'these variance limits',
    advice: 'raise maxVariance',
  };
  const level = { field: 'maxHinf', name: 'this peak gain', advice: 'raise maxHinf' };
  const size = { field: 'deltaLeft', name: 'this uncertainty', advice: 'shrink deltaLeft' };
  return [
    ...(goals.limits.data.some(Number.isFinite) ? [limits] : []),
    ...(goals.output.rows > 0 ? [level] : []),
    ...(isUncertain(goals) ? [size] : []),
  ];
}
