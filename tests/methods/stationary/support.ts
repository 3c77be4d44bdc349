import { expect } from 'vitest';
import { Random, diagonal, fromRows, maxAbs } from '../../../core/linalg/index.ts';
import { readCase } from '../../support/cases.ts';

export const inputOf = (method, name) => readCase(method.info.name, name).input;

export function solved(method, input, context?) {
  const result = method.run(input, context);
  expect(result.status, result.message).toBe('solved');
  return result;
}

export function expectRefusal(result, status, field, words) {
  expect(result).toMatchObject({ status, field, message: expect.stringMatching(words) });
  expect(result.K).toBeUndefined();
}

export function expectNear(found, wanted, tolerance) {
  const [a, b] = [found, wanted].map((value) => {
    if (typeof value === 'number') return fromRows([[value]]);
    return Array.isArray(value) ? fromRows(value) : value;
  });
  expect(maxAbs(a.minus(b))).toBeLessThanOrEqual(tolerance * maxAbs(b));
}

export function randomPlant(n, m, seed = n) {
  const random = new Random(seed);
  return { A: random.normalMatrix(n, n).times(n ** -0.5), B: random.normalMatrix(n, m) };
}

/** The same problem with state i measured in units `scales[i]` times smaller. */
export function inUnits(input, scales) {
  const [D, inverse] = [diagonal(scales), diagonal(scales.map((scale) => 1 / scale))];
  const changes = {
    A: (M) => D.times(M).times(inverse),
    B: (M) => D.times(M),
    C: (M) => M.times(inverse),
    deltaLeft: (M) => D.times(M),
    deltaRight: (M) => M.times(inverse),
    SigmaBound: (M) => D.times(M).times(D),
    SigmaTarget: (M) => D.times(M).times(D),
  };
  const changed = { ...input, G: input.G ? D.times(fromRows(input.G)) : D };
  for (const [name, change] of Object.entries(changes)) {
    if (input[name]) changed[name] = change(fromRows(input[name]));
  }
  if (input.maxVariance) {
    changed.maxVariance = input.maxVariance.map((limit, i) => limit && limit * scales[i] ** 2);
  }
  return changed;
}

/** Solves `first`, then `second` warm and cold, and counts the progress reports of each. */
export function drag(method, first, second) {
  let memo;
  solved(method, first, { remember: (value) => (memo = structuredMemo(value)) });
  const counted = (context) => {
    let steps = 0;
    const result = solved(method, second, { ...context, progress: () => steps++ });
    return { ...result, steps };
  };
  return { warm: counted({ warmStart: memo }), cold: counted({}), memo };
}

/** A memo may cross to another worker, so it must hold no function. */
function structuredMemo(memo) {
  expect(() => structuredClone(memo)).not.toThrow();
  return memo;
}
