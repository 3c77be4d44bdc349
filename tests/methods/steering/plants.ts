// Made-up plants, and problems on them that a regulator shows to be strictly feasible.
import { dare } from '../../../core/control/index.ts';
import {
  Random,
  blocks,
  column,
  congruence,
  deviationAlong,
  diagonal,
  diagonalOf,
  expm,
  fromRows,
  identity,
  range,
  solve,
  stack,
  tabulate,
  zeros,
} from '../../../core/linalg/index.ts';

const Z = 1.6448536269514722;
const ROOM = 1.15;

export const cart = {
  A: [
    [1, 0.2],
    [0, 1],
  ],
  B: [0.02, 0.2],
  W: 1e-3,
  N: 8,
  mu0: [-1, 0],
  Sigma0: [
    [0.1, 0],
    [0, 0.02],
  ],
  muN: [0, 0],
  SigmaN: [
    [0.02, 0],
    [0, 0.02],
  ],
};

function sampled(A, B, G) {
  const [n, m] = [A.length, B[0].length];
  const held = expm(
    blocks([
      [fromRows(A), fromRows(B)],
      [zeros(m, n), zeros(m)],
    ]).times(0.4),
  );
  return {
    A: held.block(0, 0, n, n),
    B: held.block(0, n, n, m),
    W: congruence(column(G), identity(1)),
  };
}

export const PLANTS = {
  'a chain of integrators with a feeble second input': sampled(
    [
      [0, 1, 0],
      [0, 0, 1],
      [0, 0, 0],
    ],
    [
      [0, 0],
      [0, 1e-5],
      [1, 0],
    ],
    [0, 0, 0.2],
  ),
  'a stiff plant': sampled(
    [
      [-0.01, 1, 0],
      [0, -1, 20],
      [0, 0, -200],
    ],
    [[0], [0.1], [100]],
    [0.01, 0.1, 1],
  ),
  'two light modes': sampled(
    [
      [0, 1, 0, 0],
      [-1, -0.002, 0, 0],
      [0, 0, 0, 1],
      [0, 0, -9, -0.006],
    ],
    [[0], [1], [0], [0.5]],
    [0, 0.1, 0, 0.1],
  ),
  'an unstable plant': sampled(
    [
      [0, 1],
      [6, 0],
    ],
    [[0], [1]],
    [0, 0.1],
  ),
};

/** The moments of the LQR loop, which is the witness. */
function witnessOn({ A, B, W }, N) {
  const [n, m] = [A.rows, B.columns];
  const { X } = dare({ A, B, Q: identity(n), R: identity(m) });
  const K = solve(identity(m).plus(congruence(B.T, X)), B.T.times(X).times(A));
  const F = A.minus(B.times(K));
  const random = new Random(n);
  const mu = [tabulate(n, 1, () => random.uniform() - 0.5)];
  const Sigma = [diagonal(range(n).map(() => 0.02 + 0.1 * random.uniform()))];
  for (let k = 0; k < N; k++) {
    mu.push(F.times(mu[k]));
    Sigma.push(congruence(F, Sigma[k]).plus(W));
  }
  const effort = range(N).reduce(
    (sum, k) => sum + congruence(K, Sigma[k].plus(mu[k].timesTransposed(mu[k]))).trace(),
    0,
  );
  const start = { N, A, B, W, R: identity(m), Sigma0: Sigma[0] };
  return { K, mu, Sigma, effort, start };
}

const plain = (input) =>
  Object.fromEntries(
    Object.entries(input).map(([name, value]) => [name, value?.to2DArray?.() ?? value]),
  );

/** A tube round the witness's first state, a limit on each input, and a target. */
export function tubeProblem(plant, N = 12) {
  const { K, mu, Sigma, effort, start } = witnessOn(plant, N);
  const first = identity(K.columns).select([0], null);
  const both = (rows) => stack([rows, rows.times(-1)]);
  const reach = (rows, k) =>
    range(rows.rows).map((i) => {
      const a = rows.select([i], null).T;
      return a.inner(mu[k]) + ROOM * Z * deviationAlong(a, Sigma[k]);
    });
  const peaks = range(N).map((k) => reach(both(K).times(-1), k));
  const input = plain({
    ...start,
    mu0: [...mu[0].data],
    SigmaN: Sigma[N].times(ROOM),
    stateNormals: both(first),
    stateBounds: range(N + 1).map((k) => reach(both(first), k)),
    stateRisk: 0.05,
    inputNormals: both(identity(K.rows)),
    inputBounds: peaks[0].map((_, i) => Math.max(...peaks.map((peak) => peak[i]))),
    inputRisk: 0.05,
  });
  return { input, effort };
}

export function softProblem(plant, N = 10) {
  const { mu, Sigma, effort, start } = witnessOn(plant, N);
  const target = { muN: mu[0].data.map(() => 0), SigmaN: Sigma[N].times(0.5) };
  return plain({
    ...start,
    ...target,
    muN: [...target.muN],
    mu0: [...mu[0].data],
    effortBudget: effort,
  });
}

export function varianceProblem(plant, N = 12) {
  const { Sigma, start } = witnessOn(plant, N);
  const maxVariance = Sigma.slice(1).map((S) =>
    [...diagonalOf(S)].map((variance) => ROOM * variance),
  );
  return plain({ ...start, C: identity(plant.A.rows), maxVariance });
}

/** The whole state is measured, and a disturbance enters with the first input. */
export function robustProblem(plant, N = 5) {
  const { mu, Sigma, start } = witnessOn(plant, N);
  const n = plant.A.rows;
  const first = identity(n).select([0], null).to2DArray();
  const bound = 2 * (Sigma[N].get(0, 0) + mu[N].data[0] ** 2);
  return plain({
    ...start,
    mu0: [...mu[0].data],
    C: identity(n),
    Q: identity(n),
    V: Sigma[0].times(1e-3),
    Bd: plant.B.select(null, [0]),
    uncertainty: [{ norm: 'energy', radius: 0.05 }],
    specs: [{ kind: 'meanSquare', steps: N, map: first, bound }],
  });
}
