import type { Method } from '../declaration/index.ts';

export const classicalMethods: readonly Method[] = [];
