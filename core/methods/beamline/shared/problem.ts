// x[t+1] = f_t(u_t) x[t] + g_t(u_t), with one input sequence for a whole ensemble of states.
import { type Matrix, isFinite, symmetricEigenvalues } from '../../../linalg/index.ts';

/** The affine map of each step, as a function of its input. Steps count from 0. */
export interface StepMaps {
  /** Whether f is known not to depend on the input, which then moves only the mean. */
  isLinear: boolean;
  /** The n × (n + 1) matrix [f g] of one step. */
  map(t: number, u: readonly number[]): Matrix;
  /** Its derivative in each input. */
  slopes(t: number, u: readonly number[]): readonly Matrix[];
  /** An entrywise bound on how far f moves while each input stays within its radius of u. */
  spread?: (t: number, u: readonly number[], radii: readonly number[]) => Matrix;
}

export interface OpenLoopProblem {
  plant: StepMaps;
  C: Matrix;
  mu0: Matrix;
  Sigma0: Matrix;
  Q: Matrix;
  R: Matrix;
  QN: Matrix;
  /** These three have a row per step. */
  uMin: Matrix;
  uMax: Matrix;
  u0: Matrix;
}

export interface Goal {
  objective: 'cost' | 'isotropy' | 'none';
  algorithm: 'lagrangian' | 'proximal';
  starts: number;
  /** Infinity where no bound is enforced. */
  kappaMax: number;
}

/** What inputs are judged by. A cost that overflows is Infinity. */
export interface Figures {
  cost: number;
  kappa: number;
}

/** The searches accept this relative excess of kappa. The check allows ten times as much. */
const SLACK = 1e-7;

export function isRoundEnough({ kappa }: Figures, kappaMax: number): boolean {
  return kappa <= kappaMax * (1 + SLACK);
}

/** What is minimised, or Infinity for inputs that cannot be the answer. */
export function scoreOf(figures: Figures, { objective, kappaMax }: Goal): number {
  if (!isRoundEnough(figures, kappaMax)) return Infinity;
  return objective === 'isotropy' ? figures.kappa : figures.cost;
}

/** The largest variance over the least. Infinity for a spot that is flat to rounding. */
export function kappaOf(spot: Matrix): number {
  if (!isFinite(spot)) return Infinity;
  const variances = symmetricEigenvalues(spot);
  const [least, most] = [variances[0], variances[spot.rows - 1]];
  return least > 1e-15 * most ? most / least : Infinity;
}
