export * from '../errors.ts';
export * from './classes.ts';
export * from './construct.ts';
export * from './convert.ts';
export * from './dims.ts';
export * from './inspect.ts';
export * from './measure.ts';
export * from './packing.ts';
export type * from './value.ts';
