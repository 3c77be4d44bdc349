import { expect } from 'vitest';
import { Random, blocks, identity, stack, tabulate, zeros } from '../../../core/linalg/index.ts';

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
