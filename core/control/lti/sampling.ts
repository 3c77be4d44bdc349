// Between continuous and discrete time.
import { identity, logm, LU, type Matrix, shifted, solve } from '../../linalg/index.ts';
import { pick } from './connect.ts';
import { ModelError } from './errors.ts';
import { heldStep } from './holds.ts';
import {
  fromPaths,
  grid,
  isProper,
  isSiso,
  mapChannels,
  type Model,
  realisation,
  sizeOf,
  withSources,
} from './model.ts';
import { lowFrequency } from './phase.ts';
import { type Factored, substituted } from './rational.ts';
import { type Complex, continuousRoot, discreteRoot, distance, real } from './roots.ts';
import { polesOf } from './spectrum.ts';
import { type StateSpace, sumOfProducts } from './state-space.ts';

export const SAMPLING_METHODS = ['zoh', 'foh', 'tustin', 'matched', 'impulse'] as const;
export type SamplingMethod = (typeof SAMPLING_METHODS)[number];

/** With `prewarp`, Tustin's method keeps the response exact at that frequency, in rad/s. */
export function discretised(model: Model, dt: number, method: SamplingMethod, prewarp = 0): Model {
  if (method === 'matched') return matched(model, dt);
  if (method !== 'tustin') return converted(model, dt, method, (G) => sampled(G, dt, method));
  const rate = bilinearRate(dt, prewarp);
  if (model.form !== 'ss' || !isProper(model)) {
    const result = mapChannels(model, dt, (path) => substituted(path, [rate, -rate, 1, 1]));
    return withSources(result, [model], (states) => discretised(states, dt, method, prewarp));
  }
  const { A, B, C, D } = model.system;
  const M = tustinInverse(shifted(A.times(-1 / rate), 1), `s = ${rate}`);
  const input = M.times(B).times(1 / rate);
  const system = {
    A: M.times(shifted(A.times(1 / rate), 1)),
    B: input.times(2),
    C: C.times(M),
    D: D.plus(C.times(input)),
  };
  return { ...model, system, dt };
}

/** Undoes `discretised`. */
export function madeContinuous(
  model: Model,
  method: Exclude<SamplingMethod, 'impulse'>,
  prewarp = 0,
): Model {
  const { dt } = model;
  if (method === 'matched') return matched(model, 0);
  if (method !== 'tustin') return converted(model, 0, method, (G) => unsampled(G, dt, method));
  const rate = bilinearRate(dt, prewarp);
  if (model.form !== 'ss' || !isProper(model)) {
    const result = mapChannels(model, 0, (path) => substituted(path, [1, rate, -1, rate]));
    return withSources(result, [model], (states) => madeContinuous(states, method, prewarp));
  }
  const { A, B, C, D } = model.system;
  const M = tustinInverse(shifted(A, 1), 'z = −1');
  const input = M.times(B);
  const system = {
    A: M.times(shifted(A, -1)).times(rate),
    B: input.times(rate),
    C: C.times(M).times(2),
    D: D.minus(C.times(input)),
  };
  return { ...model, system, dt: 0 };
}

/** The factor in s = rate · (z − 1) / (z + 1). */
function bilinearRate(dt: number, prewarp: number): number {
  if (prewarp >= 0 && prewarp < Math.PI / dt) {
    return prewarp === 0 ? 2 / dt : prewarp / Math.tan((prewarp * dt) / 2);
  }
  throw new ModelError(
    `The prewarp frequency must lie from 0 to π/Ts = ${(Math.PI / dt).toPrecision(4)} rad/s, but it is ${prewarp}.`,
  );
}

function tustinInverse(M: Matrix, pole: string): Matrix {
  const factors = new LU(M);
  if (!factors.isSingular) return factors.solve(identity(M.rows));
  throw new ModelError(
    `Tustin's method sends the pole at ${pole} to infinity. Convert tf(sys) instead.`,
  );
}

function converted(
  model: Model,
  dt: number,
  method: string,
  change: (G: StateSpace) => StateSpace,
): Model {
  if (!isProper(model)) {
    throw new ModelError(
      `The method '${method}' needs a proper model, but this one has more zeros than poles. Use 'tustin'.`,
    );
  }
  if (model.form === 'ss') return { ...model, system: change(model.system), dt };
  const paths = grid(...sizeOf(model), (i, j) => change(realisation(pick(model, [i], [j]))));
  const whole = isSiso(model) ? paths[0][0] : change(realisation(model));
  return { ...fromPaths(paths, dt, model.form, whole), names: model.names };
}

/** x⁺ = Φ x + held · u + ramp · (u⁺ − u) */
function linearHold(
  A: Matrix,
  B: Matrix,
  dt: number,
): { Phi: Matrix; input: Matrix; ramp: Matrix } {
  const [n, m] = [A.rows, B.columns];
  const step = heldStep(A, B, dt, 'foh');
  const [Phi, held, ramp] = [
    step.block(0, 0, n, n),
    step.block(0, n, n, m),
    step.block(0, n + m, n, m),
  ];
  // The state x − ramp · u needs no future input.
  return { Phi, input: held.plus(shifted(Phi, -1).times(ramp)), ramp };
}

function sampled(
  { A, B, C, D }: StateSpace,
  dt: number,
  method: 'zoh' | 'foh' | 'impulse',
): StateSpace {
  if (method === 'foh') {
    const { Phi, input, ramp } = linearHold(A, B, dt);
    return { A: Phi, B: input, C, D: D.plus(C.times(ramp)) };
  }
  const n = A.rows;
  const step = heldStep(A, B, dt, 'zoh');
  const Phi = step.block(0, 0, n, n);
  if (method === 'zoh') return { A: Phi, B: step.block(0, n, n, B.columns), C, D };
  return { A: Phi, B: Phi.times(B).times(dt), C, D: D.plus(C.times(B), dt) };
}

function unsampled(G: StateSpace, dt: number, method: 'zoh' | 'foh'): StateSpace {
  requireLogarithms(polesOf(G, dt), 'pole');
  const [n, { C, D }] = [G.A.rows, G];
  const A = logm(G.A).re.times(1 / dt);
  if (method === 'zoh') {
    const held = heldStep(A, identity(n), dt, 'zoh').block(0, n, n, n);
    return { A, B: solve(held, G.B), C, D };
  }
  const { input, ramp } = linearHold(A, identity(n), dt);
  const B = solve(input, G.B);
  const direct = sumOfProducts([
    [identity(D.rows), D],
    [C.times(-1), ramp.times(B)],
  ]);
  return { A, B, C, D: direct };
}

function requireLogarithms(roots: readonly Complex[], noun: string): void {
  const stray = roots.find(({ re, im }) => im === 0 && re <= 0);
  if (!stray) return;
  throw new ModelError(
    `The ${noun} at z = ${Number(stray.re.toPrecision(4))} matches no real continuous ${noun}. Use 'tustin'.`,
  );
}

/**
 * Maps every root by z = exp(s dt) and keeps the gain at low frequency. Of the zeros at infinity,
 * all but one go to z = −1, which leaves one sample of delay.
 */
function matched(model: Model, dt: number): Model {
  if (!isSiso(model)) throw new ModelError("The method 'matched' needs one input and one output.");
  const sample = dt || model.dt;
  const moved = (root: Complex): Complex =>
    (dt === 0 ? continuousRoot : discreteRoot)(root, sample);
  return mapChannels(model, dt, (path): Factored => {
    const { poles } = path;
    const finite = path.zeros.filter((zero) => dt !== 0 || distance(zero, real(-1)) > 1e-9);
    if (dt === 0) requireLogarithms([...poles, ...finite], 'root');
    const zeros = finite.map(moved);
    while (dt !== 0 && zeros.length < poles.length - 1) zeros.push(real(-1));
    const shape = { zeros, poles: poles.map(moved), k: 1 };
    const { gain, integrators } = lowFrequency(path, model.dt);
    const wanted = gain * sample ** (dt === 0 ? -integrators : integrators);
    return { ...shape, k: wanted / lowFrequency(shape, dt).gain };
  });
}
