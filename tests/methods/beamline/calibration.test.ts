import { describe, expect, test } from 'vitest';
import { expm, fromRows } from '../../../core/linalg/index.ts';
import { calibrateBeamline } from '../../../core/methods/beamline/calibrate-beamline/index.ts';
import { elementMatrix } from '../../../core/methods/beamline/calibrate-beamline/optics.ts';
import { areaCheck } from '../../../core/methods/beamline/calibrate-beamline/track.ts';
import { readCase } from '../../support/cases.ts';

const line = readCase('calibrateBeamline', 'five-quadrupoles').input;
const weak = readCase('calibrateBeamline', 'weak-doublet-infeasible').input;

function solved(input) {
  const outcome = calibrateBeamline.run(input);
  expect(outcome.status, outcome.message).toBe('solved');
  return outcome;
}

describe('the optics', () => {
  test.each([0, 1e-12, 1.1, 1.12, -1.12, 40])('solve the equation of motion at k = %d', (k) => {
    const motion = fromRows([
      [0, 1, 0, 0],
      [-k, 0, 0, 0],
      [0, 0, 0, 1],
      [0, 0, k, 0],
    ]);
    expect(
      elementMatrix(k, 0.3)
        .minus(expm(motion.times(0.3)))
        .norm(),
    ).toBeLessThan(1e-12);
  });

  test('have the slopes that differences give, on both sides of the series', () => {
    const currents0 = [0, 23.8, 24, -60, 95];
    const base = {
      ...line,
      currentMin: -100,
      objective: 'none',
      Q: 0.01,
      R: 1e-3,
      mu0: [1, 0, -1, 0.5],
    };
    const { gradient, spotSlopes } = solved({ ...base, currents0 });
    currents0.forEach((_, i) => {
      const [below, above] = [-1e-4, 1e-4].map((step) =>
        solved({ ...base, currents0: currents0.map((value, j) => value + (i === j ? step : 0)) }),
      );
      expect((above.cost - below.cost) / 2e-4).toBeCloseTo(gradient[i], 6);
      expect(above.spot.minus(below.spot).times(5e3).minus(spotSlopes[i]).norm()).toBeLessThan(
        1e-6,
      );
    });
  });

  test('are caught out if they lose area', () => {
    expect(areaCheck(elementMatrix(2, 0.3).times(1 + 1e-8)).passed).toBe(false);
  });
});

// The figures are those of an independent Python program.
test.each([
  [{ kappaMax: undefined }, 5.367426],
  [{ kappaMax: 1 }, 5.443284],
  [{ kappaMax: null }, 5.118165],
  [{ kappaMax: Infinity }, 5.118165],
  [{ energy: 70 }, 0.387207],
  [{ energy: 190 }, 5.35],
  [{ energy: 230 }, 5.821],
  [
    {
      twiss: [
        [2, -0.5, 5e-6],
        [3, 0.5, 3e-6],
      ],
    },
    5.367426e-6,
  ],
  [
    {
      currentMin: [-100, 20, -100, -100, -100],
      currentMax: [100, 20, 100, 100, 100],
      currents0: null,
      starts: 4,
    },
    4.395906,
  ],
])('the least cost with %j', (change, cost) => {
  expect(solved({ ...line, ...change }).cost / cost).toBeCloseTo(1, 3);
});

test('the narrow valleys of strong magnets are followed to their end', () => {
  const gradientPerAmp = line.gradientPerAmp.map((gradient) => 3 * gradient);
  expect(solved({ ...line, energy: 70, gradientPerAmp, starts: 6 }).cost).toBeLessThan(0.0032);
});

test('the spot is the end of the envelope', () => {
  const { spot, envelope, Sigma } = solved({ ...line, starts: 1 });
  expect(envelope.sigmaX.at(-1) ** 2).toBeCloseTo(spot.get(0, 0), 9);
  expect(Sigma.at(-1).get(2, 2)).toBeCloseTo(spot.get(1, 1), 9);
});

test('a proximal search with no room inside its bound stalls, and returns a round spot', () => {
  const outcome = calibrateBeamline.run({ ...line, kappaMax: 1, algorithm: 'proximal' });
  expect(outcome.status).toBe('stalled');
  expect(outcome.kappa).toBeLessThan(1.00001);
});

test('a looser kappaMax, or stronger currents, make the weak doublet feasible', () => {
  const [roundness, upper] = calibrateBeamline.loosenings(weak);
  for (const loosening of [roundness, upper]) {
    const [{ field, set }] = loosening.edits(loosening.loosest);
    expect(calibrateBeamline.run({ ...weak, [field]: set }).status).toBe('solved');
  }
  expect(calibrateBeamline.loosenings({ ...weak, kappaMax: null })).toEqual([]);
});

test('handles move the currents only when they are set by hand, and keep the start inside', () => {
  const moves = (input) =>
    calibrateBeamline
      .pictures(input, solved(input), { show: 'currents' })[0]
      .handles.map((handle) => handle.moves[0]);
  expect(moves({ ...line, starts: 1 })).toMatchObject([
    { field: 'currentMin', max: 4.265 },
    { field: 'currentMax', min: 69.52 },
  ]);
  const byHand = moves({ ...line, objective: 'none' }).filter(({ field }) => field === 'currents0');
  expect(byHand.map(({ entry, value }) => [entry[0], value])).toEqual([
    ...line.currents0.entries(),
  ]);
});

test('the loop carries the mean as promised', () => {
  const input = { ...line, objective: 'none', mu0: [1, 0, -1, 0.5] };
  const result = solved(input);
  const { plant } = calibrateBeamline.loop(input, result);
  const end = plant.reduce((x, { A }) => A.times(x), fromRows([input.mu0]).T);
  expect(end.get(2, 0)).toBeCloseTo(result.spotMean[1], 10);
});

test.each([
  ['energy', { energy: 0 }],
  ['lengths', { lengths: line.lengths.map(() => 0) }],
  ['gradientPerAmp', { gradientPerAmp: line.lengths.map(() => 0) }],
  ['twiss', { twiss: null }],
  ['twiss', { Sigma0: 1 }],
  [
    'twiss',
    {
      twiss: [
        [2, 0, 0],
        [3, 0, 3],
      ],
    },
  ],
  ['currentMin', { currentMin: 101 }],
  ['currentMax', { currentMax: [100, 100] }],
  ['currents0', { currentMax: 50 }],
])('a bad %s is invalid', (field, change) => {
  expect(calibrateBeamline.run({ ...line, ...change })).toMatchObject({ status: 'invalid', field });
});
