import type { Method } from '../declaration/index.ts';
import { assignOutputCovariance } from './output-covariance/index.ts';
import { steerCovariance } from './steer-covariance/index.ts';
import { steerRobust } from './steer-robust/index.ts';
import { steerWasserstein } from './steer-wasserstein/index.ts';

export const steeringMethods: readonly Method[] = [
  steerCovariance,
  steerWasserstein,
  steerRobust,
  assignOutputCovariance,
];
