import type { Method } from '../declaration/index.ts';

export const invarianceMethods: readonly Method[] = [];
