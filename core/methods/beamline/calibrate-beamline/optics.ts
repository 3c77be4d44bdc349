// Linear optics of the state (x, x', y, y'): x'' = −k x and y'' = k y. A drift has k = 0.
import { Matrix } from '../../../linalg/index.ts';

/** In MeV. */
const PROTON_MASS = 938.27208816;
/** MeV of momentum for each T m of rigidity. */
const LIGHT = 299.792458;
/** Below this |k L²| the closed form of the derivative cancels, and a series takes over. */
const SERIES_REACH = 0.1;
const SERIES_TERMS = 8;

/** In T m, of a proton with this kinetic energy in MeV. */
export function rigidityOf(energy: number): number {
  return Math.sqrt(energy * (energy + 2 * PROTON_MASS)) / LIGHT;
}

/** c = cos √w, s = sin √w / √w and ds/dw, which are smooth through w = 0. */
function waves(w: number): { c: number; s: number; ds: number } {
  if (Math.abs(w) >= SERIES_REACH) {
    const root = Math.sqrt(Math.abs(w));
    const c = w > 0 ? Math.cos(root) : Math.cosh(root);
    const s = (w > 0 ? Math.sin(root) : Math.sinh(root)) / root;
    return { c, s, ds: (c - s) / (2 * w) };
  }
  const total = { c: 0, s: 0, ds: 0 };
  // term = (−w)ʲ / (2j)!
  for (let j = 0, term = 1; j < SERIES_TERMS; j++) {
    const odd = term / (2 * j + 1);
    total.c += term;
    total.s += odd;
    total.ds -= odd / (2 * (2 * j + 3));
    term = (-w * odd) / (2 * j + 2);
  }
  return total;
}

/** [a b; c a], the form of an element's matrix in one plane, and of its derivative. */
type Block = readonly [a: number, b: number, c: number];

function blockOf(k: number, L: number): Block {
  const { c, s } = waves(k * L * L);
  return [c, L * s, -k * L * s];
}

function slopeOf(k: number, L: number, factor: number): Block {
  const { c, s, ds } = waves(k * L * L);
  return [(-factor * L * L * s) / 2, factor * L ** 3 * ds, (-factor * L * (s + c)) / 2];
}

/** The two planes on the diagonal, each followed by a drift. */
function assembled(planes: readonly Block[], drift: number, columns: number): Matrix {
  const M = new Matrix(4, columns);
  planes.forEach(([a, b, c], plane) => {
    const i = 2 * plane;
    M.set(i, i, a + drift * c).set(i, i + 1, b + drift * a);
    M.set(i + 1, i, c).set(i + 1, i + 1, a);
  });
  return M;
}

/** The 4 × 4 matrix of an element of strength k, in 1/m², and length L. */
export function elementMatrix(k: number, L: number): Matrix {
  return assembled([blockOf(k, L), blockOf(-k, L)], 0, 4);
}

/** A quadrupole and the free flight after it. */
export interface Cell {
  /** k for each ampere. */
  perAmp: number;
  length: number;
  drift: number;
}

/** [f 0], as the plant of the search has it. */
export function cellMap({ perAmp, length, drift }: Cell, current: number): Matrix {
  const k = perAmp * current;
  return assembled([blockOf(k, length), blockOf(-k, length)], drift, 5);
}

/** The derivative of `cellMap` in the current. */
export function cellSlope({ perAmp, length, drift }: Cell, current: number): Matrix {
  const k = perAmp * current;
  return assembled([slopeOf(k, length, perAmp), slopeOf(-k, length, -perAmp)], drift, 5);
}

/**
 * An entrywise bound on the change of f within `radius` of a current. The defocusing plane's power
 * series in k has the same terms as the other's, and none of them is negative.
 */
export function cellSpread(
  { perAmp, length, drift }: Cell,
  current: number,
  radius: number,
): Matrix {
  const defocusing = (amperes: number): Matrix => {
    const block = blockOf(-Math.abs(perAmp) * amperes, length);
    return assembled([block, block], drift, 4);
  };
  return defocusing(Math.abs(current) + radius).minus(defocusing(Math.abs(current)));
}
