import {
  type Affine,
  Program,
  congruent,
  product,
  symmetricBlocks,
  total,
} from '../../../conic/index.ts';
import {
  Matrix,
  column,
  congruence,
  diagonal,
  diagonalOf,
  scaleBoth,
  scaleColumns,
  scaleRows,
  shifted,
  stack,
  triangle,
  vectorNorm,
} from '../../../linalg/index.ts';
import { assess, driftOf } from '../h2/index.ts';
import { dependenceOf } from './dependence.ts';
import { equationMatrix } from './observations.ts';
import { type Design, type Task, gainFrom } from './problem.ts';
import { whiteningOf } from './whitening.ts';

/** The most entries of X and Y for which a solve takes only seconds. */
const MOST_ENTRIES = 2000;
const TOLERANCE = 1e-9;
const ACCEPTABLE = 1e-6;
/** A channel is dropped if its share of the objective is this far below the slack of its multiplier. */
const NEGLIGIBLE = 1e-5;

/** What to expect of the answer: a definite covariance, and an objective. */
export interface Guess {
  X: Matrix;
  worth: number;
}

export interface ConicAnswer extends Guess {
  /** An interior-point method leaves no exact zeros, so K uses every channel. */
  design: Design;
  /** 1 for each channel that the optimum uses, and 0 for the rest. */
  used: Float64Array;
  converged: boolean;
}

export function suitsConicForm({ rows: n, columns: m }: Matrix): boolean {
  return triangle(n) + m * n <= MOST_ENTRIES;
}

/** The left side of the Lyapunov equation, without the noise. `drift` is A, or A - I in discrete time. */
function flowOf(
  { drift, B, discrete }: { drift: Matrix; B: Matrix; discrete: boolean },
  { X, Y, H }: Record<'X' | 'Y' | 'H', Affine>,
): Affine {
  const pushed = product(B, Y, discrete ? shifted(drift, 1).T : undefined);
  const firstOrder = product(drift, X).minus(pushed).plusTranspose();
  return discrete ? total([firstOrder, congruent(drift, X), congruent(B, H)]) : firstOrder;
}

/**
 * The conic form: minimise tr(Q X) + tr(R H) + Σ price · t with [H Y; Y' X] ⪰ 0 and |rows of Y| ≤ t.
 * It is posed in states and inputs in which the guess is near 1, and is as exact as the guess is near.
 */
export function solveConicForm(task: Task, stabilising: Matrix, guess: Guess): ConicAnswer | null {
  const { plant, observations, width, g, watch } = task;
  const { B, Q, R, noise: V, discrete } = plant;
  const [n, m] = [B.rows, B.columns];
  const { worth } = guess;
  const { T, inverse, axes, lengths } = whiteningOf(guess.X);
  const loop = assess(plant, stabilising);
  const u = diagonalOf(loop.inputPrice()).map((weight) => Math.sqrt(worth / (m * weight)));

  const program = new Program();
  const [X, Y, H] = [program.symmetric(n), program.matrix(m, n), program.symmetric(m)];
  program.requireSemidefinite(symmetricBlocks([[H, Y], [X]]));
  const drift = inverse.times(driftOf(plant)).times(T);
  const flow = flowOf({ drift, B: scaleColumns(inverse.times(B), u), discrete }, { X, Y, H });
  // Under fast sampling every term is small, and the solver's tolerance would swallow the equation.
  const scale = discrete ? 1 / loop.rate : 1;
  program.requireEqual(flow.times(scale), congruence(inverse, V).times(-scale));

  const C = observations.C.times(T);
  const { independent } = dependenceOf(task, stabilising);
  const matches = observations.equations.map((equation) =>
    independent.includes(equation)
      ? program.requireEqual(X.inner(equationMatrix(C, equation)), equation.value)
      : null,
  );

  const penalties = Array.from(g.prices, (price, channel) => {
    if (price === 0) return null;
    const weights = lengths.map((length) => (length * price * u[channel * width]) / worth);
    const rows = Y.block(channel * width, 0, width, n).times(diagonal(weights));
    const bound = program.scalar();
    return { bound, cone: program.requireNormAtMost(rows, bound) };
  });
  const cost = total([
    X.inner(congruence(T.T, Q).times(1 / worth)),
    H.inner(scaleBoth(R, u, u).times(1 / worth)),
    ...penalties.flatMap((penalty) => penalty?.bound ?? []),
  ]);
  const solution = program.minimise(cost, {
    tolerance: TOLERANCE,
    onIteration: ({ accuracy }) => watch(accuracy),
  });
  if (solution.status === 'infeasible' || solution.status === 'unbounded') return null;
  const gain = gainFrom(solution.value(X), solution.value(Y));
  if (gain === null) return null;

  // The multiplier of a channel's cone, but for its first entry, is -U over the price.
  const directions = penalties.map((penalty) =>
    penalty ? solution.dual(penalty.cone).data.slice(1) : new Float64Array(width * n),
  );
  const U = g.groups.scale(
    stack(directions.map((entries) => new Matrix(width, n, entries))).timesTransposed(axes),
    g.prices.map((price) => -price),
  );
  const used = Float64Array.from(penalties, (penalty, channel) => {
    const slack = 1 - vectorNorm(directions[channel]);
    return Number(!penalty || solution.scalar(penalty.bound) > NEGLIGIBLE * slack * solution.cost);
  });
  const multipliers = column(
    matches.map((match) => (match ? -worth * solution.dual(match).data[0] : 0)),
  );
  return {
    design: { K: scaleRows(gain, u).times(inverse), U, multipliers },
    used,
    X: congruence(T, solution.value(X)),
    worth: worth * solution.cost,
    converged: solution.accuracy <= ACCEPTABLE,
  };
}
