/**
 * The problem is well formed, but what it asks for does not exist: a stabilising solution, a unique
 * one, or a gain that moves a pole out of reach. Methods report it as `infeasible`.
 */
export class NoSolutionError extends Error {
  override readonly name = 'NoSolutionError';
}

/** A pole as a message shows it, such as `-1.5 ± 2i`. */
export function describePole(re: number, im: number): string {
  const short = (value: number): number => Number(value.toPrecision(4));
  if (im === 0) return `${short(re)}`;
  return `${Math.abs(re) < 1e-10 * Math.abs(im) ? 0 : short(re)} ± ${short(Math.abs(im))}i`;
}
