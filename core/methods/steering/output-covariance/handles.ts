import type { Matrix } from '../../../linalg/index.ts';
import type { Handle, Table } from '../../declaration/index.ts';
import type { StepAxis } from '../../pictures/index.ts';
import { varianceFollower } from '../pictures/variance-follower.ts';
import { type Bound, placeOf } from './problem.ts';

/** A longer profile has one handle, which scales it whole. */
const MOST_HANDLES = 40;

/** For the limits of one signal, drawn as standard deviations by step. */
export function profileHandles(
  bounds: readonly Bound[],
  table: Table,
  name: string,
  time: StepAxis,
): Handle[] {
  const deviationOf = ({ limit }: Bound): number => Math.sqrt(limit.data[0]);
  const handleAt = (held: Bound, moved: readonly Bound[], label: string): Handle => ({
    kind: 'point',
    label,
    at: [time.at(held.step), deviationOf(held)],
    moves: moved.map((bound) => {
      const gain = deviationOf(bound) / deviationOf(held);
      return varianceFollower(placeOf(bound, table), bound.limit, 0, gain);
    }),
  });
  if (bounds.length === 0) return [];
  const isProfile = table.form === 'table';
  if (isProfile && bounds.length <= MOST_HANDLES) {
    return bounds.map((bound) =>
      handleAt(bound, [bound], `Limit on ${name} at ${time.words(bound.step)}`),
    );
  }
  const middle = bounds[Math.floor(bounds.length / 2)];
  return [handleAt(middle, isProfile ? bounds : [middle], `Limit on ${name}`)];
}

/** For output i's own entry of each covariance limit. One matrix for all steps has one handle. */
export function covarianceHandles(
  limits: readonly (Matrix | undefined)[],
  i: number,
  name: string,
  time: StepAxis,
): Handle[] {
  const isShared = limits.every((limit) => limit === limits[0]);
  const handles = limits.flatMap((limit, k): Handle[] => {
    if (!limit || (isShared && k !== Math.floor(limits.length / 2))) return [];
    const field = isShared ? 'maxCovariance' : `maxCovariance{${k + 1}}`;
    const label = `Covariance limit on ${name}${isShared ? '' : ` at ${time.words(k + 1)}`}`;
    const moves = [varianceFollower({ field, entry: [i, i] }, limit, i)];
    return [{ kind: 'point', label, at: [time.at(k + 1), Math.sqrt(limit.get(i, i))], moves }];
  });
  return handles.length <= MOST_HANDLES ? handles : [];
}
