export * from './choose.ts';
export * from './units.ts';
