export * from './assess.ts';
export * from './cost.ts';
export * from './loop.ts';
export * from './plant.ts';
export * from './units.ts';
