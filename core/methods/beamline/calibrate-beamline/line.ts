// A lattice as an open-loop problem: one step is a quadrupole and the drifts after it.
import { congruence, identity, row } from '../../../linalg/index.ts';
import { startWithin } from '../shared/fields.ts';
import type { OpenLoopProblem, StepMaps } from '../shared/problem.ts';
import { type BeamlineInput, CURRENT_NAMES, incomingCovariance } from './fields.ts';
import { type Cell, cellMap, cellSlope, cellSpread, elementMatrix, rigidityOf } from './optics.ts';

export function toProblem(input: BeamlineInput): OpenLoopProblem {
  const rigidity = rigidityOf(input.energy);
  const cells: Cell[] = [];
  const entry = { drift: 0 };
  input.lengths.data.forEach((length, e) => {
    const gradient = input.gradientPerAmp.data[e];
    if (gradient === 0) (cells.at(-1) ?? entry).drift += length;
    else cells.push({ perAmp: gradient / rigidity, length, drift: 0 });
  });
  const plant: StepMaps = {
    isLinear: false,
    map: (t, u) => cellMap(cells[t], u[0]),
    slopes: (t, u) => [cellSlope(cells[t], u[0])],
    spread: (t, u, radii) => cellSpread(cells[t], u[0], radii[0]),
  };

  const lead = elementMatrix(0, entry.drift);
  const C = identity(4).select([0, 2], null);
  const [uMin, uMax] = [input.currentMin.values, input.currentMax.values];
  return {
    plant,
    C,
    mu0: lead.times(input.mu0),
    Sigma0: congruence(lead, incomingCovariance(input)),
    Q: input.Q,
    R: row([input.R]),
    QN: C.transposedTimes(C),
    uMin,
    uMax,
    u0: startWithin(CURRENT_NAMES, uMin, uMax, input.currents0?.values),
  };
}
