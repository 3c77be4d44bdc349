import type { Method } from '../declaration/index.ts';

export const steeringMethods: readonly Method[] = [];
