import { type Matrix, gram, semidefiniteFactor } from '../../../linalg/index.ts';
import type { Check } from '../../declaration/index.ts';
import { blendSensors, withIndependentInputs } from '../shared/redundancy.ts';
import { unitsOf } from '../shared/search/units.ts';
import { type RobustResult, evaluate } from './evaluate.ts';
import type { Design, Law, RobustProblem } from './problem.ts';

/** The same problem with nothing in it twice. */
export interface Reduced {
  problem: RobustProblem;
  /** The columns of B and the rows of C that are left. */
  inputs: number[];
  sensors: number[];
  /** The results and checks, on the problem that was given, of a design for the reduced one. */
  evaluate: (design: Design) => RobustResult & { checks: Check[] };
}

/** The conditions hold only M M', N'N and Cz'Cz, whose thinnest factors give the smallest cones. */
const thin = (M: Matrix): Matrix => (M.columns > 1 ? semidefiniteFactor(gram(M)) : M);

export function reduce(given: RobustProblem): Reduced {
  const { plant, kept: inputs, spread } = withIndependentInputs(given);
  const { kept: sensors, blend } = blendSensors(given.C, unitsOf(given).state);
  const problem = {
    ...plant,
    C: given.C.select(sensors, null),
    M: thin(given.M),
    N: thin(given.N.T).T,
    output: thin(given.output.T).T,
  };

  function restore({ K, controller }: Law): Law {
    if (!controller) return { K: spread.times(K).times(blend) };
    const { A, B, C, D } = controller;
    return {
      controller: { A, B: B.times(blend), C: spread.times(C), D: spread.times(D).times(blend) },
    };
  }

  return {
    problem,
    inputs,
    sensors,
    evaluate: ({ law, bound }) => evaluate(given, { law: restore(law), bound }),
  };
}
