import type { Method, Outcome, Progress } from './methods/index.ts';

export interface SolveOptions {
  /** Called on every iteration of the solver. */
  progress?: (progress: Progress) => void;
}

/** A method as the package exports it. Bad input gives the status `invalid`, and never throws. */
export type MethodFunction<Declared> =
  Declared extends Method<infer Input, infer Result>
    ? (input: Input, options?: SolveOptions) => Outcome<Result>
    : never;

export function asFunction<Input, Result>(
  method: Method<Input, Result>,
): (input: Input, options?: SolveOptions) => Outcome<Result> {
  return (input, { progress } = {}) => method.run(input, progress ? { progress } : {});
}
