// The measures of size that the programs maximise. Both are concave in the coefficients.
import { build, entriesOf, geometricMean, product, rootDeterminant } from '../../../conic/index.ts';
import { type Matrix, beside, fromRows, ones, vectorNorm } from '../../../linalg/index.ts';
import { type Exponent, evaluation, monomials, quadraticPlace } from './forms.ts';
import type { Size } from './program.ts';

/** The geometric mean, over the modes, of det(D)^(1/n). */
export function ellipsoidSize(n: number): Size {
  return (program, forms) => {
    const roots = [...forms.values()].map((s) => {
      const D = build(n, n, (entry, i, j) =>
        entry.add(s, quadraticPlace(n + 1, i, j), i === j ? 1 : 0.5),
      );
      return rootDeterminant(program, D);
    });
    return roots.length === 1 ? roots[0] : geometricMean(program, entriesOf(roots));
  };
}

/**
 * The geometric mean of s(y, 1) + 1 over a lattice of directions y, each scaled so that the mode's
 * ellipsoid, |y|² + 2 z e'y − z² in these coordinates, has the support value 1. It is a heuristic.
 */
export function polynomialSize(
  n: number,
  degree: number,
  symmetric: boolean,
  offsets: ReadonlyMap<number, Matrix>,
): Size {
  // In a symmetric set, opposite directions give equal values.
  const lattice = monomials(n, degree / 2 + 2)
    .flatMap(withAllSigns)
    .filter((y) => !symmetric || (y.find((entry) => entry !== 0) ?? 0) > 0);
  const exponents = monomials(n + 1, degree);
  return (program, forms) => {
    const leaves = [...forms].map(([q, s]) => {
      const e = offsets.get(q)?.data;
      const directions = lattice.map((y) => {
        const along = y.reduce((total, entry, i) => total + entry * (e?.[i] ?? 0), 0);
        const support = along + Math.hypot(along, vectorNorm(y));
        return y.map((entry) => entry / support);
      });
      const points = beside([fromRows(directions), ones(lattice.length, 1)]);
      return product(evaluation(points, exponents), s).plus(1);
    });
    return geometricMean(program, entriesOf(leaves));
  };
}

function withAllSigns(sizes: Exponent): number[][] {
  return sizes.reduce<number[][]>(
    (starts, size) =>
      starts.flatMap((start) => (size === 0 ? [0] : [size, -size]).map((last) => [...start, last])),
    [[]],
  );
}
