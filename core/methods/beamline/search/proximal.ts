// Algorithms 1 and 2 of Wang, Jungers, Flandroy, Herregods and Hernalsteens, with the least variance
// left free in Algorithm 2: frozen, as printed, it has fixed points that are not stationary.
import { column, isFinite, symmetricEigenvalues } from '../../../linalg/index.ts';
import { type Figures, isRoundEnough } from '../shared/problem.ts';
import { type Model, type Run, type Trial, figuresOf } from './model.ts';
import { type Caution, type Step, proximalStep } from './proximal-step.ts';

/** The least price of |d|², and the share of it by which the cost must fall. */
const TAU = 1e-4;
const STEPS = 1000;
const TRIES = 40;
/** A step that promises a smaller relative gain ends the search. */
const LEAST_GAIN = 1e-7;
const ROUND = 1 + 1e-6;

export interface ProximalOptions {
  /** Algorithm 2, which lowers kappa until it meets any `kappaMax`; or else Algorithm 1. */
  isotropy: boolean;
  kappaMax: number;
  onStep: () => void;
}

/** The convex model about one iterate. */
interface LocalModel {
  /** The slope of the cost, over the cost. Absent in Algorithm 2. */
  gradient?: Float64Array;
  solve(caution: Caution, previous?: Step): Step | null;
  /** By how much a true spot breaks the inequalities that the step expected of it. */
  violation(trial: Trial, step: Step): number;
}

function localModel(model: Model, at: Trial, kappa: number, options: ProximalOptions): LocalModel {
  const { isotropy, kappaMax } = options;
  const gradient = isotropy ? undefined : model.gradient(at, 1 / at.cost);
  if (gradient && kappaMax === Infinity) {
    return {
      gradient,
      solve: ({ objective }) => ({ d: gradient.map((g) => -g / (2 * objective)), y: 0, s: 0 }),
      violation: () => 0,
    };
  }
  const unit = symmetricEigenvalues(at.spot)[0];
  const ratio = isotropy ? kappa : Math.max(kappa, kappaMax);
  const spot = at.spot.times(1 / unit);
  const slopes = model.spotSlopes(at, true).map((slope) => slope.times(1 / unit));
  return {
    gradient,
    solve: (caution, previous) =>
      proximalStep({ z: at.z, gradient, spot, slopes, ratio }, caution, previous),
    violation(trial, { y, s }) {
      if (!isFinite(trial.spot)) return 0;
      const variances = symmetricEigenvalues(trial.spot).map((variance) => variance / unit);
      return Math.max(variances[spot.rows - 1] / ratio - y - s, y - variances[0]);
    },
  };
}

function isFinished({ cost, kappa }: Figures, { isotropy, kappaMax }: ProximalOptions): boolean {
  if (!isotropy) return cost === 0 || cost === Infinity;
  return kappa === Infinity || kappa <= (kappaMax < Infinity ? kappaMax : ROUND);
}

/** Estimates of the curvature that the linear models leave out, learnt from refused steps. */
interface Estimates {
  La: number;
  Lb: number;
  /** The last step tried. */
  step?: Step;
}

function raised(estimate: number, wanted: number): number {
  return Math.max(2 * estimate, Number.isFinite(wanted) ? wanted : 1, TAU);
}

/** Raises the estimates, in place, until a step is accepted. */
function nextIterate(
  model: Model,
  at: Trial,
  estimates: Estimates,
  options: ProximalOptions,
): Trial | 'converged' | 'stalled' {
  const { kappa } = figuresOf(at);
  const local = localModel(model, at, kappa, options);
  for (let tries = 0; tries < TRIES; tries++) {
    options.onStep();
    const { La, Lb } = estimates;
    const step = local.solve({ objective: La + TAU, spot: Lb }, estimates.step);
    if (step === null) return 'stalled';
    const z = at.z.map((entry, i) => Math.min(Math.max(entry + step.d[i], 0), 1));
    const d = column(z).minus(column(at.z));
    const promised = local.gradient ? -d.inner(column(local.gradient)) : -step.s;
    if (promised <= LEAST_GAIN) return 'converged';

    const trial = model.at(z);
    const reached = figuresOf(trial);
    const squared = d.inner(d);
    estimates.step = step;
    const isRound = options.isotropy
      ? reached.kappa < kappa
      : isRoundEnough(reached, options.kappaMax);
    const isCheaper = options.isotropy || trial.cost <= at.cost * (1 - TAU * squared);
    if (isRound && isCheaper) return trial;
    const surprise = trial.cost / at.cost - 1 + promised;
    if (!isCheaper) estimates.La = raised(La, (1.5 * surprise) / squared);
    if (!isRound) estimates.Lb = raised(Lb, Lb + (1.5 * local.violation(trial, step)) / squared);
  }
  return 'stalled';
}

/**
 * Every iterate improves on the last, and in Algorithm 1 meets the bound on kappa, as its start
 * must. The method is of first order, so it crawls along a narrow valley.
 */
export function proximal(model: Model, z: Float64Array, options: ProximalOptions): Run {
  let at = model.at(z);
  const history = [figuresOf(at)];
  const estimates: Estimates = { La: 0, Lb: 0 };
  for (let count = 0; count < STEPS; count++) {
    const next = isFinished(history[count], options)
      ? 'converged'
      : nextIterate(model, at, estimates, options);
    if (typeof next === 'string') return { z: at.z, history, converged: next === 'converged' };
    at = next;
    history.push(figuresOf(at));
    estimates.La /= 2;
    estimates.Lb /= 2;
  }
  return { z: at.z, history, converged: false };
}
