// The user's own convex problems, in YALMIP's notation.
import type { Builtin } from '../builtin.ts';
import { topic } from '../library/declare.ts';
import { functions } from './functions.ts';
import { solving } from './optimize.ts';
import { variables } from './variables.ts';

export const lmiFunctions: readonly Builtin[] = topic(
  'Your own LMIs',
  [variables],
  solving,
  functions,
);
