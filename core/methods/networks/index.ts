import type { Method } from '../declaration/index.ts';

export const networksMethods: readonly Method[] = [];
