export { clockOf } from './clock.ts';
export { simulationPictures, simulationPlotOptions } from './pictures.ts';
export * from './simulate.ts';
export { close, type StationaryLoop } from './stationary-runs.ts';
export type { Violation } from './tallies.ts';
