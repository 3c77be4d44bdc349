import type { Follower, Handle, Place, Table } from '../../declaration/index.ts';
import { type Bound, placeOf } from './problem.ts';

/** A longer profile has one handle, which scales it whole. */
const MOST_HANDLES = 40;

/** A variance whose square root grows by `gain` for each unit that the pointer rises. */
export function varianceFollower(place: Place, value: number, gain = 1): Follower {
  return { ...place, value, gain: [0, 2 * gain * Math.sqrt(value)], min: value / 100 };
}

/** For the limits of one signal, drawn as standard deviations by step. */
export function profileHandles(bounds: readonly Bound[], table: Table, name: string): Handle[] {
  const deviationOf = ({ limit }: Bound): number => Math.sqrt(limit.data[0]);
  const handleAt = (held: Bound, moved: readonly Bound[], label: string): Handle => ({
    kind: 'point',
    label,
    at: [held.step, deviationOf(held)],
    moves: moved.map((bound) => {
      const gain = deviationOf(bound) / deviationOf(held);
      return varianceFollower(placeOf(bound, table), bound.limit.data[0], gain);
    }),
  });
  if (bounds.length === 0) return [];
  const isProfile = table.form === 'table';
  if (isProfile && bounds.length <= MOST_HANDLES) {
    return bounds.map((bound) =>
      handleAt(bound, [bound], `Limit on ${name} at step ${bound.step}`),
    );
  }
  const middle = bounds[Math.floor(bounds.length / 2)];
  return [handleAt(middle, isProfile ? bounds : [middle], `Limit on ${name}`)];
}
