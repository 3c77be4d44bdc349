// What the reference says of the sets, for both methods.
import { LIMITS } from '../../../limits.ts';

export const SOURCE =
  'B. Legat, P. Tabuada and R. M. Jungers, Sum-of-squares methods for controlled invariant sets with applications to model-predictive control, 2020';

export const SETS_RESULT =
  'One set per mode, with its bounding box `xMin`, `xMax`, and the `outline` and `area` of its projection on `plane`. ' +
  "An ellipsoid adds `middle`, `shape` and `volume`, for (x − middle)' shape⁻¹ (x − middle) ≤ 1. " +
  "A polynomial set adds `frame`, and the `exponents` and `coefficients` of s: it is center + frame ξ, where y'ξ ≤ 1 whenever s(y) ≤ 0. " +
  'Both have `center`, `lambda` and `objective`. A polytope adds `H` and `h`, for H x ≤ h.';

export const SIZE_LIMITS =
  `A polytope may have ${LIMITS.polytopeVertices.toLocaleString('en')} vertices, which suits up to about 4 states. ` +
  `One sum of squares may have ${LIMITS.sumOfSquaresTerms} terms. Every mode has the same states and inputs, and input sets are boxes.`;

/** A cart between two walls, with bounds on its speed and force. */
export const EXAMPLE_SYSTEM = {
  A: '[1 0.5; 0 1]',
  B: '[0.125; 0.5]',
  xMin: '[-1 -2]',
  xMax: '[4 3]',
  uMin: '-1',
  uMax: '1',
};
