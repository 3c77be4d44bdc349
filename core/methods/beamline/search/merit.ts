// kappa ≤ exp(2w) exactly when, for some c, M = log(spot) − (mean log variance + c) I lies between
// −w I and w I. Unlike kappa, those two inequalities stay smooth where variances coincide.
import {
  Matrix,
  type SymmetricEigen,
  isFinite,
  sum,
  symmetricEigen,
  tabulate,
} from '../../../linalg/index.ts';
import { LazySample, type Sample, type Smooth } from '../../optimisation/index.ts';
import type { Model, Trial } from './model.ts';

/** Of the lower and the upper inequality. */
export interface Multipliers {
  lower: Matrix;
  upper: Matrix;
}

/** The merit at x = (z, c, w), with the multipliers that would come next. */
export interface MeritSample extends Sample {
  trial: Trial;
  next: Multipliers;
}

/** `width` is w, which bounds kappa. `free cost` leaves the inequalities out. */
export type Aim = 'cost' | 'free cost' | 'width';

const TINY = 1e-300;

/** Most spots are 2 × 2, where one rotation does in a fraction of the general routine's time. */
function spectrum(S: Matrix): SymmetricEigen {
  if (S.rows !== 2) return symmetricEigen(S);
  const [a, b, , d] = S.data;
  const ratio = (d - a) / (2 * b);
  const tangent =
    b === 0 ? 0 : (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.sqrt(1 + ratio ** 2));
  const cosine = 1 / Math.sqrt(1 + tangent ** 2);
  const sine = tangent * cosine;
  const [first, second] = [a - tangent * b, d + tangent * b];
  const isAscending = first <= second;
  const vectors = isAscending ? [cosine, sine, -sine, cosine] : [sine, cosine, cosine, -sine];
  return {
    values: new Float64Array(isAscending ? [first, second] : [second, first]),
    vectors: new Matrix(2, 2, new Float64Array(vectors)),
  };
}

/** V diag(values) V' */
function composed(V: Matrix, values: Float64Array): Matrix {
  const r = V.rows;
  const M = new Matrix(r, r);
  for (let k = 0; k < r; k++) {
    if (values[k] === 0) continue;
    for (let i = 0; i < r; i++) {
      for (let j = 0; j < r; j++) M.data[i * r + j] += values[k] * V.get(i, k) * V.get(j, k);
    }
  }
  return M;
}

function positivePart(S: Matrix): Matrix {
  const { values, vectors } = spectrum(S);
  for (let k = 0; k < values.length; k++) values[k] = Math.max(values[k], 0);
  return composed(vectors, values);
}

/** The slope of tr(W M) in the spot, by the divided differences of the logarithm. */
function slopeInSpot(W: Matrix, V: Matrix, variances: Float64Array, logs: Float64Array): Matrix {
  const r = V.rows;
  const turned = V.transposedTimes(W.times(V));
  const mean = W.trace() / r;
  const inBasis = tabulate(r, r, (i, j) => {
    const gap = variances[i] - variances[j];
    const isClose = Math.abs(gap) <= 1e-7 * variances[j];
    const divided = isClose ? 2 / (variances[i] + variances[j]) : (logs[i] - logs[j]) / gap;
    return (turned.get(i, j) - (i === j ? mean : 0)) * divided;
  });
  return V.times(inBasis).timesTransposed(V);
}

/**
 * φ + (|a|² + |b|²) / 2ρ, with a = [lower − ρ(M + wI)]₊ and b = [upper + ρ(M − wI)]₊, where φ is
 * the logarithm of the cost, or w. Inputs that make the moments overflow are outside its domain.
 */
export function merit(model: Model, aim: Aim, held: Multipliers, rho: number): Smooth<MeritSample> {
  const count = model.start.length;
  const joined = (inZ: Float64Array, inC: number, inW: number): Matrix => {
    const gradient = new Matrix(count + 2, 1);
    gradient.data.set(inZ);
    return gradient.set(count, 0, inC).set(count + 1, 0, inW);
  };

  return (x) => {
    const [c, w] = [x.data[count], x.data[count + 1]];
    const trial = model.at(x.data.slice(0, count));
    if (trial.cost === Infinity || !isFinite(trial.spot)) return null;
    const cost = Math.max(trial.cost, TINY);
    const [phi, weight] = aim === 'width' ? [w, 0] : [Math.log(cost), 1 / cost];
    if (aim === 'free cost') {
      const sample = new LazySample(x, phi, () => joined(model.gradient(trial, weight), 0, 0));
      return Object.assign(sample, { trial, next: held });
    }

    const { values, vectors: V } = spectrum(trial.spot);
    const floor = Math.max(1e-16 * values[values.length - 1], TINY);
    const variances = values.map((value) => Math.max(value, floor));
    const logs = variances.map(Math.log);
    const centre = sum(logs) / logs.length + c;
    const excess = (side: number): Matrix =>
      composed(
        V,
        logs.map((log) => side * (log - centre) - w),
      );
    const a = positivePart(held.lower.plus(excess(-1), rho));
    const b = positivePart(held.upper.plus(excess(1), rho));

    const sample = new LazySample(x, phi + (a.inner(a) + b.inner(b)) / (2 * rho), () => {
      const inZ = model.gradient(trial, weight, slopeInSpot(b.minus(a), V, variances, logs));
      return joined(inZ, a.trace() - b.trace(), Number(aim === 'width') - a.trace() - b.trace());
    });
    return Object.assign(sample, { trial, next: { lower: a, upper: b } });
  };
}
