import {
  type Matrix,
  beside,
  column,
  diagonalOf,
  maxAbs,
  ones,
  range,
  shifted,
  spectralAbscissa,
} from '../../../linalg/index.ts';
import {
  type Objective,
  type Tunable,
  curved,
  guarded,
  ofLast,
  splitLast,
  withLast,
} from '../barrier/index.ts';
import { gainBarrier, gainTangent, steadyGain } from './gain.ts';
import { type Norm, type PositiveSystem, closedLoop, invertStable } from './system.ts';
import { Variance } from './variance.ts';

/** From this many states on, a Schur form outweighs a whole barrier solve in a few unknowns. */
const DEAR_ORDER = 24;

/** -log det(s I - A - diag(Fx x)). With W the inverse and J = [Fx -1]: J' diag(W) and J'(W ∘ W')J. */
function stabilityBarrier(system: PositiveSystem): Tunable['stability'] {
  const J = beside([system.Fx, ones(system.A.rows, 1).times(-1)]);
  return (v) => {
    const [x, s] = splitLast(v);
    const found = invertStable(shifted(closedLoop(system, x), -s));
    if (!found) return null;
    const W = found.N;
    return curved(-found.logDeterminant, () => ({
      gradient: J.transposedTimes(column(diagonalOf(W))),
      hessian: J.transposedTimes(W.timesEach(W.T)).times(J),
    }));
  };
}

export function positivePlant(system: PositiveSystem, norm: Norm): Tunable {
  const { A, B, C, Fx } = system;
  const rate = maxAbs(A) || 1;
  const shared = {
    order: A.rows,
    rate,
    units: Float64Array.from(
      range(Fx.columns),
      (k) => rate / (maxAbs(Fx.select(null, [k])) || rate),
    ),
    unstable: 'No x within the constraints makes A + diag(Fx x) stable.',
    abscissa: (x: Matrix) => spectralAbscissa(closedLoop(system, x)),
    stability: stabilityBarrier(system),
  };
  if (norm === 'h2') {
    const objective: Objective = (x) => guarded(Variance.at(system, x));
    const performance = (x: Matrix): number => Variance.at(system, x)?.value ?? Infinity;
    const tangent: Tunable['tangent'] = (x) => {
      const variance = Variance.at(system, x);
      return variance && { x, value: variance.value, slope: variance.gradient() };
    };
    return {
      ...shared,
      objective,
      performance,
      tangent,
      lift: (x) => x,
      isDear: A.rows >= DEAR_ORDER,
    };
  }

  const p = norm === 'power' ? 2 : 1;
  // The dual system has the same gain, and the barrier's matrix has the order of the inputs.
  const narrow = C.rows < B.columns ? { A: A.T, B: C.T, C: B.T, Fx } : system;
  const objective: Objective = (v) => {
    const [x, tau] = splitLast(v);
    const bound = Math.exp(p * tau);
    const barrier = bound < Infinity ? gainBarrier(narrow, x, tau) : null;
    return barrier && { cost: ofLast(v, bound, p * bound, p * p * bound), barrier };
  };
  return {
    ...shared,
    objective,
    tangent: (v) => gainTangent(narrow, v, p),
    performance: (x) => steadyGain(system, x) ** p,
    lift: (x) => withLast(x, Math.log(1.5 * steadyGain(system, x))),
    isDear: false,
  };
}
