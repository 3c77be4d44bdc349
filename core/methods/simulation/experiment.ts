// Either kind of loop as a fixed number of steps that can be run, with what it promises at each.
import { stationaryCovariance } from '../../control/index.ts';
import {
  type Matrix,
  blockDiagonal,
  eigenvalues,
  largest,
  range,
  smallest,
  zeros,
} from '../../linalg/index.ts';
import { type ChanceConstraint, type Loop, Refusal } from '../declaration/index.ts';
import { type FiniteLoop, type Runs, runFiniteLoop } from './finite-runs.ts';
import { type StationaryLoop, close, runStationaryLoop } from './stationary-runs.ts';

export interface Experiment {
  /** What `time` counts. */
  clock: 'Step' | 'Time';
  time: number[];
  /** The promised moments at each time; `mu` has a row for each. */
  mu: Matrix;
  Sigma: Matrix[];
  /** The inputs that are planned, with a row for each step. */
  v: Matrix;
  constraints: ChanceConstraint[];
  run: (runs: number, seed: number) => Runs;
}

const STATIONARY_STEPS = 50;

/** In time constants of the slowest pole. A variance settles twice as fast. */
const SETTLING = 10;

/** A pole that decays at less than this share of the fastest rate counts as marginal. */
const MARGINAL = 1e-9;

function finiteExperiment(loop: FiniteLoop): Experiment {
  const { mu, Sigma, controller, constraints } = loop;
  const run = (runs: number, seed: number): Runs => runFiniteLoop(loop, runs, seed);
  return { clock: 'Step', time: range(mu.rows), mu, Sigma, v: controller.v, constraints, run };
}

/** The slowest decay and the fastest motion, in each second or in each step. */
function ratesOf(A: Matrix, discrete: boolean): { slowest: number; fastest: number } {
  const { re, im } = eigenvalues(A);
  const sizes = Array.from(re, (part, k) => Math.hypot(part, im[k]));
  if (discrete) return { slowest: -Math.log(largest(sizes)), fastest: 1 };
  return { slowest: smallest(re.map((part) => -part)), fastest: largest(sizes) || 1 };
}

/**
 * The runs start at rest and go on until they have settled, so that they owe nothing to the promise.
 * A marginally stable loop never settles: it starts with the promised covariance, and must keep it.
 */
function stationaryExperiment(loop: StationaryLoop): Experiment {
  const { A, noise } = close(loop);
  const [n, m, discrete] = [loop.plant.A.rows, loop.plant.B.columns, loop.dt > 0];
  const { slowest, fastest } = ratesOf(A, discrete);
  const settles = slowest > MARGINAL * fastest;
  if (slowest < -Math.sqrt(MARGINAL) * fastest || !(settles || loop.Sigma)) {
    throw new Refusal('invalid', 'The closed loop is not stable, so it has no steady state.');
  }
  const Sigma = loop.Sigma ?? stationaryCovariance(A, noise, discrete).block(0, 0, n, n);
  const start = blockDiagonal([settles ? zeros(n) : Sigma, zeros(A.rows - n)]);
  const steps = STATIONARY_STEPS;
  const step = SETTLING / (settles ? slowest : fastest) / steps;
  const stride = Math.max(1, Math.ceil(step));
  const time = range(steps + 1).map((k) => k * (discrete ? stride : step));
  return {
    clock: discrete ? 'Step' : 'Time',
    time,
    mu: zeros(steps + 1, n),
    Sigma: time.map(() => Sigma),
    v: zeros(steps, m),
    constraints: [],
    run: (runs, seed) => runStationaryLoop(loop, { steps, step, stride, start, runs, seed }),
  };
}

export function experimentOn(loop: Loop): Experiment {
  return loop.kind === 'finite' ? finiteExperiment(loop) : stationaryExperiment(loop);
}
