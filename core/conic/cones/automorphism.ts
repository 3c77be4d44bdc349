import {
  type Matrix,
  cholesky,
  congruence,
  identity,
  solveLower,
  vectorNorm,
} from '../../linalg/index.ts';
import { pack, unpack } from '../membership.ts';
import type { ConeSpec } from '../problem.ts';
import { dot } from '../vectors.ts';

type LinearMap = (y: Float64Array) => Float64Array;

/** A linear map T of a cone onto itself. Slacks change by T, and multipliers come back by T'. */
export interface Automorphism {
  apply: LinearMap;
  inverse: LinearMap;
  adjoint: LinearMap;
  inverseAdjoint: LinearMap;
}

/** The T that takes s to the cone's identity. Undefined unless s is inside the cone. */
export function centring({ kind, size }: ConeSpec, s: Float64Array): Automorphism | undefined {
  if (kind === 'secondOrder') return boost(s);
  if (kind !== 'semidefinite') return s.every((value) => value > 0) ? division(s) : undefined;
  const L = cholesky(unpack(size, s));
  if (!L) return undefined;
  const whiten = solveLower(L, identity(size));
  const by = (T: Matrix): LinearMap => {
    return (y) => pack(congruence(T, unpack(size, y)));
  };
  return { apply: by(whiten), inverse: by(L), adjoint: by(whiten.T), inverseAdjoint: by(L.T) };
}

function division(s: Float64Array): Automorphism {
  return selfAdjoint(
    (y) => y.map((value, i) => value / s[i]),
    (y) => y.map((value, i) => value * s[i]),
  );
}

/** With s = ρ (w₀, w) and w₀² − |w|² = 1, T = [w₀, −w'; −w, I + w w'/(1 + w₀)] / ρ. */
function boost(s: Float64Array): Automorphism | undefined {
  const length = vectorNorm(s, 1);
  if (!(s[0] > length)) return undefined;
  const rho = Math.sqrt((s[0] - length) * (s[0] + length));
  const w = s.map((value) => value / rho);
  const towards = (sign: 1 | -1): LinearMap => {
    return (y) => {
      const along = dot(w.subarray(1), y.subarray(1));
      const weight = sign * y[0] + along / (1 + w[0]);
      const moved = y.map((value, i) => value + weight * w[i]);
      moved[0] = w[0] * y[0] + sign * along;
      return moved.map((value) => value * rho ** sign);
    };
  };
  return selfAdjoint(towards(-1), towards(1));
}

function selfAdjoint(apply: LinearMap, inverse: LinearMap): Automorphism {
  return { apply, inverse, adjoint: apply, inverseAdjoint: inverse };
}
