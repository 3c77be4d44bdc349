import { expect, test } from 'vitest';
import { beamlineFields } from '../../../core/methods/beamline/calibrate-beamline/fields.ts';
import { calibrateBeamline } from '../../../core/methods/beamline/calibrate-beamline/index.ts';
import { toProblem as lineOf } from '../../../core/methods/beamline/calibrate-beamline/line.ts';
import { rulesOut } from '../../../core/methods/beamline/search/rule-out.ts';
import { openLoopFields } from '../../../core/methods/beamline/steer-open-loop/fields.ts';
import { steerOpenLoop } from '../../../core/methods/beamline/steer-open-loop/index.ts';
import { toProblem } from '../../../core/methods/beamline/steer-open-loop/plant.ts';
import { readFields } from '../../../core/methods/index.ts';
import { readCase } from '../../support/cases.ts';
import { inOtherUnits, randomUnits } from '../../support/units.ts';

const doublet = readCase('calibrateBeamline', 'weak-doublet-infeasible').input;
const spring = {
  N: 3,
  A: [
    [1, 0.4],
    [-0.4, 0.84],
  ],
  Au: [
    [0, 0],
    [-0.4, -0.16],
  ],
  Sigma0: [
    [3, 0],
    [0, 0.5],
  ],
  uMin: -0.2,
  uMax: 0.2,
  R: 1,
};

test.each([
  ['a beamline', calibrateBeamline, doublet, lineOf(readFields(beamlineFields, doublet))],
  ['a spring', steerOpenLoop, spring, toProblem(readFields(openLoopFields, spring))],
])(
  'for %s, a bound below the least kappa is ruled out, and one above it is not',
  (_, method, input, problem) => {
    const { kappa } = method.run({ ...input, objective: 'isotropy' });
    expect([0.9, 1.001].map((share) => rulesOut(problem, share * kappa))).toEqual([true, false]);
  },
);

test.each([1, 2, 3])('steerOpenLoop does not depend on the units, seed %i', (seed) => {
  const I = [
    [1, 0],
    [0, 1],
  ];
  const input = { ...spring, N: 8, uMin: -0.8, uMax: 0.8, C: I, kappaMax: 1.2, starts: 2 };
  const units = randomUnits(seed, 2, 1);
  const moved = inOtherUnits(input, units, { Au: 'x /x /u', uMin: 'u', uMax: 'u' });
  const [plain, other] = [input, moved].map((given) => steerOpenLoop.run(given));
  expect(other.status).toBe('solved');
  expect(other.cost / plain.cost).toBeCloseTo(1, 5);
});
