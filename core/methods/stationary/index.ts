import type { Method } from '../declaration/index.ts';

export const stationaryMethods: readonly Method[] = [];
