// Minimises J(w) + Σ price · w over the balanced weights w ≥ 0 of some candidate edges.
import { type Matrix, column, pseudoInverse, zeros } from '../../../linalg/index.ts';
import {
  type Ending,
  LazySample,
  type LinearMap,
  type Smooth,
  type Watch,
  absolutePenalty,
  optimalityResidual,
  proximalMultipliers,
} from '../../optimisation/index.ts';
import { type Edge, laplacian } from '../graph/index.ts';
import type { WeightedPlant } from '../../plant/index.ts';
import { h2Cost } from '../h2/index.ts';

const TOLERANCE = 1e-8;
/** Noise of low rank leaves the cost flat in many directions, and the last digits out of reach. */
const ACCEPTABLE = 1e-5;
const STEPS = 5000;

/** The weights, with the multipliers of w ≥ 0 from which the next solve starts. */
export interface Weights {
  w: Matrix;
  y: Matrix;
}

export type Optimiser = (from: Weights, prices: Float64Array, watch: Watch) => Ending<Weights>;

export function weighted(candidates: readonly Edge[], w: ArrayLike<number>): Edge[] {
  return candidates.map(({ from, to }, k) => ({ from, to, weight: w[k] }));
}

/** I - M'(M M')⁺ M for the incidence matrix M, which is applied edge by edge and never formed. */
function balancingProjector(nodes: number, candidates: readonly Edge[]): LinearMap {
  const oneWay = candidates.map(({ from, to }) => ({ from, to, weight: 1 }));
  const bothWays = [
    ...oneWay,
    ...oneWay.map(({ from, to }) => ({ from: to, to: from, weight: 1 })),
  ];
  const inverse = pseudoInverse(laplacian(nodes, bothWays), 1e-9);
  return (x) => {
    const surplus = zeros(nodes, 1);
    candidates.forEach(({ from, to }, k) => {
      surplus.data[to] += x.data[k];
      surplus.data[from] -= x.data[k];
    });
    const potential = inverse.times(surplus).data;
    const balanced = x.copy();
    candidates.forEach(({ from, to }, k) => (balanced.data[k] += potential[from] - potential[to]));
    return balanced;
  };
}

/** The optimal gain and its curvature for one node with the network's mean rate, weights and noise. */
export function typicalNode({ A, Q, R, noise: V }: WeightedPlant): {
  gain: number;
  curvature: number;
} {
  const [rate, q, r, v] = [A.times(-1), Q, R, V].map((M) => M.trace() / M.rows);
  const closedRate = Math.sqrt(rate ** 2 + q / r);
  return { gain: q / r / (closedRate + rate) || rate, curvature: (r * (v || 1)) / closedRate };
}

/** The proximal augmented Lagrangian with w = Tx, where T projects onto the balanced weights. */
export function edgeOptimiser(
  plant: WeightedPlant,
  U: Matrix,
  candidates: readonly Edge[],
): Optimiser {
  const nodes = U.rows;
  const J = h2Cost(plant);
  const project = balancingProjector(nodes, candidates);
  const { gain, curvature } = typicalNode(plant);
  const slope = gain * curvature;
  const lower = new Float64Array(candidates.length);
  const upper = lower.map(() => Infinity);
  const [perUnit, toNodes] = [U.times(gain), U.T];

  const f: Smooth = (x) => {
    const cost = J(laplacian(nodes, weighted(candidates, project(x).data)).times(perUnit));
    if (cost === null) return null;
    return new LazySample(x, cost.value / (gain * slope), () => {
      const Z = cost.gradient.times(toNodes);
      return project(
        column(candidates.map(({ from, to }) => (Z.get(to, to) - Z.get(to, from)) / slope)),
      );
    });
  };

  return (from, prices, watch) => {
    const g = absolutePenalty(
      prices.map((price) => price / slope),
      lower,
      upper,
    );
    const start = { x: project(from.w).times(1 / gain), y: from.y.times(1 / slope) };
    const T = { apply: project, adjoint: project };
    const { at } = proximalMultipliers({ f, g, T }, start, {
      tolerance: TOLERANCE,
      limit: STEPS,
      watch,
    });
    // Where a weight and its multiplier both vanish, the proximal step leaves a trace of rounding.
    const w = at.z.map((weight) => (weight > 1e-6 ? gain * weight : 0));
    return { at: { w, y: at.y.times(slope) }, converged: optimalityResidual(at) <= ACCEPTABLE };
  };
}
