import type { Method } from '../declaration/index.ts';
import { steerCovariance } from './steer-covariance/index.ts';

export const steeringMethods: readonly Method[] = [steerCovariance];
