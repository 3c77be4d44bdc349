// State feedback, u = −Kx.
import * as control from '../../../control/index.ts';
import * as lti from '../../../control/lti/index.ts';
import {
  beside,
  blocks,
  congruence,
  identity,
  type Matrix,
  stack,
  zeros,
} from '../../../linalg/index.ts';
import { brief, requireDefinite } from '../../../methods/index.ts';
import type { Call } from '../../builtin.ts';
import { fromComplexVector, type ValueLike } from '../../values/index.ts';
import { define } from '../declare.ts';
import { toRoots } from './data.ts';
import {
  readCross,
  readSampleTime,
  readSized,
  readSquare,
  readStateModel,
  readWeight,
} from './readers.ts';
import { isModel } from './system.ts';

interface PlantArguments {
  A: Matrix;
  B: Matrix;
  dt: number;
  /** The position of the argument after the plant. */
  next: number;
}

/** A model, or else the matrices A and B of a plant with the given sample time. */
function readPlant(call: Call, dt: number): PlantArguments {
  if (isModel(call.args[0])) {
    const model = readStateModel(call, 0);
    if (dt !== 0 && model.dt === 0) {
      throw call.error(
        `${call.name} needs a discrete model, but this one is continuous. Use lqr.`,
        0,
      );
    }
    return { A: model.system.A, B: model.system.B, dt: Math.abs(model.dt), next: 1 };
  }
  const A = readSquare(call, 0, 'A');
  return { A, B: readSized(call, 1, 'B', A.rows), dt, next: 2 };
}

/** [Q N; N' R], from the arguments Q, R and N that start at `key`. */
function readCost(call: Call, key: number, n: number, m: number, hasCross = true): Matrix {
  if (call.args.length < key + 2)
    throw call.error(`${call.name} needs the weights Q and R after the plant.`);
  const Q = readWeight(call, key, 'Q', n, 'semidefinite');
  const R = readWeight(call, key + 1, 'R', m, 'semidefinite');
  const N = hasCross ? readCross(call, key + 2, 'N', n, m) : zeros(n, m);
  const cost = blocks([
    [Q, N],
    [N.T, R],
  ]);
  if (N.data.some(Boolean))
    call.read(key + 2, () => requireDefinite(cost, 'semidefinite', "[Q N; N' R]"));
  return cost;
}

/** `[K, S, e]` for the cost [x; u]' · cost · [x; u]. */
function regulator(A: Matrix, B: Matrix, dt: number, cost: Matrix): ValueLike[] {
  const [n, m] = [A.rows, B.columns];
  const weights = {
    Q: cost.block(0, 0, n, n),
    S: cost.block(0, n, n, m),
    R: cost.block(n, n, m, m),
  };
  const { K, X, poles } = control.lqr({ A, B, ...weights, dt });
  return [K, X, fromComplexVector(poles)];
}

function lqr(call: Call, sampleTime: number): ValueLike[] {
  const { A, B, dt, next } = readPlant(call, sampleTime);
  return regulator(A, B, dt, readCost(call, next, A.rows, B.columns));
}

function lqry(call: Call): ValueLike[] {
  const { system, dt } = readStateModel(call, 0);
  const { A, B, C, D } = system;
  const signals = blocks([
    [C, D],
    [B.T.times(0), identity(B.columns)],
  ]);
  return regulator(A, B, Math.abs(dt), congruence(signals.T, readCost(call, 1, C.rows, B.columns)));
}

/** The further states integrate r − y; by forward Euler in discrete time. */
function lqi(call: Call): ValueLike[] {
  const { system, dt } = readStateModel(call, 0);
  const { A, B, C, D } = system;
  const [n, p, step] = [A.rows, C.rows, Math.abs(dt) || 1];
  const augmented = blocks([
    [A, zeros(n, p)],
    [C.times(-step), identity(p).times(lti.restPoint(dt))],
  ]);
  return regulator(
    augmented,
    stack([B, D.times(-step)]),
    Math.abs(dt),
    readCost(call, 1, n + p, B.columns),
  );
}

/** The continuous cost is integrated exactly over a sample, with the input held. */
function lqrd(call: Call): ValueLike[] {
  const A = readSquare(call, 0, 'A');
  const B = readSized(call, 1, 'B', A.rows);
  const [n, m] = [A.rows, B.columns];
  const last = call.args.length - 1;
  const dt = readSampleTime(call, last);
  if (last === 5) call.matrix(4);
  const cost = readCost(call, 2, n, m, last === 5);
  const held = stack([beside([A, B]), zeros(m, n + m)]);
  const sampled = control.c2d(A, B, dt);
  return regulator(sampled.A, sampled.B, dt, control.integrateNoise(held.T, cost, dt));
}

/** Above this the closed loop is not the one that was asked for. */
const POOR_PLACEMENT = 1e-3;

function place(call: Call): ValueLike[] {
  const { A, B, next } = readPlant(call, 0);
  const wanted = call.read(next, (value) => toRoots(value, 'The poles'));
  if (wanted.length !== A.rows) {
    throw call.error(
      `There must be ${A.rows} poles, one for each state, but there are ${wanted.length}.`,
      next,
    );
  }
  const { K, mismatch } = control.place(A, B, lti.toVector(wanted));
  if (mismatch > POOR_PLACEMENT) {
    call.warn(
      `The poles are too sensitive to place: the closed loop's polynomial is off by ${brief(100 * mismatch, 2)}%. ` +
        'Ask for poles nearer to those of the plant, or use lqr.',
    );
  }
  return [K, Math.min(Math.max(Math.floor(-Math.log10(mismatch)), 0), 15)];
}

export const regulators = [
  define(
    '[K, S, e] = lqr(A, B, Q, R) | [K, S, e] = lqr(A, B, Q, R, N) | [K, S, e] = lqr(sys, Q, R)',
    "The gain for which u = -K*x minimises the integral of x'*Q*x + u'*R*u + 2*x'*N*u, with its cost matrix and poles.",
    (call) => lqr(call, 0),
  ),
  define(
    '[K, S, e] = dlqr(A, B, Q, R) | [K, S, e] = dlqr(A, B, Q, R, N) | [K, S, e] = dlqr(sysd, Q, R)',
    'As lqr, for a discrete plant and the sum of the cost over its steps.',
    (call) => lqr(call, 1),
  ),
  define(
    '[K, S, e] = lqry(sys, Q, R) | [K, S, e] = lqry(sys, Q, R, N)',
    'As lqr, with Q weighting the outputs.',
    lqry,
  ),
  define(
    '[K, S, e] = lqi(sys, Q, R) | [K, S, e] = lqi(sys, Q, R, N)',
    'As lqr with integral action: u = -K*[x; xi], where xi integrates r - y.',
    lqi,
  ),
  define(
    '[K, S, e] = lqrd(A, B, Q, R, Ts) | [K, S, e] = lqrd(A, B, Q, R, N, Ts)',
    'The discrete gain that minimises the cost of a continuous plant whose input is held for Ts.',
    lqrd,
  ),
  define(
    '[K, digits] = place(A, B, poles) | K = place(sys, poles)',
    'A gain for which A - B*K has the given poles, which may repeat.',
    place,
  ),
  define(
    '[K, digits] = acker(A, B, poles) | K = acker(sys, poles)',
    "The gain of Ackermann's formula, by the stable method of place.",
    place,
  ),
];
