import type { Method } from '../declaration/index.ts';
import { calibrateBeamline } from './calibrate-beamline/index.ts';
import { steerOpenLoop } from './steer-open-loop/index.ts';
import { transformCoordinates } from './transform-coordinates/index.ts';

export const beamlineMethods: readonly Method[] = [
  steerOpenLoop,
  calibrateBeamline,
  transformCoordinates,
];
