// Norms of a model, and its response to white noise.
import { congruence, identity, type Matrix } from '../../linalg/index.ts';
import { stationaryCovariance } from '../equations.ts';
import { h2norm } from '../h2.ts';
import { hinfnorm, type Peak, peakGain } from '../hinfinity.ts';
import type { LinearSystem } from '../system.ts';
import { minimalModel, type Model, realisation } from './model.ts';
import { chained, type StateSpace } from './state-space.ts';

/** The controllability Gramian. That of the dual system is the observability Gramian. */
export function gramian(G: StateSpace, dt: number): Matrix {
  return stateCovariance(G, dt, identity(G.B.columns));
}

/** The steady covariance of the state under white noise of intensity W. */
export function stateCovariance({ A, B }: StateSpace, dt: number, W: Matrix): Matrix {
  return stationaryCovariance(A, congruence(B, W), dt !== 0);
}

/** In continuous time, an output that the noise reaches directly has infinite variance. */
export function outputCovariance(G: StateSpace, dt: number, W: Matrix, X: Matrix): Matrix {
  const direct = congruence(G.D, W);
  return congruence(G.C, X).plus(
    dt === 0 ? direct.map((value) => value && value * Infinity) : direct,
  );
}

/** A proper system with the same gain at each frequency, if there is one. */
function withSameGain(model: Model): LinearSystem | undefined {
  const dt = Math.abs(model.dt);
  const system = realisation(model.form === 'ss' ? model : minimalModel(model, 1e-13));
  if (!system.rates) return { ...system, dt };
  if (dt === 0) return undefined;
  // Delaying every input changes no gain.
  const m = system.D.columns;
  const delay = {
    A: identity(m).times(0),
    B: identity(m),
    C: identity(m),
    D: identity(m).times(0),
  };
  return { ...system.rates.reduce((delayed) => chained(delayed, delay), system), dt };
}

export function h2Norm(model: Model): number {
  const system = withSameGain(model);
  return system ? h2norm(system) : Infinity;
}

/** The peak gain over frequency. With `ifStable` it is infinite for an unstable model. */
export function peak(model: Model, { ifStable = false } = {}): Peak {
  const system = withSameGain(model);
  if (!system) return { norm: Infinity, frequency: Infinity };
  return ifStable ? hinfnorm(system) : peakGain(system);
}
