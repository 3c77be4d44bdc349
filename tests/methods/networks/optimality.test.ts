import { describe, expect, test } from 'vitest';
import { Random, column, identity, range, tabulate } from '../../../core/linalg/index.ts';
import { readFields } from '../../../core/methods/index.ts';
import { checkStationary } from '../../../core/methods/networks/add-edges/checks.ts';
import { leastCycleMean } from '../../../core/methods/networks/add-edges/cycles.ts';
import { fields as edgeFields } from '../../../core/methods/networks/add-edges/fields.ts';
import {
  chargeFor,
  checkGap,
  lowerBound,
  provesUnstable,
  regionOf,
  withLast,
} from '../../../core/methods/networks/barrier/index.ts';
import {
  addEdges,
  positiveDesign,
  selectLeaders,
  solveComposite,
  symmetricDesign,
} from '../../../core/methods/networks/index.ts';
import {
  fields as positiveFields,
  termsOf,
} from '../../../core/methods/networks/positive-design/fields.ts';
import { positivePlant } from '../../../core/methods/networks/positive/index.ts';
import {
  fields as symmetricFields,
  problemOf,
} from '../../../core/methods/networks/symmetric-design/fields.ts';
import { symmetricPlant } from '../../../core/methods/networks/symmetric-design/plant.ts';
import { readCase } from '../../support/cases.ts';
import { inOtherUnits, randomUnits } from '../../support/units.ts';

const optimality = ({ checks }) => checks.find(({ name }) => name === 'optimality');
const I = identity(3).to2DArray();
const doses = {
  A: [
    [1, 1, 0],
    [0, 0.5, 0.2],
    [0.1, 0, -1],
  ],
  Fx: identity(3).times(-1).to2DArray(),
  R: 0.01,
  gamma: 0.02,
  xMax: [2.5, 3, 3],
};

function positive(given) {
  const input = readFields(positiveFields, given);
  return { plant: positivePlant(input, input.norm), terms: termsOf(input) };
}

function symmetric(given) {
  const problem = problemOf(readFields(symmetricFields, given));
  return { plant: symmetricPlant(problem), terms: problem.terms };
}

describe.each([
  ['positiveDesign', 'h2', positiveDesign, positive],
  ['positiveDesign', 'hinf', positiveDesign, positive],
  ['positiveDesign', 'power', positiveDesign, positive],
  ['symmetricDesign', 'h2', symmetricDesign, symmetric],
  ['symmetricDesign', 'hinf', symmetricDesign, symmetric],
])('%s with the norm %s', (_, norm, method, read) => {
  const input = { ...doses, norm };
  const { plant, terms } = read(input);
  const region = regionOf(terms);

  test('closes the duality gap, which a feasible design that is not optimal cannot', () => {
    const design = method.run(input);
    expect(optimality(design).value).toBeLessThan(1e-5);
    const charges = { R: terms.R, prices: new Float64Array(3).fill(doses.gamma) };
    const random = new Random(1);
    for (let k = 0; k < 5; k++) {
      const x = column(design.x).map((dose) => dose * (1 - 0.2 * random.uniform()));
      const bound = lowerBound(plant.tangent(plant.lift(x)), charges, region, plant.units);
      expect(bound).toBeGreaterThan(0);
      expect(bound).toBeLessThan(design.cost * (1 + 1e-6));
      expect(checkGap(plant.performance(x) + chargeFor(charges, x), bound).passed).toBe(false);
    }
  });

  test('proves no region unstable that holds a stable point', () => {
    const x = tabulate(3, 1, () => 0.01);
    const v = withLast(x, plant.abscissa(x) + 1e-3);
    expect(provesUnstable(plant, region, v)).toBe(false);
    expect(provesUnstable(plant, { ...region, upper: region.upper.map(() => 0.5) }, v)).toBe(true);
  });

  test.each([1, 2])('costs the same with its doses in other units, seed %i', (seed) => {
    const given = { ...input, R: identity(3).times(doses.R).to2DArray(), weights: [1, 1, 1] };
    const units = { ...randomUnits(seed, 3, 3), x: [1, 1, 1] };
    const design = method.run(inOtherUnits(given, units, { Fx: '1 /u', xMax: 'u', weights: '/u' }));
    expect(optimality(design).passed).toBe(true);
    expect(design.cost / method.run(given).cost).toBeCloseTo(1, 5);
  });
});

test.each([1, 2, 3])(
  'positiveDesign costs the same with its states in other units, seed %i',
  (seed) => {
    const input = { ...doses, B: I, C: I };
    const design = positiveDesign.run(
      inOtherUnits(input, randomUnits(seed, 3, 3), { B: 'x', R: '1' }),
    );
    expect(design.status).toBe('solved');
    expect(design.cost / positiveDesign.run(input).cost).toBeCloseTo(1, 5);
  },
);

test('a plant that only a very large dose stabilises is not called infeasible', () => {
  // It is stable once 1e-3 (x - 1) > 1.
  const design = positiveDesign.run({
    A: [
      [1, 1],
      [1, -1e-3],
    ],
    Fx: [[-1], [0]],
  });
  expect(design.status).toBe('solved');
  expect(design.x[0]).toBeGreaterThan(1001);
});

test('leaders come with a proved bound, and a local search says that it was one', () => {
  const { input } = readCase('selectLeaders', 'eight-nodes-h2');
  const [swapped, best] = ['swap', 'exhaustive'].map((search) =>
    selectLeaders.run({ ...input, search }),
  );
  expect(optimality(swapped).passed).toBe(true);
  expect(swapped.message).toMatch(/local/);
  expect(best.message).toBeUndefined();
});

describe('added edges', () => {
  test('are stationary, and weights that are balanced but 2% off are not', () => {
    const ring = {
      edges: range(4).map((k) => [k + 1, ((k + 1) % 4) + 1]),
      gamma: 0.05,
      polish: false,
    };
    const design = addEdges.run(ring);
    expect(design.message).toMatch(/local/);
    const input = readFields(edgeFields, ring);
    const w = Float64Array.from(input.candidates, ({ from, to }) => -design.K.get(to, from));
    const passes = (factor) =>
      checkStationary(
        input,
        w.map((weight) => factor * weight),
        w.map(() => ring.gamma),
      ).passed;
    expect([0, 0.98, 1, 1.02].map(passes)).toEqual([false, false, true, false]);
  });

  test('the least mean of a cycle ignores edges that lie on none', () => {
    const edges = [
      [0, 1, 1],
      [1, 0, 3],
      [1, 2, -1],
      [2, 0, 3],
      [2, 3, -50],
    ].map(([from, to, weight]) => ({ from, to, weight }));
    expect(leastCycleMean(4, edges)).toBe(1);
    expect(leastCycleMean(4, edges.slice(2))).toBe(Infinity);
  });
});

test.each(['newton', 'pal', 'admm'])(
  '%s does not take a small row of the transform for none',
  (algorithm) => {
    const input = {
      H: identity(2),
      transform: [
        [1, 0],
        [0, 1e-9],
      ],
      lower: [0, 1],
      gamma: 0,
      algorithm,
    };
    expect(solveComposite.run(input).status).not.toBe('infeasible');
  },
);
