export * from './graph.ts';
export * from './layout.ts';
export * from './picture.ts';
