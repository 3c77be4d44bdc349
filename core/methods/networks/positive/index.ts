// Positive systems tuned on their diagonal, whose norms are convex in x.
export * from './assess.ts';
export * from './cayley.ts';
export * from './gain.ts';
export * from './plant.ts';
export * from './system.ts';
export * from './variance.ts';
