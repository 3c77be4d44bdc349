export * from './graph.ts';
export * from './layout.ts';
export * from './picture.ts';
export * from './sites.ts';
export * from './edges-field.ts';
