// A barrier Newton method for convex designs in a few physical numbers x.
export * from './checks.ts';
export * from './fields.ts';
export * from './interior.ts';
export * from './loosenings.ts';
export * from './lower-bound.ts';
export * from './minimise.ts';
export * from './objective.ts';
export * from './pictures.ts';
export * from './region.ts';
export * from './subsets.ts';
export * from './sweep.ts';
