export * from './fields.ts';
export * from './follow.ts';
export * from './labels.ts';
export * from './pictures.ts';
export * from './points.ts';
export { type PathMemo, isSameShape } from './warm-starts.ts';
