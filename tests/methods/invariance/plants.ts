import { expect } from 'vitest';
import { invariantSet, safeMpc } from '../../../core/methods/invariance/index.ts';
import { toJson } from '../../../core/methods/index.ts';

export const findSet = (input, context?) => toJson(invariantSet.run(input, context));
export const runMpc = (input, context?) => toJson(safeMpc.run(input, context));

export function solved(result) {
  expect(result.status, result.message).toBe('solved');
  return result;
}

export const cart = {
  A: [
    [1, 0.5],
    [0, 1],
  ],
  B: [[0.125], [0.5]],
  xMin: [-1, -2],
  xMax: [4, 3],
  uMin: -1,
  uMax: 0.5,
};

export const square = {
  A: [
    [1, 0.5],
    [0, 0],
  ],
  B: [[0], [1]],
  xMin: -1,
  xMax: 1,
};

/** Its maximal set is |x| ≤ 1/2, on whose ends one input is all that is left. */
export const unstable = { A: 2, B: 0.5, xMin: -1, xMax: 1, uMin: -1, uMax: 1 };

/** The cart for the state `unit ∘ x + origin` and the input `inputUnit · u`. */
export function movedCart(unit, origin, inputUnit) {
  const A = cart.A.map((row, i) => row.map((entry, j) => (entry * unit[i]) / unit[j]));
  const moved = (x) => x.map((entry, i) => entry * unit[i] + origin[i]);
  return {
    A,
    B: cart.B.map(([entry], i) => [(entry * unit[i]) / inputUnit]),
    c: A.map((row, i) => origin[i] - row[0] * origin[0] - row[1] * origin[1]),
    xMin: moved(cart.xMin),
    xMax: moved(cart.xMax),
    uMin: cart.uMin * inputUnit,
    uMax: cart.uMax * inputUnit,
  };
}

/** A chain with a light mode and a fast lag, one bounded input and one free one. */
export const trailer = {
  A: [
    [1, 0.4, 0],
    [-0.1, 1, 0.3],
    [0, 0, 0.02],
  ],
  B: [
    [0, 0.01],
    [0.2, 0],
    [0, 1],
  ],
  c: [0.01, 0, 0],
  xMin: [-1, -2, -1],
  xMax: [3, 2, 0.5],
  uMin: [-1, null],
  uMax: [0.5, null],
};

/** The dimensions of this family's own fields. */
export const BOUNDS = {
  c: 'x',
  xMin: 'x',
  xMax: 'x',
  uMin: 'u',
  uMax: 'u',
  x0: 'x',
  xRef: 'x',
  reward: '/x',
};
