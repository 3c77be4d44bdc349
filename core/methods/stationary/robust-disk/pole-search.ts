// A search for an output gain whose steps cost O(n³), and no program. The gain's certificate is
// X = E X E' + forcing, for the loop E = A − BKC in radii, and is smooth in K.
import { Lyapunov } from '../../../control/index.ts';
import {
  type Matrix,
  cholesky,
  congruence,
  gram,
  identity,
  largest,
  solveLower,
  spectralRadius,
  zeros,
} from '../../../linalg/index.ts';
import { type Sample, type Smooth, lbfgs } from '../../optimisation/index.ts';
import { gapOf } from '../shared/disk.ts';
import { attempt } from '../shared/judge.ts';
import { inRadii, noiseInRadii } from '../shared/search/certificate.ts';
import { type Scaled, scaleGoals } from '../shared/search/frame.ts';
import { plainGuess, regulatorGuess } from '../shared/search/guesses.ts';
import { type Search, evenOutputs, openLoop } from './search.ts';

const ROUNDS = 20;
const STEPS = { poles: 60, limits: 150 };
const TOLERANCE = 1e-4;
/** The share of the gap between the poles and the rim that is left when the rim closes in. */
const CLOSING = 0.2;
/** While the poles are placed, the gain has only enough of a price to keep it finite. */
const GAIN_PRICE = 1e-8;
/** The noise that is pretended on each axis, against what the disk's decay takes away. */
const PRETENDED = 1e-3;
/** The price of the bound's trace, which keeps the poles off the rim. */
const PULL = 1e-4;
/** A bound above this share of its limit pays each of the penalties in turn. */
const AIM = 0.98;
const PENALTIES = [1, 30, 1000];

type Matrices = Record<'A' | 'B' | 'C', Matrix>;
type Point = Sample & { X: Matrix };

/** A function of the state gain KC and of X, with its derivatives by each. */
type Measure = (gain: Matrix, X: Matrix) => { value: number; byGain: Matrix; byBound: Matrix };

/**
 * An output gain that puts the nominal poles in the disk, and as far as it can the variances under
 * their limits, with a factor T of its bound.
 */
export function searchPoles({ problem, context }: Search): { K: Matrix; T: Matrix } | undefined {
  // The best state feedback's bound may be all but singular, and the first guess at it is not.
  const guess = regulatorGuess(problem) ?? plainGuess(problem);
  const scaled = scaleGoals(problem, guess, { isPriced: false });
  const { T, inputs, disk } = scaled;
  const { C, outputs } = evenOutputs(problem.C.times(T));
  const plant = {
    A: inRadii(openLoop(problem, scaled), disk),
    B: scaled.B.times(1 / disk.radius),
    C,
  };
  let iteration = 0;
  const report = (): void =>
    context.progress({ stage: 'Moving the poles into the disk', iteration: ++iteration });

  const nearest = solveLower(inputs, scaled.K.times(T)).timesTransposed(C);
  const room = gapOf(disk) / disk.radius;
  const placed =
    placePoles(plant, nearest, room, report) ??
    placePoles(plant, zeros(nearest.rows, nearest.columns), room, report);
  if (!placed) return undefined;
  const { x: K, X } = meetLimits(plant, scaled, placed, report);
  const root = cholesky(X);
  return root ? { K: inputs.times(K).times(outputs), T: T.times(root) } : undefined;
}

/**
 * Starts from a disk wide enough for the poles as they are, and closes the rim in on them, while
 * the loop's H₂ norm over that disk drives them away from it. `room` is the disk's gap, in radii.
 */
function placePoles(
  plant: Matrices,
  from: Matrix,
  room: number,
  report: () => void,
): Point | undefined {
  const I = identity(plant.A.rows);
  const reachOf = (K: Matrix): number =>
    spectralRadius(plant.A.minus(plant.B.times(K).times(plant.C)));
  const logNorm: Measure = (gain, X) => {
    const weight = I.plus(gram(gain.T), GAIN_PRICE);
    const norm = weight.inner(X);
    return {
      value: Math.log(norm),
      byGain: gain.times(X).times((2 * GAIN_PRICE) / norm),
      byBound: weight.times(1 / norm),
    };
  };

  let K = from;
  const excess = reachOf(K) - 1;
  let rim = 1 + Math.max(0, 2 * excess + Math.min(room, CLOSING));
  for (let round = 1; round <= ROUNDS; round++) {
    report();
    const found = minimise(measured(plant, rim, I.times(room), logNorm), K, STEPS.poles);
    if (!found || rim === 1) return found;
    K = found.x;
    const reach = reachOf(K);
    rim = Math.max(1, reach + CLOSING * (rim - reach));
  }
  return undefined;
}

/** Minimises the log of the cost, plus a rising penalty on the log of each bound over its limit. */
function meetLimits(plant: Matrices, scaled: Scaled, from: Point, report: () => void): Point {
  const { G, disk, limits, price, inputs } = scaled;
  const I = identity(G.rows);
  const forcing = noiseInRadii(gram(G).plus(I, PRETENDED * gapOf(disk)), disk);
  const R = gram(price.times(inputs).T);
  let best = from;
  for (const penalty of PENALTIES) {
    report();
    const penalised: Measure = (gain, X) => {
      const weight = congruence(gain.T, R).plus(I, PULL);
      const cost = weight.inner(X);
      let [value, byBound] = [Math.log(cost), weight.times(1 / cost)];
      for (const limit of limits) {
        const share = limit.inner(X);
        const over = Math.max(Math.log(share / AIM), 0);
        value += penalty * over ** 2;
        byBound = byBound.plus(limit, (2 * penalty * over) / share);
      }
      return {
        value,
        byGain: R.times(gain)
          .times(X)
          .times(2 / cost),
        byBound,
      };
    };
    best = minimise(measured(plant, 1, forcing, penalised), best.x, STEPS.limits) ?? best;
    if (largest(limits.map((limit) => limit.inner(best.X))) <= 1) break;
  }
  return best;
}

function minimise(f: Smooth<Point>, from: Matrix, limit: number): Point | undefined {
  const start = f(from);
  return start ? lbfgs(f, start, { tolerance: TOLERANCE, limit }).at : undefined;
}

/** The measure as a function of K, where X = E X E' + forcing and E = (A − BKC)/rim. */
function measured(
  { A, B, C }: Matrices,
  rim: number,
  forcing: Matrix,
  measure: Measure,
): Smooth<Point> {
  return (K) =>
    attempt(() => {
      const gain = K.times(C);
      const E = A.minus(B.times(gain)).times(1 / rim);
      const form = new Lyapunov(E, { discrete: true });
      if (!form.isStable) return null;
      const X = form.solve(forcing);
      const { value, byGain, byBound } = measure(gain, X);
      if (!Number.isFinite(value)) return null;
      const throughBound = B.transposedTimes(form.solveAdjoint(byBound)).times(E).times(X);
      return { x: K, value, gradient: byGain.plus(throughBound, -2 / rim).timesTransposed(C), X };
    }) ?? null;
}
