import { type Matrix, congruence } from '../../../linalg/index.ts';
import { type ValuesOf, common, matrix, symmetric } from '../../declaration/index.ts';
import { type Disk, diskFields, toDisk } from '../shared/disk.ts';

export const fields = {
  A: common.A,
  B: common.B,
  G: common.G,
  W: common.W,
  dt: common.dt,
  ...diskFields,
  R: common.R,
  SigmaBound: symmetric(
    'n',
    'definite',
    'A covariance bound to assign, in place of a search.',
  ).optional('search for the bound of least effort'),
  U: matrix(
    ['m', 'm'],
    'Selects one of the gains that assign SigmaBound. Its norm is at most 1.',
  ).optional('I, the cheapest'),
};

export type DiskInput = ValuesOf<typeof fields>;

export interface DiskProblem {
  A: Matrix;
  B: Matrix;
  /** G W G' */
  noise: Matrix;
  R: Matrix;
  disk: Disk;
  /** Infinity where a variance has no limit. */
  limits: Matrix;
}

/** A gain, with a matrix that bounds its covariance and proves its poles to be in the disk. */
export interface Certified {
  K: Matrix;
  SigmaBound: Matrix;
}

export function toProblem(input: DiskInput): DiskProblem {
  const { A, B, G, W, R, maxVariance } = input;
  return { A, B, noise: congruence(G, W), R, disk: toDisk(input), limits: maxVariance };
}
