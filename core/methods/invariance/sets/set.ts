import type { Matrix } from '../../../linalg/index.ts';

interface Smooth {
  center: Float64Array;
  lambda: number;
  objective: number;
}

/** (x − middle)' shape⁻¹ (x − middle) ≤ 1 */
export interface Ellipsoid extends Smooth {
  middle: Float64Array;
  shape: Matrix;
  volume: number;
}

/** center + frame ξ, where y'ξ ≤ 1 for all y with Σ coefficient · y^exponent ≤ 0. */
export interface PolynomialSet extends Smooth {
  frame: Matrix;
  /** One row per term. */
  exponents: Matrix;
  coefficients: Float64Array;
}

/** H x ≤ h */
export interface PolytopeSet {
  H: Matrix;
  h: Float64Array;
}

/** A set in the user's units. */
export type Region = Ellipsoid | PolynomialSet | PolytopeSet;

export interface Extent {
  xMin: Float64Array;
  xMax: Float64Array;
  /** One point to a row, anticlockwise. */
  outline?: Matrix;
  area?: number;
}

export type InvariantSet = Region & Extent;
