// sparseLqr, selectActuators and selectSensors on discrete plants.
import { describe, expect, test } from 'vitest';
import { dlyap, kalman, lqr, spectrumOf } from '../../../core/control/index.ts';
import {
  Matrix,
  blocks,
  diagonal,
  fromRows,
  gram,
  identity,
  maxAbs,
  rowLengths,
  stack,
  sum,
  tabulate,
  zeros,
} from '../../../core/linalg/index.ts';
import { assess, h2Cost, regulatorOf } from '../../../core/methods/networks/h2/index.ts';
import { selectActuators, selectSensors, sparseLqr } from '../../../core/methods/networks/index.ts';
import { lowerBound } from '../../../core/methods/networks/row-sparse/bound.ts';
import { noObservations } from '../../../core/methods/networks/row-sparse/index.ts';
import { Groups, groupPenalty } from '../../../core/methods/optimisation/index.ts';
import { sampled } from '../../../core/methods/plant/index.ts';
import { inOtherUnits, randomUnits } from '../../support/units.ts';
import {
  chain,
  expectRefusal,
  expectRelative,
  hardPlant,
  randomMatrices,
  solved,
} from './plants.ts';

function sample({ A, B, W }, dt) {
  const held = sampled({ A, B, noise: W, discrete: false }, dt);
  return { A: held.A, B: held.B, W: held.noise, dt };
}

/** The input acts a step late, which makes A singular. */
function delayed({ A, B, W, dt }) {
  const [n, m] = [B.rows, B.columns];
  const padded = (M, beside) =>
    blocks([
      [M, beside],
      [zeros(m, n), zeros(m)],
    ]);
  return { A: padded(A, B), B: stack([zeros(n, m), identity(m)]), W: padded(W, zeros(n, m)), dt };
}

const weighted = ({ A, B, W }) => ({
  A,
  B,
  noise: W,
  Q: identity(B.rows),
  R: identity(B.columns),
  discrete: true,
});

const asJson = (input) =>
  Object.fromEntries(
    Object.entries(input).map(([name, M]) => [name, M instanceof Matrix ? M.to2DArray() : M]),
  );

const draw = randomMatrices(3);
const MASSES = { A: chain(3).A, B: chain(3).B, W: identity(6) };
const PLANTS = {
  unstable: { A: draw(5).times(0.7), B: draw(5, 3), W: identity(5), dt: 1 },
  deadbeat: {
    A: tabulate(5, 5, (i, j) => Number(j === i + 1)),
    B: draw(5, 2),
    W: gram(draw(5, 1)),
    dt: 1,
  },
  delayed: delayed(sample(MASSES, 0.4)),
  'fast integrators': sample(hardPlant('integrators', 6, 2), 1e-5),
  'fast, with one noise': sample(hardPlant('light modes', 6, 3, 0), 1e-5),
  stiff: sample(hardPlant('stiff', 6, 1), 0.05),
};

describe.each(Object.keys(PLANTS))('a plant that is %s', (name) => {
  const given = PLANTS[name];
  const { A, B, W, dt } = given;
  const plant = weighted(given);
  const { Q, R } = plant;
  const { K, X: P } = regulatorOf(plant);
  const { X, cost } = assess(plant, K);
  const gammasFor = (size) => [0.01, 0.3].map((share) => (share * cost) / size);

  function expectFreeOfUnits(method, input, weights, checkName) {
    const alike = method !== sparseLqr;
    const units = randomUnits(5, B.rows, B.columns, { alike });
    const [usual, other] = [asJson(input), inOtherUnits(asJson(input), units, { weights })].map(
      (problem) => solved(method, problem),
    );
    expectRelative(other.objective, usual.objective, 1e-4);
    expect(other.count).toBe(usual.count);
    for (const { checks } of [usual, other])
      expect(checks.map((check) => check.name)).toContain(checkName);
    return usual;
  }

  test('has the cost, the gradient and the Hessian that differences give', () => {
    expectRelative(cost, P.inner(W), 1e-9);
    const J = h2Cost(plant);
    const D = K.timesEach(randomMatrices(1)(K.rows, K.columns));
    const [at, ahead, behind] = [0, 1e-6, -1e-6].map((step) => J(K.times(1.02).plus(D, step)));
    expectRelative((ahead.value - behind.value) / 2e-6, at.gradient.inner(D), 1e-4);
    const change = ahead.gradient.minus(behind.gradient).times(5e5);
    expect(maxAbs(change.minus(at.hessian(D)))).toBeLessThan(1e-5 * maxAbs(change));
    const checked = assess(plant, at.x).gradient();
    expect(maxAbs(checked.minus(at.gradient))).toBeLessThan(1e-8 * maxAbs(checked));
  });

  test('gives the LQR gain and the Kalman predictor at no price', () => {
    const best = lqr({ A, B, Q, R, dt }).K;
    for (const method of [sparseLqr, selectActuators]) {
      const found = solved(method, given);
      expect(maxAbs(found.K.minus(best))).toBeLessThan(1e-6 * maxAbs(best));
      expect(found.checks[0]).toMatchObject({ name: 'stable', limit: 1 });
      expect(found.checks[0].value).toBeCloseTo(spectrumOf(A.minus(B.times(best)), true).radius, 3);
    }
    const sensing = { A: A.T, C: B.T, V: R, dt };
    const [filter, found] = [kalman(sensing), solved(selectSensors, sensing)];
    expect(maxAbs(found.L.minus(filter.L))).toBeLessThan(1e-6 * maxAbs(filter.L));
    expectRelative(found.cost, filter.P.trace(), 1e-8);
  });

  test('sparseLqr does not depend on units', () => {
    const input = {
      ...given,
      Q,
      R,
      gamma: gammasFor(sum(K.data.map(Math.abs))),
      weights: K.map(() => 1),
    };
    const best = expectFreeOfUnits(sparseLqr, input, '/u x', 'stationary');
    const steady = dlyap(A.minus(B.times(best.K)), W);
    expectRelative(best.cost, Q.plus(gram(best.K.T)).inner(steady), 1e-6);
  });

  test('selection does not depend on units, on the algorithm or on transposing', () => {
    const prices = {
      gamma: gammasFor(sum(rowLengths(K.times(X)))),
      weights: Array(K.rows).fill(1),
    };
    const input = { ...given, Q, R, ...prices };
    const best = expectFreeOfUnits(selectActuators, input, '/u*/x', 'duality gap');
    expectRelative(
      solved(selectActuators, { ...input, algorithm: 'sdp' }).objective,
      best.objective,
      1e-4,
    );
    const dual = { A: A.T, C: B.T, W: Q, Q: W, V: R, dt, ...prices };
    expectRelative(
      expectFreeOfUnits(selectSensors, dual, 'x', 'duality gap').objective,
      best.objective,
      1e-4,
    );
  });
});

test.each([
  ['sparseLqr', sparseLqr, 0.5],
  ['selectActuators', selectActuators, 20],
])('%s tends to the continuous design as dt falls', (_, method, gamma) => {
  const limit = solved(method, { ...MASSES, gamma });
  for (const dt of [1e-2, 1e-4, 1e-6]) {
    const found = solved(method, { ...sample(MASSES, dt), gamma });
    expectRelative(found.objective, limit.objective, 3 * dt);
    expect(found.count).toBe(limit.count);
    expect(maxAbs(found.K.minus(limit.K))).toBeLessThan(5 * dt * maxAbs(limit.K));
  }
});

describe('sparseLqr', () => {
  test.each(['proximalGradient', 'pal', 'admm'])(
    '%s reaches the answer of the default',
    (algorithm) => {
      const groups = { stateGroups: [3, 1, 2, 3, 1, 2], inputGroups: [2, 1, 2] };
      const pattern = tabulate(3, 6, (i, j) => Number(i + j !== 4));
      for (const extra of [{ reweight: 2 }, { ...groups, pattern }]) {
        const input = { ...sample(MASSES, 0.5), gamma: [0.1, 1], ...extra };
        const [usual, other] = [input, { ...input, algorithm }].map((one) =>
          solved(sparseLqr, one),
        );
        expectRelative(other.objective, usual.objective, 1e-6);
        expect(other.count).toBe(usual.count);
      }
    },
  );

  test('puts up the barrier when its steps die away at the edge of stability', () => {
    const { message } = solved(sparseLqr, {
      A: [
        [0.9, 0.3, 0.1],
        [-0.2, 1.2, -0.4],
        [0.2, -0.2, 1.2],
      ],
      B: [
        [0.1, -0.2, 0.2, 0.1],
        [-0.2, 0.6, 0.2, -0.4],
        [-0.3, 0.1, 0.1, -0.2],
      ],
      G: [[1.2], [0.1], [-0.9]],
      dt: 1,
      gamma: [0.003, 0.1],
    });
    expect(message).toContain('with a trace of both on every state');
  });

  test('gives a loop with its sample time', () => {
    const input = sample(MASSES, 0.5);
    const loop = sparseLqr.loop(input, solved(sparseLqr, input));
    expect(loop.dt).toBe(0.5);
  });
});

describe('selection', () => {
  test.each(['proximalGradient', 'admm'])('refuses %s by name', (algorithm) => {
    const { A, B, dt } = PLANTS.unstable;
    const words = `"${algorithm}" works in continuous time only`;
    expectRefusal(selectActuators.run({ A, B, dt, algorithm }), 'invalid', 'algorithm', words);
    expectRefusal(selectSensors.run({ A, C: B.T, dt, algorithm }), 'invalid', 'algorithm', words);
  });

  test('judges stability by the unit circle', () => {
    const A = diagonal([0.5, -2]);
    const [first, second] = [fromRows([[1], [0]]), fromRows([[0], [1]])];
    expect(selectActuators.run({ A, B: first, dt: 1 }).status).toBe('infeasible');
    expect(selectSensors.run({ A, C: first.T, dt: 1 }).status).toBe('infeasible');
    const { truncation, selected } = solved(selectActuators, {
      A,
      B: identity(2),
      dt: 1,
      gamma: 100,
      truncation: true,
    });
    expect(selected).toEqual([2]);
    expect(truncation.map((choice) => choice.selected)).toEqual([[1, 2], [2]]);
    expectRelative(
      truncation[1].cost,
      lqr({ A, B: second, Q: identity(2), R: identity(1), dt: 1 }).X.trace(),
      1e-10,
    );
  });

  test('takes no bound from a Riccati solution that is a saddle', () => {
    const plant = weighted({ A: diagonal([2, 0]), B: fromRows([[1], [0]]), W: diagonal([1, 100]) });
    const U = fromRows([[-20, 0]]);
    expect(regulatorOf(plant, U.T.times(-0.5)).X.inner(plant.noise)).toBeGreaterThan(0);
    const problem = { plant, observations: noObservations(2), width: 1 };
    const g = groupPenalty(Groups.rows(1, 2), Float64Array.of(20));
    expect(lowerBound(problem, g, { U, multipliers: zeros(0, 1) })).toBe(0);
  });

  test('claims no optimum where the convex problem would use a random input', () => {
    const input = {
      A: [
        [1.1, 0.3],
        [0.5, 1],
      ],
      B: [
        [1, 2],
        [2, -2],
      ],
      dt: 1,
      gamma: 1000,
    };
    const { objective, message, checks } = solved(selectActuators, input);
    // CVXOPT gives 647.73 for the convex problem, with slack in H.
    expect(objective).toBeLessThan(1.006 * 647.73);
    expect(message).toContain('could not be shown to be the least possible');
    expect(checks.map(({ name }) => name)).not.toContain('duality gap');
  });
});
