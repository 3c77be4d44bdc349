import { DORMAND_PRINCE } from '../../../control/index.ts';
import { NumericalError } from '../../../linalg/index.ts';

export type Derivative = (t: number, y: Float64Array) => ArrayLike<number>;

export interface OdeOptions {
  relative: number;
  /** One tolerance, or one for each state. */
  absolute: ArrayLike<number>;
  maxStep?: number;
  initialStep?: number;
  /** Times at which a step must end, in the order of the run. */
  landmarks?: readonly number[];
}

/** One accepted step, with the states anywhere in it. */
export interface OdeStep {
  from: number;
  to: number;
  at: (t: number) => Float64Array;
}

const MAX_STEPS = 500_000;

const { NODES, STAGES, ERROR } = DORMAND_PRINCE;

/** Each stage's weight at the fraction s of a step, as coefficients of s, s², s³ and s⁴. */
const DENSE = [
  [1, -183 / 64, 37 / 12, -145 / 128],
  [0, 0, 0, 0],
  [0, 1500 / 371, -1000 / 159, 1000 / 371],
  [0, -125 / 32, 125 / 12, -375 / 64],
  [0, 9477 / 3392, -729 / 106, 25515 / 6784],
  [0, -11 / 7, 11 / 3, -55 / 28],
  [0, 3 / 2, -4, 5 / 2],
];

type Slopes = readonly ArrayLike<number>[];

/** y + h Σ weights[k] slopes[k] */
function advance(y: Float64Array, h: number, weights: number[], slopes: Slopes): Float64Array {
  const result = y.slice();
  weights.forEach((weight, k) => {
    for (let i = 0; i < y.length; i++) result[i] += h * weight * slopes[k][i];
  });
  return result;
}

/** A jump J in the slope makes a step of length h wrong by up to this times h J. */
const JUMP_ERROR = 0.4;
/** The shares of a slope's variation over a step, and over half a gap, that mark a jump. */
const SUDDEN_IN_STEP = 0.6;
const SUDDEN_IN_GAP = 0.9;
const FINEST_JUMP = 1e-12;

/**
 * For each state, the error of a step in which f jumps with time, as at the edge of a pulse. The
 * pair's own estimate can be a hundred times too small there. A jump with the state is left to that
 * estimate, since a sliding mode would meet one in every step.
 */
function jumpErrors(
  f: Derivative,
  t: number,
  y: Float64Array,
  h: number,
  slopes: Slopes,
): Float64Array {
  const nodes = [0, ...NODES.slice(0, -1)];
  const probes = new Map<number, ArrayLike<number>>();
  const slopeAt = (node: number): ArrayLike<number> => {
    const slope = probes.get(node) ?? f(t + node * h, y);
    probes.set(node, slope);
    return slope;
  };
  return y.map((_, i) => {
    let [jump, gap, variation] = [0, 0, 0];
    for (let k = 1; k < nodes.length; k++) {
      const change = Math.abs(slopes[k][i] - slopes[k - 1][i]);
      variation += change;
      if (change > jump) [jump, gap] = [change, k];
    }
    if (!(jump > SUDDEN_IN_STEP * variation)) return 0;
    const [from, to] = [nodes[gap - 1], nodes[gap]];
    const [before, middle, after] = [from, (from + to) / 2, to].map((node) => slopeAt(node)[i]);
    const sharpest = Math.max(Math.abs(middle - before), Math.abs(after - middle));
    const isJump = sharpest > jump / 2 && sharpest > SUDDEN_IN_GAP * Math.abs(after - before);
    return isJump ? JUMP_ERROR * h * sharpest : 0;
  });
}

/**
 * The steps that solve y' = f(t, y) from `start` to `end`, by the Runge–Kutta pair of orders 5 and
 * 4. It is explicit: a stiff system forces short steps, and past MAX_STEPS of them it gives up.
 */
export function* dormandPrince(
  f: Derivative,
  [start, end]: readonly [number, number],
  initial: Float64Array,
  options: OdeOptions,
): Generator<OdeStep> {
  const {
    relative,
    absolute,
    maxStep = Math.abs(end - start) / 10,
    initialStep,
    landmarks = [],
  } = options;
  const direction = Math.sign(end - start);
  /** The largest entry of v, each measured against the tolerance for its state. */
  const measure = (v: ArrayLike<number>, before: Float64Array, after: Float64Array): number =>
    before.reduce((most, value, i) => {
      const size = Math.max(Math.abs(value), Math.abs(after[i]));
      const tolerance = Math.max(relative * size, absolute[i % absolute.length]);
      return Math.max(most, Math.abs(v[i]) / tolerance);
    }, 0);

  let t = start;
  let y = initial;
  let slope = f(t, y);
  let length = initialStep ?? 0.8 / (relative ** 0.8 * measure(slope, y, y));
  let rejected = false;
  let passed = 0;
  for (let count = 0; t !== end; count++) {
    if (count === MAX_STEPS + landmarks.length) {
      throw new NumericalError(`${count} steps reached only t = ${t}: the system may be stiff.`);
    }
    length = Math.min(length, maxStep);
    if (!(length > 16 * Number.EPSILON * Math.max(Math.abs(t), 1e-290))) {
      throw new NumericalError(
        `No step succeeds at t = ${t}: the solution may escape to infinity.`,
      );
    }
    const goal = landmarks.at(passed) ?? end;
    const distance = Math.abs(goal - t);
    // A step stretches a little to reach its goal, but beyond maxStep only by rounding.
    const reach = Math.min(1.1 * length, (1 + 1e-9) * maxStep);
    const to = reach >= distance ? goal : t + direction * length;
    const h = to - t;

    const slopes = [slope];
    let next = y;
    for (const [k, weights] of STAGES.entries()) {
      next = advance(y, h, weights, slopes);
      slopes.push(f(t + NODES[k] * h, next));
    }
    let error = measure(advance(new Float64Array(y.length), h, ERROR, slopes), y, next);
    // A jump is crossed once the steps are too short for the clock to place it.
    if (error <= 1 && Math.abs(h) > FINEST_JUMP * Math.max(Math.abs(t), Math.abs(end - start))) {
      error = Math.max(error, measure(jumpErrors(f, t, y, h, slopes), y, next));
    }
    const growth = Number.isNaN(error) ? 0.1 : Math.max(0.1, 0.8 * error ** -0.2);
    const proposed = Math.abs(h) * Math.min(growth, rejected ? 1 : 5);
    // A step that its goal cut short says nothing against a longer one.
    length = to === goal && growth >= 1 ? Math.max(length, proposed) : proposed;
    rejected = !(error <= 1);
    if (rejected) continue;

    yield { from: t, to, at: interpolant(t, y, h, slopes) };
    [t, y, slope] = [to, next, slopes[6]];
    if (to === goal) passed++;
  }
}

function interpolant(from: number, y: Float64Array, h: number, slopes: Slopes): OdeStep['at'] {
  return (t) => {
    const s = (t - from) / h;
    const weights = DENSE.map(([a, b, c, d]) => s * (a + s * (b + s * (c + s * d))));
    return advance(y, h, weights, slopes);
  };
}
