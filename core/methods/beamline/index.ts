import type { Method } from '../declaration/index.ts';

export const beamlineMethods: readonly Method[] = [];
