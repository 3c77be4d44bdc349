import type { Method } from '../declaration/index.ts';
import { diskVariance } from './disk-variance/index.ts';

export const stationaryMethods: readonly Method[] = [diskVariance];
