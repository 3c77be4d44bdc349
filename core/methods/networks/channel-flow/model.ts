// The Orr–Sommerfeld and Squire equations about U = 1 - y², for the state [v; η].
import { ComplexLyapunov } from '../../../control/index.ts';
import {
  type Complex,
  type ComplexMatrix,
  LU,
  blockDiagonal,
  blocks,
  complex,
  diagonal,
  identity,
  largest,
  reciprocals,
  scaleColumns,
  scaleRows,
  shifted,
  symmetricEigen,
  symmetricProduct,
  zeros,
} from '../../../linalg/index.ts';
import type { Grid } from './chebyshev.ts';

export interface Flow {
  reynolds: number;
  kx: number;
  kz: number;
}

/** The outputs are the velocities [u; v; w]. */
export interface FlowModel {
  A: ComplexMatrix;
  C: ComplexMatrix;
}

export function nodalModel({ y, derivatives }: Grid, { reynolds, kx, kz }: Flow): FlowModel {
  const [D1, D2, D3, D4] = derivatives;
  const [I, O] = [identity(y.length), zeros(y.length)];
  const k2 = kx ** 2 + kz ** 2;
  const U = y.map((height) => 1 - height ** 2);

  const laplacian = shifted(D2, -k2);
  // Writing v = U p makes v' vanish at the walls too.
  const clamped = scaleColumns(
    scaleRows(D4, U).plus(scaleRows(D3, y), -8).plus(D2, -12),
    reciprocals(U),
  );
  const biharmonic = shifted(clamped.plus(D2, -2 * k2), k2 ** 2);
  const factors = new LU(laplacian);
  const diffusion = factors.solve(biharmonic).times(1 / reynolds);
  const advection = factors.solve(shifted(scaleRows(laplacian, U), 2)).times(-kx);

  const A = {
    re: blocks([
      [diffusion, O],
      [O, laplacian.times(1 / reynolds)],
    ]),
    im: blocks([
      [advection, O],
      [diagonal(y).times(2 * kz), diagonal(U).times(-kx)],
    ]),
  };
  const C = {
    re: blocks([
      [O, O],
      [I, O],
      [O, O],
    ]),
    im: blocks([
      [D1.times(kx), I.times(-kz)],
      [O, O],
      [D1.times(kz), I.times(kx)],
    ]).times(1 / k2),
  };
  return { A, C };
}

/** Coordinates in which |x|² measures the kinetic energy. */
export function inEnergyCoordinates({ A, C }: FlowModel, { quadrature }: Grid): FlowModel {
  const weights = [...quadrature, ...quadrature, ...quadrature];
  const N = quadrature.length;
  // The energy does not couple v and η, so each has a root of its own.
  const halves = [0, N].map((first) => {
    const [re, im] = [C.re, C.im].map((part) => part.block(0, first, 3 * N, N));
    return symmetricEigen(
      re.transposedTimes(scaleRows(re, weights)).plus(im.transposedTimes(scaleRows(im, weights))),
    );
  });
  const [root, inverseRoot] = [0.5, -0.5].map((power) =>
    blockDiagonal(
      halves.map(({ values, vectors }) =>
        symmetricProduct(
          scaleColumns(
            vectors,
            values.map((value) => value ** power),
          ),
          vectors,
        ),
      ),
    ),
  );
  return {
    A: complex.mapParts(A, (part) => root.times(part).times(inverseRoot)),
    C: complex.mapParts(C, (part) => part.times(inverseRoot)),
  };
}

/** C X C* under the coloured forcing ξ' = -ξ + white noise: A X + X A* + H + H* = 0, H = (I - A)⁻¹/2. */
export function forcedCovariance({ A, C }: FlowModel): ComplexMatrix {
  const resolvent = complex.inverse(complex.minus(complex.identity(A.re.rows), A));
  return complex.congruence(C, new ComplexLyapunov(A).solve(complex.hermitianPart(resolvent)));
}

/** A is block triangular, so its poles are those of its two equations. */
export function slowestPoleOf({ A }: FlowModel): Complex {
  const N = A.re.rows / 2;
  const halves = [0, N].map((first) =>
    complex.eigenvalues(complex.mapParts(A, (part) => part.block(first, first, N, N))),
  );
  const [re, im] = [halves.flatMap((poles) => poles.re), halves.flatMap((poles) => poles.im)];
  const slowest = re.indexOf(largest(re));
  return { re: re[slowest], im: im[slowest] };
}
