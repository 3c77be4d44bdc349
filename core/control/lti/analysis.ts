// The poles, zeros and static gain of a model.
import { LU, type Matrix, shifted, tabulate } from '../../linalg/index.ts';
import { channel, isSiso, type Model, realisation, sizeOf, sourceOf } from './model.ts';
import { valueAt } from './rational.ts';
import {
  angle,
  type Complex,
  continuousRoot,
  distance,
  modulus,
  real,
  restPoint,
  sortedRoots,
} from './roots.ts';
import { isDecaying, polesOf, zerosOf } from './spectrum.ts';
import { directTerms } from './state-space.ts';

export function poles(model: Model): Complex[] {
  return isSiso(model) && !sourceOf(model)
    ? sortedRoots(channel(model).poles)
    : polesOf(realisation(model), model.dt);
}

/** The invariant zeros. For a minimal realisation they are the transmission zeros. */
export function zeros(model: Model): Complex[] {
  const path = isSiso(model) ? channel(model) : undefined;
  return path && path.k !== 0 ? sortedRoots(path.zeros) : zerosOf(realisation(model), model.dt);
}

export function isStable(model: Model): boolean {
  return poles(model).every((pole) => isDecaying(pole, model.dt));
}

export interface Mode {
  pole: Complex;
  /** In rad/s. */
  frequency: number;
  /** −1 for an integrator. */
  damping: number;
  timeConstant: number;
}

/** In order of natural frequency. */
export function modes(roots: readonly Complex[], dt: number): Mode[] {
  return sortedRoots(roots)
    .map((pole) => {
      const s = continuousRoot(pole, dt);
      const damping = s.im === 0 ? -Math.cos(angle(s)) : 0 - s.re / modulus(s);
      return { pole, frequency: modulus(s), damping, timeConstant: 1 / (0 - s.re) };
    })
    .sort((a, b) => a.frequency - b.frequency || 0);
}

/** The gain at zero frequency, as a limit: infinite only in entries that an integrator reaches. */
export function dcGain(model: Model): Matrix {
  const rest = real(restPoint(model.dt));
  const source = sourceOf(model);
  if (source && polesOf(source, model.dt).every((pole) => distance(pole, rest) > 0)) {
    const { A, B, C, D } = source;
    const factors = new LU(shifted(A, -rest.re));
    const direct = model.dt === 0 ? D : directTerms(source).reduce((a, b) => a.plus(b));
    if (!factors.isSingular) return direct.minus(C.times(factors.solve(B)));
  }
  return tabulate(...sizeOf(model), (i, j) => valueAt(channel(model, i, j), rest).re);
}
