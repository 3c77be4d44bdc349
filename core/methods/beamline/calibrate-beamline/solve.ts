import type { Matrix } from '../../../linalg/index.ts';
import type { Context, Verdict } from '../../declaration/index.ts';
import { type OpenLoopMemo, type SpotResult, conclude, designOpenLoop } from '../shared/design.ts';
import { goalOf } from '../shared/fields.ts';
import type { BeamlineInput } from './fields.ts';
import { toProblem } from './line.ts';
import { rigidityOf } from './optics.ts';
import { type Track, areaCheck, track } from './track.ts';

export type BeamlineResult = SpotResult &
  Track & { currents: number[]; rigidity: number; gradient: number[]; spotSlopes: Matrix[] };

export function calibrate(
  input: BeamlineInput,
  context: Context<never, OpenLoopMemo>,
): BeamlineResult & Verdict {
  const design = designOpenLoop(toProblem(input), goalOf(input), context);
  const { model, trial, verdict } = design;
  const currents = design.u.getColumn(0);
  const result = {
    currents,
    ...design.result,
    ...track(input, currents),
    rigidity: rigidityOf(input.energy),
    gradient: model.inputGradient(trial, 1).getColumn(0),
    spotSlopes: model.spotSlopes(trial, false),
  };
  const checks = [...verdict.checks, areaCheck(result.transfer)];
  return conclude(result, { ...verdict, checks }, design.shortfall);
}
