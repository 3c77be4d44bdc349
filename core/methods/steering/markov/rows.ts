import { frobeniusNorm } from '../../../linalg/index.ts';
import { unitAlong } from '../../units/index.ts';
import { marginOn } from '../shared/mean-model.ts';
import type { Setting } from '../shared/setting.ts';
import type { Row } from '../shared/problem.ts';
import type { Frame } from './frames.ts';
import type { ScaledRow } from './tangents.ts';

/**
 * Gives each row a unit: that of its normal, unless its half-space's margin and spread are always
 * less, or the guessed spread at its step is much more.
 */
export function withUnits(
  { plan, units }: Setting,
  rows: readonly Row[],
  frames: readonly Frame[],
): ScaledRow[] {
  const sizes = { state: [] as number[], input: [] as number[] };
  const spreads = rows.map((row) => {
    const frame = frames.at(row.step)?.[row.on] ?? frames[frames.length - 1].next;
    const spread = frobeniusNorm(row.normal.T.times(frame));
    const size = Math.max(Math.abs(marginOn(plan, row)), spread / 100);
    sizes[row.on][row.index] = Math.max(sizes[row.on].at(row.index) ?? 0, size);
    return spread;
  });
  return rows.map((row, i) => {
    const unit = Math.min(
      unitAlong(row.normal.data, units[row.on]),
      sizes[row.on][row.index] || Infinity,
    );
    return { ...row, unit: Math.max(unit, row.on === 'state' ? spreads[i] / 2 : 0) };
  });
}
