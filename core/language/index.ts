export { type Catalogue, catalogue } from './builtins.ts';
export type { BuiltinInfo } from './builtin.ts';
export { displayOf } from './display.ts';
export { evaluateCell } from './evaluator/cell.ts';
export type * from './job.ts';
export { valueToJson } from './json.ts';
export type * from './outputs.ts';
export * from './syntax/index.ts';
export { type Design, type Value, className, describeValue, dimsOf } from './values/index.ts';
