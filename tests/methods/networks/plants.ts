import { expect } from 'vitest';
import {
  Random,
  blocks,
  gram,
  identity,
  shifted,
  stack,
  tabulate,
  zeros,
} from '../../../core/linalg/index.ts';

/** Masses joined by springs, each with a force and a noise on it. */
export function chain(masses, damping = 0) {
  const springs = tabulate(masses, masses, (i, j) => [-2, 1][Math.abs(i - j)] ?? 0);
  const [I, O] = [identity(masses), zeros(masses)];
  const B = stack([O, I]);
  return {
    A: blocks([
      [O, I],
      [springs, I.times(-damping)],
    ]),
    B,
    G: B,
  };
}

export function randomMatrices(seed) {
  const random = new Random(seed);
  return (rows, columns = rows) => tabulate(rows, columns, () => random.normal());
}

export function solved(method, input, context = {}) {
  const outcome = method.run(input, context);
  expect(outcome.status, outcome.message).toBe('solved');
  return outcome;
}

export function expectRelative(found, wanted, tolerance) {
  expect(Math.abs(found / wanted - 1), `${found} for ${wanted}`).toBeLessThan(tolerance);
}

export function expectRefusal(outcome, status, field, words = '') {
  expect(outcome).toMatchObject({ status, field, message: expect.stringContaining(words) });
  expect(outcome.K).toBeUndefined();
}

/** Plants on which scaling matters, each with noise through one channel and `floor` on every state. */
export function hardPlant(kind, n, seed, floor = 0.01) {
  const random = new Random(seed);
  const between = (low, high) => 10 ** (low + (high - low) * random.uniform());
  const entries = {
    stiff: (i, j) => (i === j ? -between(-2, 2.5) : j === i + 1 ? between(-1, 1.5) : 0),
    integrators: (i, j) => (j === i + 1 ? between(-1, 0.7) : i + j === 2 * n - 2 ? -30 : 0),
    'light modes': (i, j) => {
      const frequency = 3 ** Math.floor(i / 2);
      if (i % 2 === 0) return Number(j === i + 1);
      return j === i - 1 ? -(frequency ** 2) : j === i ? -2e-3 * frequency : 0;
    },
  };
  const A = tabulate(n, n, entries[kind]);
  const B = tabulate(n, 2, (i) => (i % 2 === 1 ? random.normal() : 0));
  return { A, B, W: shifted(gram(B.block(0, 0, n, 1)), floor), Q: identity(n), R: identity(2) };
}
