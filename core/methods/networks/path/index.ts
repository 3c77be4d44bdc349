export { type Fit, budgetFor } from './exchange.ts';
export * from './fields.ts';
export * from './follow.ts';
export * from './labels.ts';
export * from './pictures.ts';
export * from './points.ts';
export { type PathMemo, isSameShape } from './warm-starts.ts';
export * from './within-loss.ts';
export * from './worth.ts';
