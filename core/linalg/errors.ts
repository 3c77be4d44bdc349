/** A computation that broke down on valid input: a singular system, no convergence, an overflow. */
export class NumericalError extends Error {
  override readonly name = 'NumericalError';
}

/** Operands whose sizes do not fit. */
export class ShapeError extends Error {
  override readonly name = 'ShapeError';
}

/** The result of the computation, or `null` if it throws a `NumericalError`. */
export function unlessItBreaksDown<T>(compute: () => T): T | null {
  try {
    return compute();
  } catch (error) {
    if (error instanceof NumericalError) return null;
    throw error;
  }
}
