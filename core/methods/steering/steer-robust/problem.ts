import { LIMITS } from '../../../limits.ts';
import {
  type Matrix,
  beside,
  blockDiagonal,
  semidefiniteFactor,
  triangle,
  zeros,
} from '../../../linalg/index.ts';
import { invalid } from '../../declaration/index.ts';
import { type Signal, namedAfterStates, signalsOf } from '../../plant/index.ts';
import { type Names, namesOf } from '../shared/names.ts';
import { mapSteps } from '../shared/problem.ts';
import type { RobustInput } from './fields.ts';
import { inSteps } from './sampling.ts';
import { type Horizon, type Limit, type Term, costTerm, limitsOf } from './terms.ts';
import { type UncertaintySet, uncertaintySet } from './uncertainty.ts';

/**
 * Every signal is a matrix that acts on [1; z; e], where z lies in the uncertainty set and e is all
 * the noise, made white: x_0 = start, x_{t+1} = A x + B u + pushes_t and y_t = C x + sensed_t.
 */
export interface RobustProblem extends Horizon {
  p: number;
  A: Matrix[];
  B: Matrix[];
  C: Matrix[];
  Q: Matrix[];
  R: Matrix[];
  start: Matrix;
  pushes: Matrix[];
  sensed: Matrix[];
  set: UncertaintySet;
  cost: Term;
  limits: Limit[];
  specCount: number;
  names: Names & { output: Signal[] };
  objective: RobustInput['objective'];
}

/** The parts of a response X [1; z; e] = f + F z + E e. */
export function partsOf({ size }: UncertaintySet, X: Matrix): Record<'f' | 'F' | 'E', Matrix> {
  return {
    f: X.block(0, 0, X.rows, 1),
    F: X.block(0, 1, X.rows, size),
    E: X.block(0, 1 + size, X.rows, X.columns - 1 - size),
  };
}

/** Applies the rules that span several fields. */
export function toRobustProblem(given: RobustInput): RobustProblem {
  const input = inSteps(given);
  const names = namesOf(given);
  const { N, A, B, C, Q, R, Bd, Dd, objective } = input;
  const { rows: n, columns: m } = B[0];
  const p = C[0].rows;
  const r = [...Bd, ...Dd].find((entry) => entry !== undefined)?.columns ?? 0;
  requireTractable(input, { N, n, m }, r);
  const set = uncertaintySet(input.uncertainty, { N, n, r, names }, input.rho);
  const limits = input.specs.flatMap((entry, spec) => limitsOf(entry, spec, { N, n, m }));
  if (objective === 'boundScale' && limits.every(({ kind }) => kind === 'linear')) {
    const needed = 'an entry of specs whose kind is not "linear"';
    throw invalid('objective', `objective="boundScale" needs ${needed}.`);
  }
  return {
    N,
    n,
    m,
    p,
    A,
    B,
    C,
    Q,
    R,
    set,
    limits,
    objective,
    ...sourcesOf(input, set, r),
    cost: costTerm(Q, R),
    specCount: input.specs.length,
    names: { ...names, output: namedAfterStates(signalsOf('output', input), C, names.state) },
  };
}

function sourcesOf(
  input: RobustInput,
  { P, size }: UncertaintySet,
  r: number,
): Pick<RobustProblem, 'start' | 'pushes' | 'sensed'> {
  const { N, G, W, V, Dw, Bd, Dd, mu0, Sigma0, noiseCovariance } = input;
  const { rows: n, columns: q } = G[0];
  const p = V[0].rows;
  if (noiseCovariance && noiseCovariance.rows !== q * N) {
    const needed = `${q * N}×${q * N} (${q} noises at each of ${N} steps)`;
    throw invalid(
      'noiseCovariance',
      `noiseCovariance must be ${needed}, but it is ${noiseCovariance.shape}.`,
    );
  }
  const covariances = [Sigma0, ...(noiseCovariance ? [noiseCovariance] : W), ...V];
  const root = blockDiagonal(mapSteps([covariances], (S) => semidefiniteFactor(S, 1e-13)));
  const bounded = (first: number, count: number): Matrix =>
    beside([zeros(count, 1), P.block(first, 0, count, size), zeros(count, root.columns)]);
  const random = (first: number, count: number): Matrix =>
    beside([zeros(count, 1 + size), root.block(first, 0, count, root.columns)]);
  const through = (onNoise: Matrix, onDisturbance: Matrix | undefined, t: number): Matrix => {
    const noise = onNoise.times(random(n + q * t, q));
    return onDisturbance ? noise.plus(onDisturbance.times(bounded(n + r * t, r))) : noise;
  };
  return {
    start: bounded(0, n).plus(random(0, n)).setBlock(0, 0, mu0),
    pushes: G.map((_, t) => through(G[t], Bd[t], t)),
    sensed: G.map((_, t) => through(Dw[t], Dd[t], t).plus(random(n + q * N + p * t, p))),
  };
}

/** Each input may use every earlier measurement, so the unknowns grow with the square of N. */
function requireTractable(input: RobustInput, { N, n, m }: Horizon, r: number): void {
  const [p, q] = [input.C[0].rows, input.G[0].columns];
  const gains = m * p * triangle(N);
  // A disturbance couples all the gains; without one, only those on one measurement.
  const coupled = input.uncertainty.length > 0 && input.rho > 0 ? gains : m * N;
  const responses = (n + m) * N * Math.max(n + m, p + q + r) * N;
  if (Math.max(gains * coupled, responses) <= LIMITS.matrixEntries) return;
  const cause = `${N} steps need ${gains.toLocaleString('en')} gains, which is too many to design together`;
  const advice = 'Shorten N or, for noise alone, use assignOutputCovariance';
  throw invalid('N', `${cause}. ${advice}.`);
}
