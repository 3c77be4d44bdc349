// A set of leaders, and what it tells of the sets around it without their being solved afresh.
import {
  type Matrix,
  column,
  frobeniusNorm,
  fromRows,
  gram,
  range,
  vectorNorm,
  symmetricEigen,
} from '../../../linalg/index.ts';
import { lazy } from '../../optimisation/index.ts';
import {
  type PositiveSystem,
  Variance,
  chooseShifts,
  closedLoop,
  invertStable,
  resolvent,
  steadyGain,
} from '../positive/index.ts';
import { type Input, indicator } from './fields.ts';

export interface Swap {
  out: number;
  into: number;
}

export interface Standing {
  leaders: readonly number[];
  cost: number;
  /** The gradient of log f. That is convex, so its tangent bounds the cost of every other set. */
  slopes: () => Float64Array;
  /** A bound below the cost after a swap, for next to no work. */
  floor: (swap: Swap) => number;
  /** The cost after a swap; or, if that is above the ceiling, any value above the ceiling. */
  after: (swap: Swap, ceiling: number) => number;
}

/** Below this many nodes, a Schur form is quicker than an update. */
const LEAST_FOR_UPDATES = 30;
const MOST_SHIFTS = 40;
const POWER_STEPS = 25;

export function swapped(leaders: readonly number[], { out, into }: Swap): number[] {
  return leaders.map((node) => (node === out ? into : node)).sort((a, b) => a - b);
}

/**
 * Woodbury's identity. Each row of Y is R w for some w, where R = M⁻¹, and becomes what it would be
 * had M gained κ at (into, into) and lost it at (out, out).
 */
function applySwap(Y: Matrix, R: Matrix, { out, into }: Swap, kappa: number): Matrix {
  const { rows: n, data } = R;
  const [a, b] = [R.get(into, into) + 1 / kappa, R.get(into, out)];
  const [c, d] = [R.get(out, into), R.get(out, out) - 1 / kappa];
  for (let row = 0; row < Y.rows; row++) {
    const [s, t] = [Y.get(row, into), Y.get(row, out)];
    const [first, second] = [(d * s - b * t) / (a * d - b * c), (a * t - c * s) / (a * d - b * c)];
    for (let i = 0; i < n; i++)
      Y.data[row * n + i] -= first * data[i * n + into] + second * data[i * n + out];
  }
  return Y;
}

interface Series {
  at: Variance;
  resolvents: readonly { p: number; R: Matrix }[];
  kappa: number;
}

/**
 * A swap changes the variance by 2κ times the difference, between its two nodes, of
 * ∫ (exp(At) e)·(exp(At) Pc e) dt, with A the new plant and Pc the old Gramian. The series for these
 * integrals needs just the old resolvents. NaN if it converges no sooner than a Schur form would.
 */
function varianceAfter({ at, resolvents, kappa }: Series, swap: Swap, ceiling: number): number {
  const n = at.A.rows;
  const startingRows = (node: number): ArrayLike<number>[] => [
    indicator(n, [node]).data,
    at.Pc().getRow(node),
  ];
  let W = fromRows([...startingRows(swap.out), ...startingRows(swap.into)]);
  let variance = at.value;
  for (let term = 0; term < 2 * n; term++) {
    const { p, R } = resolvents[term % resolvents.length];
    const Z = applySwap(W.timesTransposed(R), R, swap, kappa);
    const products = gram(Z);
    variance += 4 * kappa * p * (products.get(0, 1) - products.get(2, 3));
    W = W.plus(Z, -2 * p);
    // What is left is a form in the new Gramian, whose norm is at most the new variance.
    const [a, b, c, d] = range(4).map((row) => vectorNorm(W.data, row * n, n));
    const error = 2 * kappa * (a * b + c * d);
    if (error < 1e-10 || variance >= ceiling * (1 + error)) return variance;
  }
  return NaN;
}

function byVariance(
  system: PositiveSystem,
  kappa: number,
  leaders: readonly number[],
): Standing | null {
  const n = system.A.rows;
  const at = Variance.at(system, indicator(n, leaders));
  if (!at) return null;
  const cost = at.value;
  const slopes = lazy(() => at.gradient().times(1 / cost).data);
  const series = lazy((): Series | null => {
    const shifts = n < LEAST_FOR_UPDATES ? null : chooseShifts(at.form.poles, MOST_SHIFTS);
    return shifts && { at, kappa, resolvents: shifts.map((p) => ({ p, R: resolvent(at.A, p) })) };
  });
  return {
    leaders,
    cost,
    slopes,
    floor: ({ out, into }) => cost * Math.exp(slopes()[into] - slopes()[out]),
    after(swap, ceiling) {
      const known = series();
      const updated = known ? varianceAfter(known, swap, ceiling) : NaN;
      if (Number.isFinite(updated)) return updated;
      return Variance.at(system, indicator(n, swapped(leaders, swap)))?.value ?? Infinity;
    },
  };
}

function byGain(
  system: PositiveSystem,
  kappa: number,
  leaders: readonly number[],
): Standing | null {
  const n = system.A.rows;
  const N = invertStable(closedLoop(system, indicator(n, leaders)))?.N;
  if (!N) return null;
  const Nt = N.T;
  // The worst disturbance v, as a row. For any plant, |N v| is at most its gain.
  const v = column(
    symmetricEigen(gram(Nt))
      .vectors.getColumn(n - 1)
      .map(Math.abs),
  ).T;
  const response = v.times(Nt);
  const cost = frobeniusNorm(response);
  return {
    leaders,
    cost,
    slopes: () => v.timesEach(response).times(-kappa).data,
    floor: (swap) => frobeniusNorm(applySwap(response.copy(), N, swap, kappa)),
    after(swap, ceiling) {
      // The power method only raises its estimate, which is often enough to rule a swap out.
      let direction = v;
      for (let step = 0; step < POWER_STEPS; step++) {
        const R = step % 2 === 0 ? N : Nt;
        const image = applySwap(direction.timesTransposed(R), R, swap, kappa);
        const gain = frobeniusNorm(image);
        if (gain >= ceiling) return gain;
        direction = image.times(1 / gain);
      }
      return steadyGain(system, indicator(n, swapped(leaders, swap)));
    },
  };
}

/** `null` if the leaders do not stabilise the network, as far as rounding can tell. */
export function standingOf(
  system: PositiveSystem,
  { norm, kappa }: Input,
  leaders: readonly number[],
): Standing | null {
  return (norm === 'h2' ? byVariance : byGain)(system, kappa, leaders);
}
