// The public API of the package. See docs/library.md.
export { FormatError } from './formats/errors.ts';
export { Matrix } from './linalg/index.ts';
export type { MethodFunction, SolveOptions } from './method-function.ts';
export { pick } from './method-function.ts';
export * from './method-functions.generated.ts';
export {
  type Check,
  type GivenModel,
  type Json,
  type Outcome,
  type Progress,
  type Status,
  toJson,
} from './methods/index.ts';
export { type LineMessage, type RunOptions, type RunResult, runNotebook } from './notebook/run.ts';
