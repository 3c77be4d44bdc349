import type { Builtin } from '../builtin.ts';

/** Every general built-in function. */
export const library: readonly Builtin[] = [];
