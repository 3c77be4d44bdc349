// The entries of `specs` in the user's terms.
import type { Signal } from '../../plant/index.ts';
import { usedColumns } from './growing-basis.ts';
import type { RobustProblem } from './problem.ts';
import type { Limit } from './terms.ts';

/** The one state or input that these limits bear on, if there is only one. */
export function signalOf(
  { N, n, m, names }: RobustProblem,
  limits: readonly Limit[],
): Signal | undefined {
  const signalAt = (entry: number): Signal =>
    entry < n * N ? names.state[entry % n] : names.input[(entry - n * N) % m];
  const signals = limits.flatMap(({ entries, map }) =>
    usedColumns(map).map((j) => signalAt(entries[j])),
  );
  return new Set(signals).size === 1 ? signals[0] : undefined;
}

export function limitsOfSpec({ limits }: RobustProblem, spec: number): Limit[] {
  return limits.filter((limit) => limit.spec === spec);
}

/** `specs{2} on sway`, or else `specs{2}`. The limits all belong to that entry. */
export function specName(problem: RobustProblem, limits: readonly Limit[]): string {
  const signal = signalOf(problem, limits);
  return `specs{${limits[0].spec + 1}}${signal?.isNamed ? ` on ${signal.name}` : ''}`;
}

/** `specs{2} on sway at 4.5 s` */
export function limitName(problem: RobustProblem, limit: Limit): string {
  const name = specName(problem, [limit]);
  return limit.step === undefined ? name : `${name} at ${problem.names.time.words(limit.step)}`;
}
